import json

import numpy as np
import pytest

from srgm_core import AdvisorError, backtest
from srgm_core.cli.main import main
from srgm_core.forecast.calibration import shipped_document
from srgm_core.validation.backtest import shipped_replay
from srgm_core.validation.replay import Estimate, score


@pytest.fixture(scope="module")
def made_again(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibration")
    assert main(["calibrate", "--out", str(folder)]) == 0
    return {path.stem: json.loads(path.read_text()) for path in folder.iterdir()}


@pytest.fixture
def figures(made_again):
    return made_again["replay"]


def numbers(document):
    return [
        value for part in document.values() for value in (numbers(part) if isinstance(part, dict) else np.ravel(part))
    ]


def test_the_shipped_constants_are_what_training_gives(made_again):
    trained = made_again["calibration"]
    assert numbers(trained) == pytest.approx(numbers(shipped_document()), abs=0.005)
    assert trained["without"]["camel"] != trained["tiers"]


def test_the_published_method_replays_as_it_is_known_to(figures):
    overall = figures["overall"]
    assert (overall["cases"], overall["projects"]) == (545, 20)
    found = [overall["method"][key] for key in ("answered", "too_low", "error", "adopts", "wrong_adopts")]
    assert found == pytest.approx([0.70, 0.84, 1.20, 0.65, 0.32], abs=0.015)


def test_the_forecast_is_calibrated_on_projects_it_never_saw(figures):
    forecast = figures["overall"]["forecast"]
    assert forecast["answered"] == figures["thin"]["forecast"]["answered"] == 1
    assert forecast["error"] <= 0.60
    assert 0.76 <= forecast["coverage"] <= 0.86
    assert forecast["above_range"] <= 0.12
    assert forecast["wrong_adopts"] <= 0.12
    assert forecast["adopts"] >= 0.35
    assert sum(group["cases"] for group in figures["by_week"].values()) == 545


def test_the_shipped_figures_are_current(figures):
    for name in ("method", "forecast", "forecast_release", "forecast_counts"):
        assert figures["overall"][name] == pytest.approx(shipped_replay()["overall"][name], abs=0.005)
    assert figures["published_series"] == pytest.approx(shipped_replay()["published_series"], abs=0.05)


def test_the_scores_by_hand():
    pairs = [(Estimate(3, 0.9, True, (1, 7)), 15), (Estimate(19, 0.2, False, (5, 40)), 9), (None, 2)]
    assert score(pairs, 10) == pytest.approx(
        {"answered": 2 / 3, "too_low": 0.5, "error": 1.0397, "coverage": 0.5, "above_range": 0.5}
        | {"brier": (0.81 + 0.64) / 2, "adopts": 1 / 3, "wrong_adopts": 1, "missed_adopts": 1},
        abs=1e-4,
    )


def test_ones_own_components(srgm):
    assert "Baseline: none remain" in srgm("backtest", "example:mng").text
    with pytest.raises(AdvisorError, match="No release can be replayed"):
        backtest("example:invented-jira")
