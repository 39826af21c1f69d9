"""What has arrived of a repository, whole or not. A hash names its content, so nothing here ever goes stale."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple

from srgm_core.basics import limits
from srgm_core.basics.errors import TrackerError
from srgm_core.trackers.dates.date_forms import DAY, EPOCH
from srgm_core.trackers.history.commits import Commit, CommitLog, Tag
from srgm_core.trackers.history.signs import read_signs

# Git's numbers for the two kinds of object that are read.
COMMIT, ANNOTATION = 1, 4
_HASH = re.compile(rb"[0-9a-f]{40}")
_PARENT = re.compile(rb"^parent ([0-9a-f]{40})$", re.MULTILINE)
_TARGET = re.compile(rb"object ([0-9a-f]{40})\ntype (?:commit|tag)\n")
_TIME = re.compile(rb"\n(?:committer|tagger) [^\n]*> +(\d{1,11}) ")
_LONGEST_MESSAGE = 100_000
# A tag that was made this long after its commit was added afterwards, as when a project moved to git.
_TAGGED_LATE = 30 * DAY
SHALLOW = "It lacks older commits, as a shallow clone does. Run git fetch --unshallow --tags in it."
_USUAL_TRUNKS = ("main", "master", "trunk")


class HistoryTooLargeError(TrackerError):
    def __init__(self, limit: str, cure: str = "Clone it with git, and give the folder instead.") -> None:
        super().__init__(f"It is larger than the limit of {limit}. {cure}")


class Refs(NamedTuple):
    """The hash of each branch and tag. In a clone, both `main` and `origin/main` are among the `trunks`."""

    branches: Mapping[str, str]
    tags: Mapping[str, str]
    trunks: tuple[str, ...]

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self, sort_keys=True).encode()).hexdigest()

    @property
    def hashes(self) -> set[str]:
        return {*self.branches.values(), *self.tags.values()}


def named_under(prefix: bytes, listed: Mapping[bytes, bytes | None]) -> dict[str, str]:
    """The hashes of the refs that start so, by the rest of their names."""
    return {
        name.removeprefix(prefix).decode(errors="replace"): target.decode()
        for name, target in listed.items()
        if name.startswith(prefix) and target and _HASH.fullmatch(target)
    }


@dataclass
class Haul:
    commits: dict[str, Commit] = field(default_factory=dict)
    # For each annotated tag: the hash that it points to, or "" for a file's, and when it was made.
    annotations: dict[str, tuple[str, int]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.commits) + len(self.annotations)

    def add(self, name: str, kind: int, content: bytes) -> None:
        """Keep what tracing needs of an object, whose hash is `name`."""
        header, _, message = content.partition(b"\n\n")
        time = int(found[1]) if (found := _TIME.search(header)) else 0
        if kind == ANNOTATION:
            self.annotations[name] = target[1].decode() if (target := _TARGET.match(header)) else "", time
        elif name not in self.commits:
            if len(self.commits) >= limits.COMMITS:
                raise HistoryTooLargeError(f"{limits.COMMITS:,} commits", "Give a clone that has fewer branches.")
            parents = tuple(parent.decode() for parent in _PARENT.findall(header))
            signs = read_signs(message[:_LONGEST_MESSAGE].decode(errors="replace"))
            self.commits[name] = Commit(name, parents, time, signs)

    def links(self, name: str) -> tuple[str, ...] | None:
        """The hashes that an object points to. None if it has not arrived."""
        if commit := self.commits.get(name):
            return commit.parents
        return tuple(filter(None, self.annotations[name][:1])) if name in self.annotations else None

    def reach(self, names: Iterable[str]) -> tuple["Haul", set[str]]:
        """What these hashes lead to: the part that has arrived, and the first hashes that have not."""
        seen, missing = set(names), set()
        waiting = list(seen)
        while waiting:
            name = waiting.pop()
            if (links := self.links(name)) is None:
                missing.add(name)
            for link in links or ():
                if link not in seen:
                    seen.add(link)
                    waiting.append(link)
        commits = {name: commit for name, commit in self.commits.items() if name in seen}
        return Haul(commits, {name: tag for name, tag in self.annotations.items() if name in seen}), missing

    def log(self, repository: str, refs: Refs) -> CommitLog:
        """For a haul that is whole. A tag of anything but a commit is passed over."""
        tags = {name: tag for name, target in refs.tags.items() if (tag := self._tag(target))}
        trunks = [name for name in refs.trunks if name in refs.branches]
        trunks = trunks or [name for name in refs.branches if name.removeprefix("origin/") in _USUAL_TRUNKS]
        trunk = max(trunks or refs.branches, key=lambda name: self.commits[refs.branches[name]].time)
        return CommitLog(repository, list(self.commits.values()), tags, refs.branches, trunk)

    def _tag(self, target: str) -> Tag | None:
        made = 0
        for _ in self.annotations:  # a tag may point to a tag
            if target not in self.annotations:
                break
            target, made = self.annotations[target]
        if (commit := self.commits.get(target)) is None:
            return None
        time = made if 0 < made - commit.time <= _TAGGED_LATE else commit.time
        return Tag(target, EPOCH + timedelta(time // DAY))
