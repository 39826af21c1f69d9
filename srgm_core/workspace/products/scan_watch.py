"""What a scan tells whoever is watching."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from srgm_core.dependencies.product.review import Review
from srgm_core.workspace.collecting.session import Watch

Stage = Literal["looking-up", "fetching", "judging", "older-history"]


@dataclass(frozen=True)
class Step:
    stage: Stage
    done: int
    total: int
    # The tracker that is about to be fetched.
    name: str | None = None


@dataclass(frozen=True)
class AnonymousHour:
    """How many of GitHub's trackers are due, and about how many of them this hour's quota will reach."""

    due: int
    in_reach: int
    # With a token, it is told only where the quota will not do.
    has_token: bool = False


@dataclass(frozen=True)
class ScanWatch:
    """All of them are called in the scan's own thread. An exception from one stops it, and loses nothing."""

    step: Callable[[Step], None] = lambda _: None
    # Without a token, before the first tracker is asked; and again if the quota or the costs prove otherwise.
    hour: Callable[[AnonymousHour], None] = lambda _: None
    # For the pages within one tracker.
    tracker: Callable[[str], Watch] = lambda _: Watch()
    # The rows so far: once the versions are in, and then every few seconds if more are done.
    rows: Callable[[Review], None] | None = None
