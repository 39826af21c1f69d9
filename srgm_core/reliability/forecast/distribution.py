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
# The standard score at which the reported range ends.
RANGE_SCORE = _NORMAL.inv_cdf((1 + RANGE_CHANCE) / 2)
# A score is searched for between ±8, in three rounds of 128 steps. That gives its chance to five decimals.
_FARTHEST_SCORE, _SEARCH_ROUNDS, _SEARCH_STEPS = 8.0, 3, 128


class CountDistribution(ABC):
    """One distribution, or an array of them. A count is the whole part of a figure that rises with a normal score."""

    @abstractmethod
    def unrounded(self, scores: Floats) -> Floats:
        """The unrounded counts at standard normal scores, along a new last axis."""

    def score(self, count: ArrayLike) -> Floats:
        """The standard score below which the count is no more than this."""
        next_count = np.floor(count)[..., None] + 1
        below, step = np.array([-_FARTHEST_SCORE]), 2 * _FARTHEST_SCORE
        for _ in range(_SEARCH_ROUNDS):
            step /= _SEARCH_STEPS
            tried = self.unrounded(below + step * np.arange(1, _SEARCH_STEPS))
            below = below + step * (tried < next_count).sum(axis=-1, keepdims=True)
        return below[..., 0] + step

    def chance_within(self, limit: ArrayLike) -> Floats:
        """P(count ≤ limit)."""
        return _erfc(-self.score(limit) / math.sqrt(2)) / 2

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
        """The 10% point. A count n stands for n to n + 1, and is in the range if most of that stretch is."""
        edge = self.unrounded(np.array([-RANGE_SCORE]))[..., 0]
        return np.minimum(np.round(edge), self.median)

    @property
    def high(self) -> Floats:
        """The 90% point, rounded in the same way as `low`."""
        edge = self.unrounded(np.array([RANGE_SCORE]))[..., 0]
        return np.maximum(np.round(edge) - 1, self.median)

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


def _along_scores(*values: ArrayLike) -> list[Floats]:
    return [np.asarray(value)[..., None] for value in values]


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
    # Above the median, the spread is this many times as wide.
    upper_widening: Floats | float = 1.0

    def score(self, count: ArrayLike) -> Floats:
        """The standard score below which the count is no more than this, in closed form."""
        above_known = np.floor(count) - self.known + 1
        logs = np.log((above_known.clip(min=1e-12) + self.shift) / (self.typical + self.shift + 1e-12))
        scores = logs / self.spread / np.where(logs > 0, self.upper_widening, 1)
        return np.where(above_known > 0, scores, -np.inf)

    def unrounded(self, scores: Floats) -> Floats:
        known, typical, spread, widening = _along_scores(self.known, self.typical, self.spread, self.upper_widening)
        logs = spread * scores * np.where(scores > 0, widening, 1)
        return known + ((typical + self.shift) * np.exp(logs) - self.shift).clip(min=0)


@dataclass(frozen=True)
class WithDoubtfulKnown(CountDistribution):
    """A count whose known part is uncertain too, independently of the rest. The median stays where it was.

    At each score the two parts' distances from their medians add in quadrature, which is exact for normal parts.
    The known part may be fractional, and any further doubt about it adds to the two variances.
    """

    count: CountDistribution
    # The most by which the known part can fall: the reports that may yet be rejected.
    doubtful: Floats
    variance_below: Floats
    variance_above: Floats

    def unrounded(self, scores: Floats) -> Floats:
        doubtful, below, above = _along_scores(self.doubtful, self.variance_below, self.variance_above)
        known_distance = np.where(scores > 0, scores * np.sqrt(above), np.minimum(-scores * np.sqrt(below), doubtful))
        middle = self.count.unrounded(np.zeros(1))
        distance = np.hypot(self.count.unrounded(scores) - middle, known_distance)
        # Rounding off the last digits keeps a whole number from being floored to the one below.
        return np.round(middle + np.sign(scores) * distance, 9)


@dataclass(frozen=True)
class Higher(CountDistribution):
    """At every chance, the higher of two estimates of one count."""

    first: CountDistribution
    second: CountDistribution

    def unrounded(self, scores: Floats) -> Floats:
        return np.maximum(self.first.unrounded(scores), self.second.unrounded(scores))


@dataclass(frozen=True)
class PlusSure(CountDistribution):
    """A count, and so many more for certain."""

    count: CountDistribution
    sure: Floats

    def score(self, count: ArrayLike) -> Floats:
        return self.count.score(np.asarray(count) - self.sure)

    def unrounded(self, scores: Floats) -> Floats:
        return self.count.unrounded(scores) + self.sure[..., None]
