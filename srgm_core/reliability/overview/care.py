"""How a project looks after its bugs, in measures that do not grow with its size."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS
from srgm_core.defects.counting.fates import is_unfixed
from srgm_core.defects.counting.ledger import THIN_DEFECTS, Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.lines import lineage_of
from srgm_core.reliability.assessment.appraisal import Appraisal

PROMPT_DAYS = 90
_WINDOW_WEEKS = 104


@dataclass(frozen=True)
class Care:
    """Over the reports of the last `weeks`. A measure that the data cannot give is None."""

    weeks: int
    reports: int
    reports_a_year: float
    # Of the real defects at least 90 days old.
    fixed_promptly: float | None
    # Infinite where half have not been fixed.
    median_days_to_fix: float | None
    # The last year's growth of the unfixed defects, as a share of that year's real defects.
    backlog_growth: float | None
    # Of the closed reports: those left or rejected. None where no closing was ever given such a reason.
    closed_unfixed: float | None
    days_since_release: int | None
    # A source of fixed bugs alone flatters every measure but the last.
    fixed_only: bool = False
    # The unfixed defects of any age, and those fixed in the last year. None where the source may lack some.
    known: int | None = None
    fixed_in_year: int | None = None

    @property
    def years_of_fixing(self) -> float | None:
        """How long the known defects would take at the last year's pace. None if nothing was fixed in that year."""
        return self.known / self.fixed_in_year if self.known is not None and self.fixed_in_year else None


def care_beside(appraisal: Appraisal) -> Care | None:
    """The care of an assessment's component, on its as-of date. None for a count series."""
    ledger = appraisal.evidence.ledger
    return care_of(ledger) if ledger else None


@lru_cache(maxsize=32)
def care_of(ledger: Ledger) -> Care:
    """A shortened history gives the measures over the whole weeks that it has."""
    everything, whole_from = ledger.marked_reports, ledger.dataset.complete_from
    weeks_seen = (ledger.day + 1 - ledger.first_day) / 7
    weeks = max(min(_WINDOW_WEEKS, math.floor(weeks_seen) if whole_from else math.ceil(weeks_seen)), 1)
    reports = everything.within(weeks)
    real = reports.real
    fixed, closing = real.fates == Fate.FIXED, ledger.resolved[real.rows]
    days = np.where(fixed, closing - ledger.created[real.rows], real.ages).clip(min=0)
    # A sweep is our own reading, and does not show that the source holds other fates than fixed.
    unswept = everything.where(~ledger.is_swept[everything.rows])
    all_fixed = 0 < unswept.count(Fate.FIXED) == len(unswept)
    fixed_only = all_fixed and not ledger.shows_other_issues_open
    timed = not fixed_only and (closing[fixed] == NO_DAY).sum() <= 0.25 * fixed.sum()
    usable = ~fixed | (closing != NO_DAY)
    due = usable & (real.ages >= PROMPT_DAYS)
    closed = reports.fates[reports.fates != Fate.OPEN]
    gives_reasons = bool(unswept.count(Fate.LEFT) or unswept.count(Fate.REJECTED))
    return Care(
        weeks,
        len(reports),
        len(reports) * 52 / max(weeks, 4),
        _share((fixed & (days <= PROMPT_DAYS))[due]) if timed else None,
        median_survival(days[usable], fixed[usable]) if timed and usable.sum() >= THIN_DEFECTS else None,
        # Old reports that were fixed this year are missing from a shortened history.
        _backlog_growth(ledger) if timed and not whole_from else None,
        _share(closed != Fate.FIXED) if gives_reasons else None,
        _days_since_release(ledger),
        fixed_only,
        *(_known_and_fixed(ledger) if timed else (None, None)),
    )


def median_survival(days: Ints, ended: Mask) -> float:
    """Kaplan and Meier's median: a report that is still unfixed counts for as long as it has been watched."""
    watched = np.bincount(days)[::-1].cumsum()[::-1]
    surviving = np.cumprod(1 - np.bincount(days[ended], minlength=len(watched)) / watched)
    half = np.flatnonzero(surviving <= 0.5 + 1e-12)
    return float(half[0]) if len(half) else np.inf


def _share(holds: Mask) -> float | None:
    return float(holds.mean()) if len(holds) >= THIN_DEFECTS else None


def _backlog_growth(ledger: Ledger) -> float | None:
    now, year_ago = ledger.marked_reports, ledger.day - YEAR_DAYS
    arrived = len(now.real.within(52))
    if arrived < THIN_DEFECTS:
        return None
    fates_then = ledger.fates_on(year_ago, now.rows[now.ages >= YEAR_DAYS])
    return (len(now.unfixed) - int(is_unfixed(fates_then).sum())) / arrived


def _known_and_fixed(ledger: Ledger) -> tuple[int | None, int | None]:
    dataset, reports = ledger.dataset, ledger.marked_reports
    is_cut = dataset.complete_from or dataset.partial or dataset.cut_short or dataset.missing
    # With no open issue at all, it is an export of closed ones.
    if is_cut or not (reports.count(Fate.OPEN) or ledger.shows_other_issues_open):
        return None, None
    return len(reports.unfixed), int((ledger.resolved[reports.fixed.rows] > ledger.day - YEAR_DAYS).sum())


def _days_since_release(ledger: Ledger) -> int | None:
    """None where the newest release has no date, since an older one's would overstate it."""
    lineage = lineage_of(ledger)
    if lineage.current is None or not lineage.current.patches[-1].dated:
        return None
    newest = max(patch.day for line in lineage.released for patch in line.patches if patch.dated)
    return (ledger.as_of - newest).days
