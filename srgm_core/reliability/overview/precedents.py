"""What was usual for this project: its earlier lines at the current one's age, and what remained on earlier days."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import count, islice, takewhile
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.defects.counting.columns import day_date, day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.lines import Line, lineage_of
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.forecast.cases import remaining_at

Trend = Literal["better", "worse", "alike"]

_COMPARED = 5
# A line that began up to this long before the first issue has missed hardly any report.
_GRACE_DAYS = 28
# Two counts differ only if they do by this share, and by more than chance would give.
_MARGIN, _STANDARD_ERRORS = 0.2, 1.3
# An earlier line must have been watched this long after the age in question, or much of its count is still to come.
_FOLLOW_WEEKS = 26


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
class LineComparison:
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


def standing_of(histories: tuple[LineHistory, ...], line: Line | None) -> LineComparison | None:
    """None without an earlier line that was watched for as long."""
    current = next((history for history in histories if history.line == line), None)
    if current is None:
        return None
    earlier = [past for past in histories if past.line.start < current.line.start and past.watched >= current.watched]
    return LineComparison(current, tuple(earlier[-_COMPARED:])) if earlier else None


@dataclass(frozen=True)
class Precedent:
    """The defects that turned out to remain on an earlier day, as far as the as-of date has shown."""

    name: str
    day: date
    remaining: int


@lru_cache(maxsize=32)
def precedents_of(evidence: Evidence) -> tuple[Precedent, ...]:
    """For a line or rolling use, the newest first. They count what today's figure counts."""
    ledger, series, subject = evidence.ledger, evidence.series, evidence.series.subject
    if ledger is None or subject.basis not in ("line", "rolling") or subject.by_time:
        return ()
    found = _rolling(ledger, series) if subject.basis == "rolling" else _lines(ledger, series)
    return tuple(islice(found, _COMPARED))


def usual_remaining(precedents: Sequence[Precedent]) -> int | None:
    return round(statistics.median(past.remaining for past in precedents)) if precedents else None


def against_usual(evidence: Evidence) -> tuple[Trend, int] | None:
    """Whether the project is doing better or worse than usual, and what is usual.

    Rolling use sets its figure against the precedents. A line's are unfinished, so it goes by its reports so far.
    """
    subject, ledger, forecast = evidence.series.subject, evidence.ledger, evidence.forecast
    if subject.basis == "line" and ledger:
        standing = standing_of(line_histories(ledger), subject.line)
        return (standing.verdict, standing.usual) if standing else None
    usual = usual_remaining(precedents_of(evidence))
    return (trend_of(forecast.median, usual), usual) if forecast and usual is not None else None


def _lines(ledger: Ledger, series: Series) -> Iterator[Precedent]:
    """The earlier lines, each at the subject's age."""
    subject = series.subject
    assert subject.line and subject.lineage
    age = ledger.as_of - subject.line.start
    for line in reversed(subject.lineage.released):
        cut, in_the_data = line.start + age, day_number(line.start) >= ledger.first_day - _GRACE_DAYS
        if in_the_data and cut + timedelta(weeks=_FOLLOW_WEEKS) <= ledger.as_of:
            truth = remaining_at(ledger, day_number(cut), line.versions, known_within=series.known_within)
            yield Precedent(line.name, cut, truth.total)


def _rolling(ledger: Ledger, series: Series) -> Iterator[Precedent]:
    """The windows that have closed, each named for the line that was then the newest."""
    subject = series.subject
    window, lines = 7 * subject.ahead, subject.lineage.released if subject.lineage else ()
    # A shortened history lacks the older backlog, and more of it the earlier the day.
    needed = 7 * (series.known_within or math.inf) if ledger.dataset.complete_from else window
    for cut in takewhile(lambda day: day - needed >= ledger.first_day - 1, count(ledger.day - window, -window)):
        names = [line.name for line in lines if day_number(line.start) <= cut]
        truth = remaining_at(ledger, cut, (), subject.ahead, series.known_within)
        yield Precedent(names[-1] if names else "", day_date(cut), truth.total)
