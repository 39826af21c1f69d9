"""Which releases hold each issue's fix: by the tracker's Fix Version, or else by the repository's history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Version, read_version, read_versions
from srgm_core.defects.counting.fix_versions import FixVersions
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.traces import Trace

# A tag of the same numbers that is further than this from a release is another package's.
_DAYS_APART = 60


@dataclass(frozen=True, eq=False)
class FixRecord:
    """Every array has one entry for each issue of a snapshot. It says nothing of whether the issue counts as fixed."""

    dataset: Dataset
    fix_versions: FixVersions
    # The issues that had a fixing commit by the as-of date, and their traces.
    committed_rows: Ints
    commits: Sequence[Trace]

    @cached_property
    def is_named(self) -> Mask:
        """The closed issues for which the tracker names a release of its main package."""
        return self.fix_versions.where()

    @cached_property
    def has_commit(self) -> Mask:
        return self._by_commit([True] * len(self.commits))

    @property
    def is_traced(self) -> Mask:
        return self.is_named | self.has_commit

    @property
    def can_trace(self) -> bool:
        """Whether there is a history or a Fix Version to go by."""
        return self.dataset.traces is not None or bool(self.is_named.any())

    def held_by(self, release: str, released: date | None, package: str = "") -> Mask:
        """The traced fixes that a release holds. One that has no tag holds what was committed by its day."""
        version, tag = read_version(release), self.tag_of(release, released, package)
        if tag is None:
            committed = [released is not None and trace.day <= released for trace in self.commits]
        else:
            place = list(self._tags).index(tag)
            committed = [bool(trace.holders >> place & 1) for trace in self.commits]
        names, by_commit = self.fix_versions, self._by_commit(committed)
        own = names.package_for(version, package)
        by_name = names.held_by(version, released, own) if version else np.zeros_like(by_commit)
        # A version that never came out may have been released under a lower number, which a tag then shows.
        is_binding = names.where(lambda fix: tag is None or fix.name not in self.dataset.unreleased, own)
        return by_name | (by_commit & ~is_binding)

    def tag_of(self, release: str, released: date | None, package: str = "") -> str | None:
        """Where a repository tags several packages, and `package` is one of them, only its tags count."""
        version, tags = read_version(release), self._tags
        if version is None:
            return release if release in tags else None
        versions = read_versions(tags)
        own = [tag for tag in versions if tag.package and tag.package in (fold(package), version.package)]
        if not own and release in tags:
            return release
        same = [tag for tag in own or versions if tag.order == version.order]
        if not own and released:
            same = [tag for tag in same if abs((tags[tag.name] - released).days) <= _DAYS_APART]
        plain = [tag for tag in same if tag.package in ("", fold(self.dataset.name))]
        fitting = plain or (same if len({tag.package for tag in same}) == 1 else [])
        return max(fitting, key=lambda tag: (tag.name == release, tags[tag.name])).name if fitting else None

    def on_the_way(self, release: Version) -> Mask:
        """The traced fixes that are meant for a later release, unlike those of an older line alone."""
        is_higher = self.fix_versions.where(lambda fix: fix.order > release.order)
        on_trunk = self._by_commit([trace.on_trunk for trace in self.commits])
        return np.where(self.is_named, is_higher, on_trunk | self.bound_for_line(release))

    def bound_for_line(self, release: Version) -> Mask:
        """The traced fixes that were put on the maintenance branch of the release's line, or named for its patches."""

        def is_of_line(name: str) -> bool:
            return (other := read_version(name)) is not None and other.order.line == release.order.line

        named = self.fix_versions.where(lambda fix: is_of_line(fix.name))
        backported = [any(is_of_line(tag) for tag, _ in trace.backports) for trace in self.commits]
        return np.where(self.is_named, named, self._by_commit(backported))

    @property
    def _tags(self) -> Mapping[str, date]:
        return self.dataset.traces.tags if self.dataset.traces else {}

    def _by_commit(self, holds: Sequence[bool]) -> Mask:
        found = np.zeros_like(self.is_named)
        found[self.committed_rows] = holds
        return found
