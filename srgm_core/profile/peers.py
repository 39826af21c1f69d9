"""The bundled projects as a yardstick: their care, and what they had remaining."""

import json
import math
import statistics
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from functools import cache
from typing import Any

from srgm_core.basics.resources import DATA
from srgm_core.collect.bundled import tallied_project, tallied_projects
from srgm_core.collect.folding import fold
from srgm_core.forecast.cases import line_cases, rolling_cases
from srgm_core.profile.care import Care, care_of
from srgm_core.series.ledger import ledger_of
from srgm_core.series.scope import USUAL_AHEAD, Rules
from srgm_core.series.subject import Basis

PEERS_FILE = "peers.json"
LINE_AGES = (4, 13, 26, 52, 104)
# A project has as many reports as another if it has within this factor of them.
_ALIKE = 1.5
_LEAST_PROJECTS = 3
# Fewer reports than this in two years say little of a project's habits.
_LEAST_REPORTS = 20
# The measures of care, each with whether more of it is better.
MEASURES = {
    "fixed_promptly": True,
    "median_days_to_fix": False,
    "backlog_growth": False,
    "closed_unfixed": False,
    "days_since_release": False,
}


@dataclass(frozen=True)
class Peer:
    """`rolling` and `lines` hold (reports a year, true remaining) of past cases; `lines` by age in weeks."""

    name: str
    care: Care | None
    rolling: list[list[int]]
    lines: dict[str, list[list[int]]]


@dataclass(frozen=True)
class PeerRemaining:
    """The median remaining over some projects."""

    remaining: int
    projects: tuple[str, ...]
    # Whether some of their sources hold only the bugs that were fixed in the end.
    understated: bool


def measure_peers(only: Sequence[str] = ()) -> dict[str, Any]:
    """Only sources that mark their bugs and hold every fate can speak for care or for rolling use."""
    document = {}
    for key in only or tallied_projects():
        about, dataset = tallied_projects()[key], tallied_project(key)
        ledger = ledger_of(dataset, Rules())
        if ledger.kinds.all_taken_as_bugs or not about.is_replayable:
            continue
        complete, lines = about.coverage == "complete", dict[str, list[list[int]]]()
        for case in line_cases(key, dataset, Rules(), LINE_AGES):
            lines.setdefault(str(case.week), []).append([len(case.situation.component.within(52)), case.truth])
        windows = rolling_cases(key, dataset, Rules()) if complete else ()
        rolling = [[len(case.situation.own.within(52)), case.truth] for case in windows]
        # Several sources end in a bot's sweep of old issues, so each is taken a year before its end.
        care = care_of(ledger_of(dataset, Rules(), ledger.as_of - timedelta(weeks=52)))
        usable = complete and care.reports >= _LEAST_REPORTS
        figures = {name: _for_json(value) for name, value in asdict(care).items()} if usable else None
        document[key] = {"name": about.name, "care": figures, "rolling": rolling, "lines": lines}
    return document


def _for_json(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return round(value, 3) if math.isfinite(value) else "inf"


def peers_of(name: str) -> list[Peer]:
    """A bundled project is not its own peer, also when it is imported afresh."""
    own = fold(name).removeprefix("apache")
    return [peer for key, peer in _peers().items() if own not in (fold(key), fold(peer.name).removeprefix("apache"))]


@cache
def _peers() -> dict[str, Peer]:
    def care(figures: dict[str, Any]) -> Care:
        return Care(**{name: math.inf if value == "inf" else value for name, value in figures.items()})  # type: ignore[arg-type]

    document = json.loads((DATA / PEERS_FILE).read_text(encoding="utf-8"))
    return {key: Peer(**(peer | {"care": peer["care"] and care(peer["care"])})) for key, peer in document.items()}


@dataclass(frozen=True)
class Placing:
    """One measure of care among the bundled projects that have it."""

    value: float | None
    peers_median: float | None
    better_than: int | None
    peers: int


def placings(care: Care, name: str) -> dict[str, Placing]:
    """Where the project called `name` stands on each measure."""
    placed = {}
    for measure, more_is_better in MEASURES.items():
        mine, values = getattr(care, measure), (getattr(peer.care, measure) for peer in peers_of(name) if peer.care)
        theirs = sorted(value for value in values if value is not None)
        beaten = None if mine is None else sum(mine > value if more_is_better else mine < value for value in theirs)
        placed[measure] = Placing(mine, theirs[len(theirs) // 2] if theirs else None, beaten, len(theirs))
    return placed


def usual_remaining(basis: Basis, name: str, reports_a_year: float, weeks: int, ahead: int) -> PeerRemaining | None:
    """What other projects had remaining at times when they drew as many reports. Each project counts once."""
    age = str(min(LINE_AGES, key=lambda age: abs(math.log(age / max(weeks, 1)))))
    medians = {}
    for peer in peers_of(name):
        cases = peer.rolling if basis == "rolling" else peer.lines.get(age, [])
        alike = [truth for reports, truth in cases if reports_a_year / _ALIKE <= reports <= reports_a_year * _ALIKE]
        if alike:
            medians[peer.name] = statistics.median(alike)
    if len(medians) < _LEAST_PROJECTS:
        return None
    scale = ahead / USUAL_AHEAD if basis == "rolling" else 1
    understated = any(about.name in medians and about.coverage == "fixed-only" for about in tallied_projects().values())
    return PeerRemaining(
        round(scale * statistics.median(medians.values())), tuple(sorted(medians, key=str.casefold)), understated
    )
