"""The coming weeks and their cost, on estimates whose course is known by hand."""

import math
from dataclasses import astuple

import pytest

from srgm_core.defects.checks.findings import Archived
from srgm_core.reliability.decision.planning import costs_of, expectations
from srgm_core.reliability.decision.policy import Policy
from srgm_core.reliability.decision.verdict import decide
from tests.support.estimates import draining, halving, no_model, rolling

PRICED = Policy(defect_cost=10, week_cost=70, max_wait=4)


def near(value):
    return pytest.approx(value, rel=1e-4, abs=0)


def test_the_coming_weeks_by_the_method_and_by_the_forecast():
    by_method, by_forecast = expectations(decide(halving(8), draining(60), Policy(horizon=3, target_rate=1.5)))
    # The weeks bring 4, 2, 1, ½…
    assert astuple(by_method) == ("method", 3, near(7), near(math.exp(-4)), 1.5, 2)
    # They bring 30, 10, 5, 3, 2, 1.4…, of which rounding down loses a half. A quarter brings 55.
    quiet = (1 - 29.5 / (60 * 13 / 14 - 0.5)) ** 55
    assert astuple(by_forecast) == ("forecast", 3, near(44.5), near(quiet), 1.5, 5)


@pytest.mark.parametrize(("hidden", "weeks"), [(0, 0), (12, 0), (14, None)])
def test_a_steady_rate_is_within_half_a_defect_a_week_now_or_never(hidden, weeks):
    (expected,) = expectations(decide(no_model(), rolling(hidden), Policy()))
    assert expected.weeks_to_target == weeks
    assert (expected.chance_of_quiet_week == 1) == (hidden < 13)


@pytest.mark.parametrize(
    ("forecast", "defects", "cheapest"),
    [(None, [640, 320, 160, 80, 40], 3), (draining(60), [600, 300, 200, 150, 120], 2)],
)
def test_the_costs_follow_the_forecast_where_there_is_one(forecast, defects, cheapest):
    costs = costs_of(decide(halving(64), forecast, PRICED))
    assert (list(costs.defects), list(costs.delay)) == (pytest.approx(defects), [0, 70, 140, 210, 280])
    assert costs.cheapest_week == cheapest


def test_where_waiting_cannot_help_only_today_has_a_cost():
    assert list(costs_of(decide(halving(64), rolling(30), PRICED)).total) == [300]


def test_no_cost_without_both_prices_and_a_verdict_on_adoption():
    for decision in (
        decide(halving(8), None, Policy(defect_cost=1)),
        decide(halving(8), None, Policy(week_cost=1)),
        decide(halving(8), None, PRICED, [Archived()]),
        decide(halving(8, "stringfellow"), None, PRICED),
        decide(no_model(), None, PRICED),
    ):
        assert costs_of(decision) is None
