"""The known defects, and what this component usually does with such reports."""

from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.forecast.situation import IMAGINED, Situation
from srgm_core.series.rulings import Fate

# A report's chance of a fix falls with its age: it stays unfixed for t days with (1 + t / scale)^−briskness.
_SCALE_DAYS = 14
_USUAL_BRISKNESS = 0.4
# The same, among the reports that are fixed in the end.
_BRISKNESS_OF_FIXED = 0.9
# An export of fixed bugs also hides how fast reports come, so its missing ones count for more.
_UNSEEN_WEIGHT = 1.5
_RECENT_WEEKS = 26


@dataclass(frozen=True)
class Backlog:
    """The reports that were left, and the ages in days of the open ones."""

    left: int
    open_ages: Ints
    # The share of the open ones that will not be rejected.
    real_share: float = 1.0
    briskness: float = _USUAL_BRISKNESS

    @property
    def known(self) -> int:
        """The real defects among them."""
        return round(self.left + self.real_share * len(self.open_ages))

    def open_after(self, waits: Floats, younger_than: float = np.inf) -> Floats:
        """The open defects that are expected to be unfixed after each wait in weeks."""
        ages, counts = np.unique(self.open_ages[self.open_ages < younger_than] // 7 * 7 + 3, return_counts=True)
        staying = (1 + 7 * waits[..., None] / (_SCALE_DAYS + ages)) ** -self.briskness
        return self.real_share * (staying @ counts)


def backlog_of(situation: Situation) -> Backlog:
    """Both habits are read from the component's own reports, so one that fixes little is promised little."""
    known, reports = situation.known, situation.component
    if not len(known):
        return Backlog(0, known.ages)
    recent = reports.real.within(156)
    exposure = np.log1p(situation.days_open(recent) / _SCALE_DAYS).sum()
    briskness = (recent.count(Fate.FIXED) + IMAGINED * _USUAL_BRISKNESS) / (exposure + IMAGINED)
    return Backlog(known.count(Fate.LEFT), known.ages[known.fates == Fate.OPEN], situation.real_share, float(briskness))


def unseen_open(situation: Situation) -> float:
    """The open reports that an export of fixed bugs would hide.

    If a share s of the reports is still open at some age, each one seen at that age stands for s / (1 − s) unseen.
    """
    reports = situation.component.real.within(208)
    delays = np.sort(situation.days_open(reports.where(reports.ages >= 7 * _RECENT_WEEKS)))
    ages = situation.own.real.within(min(situation.ahead or _RECENT_WEEKS, _RECENT_WEEKS)).ages
    imagined = IMAGINED / 2 * (1 + ages / _SCALE_DAYS) ** -_BRISKNESS_OF_FIXED
    slower = len(delays) - delays.searchsorted(ages, "right") + imagined
    still_open = np.minimum(slower / (len(delays) + IMAGINED / 2), 0.75)
    return _UNSEEN_WEIGHT * float((still_open / (1 - still_open)).sum())
