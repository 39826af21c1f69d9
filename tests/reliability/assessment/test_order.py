"""Who ranks first and who is too close to call, among candidates with invented estimates."""

import pytest

from srgm_core import AdvisorError
from srgm_core.defects.checks.findings import Archived
from srgm_core.present.results.comparison import Comparison
from srgm_core.reliability.assessment.ranking import share_found
from tests.support.candidates import by_method, candidate
from tests.support.estimates import draining, halving, no_model, rolling


def test_by_verdict_then_the_shortest_wait_then_the_fewest_defects():
    best_first = [
        ("adopt", None, by_method(2)),
        ("stop-testing", None, by_method(3, "stringfellow")),
        ("adopt", None, by_method(4)),
        ("wait", 1, by_method(18)),
        ("wait", 2, by_method(22)),
        ("wait", 2, by_method(38)),
        ("wait", 6, candidate(draining(6, known=10))),
        ("choose-another", None, candidate(draining(0, known=11))),
        ("keep-testing", None, by_method(12, "stringfellow")),
        ("choose-another", None, candidate(draining(0, known=13))),
        ("keep-testing", None, candidate(method=no_model("stringfellow"))),
        ("not-enough-data", None, candidate()),
        ("not-enough-data", None, by_method(1, unfit=(Archived(),))),
    ]
    ones = [one for *_, one in best_first]
    assert [(one.verdict, one.wait_weeks, one) for one in Comparison(ones[::-1]).ranked] == best_first
    assert Comparison(ones).ranked == ones


def test_of_two_equal_medians_the_one_with_the_shorter_tail_ranks_first():
    narrow, wide = (candidate(draining(5, spread), threshold=100) for spread in (0.1, 1))
    assert (narrow.forecast.median, wide.forecast.median) == (5, 5)
    assert Comparison([wide, narrow]).ranked == [narrow, wide]


@pytest.mark.parametrize(
    ("best", "other", "close"),
    [(0, 1, True), (0, 1.5, False), (4, 5, True), (4, 6, False), (85, 100, True), (84, 100, False)],
)
def test_figures_of_the_method_are_too_close_within_one_defect_or_15_percent(best, other, close):
    first, second = (by_method(left, threshold=100) for left in (best, other))
    comparison = Comparison([second, first])
    assert (comparison.leaders, comparison.recommended) == (([first, second], None) if close else ([first], first))


@pytest.mark.parametrize(("other", "close"), [(165, True), (180, False)])
def test_forecasts_are_too_close_unless_the_best_is_lower_with_65_chances_in_100(other, close):
    """That takes a ratio of e^(0.385 × √2) = 1.72, where each logarithm has a spread of 1."""
    first, second = (candidate(draining(hidden, spread=1), threshold=1000) for hidden in (100, other))
    assert Comparison([second, first]).leaders == ([first, second] if close else [first])


def test_a_forecast_beside_a_figure_of_the_method_is_compared_by_its_median():
    first, second = candidate(draining(5)), by_method(6)
    assert Comparison([second, first]).leaders == [first, second]


@pytest.mark.parametrize(
    ("left", "preset", "passes"),
    [(10, "ullah", True), (19, "ullah", True), (10, "andersson", True), (11, "andersson", False)],
)
def test_adopt_wait_and_stop_testing_can_be_recommended(left, preset, passes):
    best = by_method(left, preset)
    assert Comparison([candidate(draining(0, known=left + 1)), best]).recommended is (best if passes else None)


def test_the_share_found_is_of_the_found_and_the_remaining_together():
    assert [share_found(candidate(draining(left))) for left in (0, 10, 30)] == [1, 0.75, 0.5]
    assert share_found(by_method(90)) == 0.25
    assert [share_found(one) for one in (candidate(), candidate(rolling(10), rolling=True))] == [None, None]
    assert share_found(candidate(draining(0), ignore="priority:Major")) is None


def test_two_to_twenty_candidates():
    ones = [by_method(left) for left in range(1, 22)]
    assert Comparison(ones[:20]).ranked == ones[:20]
    for refused in (ones[:1], ones):
        with pytest.raises(AdvisorError, match=f"2 to 20 candidates, not {len(refused)}"):
            Comparison(refused)


@pytest.mark.parametrize(("hidden", "recommended", "too_close"), [(10, None, ["a", "b"]), (30, "a", [])])
def test_the_comparison_as_json(hidden, recommended, too_close):
    best, other = candidate(draining(10)), candidate(draining(hidden), name="b")
    comparison = Comparison([other, best] if recommended else [best, other])
    document = comparison.as_dict()
    entries = {entry["name"]: entry for entry in document.pop("candidates")}
    assert "fewer users" in document.pop("caveat")
    assert document == {
        "recommended": recommended,
        "too_close": too_close,
        "as_good_at_like_use": None,
        "basis": "all",
        "ranking": ["a", "b"],
        "reason": comparison.reason,
    }
    own = best.as_dict()
    ranked_on = {"basis": "all", "verdict": "adopt", "forecast": own["forecast"], "reason": best.reason}
    assert entries["a"] == {"name": "a", "share_found": 0.75, "use": None, "ranked_on": ranked_on} | own
    assert list(entries) == (["b", "a"] if recommended else ["a", "b"])


@pytest.mark.parametrize(("left", "leaders"), [(19, 2), (38, 1), (9000, 1)])
def test_equal_forecasts_do_not_hide_the_figure_that_decided(left, leaders):
    comparison = Comparison([candidate(draining(5), halving(18)), candidate(draining(5), halving(left))])
    assert len(comparison.leaders) == leaders


def test_a_much_shorter_wait_is_not_too_close_to_call():
    sooner, later = candidate(draining(31)), candidate(draining(50, known=2))
    assert later.wait_weeks - sooner.wait_weeks > 2
    assert Comparison([later, sooner]).recommended is sooner
