"""Why a model is in or out, in plain words."""

from collections.abc import Sequence

from srgm_core.basics.formatting import estimate, listing, number, percent, plural
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.run import MethodRun, ModelRun
from srgm_core.reliability.method.screening import NearMiss


def model_names(model_ids: Sequence[str]) -> str:
    """Such as "Delayed S and Logistic"."""
    return listing([MODELS[model_id].name for model_id in model_ids], most=len(MODELS))


def model_reason(model: ModelRun) -> str:
    """Why a model survived, or what put it out."""
    out, selected, preset, unit = model.out, model.outcome == "selected", model.preset, model.unit
    if out is None:
        passed = f"It fits, and its total held steady within {percent(preset.tolerance)}"
        return f"{passed}; it is the most cautious of the survivors." if selected else f"{passed}."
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


def cure(miss: NearMiss, unit: str) -> str:
    """The setting under which the model that came closest would survive."""
    changes = []
    if miss.tolerance is not None:
        changes.append(f"a tolerance of {percent(miss.tolerance)}")
    if miss.min_r2 is not None:
        changes.append(f"a least R² of {miss.min_r2:g}")
    if not changes:
        return f"No change of tolerance or R² would keep it; more {unit}s of data may."
    return f"It would survive with {' and '.join(changes)}; more {unit}s of data may also settle it."


def no_model_reason(method: MethodRun, unit: str, briefly: bool = False) -> str:
    """Why the method has no answer, and what would change that."""
    weeks = len(method.timeline.weeks)
    if miss := method.nearest_miss:
        nearest = method.models[miss.model_id]
        said = f"No model survives. The nearest miss is {nearest.model.name}."
        return f"{said} {cure(miss, unit)}" if briefly else f"{said} {model_reason(nearest)} {cure(miss, unit)}"
    if method.shortage == "too-few-weeks":
        least = method.settings.min_weeks
        return f"The series has {plural(weeks, 'complete ' + unit)} and the method needs {least}."
    if method.shortage == "too-early":
        first = method.settings.first_week or method.settings.first_fit(weeks)
        return f"It is too early: the first fit is due in {unit} {first}. Wait for it, or set an earlier first {unit}."
    return (
        "No fixed defect counts here, and a silent tracker does not prove a sound component. "
        "Check the release, its dates and the filter's preset."
    )
