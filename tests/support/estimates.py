"""Invented estimates whose course can be worked out in the head."""

import math

import numpy as np

from srgm_core.reliability.forecast.backlog import Backlog
from srgm_core.reliability.forecast.calibration import Drain
from srgm_core.reliability.forecast.distribution import KnownPlusUncertain
from srgm_core.reliability.forecast.predict import Forecast, Projection
from srgm_core.reliability.growth.fitting import Fit
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.presets import MethodSettings
from srgm_core.reliability.method.run import MethodResult, ModelResult
from srgm_core.reliability.method.timeline import build_timeline


def halving(left, preset="ullah"):
    """The method's result: 3 × `left` were found, and what is left halves every week."""
    settings, model = MethodSettings(preset), MODELS["goel-okumoto"]
    fit = Fit(model, 4 * left, (math.log(2),), 1.0, 0.0)
    chosen = ModelResult(model, "selected", [fit], None, settings.preset, "week", lambda: iter(()))
    return MethodResult(settings, build_timeline([2 * left, left]), {model.id: chosen})


def no_model(preset="ullah", shortage=None):
    """The method's result: 30 were found, and no model survived."""
    return MethodResult(MethodSettings(preset), build_timeline([20, 10]), shortage=shortage)


def draining(hidden, spread=1e-9, known=0):
    """A forecast of `known` that stay, and hidden / (1 + w) more after w weeks, rounded down. By default it is sure."""
    return _forecast("line", known, hidden, spread, Drain(1, 0, 1, 0, 0))


def rolling(hidden):
    """A sure forecast of `hidden` in any 26 weeks."""
    return _forecast("rolling", 0, hidden, 1e-9, None)


def _forecast(tier, known, hidden, spread, drain):
    backlog = Backlog(known, np.zeros(0, dtype=int), np.zeros(0))
    # A hair more, so that a whole number is not rounded down to the one below.
    count = KnownPlusUncertain(np.zeros(()), np.array(hidden * (1 + 1e-6)), np.array(spread), 0)
    return Forecast(tier, known, (Projection(backlog, count, 1, drain, 26),))
