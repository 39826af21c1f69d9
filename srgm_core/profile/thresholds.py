"""Help with the threshold: what was usual for this project, and for others of its size."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import islice

from srgm_core.assessment.evidence import Evidence
from srgm_core.forecast.cases import remaining_at
from srgm_core.profile.care import care_of
from srgm_core.profile.peers import PeerRemaining, usual_remaining
from srgm_core.series.columns import day_date, day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.subject import Subject

_COMPARED = 5
# An earlier line must have been watched this long after the age in question, or much of its count is still to come.
_FOLLOW_WEEKS = 26
# A line that began up to this long before the first report has missed hardly any.
_GRACE_DAYS = 28


@dataclass(frozen=True)
class Precedent:
    """The defects that an earlier line turned out to have remaining, as far as the as-of date has shown."""

    name: str
    day: date
    remaining: int


@dataclass(frozen=True)
class ThresholdHelp:
    """The newest precedent first."""

    precedents: tuple[Precedent, ...] = ()
    peers: PeerRemaining | None = None
    reports_a_year: int = 0

    @property
    def own(self) -> int | None:
        """The precedents' median."""
        return round(statistics.median(past.remaining for past in self.precedents)) if self.precedents else None


@lru_cache(maxsize=32)
def threshold_help(evidence: Evidence) -> ThresholdHelp:
    """For a line or rolling use. The peers' figures count every severity, so none is given for severe ones alone."""
    ledger, series, subject = evidence.ledger, evidence.series, evidence.series.subject
    if ledger is None or subject.basis not in ("line", "rolling") or subject.by_time:
        return ThresholdHelp()
    own = (_rolling if subject.basis == "rolling" else _lines)(ledger, subject)
    rate = round(care_of(ledger).reports_a_year)
    others = usual_remaining(subject.basis, evidence.dataset.name, rate, len(series.weekly), subject.ahead)
    return ThresholdHelp(tuple(islice(own, _COMPARED)), others if rate and not ledger.rules.severe_only else None, rate)


def _lines(ledger: Ledger, subject: Subject) -> Iterator[Precedent]:
    """The earlier lines, each at the subject's age."""
    assert subject.line and subject.lineage
    age = ledger.as_of - subject.line.start
    for line in reversed(subject.lineage.released):
        cut, in_the_data = line.start + age, day_number(line.start) >= ledger.first_day - _GRACE_DAYS
        if in_the_data and cut + timedelta(weeks=_FOLLOW_WEEKS) <= ledger.as_of:
            reported, _ = remaining_at(ledger, day_number(cut), line.versions)
            yield Precedent(line.name, cut, len(reported))


def _rolling(ledger: Ledger, subject: Subject) -> Iterator[Precedent]:
    """The windows that have closed, each named for the line that was then the newest."""
    window, lines = 7 * subject.ahead, subject.lineage.released if subject.lineage else ()
    for cut in range(ledger.day - window, ledger.first_day + window - 2, -window):
        names = [line.name for line in lines if day_number(line.start) <= cut]
        reported, _ = remaining_at(ledger, cut, (), subject.ahead)
        yield Precedent(names[-1] if names else "", day_date(cut), len(reported))
