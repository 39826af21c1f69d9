"""When the fixes that are not released will be, going by the project's own record."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.defects.series.unreleased import days_to_come
from srgm_core.defects.series.weekly import Series

# Fewer gaps between releases are no record to promise a week by.
_LEAST_GAPS = 3


@dataclass(frozen=True)
class NextRelease:
    """The next release of one branch: the fixes that wait for it, and how many more days each like gap took."""

    fixes: int
    days: Ints

    def week(self, confidence: float) -> int | None:
        """The week by which it comes, with that chance.

        The present gap is as likely to take any rank among n earlier ones, so the longest of them covers only
        n / (n + 1). A higher chance reaches beyond it, on an exponential tail with the gaps' own spread.
        """
        days, ranks = self.days, len(self.days) + 1
        if len(days) < _LEAST_GAPS:
            return None
        rank = math.ceil(confidence * ranks - 1e-9)
        if rank < ranks:
            return math.ceil(days[rank - 1] / 7)
        return math.ceil((days[-1] - (days.mean() - days[0]) * math.log(ranks * (1 - confidence))) / 7)


@dataclass(frozen=True)
class Awaited:
    """The fixes that wait for a release. A release from the trunk holds them all, and a patch only those backported."""

    fixes: int = 0
    releases: tuple[NextRelease, ...] = ()

    @property
    def may_come(self) -> bool:
        """Whether the record gives a week for any of them."""
        return any(len(release.days) >= _LEAST_GAPS for release in self.releases)

    def left_after(self, waits: Floats, confidence: float) -> Floats:
        left = np.full_like(waits, self.fixes)
        for release in self.releases:
            if week := release.week(confidence):
                left = np.where(waits >= week, np.minimum(left, self.fixes - release.fixes), left)
        return left

    def released_by(self, week: int, confidence: float) -> int:
        return self.fixes - int(self.left_after(np.array(float(week)), confidence))


def awaited_in(series: Series) -> Awaited:
    ledger, known, unreleased = series.ledger, series.known, series.unreleased
    if not (ledger and known and unreleased and known.awaiting_release):
        return Awaited()
    fixes = known.awaiting_release
    soonest = round(known.unreleased.where(unreleased.in_any_release[known.unreleased.rows]).total)
    releases = [NextRelease(soonest, days_to_come(ledger, unreleased.takes, from_trunk=False))] if soonest else []
    if soonest < fixes:
        releases.append(NextRelease(fixes, days_to_come(ledger, unreleased.takes, from_trunk=True)))
    return Awaited(fixes, tuple(releases))
