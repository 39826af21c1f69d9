"""How a project looks after its bugs, in measures that do not grow with its size."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.series.bug_reports import component_reports
from srgm_core.series.columns import NO_DAY, day_number
from srgm_core.series.ledger import THIN_DEFECTS, Ledger
from srgm_core.series.lines import lineage_of
from srgm_core.series.rulings import Fate
from srgm_core.series.subject import YEAR_DAYS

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


@lru_cache(maxsize=32)
def care_of(ledger: Ledger, as_of: date) -> Care:
    """The measures on a day. A shortened history gives them over the weeks that it has."""
    today, whole_from = day_number(as_of), ledger.dataset.complete_from
    everything = component_reports(ledger, today)
    seen = today + 1 - day_number(whole_from) if whole_from else int(everything.ages.max(initial=0)) + 1
    weeks = max(min(_WINDOW_WEEKS, -(-seen // 7) if not whole_from else seen // 7), 1)
    reports = everything.within(weeks)
    real = reports.real
    fixed, closing = real.fates == Fate.FIXED, ledger.resolved[real.rows]
    days = np.where(fixed, closing - ledger.created[real.rows], real.ages).clip(min=0)
    all_fixed = 0 < everything.count(Fate.FIXED) == len(everything)
    fixed_only = all_fixed and not ledger.shows_other_issues_open(today)
    timed = not fixed_only and (closing[fixed] == NO_DAY).sum() <= 0.25 * fixed.sum()
    usable = ~fixed | (closing != NO_DAY)
    due = usable & (real.ages >= PROMPT_DAYS)
    closed = reports.fates[reports.fates != Fate.OPEN]
    gives_reasons = bool(everything.count(Fate.LEFT) or everything.count(Fate.REJECTED))
    return Care(
        weeks,
        len(reports),
        len(reports) * 52 / max(weeks, 4),
        _share((fixed & (days <= PROMPT_DAYS))[due]) if timed else None,
        median_survival(days[usable], fixed[usable]) if timed and usable.sum() >= THIN_DEFECTS else None,
        # Old reports that were fixed this year are missing from a shortened history.
        _backlog_growth(ledger, today) if timed and not whole_from else None,
        _share(closed != Fate.FIXED) if gives_reasons else None,
        _days_since_release(ledger, as_of),
        fixed_only,
    )


def median_survival(days: Ints, ended: Mask) -> float:
    """Kaplan and Meier's median: a report that is still unfixed counts for as long as it has been watched."""
    watched = np.bincount(days)[::-1].cumsum()[::-1]
    surviving = np.cumprod(1 - np.bincount(days[ended], minlength=len(watched)) / watched)
    half = np.flatnonzero(surviving <= 0.5 + 1e-12)
    return float(half[0]) if len(half) else np.inf


def _share(holds: Mask) -> float | None:
    return float(holds.mean()) if len(holds) >= THIN_DEFECTS else None


def _backlog_growth(ledger: Ledger, today: int) -> float | None:
    now = component_reports(ledger, today)
    if (arrived := len(now.real.within(52))) < THIN_DEFECTS:
        return None
    return (len(now.unfixed) - len(component_reports(ledger, today - YEAR_DAYS).unfixed)) / arrived


def _days_since_release(ledger: Ledger, as_of: date) -> int | None:
    """None where the newest release has no date, since an older one's would overstate it."""
    lineage = lineage_of(ledger, as_of)
    if lineage.current is None or not lineage.current.patches[-1].dated:
        return None
    return (as_of - max(patch.day for line in lineage.released for patch in line.patches if patch.dated)).days
