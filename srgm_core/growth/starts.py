"""Where the search for each fit begins: on a grid, or between the solutions of its neighbours."""

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.growth.models import Model
from srgm_core.growth.objectives import Objective
from srgm_core.growth.spaces import Axis

# The problem that each start belongs to, and the starts as 2 × starts.
Starts = tuple[Ints, Floats]

_NEARLY = 1.4


def grid_starts(objective: Objective, problems: Ints, model: Model, axes: tuple[Axis, Axis], times: Floats) -> Starts:
    """The best grid point of each basin, and any other hollow that is nearly as deep.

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


def neighbour_starts(solved: Ints, points: Floats, axes: tuple[Axis, Axis]) -> Starts:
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
