"""Choose the cases of a replay: the bundled tallies, the published series, or the user's components."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from srgm_core.assessment.evidence import series_of
from srgm_core.assessment.settings import Settings
from srgm_core.assessment.siblings import OnProgress
from srgm_core.basics.errors import InputError
from srgm_core.basics.resources import DATA
from srgm_core.collect.bundled import published_series, tallied_project, tallied_projects
from srgm_core.collect.dataset import Dataset
from srgm_core.forecast.calibration import (
    CALIBRATION_FILE,
    Calibration,
    calibration_from,
    shipped_calibration,
    shipped_document,
)
from srgm_core.forecast.cases import FOLLOW_WEEKS, Case, line_cases, release_cases, rolling_cases
from srgm_core.forecast.predict import forecast_series
from srgm_core.profile.peers import PEERS_FILE, measure_peers
from srgm_core.series.ledger import THIN_DEFECTS, ledger_of
from srgm_core.series.scope import Rules
from srgm_core.validation.holdout import fitted_length
from srgm_core.validation.replay import LINE_WEEKS, RELEASE_WEEKS, Replayed, figures_of, summary_of, trials_of
from srgm_core.validation.scoring import Estimate, Trial, score

REPLAY_FILE = "replay.json"

# A project's id, its data, and the constants to forecast it with.
Project = tuple[str, Dataset, Calibration]


def replay_bundled(
    settings: Settings,
    progress: OnProgress | None = None,
    document: Mapping[str, Any] | None = None,
    only: Sequence[str] = (),
) -> dict[str, Any]:
    """Each project is forecast with constants that were learned without its family."""
    constants, about = document or shipped_document(), tallied_projects()
    projects = [
        (key, tallied_project(key), calibration_from(constants, about[key].family))
        for key in only or about
        if about[key].is_replayable
    ]

    def kind(case: Case) -> str:
        if about[case.project].coverage == "fixed-only":
            return "fixed-only"
        whole = ledger_of(case.dataset, case.rules)
        return "unlabelled" if whole.kinds.all_taken_as_bugs else "jira" if whole.named_versions else "github"

    return _replay(projects, settings, progress, kind) | {"published_series": _published_series(constants)}


def replay_datasets(
    datasets: Sequence[Dataset], settings: Settings, progress: OnProgress | None = None
) -> dict[str, Any]:
    """The user's own components, with the shipped constants."""
    for dataset in datasets:
        if dataset.counts or dataset.partial:
            raise InputError(f"{dataset.name} cannot be replayed. Use a whole collection of issues.")
    figures = _replay([(one.name, one, shipped_calibration()) for one in datasets], settings, progress)
    if not any(figures[part]["cases"] for part in ("overall", "thin", "lines", "rolling")):
        raise InputError(
            "Nothing can be replayed. Rolling use needs two years of bug reports; a release needs a date, a defect, "
            f"and {min(RELEASE_WEEKS) + FOLLOW_WEEKS} weeks of data after that date. "
            "Give the release dates on Collect, or with srgm releases."
        )
    return figures


def _replay(
    projects: Sequence[Project],
    settings: Settings,
    progress: OnProgress | None,
    kind: Callable[[Case], str] | None = None,
) -> dict[str, Any]:
    if settings.policy.threshold_share is not None or settings.method.preset.asks_stop_testing:
        raise InputError("The replay scores adoption against a count. Use the ullah method and a threshold in defects.")
    policy, rows = replace(settings.policy, forecast=True), list[Replayed]()
    for done, (name, dataset, calibration) in enumerate(projects, 1):
        rows += [Replayed.of(case, settings, calibration) for case in _cases(name, dataset, settings.rules)]
        if progress:
            progress(done, len(projects))
    limit = policy.threshold
    releases = trials_of((row for row in rows if row.case.scope.release and row.evidence.series.found), policy)
    solid = {row: trials for row, trials in releases.items() if row.evidence.series.found >= THIN_DEFECTS}
    lines = trials_of((row for row in rows if row.case.scope.line and len(row.case.situation.own)), policy)
    rolling = trials_of((row for row in rows if row.case.scope.rolling), policy)
    # The headline is of the sources that show both which issues are bugs and what became of every one.
    whole = {row: trials for row, trials in rolling.items() if not kind or kind(row.case) in ("github", "jira")}

    def split(trials: Any, key: Callable[[Case], object] | None) -> dict[str, Any]:
        if key is None:
            return {}
        values = dict.fromkeys(key(row.case) for row in trials)
        return {str(one): figures_of(trials, limit, lambda row, one=one: key(row.case) == one) for one in values}  # type: ignore[misc]

    overall = summary_of(solid, policy) if solid else figures_of(releases, limit, lambda _: False)
    return {
        "threshold": limit,
        "confidence": policy.confidence,
        "lines": summary_of(lines, policy)
        | {"by_week": split(lines, lambda case: case.week), "by_source": split(lines, kind)},
        "rolling": summary_of(whole, policy) | {"by_source": split(rolling, kind)},
        "overall": overall | {"by_source": split(solid, kind)},
        "by_week": {
            str(week): figures_of(releases, limit, lambda row, week=week: row in solid and row.case.week == week)  # type: ignore[misc]
            for week in RELEASE_WEEKS
        },
        "thin": figures_of(releases, limit, lambda row: row not in solid),
        "calibration": overall.get("calibration", []),
    }


def _cases(name: str, dataset: Dataset, rules: Rules) -> list[Case]:
    return [
        *line_cases(name, dataset, rules, LINE_WEEKS),
        *release_cases(name, dataset, rules, RELEASE_WEEKS),
        *rolling_cases(name, dataset, rules),
    ]


def _published_series(constants: Mapping[str, Any]) -> dict[str, Any]:
    """These series end too soon to show a true residual, so the truth is what their last third found."""
    trials = []
    for dataset in published_series().values():
        weekly = series_of(dataset, Settings()).weekly
        cut = fitted_length(len(weekly), 2 / 3)
        series = series_of(dataset, Settings().with_options({"until": cut}))
        if forecast := forecast_series(series, calibration_from(constants)):
            found = forecast.found_within(len(weekly) - cut)
            estimate = Estimate(float(found.median), 0, False, (float(found.low), float(found.high)))
            trials.append(Trial(dataset.name, estimate, int(weekly[cut:].sum())))
    figures = score(trials, 0)
    return {"cases": len(trials)} | {name: figures[name] for name in ("too_low", "error", "coverage", "above_range")}


@cache
def shipped_replay() -> dict[str, Any]:
    """The bundled replay under the default settings, as `srgm calibrate` left it."""
    return json.loads((DATA / REPLAY_FILE).read_text(encoding="utf-8"))


def calibrate(folder: Path, progress: OnProgress | None = None) -> None:
    """Learn the constants from the bundled tallies, replay with them, and write them with the peers' measures."""
    from srgm_core.forecast.training import bundled_lessons, train

    folder.mkdir(parents=True, exist_ok=True)
    constants = train(bundled_lessons())
    for name, document in (
        (CALIBRATION_FILE, constants),
        (REPLAY_FILE, replay_bundled(Settings(), progress, constants)),
        (PEERS_FILE, measure_peers()),
    ):
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
        (folder / name).write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
