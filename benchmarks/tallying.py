"""Make the bundled tallies from issue tables, through the product's own readers and rules.

    python -m benchmarks.tallying --clones CLONES FOLDER...

Each folder holds a table for each project, _release_dates.csv, and _index.csv. `data/projects.jsonl` says which
projects to take. CLONES holds the repositories that are named below, as `histories.py` reads them.
Run `srgm calibrate --out data` afterwards.
"""

import csv
import json
from argparse import ArgumentParser
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from benchmarks.histories import archived_fix_versions, clone_of, history_of, with_fix_versions
from srgm_core.basics.arrays import Mask
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.basics.versions import finals_in_order
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import Ledger, ledger_of
from srgm_core.defects.counting.parts import part_words
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.counting.sweeps import is_called_fixed
from srgm_core.defects.vocabulary import state_of
from srgm_core.trackers.bundled import TALLIES, tallied_projects
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.history.tracing import trace
from srgm_core.trackers.traces import Traces
from srgm_core.workspace.examples import example_options, featured_examples
from srgm_core.workspace.products.example_product import example_ties

# The kind, the versions, the area labels, the fate, the priority, and whether the issues keep their keys.
Group = tuple[str, str, str, str, str, bool]
_UNFIXED = (Fate.OPEN, Fate.LEFT)
REPOSITORIES = {
    "activemq": "apache/activemq",
    "astropy": "astropy/astropy",
    "fsharp-data": "fsprojects/FSharp.Data",
    "temporal-sdk-java": "temporalio/sdk-java",
    "temporal-sdk-python": "temporalio/sdk-python",
}
_JIRA_ARCHIVES = {"titanium-sdk": ("tidev/jira-archive", "data/TIMOB")}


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


def imported(folder: Path, project: str, clones: Path) -> Dataset:
    """As a user would have it: the table, its release dates, and its history or its Fix Versions."""
    dataset = read_files([File.open(folder / f"{project}.csv")])
    if project in _JIRA_ARCHIVES:
        repository, inside = _JIRA_ARCHIVES[project]
        dataset = with_fix_versions(dataset, archived_fix_versions(clone_of(clones, repository), inside))
    if project in REPOSITORIES:
        dataset = replace(dataset, traces=trace(history_of(clones, REPOSITORIES[project]), dataset))
    return replace(dataset, release_dates=release_dates(folder, project))


def release_dates(folder: Path, project: str) -> dict[str, date]:
    rows = rows_of(folder / "_release_dates.csv", project)
    return {row["version"]: date.fromisoformat(row["release_date"]) for row in rows}


def _keeps_key(dataset: Dataset, ledger: Ledger, project: str, end: int) -> Mask:
    """The bugs that a page can list: all of the example product's and the traced projects', and the known ones."""
    if ledger.snapshot.fixes.can_trace or EXAMPLE_PREFIX + project in example_ties().values():
        return ledger.kinds.is_unmarked | ledger.is_bug
    rows, created, closed = np.arange(len(ledger.created)), ledger.created, ledger.resolved
    released = [day_number(dataset.release_dates[final.name]) for final in finals_in_order(dataset.release_dates)]
    listed = (ledger.fates == Fate.FIXED) & ~is_called_fixed(ledger.snapshot) & (closed - created > YEAR_DAYS)
    for day in (end, *_example_days(project)):
        newest = next((release for release in reversed(released) if release <= day), day)
        is_unreleased = (ledger.fates == Fate.FIXED) & (closed > newest)
        listed |= (created <= day) & (is_unreleased | np.isin(ledger.fates_on(day, rows), _UNFIXED))
    return listed & ledger.is_bug & ~ledger.kinds.is_unmarked


def tally(folder: Path, project: str, clones: Path) -> dict[str, Any]:
    """The issues in groups of like ones, each counted by its report day and its days to close."""
    dataset = imported(folder, project, clones)
    ledger, severe = (
        ledger_of(dataset, Rules(severe_only=only, unmarked="count", sweeps="fixed", unreleased_are_known=False))
        for only in (False, True)
    )
    (described,) = rows_of(folder / "_index.csv", project)
    first, end, rows = int(ledger.created.min()), _last_day(ledger, described), np.arange(len(ledger.created))
    kinds = np.select([ledger.kinds.is_unmarked, ledger.is_bug], ["unmarked", "bug"], "other")
    fates, words = ledger.fates_on(end, rows), ledger.snapshot.words
    is_open = words["status"].where(lambda word: state_of(word) == "open")
    fates = np.where(kinds == "other", np.where(is_open, Fate.OPEN, Fate.FIXED), fates)
    keeps_key, says_fixed = _keeps_key(dataset, ledger, project, end), is_called_fixed(ledger.snapshot)
    first_closing = ledger.resolved.min(where=ledger.resolved != NO_DAY, initial=end)
    areas, keys = set(part_words(ledger.snapshot, "label", ledger.may_be_bug)), pa.table(dataset.issues)["key"]

    groups: dict[Group, list[tuple[int, int, str]]] = defaultdict(list)
    for row in rows.tolist():
        created, closed, fate = int(ledger.created[row]), int(ledger.resolved[row]), Fate(fates[row])
        delay = NO_DAY if fate is Fate.OPEN or closed == NO_DAY else max(closed - created, 0)
        if kinds[row] == "other":
            # Only the closings that tell which days were sweeps.
            delay = delay if (delay > YEAR_DAYS and closed <= end) or closed == first_closing else NO_DAY
            groups["other", "", "", fate.name.lower(), "", False].append((created - first, delay, ""))
            continue
        versions, labels = (words[field].cells[words[field].codes[row]] for field in ("versions", "labels"))
        own_areas = SEPARATOR.join(sorted(areas.intersection(labels.split(SEPARATOR))))
        priority = "High" if severe.is_wanted[row] else "Normal" if ledger.has_priorities else ""
        ending = "closed" if fate is Fate.FIXED and not says_fixed[row] else fate.name.lower()
        group = str(kinds[row]), versions, own_areas, ending, priority, bool(keeps_key[row])
        groups[group].append((created - first, delay, keys[row].as_py()))
    kept = set(keys.filter(pa.array(keeps_key)).to_pylist())
    tallies = {
        "first_day": day_date(first).isoformat(),
        "last_day": day_date(end).isoformat(),
        "releases": {name: day.isoformat() for name, day in dataset.release_dates.items()},
        "issues": [_entry(group, sorted(issues)) for group, issues in sorted(groups.items())],
    }
    if dataset.traces:
        last_day = max(day_date(end), *dataset.release_dates.values())
        tallies["traces"] = _traces_entry(dataset.traces, kept, day_date(first), last_day)
    if named := _keys_by_fix_versions(dataset, kept):
        tallies["fix_versions"] = named
    return tallies


def _traces_entry(traces: Traces, kept: set[str], first_day: date, last_day: date) -> dict[str, Any]:
    """The fixes in groups that the same releases hold. The tags are in order of time, and end with the data."""
    tags = {name: day.isoformat() for name, day in traces.tags.items() if day <= last_day}
    groups: dict[tuple[int, bool, str], list[Any]] = defaultdict(list)
    for key, fix in sorted(traces.fixes.items()):
        if key in kept and fix.day <= last_day:
            backports = [[tag, (day - first_day).days] for tag, day in fix.backports if day <= last_day]
            fate = fix.holders % (1 << len(tags)), fix.on_trunk, fix.reverted.isoformat() if fix.reverted else ""
            groups[fate].append([key, (fix.day - first_day).days, *backports])
    return {
        "repository": traces.repository,
        "tags": tags,
        "off_trunk": sorted(traces.off_trunk & tags.keys()),
        "fixes": [
            [f"{holders:x}", on_trunk, reverted, fixes]
            for (holders, on_trunk, reverted), fixes in sorted(groups.items())
        ],
    }


def _keys_by_fix_versions(dataset: Dataset, kept: set[str]) -> list[Any]:
    groups = defaultdict(list)
    for issue in pa.table(dataset.issues).select(["key", "fix_versions"]).to_pylist():
        if issue["fix_versions"] and issue["key"] in kept:
            groups[issue["fix_versions"]].append(issue["key"])
    return [[cell.split(SEPARATOR), sorted(keys)] for cell, keys in sorted(groups.items())]


def _entry(group: Group, issues: list[tuple[int, int, str]]) -> list[Any]:
    kind, versions, areas, fate, priority, keeps_keys = group
    counts = Counter((day, delay) for day, delay, _ in issues)
    run = [figure for days, count in counts.items() for figure in (*days, count)]
    keys = [key for *_, key in issues] if keeps_keys else []
    return [kind, *(list(filter(None, cell.split(SEPARATOR))) for cell in (versions, areas)), fate, priority, run, keys]


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--clones", type=Path, required=True)
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        for project in tallied_projects():
            if (folder / f"{project}.csv").exists():
                text = json.dumps(tally(folder, project, arguments.clones), separators=(",", ":"))
                (TALLIES / f"{project}.json").write_text(f"{text}\n", encoding="utf-8")
