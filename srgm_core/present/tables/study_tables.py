"""The tables on how far a result can be trusted."""

from collections.abc import Mapping, Sequence
from typing import Any

from srgm_core.basics.formatting import day, plural
from srgm_core.defects.counting.ledger import THIN_DEFECTS
from srgm_core.present.elements.table import MISSING, Cell, Number, Record, Table, with_rows
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.tables.step_tables import NO_FIT
from srgm_core.present.wording.model_reasons import model_names
from srgm_core.present.wording.study_texts import REPLAYED
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.validation.clocks import CLOCK_MEASURES, ClockStudy
from srgm_core.reliability.validation.holdout import MEASURES, Holdout, HoldoutStudy
from srgm_core.reliability.validation.sensitivity import Sensitivity
from srgm_core.reliability.validation.track_record import Hindsight, range_outcome

_COLUMNS = {
    "answered": "Answers",
    "error": "Error",
    "error_by_project": "Error, by project",
    "coverage": "In the range",
    "coverage_by_project": "In it, by project",
    "above_range": "Above it",
    "adopts": "Says adopt",
    "wrong_adopts": "Wrong adopts",
    "close_adopts": "Close adopts",
    "wrong_close_adopts": "Wrong among them",
    "missed_adopts": "Missed adopts",
}
ON_REMAINING = {
    "forecast": "The forecast",
    "forecast_release": "The forecast, from one release's export",
    "method_on_remaining": "The published method",
    "known_and_again": "Rule: known + the last 26 weeks again",
    "known_and_pace": "Rule: known + 26 weeks at today's pace",
    "known_and_last_half": "Rule: known + the last half of its age again",
    "known_alone": "Rule: the known alone",
}
_ON_LATER_FIXES = {
    "method": "The published method",
    "forecast_fixed_only": "The forecast, from an export of fixed bugs",
    "forecast_counts": "The forecast, from counts alone",
    "fixed_in_last_half": "Rule: as many as were fixed in the last half of its age",
    "share": "Rule: half as many again",
    "zero": "Rule: none remain",
}
_RANGE_NAMES = {"within": "Held", "above": "Too low", "below": "Too high", None: MISSING}
_SOURCES = {
    "github": "GitHub, with bug labels",
    "jira": "Jira or Trac, with every fate",
    "unlabelled": "Apart: GitHub, without labels",
    "fixed-only": "Apart: Jira, only bugs fixed in the end",
}


def _share(value: float | None) -> Number:
    return Number(value, percent=True)


def _scores(scores: Mapping[str, float | None]) -> list[Cell]:
    decimals = {"error": 2, "error_by_project": 2, "close_adopts": 0}
    return [Number(scores[key], decimals[key]) if key in decimals else _share(scores[key]) for key in _COLUMNS]


def _best_rule(group: Mapping[str, Any]) -> Number:
    return Number(min(scores["error"] for name, scores in group.items() if name.startswith("known")), 2)


def _size(group: Mapping[str, Any]) -> str:
    return f"{plural(group['cases'], 'case')} in {plural(group['projects'], 'project')}"


def _rivals(title: str, group: Mapping[str, Any], names: Mapping[str, str]) -> Table:
    rows = [[name, *_scores(group[key])] for key, name in names.items() if key in group]
    return Table(f"{title}: {_size(group)}", ["", *_COLUMNS.values()], rows)


def replay_tables(figures: Mapping[str, Any], part: str) -> list[Table]:
    """The forecast beside its rivals, and then the forecast alone in each subset of the cases."""
    group, title = figures[part], REPLAYED.get(part, "thin releases").capitalize()
    weeks = figures["by_week"] if part == "overall" else group.get("by_week", {})
    subsets = {f"At week {week}": subset for week, subset in weeks.items()}
    subsets |= {f"Family: {family}": subset for family, subset in group.get("by_family", {}).items()}
    second = group.get("second_threshold")
    if second:
        subsets[f"At a threshold of {second['threshold']}"] = second
    # A source that has all of the headline's cases would only repeat it.
    by_source = {
        key: subset for key, subset in group.get("by_source", {}).items() if subset["forecast"] != group["forecast"]
    }
    subsets |= {name: by_source[key] for key, name in _SOURCES.items() if key in by_source}
    if part == "overall":
        subsets[f"Apart: under {THIN_DEFECTS} fixed defects"] = figures["thin"]
    if part == "rolling" and "parts" in figures:
        subsets["Limited to one area label"] = figures["parts"]
        subsets["The same, where bugs with no area count as none of ours"] = figures["parts"]["named_only"]
    rows = [
        [name, Number(subset["cases"]), *_scores(subset["forecast"]), _best_rule(subset)]
        for name, subset in subsets.items()
        if subset["cases"]
    ]
    return with_rows(
        _rivals(title, group, ON_REMAINING),
        Table(f"{title}: the forecast, in detail", ["", "Cases", *_COLUMNS.values(), "Best rule's error"], rows),
        _rivals(f"{title}, counting only later fixes as the papers do", group, _ON_LATER_FIXES),
    )


def track_record(title: str, looks: Sequence[Hindsight[Assessment]]) -> Table:
    """What we would have said, beside what then happened."""
    return Table.of_records(title, list(map(_hindsight, looks)))


def _hindsight(look: Hindsight[Assessment]) -> Record:
    then, series, expected = look.assessment, look.assessment.evidence.series, look.expected
    return {
        "Subject": then.evidence.title,
        "As of": day(series.as_of) if series.as_of else MISSING,
        "At week": Number(len(series.weekly)),
        "Found by then": Number(series.found),
        "Verdict": then.headline,
        "Left by method": Number(then.residual),
        "Left by forecast": Number(then.forecast.median if then.forecast else None),
        "Weeks seen since": Number(look.weeks_after),
        "Expected in them": f"{expected[0]:,} to {expected[1]:,}" if expected else MISSING,
        "Found in them": Number(look.found_after),
        "Forecast": _RANGE_NAMES[range_outcome(look.found_after, expected)],
    }


def holdout_table(test: Holdout) -> Table:
    """Every measure for every model, each with its rank."""
    ranks = {measure: test.ranks(measure) for measure in MEASURES}
    rows: list[list[Cell]] = []
    for key, model in MODELS.items():
        if score := test.scores.get(key):
            shown = [
                f"{Number(score.measures[measure], 1 if measure == 'mse' else 3)} ({ranks[measure][key]})"
                for measure in MEASURES
            ]
            rows.append([model.name, Number(score.total, 1), Number(score.r2, 4), *shown])
        else:
            rows.append([model.name, NO_FIT, *[MISSING] * (len(MEASURES) + 1)])
    header = ["Model", "Total", "R²", *(measure.name for measure in MEASURES.values())]
    return Table(f"{test.name}: measures, with ranks in brackets", header, rows)


def study_tables(study: HoldoutStudy) -> list[Table]:
    """The models over all the series, and the choice in each."""
    models: list[list[Cell]] = [
        [MODELS[key].name, Number(row["fits"]), Number(row["best"]), *(Number(row[name], 3) for name in MEASURES)]
        for key, row in study.medians().items()
    ]
    choices: list[list[Cell]] = [
        [
            test.name,
            model_names(test.best_predictors) or MISSING,
            model_names([test.selected] if test.selected else []) or "none",
            Number(test.selected_rank),
        ]
        for test in study.tests
    ]
    return [
        Table("Median measures", ["Model", "Fits", "Best by PRE", *(kind.name for kind in MEASURES.values())], models),
        Table("The choice in each series", ["Series", "Best predictor", "The method chose", "Its rank"], choices),
    ]


def clocks_table(study: ClockStudy) -> Table:
    """Each clock's median measures, and the tests of their difference."""
    rows: list[list[Cell]] = [
        [
            CLOCK_MEASURES[test.measure],
            MODELS[test.model].name,
            Number(test.created_median, 3),
            Number(test.other_median, 3),
            Number(test.p_value, 3),
        ]
        for test in sorted(study.tests, key=lambda test: (list(CLOCK_MEASURES).index(test.measure), test.model))
    ]
    return Table("Medians by clock", ["Measure", "Model", "Created", study.other.capitalize(), "p"], rows)


def sensitivity_table(sensitivity: Sensitivity) -> Table:
    """A row for each combination of settings."""
    rows: list[list[Cell]] = [
        [
            Number(cell.min_r2, 2),
            _share(cell.tolerance),
            _share(cell.window),
            MODELS[cell.selected].name if cell.selected else "none",
            Number(cell.residual, 1),
            VERDICT_NAMES[cell.verdict],
        ]
        for cell in sensitivity.cells
    ]
    return Table("Other settings", ["Least R²", "Tolerance", "Window", "Selected", "Left by method", "Verdict"], rows)
