"""Fit models to the growing windows of a cumulative series."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.reliability.growth.models import MODELS, Model
from srgm_core.reliability.growth.objectives import LeastSquares, Objective, Poisson, increments, window_masks
from srgm_core.reliability.growth.solver import Solution, minimise

ESTIMATORS: dict[str, Callable[[Floats, Ints], Objective]] = {"ls": LeastSquares, "mle": Poisson}

# A total beyond this multiple of the defects found is a curve that has not begun to level off;
# below this fraction of them, another parameter has run off instead.
RUNAWAY = 1000.0
# Windows × periods in one batch, which bounds the memory.
_BATCH_CELLS = 300_000
# A batch's longest window is at most this many times its shortest.
_BATCH_SPREAD = 1.4
# Most models drop out in their first two weeks, and a verdict needs nothing more of them, so a long series puts off
# its later fits. Up to this many windows × periods, fitting everything in one array is quicker.
_EAGER_CELLS = 6000
_OPENING = 2


@dataclass(frozen=True, slots=True)
class Fit:
    """A model's best finite fit to one window."""

    # The model whose curve this is: the simpler one, where the model asked for reduces to it.
    model: Model
    total: float
    shape_parameters: tuple[float, ...]
    # None where the cumulative count never changes, so that there is nothing to explain.
    r2: float | None
    # None where the curve gives no chance to a defect that was found.
    loglik: float | None

    def curve(self, times: Floats) -> Floats:
        """The expected cumulative count m(t)."""
        with np.errstate(all="ignore"):
            return self.total * self.model.shape(times, *self.shape_parameters)

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters by their names in the published formula."""
        with np.errstate(over="ignore"):
            named = self.model.published(*self.shape_parameters)
        return {"a": self.total} | {name: float(value) for name, value in named.items()}


def fit_windows(
    times: Floats, cumulative: Floats, ends: Sequence[int], model_ids: Sequence[str], estimator: str = "ls"
) -> dict[str, list[Fit | None]]:
    """Each model's fit to the first `end` points, for each end. None is "no finite fit"."""
    simpler = [MODELS[model_id].reduces_to for model_id in model_ids]
    models = [MODELS[model_id] for model_id in dict.fromkeys([*model_ids, *filter(None, simpler)])]
    fits: dict[str, list[Fit | None]] = {model_id: [] for model_id in model_ids}
    for batch in _batches(ends):
        length = batch[-1]
        objective = ESTIMATORS[estimator](cumulative[:length], batch)
        solutions = minimise(objective, models, times[:length])
        scored = _score(models, solutions, times[:length], cumulative[:length], batch)
        losses = {model.id: solution.loss for model, solution in zip(models, solutions, strict=True)}
        for model_id, limit in zip(model_ids, simpler, strict=True):
            if limit is None:
                fits[model_id] += scored[model_id]
                continue
            # The richer model must beat the simpler one by more than the solver's precision.
            better = losses[model_id] < losses[limit] * (1 - 1e-7) - 0.01 * objective.exact
            fits[model_id] += [
                own if is_better and own else plain
                for own, plain, is_better in zip(scored[model_id], scored[limit], better, strict=True)
            ]
    return fits


def fit_series(
    times: Floats, cumulative: Floats, model_ids: Sequence[str], estimator: str = "ls"
) -> dict[str, Fit | None]:
    fits = fit_windows(times, cumulative, [len(times)], model_ids, estimator)
    return {model_id: windows[0] for model_id, windows in fits.items()}


def _batches(ends: Sequence[int]) -> list[Ints]:
    """Runs of windows of like length, since one grid of starts serves a whole run."""
    batches: list[list[int]] = []
    for end in ends:
        if batches and end <= _BATCH_SPREAD * batches[-1][0] and end * len(batches[-1]) < _BATCH_CELLS:
            batches[-1].append(end)
        else:
            batches.append([end])
    return [np.array(batch) for batch in batches]


def _score(
    models: Sequence[Model], solutions: Sequence[Solution], times: Floats, cumulative: Floats, ends: Ints
) -> dict[str, list[Fit | None]]:
    inside = window_masks(len(times), ends)
    counts, found = increments(cumulative), cumulative[ends - 1]
    busy = np.flatnonzero(counts)
    log_factorials = inside[:, busy] @ [math.lgamma(count + 1) for count in counts[busy].tolist()]
    deviations = (cumulative - (inside @ cumulative / ends)[:, None]) * inside
    totals = np.array([solution.a for solution in solutions])
    with np.errstate(all="ignore"):
        # A curve is held still after its window's end, where it may overflow.
        held = np.minimum(times, times[ends - 1, None])
        curves = np.array(
            [
                solution.a[:, None] * model.shape(held, *(values[:, None] for values in solution.parameters))
                for model, solution in zip(models, solutions, strict=True)
            ]
        )
        errors = (curves - cumulative) * inside
        r2 = 1 - np.vecdot(errors, errors) / np.vecdot(deviations, deviations)
        r2[:, found == cumulative[0]] = np.nan
        expected = curves[..., busy] - np.where(busy > 0, curves[..., busy - 1], 0)
        loglik = (counts[busy] * np.log(expected)).sum(axis=2, where=inside[:, busy] > 0)
        loglik -= curves[..., -1] + log_factorials
    finite = (totals > found / RUNAWAY) & (totals <= RUNAWAY * found)
    fits: dict[str, list[Fit | None]] = {}
    for model, solution, *scores in zip(models, solutions, finite, totals, r2, loglik, strict=True):
        columns = [column.tolist() for column in (*scores, *solution.parameters)]
        fits[model.id] = [
            Fit(model, total, tuple(shape), _defined(fit_r2), _defined(fit_loglik)) if is_finite else None
            for is_finite, total, fit_r2, fit_loglik, *shape in zip(*columns, strict=True)
        ]
    return fits


def _defined(value: float) -> float | None:
    return value if math.isfinite(value) else None


class _DeferredFits(Sequence[Fit | None]):
    def __init__(self, opening: list[Fit | None], fit_rest: Callable[[], list[Fit | None]], length: int) -> None:
        self._opening, self._fit_rest, self._length = opening, fit_rest, length

    @cached_property
    def _all(self) -> list[Fit | None]:
        return self._opening + self._fit_rest()

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __iter__(self) -> Iterator[Fit | None]:
        yield from self._opening
        yield from self._all[_OPENING:]


def fit_windows_on_demand(
    times: Floats, cumulative: Floats, ends: Sequence[int], model_ids: Sequence[str], estimator: str
) -> Mapping[str, Sequence[Fit | None]]:
    """As `fit_windows`, but in a long series a model's later windows are fitted when they are first read."""
    if len(ends) <= _OPENING or len(ends) * len(times) <= _EAGER_CELLS:
        return fit_windows(times, cumulative, ends, model_ids, estimator)

    def fit_rest(model_id: str) -> list[Fit | None]:
        return fit_windows(times, cumulative, ends[_OPENING:], [model_id], estimator)[model_id]

    opening = fit_windows(times, cumulative, ends[:_OPENING], model_ids, estimator)
    return {key: _DeferredFits(fits, partial(fit_rest, key), len(ends)) for key, fits in opening.items()}
