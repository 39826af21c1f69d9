"""Date a component's releases by its repository's tags, where nothing else has dated them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import date

import pyarrow.compute as pc

from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Order, Version, read_versions
from srgm_core.trackers.dataset import SEPARATOR, Dataset


def dates_of_tags(tags: Mapping[str, date], dataset: Dataset, removed: Collection[str]) -> dict[str, date]:
    """The final versions that have no date yet, under the names that the issues give them.

    A version that is marked as not out, or whose date the user has `removed`, gets none.
    """
    own = fold(dataset.name)

    def identity(version: Version, *bare: str) -> tuple[str, Order]:
        return "" if version.package in (own, *bare) else version.package, version.order

    settled = set(map(identity, read_versions([*dataset.release_dates, *dataset.unreleased, *removed])))
    named = read_versions(_named_by_issues(dataset))
    spelled, versions = (
        {identity(version): version.name for version in named},
        named + read_versions(dataset.release_dates),
    )
    known, written = set(map(identity, versions)), {version.package for version in versions}
    # Of v2 and v2.0.0, the longer name wins: the short one is often moved along with each release.
    finals = sorted((tag for tag in read_versions(tags) if tag.final), key=lambda tag: (len(tag.numbers), tag.name))
    prefix = _prefix_of_bare_versions(finals, {order for package, order in known if not package})
    packages, dates = {package for package, _ in known}, {}
    for tag in finals:
        release = identity(tag, prefix)
        if release not in settled and (release[0] in packages or not packages):
            name = _without_prefix(tag) if written and tag.package not in {"", *written} else tag.name
            dates[release] = spelled.get(release, name), tags[tag.name]
    return dict(dates.values())


def _named_by_issues(dataset: Dataset) -> list[str]:
    cells = pc.unique(dataset.issues["versions"]).to_pylist() if dataset.issues else ()
    return sorted({name for cell in filter(None, cells) for name in cell.split(SEPARATOR)})


def _prefix_of_bare_versions(tags: Iterable[Version], bare: Collection[Order]) -> str:
    """Jira's 3.12.0 may be tagged rel/commons-lang-3.12.0. It is the prefix that has most of those versions."""
    shared = Counter(tag.package for tag in tags if tag.order in bare)
    return max(shared, key=lambda package: (shared[package], not package), default="")


def _without_prefix(tag: Version) -> str:
    numbers = re.search(rf"(?<!\d)0*{'[._]0*'.join(map(str, tag.numbers))}.*", tag.name)
    return numbers[0].replace("_", ".") if numbers else tag.name
