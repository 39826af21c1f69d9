"""`srgm calibrate` takes minutes, so these tests make parts of its files again, and hold the rest to the targets."""

import json
from dataclasses import asdict, replace

import numpy as np
import pytest

from srgm_core import AdvisorError, assess, backtest
from srgm_core.basics.resources import DATA
from srgm_core.defects.counting.scope import Rules
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.forecast.calibration import calibration_from, shipped_calibration, shipped_document
from srgm_core.reliability.forecast.cases import line_cases
from srgm_core.reliability.forecast.regression import fit_regression
from srgm_core.reliability.forecast.training import LINE_WEEKS, TrainingCase, family_numbers, sample_of
from srgm_core.reliability.overview.peers import PEERS_FILE, measure_peers
from srgm_core.reliability.validation.backtest import replay_bundled, shipped_replay
from srgm_core.reliability.validation.replay import Estimate, Trial, replay, score
from srgm_core.trackers.bundled import tallied_project, tallied_projects


def test_the_shipped_constants_of_lines_are_what_training_gives():
    projects = [key for key, about in tallied_projects().items() if about.is_replayable]
    cases = (case for key in projects for case in line_cases(key, tallied_project(key), Rules(), LINE_WEEKS))
    sample = sample_of([TrainingCase.of(case, case.situation) for case in cases])
    others = sample.where(sample.families != family_numbers()["titanium"])
    for trained, without in ((sample, None), (others, "titanium")):
        ours = asdict(fit_regression(trained))
        shipped = asdict(calibration_from(shipped_document(), without).regressions["line"])
        assert ours.pop("weights") == pytest.approx(shipped.pop("weights"), abs=0.01)
        assert ours == pytest.approx(shipped, abs=0.01)


def test_the_headline_leaves_out_sources_that_lack_a_fate_and_a_family_replays_as_shipped():
    figures = replay_bundled(Settings(), only=["xstream", "vysper"])
    assert figures["lines"]["forecast"] == pytest.approx(shipped_replay()["lines"]["by_family"]["xstream"]["forecast"])
    for part in ("lines", "rolling"):
        assert figures[part]["by_source"]["fixed-only"]["cases"] > 0
        assert (figures[part]["projects"], figures[part]["cases"]) == (1, figures[part]["by_source"]["jira"]["cases"])


def test_the_replay_says_what_a_users_assessment_says():
    case = list(line_cases("hdfs", tallied_project("hdfs"), Rules(), [26]))[-1]
    said = replay(case, Settings(), shipped_calibration()).by_threshold[10].trials["forecast"].estimate
    forecast = assess("example:hdfs", line=case.scope.line, as_of=case.scope.as_of).forecast
    assert (said.residual, *said.span) == (forecast.median, forecast.low, forecast.high)


@pytest.mark.slow
def test_the_shipped_replay_and_peers_are_current():
    complete = [
        key for key, about in tallied_projects().items() if about.tracker != "github" and about.coverage == "complete"
    ]
    figures, shipped = replay_bundled(Settings(), only=complete), shipped_replay()
    for part in ("lines", "rolling", "overall"):
        again = figures[part]["by_source"]["jira"]["forecast"]
        assert again == pytest.approx(shipped[part]["by_source"]["jira"]["forecast"], abs=0.005)
    assert measure_peers() == json.loads((DATA / PEERS_FILE).read_text())


@pytest.mark.slow
def test_calibrate_writes_its_files_from_the_package(srgm, tmp_path, monkeypatch):
    keys = ("xstream", "sshd", "mrm", "dirmina", "ww")
    few = {key: replace(tallied_projects()[key], coverage="complete") for key in keys}
    for module in ("forecast.training", "validation.backtest", "overview.peers"):
        monkeypatch.setattr(f"srgm_core.reliability.{module}.tallied_projects", lambda: few)
    assert srgm("calibrate", "--out", tmp_path / "made").status == 0
    made = {path.stem: json.loads(path.read_text()) for path in (tmp_path / "made").iterdir()}
    assert made["calibration"]["without"].keys() == few.keys()
    assert made["peers"].keys() == few.keys() - {"mrm"}  # it has too few reports in its last years
    assert made["calibration"]["without"]["sshd"]["regressions"]["line"] != made["calibration"]["regressions"]["line"]
    assert made["replay"].keys() == shipped_replay().keys()


def test_the_published_method_replays_as_it_is_known_to():
    method = shipped_replay()["overall"]["by_source"]["fixed-only"]["method"]
    assert [method[key] for key in ("answered", "error", "adopts", "wrong_adopts")] == pytest.approx(
        [0.65, 0.98, 0.58, 0.27], abs=0.015
    )


@pytest.mark.parametrize(
    ("part", "gain", "wrong", "most_held"),
    [("lines", 0.15, 0.1, 0.86), ("rolling", 0, 0.05, 0.88), ("overall", 0, 0.05, 0.86)],
)
def test_the_forecast_is_calibrated_on_families_it_never_saw(part, gain, wrong, most_held):
    group = shipped_replay()[part]
    forecast = group["forecast"]
    assert forecast["answered"] >= 0.95
    assert 0.76 <= forecast["coverage"] <= most_held and forecast["above_range"] <= 0.1
    assert forecast["wrong_adopts"] <= wrong and forecast["wrong_close_adopts"] <= 0.2
    assert forecast["error"] < (1 - gain) * min(group[name]["error"] for name in group if name.startswith("known"))


def test_the_range_of_lines_holds_at_every_age_and_in_every_family():
    lines = shipped_replay()["lines"]
    subsets = lines["by_week"] | lines["by_family"]
    assert len(subsets) >= 10
    assert [name for name, subset in subsets.items() if subset["forecast"]["coverage"] < 0.7] == []


def test_a_forecast_limited_to_one_part_is_close_and_its_range_holds():
    parts = shipped_replay()["parts"]
    assert parts["labels"] >= 20 and parts["forecast"]["answered"] >= 0.95
    assert parts["forecast"]["error"] <= min(0.36, parts["known_and_again"]["error"])
    assert 0.76 <= parts["forecast"]["coverage"] <= 0.88


def test_a_promised_date_holds_about_as_often_as_the_confidence_says():
    groups = [shipped_replay()[part] for part in ("lines", "overall")]
    waits = [scored["waits"] for group in groups for scored in (group, group["second_threshold"])]
    cases = [promised["cases"] for promised in waits]
    held, already = (
        np.average([promised[key] for promised in waits], weights=cases) for key in ("held", "held_already")
    )
    assert already < held == pytest.approx(0.82, abs=0.07)
    assert shipped_replay()["rolling"]["waits"]["cases"] == 0


def test_the_scores_by_hand():
    trials = [Trial("a", Estimate(3, 0.9, True, (1, 7)), 15), Trial("b", None, 2)]
    trials += [Trial("b", Estimate(19, 0.2, False, (5, 40)), 9)] * 2
    assert score(trials, 10) == pytest.approx(
        {"answered": 0.75, "too_low": 1 / 3, "error": 0.9242, "error_by_project": 1.0397, "coverage": 2 / 3}
        | {"coverage_by_project": 0.5, "above_range": 1 / 3, "brier": (0.81 + 1.28) / 3}
        | {"adopts": 0.25, "wrong_adopts": 1, "missed_adopts": 1, "close_adopts": 0, "wrong_close_adopts": None},
        abs=1e-4,
    )


def test_close_calls_are_the_adopts_from_half_the_threshold_up():
    calls = [(4, True, 50), (5, True, 11), (7, True, 10), (8, True, 3), (9, False, 50)]
    scores = score([Trial("a", Estimate(said, 0.8, adopts), truth) for said, adopts, truth in calls], 10)
    assert (scores["wrong_adopts"], scores["close_adopts"], scores["wrong_close_adopts"]) == (0.5, 3, 0.3333)


def test_ones_own_components(srgm):
    assert "Rule: as many as were fixed in the last half" in srgm("backtest", "example:mng").text
    assert "of rolling use" in srgm("backtest", "example:dowhy").text
    with pytest.raises(AdvisorError, match="Nothing can be replayed"):
        backtest("example:secp256k1")
