"""The sentences on how far a result can be trusted, on invented studies."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from srgm_core.present.wording import study_texts
from srgm_core.reliability.validation.clocks import ClockStudy, ClockTest
from srgm_core.reliability.validation.holdout import Holdout, HoldoutStudy, ModelScore
from srgm_core.reliability.validation.sensitivity import Cell, Sensitivity
from srgm_core.reliability.validation.track_record import FollowUp
from tests.support.candidates import candidate


def replayed(part="lines", coverage=0.8, wrong_adopts=0.05, **more):
    forecast = {"coverage": coverage, "wrong_adopts": wrong_adopts}
    return {"threshold": 10, part: {"cases": 1200, "forecast": forecast, **more}}


@pytest.mark.parametrize(
    ("basis", "with_cases", "part"),
    [
        ("line", ["lines", "rolling", "overall"], "lines"),
        ("rolling", ["lines", "rolling", "overall"], "rolling"),
        ("release", ["lines", "rolling", "overall"], "overall"),
        ("line", ["rolling", "overall"], "rolling"),
        ("line", [], "thin"),
    ],
)
def test_the_part_of_a_replay_that_speaks_for_a_basis(basis, with_cases, part):
    figures = {name: {"cases": int(name in with_cases)} for name in ("lines", "rolling", "overall")}
    assert study_texts.replayed_part(figures, basis) == part


@pytest.mark.parametrize(
    ("part", "name"),
    [("lines", "release lines"), ("rolling", "rolling use"), ("overall", "single releases"), ("thin", "thin releases")],
)
def test_the_headline_of_a_replay(part, name):
    held = f"Replayed on 1,200 past cases of {name}, the forecast's range held the truth in 80%."
    assert [
        study_texts.replay_finding(replayed(part, *scores), part) for scores in ((0.8, 0.05), (0.8, None), (None,))
    ] == [
        f"{held} At a threshold of 10, 5% of its “adopt” verdicts were wrong.",
        held,
        f"None of 1,200 past cases of {name} could be given a verdict.",
    ]


def test_whether_promised_dates_held():
    second = {"threshold": 30, "waits": {"cases": 1, "held": 1, "held_already": 0}}
    figures = replayed(waits={"cases": 12, "held": 0.75, "held_already": 0.5}, second_threshold=second)
    assert study_texts.waits_finding(figures, "lines") == (
        "At a threshold of 10, 75% of 12 promised dates held; 50% were within it already. "
        "At a threshold of 30, 100% of 1 promised date held; 0% were within it already."
    )
    assert study_texts.waits_finding(replayed(waits={"cases": 0}), "lines") == ""


def test_the_published_series():
    figures = {"published_series": {"cases": 23, "coverage": 0.9, "error": 0.754, "too_low": 0.3}}
    assert study_texts.published_series_finding(figures) == (
        "On 23 published count series cut at two thirds, the range for the last third held the truth in 90%, "
        "with an error of 0.75; 30% were too low."
    )


@pytest.mark.parametrize(
    ("weeks", "found", "expected", "due", "said"),
    [
        (0, 0, None, None, "The data has no new week since this decision. Refresh the component on Home."),
        (
            0,
            -2,
            None,
            None,
            "The data has no new week since this decision, though the count has changed by -2. "
            "Refresh the component on Home.",
        ),
        (3, 5, None, None, "In the 3 weeks since, the count of defects changed by +5."),
        (
            3,
            5,
            (2, 9),
            None,
            "In the 3 weeks since, the count of defects changed by +5. The forecast held: it expected 2 to 9.",
        ),
        (
            3,
            10,
            (2, 9),
            20,
            "Its window closed on 20 Feb 2020, with 10 defects in all. The forecast was too low: it expected 2 to 9.",
        ),
        (
            3,
            1,
            (2, 9),
            20,
            "Its window closed on 20 Feb 2020, with 1 defect in all. The forecast was too high: it expected 2 to 9.",
        ),
        (3, 5, None, 24, "Its window closed on 24 Feb 2020, but there is no forecast, or no whole data, to judge."),
        (
            3,
            5,
            None,
            25,
            "The forecast can be judged once the data reaches 25 Feb 2020. So far its window holds 5 defects. "
            "Refresh the component on Home.",
        ),
    ],
)
def test_what_happened_since_a_decision(weeks, found, expected, due, said):
    """The data ends on 24 Feb 2020."""
    assert study_texts.since_then(FollowUp(candidate(), weeks, found, expected, due and date(2020, 2, due))) == said


ERRORS = {"logistic": 0.1, "delayed-s": 0.2, "gompertz": 0.3}


def held_out(selected):
    scores = {key: ModelScore(50, 0.9, np.zeros(12), {"pre": error}) for key, error in ERRORS.items()}
    return Holdout("x", "week", np.arange(1, 13), np.zeros(12), 8, scores, selected, tuple(ERRORS))


@pytest.mark.parametrize(
    ("selected", "chosen"),
    [
        ("logistic", "Logistic, the best"),
        ("delayed-s", "Delayed S, the second best"),
        ("gompertz", "Gompertz, number 3"),
        (None, "no model"),
    ],
)
def test_whether_the_method_chose_the_best_predictor(selected, chosen):
    assert study_texts.holdout_finding(held_out(selected)) == (
        f"Fitted on 8 of 12 weeks, the best predictor of the last count was Logistic. The method chose {chosen}."
    )


def test_a_study_of_many_series():
    unfitted = replace(held_out(None), scores={})
    assert study_texts.holdout_finding(unfitted) == "Fitted on 8 of 12 weeks, no model had a finite fit."
    study = HoldoutStudy([unfitted, *map(held_out, ["logistic", "delayed-s", "delayed-s", "gompertz"])])
    assert study_texts.study_finding(study) == (
        "Of 5 series, the method chose a model for 4: the best predictor for 1, and the best or second best for 3. "
        "The 2015 paper reports the best for 17 of 21, and the second best for the rest."
    )


def test_whether_the_clock_matters():
    tests = [ClockTest("logistic", "r2", 0.9, 0.8, p_value) for p_value in (0.01, 0.05, 0.5)]
    assert study_texts.clocks_finding(ClockStudy("fixed", 4, [], tests)) == (
        "Over 4 releases, counting by the created or by the fixed date made a clear difference in 1 of 3 tests "
        "(Mann-Whitney, p under 0.05)."
    )


@pytest.mark.parametrize(
    ("verdicts", "with_a_say", "said"),
    [
        ([], 0, ""),
        (["adopt"] * 3, 0, "The published method has no say in this verdict, so its settings cannot change it."),
        (
            ["adopt"] * 3,
            2,
            "The verdict is the same under 3 reasonable settings of the method, which has a say under 2 of them.",
        ),
        (["adopt"] * 3, 3, "The verdict holds under all 3 reasonable settings of the method that were tried."),
        (
            ["choose-another", "wait", "wait", "adopt"],
            3,
            "The verdict holds under 1 of 4 reasonable settings of the method; "
            "it is “wait” under 2 and “choose another” under 1.",
        ),
    ],
)
def test_whether_an_adopt_holds_under_other_settings(verdicts, with_a_say, said):
    cells = [Cell(0.95, 0.1, 0.75, None, None, verdict, None) for verdict in verdicts]
    assert study_texts.sensitivity_finding(Sensitivity("adopt", cells, with_a_say)) == said
