"""Help with the threshold: what was usual for this project, and for others of its size."""

import statistics
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from srgm_core.assessment.evidence import Evidence
from srgm_core.profile.care import care_of
from srgm_core.profile.peers import Usual, usual_remaining
from srgm_core.series.columns import day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.subject import Subject

_COMPARED = 5
# An earlier line must have been watched this long after the age in question, or much of its count is still to come.
_FOLLOW_WEEKS = 26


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
    peers: Usual | None = None
    reports_a_year: int = 0

    @property
    def own(self) -> int | None:
        """The precedents' median."""
        return round(statistics.median(one.remaining for one in self.precedents)) if self.precedents else None


@lru_cache(maxsize=32)
def threshold_help(evidence: Evidence) -> ThresholdHelp:
    """For a line or rolling use. The peers' figures count every severity, so none is given for severe ones alone."""
    ledger, series, subject = evidence.ledger, evidence.series, evidence.series.subject
    if ledger is None or series.as_of is None or subject.basis not in ("line", "rolling") or subject.by_time:
        return ThresholdHelp()
    own = (_rolling if subject.basis == "rolling" else _lines)(ledger, subject, series.as_of)
    rate = round(care_of(ledger, series.as_of).reports_a_year)
    others = usual_remaining(subject.basis, evidence.dataset.name, rate, len(series.weekly), subject.ahead)
    return ThresholdHelp(tuple(own[:_COMPARED]), others if rate and not ledger.rules.severe_only else None, rate)


def _remaining(ledger: Ledger, rows: np.ndarray, cut: date, as_of: date) -> int:
    real = ledger.fates_on(day_number(as_of), rows) != Fate.REJECTED
    unfixed = (ledger.fates_on(day_number(cut), rows) != Fate.FIXED) | (ledger.created[rows] > day_number(cut))
    return int((real & unfixed).sum())


def _first_day(ledger: Ledger) -> int:
    whole_from = ledger.dataset.complete_from
    return day_number(whole_from) if whole_from else int(ledger.created.min(where=ledger.is_bug, initial=1 << 30))


def _lines(ledger: Ledger, subject: Subject, as_of: date) -> list[Precedent]:
    assert subject.line and subject.lineage
    age, found = as_of - subject.line.start, []
    for line in reversed(subject.lineage.released):
        cut = line.start + age
        if cut + timedelta(weeks=_FOLLOW_WEEKS) <= as_of and day_number(line.start) >= _first_day(ledger) - 28:
            rows = ledger.reports_naming(line.versions, day_number(as_of))
            found.append(Precedent(line.name, cut, _remaining(ledger, rows, cut, as_of)))
        if len(found) == _COMPARED:
            break
    return found


def _rolling(ledger: Ledger, subject: Subject, as_of: date) -> list[Precedent]:
    """The windows before this one, each named for the line that was then the newest."""
    window, found = 7 * subject.ahead, []
    for back in range(1, _COMPARED + 1):
        cut = as_of - timedelta(back * window)
        if day_number(cut) - window + 1 >= _first_day(ledger):
            in_window = abs(ledger.created - day_number(cut) - 0.5) < window
            lines = [one.name for one in (subject.lineage.released if subject.lineage else ()) if one.start <= cut]
            remaining = _remaining(ledger, np.flatnonzero(ledger.is_report & in_window), cut, as_of)
            found.append(Precedent(lines[-1] if lines else "", cut, remaining))
    return found
