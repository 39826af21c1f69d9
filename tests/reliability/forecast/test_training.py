"""Cases are cut as documented, and training finds constants that were planted."""

from dataclasses import asdict, replace

import numpy as np
import pytest
from scipy.stats import norm, t

from srgm_core.defects.counting.scope import Rules
from srgm_core.reliability.forecast.backlog import NO_BACKLOG
from srgm_core.reliability.forecast.calibration import Drain, calibration_from
from srgm_core.reliability.forecast.cases import line_cases, release_cases, rolling_cases
from srgm_core.reliability.forecast.regression import TrainingSet, fit_regression
from srgm_core.reliability.forecast.training import TrainingCase, bundled_cases, cases_of, sample_of, train
from srgm_core.trackers.bundled import tallied_project, tallied_projects
from tests.support.data import OPEN, issue, issues_for, on_day, read, tasks


def tracker(rows, last_day, dates=None):
    released = {name: on_day(day) for name, day in (dates or {}).items()}
    return replace(read(rows), release_dates=released, observed_until=on_day(last_day))


def test_the_truth_of_a_rolling_case_by_hand():
    rows = [
        *issues_for([1] * 12),
        issue("too old", 182) | OPEN,
        issue("fixed by then", 300, 64),
        issue("fixed later", 183, 195),
        issue("left", 364, 0, resolution="Won't Fix"),
        issue("rejected later", 300, 100, resolution="Invalid"),
        issue("reported next day", 365, 6),
        issue("reported later", 546, 0),
        issue("too late", 547),
        *tasks(100),
    ]
    (case,) = rolling_cases("x", tracker(rows, 728), Rules())
    truth = case.truth
    assert (case.scope.as_of, truth.total, truth.hidden, len(case.situation.known)) == (on_day(364), 4, 2, 3)
    assert (truth.fixed.tolist(), case.later_fixes.tolist()) == ([2, np.inf, 1, 26], [2, 1, 26])
    assert truth.reported == pytest.approx([-181 / 7, 0, 1 / 7, 26])


def test_rolling_cuts_need_ten_reports_and_a_year_after():
    rows = [*issues_for([1] * 9), issue("tenth", 455)]

    def cuts(last_day, **options):
        return [case.scope for case in rolling_cases("x", tracker(rows, last_day), Rules(), **options)]

    assert [[scope.as_of for scope in cuts(day)] for day in (909, 910)] == [[on_day(455)], [on_day(455), on_day(546)]]
    assert [(scope.as_of, scope.ahead) for scope in cuts(910, ahead=65)] == [(on_day(455), 65)]


def test_lines_and_releases_are_cut_where_two_years_follow():
    dates = {"0.9.0": 181, "1.0.0": 182, "1.1.1": 183, "1.2.0": 184}
    rows = [issue("first", 0, versions="0.9.0"), issue("before", 181, 35, versions="1.0.0")]
    rows += [issue("since", 209, 14, versions="1.0.0"), issue("patch", 300, versions="1.0.1")]
    rows += [issue("late", 211, versions="1.1.1"), issue("undated", 185, versions="0.8.0")]
    dataset = tracker(rows, 181 + 7 * 108, dates)
    (line,) = line_cases("x", dataset, Rules(), [4, 5])
    assert (line.scope.line, line.scope.as_of, line.week) == ("1.0.0", on_day(209), 4)
    assert (line.truth.total, line.truth.hidden) == (3, 1)
    longer = line_cases("x", tracker(rows, 2000, dates), Rules(), [4])
    assert [case.scope.line for case in longer] == ["1.0.0", "1.2.0"]
    releases = {case.scope.release: case for case in release_cases("x", tracker(rows, 2000, dates), Rules(), [4])}
    assert releases.keys() == {"0.9.0", "1.0.0"}
    assert (releases["1.0.0"].truth.fixed.tolist(), releases["1.0.0"].later_fixes.tolist()) == ([1, 2], [2])


def test_a_project_teaches_the_tiers_that_its_source_can(monkeypatch):
    few = {key: tallied_projects()[key] for key in ("vysper", "sunkit-image", "fsharp-stats", "mapreduce")}
    monkeypatch.setattr("srgm_core.reliability.forecast.training.tallied_projects", lambda: few)
    by_tier = bundled_cases()
    assert {tier: {case.project.name for case in cases} for tier, cases in by_tier.items()} == {
        tier: {few[key].name for key in (["vysper", "fsharp-stats"] if tier == "rolling" else ["vysper"])}
        for tier in ("component", "counts", "line", "release", "rolling")
    }


def test_a_count_series_is_taught_the_later_fixes_and_thin_releases_weigh_little():
    taught = list(cases_of("ivy"))
    cases = list(release_cases("ivy", tallied_project("ivy"), Rules(), (5, 8, 13, 26, 52, 104, 156)))
    assert [(case.count, case.weight) for case in taught if case.tier == "release"] == [
        (case.truth.hidden, 1 if case.series.found >= 10 else 0.1) for case in cases
    ]
    assert [case.count for case in taught if case.tier == "counts"] == [
        len(case.later_fixes) for case in cases if case.series.found
    ]


def planted(families, cases_each, youth_widening=0.0):
    """ln(count + 2) scatters by 0.4 between families and 0.3 within. Half of the families show a third of the count."""
    random, size = np.random.default_rng(3), 2 * families * cases_each
    family = np.repeat(np.arange(2 * families), cases_each)
    signals = {name: random.normal(size=size) for name in ("pace", "falling")}
    is_lifelike, youth = family % 2 == 0, (random.random(size) < 0.3) * 1.0
    typical = np.exp(3 + 0.7 * signals["pace"] - 0.05 * signals["falling"]) / np.where(is_lifelike, 1, 3)
    errors = random.normal(0, 0.4, 2 * families)[family] + random.normal(0, 0.3, size)
    errors *= np.where(errors > 0, 1 + youth_widening * youth, 1)
    counts = np.floor((typical + 2) * np.exp(errors) - 2).clip(min=0)
    return TrainingSet(signals, counts, np.ones(size), family, is_lifelike, youth, most_shift=4)


def test_training_finds_the_planted_constants_but_lets_no_report_lower_a_forecast():
    fitted = fit_regression(planted(400, 5))
    assert fitted.weights == {"pace": pytest.approx(0.7, abs=0.03), "falling": 0}
    assert (fitted.constant, fitted.spread, fitted.youth_widening) == pytest.approx((3, 0.5, 0), abs=0.05)
    assert fitted.shift == pytest.approx(2, abs=0.7)
    assert fit_regression(replace(planted(100, 5), most_shift=0.5)).shift == 0.5
    assert fit_regression(planted(400, 5, youth_widening=0.8)).youth_widening == pytest.approx(0.8, abs=0.25)


def test_the_spread_is_that_of_unseen_families_and_wider_where_they_are_few():
    family = np.repeat([0, 1, 2], 2)
    counts = 1e4 * np.exp([-0.3, -0.3, 0, 0, 0.3, 0.3])
    fitted = fit_regression(TrainingSet({}, counts.round(), np.ones(6), family, family >= 0, np.zeros(6), 1))
    assert fitted.spread == pytest.approx(0.45 * np.sqrt(2 / 3) * t(2).ppf(0.9) / norm.ppf(0.9), abs=0.01)


def drained(project, weeks, count, drain):
    """A case whose hidden defects are fixed just as the drain says."""
    shares_left = (np.arange(count) + 0.5) / count
    fixes = drain.scale * weeks**drain.ageing * (shares_left ** (-1 / drain.tail) - 1)
    signals = {"pace": np.log(count)}
    return TrainingCase(tallied_projects()[project], "line", signals, NO_BACKLOG, weeks, 0, count, fixes, 1.0)


def test_a_family_weighs_as_the_fourth_root_of_its_cases_and_less_if_incomplete():
    projects = ["hdfs"] * 8 + ["yarn"] * 8 + ["hive", "camel"]
    sample = sample_of([drained(project, 1, 1, Drain(1, 0, 1, 0, 0)) for project in projects])
    assert sample.weights == pytest.approx([2 / 16] * 16 + [1, 0.3])
    assert (sample.most_shift, sample.is_lifelike[-2:].tolist()) == (1, [True, False])


def test_on_rolling_use_a_table_of_fixed_bugs_teaches_all_but_youth():
    cases = [drained(project, 1, 1, Drain(1, 0, 1, 0, 0)) for project in ("hive", "camel")]
    sample = sample_of([replace(case, tier="rolling", youth=0.5) for case in cases])
    assert (sample.most_shift, sample.weights.tolist(), sample.youth.tolist()) == (4, [1, 1], [0.5, 0])
    assert sample.is_lifelike.all()


def test_training_finds_a_planted_drain_and_leaves_each_family_out():
    drain, projects = Drain(20, 0.3, 1.5, 0, 0), ("hive", "hdfs", "activemq", "xstream", "indico")
    cases = [drained(project, weeks, count, drain) for project in projects for weeks, count in ((1, 200), (50, 900))]
    cases += [replace(case, project=tallied_projects()["camel"], fixes=case.fixes / 9) for case in cases[:2]]
    rolling = [replace(case, count=case.count * (3 if case.project.family == "hive" else 1)) for case in cases[:-2]]
    document = train({"rolling": rolling, "line": cases})
    assert document["cases"] == {"rolling": 10, "line": 12}
    for without in (None, "hive"):
        assert asdict(calibration_from(document, without).drains["line"]) == pytest.approx(asdict(drain), 0.06, 0.02)
    levels = {
        without: calibration_from(document, without).regressions["rolling"].typical({"pace": np.log(500)})
        for without in (None, "hive", "hadoop", "astropy")
    }
    expected = {None: 500 * 3 ** (1 / 5), "hive": 500, "hadoop": 500 * 3 ** (1 / 4), "astropy": 500 * 3 ** (1 / 5)}
    assert levels == pytest.approx(expected, rel=0.02)
