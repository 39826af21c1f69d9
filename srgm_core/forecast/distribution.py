"""Uncertain counts of defects."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.basics.arrays import Floats

# The range that is reported holds the truth this often.
RANGE_CHANCE = 0.8

_NORMAL = NormalDist()
_erfc = np.vectorize(math.erfc, otypes=[float])
_EVEN_SCORES = np.array([_NORMAL.inv_cdf((step + 0.5) / 200) for step in range(200)])


class CountDistribution(ABC):
    """One distribution, or an array of them."""

    @abstractmethod
    def chance_within(self, limit: ArrayLike) -> Floats:
        """P(count ≤ limit)."""

    @abstractmethod
    def unrounded(self, scores: Floats) -> Floats:
        """The unrounded counts at standard normal scores, along a new last axis."""

    def at_scores(self, scores: Floats) -> Floats:
        """The counts at standard normal scores, along a new last axis."""
        return np.floor(self.unrounded(scores))

    def quantile(self, chance: float) -> Floats:
        """The least count that has this chance of not being exceeded."""
        return self.at_scores(np.array([_NORMAL.inv_cdf(chance)]))[..., 0]

    @property
    def median(self) -> Floats:
        """As likely to be too high as too low."""
        return self.quantile(0.5)

    @property
    def low(self) -> Floats:
        """The 10% point. A count on the edge is in the range if most of its chance is."""
        tail = (1 - RANGE_CHANCE) / 2
        edge = self.quantile(tail)
        return np.minimum(np.where(self._midpoint(edge) < tail, edge + 1, edge), self.median)

    @property
    def high(self) -> Floats:
        """The 90% point, likewise."""
        tail = (1 + RANGE_CHANCE) / 2
        edge = self.quantile(tail)
        return np.maximum(np.where(self._midpoint(edge) > tail, edge - 1, edge), self.median)

    @property
    def mean(self) -> Floats:
        """The average, which the long tail puts above the median."""
        return self.at_scores(_EVEN_SCORES).mean(axis=-1)

    @property
    def smooth_mean(self) -> Floats:
        """The average without the steps of whole numbers, so that its differences give a rate."""
        return (self.unrounded(_EVEN_SCORES) - 0.5).clip(min=0).mean(axis=-1)

    def chance_of_none(self, share: float) -> float:
        """The chance that none falls in a stretch that gets this share of the count."""
        return float(((1 - share) ** self.at_scores(_EVEN_SCORES)).mean())

    def chance_below(self, other: "CountDistribution") -> float:
        """The chance of being the smaller of two independent counts, a tie counting half."""
        differences = other.at_scores(_EVEN_SCORES)[:, None] - self.at_scores(_EVEN_SCORES)
        return float(np.sign(differences).mean() + 1) / 2

    def _midpoint(self, count: Floats) -> Floats:
        return (self.chance_within(count) + self.chance_within(count - 1)) / 2


@dataclass(frozen=True)
class KnownPlusUncertain(CountDistribution):
    """`known`, plus a count about `typical` whose ln(count + shift) is normal.

    The shift gives a small count the scatter that chance alone would. As the spread does not depend on the count,
    a higher `known` or `typical` can lower no quantile.
    """

    known: Floats
    typical: Floats
    spread: Floats
    shift: float

    def score(self, count: ArrayLike) -> Floats:
        """The standard score below which the count is no more than this."""
        above_known = np.floor(count) - self.known + 1
        scores = np.log((np.maximum(above_known, 1) + self.shift) / (self.typical + self.shift + 1e-12)) / self.spread
        return np.where(above_known > 0, scores, -np.inf)

    def chance_within(self, limit: ArrayLike) -> Floats:
        """P(count ≤ limit)."""
        return _erfc(-self.score(limit) / math.sqrt(2)) / 2

    def unrounded(self, scores: Floats) -> Floats:
        """The unrounded counts at standard normal scores, along a new last axis."""
        known, typical, spread = (np.asarray(one)[..., None] for one in (self.known, self.typical, self.spread))
        return known + ((typical + self.shift) * np.exp(spread * scores) - self.shift).clip(min=0)


@dataclass(frozen=True)
class Higher(CountDistribution):
    """At every chance, the higher of two estimates of one count."""

    first: CountDistribution
    second: CountDistribution

    def chance_within(self, limit: ArrayLike) -> Floats:
        """P(count ≤ limit)."""
        return np.minimum(self.first.chance_within(limit), self.second.chance_within(limit))

    def unrounded(self, scores: Floats) -> Floats:
        """The unrounded counts at standard normal scores, along a new last axis."""
        return np.maximum(self.first.unrounded(scores), self.second.unrounded(scores))
