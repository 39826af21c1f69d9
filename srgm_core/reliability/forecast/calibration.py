"""The forecast's learned constants, as `srgm calibrate` writes them."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from srgm_core.basics.arrays import Floats
from srgm_core.basics.resources import DATA

CALIBRATION_FILE = "calibration.json"


@dataclass(frozen=True)
class Regression:
    """From the signals to the typical count, and the scatter about it in projects that it has not seen."""

    constant: float
    weights: Mapping[str, float]
    spread: float
    shift: float
    # By this share the spread above the median is wider for the youngest projects, which may be taking off.
    youth_widening: float

    def typical(self, signals: Mapping[str, float]) -> float:
        """The median, before it is cut to a whole number."""
        return math.exp(self.constant + sum(weight * signals[name] for name, weight in self.weights.items()))


@dataclass(frozen=True)
class Drain:
    """How hidden defects get fixed: the share left after w weeks is (1 + w / (scale × age^ageing))^−tail."""

    scale: float
    ageing: float
    tail: float
    # A small part is less certain than the whole, by the part's share to this power.
    left_widening: float
    found_widening: float

    def share_left(self, age: Floats | float, waits: Floats) -> Floats:
        """The share that is still not fixed after the waits."""
        return (1 + waits / (self.scale * age**self.ageing)) ** -self.tail


@dataclass(frozen=True)
class Calibration:
    """A regression for each tier, and a drain for each but rolling use."""

    regressions: Mapping[str, Regression]
    drains: Mapping[str, Drain]


def calibration_from(document: Mapping[str, Any], without: str | None = None) -> Calibration:
    """The constants learned from every project, or from all but one family."""
    others = document["without"].get(without, {})
    regressions, drains = (document[part] | others.get(part, {}) for part in ("regressions", "drains"))
    return Calibration(
        {tier: Regression(**constants) for tier, constants in regressions.items()},
        {tier: Drain(*constants) for tier, constants in drains.items()},
    )


@cache
def shipped_document() -> dict[str, Any]:
    """The file of constants that ships with the product."""
    return json.loads((DATA / CALIBRATION_FILE).read_text(encoding="utf-8"))


@cache
def shipped_calibration() -> Calibration:
    """The constants that every assessment uses."""
    return calibration_from(shipped_document())
