"""The forecast for one subject: remaining = known + hidden."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property, reduce

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.basics.arrays import Floats
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import USUAL_AHEAD
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.forecast.backlog import NO_BACKLOG, Backlog, backlog_of, unseen_open
from srgm_core.reliability.forecast.calibration import Calibration, Drain, shipped_calibration
from srgm_core.reliability.forecast.distribution import (
    RANGE_CHANCE,
    CountDistribution,
    Higher,
    KnownPlusUncertain,
    PlusSure,
)
from srgm_core.reliability.forecast.next_release import Awaited, awaited_in
from srgm_core.reliability.forecast.signals import read_signals
from srgm_core.reliability.forecast.situation import Situation, Tier, situation_of

LEAST_WEEKS = 5
OLDEST_WEEKS, MOST_REPORTS = 156, 3000
# A smaller part of the hidden defects is widened no further, or none at all would have an endless spread.
_SMALLEST_PART = 0.02


class Difference(Enum):
    """A way in which an input is unlike those that the forecast learned from."""

    NOT_WEEKS = "its periods are not weeks"
    COUNTS_ONLY = "it holds only counts, with no open reports"
    NO_VERSION = "its reports are not tied to a version"
    OLDER = f"it is older than {OLDEST_WEEKS} weeks"
    LARGER = f"it has more than {MOST_REPORTS:,} reports a year"
    OTHER_WINDOW = f"its window is not {USUAL_AHEAD} weeks"


@dataclass(frozen=True)
class Projection:
    """One reading of a situation. Rolling use has no drain: its window moves on with the wait."""

    backlog: Backlog
    hidden: KnownPlusUncertain
    weeks: float
    drain: Drain | None
    ahead: int = 0

    def left_after(self, waits: Floats) -> CountDistribution:
        """What remains after each wait."""
        backlog = self.backlog
        if self.drain is None:
            return backlog.with_doubt(replace(self.hidden, known=np.full_like(waits, backlog.real)))
        now, later = backlog.open_after(np.zeros(())), backlog.open_after(waits)
        count = left_after(self.drain, self.weeks, waits, backlog.left, now, later, self.hidden)
        return backlog.with_doubt(count, self.drain.share_left(self.weeks, waits))

    def found_within(self, waits: Floats) -> CountDistribution:
        """What joins the curve during each wait."""
        if self.drain is None:
            return replace(self.hidden, typical=self.hidden.typical * waits / self.ahead)
        age_in_days = 7 * self.weeks  # older reports came before the release, and are not on its curve
        open_fixed = self.backlog.open_after(np.zeros(()), age_in_days) - self.backlog.open_after(waits, age_in_days)
        return found_within(self.drain, self.weeks, waits, open_fixed, self.hidden)


def left_after(
    drain: Drain,
    age: Floats | float,
    waits: Floats,
    left: Floats | float,
    open_now: Floats,
    open_later: Floats,
    hidden: KnownPlusUncertain,
) -> KnownPlusUncertain:
    """The further the open defects are expected to drain, the more of those that stay are uncertain."""
    share = drain.share_left(age, waits)
    sure = open_later**2 / np.maximum(open_now, 1e-12)
    spread = hidden.spread * np.maximum(share, _SMALLEST_PART) ** -drain.left_widening
    return KnownPlusUncertain(np.round(left + sure), hidden.typical * share + open_later - sure, spread, hidden.shift)


def found_within(
    drain: Drain, age: Floats | float, waits: Floats, open_fixed: Floats, hidden: KnownPlusUncertain
) -> KnownPlusUncertain:
    """The open and the hidden defects that are fixed during each wait."""
    share = 1 - drain.share_left(age, waits)
    spread = hidden.spread * np.maximum(share, _SMALLEST_PART) ** -drain.found_widening
    return KnownPlusUncertain(np.zeros(()), hidden.typical * share + open_fixed, spread, hidden.shift)


@dataclass(frozen=True)
class Forecast:
    """The real defects that are not fixed, or whose fix is not released, reported or not.

    `median` is `known` plus `more`. `low` may lie below `known`, since open reports may yet be rejected.
    """

    tier: Tier
    # None where the source holds no report to know of: the forecast is then of all that is yet to be fixed.
    known: int | None
    projections: tuple[Projection, ...]
    differences: tuple[Difference, ...] = ()
    # On rolling use, the fixes that wait for a release. They are among the known.
    awaited: Awaited = field(default_factory=Awaited)
    # Whether the source holds only fixed reports.
    fixed_only: bool = False

    @cached_property
    def residual(self) -> CountDistribution:
        """What remains today."""
        return self.left_after(0)

    @cached_property
    def low(self) -> int:
        """The lower end of the 80% range."""
        return int(self.residual.low)

    @cached_property
    def median(self) -> int:
        """The best single figure."""
        return int(self.residual.median)

    @cached_property
    def high(self) -> int:
        """The upper end of the 80% range."""
        return int(self.residual.high)

    @property
    def more(self) -> int:
        """The defects that are yet to be reported, less the known ones that will be rejected. It may be negative."""
        return self.median - (self.known or 0)

    @property
    def to_be_rejected(self) -> int:
        """The known defects that will turn out to be none, going by the component's habits."""
        backlog = self.projections[0].backlog
        return backlog.known - backlog.real

    @property
    def drains(self) -> bool:
        """Whether it falls week by week. On rolling use, only a release lowers it."""
        return self.tier != "rolling"

    @property
    def unlike(self) -> tuple[str, ...]:
        """How the input differs from those that the forecast learned from, in words."""
        return tuple(difference.value for difference in self.differences)

    def chance_within(self, threshold: float) -> float:
        """The chance that no more than the threshold remain."""
        return float(self.residual.chance_within(threshold))

    def left_after(self, waits: ArrayLike, confidence: float = RANGE_CHANCE) -> CountDistribution:
        """What remains after each wait. A release is taken to come in the week that has the chance `confidence`."""
        left = self._highest(Projection.left_after, waits)
        if not self.awaited.fixes:
            return left
        return PlusSure(left, self.awaited.left_after(np.asarray(waits, dtype=float), confidence))

    def found_within(self, waits: ArrayLike) -> CountDistribution:
        """What joins the curve during each wait: fixed defects, or for rolling use, reports."""
        return self._highest(Projection.found_within, waits)

    def _highest(self, part: Callable[[Projection, Floats], CountDistribution], waits: ArrayLike) -> CountDistribution:
        return reduce(Higher, [part(reading, np.asarray(waits, dtype=float)) for reading in self.projections])


def _project(situation: Situation, calibration: Calibration) -> Projection:
    regression = calibration.regressions[situation.tier]
    typical = regression.typical(read_signals(situation))
    if situation.tier == "rolling":
        typical *= situation.ahead / USUAL_AHEAD
    widening = 1 + regression.youth_widening * situation.youth
    hidden = KnownPlusUncertain(
        np.zeros(()), np.array(typical), np.hypot(regression.spread, situation.pace_error), regression.shift, widening
    )
    drain = calibration.drains.get(situation.tier)
    return Projection(backlog_of(situation), hidden, situation.weeks, drain, situation.ahead)


def forecast_of(situation: Situation, calibration: Calibration | None = None) -> Forecast | None:
    """A line and rolling use lean on their component's past. Anything else needs five weeks and a report."""
    if situation.tier not in ("line", "rolling") and (situation.weeks < LEAST_WEEKS or not len(situation.own.real)):
        return None
    whole = _project(situation, calibration or shipped_calibration())
    if situation.tier == "counts":
        return Forecast("counts", None, (whole,))
    if not situation.may_lack_open_reports:
        return Forecast(situation.tier, whole.backlog.known, (whole,))
    # The higher of both readings, so that a first open report cannot lower the forecast by proving the source whole.
    with_unseen = replace(whole.hidden, typical=whole.hidden.typical + unseen_open(situation))
    fixed_only = replace(whole, backlog=NO_BACKLOG, hidden=with_unseen)
    all_fixed = all(reports.count(Fate.FIXED) == len(reports) for reports in (situation.habits, situation.component))
    known = None if all_fixed else whole.backlog.known
    return Forecast(situation.tier, known, (whole, fixed_only), fixed_only=all_fixed)


def forecast_series(series: Series, calibration: Calibration | None = None) -> Forecast | None:
    """The forecast for a series, with the ways in which it is unlike the training."""
    situation, subject, ledger = situation_of(series), series.subject, series.ledger
    if (forecast := forecast_of(situation, calibration)) is None:
        return None
    differences = {
        Difference.NOT_WEEKS: series.unit != "week",
        Difference.COUNTS_ONLY: ledger is None,
        Difference.NO_VERSION: ledger is not None and (subject.by_time or subject.basis == "all"),
        Difference.OLDER: forecast.drains and series.unit == "week" and situation.weeks > OLDEST_WEEKS,
        Difference.LARGER: len(situation.own.within(52)) > MOST_REPORTS,
        Difference.OTHER_WINDOW: not forecast.drains and subject.ahead != USUAL_AHEAD,
    }
    forecast = replace(forecast, differences=tuple(way for way, holds in differences.items() if holds))
    awaited = awaited_in(series)
    return (
        replace(forecast, awaited=awaited, known=(forecast.known or 0) + awaited.fixes) if awaited.fixes else forecast
    )
