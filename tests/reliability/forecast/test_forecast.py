from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srgm_core import assess
from srgm_core.defects.series.weekly import Series
from srgm_core.present.results.assessment import Assessment
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.forecast.backlog import Backlog
from srgm_core.reliability.forecast.calibration import Drain
from srgm_core.reliability.forecast.distribution import KnownPlusUncertain
from srgm_core.reliability.forecast.predict import Difference, Projection, forecast_series
from srgm_core.trackers.bundled import tallied_project
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, tasks


@given(st.lists(st.integers(0, 5000), min_size=5, max_size=100).filter(any))
def test_any_series_of_five_weeks_and_a_defect_has_an_orderly_forecast(counts):
    forecast = forecast_series(Series(np.array(counts)), None)
    assert 0 <= forecast.low <= forecast.median <= forecast.high
    assert forecast.chance_within(forecast.median) >= 0.5
    left, found = forecast.left_after(np.arange(100)).median, forecast.found_within(np.arange(100)).median
    assert (left[0], found[0], forecast.known) == (forecast.median, 0, None)
    assert (np.diff(left) <= 0).all() and (np.diff(found) >= 0).all()


def test_too_little_has_no_forecast():
    assert forecast_series(Series(np.array([3, 2, 1, 1])), None) is None
    assert forecast_series(Series(np.zeros(9, dtype=int)), None) is None


def test_the_richest_tier_that_the_data_allows():
    own, earlier = issues_for(SETTLING), issues_for([3, 2], "0.9", -100)
    asked = [(own + earlier, {"release": "1.0"}), (own, {"release": "1.0"}), (own, {"line": "1.0"}), (own, {})]
    assert [assessed(rows, **subject).forecast.tier for rows, subject in asked] == [
        *("component", "release", "line", "release")
    ]


def test_an_export_of_fixed_bugs_has_no_known_part_and_says_so():
    rows = issues_for([5] * 30)
    slow = [issue(row["key"], number * 7 // 5, 30) for number, row in enumerate(rows)]
    fixed_only, whole = (assessed(source, release="1.0") for source in (slow, [*slow, *tasks(3)]))
    assert (fixed_only.forecast.known, whole.forecast.known) == (None, 0)
    assert fixed_only.forecast.median > whole.forecast.median
    assert "all that is yet to be fixed" in fixed_only.reason
    assert any("holds only fixed bugs" in caution for caution in fixed_only.cautions)


def test_what_an_export_may_hide_is_not_added_to_open_reports_that_it_shows():
    rows = [*issues_for(SETTLING), *(issue(f"O-{number}", 100) | OPEN for number in range(40)), issue("last", 115)]
    doubted, whole = (assessed(source, release="1.0").forecast for source in (rows, [*rows, *tasks(3)]))
    assert (doubted.known, doubted.median) == (40, whole.median)


def test_open_reports_are_all_known_and_count_less_the_share_that_the_project_rejects_after_triage():
    waiting = [issue(f"O-{number}", 100) | OPEN for number in range(20)]
    medians = []
    for delay, to_be_rejected in ((2, 0), (30, 13)):
        rejected = [issue(f"R-{number}", number, delay, resolution="Invalid") for number in range(30)]
        forecast = assessed([*issues_for(SETTLING), *waiting, *rejected, *tasks(30)]).forecast
        assert (forecast.known, forecast.to_be_rejected) == (20, to_be_rejected)
        medians.append(forecast.median)
    assert medians[1] <= medians[0] - 13


def test_the_range_reaches_below_the_known_where_open_reports_may_be_rejected():
    rows = [*issues_for(SETTLING), *(issue(f"O-{number}", 1) | OPEN for number in range(200)), *tasks(150)]
    rows += [issue(f"R-{number}", 1, 30, resolution="Invalid") for number in range(50)]
    forecast = assessed(rows, release="1.0").forecast
    real = forecast.known - forecast.to_be_rejected
    assert forecast.low < 0.85 * real < real <= forecast.median < forecast.known == 200
    assert forecast.known + forecast.more == forecast.median


def test_open_reports_without_a_version_raise_the_upper_end_alone():
    rows = [*issues_for([5 * count for count in SETTLING]), *tasks(150)]
    unversioned = [issue(f"U-{number}", 50, versions="") | OPEN for number in range(100)]
    without, with_them = (assessed(both, {"1.0": 0}, line="1.0").forecast for both in (rows, rows + unversioned))
    assert with_them.median == without.median
    assert with_them.high >= without.high + 5


STEADY = [*issues_for([4] * 160, ""), *tasks(160)]


def test_the_hidden_part_of_rolling_use_is_in_proportion_to_its_window():
    forecasts = {ahead: assessed(STEADY, rolling=True, ahead=ahead).forecast for ahead in (13, 26, 52)}
    assert forecasts[26].more == pytest.approx(4 * 26, rel=0.2)
    for ahead, forecast in forecasts.items():
        assert forecast.more == pytest.approx(forecasts[26].more * ahead / 26, abs=2)
        assert forecast.found_within(26).median == forecasts[26].more
        assert (Difference.OTHER_WINDOW in forecast.differences) == (ahead != 26)


def test_a_young_project_has_a_longer_upper_tail_about_the_same_median():
    last_year = [row for row in STEADY if row["created"] >= on_day(7 * 107)]
    settled, young = (assessed(rows, rolling=True).forecast for rows in (STEADY, last_year))
    assert (young.low, young.median) == (settled.low, settled.median)
    assert young.high > 1.15 * settled.high


def test_waiting_by_hand():
    hidden = KnownPlusUncertain(np.array(0), np.array(60.0), np.array(0.5), 0)
    backlog = Backlog(7, np.array([0] * 20 + [70] * 30), np.ones(50), briskness=1)
    projection, waits = Projection(backlog, hidden, 4, Drain(1, 0.5, 2, 0.25, 0.5)), np.array([2.0, 1e9])
    young, old = 20 * 17 / 31, 30 * 87 / 101
    sure = (young + old) ** 2 / 50
    left, found = projection.left_after(waits).count, projection.found_within(waits)
    assert left.known.tolist() == [round(7 + sure), 7]
    assert (left.typical[0], *left.spread) == pytest.approx((15 + young + old - sure, 0.5 * 4**0.25, 0.5 * 50**0.25))
    assert (found.known, found.typical[0], found.spread[0]) == pytest.approx((0, 45 + 20 - young, 0.5 / 0.75**0.5))


@pytest.mark.parametrize(
    ("weekly", "differences"),
    [
        ([1] * 156, []),
        ([1] * 157, [Difference.OLDER]),
        ([9] + [0] * 51 + [3000], []),
        ([1] + [0] * 50 + [3000], [Difference.LARGER]),
    ],
)
def test_a_series_beyond_the_training_is_marked(weekly, differences):
    assert forecast_series(Series(np.array(weekly))).differences == (Difference.COUNTS_ONLY, *differences)


def test_waiting_drains_no_left_defect_and_little_of_a_neglected_backlog():
    def left_after_a_year(fate):
        rows = [*issues_for(SETTLING), *(issue(f"B-{number}", number) | fate for number in range(60)), *tasks(150)]
        return assessed(rows, release="1.0").forecast.left_after(52).median

    assert left_after_a_year({"resolution": "Won't Fix"}) >= 60 > left_after_a_year(OPEN) > 50


@pytest.mark.parametrize(
    ("project", "subject"),
    [("derby", {"release": "10.6.1.0"}), ("titanium-sdk", {"current": True}), ("astropy", {"current": True})],
)
def test_nothing_after_the_as_of_date_reaches_an_estimate(project, subject):
    as_of = {"derby": "2011-05-16"}.get(project, "2016-05-16")
    dataset, cut = tallied_project(project), np.datetime64(as_of)
    issues = dataset.issues.filter(dataset.issues["created"].to_numpy() <= cut)
    closed_later = issues["resolved"].to_numpy() > cut
    for name, blank in (("status", "Open"), ("resolution", ""), ("resolved", None)):
        column = pc.if_else(closed_later, pa.scalar(blank, issues[name].type), issues[name])
        issues = issues.set_column(issues.schema.get_field_index(name), name, column)
    dates = {name: day for name, day in dataset.release_dates.items() if np.datetime64(day) <= cut}
    then = replace(dataset, issues=issues, release_dates=dates, observed_until=None)
    assert closed_later.any() and len(issues) < len(dataset.issues)

    def estimates(source):
        result = Assessment.of(source, Settings().with_options({"as_of": as_of, **subject})).as_dict()
        return {key: result[key] for key in ("take", "weekly", "models", "forecast", "verdict", "wait_weeks", "expect")}

    assert estimates(then) == estimates(dataset)


def test_an_unlike_input_is_warned_of_beside_the_verdict():
    assert any("its periods are not weeks" in caution for caution in assess("example:apache-2.0.35").cautions)
    assert assess("example:camel").forecast.unlike == ()


DATES = {"0.9.0": -250, "1.0.0": 0, "1.0.1": 50}
FATES = [{}, {}, {}, OPEN, {"resolution": "Won't Fix"}, {"resolution": "Duplicate"}]
REPORTS = st.lists(
    st.tuples(st.integers(-250, 200), st.integers(0, 60), st.sampled_from(FATES)), min_size=12, max_size=60
)
SUBJECTS = st.sampled_from([{"release": "1.0.0"}, {"line": "1.0"}, {"rolling": True}, {}])


def history(reports, with_tasks):
    rows = [
        issue(f"B-{number}", day, delay, versions="0.9.0" if day < 0 else "1.0.0") | fate
        for number, (day, delay, fate) in enumerate([(0, 1, {}), *reports])
    ]
    return rows + (tasks(30) if with_tasks else [])


def quantiles(rows, subject):
    forecast = assessed(rows, DATES, as_of="2020-07-31", **subject).evidence.forecast
    return np.array([forecast.low, forecast.median, forecast.high, -forecast.chance_within(10) + 1e-9])


def never_lower(before, after, subject):
    assert (quantiles(after, subject) + 1e-9 >= quantiles(before, subject)).all()


@given(REPORTS, st.booleans(), SUBJECTS, st.sampled_from(FATES[3:5]), st.data())
def test_leaving_a_bug_unfixed_never_lowers_the_forecast(reports, with_tasks, subject, neglect, data):
    rows = history(reports, with_tasks)
    chosen = data.draw(st.sampled_from([row for row in rows if (row["type"], row["resolution"]) == ("Bug", "Fixed")]))
    never_lower(rows, [row | neglect if row is chosen else row for row in rows], subject)


@given(
    REPORTS, st.booleans(), SUBJECTS, st.integers(150, 207), st.sampled_from(FATES[2:5]), st.sampled_from([*DATES, ""])
)
def test_adding_a_recent_report_never_lowers_the_forecast(reports, with_tasks, subject, day, fate, version):
    rows = history(reports, with_tasks)
    never_lower(rows, [*rows, issue("new", day, 0, versions=version) | fate], subject)


@given(REPORTS, SUBJECTS, st.sampled_from(["nightly-{}", "Sprint {}", "2.0.0-dev.{}", "1.0.2-rc{}", "2020.7.{}"]))
def test_version_names_that_are_no_releases_never_lower_the_forecast(reports, subject, name):
    rows = history(reports, True)
    named = [row | {"versions": f"{row['versions']}|{name.format(at % 28 + 1)}"} for at, row in enumerate(rows)]
    never_lower(rows, named, subject)
