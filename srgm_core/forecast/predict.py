"""The forecast for one subject: remaining = known + hidden."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, reduce

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.basics.arrays import Floats
from srgm_core.forecast.backlog import Backlog, backlog_of, unseen_open
from srgm_core.forecast.calibration import Calibration, Course, shipped_calibration
from srgm_core.forecast.distribution import CountDistribution, Higher, KnownPlusUncertain
from srgm_core.forecast.signals import read_signals
from srgm_core.forecast.situation import Situation, Tier, situation_of
from srgm_core.series.rulings import Fate
from srgm_core.series.scope import USUAL_AHEAD
from srgm_core.series.weekly import Series

LEAST_WEEKS = 5
OLDEST_WEEKS, MOST_REPORTS = 156, 3000
_NO_BACKLOG = Backlog(0, np.zeros(0, dtype=np.int64))


class Difference(Enum):
    """A way in which an input is unlike those that the forecast learned from."""

    NOT_WEEKS = auto()
    COUNTS_ONLY = auto()
    NO_VERSION = auto()
    OLDER = auto()
    LARGER = auto()
    OTHER_WINDOW = auto()


@dataclass(frozen=True)
class Projection:
    """One reading of a situation. Rolling use has no course: its window moves on with the wait."""

    backlog: Backlog
    hidden: float
    spread: float
    shift: float
    weeks: float
    course: Course | None
    ahead: int = 0

    def left_after(self, waits: Floats) -> CountDistribution:
        """What remains after each wait."""
        if self.course is None:
            return self._count(np.full_like(waits, self.backlog.known), np.full_like(waits, self.hidden))
        now, later = self.backlog.open_after(np.zeros(())), self.backlog.open_after(waits)
        return left_after(self.course, self.weeks, waits, self.backlog.left, now, later, self._count(0, self.hidden))

    def found_within(self, waits: Floats) -> CountDistribution:
        """What joins the curve during each wait."""
        if self.course is None:
            return self._count(0, self.hidden * waits / self.ahead)
        now, later = (self.backlog.open_after(one, 7 * self.weeks) for one in (np.zeros(()), waits))
        return found_within(self.course, self.weeks, waits, now - later, self._count(0, self.hidden))

    def _count(self, known: ArrayLike, typical: ArrayLike) -> KnownPlusUncertain:
        return KnownPlusUncertain(np.asarray(known), np.asarray(typical), np.asarray(self.spread), self.shift)


def left_after(
    course: Course,
    age: Floats | float,
    waits: Floats,
    left: Floats | int,
    open_now: Floats,
    open_later: Floats,
    hidden: KnownPlusUncertain,
) -> KnownPlusUncertain:
    """The further the open defects are expected to drain, the more of those that stay are uncertain."""
    share = course.share_left(age, waits)
    sure = open_later**2 / np.maximum(open_now, 1e-12)
    spread = hidden.spread * np.maximum(share, 0.02) ** -course.left_widening
    return KnownPlusUncertain(np.round(left + sure), hidden.typical * share + open_later - sure, spread, hidden.shift)


def found_within(
    course: Course, age: Floats | float, waits: Floats, open_fixed: Floats, hidden: KnownPlusUncertain
) -> KnownPlusUncertain:
    """The open and the hidden defects that are fixed during each wait."""
    share = 1 - course.share_left(age, waits)
    spread = hidden.spread * np.maximum(share, 0.02) ** -course.found_widening
    return KnownPlusUncertain(np.zeros(()), hidden.typical * share + open_fixed, spread, hidden.shift)


@dataclass(frozen=True)
class Forecast:
    """The real defects that are not fixed, reported or not. `low`, `median` and `high` include `known`."""

    tier: Tier
    # None where the source holds no unfixed report to know of: the forecast is then of all that is yet to be fixed.
    known: int | None
    projections: tuple[Projection, ...]
    differences: tuple[Difference, ...] = ()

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
    def hidden(self) -> int:
        """The part of the median that nobody knows of yet."""
        return self.median - (self.known or 0)

    @property
    def drains(self) -> bool:
        """Whether waiting lowers it."""
        return self.tier != "rolling"

    def chance_within(self, threshold: float) -> float:
        """The chance that no more than the threshold remain."""
        return float(self.residual.chance_within(threshold))

    def left_after(self, waits: ArrayLike) -> CountDistribution:
        """What remains after each wait."""
        return self._highest(Projection.left_after, waits)

    def found_within(self, waits: ArrayLike) -> CountDistribution:
        """What joins the curve during each wait: fixed defects, or for rolling use, reports."""
        return self._highest(Projection.found_within, waits)

    def _highest(self, part: Callable[[Projection, Floats], CountDistribution], waits: ArrayLike) -> CountDistribution:
        return reduce(Higher, [part(one, np.asarray(waits, dtype=float)) for one in self.projections])


def _project(situation: Situation, calibration: Calibration) -> Projection:
    regression = calibration.regressions[situation.tier]
    hidden = regression.typical(calibration.held(read_signals(situation)))
    if situation.tier == "rolling":
        hidden *= situation.ahead / USUAL_AHEAD
    scatter, course = (regression.spread, regression.shift), calibration.courses.get(situation.tier)
    return Projection(backlog_of(situation), hidden, *scatter, situation.weeks, course, situation.ahead)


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
    fixed_only = replace(whole, backlog=_NO_BACKLOG, hidden=whole.hidden + unseen_open(situation))
    all_fixed = situation.component.count(Fate.FIXED) == len(situation.component)
    return Forecast(situation.tier, None if all_fixed else whole.backlog.known, (whole, fixed_only))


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
    return replace(forecast, differences=tuple(one for one, holds in differences.items() if holds))
