"""The forecast's learned constants, as `srgm calibrate` writes them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from srgm_core.arrays import Floats
from srgm_core.resources import DATA

CALIBRATION_FILE = "calibration.json"

# A weight for each signal, and "constant".
Weights = Mapping[str, float]


@dataclass(frozen=True)
class Course:
    """How the residual drains: its share left after w weeks is (1 + w / (scale × age^ageing))^−tail."""

    scale: float
    ageing: float
    tail: float
    # A small part of the residual is less certain than the whole, by the part's share to this power.
    left_widening: float
    found_widening: float

    def share_left(self, age: Floats | int, waits: Floats) -> Floats:
        """The share of the residual that is still not fixed after the waits."""
        return (1 + waits / (self.scale * age**self.ageing)) ** -self.tail


@dataclass(frozen=True)
class Calibration:
    """For each tier, the weights of the centre and of the log of the spread."""

    tiers: Mapping[str, Mapping[str, Weights]]
    course: Course
    # The least and the most of each signal among the training cases.
    seen: Mapping[str, list[float]]

    def clipped(self, signals: Weights) -> dict[str, float]:
        """The signals, held within what the training saw."""
        return {name: min(max(value, self.seen[name][0]), self.seen[name][1]) for name, value in signals.items()}


def weigh(weights: Weights, signals: Weights) -> float:
    """The constant plus each signal times its weight."""
    return sum(weight * (1.0 if name == "constant" else signals[name]) for name, weight in weights.items())


def calibration_from(document: Mapping[str, Any], without: str | None = None) -> Calibration:
    """The constants learned from every project, or from all but one."""
    tiers = document["without"][without] if without else document["tiers"]
    return Calibration(tiers, Course(**document["course"]), document["seen"])


@cache
def shipped_document() -> dict[str, Any]:
    """The file of constants that ships with the product."""
    return json.loads((DATA / CALIBRATION_FILE).read_text(encoding="utf-8"))
