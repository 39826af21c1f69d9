"""What a collection has to tell: notices while it runs, and remarks on what it brought."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TryingAgain:
    """A request failed. `status` is None where no answer came."""

    host: str
    status: int | None


@dataclass(frozen=True)
class Waiting:
    host: str
    seconds: float


@dataclass(frozen=True)
class QuotaTooSmall:
    """At the pace seen so far, the requests left in this hour will not reach a verdict."""

    host: str
    tracker: str
    needed: int
    remaining: int
    # How to get a token; empty if one is in use.
    token_help: str


Notice = TryingAgain | Waiting | QuotaTooSmall


@dataclass
class Remarks:
    """What went wrong or was worked around during a collection. It becomes the component's notes."""

    # The issues that the tracker counted, and the far fewer that it gave.
    shortfall: tuple[int, int] | None = None
    gaps_accepted_to: int | None = None
    release_list_failed: bool = False
    release_list_unfinished: bool = False
    no_release_dates: bool = False
    dated_by_tags: bool = False
    undated_tags: int = 0
    token_refused: bool = False
    archiving_unknown: bool = False
    old_open_unfinished: bool = False
    # The open issues that have left the tracker's list; None where a check was due and could not be made.
    departed: int | None = 0
    history_refused: bool = False
    # The SourceForge tracker that was read, where it is not the one in the address.
    other_tracker: str = ""
