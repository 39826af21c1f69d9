"""Steps 4 to 6, on predictions alone, so that a paper's printed table can go through them."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from srgm_core.basics.formatting import estimate, number, percent
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.presets import Preset

Flag = Literal["R", "S", "D"]
Fault = Literal["no-finite-fit", "poor-fit", "below-found", "moved"]

# A curve that has levelled off at the count found meets it only to the fit's precision.
_ROUNDING = 1e-5


@dataclass(frozen=True, slots=True)
class Prediction:
    """What one model said in one week. The total is None where it had no finite fit."""

    week: int
    found: float
    total: float | None
    r2: float | None


@dataclass(frozen=True, slots=True)
class WeekCheck:
    """A prediction with its flag. The first week has nothing to be stable against, so no S or D."""

    prediction: Prediction
    move: float | None
    flag: Flag | None
    fault: Fault | None


def check_weeks(predictions: Iterable[Prediction], preset: Preset) -> Iterator[WeekCheck]:
    """Flag each week R (rejected), S (stable) or D (destabilized), also after the model is out."""
    previous: float | None = None
    for prediction in predictions:
        total = prediction.total
        move = total / previous - 1 if total and previous else None
        flag: Flag | None = None
        if fault := _rejection(prediction, preset.min_r2):
            flag = "R"
        elif move is not None:
            flag, fault = ("S", None) if abs(move) <= preset.tolerance + 1e-12 else ("D", "moved")
        yield WeekCheck(prediction, move, flag, fault)
        previous = total


def _rejection(prediction: Prediction, min_r2: float) -> Fault | None:
    if prediction.total is None:
        return "no-finite-fit"
    if prediction.r2 is None or prediction.r2 < min_r2:
        return "poor-fit"
    return "below-found" if falls_short(prediction) else None


def falls_short(prediction: Prediction) -> bool:
    """Whether the predicted total is below the defects already found."""
    return (prediction.total or 0) < prediction.found * (1 - _ROUNDING)


def elimination(checks: Iterable[WeekCheck], preset: Preset) -> WeekCheck | None:
    """The week that puts a model out. An R is final; so is a D, unless it may stabilize again."""
    for check in checks:
        if check.flag == "R" or (check.flag == "D" and not preset.restabilize):
            return check
    return None if check.flag == "S" else check


def why_out(out: WeekCheck, preset: Preset, unit: str) -> str:
    """What put a model out, in plain words."""
    prediction = out.prediction
    when = f"In {unit} {prediction.week}"
    match out.fault:
        case "no-finite-fit":
            return f"{when} it had no finite fit: its curve sees no end to the defects."
        case "poor-fit" if prediction.r2 is None:
            return f"{when} there was no curve to follow: every defect came in the first {unit}."
        case "poor-fit":
            return f"{when} it fitted too loosely: R² was {prediction.r2:.4f}, under {preset.min_r2:.4g}."
        case "below-found":
            total = estimate(prediction.total or 0, prediction.found - 1e-9)
            return f"{when} it predicted {total} defects in all, fewer than the {number(prediction.found)} found."
        case "moved":
            move = out.move or 0
            direction = "rose" if move > 0 else "fell"
            allowed = percent(preset.tolerance)
            return f"{when} its total {direction} by {percent(abs(move))}, more than the {allowed} allowed."
        case _:
            return f"{when} it had no earlier total to be compared with, so it is not yet known to be steady."


def select(survivors: Mapping[str, float], tie: float) -> str | None:
    """The highest prediction; among those that tie with it, the model with fewest parameters."""
    highest = max(survivors.values(), default=0.0)
    tied = [model_id for model_id, total in survivors.items() if total >= highest * (1 - tie)]
    return min(tied, key=lambda model_id: (MODELS[model_id].parameter_count, -survivors[model_id]), default=None)


@dataclass(frozen=True)
class NearMiss:
    """The model that came closest to surviving, and the settings that would let it, if any would."""

    model_id: str
    tolerance: float | None
    min_r2: float | None


def nearest_miss(checks: Mapping[str, Sequence[WeekCheck]], preset: Preset) -> NearMiss:
    """The model with the fewest faults that no setting cures; among those, the one that needs the least change."""

    def distance(model_id: str) -> tuple[tuple[int, float], NearMiss]:
        weeks = checks[model_id]
        predictions = [check.prediction for check in weeks]
        move = max(abs(check.move or 0) for check in (weeks[-1:] if preset.restabilize else weeks))
        r2 = min(prediction.r2 or 0 for prediction in predictions)
        incurable = sum(falls_short(prediction) or (prediction.r2 or 0) <= 0 for prediction in predictions)
        incurable += len(weeks) < 2 or move > 1
        stretch = max(move / (preset.tolerance + 1e-9), (1 - r2) / (1 - preset.min_r2 + 1e-9))
        tolerance = math.ceil(move * 100) / 100 if move > preset.tolerance and not incurable else None
        min_r2 = math.floor(r2 * 1000) / 1000 if r2 < preset.min_r2 and not incurable else None
        return (incurable, stretch), NearMiss(model_id, tolerance, min_r2)

    return min(map(distance, checks), key=lambda pair: pair[0])[1]
