"""What a dependency list says, whatever its format. Passwords and tokens are taken out of its addresses."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from srgm_core.dependencies.lists.package import Package

LinkKind = Literal["tracker", "repository", "homepage"]
# Kinds of entries that are left out.
THE_PRODUCT, GO_ITSELF, LOCAL_PATHS = "the product and its own modules", "Go's standard library", "local paths"
OTHER_PACKAGES = "packages of type"
_LONGEST_ADDRESS = 2000
# A password may hold a slash or an @. Without one, an @ after the first slash marks a revision or a scope.
_USER = re.compile(r"(?<=://)(?:[^/\s:@]*:(?!\d+/)[^\s@]*@)?(?:[^/\s]*@)?")
_USER_WITHOUT_SCHEME = re.compile(r"^(?!scm:|git:git@)[^/\s:@]+:[^/\s]+@(?=[\w.-]+[:/])")
_SECRET_PARAMETER = re.compile(
    r"(?i)(?<=[?&;])[\w-]*(token|password|passwd|secret|signature|credential|api[_-]?key|\bkey|\bsig|\bauth)=[^&;#\s]*&?"
)
_VERSION_CONTROL = re.compile(r"(git|hg|svn|bzr)(\+\w+)?://|git\+|git@")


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
class ListFile:
    """A file that a folder's search met, or a folder that it passed over. A folder's path ends in a slash."""

    path: str
    is_read: bool
    # In a sentence: what it was read as, or why it was not read.
    note: str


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
    # Empty for a list that is one file.
    files: tuple[ListFile, ...] = ()
    # As `unreadable`, for files that serve only development. Only a scan of all dependencies lacks them.
    unreadable_for_dev: tuple[str, ...] = ()

    @property
    def tells_direct(self) -> bool:
        return all(dependency.direct is not None for dependency in self.dependencies)

    @property
    def other_packages(self) -> dict[str, int]:
        """What was left out only because its ecosystem is unknown."""
        return {kind: count for kind, count in self.left_out.items() if kind.startswith(OTHER_PACKAGES)}

    @property
    def is_all_left_out(self) -> bool:
        """Whether it has entries that may stand for dependencies, and none of them was taken."""
        return not (self.dependencies or self.unreadable) and bool(self.left_out.keys() - {THE_PRODUCT, GO_ITSELF})


def without_credentials(text: str) -> str:
    text = _USER_WITHOUT_SCHEME.sub("", _USER.sub("", text[:_LONGEST_ADDRESS]))
    return _SECRET_PARAMETER.sub("", text).rstrip("?&")


def link_to(kind: LinkKind, address: str) -> list[Link]:
    """The link, or none for a placeholder such as NOASSERTION, and for Cargo's index, which looks like a repository."""
    is_address = ("/" in address or "." in address) and len(address) <= _LONGEST_ADDRESS and address.isprintable()
    return [Link(kind, without_credentials(address))] if is_address and "crates.io-index" not in address else []


def source_link(address: str) -> list[Link]:
    """The link to where a package is fetched from, if that is a repository and not a mere download."""
    return link_to("repository", address) if _VERSION_CONTROL.match(address) else []
