"""Make the bundled tallies from issue tables, through the product's own readers and rules.

    python -m benchmarks.tallying FOLDER...

Each folder holds a table for each project, _release_dates.csv, and _index.csv. `data/projects.jsonl` says which
projects to take. Run `srgm calibrate --out data` afterwards.
"""

import csv
import json
import sys
from collections import Counter, defaultdict
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import Ledger, ledger_of
from srgm_core.defects.counting.parts import part_words
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.vocabulary import state_of
from srgm_core.trackers.bundled import TALLIES, tallied_projects
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.workspace.examples import example_options, featured_examples

# The kind, the versions, the area labels, the fate, the priority, and whether the issues keep their keys.
Group = tuple[str, str, str, str, str, bool]
_UNFIXED = (Fate.OPEN, Fate.LEFT)


def rows_of(path: Path, project: str) -> list[dict[str, str]]:
    """A project's rows of a table that covers them all."""
    with path.open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["project"] == project]


def _last_day(ledger: Ledger, described: dict[str, str]) -> int:
    """Some sources follow the closings for years after their last report; those years would pass for quiet ones."""
    if "observed_until" in described:
        return day_number(date.fromisoformat(described["observed_until"]))
    last_report, latest = int(ledger.created.max()), day_number(ledger.as_of)
    is_complete = described["coverage"] != "fixed-only"
    return last_report if is_complete and latest - last_report > YEAR_DAYS else latest


def _example_days(project: str) -> list[int]:
    """The earlier days on which the app shows this project as an example."""
    source = EXAMPLE_PREFIX + project
    featured = [example.options for example in featured_examples() if example.source == source]
    options = [example_options(source), *featured]
    return [day_number(date.fromisoformat(saved["as_of"])) for saved in options if "as_of" in saved]


def tally(folder: Path, project: str) -> dict[str, Any]:
    """The issues in groups of like ones, each counted by its report day and its days to close."""
    dataset = read_files([File.open(folder / f"{project}.csv")])
    ledger, severe = (ledger_of(dataset, Rules(severe_only=only, unmarked="count")) for only in (False, True))
    (described,) = rows_of(folder / "_index.csv", project)
    first, end, rows = int(ledger.created.min()), _last_day(ledger, described), np.arange(len(ledger.created))
    kinds = np.select([ledger.kinds.is_unmarked, ledger.is_bug], ["unmarked", "bug"], "other")
    fates, words = ledger.fates_on(end, rows), ledger.snapshot.words
    is_open = words["status"].where(lambda word: state_of(word) == "open")
    fates = np.where(kinds == "other", np.where(is_open, Fate.OPEN, Fate.FIXED), fates)
    keeps_key = np.zeros(len(rows), dtype=bool)
    for day in (end, *_example_days(project)):
        keeps_key |= (kinds == "bug") & (ledger.created <= day) & np.isin(ledger.fates_on(day, rows), _UNFIXED)
    areas, keys = set(part_words(ledger.snapshot, "label", ledger.may_be_bug)), pa.table(dataset.issues)["key"]

    groups: dict[Group, list[tuple[int, int, str]]] = defaultdict(list)
    for row in rows.tolist():
        created, closed, fate = int(ledger.created[row]), int(ledger.resolved[row]), Fate(fates[row])
        if kinds[row] == "other":
            groups["other", "", "", fate.name.lower(), "", False].append((created - first, NO_DAY, ""))
            continue
        versions, labels = (words[field].cells[words[field].codes[row]] for field in ("versions", "labels"))
        own_areas = SEPARATOR.join(sorted(areas.intersection(labels.split(SEPARATOR))))
        priority = "High" if severe.is_wanted[row] else "Normal" if ledger.has_priorities else ""
        delay = NO_DAY if fate is Fate.OPEN or closed == NO_DAY else max(closed - created, 0)
        group = str(kinds[row]), versions, own_areas, fate.name.lower(), priority, bool(keeps_key[row])
        groups[group].append((created - first, delay, keys[row].as_py()))
    return {
        "first_day": day_date(first).isoformat(),
        "last_day": day_date(end).isoformat(),
        "releases": {row["version"]: row["release_date"] for row in rows_of(folder / "_release_dates.csv", project)},
        "issues": [_entry(group, sorted(issues)) for group, issues in sorted(groups.items())],
    }


def _entry(group: Group, issues: list[tuple[int, int, str]]) -> list[Any]:
    kind, versions, areas, fate, priority, keeps_keys = group
    counts = Counter((day, delay) for day, delay, _ in issues)
    run = [figure for days, count in counts.items() for figure in (*days, count)]
    keys = [key for *_, key in issues] if keeps_keys else []
    return [kind, *(list(filter(None, cell.split(SEPARATOR))) for cell in (versions, areas)), fate, priority, run, keys]


if __name__ == "__main__":
    for folder in map(Path, sys.argv[1:]):
        for project in tallied_projects():
            if (folder / f"{project}.csv").exists():
                text = json.dumps(tally(folder, project), separators=(",", ":"))
                (TALLIES / f"{project}.json").write_text(f"{text}\n", encoding="utf-8")
