"""The known defects, and what this component usually does with such reports."""

from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.forecast.distribution import CountDistribution, KnownPlusUncertain, WithDoubtfulKnown
from srgm_core.forecast.situation import IMAGINED, Situation
from srgm_core.series.columns import YEAR_DAYS
from srgm_core.series.rulings import Fate

# A report's chance of a fix falls with its age: it stays unfixed for t days with (1 + t / scale)^−briskness.
_SCALE_DAYS = 14
_USUAL_BRISKNESS = 0.4
# Fixes of over three years ago were another team's.
_HABIT_WEEKS = 156
# A fix within a week leaves little unseen. One that took over a quarter counts as if it had taken a quarter.
_QUICK_DAYS, _SLOWEST_DAYS = 7, 91
# More would suit an export of fixed bugs better, and overstate a whole source that merely rejects nothing.
_UNSEEN_PER_SLOW_FIX = {"line": 0.3, "rolling": 0.3, "component": 0.45, "release": 0.6}
# The standard deviation of the open defects, as a share of them. Projects have gone on to reject from once to twice
# what their habit showed, and even one that never rejects may begin to.
_LEAST_DOUBT, _DOUBT_PER_REJECTED = 0.05, 0.6
# The standard deviation of the reports that are yet to be given this version, as a share of those that name none.
# It is an allowance: the bundled tables have each version as of their download, so the replay cannot measure it.
_NAMED_LATER = 0.1


@dataclass(frozen=True)
class Backlog:
    """The reports that were left, and the ages in days of the open ones."""

    left: int
    open_ages: Ints
    # The share of the open ones that will not be rejected.
    real_share: float = 1.0
    briskness: float = _USUAL_BRISKNESS
    # The unfixed reports since the subject's release that name no version, and so may turn out to be its own.
    unplaced: int = 0

    @property
    def known(self) -> int:
        """The real defects among them."""
        return round(self.left + self.real_share * len(self.open_ages))

    def open_after(self, waits: Floats, younger_than: float = np.inf) -> Floats:
        """The open defects that are expected to be unfixed after each wait in weeks."""
        ages, counts = np.unique(self.open_ages[self.open_ages < younger_than] // 7 * 7 + 3, return_counts=True)
        staying = (1 + 7 * waits[..., None] / (_SCALE_DAYS + ages)) ** -self.briskness
        return self.real_share * (staying @ counts)

    def with_doubt(self, count: KnownPlusUncertain, share_left: Floats | float = 1.0) -> CountDistribution:
        """Widen a count that takes the backlog as sure: more reports may be rejected, or be given this version."""
        if not len(self.open_ages) and not self.unplaced:
            return count
        doubtful = count.known - self.left
        rejected_share = 1 - self.real_share
        by_habit = (_LEAST_DOUBT + _DOUBT_PER_REJECTED * rejected_share) * doubtful
        by_chance = rejected_share * doubtful  # the binomial variance
        rise = _NAMED_LATER * self.unplaced * np.asarray(share_left)
        return WithDoubtfulKnown(count, doubtful, by_habit**2 + by_chance, rise**2)


def backlog_of(situation: Situation) -> Backlog:
    """Both habits are read from the component's own reports, so one that fixes little is promised little."""
    known, reports = situation.known, situation.component
    if not len(known):
        return Backlog(0, known.ages, unplaced=situation.unplaced)
    recent = reports.real.within(_HABIT_WEEKS)
    exposure = np.log1p(situation.days_open(recent) / _SCALE_DAYS).sum()
    briskness = (recent.count(Fate.FIXED) + IMAGINED * _USUAL_BRISKNESS) / (exposure + IMAGINED)
    open_ages = known.ages[known.fates == Fate.OPEN]
    return Backlog(known.count(Fate.LEFT), open_ages, situation.real_share, float(briskness), situation.unplaced)


def unseen_open(situation: Situation) -> float:
    """The open reports that an export of fixed bugs would hide, going by those that lately had to wait for a fix."""
    reports = situation.own.real
    waited = np.minimum(situation.days_open(reports), _SLOWEST_DAYS)
    lately = 7 * situation.ahead or min(situation.age, YEAR_DAYS) / 2
    slow_fixes = (waited > _QUICK_DAYS) & (reports.ages - waited < lately)
    return _UNSEEN_PER_SLOW_FIX[situation.tier] * float(slow_fixes.sum())
