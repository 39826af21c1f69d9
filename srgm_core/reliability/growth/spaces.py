"""Where to look for a curve's parameters.

A space maps a box of two coordinates (u, v) onto the parameters. The maps are chosen so that
a curve's limits (a straight line, pure exponential growth, a step) are plain edges of the box.
A fit that runs off to infinity then reaches an edge in a few steps instead of creeping.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats

# At this rate per shortest period, a curve is a step to the precision of a double.
STEP_RATE = 40.0


@dataclass(frozen=True)
class Axis:
    """The bounds of one coordinate, the points to start from, and the first step's size."""

    low: float
    high: float
    grid: Floats
    reach: float


@dataclass(frozen=True)
class Space:
    """`axes` takes the series' length in shortest periods; `parameters` takes (span, u, v)."""

    axes: Callable[[float], tuple[Axis, Axis]]
    parameters: Callable[[float, Floats, Floats], tuple[Floats, ...]]
    # Equal slices of the v grid that each get a start, where each may hold a minimum.
    basins: int = 1


_UNUSED = Axis(0.0, 0.0, np.zeros(1), 1.0)
_QUICK_GROWTH = np.array([0.03, 0.12])


def _steps(low: float, high: float, count: int) -> Floats:
    return low + (high - low) / (count - 1) * np.arange(count)


def _rate_axis(periods: float, points: int, low: float = 1e-5) -> Axis:
    """u = ln(1 + rate × span): linear near a straight line, logarithmic near a step."""
    grid = np.concatenate([_QUICK_GROWTH, _steps(0.3, np.log(4 * periods), points)])
    return Axis(low, np.log(STEP_RATE * periods), grid, 0.5)


def _odds_axis(periods: float) -> Axis:
    """A long series gets extra starts among its first periods, where a short burst can be a step."""
    early = 0.03 * 0.5 ** np.arange(np.log2(periods / 2)) if periods > 60 else np.empty(0)
    return Axis(1e-10, 1 - 1e-6, np.union1d(early, _steps(0.003, 0.997, 30)), 0.2)


def _rate(span: float, u: Floats, _: Floats) -> tuple[Floats]:
    return (np.expm1(u) / span,)


def _rate_and_log_odds(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """v runs the odds from 0 to infinity; for a steep curve it is the place of the rise."""
    steepness = np.exp(u)
    before = v * steepness
    log_odds = before + np.log(np.expm1(-before) / np.expm1(before - steepness))
    return (steepness - 1) / span, log_odds


def _gompertz(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    steepness = np.exp(u)
    log_growth = u - v * steepness  # of ln m(t), at the end of the span
    rate = steepness - 1 + np.exp(log_growth) / 150  # the floor keeps the curve from underflowing
    return rate / span, log_growth - np.log(rate) + rate


def _weibull(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    c = np.exp(u)
    reach = v * (1 + c)
    return reach + np.log(-np.expm1(-reach)) - c * np.log(span), c


def _weibull_axes(periods: float) -> tuple[Axis, Axis]:
    powers = np.concatenate([[-2.5, -1.7], _steps(-1.1, 1.3, 11), _steps(1.7, np.log(9 * periods), 5)])
    places = np.concatenate([_steps(0.01, 1.0, 14), _steps(1.1, np.log(periods) + 1.5, 14)])
    return (Axis(-7.0, np.log(STEP_RATE * periods), powers, 0.5), Axis(1e-6, np.log(periods) + STEP_RATE, places, 0.3))


def _yamada(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """Both ends of v are Goel-Okumoto with the rate that u gives."""
    return np.expm1(u) * v / span, (1 - v) / v


def _two_rates(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    return np.expm1(u) / span, np.expm1(v) / span


def _rate_and_delay(span: float, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    rate = np.expm1(u)
    return rate / span, np.sinh(v * (1 + rate)) * rate**2 / (1 + rate) / span


RATE = Space(lambda n: (_rate_axis(n, 60), _UNUSED), _rate)
SQUARED_RATE = Space(lambda n: (_rate_axis(n, 60, low=2e-3), _UNUSED), _rate)
LOG_RATE = Space(lambda _: (Axis(1e-5, 690.0, np.exp(_steps(-3.5, 6.0, 60)), 2.0), _UNUSED), _rate)
RATE_AND_ODDS = Space(lambda n: (_rate_axis(n, 16), _odds_axis(n)), _rate_and_log_odds)
GOMPERTZ = Space(
    lambda n: (
        _rate_axis(n, 16),
        Axis(-5.0, 12.0, np.concatenate([_steps(-2.0, -0.2, 6), _steps(0, 1.1, 23), [1.3, 1.7, 2.5]]), 0.3),
    ),
    _gompertz,
)
WEIBULL = Space(_weibull_axes, _weibull)
YAMADA = Space(
    lambda n: (_rate_axis(n, 40), Axis(1e-7, 1 - 1e-7, np.array([0.1, 0.45, 0.85]), 0.15)), _yamada, basins=3
)
TWO_RATES = Space(lambda n: (_rate_axis(n, 24), Axis(0.0, 5.0, _steps(0.0, 1.7, 24) ** 2, 0.3)), _two_rates, basins=2)
_DELAYS = np.concatenate([-(_steps(2.5, 0.1, 24) ** 2), _steps(0.0, 0.95, 24) ** 2])
RATE_AND_DELAY = Space(
    lambda n: (_rate_axis(n, 24, low=2e-3), Axis(-12.0, 1.0, _DELAYS, 0.1)), _rate_and_delay, basins=8
)
