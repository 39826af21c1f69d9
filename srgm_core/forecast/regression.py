"""Fit one tier's regression. Whatever is chosen or tuned, is so on families that the fit has not seen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.forecast.calibration import Regression
from srgm_core.forecast.signals import RISING

FOLDS = 5
DECIMALS = 3
# A signal joins only if it lowers the error on unseen families by this share.
_LEAST_GAIN = 0.005
# Spread and shift. A shift over 3 would scatter a small count more than chance does, at any spread seen here.
_SCATTER_BOUNDS = [(0.05, 3.0), (0.0, 3.0)]


@dataclass(frozen=True)
class TrainingSet:
    """One row for each case."""

    signals: Mapping[str, Floats]
    counts: Floats
    weights: Floats
    families: Ints

    def where(self, rows: Mask) -> "TrainingSet":
        """Some of the cases."""
        signals = {name: values[rows] for name, values in self.signals.items()}
        return TrainingSet(signals, self.counts[rows], self.weights[rows], self.families[rows])

    def design(self, names: Sequence[str]) -> Floats:
        """A column of ones, then the signals."""
        return np.column_stack([np.ones(len(self.counts)), *(self.signals[name] for name in names)])


def fit_regression(sample: TrainingSet) -> Regression:
    """The spread is that of the errors on unseen families, so it holds the variation between projects."""
    names = choose_signals(sample)
    constants = _most_likely(sample, names)
    folds = np.unique(sample.families, return_inverse=True)[1] % FOLDS
    unseen = np.empty(len(sample.counts))
    for fold in np.unique(folds):
        others = _most_likely(sample.where(folds != fold), names, constants)
        unseen[folds == fold] = sample.design(names)[folds == fold] @ others[:-2]

    def loss(scatter: Floats) -> tuple[float, Floats]:
        value, _, by_scatter = _surprise(sample, unseen, *scatter)
        return value, by_scatter

    spread, shift = minimize(loss, constants[-2:], jac=True, bounds=_SCATTER_BOUNDS).x.round(DECIMALS).tolist()
    constant, *weights = constants[:-2].round(DECIMALS).tolist()
    return Regression(constant, dict(zip(names, weights, strict=True)), spread, shift)


def choose_signals(sample: TrainingSet) -> list[str]:
    """Forward selection, by the squared error in ln(count + 1) of each family when it is left out."""
    names = list(sample.signals)
    design, logs = sample.design(names), np.log1p(sample.counts)
    _, family = np.unique(sample.families, return_inverse=True)
    weighted = (family == np.arange(family.max() + 1)[:, None]) * sample.weights
    grams, moments = np.einsum("fc,ci,cj->fij", weighted, design, design, optimize=True), weighted * logs @ design

    def error(chosen: list[str]) -> float:
        columns = [0, *(names.index(name) + 1 for name in chosen)]
        others = (grams.sum(axis=0) - grams)[:, columns][:, :, columns] + 1e-6 * np.eye(len(columns))
        fitted = np.linalg.solve(others, (moments.sum(axis=0) - moments)[:, columns, None])[..., 0]
        if any(name in RISING and weight < 0 for name, weight in zip(chosen, fitted.mean(axis=0)[1:], strict=True)):
            return np.inf
        return float(sample.weights @ ((design[:, columns] * fitted[family]).sum(axis=1) - logs) ** 2)

    chosen = names[:1]
    while rest := [name for name in names if name not in chosen]:
        best = min(rest, key=lambda name: error([*chosen, name]))
        if error([*chosen, best]) >= (1 - _LEAST_GAIN) * error(chosen):
            break
        chosen.append(best)
    return chosen


def _most_likely(sample: TrainingSet, names: Sequence[str], start: Floats | None = None) -> Floats:
    """The constant, the weights, the spread and the shift."""
    design = sample.design(names)

    def loss(constants: Floats) -> tuple[float, Floats]:
        value, by_centre, by_scatter = _surprise(sample, design @ constants[:-2], *constants[-2:])
        return value, np.concatenate([design.T @ by_centre, by_scatter])

    if start is None:
        start = np.array([*np.linalg.lstsq(design, np.log(sample.counts + 0.5))[0], 0.6, 1.0])
    bounds = [(None, None), *((0 if name in RISING else None, None) for name in names), *_SCATTER_BOUNDS]
    return minimize(loss, start, jac=True, bounds=bounds, options={"ftol": 1e-11, "gtol": 1e-7}).x


def _surprise(sample: TrainingSet, centres: Floats, spread: float, shift: float) -> tuple[float, Floats, Floats]:
    """The mean negative log-likelihood, with its slopes by each centre, and by the spread and the shift."""
    typical, counts, shares = np.exp(centres.clip(-30, 30)), sample.counts, sample.weights / sample.weights.sum()
    ends = np.array([np.maximum(counts, 1), counts + 1]) + shift
    lower, upper = np.log(ends / (typical + shift)) / spread
    chance = ndtr(upper) - np.where(counts > 0, ndtr(lower), 0) + 1e-12
    below, above = (shares / chance / spread * np.exp(-(one**2) / 2) / np.sqrt(2 * np.pi) for one in (lower, upper))
    below = np.where(counts > 0, below, 0)
    by_typical = (above - below) / (typical + shift)
    by_shift = (by_typical - above / ends[1] + below / ends[0]).sum()
    return float(-shares @ np.log(chance)), by_typical * typical, np.array([above @ upper - below @ lower, by_shift])
