"""What to expect in the coming weeks, and what waiting costs."""

import math
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.reliability.decision.verdict import WAITS, Decision

_QUARTER = 13


@dataclass(frozen=True)
class Expectation:
    """The coming weeks by one source: "method" or "forecast"."""

    source: str
    horizon: int
    defects: float
    chance_of_quiet_week: float
    target_rate: float
    # The first coming week from which the weekly rate stays within the target; None if none is in sight.
    weeks_to_target: int | None


def expectations(decision: Decision) -> list[Expectation]:
    """The coming weeks according to the selected curve, taken as a Poisson process, and to the forecast."""
    method, forecast, policy = decision.method, decision.forecast, decision.policy

    def expectation(source: str, ahead: Floats, quiet: float) -> Expectation:
        too_fast = np.flatnonzero(np.diff(ahead) > policy.target_rate)
        weeks = int(too_fast[-1]) + 1 if len(too_fast) else 0
        in_sight = weeks if weeks < WAITS[-1] else None
        return Expectation(source, policy.horizon, float(ahead[policy.horizon]), quiet, policy.target_rate, in_sight)

    found = []
    if method.fit:
        curve = method.expected(method.fit, method.timeline.calendar_weeks + WAITS)
        found.append(expectation("method", curve - curve[0], math.exp(curve[0] - curve[1])))
    if forecast:
        ahead = forecast.found_within(WAITS).smooth_mean
        quiet = forecast.found_within(_QUARTER).chance_of_none(ahead[1] / ahead[_QUARTER] if ahead[_QUARTER] else 0)
        found.append(expectation("forecast", ahead, quiet))
    return found


@dataclass(frozen=True)
class Costs:
    """For each wait from 0 to the longest: the expected cost of the defects left, and of the delay."""

    defects: Floats
    delay: Floats

    @property
    def total(self) -> Floats:
        return self.defects + self.delay

    @property
    def cheapest_week(self) -> int:
        """The wait with the lowest total cost; 0 means "adopt now"."""
        return int(self.total.argmin())


def costs_of(decision: Decision) -> Costs | None:
    """None unless both prices are given. The forecast's average is used where there is a forecast."""
    policy, forecast = decision.policy, decision.forecast
    waits = WAITS[: policy.max_wait + 1 if decision.may_wait else 1]
    left = forecast.left_after(waits, policy.confidence).mean if forecast else decision.method.remaining_after(waits)
    if policy.defect_cost is None or policy.week_cost is None or left is None or not decision.outlook:
        return None
    return Costs(policy.defect_cost * np.minimum.accumulate(left), policy.week_cost * waits.astype(float))
