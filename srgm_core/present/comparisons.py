"""Tables that set assessments side by side: candidates, scenarios, and then against now."""

from collections.abc import Mapping
from typing import Any

from srgm_core.assessment.comparison import Comparison, share_found
from srgm_core.assessment.result import Assessment
from srgm_core.present.findings import key_figures
from srgm_core.present.table import MISSING, Cell, Number, Table
from srgm_core.present.tables import setting_lines
from srgm_core.validation.follow_up import FollowUp
from srgm_core.words import plural, with_range


def candidates(named: Mapping[Assessment, str], title: str = "The candidates") -> Table:
    """A row for each candidate."""
    rows: list[list[Cell]] = []
    for one, name in named.items():
        series, warnings = one.evidence.series, sum(finding.matters for finding in one.evidence.health)
        rows.append(
            [
                name,
                one.headline,
                Number(len(series.weekly)),
                Number(series.found),
                Number(one.residual, 1),
                key_figures(one).get("Forecast: remaining", MISSING),
                Number(share_found(one), percent=True),
                Number(series.open_reports),
                plural(warnings, "warning") if warnings else "Good",
            ]
        )
    header = ["Candidate", "Verdict", "Weeks", "Found", "Left by method", "Left by forecast", "Share found"]
    return Table(title, [*header, "Open reports", "Data health"], rows)


def ranking(comparison: Comparison) -> Table:
    """The candidates, the best first."""
    return candidates({one: comparison.names[one] for one in comparison.ranked}, "The candidates, best first")


def candidate_cautions(comparison: Comparison) -> Table:
    """What stands beside each candidate's verdict."""
    rows = [[comparison.names[one], caution] for one in comparison.ranked for caution in one.cautions]
    return Table("Cautions", ["Candidate", "Caution"], rows)


def alternative(other: Assessment) -> str:
    """Another release of the same component that would pass."""
    return (
        f"Another release would pass: {other.evidence.title}, with {plural(other.evidence.series.found, 'defect')} "
        "found. Check that it does not inherit defects that were reported against this one."
    )


def scenarios(named: Mapping[str, Assessment]) -> Table:
    """The results of scenarios, and the settings in which they differ."""
    results = [{"Verdict": one.headline, **key_figures(one), "Why": one.reason} for one in named.values()]
    settings = [setting_lines(one) for one in named.values()]

    def rows(columns: Any) -> list[list[str]]:
        labels = dict.fromkeys(label for column in columns for label in column)
        return [[label, *(column.get(label, MISSING) for column in columns)] for label in labels]

    differing = [row for row in rows(settings) if len(set(row[1:])) > 1]
    return Table("Side by side, on today's data", ["", *named], [*differing, *rows(results)])


def then_and_now(frozen: Mapping[str, Any], later: FollowUp | None) -> Table:
    """A recorded result, beside today's if the component is still there."""

    def column(result: Mapping[str, Any], verdict: str) -> list[Cell]:
        forecast = result["forecast"]
        return [
            verdict,
            result["as_of"] or MISSING,
            Number(len(result["weekly"])),
            Number(sum(result["weekly"])),
            Number(result["residual"], 1),
            with_range(forecast["median"], forecast["low"], forecast["high"]) if forecast else MISSING,
            Number(result["threshold"], 1),
            Number(result["open_reports"]),
        ]

    labels = ["Verdict", "As of", "Weeks", "Found", "Left by method", "Left by forecast", "Threshold", "Open reports"]
    columns = {"On the day": column(frozen, frozen["headline"])}
    if later:
        columns["On today's data"] = column(later.now.as_dict(), later.now.headline)
    return Table("The figures", ["", *columns], list(zip(labels, *columns.values(), strict=True)))


def since_then(later: FollowUp) -> str:
    """What has changed since a decision, and whether the forecast held."""
    unit = later.now.evidence.series.unit
    if not later.weeks_since:
        change = f", though the count has changed by {later.found_since:+,}" if later.found_since else ""
        return f"The data has no new {unit} since this decision{change}. Refresh the component on Collect."
    said = f"In the {plural(later.weeks_since, unit)} since, the count of defects changed by {later.found_since:+,}."
    if later.expected is None:
        return said
    outcome = "held" if later.outcome == "within" else f"was too {'low' if later.outcome == 'above' else 'high'}"
    return f"{said} The forecast {outcome}: it expected {later.expected[0]:,} to {later.expected[1]:,}."
