"""Fit one tier's regression. Its scatter is measured on families that the fit has not seen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri, stdtrit

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.reliability.forecast.calibration import Regression
from srgm_core.reliability.forecast.distribution import RANGE_CHANCE, KnownPlusUncertain

# As many as there are families with whole lines, so that each of those is left out alone.
_FOLDS = 6
DECIMALS = 3
_SPREAD_BOUNDS = (0.05, 3.0)


@dataclass(frozen=True)
class TrainingSet:
    """One row for each case."""

    signals: Mapping[str, Floats]
    counts: Floats
    weights: Floats
    families: Ints
    # Whether the count stands to the signals as it would in a live tracker. Other cases only steady the weights.
    is_lifelike: Mask
    youth: Floats
    most_shift: float

    def where(self, rows: Mask) -> "TrainingSet":
        """Some of the cases."""
        signals = {name: values[rows] for name, values in self.signals.items()}
        columns = (self.counts[rows], self.weights[rows], self.families[rows], self.is_lifelike[rows], self.youth[rows])
        return TrainingSet(signals, *columns, self.most_shift)

    @property
    def design(self) -> Floats:
        """Ones, a mark for cases that are not lifelike, then the signals. The mark absorbs their lower level."""
        return np.column_stack([np.ones(len(self.counts)), ~self.is_lifelike, *self.signals.values()])


def fit_regression(sample: TrainingSet) -> Regression:
    """The scatter is that of the errors on unseen families, so it holds the variation between projects."""
    constants = _most_likely(sample)
    lifelike = sample.where(sample.is_lifelike)
    families = np.unique(lifelike.families)
    unseen = np.empty(len(lifelike.counts))
    for left_out in (families[fold::_FOLDS] for fold in range(min(_FOLDS, len(families)))):
        others = _most_likely(sample.where(~np.isin(sample.families, left_out)), constants)
        rows = np.isin(lifelike.families, left_out)
        unseen[rows] = lifelike.design[rows] @ others[:-2]
    forecasts = KnownPlusUncertain(np.zeros(()), np.exp(unseen), np.ones(()), 0)

    def loss(scatter: Floats) -> float:
        spread, shift, widening = scatter
        tried = replace(forecasts, spread=spread, shift=shift, upper_widening=1 + widening * lifelike.youth)
        return float(-np.average(np.log(chance_of(tried, lifelike.counts)), weights=lifelike.weights))

    scatter = minimize(loss, [*constants[-2:], 0], bounds=[_SPREAD_BOUNDS, (0, sample.most_shift), (0, None)]).x
    scatter[0] *= _allowance_for_few(len(families))
    constant, _, *weights = constants[:-2].round(DECIMALS).tolist()
    return Regression(constant, dict(zip(sample.signals, weights, strict=True)), *scatter.round(DECIMALS).tolist())


def _allowance_for_few(families: int) -> float:
    """A spread that was measured on a few families is itself unsure: Student's range over the normal one."""
    edge = (1 + RANGE_CHANCE) / 2
    return float(stdtrit(families - 1, edge) / ndtri(edge))


def chance_of(distribution: KnownPlusUncertain, counts: Floats) -> Floats:
    """The chance of exactly these counts. It is never nil, so that one wild case cannot set a constant."""
    return ndtr(distribution.score(counts)) - ndtr(distribution.score(counts - 1)) + 1e-9


def _most_likely(sample: TrainingSet, start: Floats | None = None) -> Floats:
    """A weight for each column of the design, then the spread and the shift."""
    design = sample.design

    def loss(constants: Floats) -> tuple[float, Floats]:
        value, by_centre, by_scatter = _surprise(sample, design @ constants[:-2], *constants[-2:])
        return value, np.concatenate([design.T @ by_centre, by_scatter])

    if start is None:
        start = np.array([*np.linalg.lstsq(design, np.log(sample.counts + 0.5))[0], 0.6, 1.0])
    bounds = [(None, None)] * 2 + [(0, None)] * len(sample.signals) + [_SPREAD_BOUNDS, (0, sample.most_shift)]
    return minimize(loss, start, jac=True, bounds=bounds, options={"ftol": 1e-11, "gtol": 1e-7}).x


def _surprise(sample: TrainingSet, centres: Floats, spread: float, shift: float) -> tuple[float, Floats, Floats]:
    """The mean negative log-likelihood, with its slopes by each centre, and by the spread and the shift."""
    typical, counts, shares = np.exp(centres.clip(-30, 30)), sample.counts, sample.weights / sample.weights.sum()
    ends = np.array([np.maximum(counts, 1), counts + 1]) + shift
    lower, upper = scores = np.log(ends / (typical + shift)) / spread
    chance = ndtr(upper) - np.where(counts > 0, ndtr(lower), 0) + 1e-12
    below, above = shares / chance / spread * np.exp(-(scores**2) / 2) / np.sqrt(2 * np.pi)
    below = np.where(counts > 0, below, 0)
    by_typical = (above - below) / (typical + shift)
    by_shift = (by_typical - above / ends[1] + below / ends[0]).sum()
    return float(-shares @ np.log(chance)), by_typical * typical, np.array([above @ upper - below @ lower, by_shift])
