"""The growth models. Each is m(t) = a × shape(t); a new one is a definition and a line in MODELS.

Parameters that overflow for a steep curve are held as logarithms.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.reliability.growth import spaces


@dataclass(frozen=True)
class Model:
    """A mean value function, and the space in which to search for its parameters."""

    id: str
    name: str
    formula: str
    shape: Callable[..., Floats]
    space: spaces.Space
    # The parameters after `a`, by their names in the formula.
    published: Callable[..., dict[str, float]]
    parameter_count: int
    # The simpler model that this one becomes at a limit where its own `a` is arbitrary.
    reduces_to: str | None = None
    caveat: str = ""


def _exp(x: Floats) -> Floats:
    """In place, and short of the subnormal numbers, on which arithmetic is a hundred times slower."""
    return np.exp(x.clip(-300.0, 300.0, out=x), out=x)


def _exponential(t: Floats, b: Floats) -> Floats:
    return -np.expm1(-b * t)


def _delayed(t: Floats, b: Floats) -> Floats:
    decay = np.expm1(-b * t)
    return -decay - b * t * (1 + decay)


def _logistic(t: Floats, b: Floats, log_k: Floats) -> Floats:
    return 1 / (1 + _exp(log_k - b * t))


def _pham_zhang(t: Floats, b: Floats, d: Floats) -> Floats:
    """A count cannot fall: the curve is held at zero through its dip (d > 0) or at its peak (d < 0)."""
    peak = (d - b - np.sqrt((b - d) ** 2 + 4 * d * d)) / (2 * b * d)
    t = np.where(d < 0, np.minimum(t, peak), t)
    return np.maximum(_delayed(t, b) - d * t * (1 + b * t) * np.exp(-b * t), 0)


_UNBOUNDED = "This curve never levels off: its total is a scale that the papers use as the total."

MUSA_OKUMOTO = Model(
    "musa-okumoto",
    "Musa-Okumoto",
    r"a\,\ln(1+bt)",
    lambda t, b: np.log1p(b * t),
    spaces.LOG_RATE,
    lambda b: {"b": b},
    parameter_count=2,
    caveat=_UNBOUNDED,
)
INFLECTION_S = Model(
    "inflection-s",
    "Inflection S",
    r"a\,\frac{1-e^{-bt}}{1+\psi e^{-bt}}",
    lambda t, b, log_psi: _exponential(t, b) * _logistic(t, b, log_psi),
    spaces.RATE_AND_ODDS,
    lambda b, log_psi: {"b": b, "psi": np.exp(log_psi)},
    parameter_count=3,
)
GOEL_OKUMOTO = Model(
    "goel-okumoto",
    "Goel-Okumoto",
    r"a\,(1-e^{-bt})",
    _exponential,
    spaces.RATE,
    lambda b: {"b": b},
    parameter_count=2,
)
DELAYED_S = Model(
    "delayed-s",
    "Delayed S",
    r"a\,(1-(1+bt)e^{-bt})",
    _delayed,
    spaces.SQUARED_RATE,
    lambda b: {"b": b},
    parameter_count=2,
)
GENERALIZED_GOEL = Model(
    "generalized-goel",
    "Generalized Goel",
    r"a\,(1-e^{-bt^c})",
    lambda t, log_b, c: -np.expm1(-_exp(log_b + c * np.log(t))),
    spaces.WEIBULL,
    lambda log_b, c: {"b": np.exp(log_b), "c": c},
    parameter_count=3,
)
GOMPERTZ = Model(
    "gompertz",
    "Gompertz",
    r"a\,k^{b^t}",
    lambda t, rate, log_depth: _exp(-_exp(log_depth - rate * t)),
    spaces.GOMPERTZ,
    lambda rate, log_depth: {"b": np.exp(-rate), "k": np.exp(-np.exp(log_depth))},
    parameter_count=3,
)
LOGISTIC = Model(
    "logistic",
    "Logistic",
    r"\frac{a}{1+ke^{-bt}}",
    _logistic,
    spaces.RATE_AND_ODDS,
    lambda b, log_k: {"b": b, "k": np.exp(log_k)},
    parameter_count=3,
)
YAMADA_EXPONENTIAL = Model(
    "yamada-exponential",
    "Yamada exponential",
    r"a\,(1-e^{-r(1-e^{-bt})})",
    lambda t, b, r: -np.expm1(r * np.expm1(-b * t)),
    spaces.YAMADA,
    lambda b, r: {"b": b, "r": r},
    parameter_count=3,
    reduces_to=GOEL_OKUMOTO.id,
    caveat="This curve ends below its own total, so waiting may never reach the threshold.",
)
MUSA_EXPONENTIAL = replace(
    GOEL_OKUMOTO,
    id="musa-exponential",
    name="Musa exponential",
    formula=r"a\,(1-e^{-ct/nT})",
    published=lambda b: {"c/nT": b},
)
YAMADA_IMPERFECT = Model(
    "yamada-imperfect",
    "Yamada imperfect",
    r"\frac{ab}{\alpha+b}\,(e^{\alpha t}-e^{-bt})",
    lambda t, b, alpha: b / (alpha + b) * (np.expm1(alpha * t) - np.expm1(-b * t)),
    spaces.TWO_RATES,
    lambda b, alpha: {"b": b, "alpha": alpha},
    parameter_count=3,
    caveat=_UNBOUNDED,
)
PHAM_ZHANG = Model(
    "pham-zhang",
    "Pham-Zhang",
    r"a-a\,e^{-bt}(1+(b+d)t+bdt^2)",
    _pham_zhang,
    spaces.RATE_AND_DELAY,
    lambda b, d: {"b": b, "d": d},
    parameter_count=3,
)

MODELS: dict[str, Model] = {
    model.id: model
    for model in (
        MUSA_OKUMOTO,
        INFLECTION_S,
        GOEL_OKUMOTO,
        DELAYED_S,
        GENERALIZED_GOEL,
        GOMPERTZ,
        LOGISTIC,
        YAMADA_EXPONENTIAL,
        MUSA_EXPONENTIAL,
        YAMADA_IMPERFECT,
        PHAM_ZHANG,
    )
}
