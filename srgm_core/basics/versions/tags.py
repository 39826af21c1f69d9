"""Version names as people write them: v2.1, Release 3.0.0, go1.7, 5.2.1.RELEASE, 24.10, core@2.0.0."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from packaging.version import InvalidVersion
from packaging.version import Version as Pep440

from srgm_core.basics.folding import tokens

NaturalOrder = tuple[tuple[int, str], ...]

# Dotted numbers first, so that the 4 of "log4j-2.1" is not taken for the version; then 8_5_0; then a bare 12.
_FORMS = [
    re.compile(rf"(?P<prefix>.*?)(?<!\d)(?P<numbers>{numbers})(?P<suffix>.*)", re.DOTALL | re.ASCII)
    for numbers in (r"\d{1,14}(?:\.\d{1,14})+", r"\d{1,14}(?:_\d{1,14})+", r"\d{1,4}(?!\d)")
]
_FILLER = {"v", "r", "rel", "release", "releases", "ver", "version", "tag", "tags", "refs", "stable"}
_NO_RELEASE = {"sprint", "iteration", "nightly", "daily", "weekly", "build", "snapshot", "canary", "preview", "week"}
_NO_RELEASE |= {"milestone", "backlog", "draft", "trunk", "master", "branch", "commit", "dev", "ci", "example"}
_MOVING = {"x", "latest", "newest", "current", "stable", "trunk", "master", "main", "head", "all", "any", "unknown"}
_FINAL_SUFFIX = re.compile(
    r"final|release|ga|incubating|stable|lts|jre|esr|(sp|sr|p|patch|u|update|hotfix)\d+|[d-lo-w]"
)
_PLAIN = {"final", "release", "ga"}
_EARLY_SUFFIX = re.compile(r"(a|b|m|rc|cr|alpha|beta|pre|dev|preview)\d*")
# A part this large is a date or a build's serial number.
_BUILD_STAMP = 100_000
_FIRST_YEAR = 1990


@dataclass(frozen=True)
class Version:
    """A name that places itself on a release line. Only a final version starts its line, or can be taken."""

    name: str
    # Empty where the name is a bare version.
    package: str
    numbers: tuple[int, ...]
    # The major.minor, as it is written.
    line: str
    final: bool
    # What follows the numbers, such as "rc1", unless it only says "final".
    qualifier: str

    @property
    def line_numbers(self) -> tuple[int, ...]:
        """Major and minor."""
        return (*self.numbers, 0)[:2]

    @cached_property
    def order(self) -> tuple[tuple[int, ...], bool, NaturalOrder]:
        """Equal for 3.0 and v3.0.0; a pre-release comes before its release."""
        return (*self.numbers, 0, 0, 0)[: max(4, len(self.numbers))], self.final, natural_order(self.qualifier)

    @property
    def is_a_day(self) -> bool:
        """Whether it reads as year.month.day, which names a nightly build as often as a release."""
        year, month, day = (*self.numbers, 0, 0)[:3]
        return year >= _FIRST_YEAR and 1 <= month <= 12 and 1 <= day <= 31


@lru_cache(maxsize=32_768)
def read_version(name: str) -> Version | None:
    """None for a sprint, a nightly, a branch, and any other name that is on no line."""
    found = next(filter(None, (form.fullmatch(name) for form in _FORMS)), None)
    if found is None:
        return None
    parts, suffix = re.split(r"[._]", found["numbers"]), found["suffix"].partition("+")[0]
    before, qualifier = tokens(found["prefix"]), "".join(tokens(suffix))
    numbers = tuple(map(int, parts))
    if not _NO_RELEASE.isdisjoint(before) or "example" in qualifier or max(numbers[:2]) >= _BUILD_STAMP:
        return None
    if len(parts) == 1 and qualifier and not _EARLY_SUFFIX.fullmatch(qualifier):
        return None
    final = _is_final(suffix, qualifier) and max(numbers) < _BUILD_STAMP
    package = "".join(word for word in before if word not in _FILLER)
    return Version(name, package, numbers, ".".join(parts[:2]), final, "" if qualifier in _PLAIN else qualifier)


def read_versions(names: Iterable[str]) -> list[Version]:
    """Those of the names that are on a line."""
    return list(filter(None, map(read_version, names)))


def _is_final(suffix: str, qualifier: str) -> bool:
    if not qualifier or _FINAL_SUFFIX.fullmatch(qualifier):
        return True
    try:
        # To Python "-1" is a post-release, but to semantic versioning it comes before the release.
        return not Pep440(f"1{suffix}").is_prerelease and not qualifier.isdigit()
    except InvalidVersion:
        return False


def is_moving_target(name: str) -> bool:
    """Whether a name such as "latest" or "2.x" means another version from month to month."""
    return read_version(name) is None and (not _MOVING.isdisjoint(tokens(name)[-1:]))


def names_meant(wanted: str, known: Iterable[str]) -> list[str]:
    """The known names that a typed one can mean, by the strictest reading that finds any."""
    names = list(dict.fromkeys(known))
    if wanted in names:
        return [wanted]
    alike, typed = [name for name in names if tokens(name) == tokens(wanted)], read_version(wanted)
    if alike or typed is None:
        return alike
    same = [version for version in read_versions(names) if version.order == typed.order]
    of_its_package = [version for version in same if version.package == typed.package]
    fitting = of_its_package or ([] if typed.package else same)
    exact = [version for version in fitting if version.numbers == typed.numbers]
    return [version.name for version in exact or fitting]


def above_all(names: Iterable[str], released: Iterable[str]) -> list[Version]:
    """The final versions that are higher than every released one of their package, the lowest first."""
    highest = {version.package: version.order for version in _finals(released)}
    return [
        version
        for version in _finals(names)
        if not highest or (version.package in highest and version.order > highest[version.package])
    ]


def _finals(names: Iterable[str]) -> list[Version]:
    versions = filter(None, map(read_version, names))
    return sorted((version for version in versions if version.final), key=lambda version: version.order)


def natural_order(name: str) -> NaturalOrder:
    """Sorts 1.9 before 1.10."""
    parts = re.findall(r"\d+|\D+", name)
    return tuple((len(part.lstrip("0")), part) if part.isdigit() else (-1, part) for part in parts)
