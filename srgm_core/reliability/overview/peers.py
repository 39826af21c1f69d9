"""A project's care of its bugs, beside that of the bundled projects."""

import json
import math
import operator
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from functools import cache
from typing import Any

from srgm_core.basics.folding import fold
from srgm_core.basics.resources import DATA
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.reliability.overview.care import Care, care_of
from srgm_core.trackers.bundled import tallied_project, tallied_projects

PEERS_FILE = "peers.json"
# Fewer reports than this in two years say little of a project's habits.
_LEAST_REPORTS = 20
# The measures of care, each with whether more of it is better.
MEASURES = {
    "fixed_promptly": True,
    "median_days_to_fix": False,
    "years_of_fixing": False,
    "backlog_growth": False,
    "closed_unfixed": False,
    "days_since_release": False,
}


@dataclass(frozen=True)
class Peer:
    name: str
    care: Care


def measure_peers(only: Sequence[str] = ()) -> dict[str, Any]:
    """One project of each family, that with the most reports. Its source must mark its bugs and hold every fate."""
    by_family: dict[str, Peer] = {}
    for key in only or tallied_projects():
        about, dataset = tallied_projects()[key], tallied_project(key)
        whole = ledger_of(dataset, Rules())
        if whole.kinds.all_taken_as_bugs or about.coverage != "complete":
            continue
        # Several sources end in a bot's sweep of old issues, so each is taken a year before its end.
        care = care_of(ledger_of(dataset, Rules(), whole.as_of - timedelta(weeks=52)))
        relative = by_family.get(about.family)
        if care.reports >= _LEAST_REPORTS and (relative is None or care.reports > relative.care.reports):
            by_family[about.family] = Peer(about.name, care)
    return {
        family: {"name": peer.name, "care": {name: _for_json(value) for name, value in asdict(peer.care).items()}}
        for family, peer in by_family.items()
    }


def _for_json(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return round(value, 3) if math.isfinite(value) else "inf"


def peers_of(name: str) -> list[Peer]:
    """A bundled project's family is not its peer, also when the project is imported afresh."""
    own = fold(name).removeprefix("apache")
    projects = tallied_projects().items()
    families = {about.family for key, about in projects if own in (fold(key), fold(about.name).removeprefix("apache"))}
    return [peer for family, peer in _peers().items() if family not in families]


def peer_names(name: str) -> list[str]:
    return sorted((peer.name for peer in peers_of(name)), key=str.casefold)


@cache
def _peers() -> dict[str, Peer]:
    def care(figures: dict[str, Any]) -> Care:
        return Care(**{name: math.inf if value == "inf" else value for name, value in figures.items()})  # type: ignore[arg-type]

    document = json.loads((DATA / PEERS_FILE).read_text(encoding="utf-8"))
    return {key: Peer(peer["name"], care(peer["care"])) for key, peer in document.items()}


@dataclass(frozen=True)
class Placing:
    """One measure of care among the bundled projects that have it."""

    value: float | None
    peers_median: float | None
    better_than: int | None
    peers: int


def placing(care: Care, name: str, measure: str) -> Placing:
    """Where the project called `name` stands on one measure."""
    mine, theirs = getattr(care, measure), _peers_values(measure, name)
    beats = operator.gt if MEASURES[measure] else operator.lt
    beaten = None if mine is None else sum(beats(mine, value) for value in theirs)
    return Placing(mine, _middle(theirs), beaten, len(theirs))


def placings(care: Care, name: str) -> dict[str, Placing]:
    return {measure: placing(care, name, measure) for measure in MEASURES}


def peers_median(measure: str) -> float | None:
    """Of all the peers, with no project's family left out."""
    return _middle(_peers_values(measure, ""))


def _middle(in_order: Sequence[float]) -> float | None:
    return in_order[len(in_order) // 2] if in_order else None


def _peers_values(measure: str, name: str) -> list[float]:
    return sorted(value for peer in peers_of(name) if (value := getattr(peer.care, measure)) is not None)
