"""Each line's defects from its own week 0, and the current line against the earlier ones."""

import statistics
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.defects.counting.columns import day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.lines import Line, lineage_of

Trend = Literal["better", "worse", "alike"]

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
    # What each of them counts for.
    weights: Floats
    # The days for which it was watched.
    watched: int

    @property
    def defects(self) -> int:
        return int(self.by_day(self.watched))

    def by_day(self, day: Ints | int) -> Ints:
        """The defects reported in the first so many days."""
        return np.append(0, self.weights).cumsum().round().astype(int)[self.days.searchsorted(day, "left")]


@dataclass(frozen=True)
class Standing:
    """The current line's defects so far, beside those of earlier lines at its age."""

    current: LineHistory
    earlier: tuple[LineHistory, ...]

    @property
    def defects(self) -> int:
        """The current line's."""
        return self.current.defects

    @property
    def usual(self) -> int:
        """The earlier lines' median at the same age."""
        return round(statistics.median(int(history.by_day(self.current.watched)) for history in self.earlier))

    @property
    def verdict(self) -> Trend:
        return trend_of(self.defects, self.usual)


def trend_of(defects: int, usual: int) -> Trend:
    """Whether there are clearly fewer defects than usual, or clearly more."""
    if abs(defects - usual) <= max(_MARGIN * usual, _STANDARD_ERRORS * max(usual, defects, 2) ** 0.5):
        return "alike"
    return "worse" if defects > usual else "better"


@lru_cache(maxsize=16)
def line_histories(ledger: Ledger) -> tuple[LineHistory, ...]:
    """Where bugs name no versions, a line owns the reports up to the next. One older than the data is left out."""
    lineage, whole_from = lineage_of(ledger), ledger.dataset.complete_from
    first = day_number(whole_from) if whole_from else int(ledger.created.min(initial=ledger.day)) - _GRACE_DAYS
    everything = ledger.reports.real.oldest_first
    histories = []
    for line in lineage.released:
        start, end = day_number(line.start), ledger.day + 1
        if ledger.names_versions:
            reports = ledger.reports_naming(line.versions).real.oldest_first
        else:
            reports, later = everything, (day_number(higher.start) for higher in lineage.above(line.numbers))
            end = min((day for day in later if day >= start), default=end)
        if start >= first and end > start:
            days = ledger.day - reports.ages
            own = slice(*days.searchsorted([start, end]))
            histories.append(LineHistory(line, days[own] - start, reports.weights[own], end - start))
    return tuple(histories)


def standing_of(histories: tuple[LineHistory, ...], line: Line | None) -> Standing | None:
    """None without an earlier line that was watched for as long."""
    current = next((history for history in histories if history.line == line), None)
    if current is None:
        return None
    earlier = [past for past in histories if past.line.start < current.line.start and past.watched >= current.watched]
    return Standing(current, tuple(earlier[-_COMPARED:])) if earlier else None
