"""The rule of the verdict, on estimates whose course is known by hand."""

from dataclasses import astuple, replace

import numpy as np
import pytest

from srgm_core import AdvisorError
from srgm_core.defects.checks.findings import Archived, NoPriorities, Partial
from srgm_core.reliability.decision.policy import Policy
from srgm_core.reliability.decision.verdict import Outlook, decide
from tests.support.estimates import draining, halving, no_model, rolling

ADOPT, ANOTHER, NO_DATA = ("adopt", None), ("choose-another", None), ("not-enough-data", None)


def answer(decision):
    return decision.verdict, decision.wait_weeks


@pytest.mark.parametrize(
    ("method", "forecast", "expected", "alone", "remaining", "by_method", "overruled"),
    [
        (halving(10), None, ADOPT, ADOPT, 10, True, False),
        (halving(64), None, ("wait", 3), ("wait", 3), 64, True, False),
        (halving(8), draining(10), ADOPT, ADOPT, 10, False, False),
        (halving(8), draining(60), ("wait", 5), ADOPT, 60, False, True),
        (halving(64), draining(9), ("wait", 3), ("wait", 3), 64, True, False),
        (halving(64), draining(20), ("wait", 3), ("wait", 3), 20, False, False),
        (halving(8), draining(0, known=11), ANOTHER, ADOPT, 11, False, True),
        (halving(64), rolling(10), ADOPT, ("wait", 3), 10, False, True),
        (halving(8), rolling(11), ANOTHER, ADOPT, 11, False, True),
        (no_model(), draining(60), ("wait", 5), NO_DATA, 60, False, False),
        (no_model(), None, NO_DATA, NO_DATA, None, False, False),
    ],
)
def test_who_decides_at_a_threshold_of_ten(method, forecast, expected, alone, remaining, by_method, overruled):
    decision = decide(method, forecast, Policy())
    assert (answer(decision), decision.method_alone, decision.remaining) == (expected, alone, remaining)
    assert (decision.method_decides, decision.overruled) == (by_method, overruled)


def test_a_forecast_that_is_switched_off_takes_no_part():
    decision = decide(halving(8), draining(60), Policy(forecast=False))
    assert (answer(decision), decision.forecast, decision.chance) == (ADOPT, None, None)


def test_the_confidence_is_the_chance_of_staying_within_the_threshold():
    """ln(count) is normal about ln 11, and the count is rounded down: ten or fewer has an even chance."""
    forecast = draining(11, spread=1)
    bold, careful = (decide(halving(8), forecast, Policy(confidence=chance)) for chance in (0.49, 0.8))
    # At 80% the count is e^0.84 = 2.3 times as high, so it takes a third of it to pass.
    assert (answer(bold), answer(careful), bold.chance) == (ADOPT, ("wait", 2), pytest.approx(0.5, abs=1e-4))


def test_a_forecast_that_just_has_the_confidence_leaves_the_refusal_to_the_method():
    forecast = draining(11, spread=1)
    assert decide(halving(64), forecast, Policy(confidence=forecast.chance_within(10))).remaining == 64


def test_a_rounding_error_does_not_cost_a_week():
    outlook = Outlook(np.array([0.1 + 0.2, 0.2]))
    assert [outlook.first_week(threshold) for threshold in (0.3, 0.299, 0.199)] == [0, 1, None]


@pytest.mark.parametrize(("hidden", "expected"), [(5730, ("wait", 520)), (5732, ANOTHER)])
def test_the_longest_wait_is_ten_years(hidden, expected):
    """After 520 weeks a 521st is left, and 11 × 521 is 5,731."""
    decision = decide(no_model(), draining(hidden), Policy(max_wait=520))
    assert (answer(decision), decision.outlook.first_week(10)) == (expected, expected[1])


def test_a_series_that_has_ended_cannot_wait():
    ended = decide(halving(64), None, Policy(), has_ended=True)
    assert (answer(ended), ended.may_wait, set(ended.outlook.needed)) == (ANOTHER, False, {64})
    assert decide(halving(64), None, Policy()).may_wait is True


def test_unfit_data_gets_no_verdict_and_no_figure():
    decision = decide(halving(8), draining(1), Policy(threshold=9), [Archived()])
    assert (answer(decision), decision.unfit, decision.threshold) == (NO_DATA, [Archived()], 9)
    assert (decision.remaining, decision.outlook, decision.overruled) == (None, None, False)
    assert decision.method_alone == ADOPT


@pytest.mark.parametrize(
    ("method", "forecast", "total"),
    [
        (halving(10), None, 40),
        (halving(10), draining(70), 40),
        (halving(10), rolling(70), 100),
        (no_model(), draining(70), 100),
        (no_model(), None, 30),
        (halving(10, "stringfellow"), rolling(70), 40),
    ],
)
def test_what_a_share_is_a_share_of(method, forecast, total):
    assert decide(method, forecast, Policy(threshold_share=0.25)).threshold == total / 4


@pytest.mark.parametrize(
    ("method", "unfit", "verdict", "remaining"),
    [
        (halving(10, "stringfellow"), [], "stop-testing", 10),
        (halving(11, "stringfellow"), [], "keep-testing", 11),
        (halving(10, "andersson"), [Archived()], "stop-testing", 10),
        (halving(10, "andersson"), [Partial(), Archived()], "not-enough-data", None),
        (no_model("andersson"), [], "keep-testing", None),
        (no_model("andersson", "too-early"), [], "keep-testing", None),
        (no_model("andersson", "no-defects"), [], "not-enough-data", None),
        (no_model("andersson", "too-few-weeks"), [], "not-enough-data", None),
    ],
)
def test_when_to_stop_testing_is_the_methods_question_alone(method, unfit, verdict, remaining):
    decision = decide(method, draining(500), Policy(), unfit)
    assert answer(decision) == decision.method_alone == (verdict, None)
    assert (decision.remaining, decision.forecast, decision.threshold) == (remaining, None, 10)
    assert (decision.policy, decision.method_takes_part) == (Policy(), remaining is not None)
    assert decision.method is method
    assert list(decision.unfit) == ([Partial()] if Partial() in unfit else [])


def test_the_default_policy():
    assert astuple(Policy()) == (10, None, 26, 0.8, True, None, None, 13, 0.5, False)


@pytest.mark.parametrize(
    ("setting", "least", "most"),
    [
        ("threshold", 0, 1_000_000),
        ("threshold_share", 0, 1),
        ("max_wait", 0, 520),
        ("confidence", 0.01, 0.999),
        ("defect_cost", 0, 1e12),
        ("week_cost", 0, 1e12),
        ("horizon", 1, 520),
        ("target_rate", 0.001, 1_000_000),
    ],
)
def test_each_setting_is_taken_up_to_its_limits_and_no_further(setting, least, most):
    for taken, refused in ((least, least - 0.0005), (most, most + 0.0005)):
        assert getattr(replace(Policy(), **{setting: taken}), setting) == taken
        with pytest.raises(AdvisorError, match="Give a value from"):
            Policy(**{setting: refused})


def test_data_that_hides_defects_can_fail_a_candidate_but_never_pass_it():
    hiding = [NoPriorities()]
    adopt, wait, failing = (decide(no_model(), draining(left), Policy(), hiding) for left in (10, 60, 600))
    assert [answer(one) for one in (adopt, wait, failing)] == [NO_DATA, NO_DATA, ANOTHER]
    assert (wait.unfit, failing.unfit, failing.outlook, failing.remaining) == (hiding, (), None, 600)
    assert answer(decide(no_model(), draining(600), Policy(), [*hiding, Archived()])) == NO_DATA
