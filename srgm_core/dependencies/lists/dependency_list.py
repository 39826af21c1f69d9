"""What a dependency list says, whatever its format."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from srgm_core.dependencies.lists.package import Package

LinkKind = Literal["tracker", "repository", "homepage"]


@dataclass(frozen=True)
class Link:
    """An address as the file gives it, less any credentials. It is untrusted, and need not be a web address."""

    kind: LinkKind
    url: str


@dataclass(frozen=True)
class Dependency:
    package: Package
    # The exact versions in use, lowest first. Empty where the file gives only a range.
    versions: tuple[str, ...]
    # None where the file does not tell.
    direct: bool | None
    # Only ever needed for development or tests.
    dev: bool
    links: tuple[Link, ...]


@dataclass(frozen=True)
class DependencyList:
    product: str | None
    # In words for users.
    format: str
    # Each package once, in the order of the package URLs.
    dependencies: tuple[Dependency, ...]
    # Each entry that could not be read, with its place and the cause.
    unreadable: tuple[str, ...]
    # How many entries are no dependency, by the kind of thing that they are.
    left_out: Mapping[str, int]
