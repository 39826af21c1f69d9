"""Walk many starts downhill together, by Gauss-Newton steps within a trust region."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.reliability.growth.models import Model
from srgm_core.reliability.growth.objectives import Objective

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
_MOST_STEPS = 200
# Steps taken before the curvature is learned rather than assumed.
_PLAIN_STEPS = 3
# A walk ends when its next step promises less than this share of the loss.
_RELATIVE_GAIN = 1e-11
# A step that delivers this share of its promise widens the trust region.
_GOOD_DELIVERY = 0.25
# Walkers × periods evaluated at once: few enough to stay in the processor's cache.
_CHUNK_CELLS = 12_000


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


class Walkers(NamedTuple):
    """A walker is one search from one start: for a model, in a problem. They are the last axis, sorted by model."""

    model: Ints
    problem: Ints
    # The bounds, and the first step's size, each with a row for u and one for v.
    low: Floats
    high: Floats
    reach: Floats

    def only(self, chosen: Ints) -> "Walkers":
        return Walkers._make([values.take(chosen, axis=-1) for values in self])


@dataclass(frozen=True)
class Landscape:
    """The loss of each model in each problem."""

    objective: Objective
    models: Sequence[Model]
    times: Floats

    def probe(self, model: Ints, problem: Ints, point: Floats) -> Probes:
        """The loss and its slopes at each point. `model` is sorted, so each model's curve is called once."""
        chunk = max(_CHUNK_CELLS // len(self.times), 1)
        if len(model) > chunk:
            parts = [slice(first, first + chunk) for first in range(0, len(model), chunk)]
            return Probes.joined([self.probe(model[part], problem[part], point[:, part]) for part in parts])
        u, v = point[:, :, None, None] + NUDGES
        shapes = np.empty((len(model), 3, len(self.times)))
        edges = model.searchsorted(np.arange(len(self.models) + 1)).tolist()
        for curve, first, last in zip(self.models, edges, edges[1:], strict=False):
            if first < last:
                parameters = curve.space.parameters(self.times[-1], u[first:last], v[first:last])
                shapes[first:last] = curve.shape(self.times, *parameters)
        return Probes.at(point, *self.objective.linearise(shapes, problem))


def descend(landscape: Landscape, walkers: Walkers, starts: Floats) -> Probes:
    """Where each walker stops, once it has nothing more to gain. Those that stop leave the arrays."""
    ends = here = landscape.probe(walkers.model, walkers.problem, starts)
    places = np.arange(len(walkers.model))
    trust = np.ones(len(places))
    for steps_taken in range(_MOST_STEPS):
        step, promise = _next_step(here, walkers, trust)
        (going,) = (promise > _least_gain(here.loss, landscape.objective.exact[walkers.problem])).nonzero()
        if len(going) < len(places):
            ends.put(places, here)
            if not len(going):
                return ends
            walkers, here, places = walkers.only(going), here.only(going), places[going]
            step, promise, trust = step.take(going, axis=1), promise[going], trust[going]
        trial = landscape.probe(walkers.model, walkers.problem, here.point + step)
        delivery = (here.loss - trial.loss) / promise
        length = (np.abs(step) / walkers.reach).max(axis=0)
        trust = np.where(delivery > _GOOD_DELIVERY, np.maximum(trust, 2 * length), length / 3)
        if steps_taken >= _PLAIN_STEPS:
            learn_curvature(here, trial, step, near=promise < 0.01 * here.loss)
        here = here.replaced(delivery > 0, trial)
    ends.put(places, here)
    return ends


def _next_step(here: Probes, walkers: Walkers, trust: Floats) -> tuple[Floats, Floats]:
    """The best step that stays within both the bounds and the trust region, and the gain that it promises."""
    radius = trust * walkers.reach
    return best_step(here, np.maximum(walkers.low - here.point, -radius), np.minimum(walkers.high - here.point, radius))


def _least_gain(loss: Floats, exact: Floats) -> Floats:
    """The gain that is worth another step. A fit that is already exact would only creep towards an infinite rate."""
    return np.where(loss < exact, 1e-3 * exact, _RELATIVE_GAIN * loss)
