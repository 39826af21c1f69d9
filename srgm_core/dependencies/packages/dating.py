"""Lay the dated versions of a component's packages over its tracker's release dates."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, timedelta

from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Order, read_versions
from srgm_core.dependencies.packages.facts import PackageFacts

# A package follows its project if half of its latest versions are the project's, published at about the same time.
_LATEST, _DAYS_APART = 10, 60

_Dates = dict[Order, tuple[str, date]]


def release_dates_with(
    packages: Sequence[PackageFacts], shared: bool, name: str, dates: Mapping[str, date], by_user: Collection[str]
) -> dict[str, date]:
    """The dates of the component `name`: first the user's, then the packages', then the tracker's.

    A release keeps the name that it has in `dates`. Where the tracker is `shared`, a package counts only if its
    versions are the project's own.
    """
    own_prefixes = {"", fold(name), *(() if shared else (fold(facts.package.name) for facts in packages))}
    project = {release: it.order for release in dates for it in read_versions([release]) if it.package in own_prefixes}
    published = [dated for dated in map(_published, packages) if dated]
    if shared:
        tracked = {order: dates[release] for release, order in project.items() if order.is_final}
        published = _of_the_project(published, tracked)
    earliest: _Dates = {}
    for dated in published:
        for order, version in dated.items():
            earliest[order] = min(version, earliest.get(order, version), key=lambda release: release[1])
    users = {project[release] for release in by_user if release in project}
    merged, named = dict(dates), set(project.values())
    for release, order in project.items():
        if order in earliest and order not in users:
            merged[release] = earliest[order][1]
    return dict(version for order, version in earliest.items() if order not in named) | merged


def _published(facts: PackageFacts) -> _Dates:
    """Its dated releases, the lowest first. They are placed as tags, since that is what they are matched with."""
    dates = facts.versions.dates
    tags = read_versions(release.name for release in facts.releases() if release.name in dates)
    return {tag.order: (tag.name, dates[tag.name]) for tag in tags}


def finals_among(names: Iterable[str], packages: Sequence[PackageFacts]) -> frozenset[str]:
    """The names that read as pre-releases, such as v1.5.7-15, and that a package has published as final versions."""
    doubtful = [tag for tag in read_versions(names) if not tag.final]
    published = {order for facts in packages for order in _published(facts)} if doubtful else set()
    return frozenset(tag.name for tag in doubtful if tag.order in published)


def _of_the_project(published: list[_Dates], tracked: Mapping[Order, date]) -> list[_Dates]:
    if tracked:
        if following := [dated for dated in published if _follows(dated, tracked)]:
            return following
        # The project may have stopped tagging.
        last = max(tracked.values()) + timedelta(_DAYS_APART)
        published = [dated for dated in published if _follows(_until(dated, last), tracked)]
    # With nothing to compare them with, packages speak for the project only if they are released together.
    days = [{order: released for order, (_, released) in dated.items()} for dated in published]
    fullest = max(days, key=len, default={})
    return published if all(_follows(dated, fullest) for dated in published) else []


def _until(dated: _Dates, last: date) -> _Dates:
    return {order: (name, released) for order, (name, released) in dated.items() if released <= last}


def _follows(dated: _Dates, tracked: Mapping[Order, date]) -> bool:
    latest = list(dated.items())[-min(_LATEST, len(tracked)) :]
    same = [
        order in tracked and abs((tracked[order] - released).days) <= _DAYS_APART for order, (_, released) in latest
    ]
    return 2 * sum(same) >= len(same) > 0
