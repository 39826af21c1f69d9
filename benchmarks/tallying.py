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

from srgm_core.collect.bundled import TALLIES, tallied_projects
from srgm_core.collect.dataset import SEPARATOR
from srgm_core.collect.files import File, read_files
from srgm_core.series.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.series.ledger import Ledger, ledger_of
from srgm_core.series.rulings import Fate
from srgm_core.series.scope import Rules
from srgm_core.series.vocabulary import state_of


def rows_of(path: Path, project: str) -> list[dict[str, str]]:
    """A project's rows of a table that covers them all."""
    with path.open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["project"] == project]


def _flat(counts: Counter[tuple[int, int]]) -> list[int]:
    return [figure for days, count in sorted(counts.items()) for figure in (*days, count)]


def _last_day(ledger: Ledger, described: dict[str, str]) -> int:
    """Some sources follow the closings for years after their last report; those years would pass for quiet ones."""
    if "observed_until" in described:
        return day_number(date.fromisoformat(described["observed_until"]))
    last_report, latest = int(ledger.created.max()), day_number(ledger.as_of)
    is_complete = described["coverage"] != "fixed-only"
    return last_report if is_complete and latest - last_report > YEAR_DAYS else latest


def tally(folder: Path, project: str) -> dict[str, Any]:
    """Bug reports by their versions, fate, report day and days to close; other issues by day, state and marking."""
    dataset = read_files([File.open(folder / f"{project}.csv")])
    ledger, severe = ledger_of(dataset, Rules()), ledger_of(dataset, Rules(severe_only=True)).is_wanted
    table: pa.Table = dataset.issues
    (described,) = rows_of(folder / "_index.csv", project)
    end = _last_day(ledger, described)
    first, fates = int(ledger.created.min()), ledger.fates_on(end, np.arange(len(ledger.created)))
    groups: dict[tuple[str, str, str], Counter[tuple[int, int]]] = defaultdict(Counter)
    for row in np.flatnonzero(ledger.is_bug).tolist():
        created, closed, fate = int(ledger.created[row]), int(ledger.resolved[row]), Fate(fates[row])
        delay = NO_DAY if fate is Fate.OPEN or closed == NO_DAY else max(closed - created, 0)
        versions = ledger.versions.cells[ledger.versions.codes[row]]
        priority = "High" if severe[row] else "Normal" if ledger.has_priorities else ""
        groups[versions, fate.name.lower(), priority][created - first, delay] += 1
    dates = {row["version"]: row["release_date"] for row in rows_of(folder / "_release_dates.csv", project)}
    is_open = np.array([state_of(word) == "open" for word in table["status"].to_pylist()])
    others = [
        [fate, marked, _flat(Counter((day - first, NO_DAY) for day in ledger.created[rows].tolist()))]
        for fate, having in (("open", is_open), ("fixed", ~is_open))
        for marked in (True, False)
        if (rows := having & ~ledger.is_bug & (ledger.kinds.is_unmarked != marked)).any()
    ]
    kinds = ledger.kinds
    return {
        "first_day": day_date(first).isoformat(),
        "last_day": day_date(end).isoformat(),
        "bugs_known_by": "nothing" if kinds.all_taken_as_bugs else "label" if kinds.sorted_by_label else "type",
        "releases": dates,
        "other_issues": others,
        "bugs": [
            [list(filter(None, versions.split(SEPARATOR))), fate, priority, _flat(counts)]
            for (versions, fate, priority), counts in sorted(groups.items())
        ],
    }


if __name__ == "__main__":
    for folder in map(Path, sys.argv[1:]):
        for project in tallied_projects():
            if (folder / f"{project}.csv").exists():
                text = json.dumps(tally(folder, project), separators=(",", ":"))
                (TALLIES / f"{project}.json").write_text(f"{text}\n", encoding="utf-8")
