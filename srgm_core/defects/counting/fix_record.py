"""Which releases hold each issue's fix: by the tracker's Fix Version, or else by the repository's history."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePath

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Version, read_version, read_versions
from srgm_core.defects.counting.columns import day_number
from srgm_core.defects.counting.fix_versions import FixVersions
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.traces import Trace

# A tag of the same numbers that is further than this from a release is another package's.
_DAYS_APART = 60
# One of several packages that has no tags of its own may be released in step with the main one.
_DAYS_IN_STEP = 2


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

    def undone_since(self, closed: Ints) -> Mask:
        """The issues whose released fix the default branch has taken back since they were closed."""
        days = zip(self.commits, closed[self.committed_rows].tolist(), strict=True)
        undone = [trace.reverted is not None and day <= day_number(trace.reverted) for trace, day in days]
        return self._by_commit(undone) & ~self.is_named

    def held_by(self, release: str, released: date | None, package: str = "") -> Mask:
        """The traced fixes that a release holds. One that has no tag holds what was committed by its day."""
        version, tag = read_version(release), self.tag_of(release, released, package)
        if tag is None:
            committed = [_was_due(trace, version, released) for trace in self.commits]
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
        """Where a repository tags several packages, only this package's tags count."""
        version, tags = read_version(release), self._tags
        if release in tags and (version is None or version.package):
            return release
        if version is None:
            return None
        versions = read_versions(tags)
        own = {version.package} if version.package else _prefixes_of(package, versions)
        same = [tag for tag in versions if tag.order == version.order]
        fitting = [tag for tag in same if tag.package in own]
        if not fitting and (not own & {tag.package for tag in versions} or own <= self._main_packages):
            fitting = self._unclaimed(release, released, package, same, versions)
        return max(fitting, key=lambda tag: (tag.name == release, tags[tag.name])).name if fitting else None

    def _unclaimed(
        self, release: str, released: date | None, package: str, same: list[Version], versions: list[Version]
    ) -> list[Version]:
        """Of the tags with the release's numbers but not its package's name, those that their day shows to be its."""

        def near(tags: list[Version], days: int) -> list[Version]:
            return [tag for tag in tags if released is None or abs((self._tags[tag.name] - released).days) <= days]

        if release in self._tags and self.dataset.release_dates.get(release) == released:
            return [tag for tag in same if tag.name == release]
        if len({tag.package for tag in near(versions, _DAYS_APART)}) == 1:
            return near(same, _DAYS_APART)
        plain = [tag for tag in same if tag.package in self._main_packages]
        return near(plain, _DAYS_APART if fold(package) in self._main_packages else _DAYS_IN_STEP)

    @property
    def _main_packages(self) -> set[str]:
        """The names that stand for the repository as a whole."""
        repository = self.dataset.traces.repository if self.dataset.traces else ""
        return {"", fold(self.dataset.name), fold(PurePath(repository).name.removesuffix(".git"))}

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


def _was_due(trace: Trace, version: Version | None, released: date | None) -> bool:
    """Whether a fix was on the default branch, or on that of the release's line, by the release's day."""
    line = version.order.line if version else None
    days = [day for tag, day in trace.backports if (patched := read_version(tag)) and patched.order.line == line]
    if trace.on_trunk:
        days.append(trace.day)
    return released is not None and any(day <= released for day in days)


def _prefixes_of(package: str, tags: Sequence[Version]) -> set[str]:
    """What a package's tags begin with: its name, or else a path that ends in it, as in @scope/name@1.2."""
    if not package or any(tag.package == fold(package) for tag in tags):
        return {fold(package)} - {""}
    in_path = re.compile(rf"/{re.escape(package)}[-@/]v?\d", re.IGNORECASE)
    return {tag.package for tag in tags if in_path.search(tag.name)}
