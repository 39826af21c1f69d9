"""The known defects, and what this component usually does with such reports."""

from dataclasses import dataclass, field, replace

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.defects.counting.columns import YEAR_DAYS
from srgm_core.defects.counting.rulings import Fate
from srgm_core.reliability.forecast.distribution import CountDistribution, KnownPlusUncertain, WithDoubtfulKnown
from srgm_core.reliability.forecast.situation import IMAGINED, Estimated, Situation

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
    """The defects that were left, and the open ones with their ages in days and their weights."""

    left: float
    open_ages: Ints
    open_weights: Floats
    # The share of the open ones that will not be rejected.
    real_share: float = 1.0
    briskness: float = _USUAL_BRISKNESS
    # The unfixed reports since the subject's release that name no version, and so may turn out to be its own.
    unversioned: float = 0
    estimated: Estimated = field(default_factory=Estimated)

    @property
    def known(self) -> int:
        return round(self.left + self.open_weights.sum())

    @property
    def real(self) -> int:
        """The known defects that will not be rejected."""
        return round(self.left + self.real_share * self.open_weights.sum())

    def open_after(self, waits: Floats, younger_than: float = np.inf) -> Floats:
        """The open defects that are expected to be unfixed after each wait in weeks."""
        young = self.open_ages < younger_than
        ages, week = np.unique(self.open_ages[young] // 7 * 7 + 3, return_inverse=True)
        staying = (1 + 7 * waits[..., None] / (_SCALE_DAYS + ages)) ** -self.briskness
        return self.real_share * (staying @ np.bincount(week, self.open_weights[young]))

    def with_doubt(self, count: KnownPlusUncertain, share_left: Floats | float = 1.0) -> CountDistribution:
        """Widen a count that takes the backlog as sure: reports may be rejected, be no bugs, or get this version."""
        estimated = self.estimated
        if not (len(self.open_ages) or self.unversioned or estimated.count):
            return count
        still_open = np.maximum(count.known - self.left, 0)
        rejected_share = 1 - self.real_share
        by_habit = (_LEAST_DOUBT + _DOUBT_PER_REJECTED * rejected_share) * still_open
        by_chance = rejected_share * still_open  # the binomial variance
        rise = _NAMED_LATER * self.unversioned * np.asarray(share_left)
        staying = count.known / self.real if self.real else np.ones_like(count.known)
        return WithDoubtfulKnown(
            count,
            np.minimum(still_open + estimated.count, count.known),
            by_habit**2 + by_chance + estimated.variance_below * staying**2,
            rise**2 + estimated.variance_above * staying**2,
        )


NO_BACKLOG = Backlog(0, np.zeros(0, dtype=np.int64), np.zeros(0))


def backlog_of(situation: Situation) -> Backlog:
    """Both habits are read from the component's own reports, so one that fixes little is promised little."""
    known = situation.known
    if not len(known):
        return replace(NO_BACKLOG, unversioned=situation.unversioned)
    recent = situation.habits.real.within(_HABIT_WEEKS)
    exposure = np.log1p(situation.days_open(recent) / _SCALE_DAYS).sum()
    briskness = (recent.count(Fate.FIXED) + IMAGINED * _USUAL_BRISKNESS) / (exposure + IMAGINED)
    # Scaled so that the weights add up to the whole number that the pages show.
    weights = known.weights * (1 + situation.estimated.rounding / known.total)
    is_open = known.fates == Fate.OPEN
    return Backlog(
        float(weights[~is_open].sum()),
        known.ages[is_open],
        weights[is_open],
        situation.real_share,
        float(briskness),
        situation.unversioned,
        situation.estimated,
    )


def unseen_open(situation: Situation) -> float:
    """The open reports that an export of fixed bugs would hide, going by those that lately had to wait for a fix."""
    reports = situation.own.real
    waited = np.minimum(situation.days_open(reports), _SLOWEST_DAYS)
    lately = 7 * situation.ahead or min(situation.age, YEAR_DAYS) / 2
    slow_fixes = (waited > _QUICK_DAYS) & (reports.ages - waited < lately)
    return _UNSEEN_PER_SLOW_FIX[situation.tier] * reports.where(slow_fixes).total
