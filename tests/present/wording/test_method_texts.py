"""The sentences of the seven steps, on invented fits."""

from dataclasses import replace

import numpy as np
import pytest

from srgm_core.present.wording import step_findings
from srgm_core.present.wording.model_reasons import cure, model_names, no_model_reason
from srgm_core.reliability.decision.planning import Costs
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.presets import MethodSettings
from srgm_core.reliability.method.screening import NearMiss, Prediction, WeekCheck
from tests.support.candidates import candidate
from tests.support.data import assessed, github, github_project
from tests.support.estimates import draining, halving, no_model

(STEADY,) = halving(10).models.values()


def put_out(fault, total=50.0, r2=0.99, move=None):
    """In week 8, when 40 were found."""
    check = WeekCheck(Prediction(8, 40, total, r2), move, "D" if fault == "moved" else "R", fault)
    return replace(
        STEADY, outcome="unstable" if fault == "moved" else "rejected", out=check, _check=lambda: [check] * 2
    )


def predicting(key, total, r2=0.9, run=STEADY):
    return replace(run, model=MODELS[key], fits=[replace(STEADY.fit, model=MODELS[key], total=total, r2=r2)])


def evidence_of(selected, *runs):
    models = {run.model.id: replace(run, outcome="selected") if run.model.id == selected else run for run in runs}
    method = replace(halving(10), models=models)
    return candidate(method=method).evidence


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (STEADY, "It fits, and its total held steady within 10%; it is the most cautious of the survivors."),
        (replace(STEADY, outcome="stable"), "It fits, and its total held steady within 10%."),
        (put_out("no-finite-fit"), "In week 8 it had no finite fit: its curve sees no end to the defects."),
        (put_out("poor-fit", r2=None), "In week 8 there was no curve to follow: every defect came in the first week."),
        (put_out("poor-fit", r2=0.94996), "In week 8 it fitted too loosely: R² was 0.9500, under 0.95."),
        (put_out("below-found", 31.2), "In week 8 it predicted 31 defects in all, fewer than the 40 found."),
        (put_out("below-found", 39.7), "In week 8 it predicted 39.7 defects in all, fewer than the 40 found."),
        (put_out("moved", move=0.125), "In week 8 its total rose by 12.5%, more than the 10% allowed."),
        (put_out("moved", move=-0.2), "In week 8 its total fell by 20%, more than the 10% allowed."),
        (put_out(None), "In week 8 it had no earlier total to be compared with, so it is not yet known to be steady."),
    ],
)
def test_why_a_model_is_in_or_out(model, said):
    assert model.reason == said


def test_what_would_keep_the_nearest_miss():
    assert [cure(NearMiss("x", *needs), "day") for needs in ((0.14, 0.93), (None, 0.93), (None, None))] == [
        "It would survive with a tolerance of 14% and a least R² of 0.93; more days of data may also settle it.",
        "It would survive with a least R² of 0.93; more days of data may also settle it.",
        "No change of tolerance or R² would keep it; more days of data may.",
    ]


def test_every_step_says_why_no_model_survives():
    evidence = evidence_of(None, put_out("moved", move=0.125))
    opening, why = "No model survives. The nearest miss is Goel-Okumoto.", put_out("moved", move=0.125).reason
    help_ = "It would survive with a tolerance of 13%; more weeks of data may also settle it."
    result = candidate(method=evidence.method)
    assert result.reason == f"{opening} {help_}"
    said = {step_findings.stabilized(evidence), step_findings.selected(evidence), step_findings.residuals(result)}
    assert said == {f"{opening} {why} {help_}"}


def test_why_nothing_was_fitted():
    early = replace(no_model(shortage="too-early"), settings=MethodSettings(first_week=9))
    said = "It is too early: the first fit is due in week 9. Wait for it, or set an earlier first week."
    evidence = candidate(method=early).evidence
    assert step_findings.fitted(evidence) == step_findings.rejected(evidence) == said
    assert no_model_reason(no_model(shortage="no-defects"), "week").startswith("No fixed defect counts here")


def test_every_model_is_named_in_a_list():
    assert model_names(["delayed-s", "logistic"]) == "Delayed S and Logistic"
    assert " more" not in model_names(list(MODELS))


def test_the_steps_count_the_models():
    no_fit = replace(put_out("no-finite-fit"), model=MODELS["gompertz"], fits=[None])
    unstable = predicting("logistic", 90, 0.99, put_out("moved"))
    evidence = evidence_of(
        "goel-okumoto", predicting("goel-okumoto", 44), predicting("delayed-s", 41), unstable, no_fit
    )
    assert step_findings.fitted(evidence) == (
        "3 of 4 curves can be fitted to the defects so far; Logistic follows them most closely."
    )
    assert step_findings.rejected(evidence) == "3 of 4 models pass the test of fit; 1 fail it."
    assert step_findings.stabilized(evidence) == (
        "Goel-Okumoto and Delayed S kept a steady total, moving no more than 10% a week."
    )
    assert step_findings.fitted(evidence_of(None, no_fit)).endswith("so there is no total to predict.")


@pytest.mark.parametrize(
    ("rivals", "why"),
    [
        ([], "it is the only survivor"),
        ([41], "of 2 survivors it predicts the most, so it is the cautious choice"),
        ([44.1], "it ties for the highest total, and is the simpler model"),
    ],
)
def test_why_a_model_is_selected(rivals, why):
    others = (predicting("logistic", total) for total in rivals)
    evidence = evidence_of("goel-okumoto", predicting("goel-okumoto", 44), *others)
    assert step_findings.selected(evidence) == f"Goel-Okumoto is selected, with 44 defects in all: {why}."


def test_what_is_left():
    def said(forecast, method):
        return step_findings.residuals(candidate(forecast, method))

    by_method = "The method predicts 41 defects in all; with 30.6 found, that leaves about 10.2."
    assert said(None, halving(10.2)) == by_method
    assert said(draining(20, spread=0.5, known=3), halving(10.2)) == (
        f"{by_method} The forecast, which counts the known defects too, expects about 23 (likely 14 to 40)."
    )
    assert said(replace(draining(20), known=None), no_model()) == (
        "30 found so far. The method gives no total. The forecast expects about 20."
    )


def test_the_key_figures():
    assert step_findings.key_figures(candidate(draining(20, spread=0.5, known=3), halving(10.2))) == {
        "Remaining": "23 (14 to 40)",
        "Known": "3",
        "More expected": "20",
        "Fixed so far": "30",
        "Left by the published method": "10.2",
    }
    with_rejections = step_findings.key_figures(candidate(replace(draining(8), known=9)))
    assert with_rejections["Fewer, as some get rejected"] == "1"
    assert step_findings.key_figures(candidate(draining(0, known=9)))["More expected"] == "0"
    counts = assessed("week,defects\n1,9\n2,4\n", forecast=False)
    assert step_findings.key_figures(counts) == {"Found so far": "13"}
    limited = assessed([*github_project(), github("old", 1, "bug", None)], rolling=True, known_within=4)
    assert step_findings.key_figures(limited)["Older, left out"] == "1"


def test_the_chance_at_the_threshold():
    """Staying under 15 from 10 has Φ(ln 1.5 / 0.5) = 0.79, which would round to the 80% that it misses."""
    assert step_findings.chance_caption(candidate(draining(10, spread=0.5), threshold=14.26)) == (
        "At a threshold of 14.3: 79 chances in 100 of staying within it"
    )


@pytest.mark.parametrize(
    ("defects", "said"),
    [
        ([9000], "Adopting now has an expected cost of 9,000."),
        ([9000, 9000], "Adopting now is cheapest, at an expected cost of 9,000."),
        ([9000, 5000, 5000], "Adopting now has an expected cost of 9,000. Waiting 1 week is cheapest, at 5,100."),
        (
            [9000, 5000, 4000],
            "Adopting now has an expected cost of 9,000. Waiting 2 weeks is cheapest, at 4,200. "
            "That is your longest wait; a longer one may be cheaper still.",
        ),
    ],
)
def test_the_cheapest_wait_at_a_hundred_a_week(defects, said):
    assert step_findings.costs(Costs(np.array(defects), 100 * np.arange(len(defects))), "week") == said
