"""A package's identity, from a package URL or from the name that its users write."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from packageurl import PackageURL
from packaging.utils import canonicalize_name

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted


class _System(NamedTuple):
    prefixes: tuple[str, ...]
    names: str
    example: str


# By the type of a package URL. The first prefix is the one that messages suggest.
SYSTEMS = {
    "pypi": _System(("pypi", "pip"), r"[a-z\d]([\w.-]*[a-z\d])?", "astropy"),
    "npm": _System(("npm",), r"(@[\w~-][\w.~-]*/)?[\w~-][\w.~!*'()-]*", "@babel/core"),
    "maven": _System(("maven",), r"\w[\w.-]*:\w[\w.+-]*", "org.apache.kafka:kafka-clients"),
    "golang": _System(("go", "golang"), r"\w[\w.~-]*(/\.?[\w~-][\w.~+-]*)*", "github.com/spf13/cobra"),
    "cargo": _System(("cargo", "rust"), r"\w[\w-]*", "serde"),
    "gem": _System(("gem", "rubygems"), r"\w[\w.-]*", "rails"),
    "nuget": _System(("nuget",), r"\w[\w.+-]*", "Newtonsoft.Json"),
    "composer": _System(("composer",), r"\w[\w.-]*/\w[\w.-]*", "symfony/console"),
}
TYPE_OF_PREFIX = {prefix: kind for kind, system in SYSTEMS.items() for prefix in system.prefixes}
_LONGEST_NAME = 300
_VERSION = re.compile(r"(?=.*\d)(?!.*(\.[xX](\.|$)|\+$))\w[\w.+!~-]{0,127}", re.ASCII)


@dataclass(frozen=True, eq=False)
class Package:
    """A package without a version, spelled as its registry spells it. Two spellings of one package are equal."""

    type: str
    namespace: str
    name: str

    @classmethod
    def named(cls, kind: str, full_name: str) -> "Package":
        """The package of one of the `SYSTEMS` that has this `full_name`."""
        system = SYSTEMS[kind]
        if len(full_name) > _LONGEST_NAME or not re.fullmatch(system.names, full_name, re.ASCII | re.IGNORECASE):
            example = f"{system.prefixes[0]}:{system.example}"
            raise InputError(f"{quoted(full_name)} is not the name of a package. Write it like {example}.")
        namespace, _, name = full_name.rpartition(":" if kind == "maven" else "/")
        return cls(kind, namespace, name)

    @cached_property
    def purl(self) -> str:
        """The canonical package URL: in lower case, without version or qualifiers."""
        name = canonicalize_name(self.name) if self.type == "pypi" else self.name.lower()
        return PackageURL(self.type, self.namespace.lower() or None, name).to_string()

    @property
    def full_name(self) -> str:
        separator = ":" if self.type == "maven" else "/"
        return f"{self.namespace}{separator}{self.name}" if self.namespace else self.name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Package) and self.purl == other.purl

    def __hash__(self) -> int:
        return hash(self.purl)


class Purl(NamedTuple):
    """The parts of a package URL of any type."""

    type: str
    full_name: str
    version: str
    qualifiers: Mapping[str, str]
    subpath: str


def split_purl(text: str) -> Purl:
    try:
        parts = PackageURL.from_string("pkg:" + text[4:] if text[:4].lower() == "pkg:" else text)
    except ValueError as error:
        raise InputError(f"{quoted(text)} is not a package URL. Write it like pkg:pypi/astropy@7.1.") from error
    full_name = (":" if parts.type == "maven" else "/").join(filter(None, [parts.namespace, parts.name]))
    if parts.type == "npm":
        # The library lower-cases the name, but JSONStream and jsonstream are different look-ups.
        written = unquote(text).partition("/")[2]
        start = written.lower().find(full_name.lower())
        full_name = written[start : start + len(full_name)] if start >= 0 else full_name
        if "/" in full_name and not full_name.startswith("@"):
            full_name = "@" + full_name
    qualifiers = parts.qualifiers if isinstance(parts.qualifiers, dict) else {}
    return Purl(parts.type, full_name, parts.version or "", qualifiers, parts.subpath or "")


def is_version(text: str) -> bool:
    """Whether this names one version, and is no range, tag or placeholder."""
    return bool(_VERSION.fullmatch(text))


def parse_package(text: str) -> tuple[Package, str | None] | None:
    """The package and version in "pkg:pypi/astropy@7.1" or "npm:@babel/core". None for text of any other form."""
    text = text.strip()
    prefix, colon, rest = text.partition(":")
    prefix = prefix.lower()
    if colon and prefix == "pkg":
        kind, name, version, *_ = split_purl(text)
        if kind not in SYSTEMS:
            raise InputError(
                f"Packages of type {quoted(kind)} cannot be looked up, only {listing(list(SYSTEMS))}. "
                "Give the address of its tracker instead."
            )
    elif colon and prefix in TYPE_OF_PREFIX and not rest.startswith(("//", "\\")):
        kind = TYPE_OF_PREFIX[prefix]
        name, version = _name_and_version(kind, rest.strip())
    else:
        return None
    package = Package.named(kind, name)
    if version and not is_version(version):
        raise InputError(f"{quoted(version)} is not one exact version. Give one such as 1.2.3, or leave it out.")
    return package, version or None


def _name_and_version(kind: str, text: str) -> tuple[str, str]:
    name, *versions = re.split(r"==|(?<=.)@", text, maxsplit=1)
    if kind == "maven":
        name = name.replace("/", ":")
        if name.count(":") == 2 and not versions:  # group:artifact:version, as Gradle writes it
            name, *versions = name.rsplit(":", 1)
    if kind == "pypi":
        name = re.sub(r"\[[\w, .-]*\]\s*$", "", name)
    return name.strip(), "".join(versions).strip()
