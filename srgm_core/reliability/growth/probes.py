"""The loss at a point (u, v), the quadratic that stands in for it nearby, and the step that this suggests."""

from typing import Self

import numpy as np

from srgm_core.basics.arrays import Floats, Ints, Mask

# Slopes come from the fit at a point and at two nudges of it: coordinate × probes × these three × time.
_NUDGE = 2e-8
NUDGES = np.array([[0.0, _NUDGE, 0.0], [0.0, 0.0, _NUDGE]])[:, None, :, None]

# An objective multiplies these three columns in pairs. The descent and the curvature are five of its nine products.
_RESIDUAL, _ALONG_U, _ALONG_V = range(3)
_DESCENT_PAIRS = [(_RESIDUAL, _ALONG_U), (_RESIDUAL, _ALONG_V)]
_CURVATURE_PAIRS = [(_ALONG_U, _ALONG_U), (_ALONG_V, _ALONG_V), (_ALONG_U, _ALONG_V)]
_PRODUCTS = np.array([3 * left + right for left, right in _DESCENT_PAIRS + _CURVATURE_PAIRS])
_PER_NUDGE = _NUDGE ** -np.array([[1.0], [1.0], [2.0], [2.0], [2.0]])
# The coordinates that make uu, vv and uv.
_LEFT, _RIGHT = np.array([0, 1, 0]), np.array([0, 1, 1])


class Probes:
    """What is known at many points, a column for each.

    The named quantities are views of one table, so that keeping or choosing probes is a single numpy call.
    """

    __slots__ = ("a", "curvature", "descent", "loss", "point", "table")

    def __init__(self, table: Floats) -> None:
        self.table = table
        self.loss = table[0]
        self.a = table[1]
        self.point = table[2:4]  # u, v
        self.descent = table[4:6]  # along u, along v
        self.curvature = table[6:9]  # uu, vv, uv

    @classmethod
    def at(cls, point: Floats, loss: Floats, a: Floats, products: Floats) -> Self:
        """Build the table from what `Objective.linearise` gives at the points."""
        slopes = products.reshape(-1, 9).T[_PRODUCTS] * _PER_NUDGE
        return cls(np.concatenate([loss[None], a[None], point, slopes]))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(np.concatenate([part.table for part in parts], axis=1))

    def only(self, chosen: Ints) -> Self:
        return type(self)(self.table.take(chosen, axis=1))

    def replaced(self, where: Mask, others: Self) -> Self:
        return type(self)(np.where(where, others.table, self.table))

    def put(self, places: Ints, others: Self) -> None:
        self.table[:, places] = others.table


def best_step(here: Probes, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The least of the quadratic within a box of steps, and the loss that the step should gain.

    Hold one coordinate at its clipped free optimum and solve for the other; the better of the
    two ways round is the optimum. Each array has a row for u and one for v, and `[::-1]` gives
    each coordinate the other's value.
    """
    descent = here.descent
    own, cross = here.curvature[:2], here.curvature[2]
    own = own * (1 + 1e-12) + 1e-150  # a flat or unused coordinate must not divide by zero
    free = (descent * own[::-1] - cross * descent[::-1]) / (own[0] * own[1] - cross * cross)
    held = np.fmin(np.fmax(free, low), high)
    solved = np.fmin(np.fmax((descent - cross * held[::-1]) / own, low), high)
    gain_of_held = held * (2 * descent - own * held - 2 * cross * solved[::-1])
    gain_of_solved = solved * (2 * descent - own * solved)
    gain_holding_u, gain_holding_v = gain_of_held + gain_of_solved[::-1]
    hold_u = gain_holding_u >= gain_holding_v
    return np.where([hold_u, ~hold_u], held, solved), np.maximum(gain_holding_u, gain_holding_v)


def learn_curvature(here: Probes, trial: Probes, step: Floats, near: Mask) -> None:
    """Near a minimum, carry the curvature on by BFGS, in both probes: Gauss-Newton zigzags on poor fits."""
    own, cross = here.curvature[:2], here.curvature[2]
    change, predicted = here.descent - trial.descent, own * step + cross * step[::-1]
    seen, assumed = (change * step).sum(axis=0), (predicted * step).sum(axis=0)
    learned = here.curvature + change[_LEFT] * change[_RIGHT] / seen - predicted[_LEFT] * predicted[_RIGHT] / assumed
    usable = near & (seen > 0.05 * assumed) & (seen < 1e4 * assumed)
    np.copyto(here.curvature, learned, where=usable)
    np.copyto(trial.curvature, learned, where=usable)
