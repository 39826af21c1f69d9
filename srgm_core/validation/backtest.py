"""Choose the cases of a replay: the bundled tallies, the published series, or the user's components."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from srgm_core.assessment.comparison import Progress
from srgm_core.assessment.evidence import ledger_of, series_of
from srgm_core.assessment.settings import Settings
from srgm_core.collect.bundled import published_series
from srgm_core.collect.dataset import Dataset
from srgm_core.errors import InputError
from srgm_core.forecast.calibration import CALIBRATION_FILE, calibration_from, shipped_document
from srgm_core.forecast.cases import FOLLOW_WEEKS, bundled_cases, cases_of
from srgm_core.forecast.predict import forecast_series
from srgm_core.resources import DATA
from srgm_core.validation.holdout import fitted_length
from srgm_core.validation.replay import REPLAY_WEEKS, Estimate, replay, score

REPLAY_FILE = "replay.json"


def replay_bundled(
    settings: Settings, progress: Progress | None = None, document: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Each project is forecast with constants learned without it."""
    _require_replayable(settings)
    constants = document or shipped_document()
    figures = replay(
        bundled_cases(REPLAY_WEEKS), settings, lambda project: calibration_from(constants, project), progress
    )
    return figures | {"published_series": _published_series(constants)}


def replay_datasets(
    datasets: Sequence[Dataset], settings: Settings, progress: Progress | None = None
) -> dict[str, Any]:
    """The user's own components, with the shipped constants."""
    _require_replayable(settings)
    for dataset in datasets:
        if dataset.counts or dataset.partial:
            raise InputError(f"{dataset.name} cannot be replayed. Use a whole collection of issues with release dates.")
    cases = [case for one in datasets for case in cases_of(one.name, ledger_of(one, settings.rules), REPLAY_WEEKS)]
    if not cases:
        raise InputError(
            f"No release can be replayed: one needs a date, a defect, and {min(REPLAY_WEEKS) + FOLLOW_WEEKS} weeks of "
            "data after that date. Give the release dates on Collect, or with srgm releases."
        )
    calibration = calibration_from(shipped_document())
    return replay(cases, settings, lambda _: calibration, progress)


def _require_replayable(settings: Settings) -> None:
    if settings.policy.threshold_share is not None or settings.method.rules.asks_stop_testing:
        raise InputError("The replay scores adoption against a count. Use the ullah method and a threshold in defects.")


def _published_series(constants: Mapping[str, Any]) -> dict[str, Any]:
    """These series end too soon to show a true residual, so the truth is what their last third found."""
    pairs: list[tuple[Estimate | None, int]] = []
    for dataset in published_series().values():
        weekly = series_of(dataset, Settings()).weekly
        cut = fitted_length(len(weekly), 2 / 3)
        series = series_of(dataset, Settings().with_options({"until": cut}))
        if forecast := forecast_series(series, calibration_from(constants)):
            found = forecast.found_within(len(weekly) - cut)
            estimate = Estimate(float(found.median), 0, False, (float(found.low), float(found.high)))
            pairs.append((estimate, int(weekly[cut:].sum())))
    figures = score(pairs, 0)
    return {"cases": len(pairs)} | {name: figures[name] for name in ("too_low", "error", "coverage", "above_range")}


@cache
def shipped_replay() -> dict[str, Any]:
    """The bundled replay under the default settings, as `srgm calibrate` left it."""
    return json.loads((DATA / REPLAY_FILE).read_text(encoding="utf-8"))


def calibrate(folder: Path, progress: Progress | None = None) -> None:
    """Learn the constants from the bundled tallies, replay with them, and write both files."""
    from srgm_core.forecast.training import TRAINING_WEEKS, train

    constants = train(bundled_cases(TRAINING_WEEKS))
    folder.mkdir(parents=True, exist_ok=True)
    for name, document in (
        (CALIBRATION_FILE, constants),
        (REPLAY_FILE, replay_bundled(Settings(), progress, constants)),
    ):
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
        (folder / name).write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
