"""Tables that set assessments side by side: candidates, scenarios, and then against now."""

from collections.abc import Collection, Mapping
from typing import Any

from srgm_core.basics.formatting import plural, with_range
from srgm_core.present.elements.table import MISSING, Cell, Number, Record, Table
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.tables.step_tables import setting_lines
from srgm_core.present.wording import overview_texts
from srgm_core.present.wording.caution_texts import MOST_SHOWN
from srgm_core.present.wording.ranking_texts import USE_NAMES
from srgm_core.present.wording.step_findings import key_figures
from srgm_core.reliability.assessment.like_use import Use
from srgm_core.reliability.assessment.ranking import share_found
from srgm_core.reliability.overview.care import care_beside
from srgm_core.reliability.overview.peers import peers_median
from srgm_core.reliability.validation.track_record import FollowUp


def candidates(
    named: Mapping[Assessment, str], title: str = "The candidates", uses: Mapping[Assessment, Use] | None = None
) -> Table:
    """A row for each, with its use beside its count where that is known."""
    uses = uses or {}
    use_name = next((f"Use: {USE_NAMES[use.measure]}" for use in uses.values()), "Use")

    def record(assessment: Assessment) -> Record:
        series, forecast = assessment.evidence.series, assessment.forecast
        warnings = sum(finding.matters for finding in assessment.evidence.health)
        health = plural(warnings, "warning") if warnings else "Good"
        least = "at least " if assessment.decision.at_least else ""
        return {
            "Candidate": named[assessment],
            "Verdict": assessment.headline,
            "Remaining": least + with_range(forecast.median, forecast.low, forecast.high) if forecast else MISSING,
            "Known": Number(forecast.known if forecast else None),
            use_name: Number(uses[assessment].amount if assessment in uses else None),
            "Left by method": Number(assessment.residual, 1),
            "Weeks": Number(len(series.weekly)),
            "Found": Number(series.found),
            "Share found": Number(share_found(assessment), percent=True),
            "Replaced by": assessment.subject.superseded_by or MISSING,
            "Data health": "Unfit" if assessment.evidence.unfit else health,
        }

    return Table.of_records(title, list(map(record, named))).without_empty_columns()


def ranking(comparison: Comparison) -> Table:
    """The candidates, the best first."""
    title = f"The candidates{' on rolling use' if comparison.on_rolling else ''}, best first"
    named = {comparison.judged[candidate]: comparison.names[candidate] for candidate in comparison.ranked}
    return candidates(named, title, {comparison.judged[candidate]: use for candidate, use in comparison.uses.items()})


def care(comparison: Comparison) -> Table:
    """Each candidate's reports a year, and its measures of care, which do not grow with a project's size."""
    rows: list[list[Cell]] = []
    names = overview_texts.MEASURE_NAMES
    for assessment in comparison.ranked:
        if found := care_beside(assessment):
            measures = [overview_texts.measure(key, getattr(found, key)) or MISSING for key in names]
            rows.append([comparison.names[assessment], Number(found.reports_a_year), *measures])
    if rows:
        middle = (overview_texts.measure(key, peers_median(key)) or MISSING for key in names)
        rows.append(["Middle bundled project", Number(peers_median("reports_a_year")), *middle])
    header = ["Candidate", "Bug reports a year", *names.values()]
    return Table("How each looks after its bugs, whatever its size", header, rows)


def candidate_cautions(comparison: Comparison) -> Table:
    """What bars each candidate's verdict, and the heaviest cautions beside it."""
    rows = []
    for assessment in comparison.ranked:
        judged = comparison.judged[assessment]
        barred = [judged.reason] if judged.decision.unfit else []
        rows += [[comparison.names[assessment], text] for text in [*barred, *judged.cautions][:MOST_SHOWN]]
    return Table("Cautions", ["Candidate", "Caution"], rows)


def scenarios(named: Mapping[str, Assessment]) -> Table:
    """The results of scenarios, and the settings in which they differ."""
    results = [{"Verdict": one.headline, **key_figures(one), "Why": one.reason} for one in named.values()]
    settings = [setting_lines(assessment) for assessment in named.values()]
    differing = [row for row in _by_label(settings) if len(set(row[1:])) > 1]
    return Table("Side by side, on today's data", ["", *named], [*differing, *_by_label(results)])


def _by_label(columns: Collection[Mapping[str, Cell]]) -> list[list[Cell]]:
    """A row for each label that any of the columns has."""
    labels = dict.fromkeys(label for column in columns for label in column)
    return [[label, *(column.get(label, MISSING) for column in columns)] for label in labels]


def then_and_now(frozen: Mapping[str, Any], later: FollowUp | None) -> Table:
    """A recorded result, beside today's if the component is still there."""

    def column(result: Mapping[str, Any], verdict: str) -> Record:
        left = result["forecast"]
        return {
            "Verdict": verdict,
            "As of": result["as_of"] or MISSING,
            "Weeks": Number(len(result["weekly"])),
            "Found": Number(sum(result["weekly"])),
            "Left by method": Number(result["residual"], 1),
            "Left by forecast": with_range(left["median"], left["low"], left["high"]) if left else MISSING,
            "Threshold": Number(result["threshold"], 1 if result["threshold"] % 1 else 0),
            "Open reports": Number(result["open_reports"]),
        }

    columns = {"On the day": column(frozen, frozen["headline"])}
    if later:
        now = Assessment.in_words(later.now)
        columns["On today's data"] = column(now.as_dict(), now.headline)
    return Table("The figures", ["", *columns], _by_label(columns.values()))
