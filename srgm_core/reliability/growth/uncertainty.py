"""What maximum likelihood adds to a fit: information criteria and an interval for the total."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.reliability.growth.fitting import RUNAWAY, Fit
from srgm_core.reliability.growth.objectives import Poisson
from srgm_core.reliability.growth.solver import minimise

# Each round tries this many totals, and the next looks between the two where the deviance crossed its limit.
_POINTS = 13
_ROUNDS = 3


@dataclass(frozen=True)
class Likelihood:
    """A fit's information criteria, and the 95% interval for its total (None: no upper end)."""

    aic: float
    bic: float
    total_low: float
    total_high: float | None


def describe_likelihood(fit: Fit, parameter_count: int, times: Floats, cumulative: Floats) -> Likelihood | None:
    """BIC counts the periods as the observations. The interval is the profile likelihood's."""
    if fit.loglik is None:
        return None
    low = _profile_end(fit, times, cumulative, fit.total / RUNAWAY)
    return Likelihood(
        aic=2 * parameter_count - 2 * fit.loglik,
        bic=parameter_count * math.log(len(times)) - 2 * fit.loglik,
        total_low=low or 0.0,
        total_high=_profile_end(fit, times, cumulative, RUNAWAY * cumulative[-1]),
    )


def _profile_end(fit: Fit, times: Floats, cumulative: Floats, farthest: float) -> float | None:
    """The total, between the fit's and `farthest`, at which the deviance has risen by χ²(0.95, 1)."""
    rise = NormalDist().inv_cdf(0.975) ** 2
    ends = np.full(_POINTS, len(times))
    near, far, limit = fit.total, farthest, math.inf
    for _ in range(_ROUNDS):
        totals = np.geomspace(near, far, _POINTS)
        deviance = minimise(Poisson(cumulative, ends, totals), [fit.model], times)[0].loss
        limit = min(limit, deviance[0] + rise)
        beyond = np.flatnonzero(deviance[1:] > limit)
        if not len(beyond):
            return None if far == farthest else far
        crossing = slice(beyond[0], beyond[0] + 2)
        near, far = totals[crossing]
    return float(np.interp(limit, deviance[crossing], totals[crossing]))
