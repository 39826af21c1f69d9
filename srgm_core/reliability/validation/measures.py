"""The papers' measures of a prediction, with `e` the estimated and `y` the actual cumulative count."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import SupportsFloat

import numpy as np

from srgm_core.basics.arrays import Floats


def _relative_misses(e: Floats, y: Floats) -> Floats:
    """Undefined before the first defect, so those weeks are left out."""
    return np.abs(y - e)[y > 0] / y[y > 0]


def _bpre(e: Floats, y: Floats) -> Floats:
    e, y = e[y > 0], y[y > 0]
    return (e - y) / np.where(e >= y, e, 2 * y - e)


@dataclass(frozen=True)
class Measure:
    """`of` takes the estimates, the actual counts and the model's total."""

    name: str
    of: Callable[[Floats, Floats, float], SupportsFloat]
    higher_is_better: bool = False

    def badness(self, value: float) -> float:
        """Orders values from best to worst."""
        return -value if self.higher_is_better else abs(value)


MEASURES = {
    "mse": Measure("MSE", lambda e, y, _: np.mean((e - y) ** 2)),
    "mmre": Measure("MMRE", lambda e, y, _: np.mean(_relative_misses(e, y))),
    "pred25": Measure("PRED(0.25)", lambda e, y, _: np.mean(_relative_misses(e, y) <= 0.25), higher_is_better=True),
    "theil": Measure("Theil", lambda e, y, _: np.sqrt(np.sum((e - y) ** 2) / np.sum(y**2))),
    "pre": Measure("PRE", lambda e, y, _: (e[-1] - y[-1]) / e[-1]),
    "abpre": Measure("A.BPRE", lambda e, y, _: np.mean(_bpre(e, y))),
    "relative_error": Measure("Relative error", lambda _, y, total: (total - y[-1]) / y[-1]),
}
GOOD = "The papers call these good: R² over 0.9, Theil under 0.1, PRE within ±0.1, MMRE up to 0.25, PRED from 0.75."


def measure_all(e: Floats, y: Floats, total: float) -> dict[str, float]:
    """Every measure, by id."""
    return {key: float(measure.of(e, y, total)) for key, measure in MEASURES.items()}


def ranks(values: dict[str, float], measure: Measure) -> dict[str, int]:
    """1 is the best. Models that agree to three decimals share a rank, as those with one curve do."""
    badness = {key: round(measure.badness(value), 3) for key, value in values.items()}
    places = sorted(set(badness.values()))
    return {key: places.index(value) + 1 for key, value in badness.items()}
