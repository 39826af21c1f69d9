"""A count whose logarithm is about normal: the whole part of a log-normal variable."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats

# The range that is reported holds the truth this often.
RANGE_CHANCE = 0.8

_NORMAL = NormalDist()
_erfc = np.vectorize(math.erfc, otypes=[float])
_EVEN_QUANTILES = np.array([_NORMAL.inv_cdf((step + 0.5) / 400) for step in range(400)])


@dataclass(frozen=True)
class CountDistribution:
    """One distribution, or an array of them."""

    centre: Floats
    spread: Floats

    def chance_within(self, limit: ArrayLike) -> Floats:
        """P(count ≤ limit)."""
        with np.errstate(divide="ignore"):
            z = (np.log(np.floor(limit) + 1) - self.centre) / self.spread
        return _erfc(-z / math.sqrt(2)) / 2

    def quantile(self, chance: float) -> Floats:
        """The least count that has this chance of not being exceeded."""
        return np.floor(np.exp(self.centre + self.spread * _NORMAL.inv_cdf(chance)))

    @property
    def median(self) -> Floats:
        """As likely to be too high as too low."""
        return self.quantile(0.5)

    @property
    def low(self) -> Floats:
        """The 10% point. A count on the edge is in the range if most of its chance is."""
        tail = (1 - RANGE_CHANCE) / 2
        edge = self.quantile(tail)
        return np.minimum(edge + (self._midpoint(edge) < tail), self.median)

    @property
    def high(self) -> Floats:
        """The 90% point, likewise."""
        tail = (1 + RANGE_CHANCE) / 2
        edge = self.quantile(tail)
        return np.maximum(edge - (self._midpoint(edge) > tail), self.median)

    @property
    def mean(self) -> Floats:
        """The average, which the long tail puts above the median."""
        return np.floor(np.exp(self.centre[..., None] + self.spread[..., None] * _EVEN_QUANTILES)).mean(axis=-1)

    def chance_below(self, other: "CountDistribution") -> float:
        """The chance of being the smaller of two independent counts."""
        return _NORMAL.cdf(float((other.centre - self.centre) / np.hypot(self.spread, other.spread)))

    def _midpoint(self, count: Floats) -> Floats:
        return (self.chance_within(count) + self.chance_within(count - 1)) / 2
