import numpy as np
import pytest

from srgm_core import AdvisorError, run_method
from srgm_core.reliability.method.presets import PRESETS
from srgm_core.reliability.method.screening import Prediction, check_weeks, elimination, select
from srgm_core.reliability.method.timeline import build_timeline
from tests.support.data import series


def flags(totals, preset="ullah", found=10, r2=0.999):
    checks = list(
        check_weeks([Prediction(week, found, total, r2) for week, total in enumerate(totals)], PRESETS[preset])
    )
    return [check.flag for check in checks], elimination(checks, PRESETS[preset]) is None


def test_flags_and_their_consequences():
    assert flags([100, 110, 99]) == ([None, "S", "S"], True)
    assert flags([100, 111, 111]) == ([None, "D", "S"], False)
    assert flags([100, 111, 111], "stringfellow") == ([None, "D", "S"], True)
    assert flags([None, 100, 100], "stringfellow") == (["R", None, "S"], False)
    assert flags([100, 99], found=100) == ([None, "R"], False)
    assert flags([100, 100], r2=0.949) == (["R", "R"], False)
    assert flags([100, 100], "stringfellow", r2=0.949) == ([None, "S"], True)
    assert flags([100]) == ([None], False)


def test_a_tie_goes_to_the_simpler_model():
    assert select({"gompertz": 100.4, "delayed-s": 100.0}, 0.005) == "delayed-s"
    assert select({"gompertz": 100.6, "delayed-s": 100.0}, 0.005) == "gompertz"


@pytest.mark.parametrize(
    ("counts", "shortage"), [([], "too-few-weeks"), ([5, 4, 3, 1], "too-few-weeks"), ([0] * 30, "no-defects")]
)
def test_too_little_is_not_fitted(counts, shortage):
    result = run_method(counts)
    assert (result.shortage, result.models, result.residual) == (shortage, {}, None)


@pytest.mark.parametrize("counts", [[9] + [0] * 19, [0] * 19 + [9], [2**week for week in range(12)]])
def test_series_without_a_curve_select_nothing(counts):
    result = run_method(counts)
    assert result.selected is None
    assert result.nearest_miss is not None


def test_the_shortest_series():
    assert run_method([16, 8, 4, 2, 1]).total == pytest.approx(32, rel=1e-3)


def test_every_week_of_a_long_window_is_there_also_for_a_model_that_is_out():
    result = run_method(np.random.default_rng(1).poisson(8 * np.exp(-np.arange(400) / 60)))
    assert result.models["goel-okumoto"].fit.total == pytest.approx(480, rel=0.1)
    assert result.models["musa-okumoto"].outcome == "rejected"
    for model in result.models.values():
        assert [check.prediction.week for check in model.checks] == list(range(300, 401))


def test_holiday_weeks_leave_the_clock_and_keep_their_defects():
    timeline = build_timeline([5, 1, 4, 3, 2], holidays=[2, 5])
    assert (timeline.weeks.tolist(), timeline.times.tolist(), timeline.cumulative.tolist()) == (
        [1, 3, 4],
        [1, 2, 3],
        [5, 10, 15],
    )
    counts = series("medical-r3")
    with_gap = run_method([*counts[:4], 0, 0, *counts[4:]], holidays=(5, 6), method="stringfellow")
    assert with_gap.survivors == run_method(counts, method="stringfellow").survivors != {}


def test_time_can_be_effort():
    effort = np.array([1, 5, 2, 8, 1, 9, 3, 7, 2, 6.0])
    counts = np.diff(200 * -np.expm1(-0.05 * np.cumsum(effort)), prepend=0)
    assert run_method(counts, effort=effort, models=("goel-okumoto",)).total == pytest.approx(200, rel=1e-4)


def test_the_window_follows_the_planned_testing():
    counts = series("medical-r2")
    first = run_method(counts, method="andersson", planned_weeks=25).models["gompertz"].checks[0].prediction
    assert (first.week, first.total > 0) == (15, True)
    assert run_method(counts, method="andersson", planned_weeks=40).shortage == "too-early"


@pytest.mark.parametrize("counts", [[1, -1, 2, 3, 4], [1, float("nan")], [[1, 2]], ["a"], [1] * 5001])
def test_bad_counts_are_refused(counts):
    with pytest.raises(AdvisorError):
        run_method(counts)
