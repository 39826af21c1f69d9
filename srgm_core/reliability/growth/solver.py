"""Minimise an objective for many models and problems at once.

A grid gives the starts, and all of them walk downhill in one array (`descent`).
The time goes into numpy calls rather than arithmetic, which is why scipy's solvers, one call
per fit, are not used here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.reliability.growth.descent import Landscape, Probes, Walkers, descend
from srgm_core.reliability.growth.models import Model
from srgm_core.reliability.growth.objectives import Objective
from srgm_core.reliability.growth.spaces import Axis

_LONG_SERIES = 100

Axes = tuple[Axis, Axis]
# The problem that each start belongs to, and the starts as 2 × starts.
Starts = tuple[Ints, Floats]

# A local minimum of the grid is also tried if its loss is within this factor of the least.
_NEARLY = 1.4


@dataclass(frozen=True)
class Solution:
    """One model's best fit to each problem."""

    loss: Floats
    a: Floats
    parameters: tuple[Floats, ...]


def minimise(objective: Objective, models: Sequence[Model], times: Floats) -> list[Solution]:
    """The best fit of each model, with no starting values from the caller."""
    span, problems = float(times[-1]), len(objective.exact)
    periods = min(span / float(np.diff(times, prepend=0).min()), 1e6)
    axes = [model.space.axes(max(periods, 3.0)) for model in models]
    anchors = _anchors(problems, len(times))
    landscape = Landscape(objective, models, times)
    with np.errstate(all="ignore"):
        starts = [
            _grid_starts(objective, anchors, model, pair, times) for model, pair in zip(models, axes, strict=True)
        ]
        bests = _best_ends(landscape, axes, starts)
        if len(anchors) < problems:
            starts = [_neighbour_starts(anchors, best.point, pair) for best, pair in zip(bests, axes, strict=True)]
            bests = _best_ends(landscape, axes, starts)
        return [
            Solution(best.loss, best.a, model.space.parameters(span, *best.point))
            for model, best in zip(models, bests, strict=True)
        ]


def _anchors(problems: int, periods: int) -> Ints:
    """The windows that start from the grid. In a long series only some do, and the rest start from their fits."""
    stride = periods // 25 if periods >= _LONG_SERIES else 1
    return np.append(np.arange(0, problems - 1, stride), problems - 1)


def _best_ends(landscape: Landscape, axes: Sequence[Axes], starts: Sequence[Starts]) -> list[Probes]:
    """Walk down from every start. For each model, the lowest end in each problem."""
    walkers = _walkers(axes, starts)
    ends = descend(landscape, walkers, np.concatenate([points for _, points in starts], axis=1))
    # A contest is one model in one problem; sorted by loss within it, its winner comes first.
    contest = walkers.model * len(landscape.objective.exact) + walkers.problem
    order = np.lexsort((ends.loss, contest))
    is_first = np.diff(contest[order], prepend=-1) > 0
    winners_by_model = order[is_first].reshape(len(axes), -1)
    return [ends.only(winners) for winners in winners_by_model]


def _walkers(axes: Sequence[Axes], starts: Sequence[Starts]) -> Walkers:
    model = np.repeat(np.arange(len(axes)), [len(problems) for problems, _ in starts])
    by_coordinate = list(zip(*axes, strict=True))
    low = np.array([[axis.low for axis in row] for row in by_coordinate])
    high = np.array([[axis.high for axis in row] for row in by_coordinate])
    reach = np.array([[axis.reach for axis in row] for row in by_coordinate])
    problem = np.concatenate([problems for problems, _ in starts])
    return Walkers(model, problem, *(bound.take(model, axis=1) for bound in (low, high, reach)))


def _grid_starts(objective: Objective, problems: Ints, model: Model, axes: Axes, times: Floats) -> Starts:
    """The best grid point of each basin, and any other local minimum that is nearly as low.

    A sparse series can fit a step and a smooth curve about equally well.
    """
    u, v = axes[0].grid, axes[1].grid
    parameters = model.space.parameters(times[-1], u[None, :, None], v[:, None, None])
    shapes = model.shape(times[objective.scanned], *parameters).reshape(len(u) * len(v), -1)
    losses = np.fmin(objective.scan(shapes, problems), np.inf)
    chosen = losses < _NEARLY * losses.min(axis=1, keepdims=True)
    hollows, surface = chosen.reshape(-1, len(v), len(u)), losses.reshape(-1, len(v), len(u))
    for hollow, loss in ((hollows, surface), (hollows.swapaxes(1, 2), surface.swapaxes(1, 2))):
        falls = loss[:, 1:] < loss[:, :-1] * (1 - 1e-9)
        hollow[:, 1:] &= falls
        hollow[:, :-1] &= ~falls
    basins = losses.reshape(len(losses) * model.space.basins, -1)
    chosen.reshape(basins.shape)[np.arange(len(basins)), basins.argmin(axis=1)] = True
    rows, places = chosen.nonzero()
    return problems[rows], np.array([u[places % len(u)], v[places // len(u)]])


def _neighbour_starts(solved: Ints, points: Floats, axes: Axes) -> Starts:
    """For every problem up to the last solved one: a start on the line between the solved ones around it.

    Where those two lie far apart, the best fit jumps somewhere between, and both are tried as well.
    """
    problems = np.arange(solved[-1] + 1)
    gap = np.maximum(solved.searchsorted(problems) - 1, 0)
    apart = (np.abs(np.diff(points)) / [[axis.reach] for axis in axes]).max(axis=0) > 1 / 3
    between = np.array([np.interp(problems, solved, coordinate) for coordinate in points])
    unsure = problems[apart[gap]]
    ends = [points[:, gap[unsure] + side] for side in (0, 1)]
    return np.concatenate([problems, unsure, unsure]), np.concatenate([between, *ends], axis=1)
