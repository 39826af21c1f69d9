"""The forecast for one series."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.forecast.calibration import Calibration, Course, calibration_from, shipped_document, weigh
from srgm_core.forecast.distribution import CountDistribution
from srgm_core.forecast.signals import read_signals, tier_of
from srgm_core.series.weekly import Series

LEAST_WEEKS = 5


@dataclass(frozen=True)
class Forecast:
    """The residual defects: all that will ever be reported and fixed, less those counted."""

    residual: CountDistribution
    age: int
    course: Course
    tier: str
    # How the input differs from the releases that the forecast learned from.
    unlike: tuple[str, ...] = ()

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

    def chance_within(self, threshold: float) -> float:
        """The chance that no more than the threshold remain."""
        return float(self.residual.chance_within(threshold))

    def left_after(self, waits: ArrayLike) -> CountDistribution:
        """What remains after each wait."""
        return part_of(self.residual, self._share_left(waits), self.course.left_widening)

    def found_within(self, waits: ArrayLike) -> CountDistribution:
        """What is reported and fixed during each wait."""
        return part_of(self.residual, 1 - self._share_left(waits), self.course.found_widening)

    def _share_left(self, waits: ArrayLike) -> Floats:
        return self.course.share_left(self.age, np.asarray(waits, dtype=float))


def part_of(whole: CountDistribution, share: Floats, widening: float) -> CountDistribution:
    """A share of an uncertain count."""
    return CountDistribution(whole.centre + np.log(share + 1e-12), whole.spread * np.maximum(share, 0.02) ** -widening)


def forecast_series(series: Series, calibration: Calibration | None = None) -> Forecast | None:
    """None under five weeks, or without a defect."""
    if len(series.weekly) < LEAST_WEEKS or not series.found:
        return None
    calibration = calibration or calibration_from(shipped_document())
    signals = read_signals(series)
    tier, held = tier_of(signals), calibration.clipped(signals)
    weights = calibration.tiers[tier]
    # The centre goes on growing with the size of a release; no other signal is trusted beyond the training.
    sized = held | {name: value for name, value in signals.items() if name == "defects" or name.endswith("_pace")}
    residual = CountDistribution(np.array(weigh(weights["centre"], sized)), np.exp(weigh(weights["spread"], held)))
    return Forecast(residual, len(series.weekly), calibration.course, tier, _unlike(series, tier, calibration))


def _unlike(series: Series, tier: str, calibration: Calibration) -> tuple[str, ...]:
    most_weeks, most_defects = (round(math.exp(calibration.seen[name][1])) for name in ("weeks", "defects"))
    differences = {
        f"its periods are {series.unit}s, not weeks": series.unit != "week",
        "it shows no pace of fixing": tier == "counts",
        "its reports are not tied to a version": series.by_time or (series.fates is not None and not series.release),
        f"it is longer than {most_weeks} weeks": len(series.weekly) > most_weeks and series.unit == "week",
        f"it has more than {most_defects} defects": series.found > most_defects,
    }
    return tuple(difference for difference, holds in differences.items() if holds)
