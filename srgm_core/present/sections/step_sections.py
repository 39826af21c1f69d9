"""Each step's finding, charts and tables. A page shows one section; a report holds them all."""

from functools import partial

from srgm_core.defects.series.weekly import Series
from srgm_core.present.charts import candidate_charts, count_charts, forecast_charts, model_charts
from srgm_core.present.elements.section import Figure, Section
from srgm_core.present.elements.table import with_rows
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.tables import side_by_side, step_tables
from srgm_core.present.wording import step_findings
from srgm_core.present.wording.caution_texts import TREND_SENTENCES
from srgm_core.present.wording.overview_texts import YEARS_OF_FIXING
from srgm_core.reliability.decision.planning import costs_of


def filter_step(assessment: Assessment) -> Section:
    evidence, series = assessment.evidence, assessment.evidence.series
    figures = [Figure("From issues to defects", lambda: count_charts.funnel(series))] if series.funnel else []
    if len(series.weekly):
        figures.append(Figure(f"Defects in each {series.unit}", lambda: count_charts.weekly(series)))
        figures.append(_so_far(series))
    detail = with_rows(step_tables.fates(series), step_tables.health(evidence))
    if series.funnel:
        detail.append(step_tables.funnel(series))
    return Section("2 Filter", step_findings.filtered(evidence), figures, detail)


def _so_far(series: Series) -> Figure:
    return Figure("Defects so far", lambda: count_charts.cumulative(series.weekly.tolist(), series.unit))


def fit_step(assessment: Assessment) -> Section:
    evidence = assessment.evidence
    figures = [Figure("The curves over the defects found (dots)", lambda: model_charts.fits(evidence))]
    detail = with_rows(step_tables.fits(evidence), step_tables.likelihoods(evidence))
    return Section("3 Fit", step_findings.fitted(evidence), figures if evidence.method.models else [], detail)


def trend(assessment: Assessment) -> Section | None:
    """The trend test, where it can be made."""
    evidence = assessment.evidence
    if evidence.trend is None:
        return None
    figure = Figure("The trend test, made afresh at each point in time", lambda: model_charts.trend(evidence))
    return Section("Is reliability growing at all?", TREND_SENTENCES[evidence.trend], [figure])


def reject_step(assessment: Assessment) -> Section:
    evidence = assessment.evidence
    figures = [Figure("Each model's loosest fit while it was in the running", lambda: model_charts.closeness(evidence))]
    detail = with_rows(step_tables.rejections(evidence))
    return Section("4 Reject", step_findings.rejected(evidence), figures if detail else [], detail)


def stabilize_step(assessment: Assessment) -> Section:
    evidence = assessment.evidence
    drawable = any(result.fits[0] for result in evidence.method.models.values())
    caption = "A flat line is a steady model. D or R marks where one drops out"
    figures = [Figure(caption, lambda: model_charts.predictions(evidence))] if drawable else []
    return Section("5 Stabilize", step_findings.stabilized(evidence), figures, with_rows(step_tables.flags(evidence)))


def select_step(assessment: Assessment) -> Section:
    evidence = assessment.evidence
    figures = [Figure("The survivors", lambda: model_charts.survivors(evidence))] if assessment.selected else []
    notes = list(assessment.selection_cautions)
    return Section(
        "6 Select", step_findings.selected(evidence), figures, with_rows(step_tables.outcomes(evidence)), notes
    )


def residuals_step(assessment: Assessment) -> Section:
    figures = [Figure("The defects found (dots), carried forward", lambda: forecast_charts.carried_forward(assessment))]
    detail = with_rows(step_tables.what_to_expect(assessment))
    return Section(
        "7 Residuals", step_findings.residuals(assessment), [*figures, *_chance(assessment)] if detail else [], detail
    )


def _chance(assessment: Assessment) -> list[Figure]:
    decision = assessment.decision
    if not (forecast := decision.forecast):
        return []
    draw = partial(forecast_charts.chance, forecast.residual, decision.threshold, decision.policy.confidence)
    return [Figure(step_findings.chance_caption(assessment), draw)]


def verdict_figure(assessment: Assessment) -> Figure | None:
    """The one chart beside a verdict."""
    series = assessment.evidence.series
    if assessment.decision.remaining is not None:
        return Figure("What remains, against the threshold", lambda: forecast_charts.known_and_hidden(assessment), True)
    return _so_far(series) if series.found else None


def what_if(assessment: Assessment) -> Section | None:
    """Where the verdict flips."""
    decision, unit = assessment.decision, assessment.evidence.series.unit
    if not (found := decision.outlook):
        return None
    if not decision.may_wait:
        return Section("What if", assessment.reasons.flips, _chance(assessment))
    caption = f"Adopt now, after so many {unit}s, or not at all. Your settings are in [brackets]"
    figures = [
        Figure("Defects left if you wait", lambda: forecast_charts.remaining(assessment)),
        Figure(caption, lambda: forecast_charts.verdict_map(found, decision.threshold, decision.policy, unit)),
    ]
    return Section("What if", assessment.reasons.flips, figures)


def cost(assessment: Assessment) -> Section | None:
    """Adopting now against waiting, where both prices are given."""
    unit = assessment.evidence.series.unit
    if not (costs := costs_of(assessment.decision)):
        return None
    figure = Figure("The expected cost of adopting after each wait", lambda: forecast_charts.cost(costs, unit))
    return Section("The cost of waiting", step_findings.costs(costs, unit), [figure])


def candidates(comparison: Comparison) -> Section:
    figures = [
        Figure("Defects left, against the threshold", lambda: candidate_charts.ranges(comparison), True),
        Figure("Defects found, from each one's week 1", lambda: candidate_charts.aligned(comparison), True),
    ]
    detail = with_rows(
        side_by_side.ranking(comparison), side_by_side.care(comparison), side_by_side.candidate_cautions(comparison)
    )
    notes = [YEARS_OF_FIXING] if any(candidate.evidence.ledger for candidate in comparison.ranked) else []
    return Section("The candidates", comparison.reason, figures, detail, notes)
