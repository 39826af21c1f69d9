from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import AdvisorError, assess
from srgm_core.basics.formatting import chances, estimate
from srgm_core.present.results.assessment import Assessment
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.planning import costs_of, expectations
from tests.support.data import START, assessed, issues_for, read, tasks, write

GNOME = "example:gnome-2.0"
TITANIUM = {"source": "example:titanium-sdk", "release": "Release 3.0.0", "as_of": "2013-06-13"}


def delayed_s_of(result):
    a, b = result.evidence.method.fit.parameters.values()
    return a, lambda t: a * (1 - (1 + b * t) * np.exp(-b * t))


def test_the_published_verdicts():
    waiting = assess(GNOME)
    a, curve = delayed_s_of(waiting)
    first = next(wait for wait in range(1, 27) if a - curve(16 + wait) <= 10)
    assert (waiting.verdict, waiting.wait_weeks, waiting.forecast) == ("wait", first, None)
    assert assess(GNOME, max_wait=first).verdict == "wait"
    assert assess(GNOME, max_wait=first - 1).verdict == "choose-another"
    assert assess(GNOME, threshold=17).verdict == "adopt"
    assert waiting.reasons.flips == f"Adopt from a threshold of 17; or in {first} weeks."


def test_rounding_never_hides_the_side_of_the_threshold():
    assert "About 16.4 defects remain, by the published method. You accept 16." in assess(GNOME, threshold=16).reason
    assert (estimate(10.04, 10), estimate(9.6, 10)) == ("10.04", "10")
    assert (chances(0.78, 0.8), chances(0.82, 0.8)) == ("78 chances in 100", "about 8 chances in 10")


def test_a_threshold_as_a_share_of_the_total():
    result = assess(GNOME, threshold="20%")
    assert (result.verdict, result.decision.threshold) == ("adopt", pytest.approx(0.2 * result.total))


def test_a_wait_gives_its_date():
    result = assess(**TITANIUM, forecast=False)
    assert (result.verdict, result.as_dict()["wait_until"]) == ("wait", "2013-06-20")
    assert result.reason.endswith("It needed 1 more week from the as-of date.")


def test_a_date_is_promised_only_while_it_lies_ahead(monkeypatch):
    monkeypatch.setattr("srgm_core.present.wording.verdict_reasons.today", lambda: date(2013, 6, 20))
    assert assess(**TITANIUM, forecast=False).reason.endswith("It should pass in 1 week, on 20 Jun 2013.")


def test_the_forecast_overrules_a_hopeful_method_and_says_so():
    result = assess(**TITANIUM, threshold=13)
    assert (result.verdict, result.decision.method_alone) == ("choose-another", ("adopt", None))
    forecast = result.forecast
    assert result.reason.startswith(
        f"About {forecast.median} defects remain (likely {forecast.low} to {forecast.high}): "
        f"{forecast.known} known, less {forecast.known - forecast.median} as some get rejected. You accept 13."
    )
    assert result.reasons.other_estimate.startswith("The published method expects about 12 more.")
    assert result.as_dict()["overruled"] is True


@given(threshold=st.integers(0, 200), confidence=st.floats(0.5, 0.95), max_wait=st.integers(0, 60))
def test_adopt_needs_both_and_wait_is_the_first_week_of_both(threshold, confidence, max_wait):
    result = assess(**TITANIUM, threshold=threshold, confidence=confidence, max_wait=max_wait)
    method, waits = result.evidence.method, np.arange(max_wait + 1)
    by_method = (result.residual <= threshold) | (method.remaining_after(waits) <= threshold)
    passes = by_method & (result.forecast.left_after(waits).chance_within(threshold) >= confidence)
    expected = ("adopt", None) if passes[0] else ("wait", passes.argmax()) if passes.any() else ("choose-another", None)
    assert (result.verdict, result.wait_weeks) == expected


def test_without_a_survivor_the_forecast_decides_alone():
    alone = assess(GNOME, tolerance=0.1, forecast=True, threshold=1000)
    assert (alone.verdict, alone.selected) == ("adopt", None)
    assert "gives no estimate here" in alone.reasons.other_estimate
    published = assess(GNOME, tolerance=0.1)
    assert published.verdict == "not-enough-data"
    assert all(words in published.reason for words in ("nearest miss is Delayed S", "tolerance of 11%"))


@pytest.mark.parametrize(("counts", "cause"), [([0] * 30, "0 bug reports in all"), ([14, 1, 0, 0], "4 complete weeks")])
def test_too_little_data_is_never_adopt(tmp_path, counts, cause):
    result = assess(write(tmp_path / "counts.csv", [["period", "defects"], *enumerate(counts, 1)]), threshold=1000)
    assert (result.verdict, result.forecast) == ("not-enough-data", None)
    assert cause in result.reason


def test_a_series_that_the_next_release_cuts_short_says_how_to_go_on():
    dataset = replace(read(issues_for([3] * 9, "")), release_dates={"1": START, "2": START + timedelta(14)})
    assert "own later reports" in Assessment.of(dataset, Settings().with_options({"release": "1"})).reason


def test_open_reports_that_the_method_alone_leaves_out_are_pointed_out():
    assert any("These alone exceed your threshold" in one for one in assess(**TITANIUM, forecast=False).cautions)
    for options in ({"forecast": False, "threshold": 500}, {}):
        assert not any("alone exceed" in caution for caution in assess(**TITANIUM, **options).cautions)


def test_the_method_can_refuse_what_the_forecast_would_pass():
    result = assessed([*issues_for([2, 3, 4, 5, 6, 6, 6, 6, 5, 5, 5, 4]), *tasks(13)], {"1.0": 0}, line="1.0")
    least = int(result.forecast.residual.quantile(0.05))
    assert least < result.residual
    refused = replace(result, settings=result.settings.with_options({"threshold": least, "confidence": 0.05}))
    assert refused.verdict != "adopt"
    assert refused.reason.startswith(f"About {result.residual:.0f} defects remain, by the published method.")
    assert refused.reasons.other_estimate.startswith("The forecast alone would pass it.")


@pytest.mark.parametrize("model", ["musa-okumoto", "goel-okumoto"])
def test_a_total_that_its_curve_never_nears_has_no_veto(model):
    options = {"models": [model], "min_r2": 0.5, "tolerance": 1, "until": 24, "forecast": True}
    result = assess(GNOME, **options)
    assert result.selected == model
    assert result.decision.method_takes_part == (model == "goel-okumoto")
    assert assess(GNOME, **(options | {"forecast": False})).decision.method_decides


def test_rolling_use_has_no_veto_and_its_hidden_defects_do_not_drain():
    result = assess("example:astropy", rolling=True, as_of="2025-06-30", threshold=150, max_wait=500)
    assert (result.selected, result.decision.method_takes_part) == ("logistic", False)
    assert (result.verdict, result.wait_weeks, result.forecast.drains) == ("choose-another", None, False)


def test_stop_or_keep_testing():
    assert assess("example:medical-r3", method="stringfellow").verdict == "stop-testing"
    assert assess("example:medical-r2", method="stringfellow").verdict == "keep-testing"
    assert assess("example:medical-r3", method="andersson", planned_weeks=40).verdict == "keep-testing"


def test_what_to_expect_follows_the_curve():
    result = assess(GNOME, horizon=4, target_rate=1)
    _, curve = delayed_s_of(result)
    (expected,) = expectations(result.decision)
    assert expected.defects == pytest.approx(curve(20) - curve(16))
    assert expected.chance_of_quiet_week == pytest.approx(np.exp(curve(16) - curve(17)))
    weeks = expected.weeks_to_target
    assert curve(17 + weeks) - curve(16 + weeks) <= 1 < curve(16 + weeks) - curve(15 + weeks)


def test_the_cheapest_week():
    result = assess(GNOME, defect_cost=1000, week_cost=800)
    a, curve = delayed_s_of(result)
    by_hand = [1000 * result.residual] + [
        1000 * min(result.residual, a - curve(16 + w)) + 800 * w for w in range(1, 27)
    ]
    assert costs_of(result.decision).total == pytest.approx(by_hand)
    assert costs_of(result.decision).cheapest_week == np.argmin(by_hand) > 0
    assert costs_of(assess(GNOME, defect_cost=1000).decision) is None


def test_no_growth_is_warned_of(tmp_path):
    rising = write(tmp_path / "rising.csv", [["period", "defects"], *enumerate(range(2, 22), 1)])
    result = assess(rising, columns={"defects": "defects"})
    assert (result.evidence.trend, result.verdict) == ("declining", "choose-another")
    assert any("Reliability is not growing" in caution for caution in result.cautions)


@pytest.mark.parametrize(
    "option", [{"threshold": -1}, {"confidence": 80}, {"tolerance": "nan"}, {"treshold": 5}, {"until": 99}]
)
def test_bad_settings_are_refused(option):
    with pytest.raises(AdvisorError):
        assess(GNOME, **option)
