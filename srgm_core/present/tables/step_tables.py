"""The tables of one assessment."""

import math
from collections.abc import Mapping

from srgm_core.basics.formatting import day, listing, number, percent, plural
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import CLOCKS, Rules
from srgm_core.defects.series.weekly import Exclusion, Series
from srgm_core.present.elements.table import MISSING, Cell, Number, Record, Table
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording.finding_texts import describe
from srgm_core.present.wording.model_reasons import model_names
from srgm_core.present.wording.titles import BASIS_NAMES
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.decision.planning import expectations
from srgm_core.reliability.growth.fitting import Fit
from srgm_core.reliability.method.presets import PRESETS
from srgm_core.reliability.method.run import ModelResult
from srgm_core.reliability.method.screening import WeekCheck

EXCLUSION_NAMES = {
    Exclusion.NOT_A_BUG: "Not a bug",
    Exclusion.OTHER_RELEASE: "About another release",
    Exclusion.LEFT_OUT: "Priority or part left out",
    Exclusion.AFTER_AS_OF: "After the as-of date",
    Exclusion.OPEN: "Still open on the as-of date",
    Exclusion.NOT_FIXED: "Closed without a fix",
    Exclusion.NO_DATE: "Lacks the date to count by",
    Exclusion.BEFORE_START: "From before week 1",
    Exclusion.RUNNING_WEEK: "In an incomplete week",
    Exclusion.COUNTED: "Counted as a defect",
}
FATE_NAMES = {Fate.FIXED: "Fixed", Fate.OPEN: "Open", Fate.LEFT: "Left", Fate.REJECTED: "Rejected"}
_FATE_MEANINGS = {
    Fate.FIXED: ("Closed as fixed", "Only on rolling use, until it is released"),
    Fate.OPEN: ("Not closed", "Yes, until it is rejected"),
    Fate.LEFT: ("Closed with the defect still there: won't fix, stale, later, closed in bulk", "Yes"),
    Fate.REJECTED: ("Duplicate, invalid, not reproducible, by design", "No: it never was a defect"),
}
ESTIMATOR_NAMES = {"ls": "Least squares", "mle": "Maximum likelihood"}
FLAG_KEY = "S: steady. D: drifted too far. R: rejected."
NO_FIT = "no finite fit"


def funnel(series: Series) -> Table:
    """From all the issues down to the defects on the curve."""
    rows: list[list[Cell]] = [["All issues", Number(None), Number(sum(series.funnel.values()))]]
    rows += [[EXCLUSION_NAMES[exclusion], Number(count), Number(left)] for exclusion, count, left in series.dropped()]
    return Table("From issues to defects", ["Reason", "Dropped", "Left"], rows)


def fates(series: Series) -> Table:
    """The subject's bug reports by their fate on the as-of date."""
    reports, title = series.reports, "What became of its bug reports"
    if reports is not None and series.known_within:
        reports, title = reports.within(series.known_within), f"{title} of the last {series.known_within} weeks"
    rows: list[list[Cell]] = [
        [name, Number(reports.count(fate)), *_FATE_MEANINGS[fate]]
        for fate, name in FATE_NAMES.items()
        if reports is not None
    ]
    return Table(title, ["Fate", "Reports", "Means", "Counts as remaining"], rows)


def kinds(ledger: Ledger) -> Table:
    counts = ledger.kinds.counts
    rows: list[list[Cell]] = [
        ["Marked as bugs", Number(counts["marked_bugs"]), Number(counts["marked_bugs"])],
        ["Marked as something else", Number(counts["marked_other"]), Number(0)],
        ["Not marked", Number(counts["unmarked"]), Number(counts["probable_bugs"])],
    ]
    return Table("The issues by kind", ["", "Issues", "Counted as bugs"], rows)


def weekly(series: Series) -> Table:
    """The counts that were fitted."""
    rows: list[list[Cell]] = []
    so_far = series.weekly.cumsum().tolist()
    for week, count in enumerate(series.weekly.tolist(), 1):
        end = series.end_of_week(week)
        rows.append([Number(week), day(end) if end else MISSING, Number(count), Number(so_far[week - 1])])
    return Table(f"Defects by {series.unit}", [series.unit.capitalize(), "Ends on", "Defects", "So far"], rows)


def health(evidence: Evidence) -> Table:
    """Every finding, with its effect."""
    rows = [describe(finding) for finding in evidence.health]
    return Table(
        "Data health", ["Finding", "How it would bend the answer"], rows or [["Nothing was found wrong.", MISSING]]
    )


def _parameters(result: ModelResult, fit: Fit) -> str:
    shown = ", ".join(
        f"{name} = {f'{value:.4g}' if math.isfinite(value) else 'huge'}"
        for name, value in fit.parameters.items()
        if name != "a"
    )
    return shown if fit.model is result.model else f"{shown} (it is {fit.model.name} here)"


def fits(evidence: Evidence) -> Table:
    """Each model's fit to the whole series."""
    rows: list[list[Cell]] = [
        [result.model.name, Number(result.fit.total, 1), Number(result.fit.r2, 4), _parameters(result, result.fit)]
        if result.fit
        else [result.model.name, Number(None), Number(None), NO_FIT]
        for result in evidence.method.models.values()
    ]
    return Table("The fits", ["Model", "Defects in all", "Closeness (R²)", "Other parameters"], rows)


def likelihoods(evidence: Evidence) -> Table:
    """What maximum likelihood adds. Lower AIC and BIC are better."""
    rows: list[list[Cell]] = []
    for model_id, likelihood in evidence.likelihoods.items():
        result = evidence.method.models[model_id]
        high = "no upper end" if likelihood.total_high is None else f"{likelihood.total_high:,.0f}"
        loglik = result.fit.loglik if result.fit else None
        scores = [Number(loglik, 3), Number(likelihood.aic, 2), Number(likelihood.bic, 2)]
        rows.append([result.model.name, *scores, f"{likelihood.total_low:,.0f} to {high}"])
    return Table("Likelihood", ["Model", "Log-likelihood", "AIC", "BIC", "95% interval for the total"], rows)


def rejections(evidence: Evidence) -> Table:
    """Pass or fail in step 4."""
    passed = "It follows the data closely, and predicts at least the defects found."
    rows = []
    for result in evidence.method.models.values():
        if result.outcome == "rejected":
            rows.append([result.model.name, "Fail", result.reason])
        else:
            rows.append([result.model.name, "Pass", f"{passed} Step 5 drops it." if result.out else passed])
    return Table("The test of fit", ["Model", "Result", "Why"], rows)


def _flagged(check: WeekCheck, result: ModelResult) -> str:
    total = check.prediction.total
    text = f"{'no fit' if total is None else f'{total:,.1f}'} {check.flag or ''}".strip()
    return f"({text})" if result.out and check.prediction.week > result.out.prediction.week else text


def flags(evidence: Evidence) -> Table:
    """The R/S/D table, a row for each week."""
    results = list(evidence.method.models.values())
    rows: list[list[Cell]] = [
        [Number(checks[0].prediction.week), Number(checks[0].prediction.found), *map(_flagged, checks, results)]
        for checks in zip(*(result.checks for result in results), strict=True)
    ]
    header = [evidence.series.unit.capitalize(), "Found", *(result.model.name for result in results)]
    return Table(f"Predicted totals. {FLAG_KEY} In brackets: already out.", header, rows)


def outcomes(evidence: Evidence) -> Table:
    """What became of each model, the selected one first."""
    order = ("selected", "stable", "unstable", "rejected")
    rows: list[list[Cell]] = [
        [
            result.model.name,
            result.outcome.capitalize(),
            Number(result.fit.total if result.fit else None, 1),
            result.reason,
        ]
        for result in sorted(evidence.method.models.values(), key=lambda result: order.index(result.outcome))
    ]
    return Table("The models", ["Model", "Outcome", "Defects in all", "Why"], rows)


def what_to_expect(assessment: Assessment) -> Table:
    """The coming weeks, by the method and by the forecast."""
    policy, unit = assessment.settings.policy, assessment.evidence.series.unit
    waits = {None: "not in sight", 0: "already"}
    records: list[Record] = []
    for expected in expectations(assessment.decision):
        when = waits.get(expected.weeks_to_target) or f"in {plural(expected.weeks_to_target or 0, unit)}"
        records.append(
            {
                "By": f"The {expected.source}",
                f"Defects in the next {plural(policy.horizon, unit)}": Number(expected.defects, 1),
                f"Chance of none next {unit}": Number(expected.chance_of_quiet_week, percent=True),
                f"Down to {number(policy.target_rate)} a {unit}": when,
            }
        )
    return Table.of_records("What to expect", records)


def setting_lines(assessment: Assessment) -> Mapping[str, str]:
    """Every setting that bears on the verdict, in words."""
    settings, series, dataset = assessment.settings, assessment.evidence.series, assessment.evidence.dataset
    policy, method, rules = settings.policy, settings.method, settings.method.preset
    share, checks = policy.threshold_share, [result.checks for result in assessment.evidence.method.models.values()]
    words, subject = Rules.kept_with(dataset).decided(settings.rules.decisions), series.subject
    threshold = plural(policy.threshold, "defect") if share is None else f"{percent(share)} of the total"
    # A line is shown only where its setting is in use.
    optional = {
        "Line": subject.line.name if subject.line else "",
        "Window": f"{subject.ahead} weeks ahead" if subject.basis == "rolling" else "",
        "Parts": listing(settings.rules.only, most=30),
        "Known defects": f"Of the last {plural(series.known_within, 'week')}" if series.known_within else "",
        "Issues with no kind": settings.rules.unmarked.capitalize() if series.ledger else "",
        "Old reports closed in bulk": "Taken as fixed" if settings.rules.sweeps == "fixed" else "",
        "Also counted": listing(words.count, most=30),
        "Not counted": listing(words.ignore, most=30),
        "Read as left unfixed": listing(words.left, most=30),
        "Read as rejected": listing(words.rejected, most=30),
        "Holiday weeks": listing([str(week) for week in method.holidays], most=60),
        "Time is measured in": "effort" if method.use_effort else "",
        "Cost of a defect": "" if policy.defect_cost is None else number(policy.defect_cost),
        "Cost of a week's delay": "" if policy.week_cost is None else number(policy.week_cost),
    }
    return {
        "Component": dataset.name,
        "Judged": BASIS_NAMES[subject.basis],
        "Release": series.release or subject.take or "all",
        "Week 1 starts": day(series.start) if series.start else MISSING,
        "As of": day(series.as_of) if series.as_of else f"{series.unit} {len(series.weekly)}",
        "Defects counted": "Severe only" if settings.rules.severe_only else "All",
        "Counted in the week": CLOCKS[settings.scope.clock],
        "Threshold": threshold if policy.threshold_is_set else f"{threshold} (the default)",
        "Longest wait": plural(policy.max_wait, series.unit),
        "Forecast": f"On, at a confidence of {percent(policy.confidence)}" if policy.forecast else "Off",
        "Method": PRESETS[method.method].name,
        "Fitting": ESTIMATOR_NAMES[method.estimator],
        "Models": model_names(rules.models),
        "Least R²": f"{rules.min_r2:.4g}",
        "Tolerance": percent(rules.tolerance) + (", and a model may become steady again" if rules.restabilize else ""),
        "First fit": f"{series.unit.capitalize()} {checks[0][0].prediction.week}" if checks else MISSING,
    } | {name: value for name, value in optional.items() if value}


def settings(assessment: Assessment) -> Table:
    return Table("Settings", ["Setting", "Value"], list(setting_lines(assessment).items()))
