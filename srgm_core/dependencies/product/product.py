"""A product is its newest list of dependencies, with the user's choices."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from difflib import get_close_matches
from functools import cached_property

from srgm_core.dependencies.lists.dependency_list import Dependency, DependencyList
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.product.choices import Choices, fits

# As alike as a name and its slip of one letter in five.
_NEARLY = 0.8


@dataclass(frozen=True)
class VersionChange:
    package: Package
    before: tuple[str, ...]
    after: tuple[str, ...]


@dataclass(frozen=True)
class ListChange:
    """How a list differs from the one before it."""

    added: tuple[Package, ...] = ()
    removed: tuple[Package, ...] = ()
    other_versions: tuple[VersionChange, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.other_versions)


def change_between(earlier: DependencyList, later: DependencyList) -> ListChange:
    before = {dependency.package: dependency.versions for dependency in earlier.dependencies}
    after = {dependency.package: dependency.versions for dependency in later.dependencies}
    return ListChange(
        tuple(package for package in after if package not in before),
        tuple(package for package in before if package not in after),
        tuple(
            VersionChange(package, before[package], versions)
            for package, versions in after.items()
            if before.get(package, versions) != versions
        ),
    )


def with_earlier_links(earlier: DependencyList, later: DependencyList) -> DependencyList:
    """A lock file that follows an SBOM has no links, and must not lose the trackers that only those led to."""
    links = {dependency.package: dependency.links for dependency in earlier.dependencies}
    linked = (replace(it, links=it.links or links.get(it.package, ())) for it in later.dependencies)
    return replace(later, dependencies=tuple(linked))


@dataclass(frozen=True)
class Product:
    name: str
    listed: DependencyList
    file_name: str
    # When this list was first read, in UTC.
    read_at: datetime
    # None until a second list has come.
    change: ListChange | None = None
    # Those made in the app, and those of the last policy file. A newer file replaces only its own.
    choices: Choices = field(default_factory=Choices)
    policy: Choices = field(default_factory=Choices)
    # Whether a scan fetches the indirect and the development dependencies too.
    everything: bool = False
    # When a scan last went online. Until the user has started one, nothing about the product is sent.
    scanned_at: datetime | None = None
    # From a package URL, or a tracker's address, to what went wrong for it in that scan.
    troubles: Mapping[str, str] = field(default_factory=dict)
    # From a tracker's address to what stopped its older issues in that scan.
    history_troubles: Mapping[str, str] = field(default_factory=dict)
    # The whole path of the list, where a command has read it.
    origin: str | None = None
    # The day on which the example is seen.
    as_of: date | None = None

    @cached_property
    def in_force(self) -> Choices:
        return self.choices | self.policy

    @cached_property
    def tells_direct(self) -> bool:
        return self.listed.tells_direct

    @property
    def unreadable(self) -> tuple[str, ...]:
        """The entries that could not be read, of those that a scan is about."""
        return self.listed.unreadable + (self.listed.unreadable_for_dev if self.everything else ())

    @property
    def has_unseen(self) -> bool:
        """Whether some of its dependencies got no row: they could not be read, or are of an unknown ecosystem."""
        return bool(self.unreadable or self.listed.other_packages)

    @cached_property
    def unused_patterns(self) -> list[str]:
        """Those of the policy file that fit no dependency, as a misspelt one would."""
        policy, packages = self.policy, [dependency.package for dependency in self.listed.dependencies]
        patterns = dict.fromkeys((*policy.private, *policy.needs, *(waiver.packages for waiver in policy.waivers)))
        return [pattern for pattern in patterns if not any(fits(package, pattern) for package in packages)]

    @cached_property
    def has_misspelt_needs(self) -> bool:
        """Whether a threshold or parts fit no dependency, and nearly fit one. A policy may serve other products too."""
        names = [dependency.package.name.lower() for dependency in self.listed.dependencies]
        unused = (pattern for pattern in self.unused_patterns if pattern in self.policy.needs)
        return any(get_close_matches(re.split("[/:]", it.lower())[-1], names, 1, _NEARLY) for it in unused)

    def wants(self, dependency: Dependency) -> bool:
        """Whether a scan is about this dependency. One that the policy has a table of its own for is never left out."""
        named = (pattern for pattern in self.in_force.needs if "*" not in pattern)
        return self.everything or is_direct_at_run_time(dependency) or any(fits(dependency.package, it) for it in named)


def is_direct_at_run_time(dependency: Dependency) -> bool:
    """As far as the list tells."""
    return dependency.direct is not False and not dependency.dev
