"""What was usual for this project: a yardstick for today's figure, and help with the threshold."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import count, islice, takewhile

from srgm_core.defects.counting.columns import day_date, day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.forecast.cases import remaining_at
from srgm_core.reliability.overview.line_histories import Trend, line_histories, standing_of, trend_of

_COMPARED = 5
# An earlier line must have been watched this long after the age in question, or much of its count is still to come.
_FOLLOW_WEEKS = 26
# A line that began up to this long before the first report has missed hardly any.
_GRACE_DAYS = 28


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
    return tuple(islice((_rolling if subject.basis == "rolling" else _lines)(ledger, series), _COMPARED))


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
