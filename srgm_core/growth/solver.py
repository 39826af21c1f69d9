"""Minimise an objective for many models and problems at once.

A grid gives the starts (`starts`), and all of them walk downhill in one array (`descent`).
The time goes into numpy calls rather than arithmetic, which is why scipy's solvers, one call
per fit, are not used here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.growth.descent import Landscape, Walkers, descend
from srgm_core.growth.models import Model
from srgm_core.growth.objectives import Objective
from srgm_core.growth.probes import Probes
from srgm_core.growth.spaces import Axis
from srgm_core.growth.starts import Starts, grid_starts, neighbour_starts

_LONG_SERIES = 100

Axes = tuple[Axis, Axis]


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
        starts = [grid_starts(objective, anchors, model, pair, times) for model, pair in zip(models, axes, strict=True)]
        bests = _best_ends(landscape, axes, starts)
        if len(anchors) < problems:
            starts = [neighbour_starts(anchors, best.point, pair) for best, pair in zip(bests, axes, strict=True)]
            bests = _best_ends(landscape, axes, starts)
        return [
            Solution(best.loss, best.a, model.space.parameters(span, *best.point))
            for model, best in zip(models, bests, strict=True)
        ]


def _anchors(problems: int, periods: int) -> Ints:
    """The problems that start from the grid. In a long series one more week changes little, so only some do."""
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
