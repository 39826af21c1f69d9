"""Minimise an objective for many models and problems at once.

A grid gives the starts, and trust-region Gauss-Newton steps refine all of them in one array.
The time goes into numpy calls rather than arithmetic, which is why scipy's solvers, one call
per fit, are not used here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.arrays import Floats, Ints, Mask
from srgm_core.growth.models import Model
from srgm_core.growth.objectives import Objective
from srgm_core.growth.spaces import Axis
from srgm_core.growth.starts import Starts, grid_starts, neighbour_starts

_NUDGE = 2e-8
_NUDGES = np.array([[0.0, _NUDGE, 0.0], [0.0, 0.0, _NUDGE]])[:, None, :, None]
_RELATIVE_GAIN = 1e-11
_LONG_SERIES = 100
# Rows × periods evaluated at once: few enough to stay in the processor's cache.
_CHUNK_CELLS = 12_000
_PLAIN_STEPS = 3
_MOST_STEPS = 200


@dataclass(frozen=True)
class Solution:
    """One model's best fit to each problem."""

    loss: Floats
    a: Floats
    parameters: tuple[Floats, ...]


def minimise(objective: Objective, models: Sequence[Model], times: Floats) -> list[Solution]:
    """The best fit of each model, with no starting values from the caller."""
    span, count = float(times[-1]), len(objective.exact)
    periods = min(span / float(np.diff(times, prepend=0).min()), 1e6)
    axes = [model.space.axes(max(periods, 3.0)) for model in models]
    # In a long series one more week changes little, so only some windows need the grid.
    stride = len(times) // 25 if len(times) >= _LONG_SERIES else 1
    anchors = np.append(np.arange(0, count - 1, stride), count - 1)
    with np.errstate(all="ignore"):
        starts = [grid_starts(objective, anchors, model, pair, times) for model, pair in zip(models, axes, strict=True)]
        best = _best_from(objective, models, axes, times, starts)
        if len(anchors) < count:
            starts = [neighbour_starts(anchors, solved[2:], pair) for solved, pair in zip(best, axes, strict=True)]
            best = _best_from(objective, models, axes, times, starts)
        return [
            Solution(loss, a, model.space.parameters(span, u, v))
            for model, (loss, a, u, v) in zip(models, best, strict=True)
        ]


def _best_from(
    objective: Objective,
    models: Sequence[Model],
    axes: Sequence[tuple[Axis, Axis]],
    times: Floats,
    starts: Sequence[Starts],
) -> Floats:
    """Refine every start and keep each problem's best, as models × (loss, a, u, v) × problems."""
    owners = np.repeat(np.arange(len(models)), [len(problems) for problems, _ in starts])
    problems = np.concatenate([problems for problems, _ in starts])
    points = np.concatenate([points for _, points in starts], axis=1)
    box = np.array([[(axis.low, axis.high, axis.reach) for axis in pair] for pair in axes]).T[..., owners]
    found = _refine(objective, models, times, owners, problems, points, box)
    order = np.lexsort((found[0], problems, owners))
    group = (owners * len(objective.exact) + problems)[order]
    return found[:, order[np.diff(group, prepend=-1) > 0].reshape(len(models), -1)].swapaxes(0, 1)


def _refine(
    objective: Objective,
    models: Sequence[Model],
    times: Floats,
    owners: Ints,
    problems: Ints,
    points: Floats,
    box: Floats,
) -> Floats:
    """Step every start downhill until it gains nothing more. Returns rows of loss, a, u and v."""
    model_numbers = np.arange(len(models) + 1)
    chunk = max(_CHUNK_CELLS // len(times), 1)

    def evaluate(rows: Ints, at: Floats) -> Floats:
        """Rows: loss, a, u, v, the descent in u and v, and the curvatures uu, vv, uv."""
        if len(rows) > chunk:
            parts = [slice(first, first + chunk) for first in range(0, len(rows), chunk)]
            return np.concatenate([evaluate(rows[part], at[:, part]) for part in parts], axis=1)
        u, v = at[:, :, None, None] + _NUDGES
        shapes = np.empty((len(rows), 3, len(times)))
        edges = owners[rows].searchsorted(model_numbers).tolist()
        for model, first, last in zip(models, edges, edges[1:], strict=False):
            if first < last:
                parameters = model.space.parameters(times[-1], u[first:last], v[first:last])
                shapes[first:last] = model.shape(times, *parameters)
        state = np.empty((9, len(rows)))
        state[0], state[1], products = objective.linearise(shapes, problems[rows])
        state[2:4] = at
        state[4:] = products.reshape(-1, 9).T[_PRODUCTS] * _PER_NUDGE
        return state

    rows = np.arange(len(owners))
    final = state = evaluate(rows, points)
    exact = objective.exact[problems]
    trust = np.ones(len(rows))
    for steps_taken in range(_MOST_STEPS):
        low, high, reach = box[..., rows]
        at, radius = state[2:4], trust * reach
        step, gain = _best_step(state[4:], np.maximum(low - at, -radius), np.minimum(high - at, radius))
        # An exact fit to a step only creeps on towards an infinite rate.
        going = gain > np.where(state[0] < exact[rows], 1e-3 * exact[rows], _RELATIVE_GAIN * state[0])
        if not going.all():
            final[:, rows] = state
            rows, state, step, gain = rows[going], state[:, going], step[:, going], gain[going]
            reach, trust = reach[:, going], trust[going]
            if not len(rows):
                break
        trial = evaluate(rows, state[2:4] + step)
        kept = (state[0] - trial[0]) / gain
        length = (np.abs(step) / reach).max(axis=0)
        trust = np.where(kept > 0.25, np.maximum(trust, 2 * length), length / 3)
        if steps_taken >= _PLAIN_STEPS:
            _learn_curvature(state, trial, step, gain < 0.01 * state[0])
        state = np.where(kept > 0, trial, state)
    final[:, rows] = state
    return final[:4]


_PRODUCTS = np.array([1, 2, 4, 8, 5])
_PER_NUDGE = _NUDGE ** -np.array([[1.0], [1.0], [2.0], [2.0], [2.0]])


def _best_step(slopes: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The least of a quadratic within a box, and the loss that the step should gain.

    Hold one coordinate at its clipped free optimum and solve for the other; the better of the
    two ways round is the optimum.
    """
    descent, cross = slopes[:2], slopes[4]
    own = slopes[2:4] * (1 + 1e-12) + 1e-150
    free = (descent * own[::-1] - cross * descent[::-1]) / (own[0] * own[1] - cross * cross)
    held = np.fmin(np.fmax(free, low), high)
    solved = np.fmin(np.fmax((descent - cross * held[::-1]) / own, low), high)
    gains = held * (2 * descent - own * held - 2 * cross * solved[::-1]) + (solved * (2 * descent - own * solved))[::-1]
    hold_u = gains[0] >= gains[1]
    return np.where([hold_u, ~hold_u], held, solved), np.maximum(gains[0], gains[1])


def _learn_curvature(state: Floats, trial: Floats, step: Floats, near: Mask) -> None:
    """Near a minimum, carry the curvature on by BFGS: Gauss-Newton zigzags on poor fits."""
    curvature, change = state[6:], state[4:6] - trial[4:6]
    predicted = curvature[:2] * step + curvature[2] * step[::-1]
    seen, assumed = (change * step).sum(axis=0), (predicted * step).sum(axis=0)
    learned = curvature + change[_LEFT] * change[_RIGHT] / seen - predicted[_LEFT] * predicted[_RIGHT] / assumed
    usable = near & (seen > 0.05 * assumed) & (seen < 1e4 * assumed)
    np.copyto(state[6:], learned, where=usable)
    np.copyto(trial[6:], learned, where=usable)


_LEFT, _RIGHT = np.array([0, 1, 0]), np.array([0, 1, 1])
