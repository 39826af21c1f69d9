from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from srgm_core import assess, sensitivity, study_clocks, validate
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections.saving import freeze
from srgm_core.present.wording.study_texts import since_then
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.validation.holdout import measure_all
from srgm_core.reliability.validation.track_record import earlier_releases, earlier_weeks, follow_up
from tests.support.data import SETTLING, assessed, issue, issues_for, on_day, read, tasks, write


def test_the_measures_by_hand():
    assert measure_all(np.array([12.0, 10.0]), np.array([10.0, 20.0]), total=25) == pytest.approx(
        {"mse": 52, "mmre": 0.35, "pred25": 0.5, "theil": np.sqrt(104 / 500), "pre": -1}
        | {"abpre": (2 / 12 - 10 / 30) / 2, "relative_error": 0.25}
    )


def test_hold_out_on_gnome_as_in_the_paper():
    (test,) = validate("example:gnome-2.0", tolerance=0.14).tests
    assert (test.fitted_weeks, test.selected, round(test.scores["delayed-s"].total, 1)) == (16, "delayed-s", 90.4)
    estimate = test.scores["delayed-s"].curve[-1]
    assert test.scores["delayed-s"].measures["pre"] == pytest.approx((estimate - 85) / estimate)
    assert test.selected_rank == 1
    assert test.as_dict()["models"].keys() == MODELS.keys()
    assert test.as_dict()["models"]["goel-okumoto"] is None


@pytest.mark.parametrize(("fraction", "weeks"), [("50%", 12), ("2/3", 16), ("0.7", 17), ("all", 24)])
def test_the_shares_to_fit_on(srgm, fraction, weeks):
    assert (
        srgm("validate", "example:gnome-2.0", "--fraction", fraction, "--json").json["tests"][0]["fitted_weeks"]
        == weeks
    )


def test_a_study_sums_up_many_series(srgm):
    study = srgm("validate", "--json").json
    ranks = [test["selected_rank"] for test in study["tests"]]
    assert (study["series"], study["chose_best_or_second"]) == (23, ranks.count(1) + ranks.count(2))
    assert "The 2015 paper reports" in srgm("validate", "example:vcl", "--all-releases").text


def test_the_clock_study_tests_what_it_plots(srgm):
    study = study_clocks("example:math")
    test = next(one for one in study.tests if (one.model, one.measure) == ("gompertz", "theil"))
    created, fixed = (
        [one.value for one in study.observations if (one.model, one.measure, one.clock) == ("gompertz", "theil", clock)]
        for clock in ("created", "fixed")
    )
    assert created != fixed
    assert (test.p_value, test.created_median) == (mannwhitneyu(created, fixed).pvalue, np.median(created))
    assert "Mann-Whitney" in srgm("validate", "example:math", "--clocks").text


def test_each_cell_of_the_sensitivity_map_is_what_those_settings_give():
    cells = sensitivity(assess("example:gnome-2.0")).cells
    assert {cell.verdict for cell in cells} == {"adopt", "wait", "not-enough-data"}
    for cell in cells[::5]:
        direct = assess("example:gnome-2.0", min_r2=cell.min_r2, tolerance=cell.tolerance, window=cell.window)
        assert (cell.selected, cell.verdict, cell.wait_weeks) == (direct.selected, direct.verdict, direct.wait_weeks)


def test_the_track_record_sets_then_beside_what_happened():
    now = assess("example:titanium-sdk", release="Release 3.0.0", as_of="2013-06-13")
    looks = earlier_weeks(now)
    assert [len(look.assessment.evidence.series.weekly) for look in looks] == [5, 8, 13, 26]
    assert {look.assessment.evidence.series.found + look.found_after for look in looks} == {143}
    releases = [look.assessment.evidence.series for look in earlier_releases(now)]
    assert releases and all(one.start < now.evidence.series.start and len(one.weekly) == 26 for one in releases)


@pytest.mark.parametrize(("later", "outcome"), [([2, 1, 1, 1, 1], "within"), ([30, 30, 30, 30, 1], "above")])
def test_whether_the_forecast_held(later, outcome):
    first = [9, 6, 4, 3, 2, 1, 1, 1]
    frozen = freeze(Assessment.of(read(issues_for(first)), Settings().with_options({"until": 8})))
    grown = read(issues_for([*first, *later]))
    since = follow_up(
        frozen, replace(grown, observed_until=grown.issues["created"][0].as_py().date().replace(month=4, day=5))
    )
    assert (since.weeks_since, since.found_since, since.outcome) == (5, sum(later), outcome)


def test_a_hold_out_fit_knows_only_the_fixes_made_by_its_cut(tmp_path):
    weekly = [9, 8, 6, 5, 4, 3, 2, 2, 1, 1, 1, 1]
    slow = [issue(f"S-{number}", number, 70) for number in range(12)]
    plain, with_slow = (
        validate(write(tmp_path / name, [*issues_for(weekly), *extra, *tasks(13)]), release="1.0").tests[0]
        for name, extra in (("a.csv", []), ("b.csv", slow))
    )
    assert with_slow.cumulative[-1] == plain.cumulative[-1] + 12
    assert {key: one.total for key, one in with_slow.scores.items()} == {
        key: one.total for key, one in plain.scores.items()
    }


@pytest.mark.parametrize(("later", "outcome"), [(1, "within"), (9, "above"), (0, "below")])
def test_a_rolling_forecast_is_judged_once_its_window_has_passed(later, outcome):
    def history(weeks_later):
        bugs = issues_for([1] * 60 + [later] * weeks_later, "")
        return read([*bugs, *tasks(61 + weeks_later)])

    then = Assessment.of(history(0), Settings().with_options({"current": True, "as_of": on_day(419)}))
    frozen = freeze(then)
    early, late = follow_up(frozen, history(20)), follow_up(frozen, history(30))
    assert (early.outcome, early.due, early.found_since) == (None, on_day(419 + 182), 20 * later)
    assert "can be judged once the data reaches" in since_then(early)
    assert (late.outcome, late.found_since) == (outcome, 26 * later)
    assert f"expected {then.forecast.low} to {then.forecast.high}" in since_then(late)


def test_a_decision_on_the_current_line_follows_that_line_when_a_newer_one_is_out():
    first = [*issues_for(SETTLING, "1.0.0"), *tasks(20)]
    frozen = freeze(assessed(first, {"1.0.0": 0}, current=True))
    later = assessed([*first, *issues_for(SETTLING, "1.1.0", 140)], {"1.0.0": 0, "1.1.0": 140}).evidence.dataset
    since = follow_up(frozen, later)
    assert (since.now.subject.line.name, since.now.subject.superseded_by, since.found_since) == ("1.0", "1.1", 0)
