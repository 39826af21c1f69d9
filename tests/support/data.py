"""Small invented inputs."""

import csv
import io
import json
from datetime import date, timedelta
from pathlib import Path

from srgm_core.collect.bundled import published_series
from srgm_core.collect.files import File, read_files
from srgm_core.collect.options import ReadOptions

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
EXPORTS = FIXTURES / "exports"
START = date(2020, 1, 6)
NASTY = "=1+1 <b>\"Ré\" & 'Жук'</b> *x* $y$ :smile: -> #z [a](b) `c` www.d.org"


def fixture_lines(name):
    return [json.loads(line) for line in (FIXTURES / name).read_text().splitlines()]


def series(name):
    return list(published_series()[name].counts.defects)


def issue(key, day, fixed_after=1, **fields):
    """A fixed bug of version 1.0, reported `day` days after START."""
    resolved = "" if fixed_after is None else START + timedelta(day + fixed_after)
    usual = {"type": "Bug", "status": "Closed", "resolution": "Fixed", "priority": "Major"}
    return {"key": key, **usual, "created": START + timedelta(day), "resolved": resolved, "versions": "1.0"} | fields


def issues_for(weekly, version="1.0", first_day=0):
    days = [first_day + 7 * week + number % 6 for week, count in enumerate(weekly) for number in range(count)]
    return [issue(f"{version}-{number}", day, versions=version) for number, day in enumerate(days)]


def as_csv(rows, **dialect):
    """From dictionaries, or from lists with the header first."""
    if isinstance(rows[0], dict):
        header = list(dict.fromkeys(name for row in rows for name in row))
        rows = [header, *([row.get(name, "") for name in header] for row in rows)]
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def read(content, name="export", **options):
    content = as_csv(content) if isinstance(content, list) else content
    data = content.encode() if isinstance(content, str) else content
    return read_files([File(name, data)], ReadOptions(**options))


def write(path, rows):
    path.write_text(as_csv(rows), encoding="utf-8", newline="")
    return path
