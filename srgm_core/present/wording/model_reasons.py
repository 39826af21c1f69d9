"""Why the method has no answer, and what would give it one."""

from collections.abc import Sequence

from srgm_core.basics.formatting import listing, percent, plural
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.run import MethodResult
from srgm_core.reliability.method.screening import NearMiss


def model_names(model_ids: Sequence[str]) -> str:
    """Such as "Delayed S and Logistic"."""
    return listing([MODELS[model_id].name for model_id in model_ids], most=len(MODELS))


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


def no_model_reason(method: MethodResult, unit: str, briefly: bool = False) -> str:
    """Why the method has no answer, and what would change that."""
    weeks = len(method.timeline.weeks)
    if miss := method.nearest_miss:
        nearest = method.models[miss.model_id]
        said = f"No model survives. The nearest miss is {nearest.model.name}."
        return f"{said} {cure(miss, unit)}" if briefly else f"{said} {nearest.reason} {cure(miss, unit)}"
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
