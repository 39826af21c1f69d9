"""`srgm calibrate` takes minutes, so these tests make parts of its files again, and hold the rest to the targets."""

import json
from dataclasses import asdict

import numpy as np
import pytest

from srgm_core import AdvisorError, backtest
from srgm_core.assessment.settings import Settings
from srgm_core.basics.resources import DATA
from srgm_core.collect.bundled import tallied_project, tallied_projects
from srgm_core.forecast.calibration import calibration_from, shipped_document
from srgm_core.forecast.cases import line_cases, rolling_cases
from srgm_core.forecast.regression import TrainingSet, choose_signals, fit_regression
from srgm_core.forecast.training import LINE_WEEKS, Lesson, family_numbers, sample_of
from srgm_core.profile.peers import PEERS_FILE, measure_peers
from srgm_core.series.scope import Rules
from srgm_core.validation.backtest import replay_bundled, shipped_replay
from srgm_core.validation.scoring import Estimate, Trial, score
from tests.support.data import OPEN, assessed, issue, issues_for, tasks


def test_the_shipped_constants_of_lines_are_what_training_gives():
    jira = [key for key, about in tallied_projects().items() if about.tracker == "jira"]
    cases = [one for key in jira for one in line_cases(key, tallied_project(key), Rules(), LINE_WEEKS)]
    sample = sample_of([Lesson(case, case.situation) for case in cases])
    others = sample.where(sample.families != family_numbers()["titanium"])
    for trained, without in ((sample, None), (others, "titanium")):
        ours, shipped = (
            asdict(one)
            for one in (fit_regression(trained), calibration_from(shipped_document(), without).regressions["line"])
        )
        assert ours.pop("weights") == pytest.approx(shipped.pop("weights"), abs=0.01)
        assert ours == pytest.approx(shipped, abs=0.01)


@pytest.mark.slow
def test_the_shipped_replay_and_peers_are_current():
    figures, shipped = replay_bundled(Settings(), only=["titanium-sdk", "titanium-alloy", "hadoop"]), shipped_replay()
    for part in ("lines", "rolling", "overall"):
        again = figures[part]["by_source"]["jira"]["forecast"]
        assert again == pytest.approx(shipped[part]["by_source"]["jira"]["forecast"], abs=0.005)
    keys = ["astropy", "camel", "neovim"]
    assert measure_peers(keys) == {key: json.loads((DATA / PEERS_FILE).read_text())[key] for key in keys}


@pytest.mark.slow
def test_calibrate_writes_its_files_from_the_package(srgm, tmp_path, monkeypatch):
    few = {key: tallied_projects()[key] for key in ("vysper", "sshd", "mrm", "dirmina")}
    for module in ("forecast.training", "validation.backtest", "profile.peers"):
        monkeypatch.setattr(f"srgm_core.{module}.tallied_projects", lambda: few)
    assert srgm("calibrate", "--out", tmp_path / "made").status == 0
    made = {path.stem: json.loads(path.read_text()) for path in (tmp_path / "made").iterdir()}
    assert made["calibration"]["without"].keys() == made["peers"].keys() == few.keys()
    assert made["calibration"]["without"]["sshd"]["regressions"]["line"] != made["calibration"]["regressions"]["line"]
    assert made["replay"].keys() == shipped_replay().keys()


def test_the_published_method_replays_as_it_is_known_to():
    found = [shipped_replay()["overall"]["method"][key] for key in ("answered", "error", "adopts", "wrong_adopts")]
    assert found == pytest.approx([0.70, 1.20, 0.65, 0.32], abs=0.015)


@pytest.mark.parametrize(
    ("part", "error", "wrong", "missed"), [("lines", 0.47, 0.07, 0.44), ("rolling", 0.34, 0.05, 0.25)]
)
def test_the_forecast_is_calibrated_on_families_it_never_saw(part, error, wrong, missed):
    group = shipped_replay()[part]
    forecast = group["forecast"]
    assert forecast["answered"] >= 0.95
    assert 0.78 <= forecast["coverage"] <= 0.86
    assert forecast["error"] <= error
    assert forecast["wrong_adopts"] <= wrong
    assert forecast["missed_adopts"] <= missed
    assert forecast["error"] < min(one["error"] for name, one in group.items() if name.startswith("known"))


def test_a_promised_date_holds_about_as_often_as_the_confidence_says():
    for part in ("lines", "overall"):
        both = [shipped_replay()[part]["waits"], shipped_replay()[part]["second_threshold"]["waits"]]
        held, already = (
            np.average([one[key] for one in both], weights=[one["cases"] for one in both])
            for key in ("held", "held_already")
        )
        assert already + 0.05 < held == pytest.approx(0.82, abs=0.07)
    assert shipped_replay()["rolling"]["waits"]["cases"] == 0


def test_training_finds_the_true_signal_and_the_variation_between_families():
    random = np.random.default_rng(3)
    families = np.repeat(np.arange(40), 30)
    signals = {name: random.normal(size=1200) for name in ("pace", "noise", "newest")}
    logs = 4 + 0.7 * signals["pace"] - 0.4 * signals["newest"] + random.normal(0, 0.4, 40)[families]
    sample = TrainingSet(signals, np.floor(np.exp(logs + random.normal(0, 0.3, 1200))), np.ones(1200), families)
    fitted = fit_regression(sample)
    assert choose_signals(sample) == ["pace", "newest"]
    assert fitted.weights == pytest.approx({"pace": 0.7, "newest": -0.4}, abs=0.05)
    assert fitted.spread == pytest.approx(0.5, abs=0.07)


def test_the_truth_of_a_rolling_case_by_hand():
    rows = [
        *issues_for([1] * 12),
        issue("old and open", 100) | OPEN,
        issue("fixed by then", 300, 10),
        issue("fixed later", 300, 100),
        issue("left", 300, resolution="Won't Fix"),
        issue("rejected later", 300, 100, resolution="Invalid"),
        issue("reported later", 546, 0),
        issue("too late", 547),
        *tasks(105),
    ]
    (case,) = rolling_cases("x", assessed(rows).evidence.dataset, Rules())
    assert (case.truth, case.hidden, len(case.situation.known)) == (3, 1, 3)


def test_the_scores_by_hand():
    trials = [Trial("a", Estimate(3, 0.9, True, (1, 7)), 15), Trial("b", None, 2)]
    trials += [Trial("b", Estimate(19, 0.2, False, (5, 40)), 9)] * 2
    assert score(trials, 10) == pytest.approx(
        {"answered": 0.75, "too_low": 1 / 3, "error": 0.9242, "error_by_project": 1.0397, "coverage": 2 / 3}
        | {"coverage_by_project": 0.5, "above_range": 1 / 3, "brier": (0.81 + 1.28) / 3}
        | {"adopts": 0.25, "wrong_adopts": 1, "missed_adopts": 1},
        abs=1e-4,
    )


def test_ones_own_components(srgm):
    assert "Rule: as many as were fixed in the last half" in srgm("backtest", "example:mng").text
    assert "of rolling use" in srgm("backtest", "example:dowhy").text
    with pytest.raises(AdvisorError, match="Nothing can be replayed"):
        backtest("example:secp256k1")
