"""Each line's defects from its own week 0, and the current line against the earlier ones."""

import statistics
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.series.bug_reports import component_reports
from srgm_core.series.columns import day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.lines import Line, Lineage
from srgm_core.series.rulings import Fate

_COMPARED = 5
# Two counts differ only if they do by this share, and by more than chance would give.
_MARGIN, _STANDARD_ERRORS = 0.2, 1.3


@dataclass(frozen=True)
class LineCourse:
    """`days` holds the day, from the line's start, of each real defect that was reported since."""

    line: Line
    days: Ints
    # The days for which it was watched.
    watched: int

    def by_day(self, day: Ints | int) -> Ints:
        """The defects reported in the first so many days."""
        return self.days.searchsorted(day, "left")


@dataclass(frozen=True)
class Standing:
    """The current line's defects so far, beside those of earlier lines at its age."""

    current: LineCourse
    earlier: tuple[LineCourse, ...]

    @property
    def defects(self) -> int:
        """The current line's."""
        return len(self.current.days)

    @property
    def usual(self) -> int:
        """The earlier lines' median at the same age."""
        return round(statistics.median(int(one.by_day(self.current.watched)) for one in self.earlier))

    @property
    def verdict(self) -> Literal["better", "worse", "alike"]:
        """Whether it has clearly fewer defects, or clearly more."""
        gap = self.defects - self.usual
        if abs(gap) <= max(_MARGIN * self.usual, _STANDARD_ERRORS * max(self.usual, self.defects, 2) ** 0.5):
            return "alike"
        return "worse" if gap > 0 else "better"


@lru_cache(maxsize=16)
def courses_of(ledger: Ledger, lineage: Lineage) -> tuple[LineCourse, ...]:
    """Without affected versions a line owns the reports up to the next. One older than the data is left out."""
    as_of = day_number(lineage.as_of)
    reports = component_reports(ledger, as_of).real
    every_day = np.sort(as_of - reports.ages)
    whole_from = ledger.dataset.complete_from
    first = day_number(whole_from) if whole_from else int(ledger.issue_days[0]) - 28
    courses = []
    for line in lineage.released:
        start, end = day_number(line.start), as_of + 1
        if ledger.names_versions:
            rows = ledger.reports_naming(line.versions, as_of)
            days = np.sort(ledger.created[rows[ledger.fates_on(as_of, rows) != Fate.REJECTED]])
        else:
            days, later = every_day, (day_number(one.start) for one in lineage.above(line.numbers))
            end = min((day for day in later if day >= start), default=end)
        if start >= first and end > start:
            begin, stop = days.searchsorted([start, end])
            courses.append(LineCourse(line, days[begin:stop] - start, end - start))
    return tuple(courses)


def standing_of(courses: tuple[LineCourse, ...], line: Line | None) -> Standing | None:
    """None without an earlier line that was watched for as long."""
    current = next((one for one in courses if one.line == line), None)
    if current is None:
        return None
    earlier = [one for one in courses if one.line.start < current.line.start and one.watched >= current.watched]
    return Standing(current, tuple(earlier[-_COMPARED:])) if earlier else None
