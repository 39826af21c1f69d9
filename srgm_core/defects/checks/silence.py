"""Has the tracker fallen silent? A stop would pass for a component without defects."""

import math

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.defects.checks.findings import Stopped
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import Ledger

# A stop is a silence of these days or more, in which so many issues were due, and more for each stray that came.
_SILENT_DAYS, _DUE, _DUE_PER_STRAY = 56, 10, 5
# The pace at a moment is that of the ten issues before it.
_RUN = 10
# A tracker that had already slowed to this share of its year's pace faded; it did not stop.
_FADED = 0.4
# Beyond two strays, each needs this many issues to have been due; fewer, in one bunch after a long silence.
_MOST_STRAYS, _DUE_PER_FURTHER_STRAY = 40, 50
_DUE_IN_A_LONG_SILENCE, _DUE_PER_LATE_STRAY = 40, 10
# A recent release is a sign of life. It is no proof, since a project that moves to another tracker releases too.
_RECENT_RELEASE_DAYS, _DUE_DESPITE_A_RELEASE = 182, 40
_BURST_DAYS = 14


def silence_of(ledger: Ledger) -> Stopped | None:
    """Try each of the last issues as the final one before a stop, with all after it as strays."""
    days, as_of = ledger.issue_days, ledger.day
    last_release = max(map(day_number, ledger.dataset.release_dates.values()), default=NO_DAY)
    least_due = _DUE_DESPITE_A_RELEASE if as_of - last_release <= _RECENT_RELEASE_DAYS else _DUE
    for strays in range(min(len(days) - _RUN, _MOST_STRAYS) + 1):
        before = days[: len(days) - strays]
        last, first_stray = int(before[-1]), int(days[-strays]) if strays else as_of
        if as_of - last < _SILENT_DAYS:
            continue
        year = before[before.searchsorted(last - YEAR_DAYS, "right") :]
        watched = min(last - int(days[0]), YEAR_DAYS)
        usual_pace = len(year) / max(watched, _SILENT_DAYS)
        run_days = last - before[-_RUN] + 1
        pace, fading = min(usual_pace, _RUN / run_days), _fading(year)
        due = pace * _days_at_full_pace(as_of - last, fading)
        due_before_strays = pace * _days_at_full_pace(first_stray - last, fading)

        had_faded = pace < _FADED * usual_pace and run_days > _SILENT_DAYS / 2
        late_bunch = due_before_strays >= _DUE_IN_A_LONG_SILENCE and days[-1] - first_stray <= _SILENT_DAYS
        per_further_stray = _DUE_PER_LATE_STRAY if late_bunch else _DUE_PER_FURTHER_STRAY
        needed = max(least_due, _burstiness(year, watched) * _DUE) + _DUE_PER_STRAY * strays
        if not had_faded and due_before_strays >= _DUE / 2 and due >= max(needed, per_further_stray * (strays - 2)):
            return Stopped(day_date(last), strays, round(due))
    return None


def _burstiness(days: Ints, watched: int) -> float:
    """How many times more issues must be due for a silence to be as unlikely as among steady ones.

    The scatter D is that between neighbouring fortnights, which a trend hardly touches. A negative binomial count
    with that scatter is zero as often as a Poisson count whose mean is (D − 1) / ln D times smaller.
    """
    fortnights = watched // _BURST_DAYS
    counts = np.bincount((days[-1] - days) // _BURST_DAYS, minlength=fortnights)[:fortnights]
    if fortnights < 2:
        return 1.0
    scatter = float(np.mean(np.diff(counts) ** 2) / 2 / counts.mean())
    return (scatter - 1) / math.log(scatter) if scatter > 1 else 1.0


def _fading(days: Ints) -> float:
    """The share of its pace that a tracker was losing each day: its Laplace trend, less a standard error."""
    span = max(days[-1] - days[0], _SILENT_DAYS)
    lead = (days[0] + days[-1]) / 2 - days.mean()
    return float(max(12 * lead / span - math.sqrt(12 / len(days)), 0) / span)


def _days_at_full_pace(days: int, fading: float) -> float:
    return -math.expm1(-fading * days) / fading if fading else days
