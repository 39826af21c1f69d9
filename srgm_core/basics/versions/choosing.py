"""Read versions by the rules that apply, and choose among them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache

from srgm_core.basics.folding import tokens
from srgm_core.basics.versions.ecosystems import READERS
from srgm_core.basics.versions.tags import read_tag
from srgm_core.basics.versions.version import BUILD_STAMP, Order, Version

_LONG_BEFORE = timedelta(days=365)


@lru_cache(maxsize=32_768)
def read_version(name: str, ecosystem: str = "") -> Version | None:
    """`ecosystem` is the type of a package URL, such as "pypi". None for a name that is no version."""
    return READERS.get(ecosystem, read_tag)(name)


def read_versions(names: Iterable[str], ecosystem: str = "") -> list[Version]:
    """Those of the names that are versions."""
    return [version for name in names if (version := read_version(name, ecosystem))]


def finals_in_order(names: Iterable[str], ecosystem: str = "") -> list[Version]:
    """The final versions, the lowest first."""
    finals = [version for version in read_versions(names, ecosystem) if version.final]
    return sorted(finals, key=lambda version: version.order)


def sort_key(name: str, ecosystem: str = "") -> tuple[Order, str]:
    """Sorts any names: those that are no versions come first."""
    version = read_version(name, ecosystem)
    return version.order if version else Order(-1, (), ()), name


def newest_of(
    published: Mapping[str, date | None], ecosystem: str, default: str | None = None, withdrawn: Collection[str] = ()
) -> str | None:
    """The version that a user would install: the registry's `default` if it is final, or else the highest final one
    that is not withdrawn. Where none is final, the default or else the last that was published."""
    finals = _without_oddities(finals_in_order(published, ecosystem), published)
    if finals:
        return max(finals, key=lambda final: (final.name == default, final.name not in withdrawn, final.order)).name
    return max(published, key=lambda name: (name == default, published[name] or date.min), default=None)


def _without_oddities(finals: Sequence[Version], published: Mapping[str, date | None]) -> Sequence[Version]:
    """A name such as 20040616 or 2.0-PFD outranks the project's ordinary versions by accident.

    So such names count only where the ordinary ones ended long before them.
    """
    odd, ordinary = list[Version](), list[Version]()
    for version in finals:
        (odd if version.has_unknown_word or version.numbers[0] >= BUILD_STAMP else ordinary).append(version)

    def last_day(versions: Sequence[Version]) -> date:
        return max((published[version.name] or date.min for version in versions), default=date.min)

    return finals if not ordinary or last_day(odd) - last_day(ordinary) > _LONG_BEFORE else ordinary


def one_build_of_each(versions: Iterable[Version], *wanted: Version | None) -> list[Version]:
    """Each release once, the lowest first.

    Of a release with several builds, it takes the build of the first `wanted` version, or else that of the second.
    """
    builds = [version.build for version in wanted if version]

    def distance(version: Version) -> int:
        return builds.index(version.build) if version.build in builds else len(builds)

    chosen: dict[Order, Version] = {}
    for version in sorted(versions, key=lambda version: (version.order, distance(version), version not in wanted)):
        chosen.setdefault(version.order, version)
    return list(chosen.values())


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
    highest = {version.package: version.order for version in finals_in_order(released)}
    return [
        version
        for version in finals_in_order(names)
        if not highest or (version.package in highest and version.order > highest[version.package])
    ]
