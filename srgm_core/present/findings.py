"""The sentence that opens each step, and the other sentences that several surfaces share."""

from collections.abc import Sequence

from srgm_core.assessment.evidence import Evidence
from srgm_core.assessment.result import Assessment
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.trackers import TRACKERS
from srgm_core.decision.planning import Costs
from srgm_core.decision.reasons import forecast_range, no_model_reason
from srgm_core.growth.models import MODELS
from srgm_core.series.weekly import Series
from srgm_core.words import chances, day, estimate, listing, number, percent, plural, with_range

LIMITS = (
    "The estimate covers defects that will be reported and fixed. It cannot see those that nobody reports.",
    "It counts defects and does not weigh them: one severe defect can matter more than ten small ones.",
    "Reports depend on use. A release that few people run looks better than it is.",
    "The forecast learned from Apache and Titanium projects that use Jira. Other projects may behave otherwise.",
)


def model_names(model_ids: Sequence[str]) -> str:
    """Delayed S and Logistic."""
    return listing([MODELS[model_id].name for model_id in model_ids], most=len(MODELS))


def period(series: Series) -> str:
    """The stretch of time that an assessment covers."""
    length = plural(len(series.weekly), series.unit)
    if series.start and series.as_of and series.start <= series.as_of:
        return f"{length} from {day(series.start)}, as of {day(series.as_of)}"
    return f"{length} of data"


def collected(dataset: Dataset) -> str:
    """Step 1."""
    if dataset.counts:
        size = (
            f"{plural(sum(dataset.counts.defects), 'defect')} over "
            f"{plural(len(dataset.counts.defects), dataset.counts.unit)}"
        )
    else:
        size = plural(len(dataset.issues or ()), "issue")
    return f"{dataset.name} holds {size}{', from a partial collection' if dataset.partial else ''}."


def provenance(dataset: Dataset) -> str:
    """Where the data came from, and when."""
    read = f", read on {day(dataset.read_on)}" if dataset.read_on else ""
    return f"Source: {dataset.origin} ({TRACKERS[dataset.tracker].name}){read}."


def filtered(evidence: Evidence) -> str:
    """Step 2."""
    series = evidence.series
    if evidence.dataset.issues is None:
        return f"The series has {plural(series.found, 'defect')} in {period(series)}; counts need no filter."
    subject = series.release or "all releases"
    return (
        f"Of {plural(len(evidence.dataset.issues), 'issue')}, {series.found:,} "
        f"{'counts as a fixed defect' if series.found == 1 else 'count as fixed defects'} of {subject}, "
        f"in {period(series)}."
    )


def fitted(evidence: Evidence) -> str:
    """Step 3."""
    method = evidence.method
    if not method.models:
        return no_model_reason(method, evidence.series.unit)
    fits = {key: result.fit for key, result in method.models.items() if result.fit}
    if not fits:
        return "No curve can be fitted: the defects show no sign of levelling off, so there is no total to predict."
    closest = max(fits, key=lambda key: fits[key].r2 or 0)
    return (
        f"{len(fits)} of {plural(len(method.models), 'curve')} can be fitted to the defects so far; "
        f"{MODELS[closest].name} follows them most closely."
    )


def rejected(evidence: Evidence) -> str:
    """Step 4."""
    method = evidence.method
    if not method.models:
        return fitted(evidence)
    passed = sum(result.outcome != "rejected" for result in method.models.values())
    return (
        f"{passed} of {plural(len(method.models), 'model')} pass the test of fit; "
        f"{len(method.models) - passed} fail it."
    )


def stabilized(evidence: Evidence) -> str:
    """Step 5."""
    method, unit = evidence.method, evidence.series.unit
    if not method.survivors:
        return no_model_reason(method, unit)
    tolerance = percent(method.settings.rules.tolerance)
    return f"{model_names(list(method.survivors))} kept a steady total, moving no more than {tolerance} a {unit}."


def selected(evidence: Evidence) -> str:
    """Step 6."""
    method = evidence.method
    if not (method.selected and method.total):
        return no_model_reason(method, evidence.series.unit)
    if len(method.survivors) == 1:
        why = "it is the only survivor"
    elif method.total < max(method.survivors.values()):
        why = "it ties for the highest total, and is the simpler model"
    else:
        why = f"of {len(method.survivors)} survivors it predicts the most, so it is the cautious choice"
    return f"{MODELS[method.selected].name} is selected, with {estimate(method.total)} defects in all: {why}."


def residuals(assessment: Assessment) -> str:
    """Step 7."""
    method, forecast = assessment.evidence.method, assessment.forecast
    if method.total is None or method.residual is None:
        if forecast is None:
            return no_model_reason(method, assessment.evidence.series.unit)
        return (
            f"{number(method.found)} found so far. No model survives, "
            f"but the forecast expects {forecast_range(forecast)}."
        )
    left = estimate(method.residual, assessment.decision.threshold)
    said = (
        f"The method predicts {estimate(method.total)} defects in all; with {number(method.found)} found, "
        f"that leaves about {left}."
    )
    return f"{said} The forecast expects {forecast_range(forecast)}." if forecast else said


def key_figures(assessment: Assessment) -> dict[str, str]:
    """The figures beside a verdict, by label."""
    decision, series, forecast = assessment.decision, assessment.evidence.series, assessment.forecast
    figures = {"Found so far": f"{series.found:,}"}
    if assessment.total is not None and assessment.residual is not None:
        figures["Method: in all"] = estimate(assessment.total)
        figures["Method: remaining"] = estimate(assessment.residual, decision.threshold)
    if forecast:
        figures["Forecast: remaining"] = with_range(forecast.median, forecast.low, forecast.high)
    if series.open_reports is not None:
        figures["Open bug reports"] = f"{series.open_reports:,}"
    return figures


def chance_caption(assessment: Assessment) -> str:
    """What the chart of chances shows."""
    decision = assessment.decision
    odds = chances(decision.chance or 0, decision.policy.confidence)
    return f"At a threshold of {number(round(decision.threshold, 1))}: {odds} of staying within it"


def costs(found: Costs, unit: str) -> str:
    """Adopting now against the cheapest wait."""
    now, week = found.total[0], found.cheapest_week
    if not week:
        return f"Adopting now is cheapest, at an expected cost of {now:,.0f}."
    edge = " That is your longest wait; a longer one may be cheaper still." if week == len(found.total) - 1 else ""
    return (
        f"Adopting now has an expected cost of {now:,.0f}. Waiting {plural(week, unit)} is cheapest, "
        f"at {found.total[week]:,.0f}.{edge}"
    )
