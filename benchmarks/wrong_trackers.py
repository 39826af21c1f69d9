"""How often a tracker is doubted: as it was, and with its issues cut off while its real releases go on.

Each bundled project that released within the year is seen on its last day, and on that day in five earlier years.
The rival doubts any tracker that has had no issue for half a year.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pyarrow.compute as pc

from srgm_core.defects.counting.snapshot import snapshot_of
from srgm_core.dependencies.product.checkup import Checkup, Question, check_up
from srgm_core.trackers.bundled import tallied_project, tallied_projects
from srgm_core.trackers.dataset import Dataset

YEAR = timedelta(days=364)


def _seen(dataset: Dataset, day: date) -> Checkup:
    (checkup,) = check_up(dataset, [Question(dataset.name, (), as_of=day)])
    return checkup


def _cases(project: Dataset) -> Iterator[tuple[str, date, Checkup]]:
    issues = project.issues
    assert issues is not None
    grown_up = pc.min(issues["created"]).as_py().date() + 3 * YEAR
    for day in (snapshot_of(project).data_ends - years * YEAR for years in range(6)):
        if day < grown_up or (released := (whole := _seen(project, day)).gap.last_release) is None:
            continue
        if day - released < YEAR:
            yield "As it was", day, whole
        for months in (6, 12):
            moved = day - timedelta(days=31 * months)
            if released > moved:
                left = issues.filter(pc.less(issues["created"], datetime.combine(moved, time())))
                yield f"Moved {months} months ago", day, _seen(replace(project, issues=left, observed_until=day), day)


if __name__ == "__main__":
    cases, doubted, by_rival = Counter[str](), Counter[str](), Counter[str]()
    for key in tallied_projects():
        for kind, day, checkup in _cases(tallied_project(key)):
            last_issue = checkup.standing.last_issue if checkup.standing else None
            cases[kind] += 1
            doubted[kind] += checkup.elsewhere is not None
            by_rival[kind] += day - (last_issue or date.min) > YEAR / 2
    for kind, count in cases.items():
        print(f"{kind}: {doubted[kind]} of {count} doubted; by the rival, {by_rival[kind]}")
