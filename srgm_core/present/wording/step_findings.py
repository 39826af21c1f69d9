"""The sentence that opens each step, and the other sentences that several surfaces share."""

from srgm_core.basics.formatting import chances, day, estimate, number, percent, plural, with_range
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.present.wording.known_texts import how_estimated
from srgm_core.present.wording.model_reasons import model_names, no_model_reason
from srgm_core.present.wording.titles import period
from srgm_core.present.wording.verdict_reasons import likely
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.decision.planning import Costs
from srgm_core.reliability.growth.models import MODELS
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.dialects import TRACKERS

LIMITS = (
    "The estimate covers defects that get reported. It cannot see those that nobody reports.",
    "It counts defects and does not weigh them: one severe defect can matter more than ten small ones.",
    "Reports depend on use. A project that few people run looks better than it is.",
    "The forecast learned from public projects on Jira and GitHub. Others may behave otherwise.",
)


def collected(dataset: Dataset) -> str:
    if counts := dataset.counts:
        size = f"{plural(sum(counts.defects), 'defect')} over {plural(len(counts.defects), counts.unit)}"
    else:
        size = plural(len(dataset.issues or ()), "issue")
    return f"{dataset.name} holds {size}{', from a partial collection' if dataset.partial else ''}."


def provenance(dataset: Dataset) -> str:
    """Where the data came from, and when."""
    read = f", read on {day(dataset.read_on)}" if dataset.read_on else ""
    return f"Source: {dataset.origin} ({TRACKERS[dataset.tracker].name}){read}."


def filtered(evidence: Evidence) -> str:
    series = evidence.series
    if evidence.dataset.issues is None:
        return f"The series has {plural(series.found, 'defect')} in {period(series)}; counts need no filter."
    subject, issues = series.subject, plural(len(evidence.dataset.issues), "issue")
    counted = "counts as a {}" if series.found == 1 else "count as {}s"
    if subject.basis == "rolling":
        return f"Of {issues}, {series.found:,} {counted.format('real defect')}, fixed or not, in {period(series)}."
    name = f"the {subject.line.name} line" if subject.basis == "line" and subject.line else series.release
    return (
        f"Of {issues}, {series.found:,} {counted.format('fixed defect')} of {name or 'all releases'}, "
        f"in {period(series)}."
    )


def kinds(ledger: Ledger) -> str:
    """How many issues are marked, and what becomes of the others."""
    counts = ledger.kinds.counts
    if not counts["unmarked"]:
        return "Every issue has a type or a label that says whether it is a bug, so nothing is estimated."
    said = f"No type or label gives the kind of {counts['unmarked']:,} of the {plural(len(ledger.created), 'issue')}."
    if ledger.rules.unmarked == "ignore":
        return f"{said} The forecast counts only what the seven steps count, as you asked."
    return (
        f"{said} The forecast takes about {counts['probable_bugs']:,.0f} of those for bugs, {how_estimated(ledger)}. "
        "The seven steps keep to the published filter."
    )


def fitted(evidence: Evidence) -> str:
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
    method = evidence.method
    if not method.models:
        return fitted(evidence)
    passed = sum(result.outcome != "rejected" for result in method.models.values())
    return (
        f"{passed} of {plural(len(method.models), 'model')} pass the test of fit; "
        f"{len(method.models) - passed} fail it."
    )


def stabilized(evidence: Evidence) -> str:
    method, unit = evidence.method, evidence.series.unit
    if not method.survivors:
        return no_model_reason(method, unit)
    tolerance = percent(method.settings.preset.tolerance)
    return f"{model_names(list(method.survivors))} kept a steady total, moving no more than {tolerance} a {unit}."


def selected(evidence: Evidence) -> str:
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


def residuals(assessment: Appraisal) -> str:
    method, forecast = assessment.evidence.method, assessment.forecast
    wider = ""
    if forecast:
        counting = "" if forecast.known is None else ", which counts the known defects too,"
        wider = f" The forecast{counting} expects about {forecast.median:,}{likely(forecast)}."
    if method.total is None or method.residual is None:
        if forecast is None:
            return no_model_reason(method, assessment.evidence.series.unit)
        return f"{number(method.found)} found so far. The method gives no total.{wider}"
    left = estimate(method.residual, assessment.decision.threshold)
    return (
        f"The method predicts {estimate(method.total)} defects in all; with {number(method.found)} found, "
        f"that leaves about {left}.{wider}"
    )


def key_figures(assessment: Appraisal) -> dict[str, str]:
    """The figures behind a verdict, by label."""
    decision, series, forecast = assessment.decision, assessment.evidence.series, assessment.forecast
    figures = {}
    if forecast:
        figures["Remaining"] = with_range(forecast.median, forecast.low, forecast.high)
    if forecast and forecast.known is not None:
        more = "More expected" if forecast.more >= 0 else "Fewer, as some get rejected"
        figures |= {"Known": f"{forecast.known:,}", more: f"{abs(forecast.more):,}"}
    if series.known and series.known.left_out:
        figures["Older, left out"] = f"{series.known.left_out:,}"
    elif series.counted is not None:
        figures["Fixed so far"] = f"{series.counted.fixed.total:,.0f}"
    else:
        figures["Found so far"] = f"{series.found:,}"
    if assessment.residual is not None:
        figures["Left by the published method"] = estimate(assessment.residual, decision.threshold)
    return figures


def chance_caption(assessment: Appraisal) -> str:
    """What the chart of chances shows."""
    decision = assessment.decision
    odds = chances(decision.chance or 0, decision.policy.confidence)
    return f"At a threshold of {number(round(decision.threshold, 1))}: {odds} of staying within it"


def costs(found: Costs, unit: str) -> str:
    """Adopting now against the cheapest wait."""
    now, week = found.total[0], found.cheapest_week
    if len(found.total) == 1:
        return f"Adopting now has an expected cost of {now:,.0f}."
    if not week:
        return f"Adopting now is cheapest, at an expected cost of {now:,.0f}."
    edge = " That is your longest wait; a longer one may be cheaper still." if week == len(found.total) - 1 else ""
    return (
        f"Adopting now has an expected cost of {now:,.0f}. Waiting {plural(week, unit)} is cheapest, "
        f"at {found.total[week]:,.0f}.{edge}"
    )
