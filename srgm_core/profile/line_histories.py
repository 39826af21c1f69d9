"""Each line's defects from its own week 0, and the current line against the earlier ones."""

import statistics
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.series.columns import day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.lines import Line, lineage_of

_COMPARED = 5
# A line that began up to this long before the first issue has missed hardly any report.
_GRACE_DAYS = 28
# Two counts differ only if they do by this share, and by more than chance would give.
_MARGIN, _STANDARD_ERRORS = 0.2, 1.3


@dataclass(frozen=True)
class LineHistory:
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

    current: LineHistory
    earlier: tuple[LineHistory, ...]

    @property
    def defects(self) -> int:
        """The current line's."""
        return len(self.current.days)

    @property
    def usual(self) -> int:
        """The earlier lines' median at the same age."""
        return round(statistics.median(int(history.by_day(self.current.watched)) for history in self.earlier))

    @property
    def verdict(self) -> Literal["better", "worse", "alike"]:
        """Whether it has clearly fewer defects, or clearly more."""
        gap = self.defects - self.usual
        if abs(gap) <= max(_MARGIN * self.usual, _STANDARD_ERRORS * max(self.usual, self.defects, 2) ** 0.5):
            return "alike"
        return "worse" if gap > 0 else "better"


@lru_cache(maxsize=16)
def line_histories(ledger: Ledger) -> tuple[LineHistory, ...]:
    """Where bugs name no versions, a line owns the reports up to the next. One older than the data is left out."""
    lineage, whole_from = lineage_of(ledger), ledger.dataset.complete_from
    first = day_number(whole_from) if whole_from else int(ledger.created.min(initial=ledger.day)) - _GRACE_DAYS
    every_day = np.sort(ledger.created[ledger.reports.real.rows])
    histories = []
    for line in lineage.released:
        start, end = day_number(line.start), ledger.day + 1
        if ledger.names_versions:
            days = np.sort(ledger.created[ledger.reports_naming(line.versions).real.rows])
        else:
            days, later = every_day, (day_number(higher.start) for higher in lineage.above(line.numbers))
            end = min((day for day in later if day >= start), default=end)
        if start >= first and end > start:
            begin, stop = days.searchsorted([start, end])
            histories.append(LineHistory(line, days[begin:stop] - start, end - start))
    return tuple(histories)


def standing_of(histories: tuple[LineHistory, ...], line: Line | None) -> Standing | None:
    """None without an earlier line that was watched for as long."""
    current = next((history for history in histories if history.line == line), None)
    if current is None:
        return None
    earlier = [past for past in histories if past.line.start < current.line.start and past.watched >= current.watched]
    return Standing(current, tuple(earlier[-_COMPARED:])) if earlier else None
