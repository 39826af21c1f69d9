"""The sentences and tables on how far a result can be trusted."""

from collections.abc import Mapping, Sequence
from typing import Any

from srgm_core.decision.reasons import VERDICT_NAMES
from srgm_core.growth.models import MODELS
from srgm_core.present.findings import model_names
from srgm_core.present.table import MISSING, Cell, Number, Table
from srgm_core.present.tables import NO_FIT
from srgm_core.series.ledger import THIN_DEFECTS
from srgm_core.validation.clocks import CLOCK_MEASURES, SIGNIFICANCE, ClockStudy
from srgm_core.validation.holdout import Holdout, HoldoutStudy
from srgm_core.validation.measures import MEASURES
from srgm_core.validation.replay import REPLAYED
from srgm_core.validation.sensitivity import Sensitivity
from srgm_core.validation.track_record import Hindsight, range_outcome
from srgm_core.words import listing, number, plural

REPLAY_KEY = (
    "Error is the mean of |ln((estimate + 1) / (truth + 1))|: 0.69 is a factor of two. Brier scores the chance of "
    "staying within the threshold: 0 is perfect, and a coin scores 0.25. Wrong adopts are a share of the adopts; "
    "missed adopts, of the releases that did stay within the threshold."
)
_REPLAY_COLUMNS = {
    "answered": "Answers",
    "too_low": "Too low",
    "error": "Error",
    "coverage": "In the range",
    "above_range": "Above it",
    "brier": "Brier",
    "adopts": "Says adopt",
    "wrong_adopts": "Wrong adopts",
    "missed_adopts": "Missed adopts",
}


def _share(value: float | None) -> Number:
    return Number(value, percent=True)


def replay_finding(figures: Mapping[str, Any]) -> str:
    """The replay's headline."""
    group = figures["overall"] if figures["overall"]["cases"] else figures["thin"]
    forecast, method = group["forecast"], group["method"]
    said = (
        f"Replayed on {plural(group['cases'], 'past case')}, "
        f"the forecast's range held the truth in {_share(forecast['coverage'])}."
    )
    if forecast["wrong_adopts"] is None or method["wrong_adopts"] is None:
        return said
    return (
        f"{said} At a threshold of {number(figures['threshold'])}, {_share(forecast['wrong_adopts'])} of its “adopt” "
        f"verdicts were wrong, against {_share(method['wrong_adopts'])} for the published method alone."
    )


def replay_tables(figures: Mapping[str, Any]) -> list[Table]:
    """Overall first, then by week, then the thin cases."""
    groups = {"All weeks": figures["overall"]} | {f"At week {week}": one for week, one in figures["by_week"].items()}
    groups[f"Thin evidence, under {THIN_DEFECTS} defects"] = figures["thin"]
    return [
        Table(
            f"{title}: {plural(group['cases'], 'case')} in {plural(group['projects'], 'project')}",
            ["", *_REPLAY_COLUMNS.values()],
            [
                [
                    name,
                    *(
                        Number(group[key][one], 2) if one in ("error", "brier") else _share(group[key][one])
                        for one in _REPLAY_COLUMNS
                    ),
                ]
                for key, name in REPLAYED.items()
            ],
        )
        for title, group in groups.items()
        if group["cases"]
    ]


def published_series_finding(figures: Mapping[str, Any]) -> str:
    """How the forecast does on count series."""
    series = figures["published_series"]
    return (
        f"On {series['cases']} published count series cut at two thirds, "
        "the range for the last third held the truth in "
        f"{_share(series['coverage'])}, with an error of {series['error']:.2f}; "
        f"{_share(series['too_low'])} were too low."
    )


def track_record(title: str, looks: Sequence[Hindsight]) -> Table:
    """What we would have said, beside what then happened."""
    rows: list[list[Cell]] = []
    for look in looks:
        then, expected = look.assessment, look.expected
        rows.append(
            [
                then.evidence.series.release or then.evidence.dataset.name,
                Number(len(then.evidence.series.weekly)),
                Number(then.evidence.series.found),
                then.headline,
                Number(then.residual),
                Number(then.forecast.median if then.forecast else None),
                Number(look.weeks_after),
                f"{expected[0]:,} to {expected[1]:,}" if expected else MISSING,
                Number(look.found_after),
                {"within": "Held", "above": "Too low", "below": "Too high"}.get(
                    range_outcome(look.found_after, expected) or "", MISSING
                ),
            ]
        )
    said = ["At week", "Found by then", "Verdict", "Left by method", "Left by forecast"]
    return Table(title, ["Release", *said, "Weeks seen since", "Expected in them", "Found in them", "Forecast"], rows)


def holdout_finding(test: Holdout) -> str:
    """Whether the method chose the best predictor."""
    opening = f"Fitted on {test.fitted_weeks} of {plural(int(test.weeks[-1]), test.unit)}"
    if not test.best_predictors:
        return f"{opening}, no model had a finite fit."
    best = f"{opening}, the best predictor of the last count was {model_names(test.best_predictors)}."
    if test.selected is None:
        return f"{best} The method chose no model."
    standing = {1: "the best", 2: "the second best"}.get(test.selected_rank or 0, f"number {test.selected_rank}")
    return f"{best} The method chose {MODELS[test.selected].name}, {standing}."


def holdout_table(test: Holdout) -> Table:
    """Every measure for every model, each with its rank."""
    ranks = {measure: test.ranks(measure) for measure in MEASURES}
    rows: list[list[Cell]] = []
    for key, model in MODELS.items():
        if score := test.scores.get(key):
            shown = [f"{Number(score.measures[one], 1 if one == 'mse' else 3)} ({ranks[one][key]})" for one in MEASURES]
            rows.append([model.name, Number(score.total, 1), Number(score.r2, 4), *shown])
        else:
            rows.append([model.name, NO_FIT, *[MISSING] * (len(MEASURES) + 1)])
    header = ["Model", "Total", "R²", *(measure.name for measure in MEASURES.values())]
    return Table(f"{test.name}: measures, with ranks in brackets", header, rows)


def study_finding(study: HoldoutStudy) -> str:
    """The rate beside the paper's."""
    return (
        f"Of {len(study.tests)} series, the method chose a model for {study.answered}: the best predictor for "
        f"{study.chose_within(1)}, and the best or second best for {study.chose_within(2)}. "
        "The 2015 paper reports the best for 17 of 21, and the second best for the rest."
    )


def study_tables(study: HoldoutStudy) -> list[Table]:
    """The models over all the series, and the choice in each."""
    models: list[list[Cell]] = [
        [MODELS[key].name, Number(one["fits"]), Number(one["best"]), *(Number(one[name], 3) for name in MEASURES)]
        for key, one in study.medians().items()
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
        Table("Median measures", ["Model", "Fits", "Best by PRE", *(one.name for one in MEASURES.values())], models),
        Table("The choice in each series", ["Series", "Best predictor", "The method chose", "Its rank"], choices),
    ]


def clocks_finding(study: ClockStudy) -> str:
    """Whether the clock matters."""
    differing = sum(test.p_value < SIGNIFICANCE for test in study.tests)
    return (
        f"Over {plural(study.releases, 'release')}, counting by the created or by the {study.other} date made a clear "
        f"difference in {differing} of {plural(len(study.tests), 'test')} (Mann-Whitney, p under {SIGNIFICANCE})."
    )


def clocks_table(study: ClockStudy) -> Table:
    """The medians and the tests."""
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


def sensitivity_finding(sensitivity: Sensitivity) -> str:
    """One sentence for beside the verdict; empty where nothing was fitted."""
    tried, others = len(sensitivity.cells), sensitivity.others
    if not tried:
        return ""
    if not others:
        return f"The verdict holds under all {tried} reasonable settings of the method that were tried."
    rest = listing([f"“{VERDICT_NAMES[verdict].lower()}” under {count}" for verdict, count in others.most_common()])
    return (
        f"The verdict holds under {tried - others.total()} of {tried} reasonable settings of the method; it is {rest}."
    )


def sensitivity_table(sensitivity: Sensitivity) -> Table:
    """The map, a row for each combination."""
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
