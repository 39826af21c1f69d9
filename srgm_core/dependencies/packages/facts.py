"""What is known of one package."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from typing import Literal, NamedTuple

from srgm_core.basics.versions import Version, finals_in_order, names_meant, one_build_of_each, read_version
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.lists.package import Package


class PackageVersion(NamedTuple):
    name: str
    published: date | None
    # Withdrawn ("yanked") versions count too.
    deprecated: bool = False


@dataclass(frozen=True)
class Versions:
    """A package's versions. They stay JSON until they are needed, since a long list of packages has millions."""

    text: str = field(default="[]", repr=False)

    @classmethod
    def of(cls, versions: Iterable[PackageVersion]) -> "Versions":
        return cls(json.dumps(sorted(versions, key=lambda version: version.name), default=date.isoformat))

    @cached_property
    def by_name(self) -> Mapping[str, PackageVersion]:
        return {
            name: PackageVersion(name, date.fromisoformat(published) if published else None, deprecated)
            for name, published, deprecated in json.loads(self.text)
        }

    @property
    def dates(self) -> dict[str, date]:
        return {name: version.published for name, version in self.by_name.items() if version.published}

    def find(self, name: str) -> PackageVersion | None:
        """The version that a list means, even if it writes 2.0 for v2.0.0."""
        meant = [name] if name in self.by_name else names_meant(name, self.by_name)
        return self.by_name[meant[0]] if len(meant) == 1 else None


@dataclass(frozen=True)
class PackageFacts:
    """The service's answer. Its texts and links are untrusted."""

    package: Package
    # In UTC.
    looked_up: datetime
    # False where the service has no such package.
    known: bool = True
    versions: Versions = field(default_factory=Versions)
    # The version that a user would install today: a final one, if there is any.
    newest: str | None = None
    # Whether the newest version, or the whole package, is deprecated; and the maintainers' reason.
    deprecated: bool = False
    deprecation_reason: str = ""
    # Only Python's index says this of a package.
    archived: bool = False
    # The packages that depend on the newest version.
    dependents: int | None = None
    # Those of the newest version.
    links: tuple[Link, ...] = ()

    def after(self, earlier: "PackageFacts | None") -> "PackageFacts":
        """A service that no longer knows a package may only be failing, so what it once said stands."""
        return self if self.known or earlier is None else replace(earlier, looked_up=self.looked_up, known=False)

    def read(self, name: str | None) -> Version | None:
        """A version by the rules of the package's ecosystem."""
        return read_version(name, self.package.type) if name else None

    def releases(self, in_use: Version | None = None) -> list[Version]:
        """The final versions, the lowest first, each in the build that is `in_use` or else in the newest's.

        They end with the newest: one above it was withdrawn, or is not meant for use yet.
        """
        newest, finals = self.read(self.newest), finals_in_order(self.versions.by_name, self.package.type)
        offered = [final for final in finals if newest is None or final.order <= newest.order]
        if newest and not newest.has_unknown_word:  # then such versions are drafts and forks beside the releases
            offered = [final for final in offered if not final.has_unknown_word]
        return one_build_of_each(offered, in_use, newest)


@dataclass(frozen=True)
class Tie:
    """Where a package's defects are: at an address, in a component, or both once it has been collected."""

    package: Package
    address: str | None = None
    # The kind of tracker, which a self-hosted address may not show.
    tracker: str | None = None
    # The name of a stored component or of an example.
    component: str | None = None
    # The user's own choice, which outranks every link.
    by_user: bool = False
    # The address came from a link to an unknown host, and the user agreed to it. It gets no token.
    confirmed: bool = False
    # The links show that the tracker serves other packages too.
    shared: bool = False


@dataclass(frozen=True)
class Sighting:
    """What a repository said of itself, at an address from which no issue was stored."""

    # In lower case, since forges ignore the case of a name.
    address: str
    tracker: str
    # In UTC.
    seen_at: datetime
    issues: Literal["off", "none", "some"]
    project_id: str | None = None
    archived: bool = False
    last_activity: date | None = None
