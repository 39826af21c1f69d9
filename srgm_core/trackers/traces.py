"""Which releases hold the fix of each issue, as a repository's history shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple


class Trace(NamedTuple):
    """The commits that fix one issue."""

    # When the first of them was committed.
    day: date
    # Bit n is set if the nth of `Traces.tags` holds the fix.
    holders: int
    # Whether the default branch holds it.
    on_trunk: bool = True
    # Each backport to a maintenance branch: the last tag before it on that branch, and the day.
    backports: tuple[tuple[str, date], ...] = ()
    # The day on which the default branch took it back for good. Until then, it held it.
    reverted: date | None = None


@dataclass(frozen=True, eq=False)
class Traces:
    repository: str
    # The tags that read as versions, pre-releases too, each with its day.
    tags: Mapping[str, date]
    # By the key. An issue with no fixing commit is not here.
    fixes: Mapping[str, Trace]
    # The tags of maintenance branches: they take nothing from the default branch that an earlier final tag of
    # their package lacked.
    off_trunk: frozenset[str] = field(default_factory=frozenset)
    # The other tags, whose commits do not show what they hold. They date their releases all the same.
    untraced: Mapping[str, date] = field(default_factory=dict)
