"""Walk many starts downhill together, by Gauss-Newton steps within a trust region."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.reliability.growth.models import Model
from srgm_core.reliability.growth.objectives import Objective
from srgm_core.reliability.growth.probes import NUDGES, Probes, best_step, learn_curvature

_MOST_STEPS = 200
# Steps taken before the curvature is learned rather than assumed.
_PLAIN_STEPS = 3
# A walk ends when its next step promises less than this share of the loss.
_RELATIVE_GAIN = 1e-11
# A step that delivers this share of its promise widens the trust region.
_GOOD_DELIVERY = 0.25
# Walkers × periods evaluated at once: few enough to stay in the processor's cache.
_CHUNK_CELLS = 12_000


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
