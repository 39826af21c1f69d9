from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import lognorm

from srgm_core import assess
from srgm_core.assessment.result import assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.collect.bundled import tallied_project
from srgm_core.forecast.distribution import CountDistribution
from srgm_core.forecast.predict import forecast_series
from srgm_core.series.weekly import Series
from tests.support.data import START, issue, issues_for, read


def test_the_distribution_is_the_whole_part_of_scipys_log_normal():
    ours, theirs = CountDistribution(np.array(2.5), np.array(0.7)), lognorm(0.7, scale=np.exp(2.5))
    assert ours.chance_within([0, 10, 10.9]) == pytest.approx(theirs.cdf([1, 11, 11]))
    assert ours.quantile(0.8) == np.floor(theirs.ppf(0.8))
    assert ours.mean == pytest.approx(theirs.mean() - 0.5, rel=0.01)
    assert theirs.cdf(ours.high + 1) - theirs.cdf(ours.low) == pytest.approx(0.8, abs=0.03)


@given(st.lists(st.integers(0, 5000), min_size=5, max_size=300).filter(any))
def test_any_series_of_five_weeks_and_a_defect_has_an_orderly_forecast(counts):
    forecast = forecast_series(Series(np.array(counts)))
    assert 0 <= forecast.low <= forecast.median <= forecast.high
    assert forecast.chance_within(forecast.median) >= 0.5
    left, found = forecast.left_after(np.arange(100)).median, forecast.found_within(np.arange(100)).median
    assert (left[0], found[0]) == (forecast.median, 0)
    assert (np.diff(left) <= 0).all() and (np.diff(found) >= 0).all()
    assert "it shows no pace of fixing" in forecast.unlike


def test_too_little_has_no_forecast():
    assert forecast_series(Series(np.array([3, 2, 1, 1]))) is None
    assert forecast_series(Series(np.zeros(9, dtype=int))) is None


def test_the_richest_tier_that_the_data_allows():
    own, other = issues_for([9, 6, 4, 3, 2, 1, 1, 0, 1]), issues_for([3, 2], "1.1", 20)
    undated = [{**row, "resolved": ""} for row in own]
    settings = Settings().with_options({"release": "1.0"})
    tiers = [assess_dataset(read(rows), settings).forecast.tier for rows in (own + other, own, undated)]
    assert tiers == ["component", "release", "counts"]


def estimates(dataset, **options):
    result = assess_dataset(dataset, Settings().with_options(options)).as_dict()
    return {key: result[key] for key in ("weekly", "models", "total", "forecast", "verdict", "wait_weeks", "expect")}


def test_nothing_after_the_as_of_date_reaches_an_estimate():
    dataset, as_of = tallied_project("derby"), np.datetime64("2011-05-16T23:59:59")
    known = dataset.issues.filter(dataset.issues["resolved"].to_numpy() <= as_of)
    dates = {name: day for name, day in dataset.release_dates.items() if np.datetime64(day) <= as_of}
    then = replace(dataset, issues=known, release_dates=dates, observed_until=None)
    assert len(known) < 0.7 * len(dataset.issues)
    options = {"release": "10.6.1.0", "as_of": "2011-05-16"}
    assert estimates(then, **options) == estimates(dataset, **options)


def test_bugs_that_were_open_on_the_as_of_date_do_not_reach_it_either():
    rows = issues_for([9, 6, 4, 3, 2, 1, 1, 0, 1]) + issues_for([3, 2], "1.1", 20)
    later = [issue(f"L-{number}", number - 9, 300, versions="1.0|2.0") for number in range(40)]
    options = {"release": "1.0", "as_of": START + timedelta(69)}
    assert estimates(read(rows + later), **options) == estimates(read(rows), **options)


def test_an_unlike_input_is_warned_of_beside_the_verdict():
    assert any("its periods are days" in caution for caution in assess("example:apache-2.0.35").cautions)
    assert assess("example:camel").forecast.unlike == ()
