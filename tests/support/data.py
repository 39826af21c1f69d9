"""Small invented inputs."""

import csv
import io
import json
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.present.results.assessment import Assessment
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.bundled import published_series
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.files.reading import File, read_files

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


OPEN = {"status": "Open", "resolution": "", "resolved": ""}
SETTLING = [14, 12, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 0, 1, 0, 0, 1]


def on_day(number):
    return START + timedelta(number)


def tasks(weeks, first_day=0):
    """One a week, which keeps a tracker alive. The last is open."""
    rows = [issue(f"T{first_day}-{week}", first_day + 7 * week, type="Task", versions="") for week in range(weeks)]
    return [*rows[:-1], rows[-1] | OPEN]


def assessed(rows, dates=None, about=None, **options):
    """`dates` gives each release's day from START; `about` sets other fields of the dataset."""
    released = {name: on_day(day) for name, day in (dates or {}).items()}
    dataset = replace(read(rows), **({"release_dates": released, "read_on": None} | (about or {})))
    return Assessment.of(dataset, Settings().with_options(options))


def ledger_on(day, rows, dates=None, **about):
    """The ledger as of a day from START, without the fits of an assessment."""
    released = {name: on_day(number) for name, number in (dates or {}).items()}
    return ledger_of(replace(read(rows), release_dates=released, **about), Rules(), on_day(day))


def github(number, day, labels="bug", closed_after=1, **fields):
    """An issue of an invented GitHub project, reported `day` days after START."""
    state = {"status": "open", "resolution": "", "resolved": ""}
    if closed_after is not None:
        state = {"status": "closed", "resolution": "completed", "resolved": on_day(day + closed_after)}
    return {"key": number, "type": "", "created": on_day(day), "labels": labels, **state} | fields


def github_project(weeks=104, bugs=1, requests=1):
    """So many quickly fixed bugs and so many requests in each week. The last request is open."""
    labels = ["bug"] * bugs + ["enhancement"] * requests
    rows = [
        github(f"{week}-{place}", 7 * week + place % 7, label, 0)
        for week in range(weeks)
        for place, label in enumerate(labels)
    ]
    return [*rows, github("last", 7 * weeks - 1, "enhancement", None)]
