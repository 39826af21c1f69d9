"""The sentences on how far a result can be trusted."""

from collections.abc import Mapping
from typing import Any

from srgm_core.basics.formatting import day, listing, number, plural
from srgm_core.present.wording.model_reasons import model_names
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.validation.clocks import SIGNIFICANCE, ClockStudy
from srgm_core.reliability.validation.holdout import Holdout, HoldoutStudy
from srgm_core.reliability.validation.sensitivity import Sensitivity
from srgm_core.reliability.validation.track_record import FollowUp

REPLAY_KEY = (
    "Error is the mean of |ln((estimate + 1) / (truth + 1))|: 0.69 is a factor of two. “By project” gives each project "
    "the same weight. Wrong adopts are a share of the adopts; missed adopts, of the cases that did stay within the "
    "threshold. A close adopt is one whose estimate was at least half the threshold."
)
# The parts of a replay, by their key in its figures.
REPLAYED = {"lines": "release lines", "rolling": "rolling use", "overall": "single releases"}
OUTCOMES = {"within": "held", "above": "was too low", "below": "was too high"}


def replayed_part(figures: Mapping[str, Any], basis: str) -> str:
    """The part of a replay that speaks for a basis, or else the first that has cases."""
    wanted = {"line": "lines", "rolling": "rolling"}.get(basis, "overall")
    return next((part for part in (wanted, *REPLAYED) if figures[part]["cases"]), "thin")


def replay_finding(figures: Mapping[str, Any], part: str) -> str:
    """The headline of one part of a replay."""
    group = figures[part]
    forecast = group["forecast"]
    cases = f"{plural(group['cases'], 'past case')} of {REPLAYED.get(part, 'thin releases')}"
    if forecast["coverage"] is None:
        return f"None of {cases} could be given a verdict."
    said = f"Replayed on {cases}, the forecast's range held the truth in {forecast['coverage']:.0%}."
    if forecast["wrong_adopts"] is not None:
        said += (
            f" At a threshold of {number(figures['threshold'])}, "
            f"{forecast['wrong_adopts']:.0%} of its “adopt” verdicts were wrong."
        )
    return said


def waits_finding(figures: Mapping[str, Any], part: str) -> str:
    """Whether promised dates held."""
    said, second = [], figures[part].get("second_threshold", {})
    for threshold, scored in ((figures["threshold"], figures[part]), (second.get("threshold"), second)):
        waits = scored.get("waits")
        if waits and waits["cases"]:
            dates = plural(waits["cases"], "promised date")
            said.append(
                f"At a threshold of {number(threshold)}, {waits['held']:.0%} of {dates} "
                f"held; {waits['held_already']:.0%} were within it already."
            )
    return " ".join(said)


def published_series_finding(figures: Mapping[str, Any]) -> str:
    """How the forecast does on count series."""
    series = figures["published_series"]
    return (
        f"On {series['cases']} published count series cut at two thirds, the range for the last third held the truth "
        f"in {series['coverage']:.0%}, with an error of {series['error']:.2f}; {series['too_low']:.0%} were too low."
    )


EARLIER_DEFINITION = (
    "This decision is followed up as it was counted then, when every closed bug passed for a released fix. "
    "Today's figure on Adoption may be higher."
)


def since_then(later: FollowUp) -> str:
    """What has changed since a decision, and whether the forecast held."""
    judged = ""
    if later.expected and later.outcome:
        judged = f" The forecast {OUTCOMES[later.outcome]}: it expected {later.expected[0]:,} to {later.expected[1]:,}."
    if later.due and later.expected:
        return f"Its window closed on {day(later.due)}, with {plural(later.found_since, 'defect')} in all.{judged}"
    if later.due:
        as_of = later.now.evidence.series.as_of
        if as_of and as_of >= later.due:
            return f"Its window closed on {day(later.due)}, but there is no forecast, or no whole data, to judge."
        return (
            f"The forecast can be judged once the data reaches {day(later.due)}. So far its window holds "
            f"{plural(later.found_since, 'defect')}. Refresh the component on Home."
        )
    unit = later.now.evidence.series.unit
    if not later.weeks_since:
        change = f", though the count has changed by {later.found_since:+,}" if later.found_since else ""
        return f"The data has no new {unit} since this decision{change}. Refresh the component on Home."
    since = plural(later.weeks_since, unit)
    return f"In the {since} since, the count of defects changed by {later.found_since:+,}.{judged}"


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


def study_finding(study: HoldoutStudy) -> str:
    """How often the method chose the best predictor, beside the paper's rate."""
    return (
        f"Of {len(study.tests)} series, the method chose a model for {study.answered}: the best predictor for "
        f"{study.chose_within(1)}, and the best or second best for {study.chose_within(2)}. "
        "The 2015 paper reports the best for 17 of 21, and the second best for the rest."
    )


def clocks_finding(study: ClockStudy) -> str:
    """Whether the clock matters."""
    differing = sum(test.p_value < SIGNIFICANCE for test in study.tests)
    return (
        f"Over {plural(study.releases, 'release')}, counting by the created or by the {study.other} date made a clear "
        f"difference in {differing} of {plural(len(study.tests), 'test')} (Mann-Whitney, p under {SIGNIFICANCE})."
    )


def sensitivity_finding(sensitivity: Sensitivity) -> str:
    """One sentence for beside the verdict; empty where nothing was fitted."""
    tried, others = len(sensitivity.cells), sensitivity.others
    if not tried:
        return ""
    if not sensitivity.with_a_say:
        return "The published method has no say in this verdict, so its settings cannot change it."
    if not others and sensitivity.with_a_say < tried:
        return (
            f"The verdict is the same under {tried} reasonable settings of the method, "
            f"which has a say under {sensitivity.with_a_say} of them."
        )
    if not others:
        return f"The verdict holds under all {tried} reasonable settings of the method that were tried."
    rest = listing([f"“{VERDICT_NAMES[verdict].lower()}” under {count}" for verdict, count in others.most_common()])
    return (
        f"The verdict holds under {tried - others.total()} of {tried} reasonable settings of the method; it is {rest}."
    )
