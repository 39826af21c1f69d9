"""Choose the cases of a replay: the bundled tallies, the published series, or the user's components."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from srgm_core.basics.errors import InputError
from srgm_core.basics.resources import DATA
from srgm_core.defects.counting.ledger import THIN_DEFECTS, ledger_of
from srgm_core.defects.counting.parts import part_words
from srgm_core.defects.counting.scope import Rules
from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import OnProgress
from srgm_core.reliability.forecast.calibration import (
    CALIBRATION_FILE,
    Calibration,
    calibration_from,
    shipped_calibration,
    shipped_document,
)
from srgm_core.reliability.forecast.cases import FOLLOW_WEEKS, MARKED_BUGS, line_cases, release_cases, rolling_cases
from srgm_core.reliability.forecast.predict import forecast_series
from srgm_core.reliability.overview.peers import PEERS_FILE, measure_peers
from srgm_core.reliability.validation.holdout import fitted_length
from srgm_core.reliability.validation.replay import (
    LINE_WEEKS,
    RELEASE_WEEKS,
    Estimate,
    Replayed,
    Trial,
    figures_of,
    replay,
    score,
    summary_of,
)
from srgm_core.trackers.bundled import published_series, tallied_project, tallied_projects
from srgm_core.trackers.dataset import Dataset

REPLAY_FILE = "replay.json"
# The labels that are replayed as parts: a project's largest, if they have so many bugs.
_PARTS_OF_A_PROJECT, _BUGS_OF_A_PART = 8, 50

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
    sources = {key: _kind_of_source(key, settings.rules) for key, _, _ in projects}
    figures = _figures(_replay(projects, settings, progress), settings, sources)
    return figures | {"parts": _parts(projects, sources, settings), "published_series": _published_series(constants)}


def _kind_of_source(project: str, rules: Rules) -> str:
    if tallied_projects()[project].coverage == "fixed-only":
        return "fixed-only"
    whole = ledger_of(tallied_project(project), rules)
    if whole.kinds.all_taken_as_bugs:
        return "unlabelled"
    return "jira" if whole.named_versions else "github"


def _parts(projects: Sequence[Project], sources: Mapping[str, str], settings: Settings) -> dict[str, Any]:
    """Rolling use, limited to one area label at a time.

    The truth counts the bugs that name no part in proportion, as the figure does; that of `named_only` leaves them out.
    """
    rows, named_only, labels = [], [], 0
    for name, dataset, calibration in projects:
        whole = ledger_of(dataset, MARKED_BUGS)
        bugs = whole.snapshot.words["labels"].tally(whole.is_bug)
        areas = part_words(whole.snapshot, "label", whole.is_bug) if sources[name] == "github" else []
        for area in [area for area in areas if bugs[area] >= _BUGS_OF_A_PART][:_PARTS_OF_A_PROJECT]:
            labels += 1
            for case in rolling_cases(name, dataset, replace(MARKED_BUGS, only=(f"label:{area}",))):
                without_unplaced = replace(case.truth, weights=np.floor(case.truth.weights))
                rows.append(replay(case, settings, calibration))
                named_only.append(replay(replace(case, truth=without_unplaced), settings, calibration))
    threshold = settings.policy.threshold
    return figures_of(rows, threshold) | {"labels": labels, "named_only": figures_of(named_only, threshold)}


def replay_datasets(
    datasets: Sequence[Dataset], settings: Settings, progress: OnProgress | None = None
) -> dict[str, Any]:
    """The user's own components, with the shipped constants."""
    for dataset in datasets:
        if dataset.counts or dataset.partial:
            raise InputError(f"{dataset.name} cannot be replayed. Use a whole collection of issues.")
    projects = [(dataset.name, dataset, shipped_calibration()) for dataset in datasets]
    figures = _figures(_replay(projects, settings, progress), settings, {})
    if not any(figures[part]["cases"] for part in ("overall", "thin", "lines", "rolling")):
        raise InputError(
            "Nothing can be replayed. Rolling use needs two years of bug reports; a release needs a date, a defect, "
            f"and {min(RELEASE_WEEKS) + FOLLOW_WEEKS} weeks of data after that date. "
            "Give the release dates on Collect, or with srgm releases."
        )
    return figures


def _replay(projects: Sequence[Project], settings: Settings, progress: OnProgress | None) -> list[Replayed]:
    if settings.policy.threshold_share is not None or settings.method.preset.asks_stop_testing:
        raise InputError("The replay scores adoption against a count. Use the ullah method and a threshold in defects.")
    rules = replace(settings.rules, unmarked=MARKED_BUGS.unmarked, unreleased_are_known=False)
    rows = list[Replayed]()
    for done, (name, dataset, calibration) in enumerate(projects, 1):
        cases = chain(
            line_cases(name, dataset, rules, LINE_WEEKS),
            release_cases(name, dataset, rules, RELEASE_WEEKS),
            rolling_cases(name, dataset, rules),
        )
        rows += [replay(case, settings, calibration) for case in cases]
        if progress:
            progress(done, len(projects))
    return rows


def _figures(rows: Sequence[Replayed], settings: Settings, sources: Mapping[str, str]) -> dict[str, Any]:
    """`sources` has the kind of each bundled project's source, and nothing for the user's own."""
    threshold = settings.policy.threshold

    def headline(chosen: Sequence[Replayed]) -> list[Replayed]:
        """Those whose source shows both which issues are bugs and what became of every one."""
        return [row for row in chosen if sources.get(row.project) not in ("fixed-only", "unlabelled")]

    def split(chosen: Sequence[Replayed], key: Callable[[Replayed], object]) -> dict[str, Any]:
        values = dict.fromkeys(map(key, chosen))
        return {str(value): figures_of([row for row in chosen if key(row) == value], threshold) for value in values}

    def summary(chosen: Sequence[Replayed]) -> dict[str, Any]:
        by_source = split(chosen, lambda row: sources[row.project]) if sources else {}
        return summary_of(headline(chosen), threshold) | {"by_source": by_source}

    def by_week(chosen: Sequence[Replayed], weeks: Sequence[int]) -> dict[str, Any]:
        return {str(week): figures_of([row for row in chosen if row.week == week], threshold) for week in weeks}

    lines = [row for row in rows if row.scope.line and row.reports]
    solid = [row for row in rows if row.scope.release and row.found >= THIN_DEFECTS]
    thin = [row for row in rows if row.scope.release and 0 < row.found < THIN_DEFECTS]
    by_family = split(headline(lines), lambda row: tallied_projects()[row.project].family) if sources else {}
    overall = summary(solid)
    return {
        "threshold": threshold,
        "confidence": settings.policy.confidence,
        "lines": summary(lines) | {"by_week": by_week(headline(lines), LINE_WEEKS), "by_family": by_family},
        "rolling": summary([row for row in rows if row.scope.rolling]),
        "overall": overall,
        "by_week": by_week(headline(solid), RELEASE_WEEKS),
        "thin": figures_of(headline(thin), threshold),
        "calibration": overall["calibration"],
    }


def _published_series(constants: Mapping[str, Any]) -> dict[str, Any]:
    """These series end too soon to show a true residual, so the truth is what their last third found."""
    trials = []
    for dataset in published_series().values():
        weekly = series_of(dataset, Settings()).weekly
        cut = fitted_length(len(weekly), 2 / 3)
        series = series_of(dataset, Settings().with_options({"until": cut}))
        forecast = forecast_series(series, calibration_from(constants))
        if forecast:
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
    from srgm_core.reliability.forecast.training import bundled_cases, train

    folder.mkdir(parents=True, exist_ok=True)
    constants = train(bundled_cases())
    for name, document in (
        (CALIBRATION_FILE, constants),
        (REPLAY_FILE, replay_bundled(Settings(), progress, constants)),
        (PEERS_FILE, measure_peers()),
    ):
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
        (folder / name).write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
