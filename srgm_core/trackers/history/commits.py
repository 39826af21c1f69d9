"""What is kept of a repository: the shape of its history, and no author, message or file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple


class Commit(NamedTuple):
    # Hashes are hexadecimal. The first parent is the branch that a merge was made on.
    id: str
    parents: tuple[str, ...]
    # When it was committed, in seconds since 1970.
    time: int
    # What its message refers to, as `signs.read_signs` writes it.
    signs: str


class Tag(NamedTuple):
    commit: str
    day: date


@dataclass(frozen=True)
class CommitLog:
    """Every commit that a branch or a tag reaches, in any order."""

    # Its address or its folder.
    repository: str
    commits: Sequence[Commit]
    tags: Mapping[str, Tag]
    # Each branch's last commit.
    branches: Mapping[str, str]
    default_branch: str
