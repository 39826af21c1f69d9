"""Replay the promised week of the next release.

    python -m benchmarks.next_release TABLES [CLONES]

TABLES holds an issue table for each project, _index.csv and _release_dates.csv. CLONES holds bare repositories, as
OWNER+NAME/repo. Each project is asked every 13 weeks, on the days when it had fixes that waited for a release.
"""

import csv
import math
import statistics
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.histories import clone_of, history_of
from benchmarks.tallying import rows_of
from srgm_core.defects.counting.columns import YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules, Scope
from srgm_core.defects.series.filtering import series_from_issues
from srgm_core.defects.series.lines import lineage_of
from srgm_core.defects.series.unreleased import days_to_come
from srgm_core.reliability.forecast.next_release import NextRelease, awaited_in
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.history.tracing import trace

CONFIDENCES = (0.5, 0.8, 0.9, 0.95)
_STEP_DAYS = 91


@dataclass(frozen=True)
class Asked:
    """One day's promises, the days until a release held most of the traced fixes, and the days that were seen."""

    promises: dict[str, NextRelease]
    took: float
    seen: int


def asked_of(dataset: Dataset) -> Iterator[Asked]:
    whole = ledger_of(dataset, Rules())
    in_hindsight = ledger_of(replace(dataset, observed_until=max(dataset.release_dates.values())), Rules())
    releases = [patch for line in lineage_of(in_hindsight).released for patch in line.patches if patch.dated]
    for day in range(whole.first_day + YEAR_DAYS, whole.day, _STEP_DAYS):
        series = series_from_issues(dataset, Rules(), Scope(rolling=True, as_of=day_date(day)))
        ledger, unreleased, awaited = series.ledger, series.unreleased, awaited_in(series)
        if not (ledger and unreleased and awaited.fixes) or unreleased.takes[-1] not in releases:
            continue
        takes, fixes = unreleased.takes, ledger.snapshot.fixes
        traced = unreleased.waiting & fixes.is_traced & (ledger.weights > 0)
        if dataset.traces and not traced.any():
            continue
        later = [release for release in releases[releases.index(takes[-1]) + 1 :] if day_number(release.day) > day]
        if dataset.traces:
            later = [release for release in later if fixes.held_by(release.name, release.day)[traced].mean() > 0.5]
        gaps = np.diff(sorted({day_number(take.day) for take in takes})[-21:])
        promises = {
            "The product": next(release for release in awaited.releases if 2 * release.fixes > awaited.fixes),
            "Any branch's release": NextRelease(0, days_to_come(ledger, takes, from_trunk=False)),
            "A whole gap, whatever the age": NextRelease(0, np.sort(gaps)),
        }
        took = min((day_number(release.day) - day for release in later), default=math.inf)
        yield Asked(promises, took, in_hindsight.day - day)


def report(title: str, by_project: list[list[Asked]], rules: list[str]) -> None:
    days = [asked for project in by_project for asked in project]
    print(f"{title}: {len(days)} days of {sum(map(bool, by_project))} projects")
    for rule in rules:
        for confidence in CONFIDENCES:
            answered = [(asked, week) for asked in days if (week := asked.promises[rule].week(confidence))]
            scored = [(asked, week) for asked, week in answered if 7 * week <= asked.seen]
            held = statistics.mean(asked.took <= 7 * week for asked, week in scored)
            weeks = statistics.median(week for _, week in scored)
            print(
                f"  {rule:30} at {confidence:.0%}: answers on {len(answered) / len(days):.0%}, "
                f"held on {held:.0%} of {len(scored)}, promised {weeks:.0f} weeks at the median"
            )


def main(tables: Path, clones: Path | None = None) -> None:
    by_dates, by_history = [], []
    with (tables / "_index.csv").open(encoding="utf-8") as file:
        projects = list(csv.DictReader(file))
    for about in projects:
        listed = rows_of(tables / "_release_dates.csv", about["project"])
        if not listed:
            continue
        dataset = replace(
            read_files([File.open(tables / f"{about['project']}.csv")]),
            release_dates={row["version"]: date.fromisoformat(row["release_date"]) for row in listed},
        )
        by_dates.append(list(asked_of(dataset)))
        if clones and clone_of(clones, about["repository"]).exists():
            traces = trace(history_of(clones, about["repository"]), dataset)
            by_history.append(list(asked_of(replace(dataset, traces=traces, release_dates=traces.tags))))
    report("By dates: a newer release came", by_dates, ["The product", "A whole gap, whatever the age"])
    if by_history:
        report("With histories: a release held most of the fixes", by_history, ["The product", "Any branch's release"])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
