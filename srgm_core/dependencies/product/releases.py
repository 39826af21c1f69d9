"""The version in use and the newest, placed in time: by the package service, or else by the tracker."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from srgm_core.basics.folding import fold
from srgm_core.basics.versions import read_version, read_versions
from srgm_core.basics.versions.ecosystems import commit_day, place_of
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.lines import lineage_of
from srgm_core.dependencies.packages.facts import PackageFacts
from srgm_core.trackers.dataset import Dataset


class Release(NamedTuple):
    name: str
    # Comparable among the releases of one `History`.
    order: Any
    line: tuple[int, ...]
    day: date | None
    # Whether the day is only that of its first report.
    guessed: bool = False
    withdrawn: bool = False


@dataclass(frozen=True)
class History:
    """A package's releases up to a day."""

    # The final ones, the lowest first, up to the one that a user would install.
    finals: Sequence[Release] = ()
    newest: Release | None = None
    # The versions in use that are versions at all, the lowest first.
    in_use: Sequence[Release] = ()

    def next_line_day(self, release: Release) -> date | None:
        """When a higher line than this release's came out."""
        return min((other.day for other in self.finals if other.line > release.line and other.day), default=None)

    @property
    def is_outrun(self) -> bool:
        """Whether even the oldest version in use lies beyond all that is known, as it does when the data is old."""
        oldest = next(iter(self.in_use), None)
        return bool(oldest and self.newest and oldest.day is None and oldest.order > self.newest.order)

    @property
    def last_release(self) -> date | None:
        releases = [*self.finals, *filter(None, [self.newest])]
        return max((release.day for release in releases if release.day and not release.guessed), default=None)


def served_history(facts: PackageFacts, versions: Sequence[str], as_of: date | None, tracked: History) -> History:
    """By the service. A version that it gives no date takes the one that the tracker has."""
    system = facts.package.type
    tracked_days = {release.order: release for release in (*tracked.finals, *tracked.in_use)}

    def release(name: str, day: date | None, withdrawn: bool = False) -> Release | None:
        place, guessed = place_of(system, name), False
        if day is None and (version := read_version(name)) and version.order in tracked_days:
            day, guessed = tracked_days[version.order].day, tracked_days[version.order].guessed
        return place and Release(name, place, place.line, day, guessed, withdrawn)

    known = sorted(filter(None, (release(*version) for version in facts.versions.by_name.values())), key=_order)
    by_place = {served.order: served for served in known}
    in_use = [
        by_place.get(listed.order, listed)._replace(name=listed.name)
        for listed in filter(None, (release(name, commit_day(name)) for name in versions))
    ]
    today = next((served for served in known if served.name == facts.newest), None)
    out = [served for served in known if as_of is None or (served.day and served.day <= as_of)]
    finals = [served for served in out if served.order.is_final and (today is None or served.order <= today.order)]
    newest = today if today in out else next((served for served in reversed(finals) if not served.withdrawn), None)
    newest = newest or (finals[-1] if finals else None)
    finals = [served for served in finals if newest and served.order <= newest.order]
    return History(finals, newest, _as_known_on(sorted(in_use, key=_order), as_of))


def tracked_history(dataset: Dataset, ledger: Ledger, package: str, versions: Sequence[str], last_day: date) -> History:
    """By the tracker's releases. Where it has some under the name of `package`, those count."""
    dated = {version: dataset.release_dates[version.name] for version in read_versions(dataset.release_dates)}
    dated = {version: day for version, day in dated.items() if day <= last_day}
    own = fold(package) if fold(package) in {version.package for version in dated} else None
    lineage = lineage_of(ledger, own) if own else lineage_of(ledger)  # the second is cached already
    patches = [patch for line in lineage.released for patch in line.patches]
    known = {version: patch for patch in patches for version in read_versions([patch.name])}
    prefixes = {own} if own else {"", fold(dataset.name), *(version.package for version in known)}
    releases = {
        version.order: Release(patch.name, version.order, version.line_numbers, patch.day, not patch.dated)
        for version, patch in known.items()
    }
    # A file's last issue may be older than its last release, and the ledger ends with that issue.
    for version, day in sorted(dated.items(), key=lambda release: release[1], reverse=True):
        if version.package in prefixes:
            releases[version.order] = Release(version.name, version.order, version.line_numbers, day)
    finals = sorted((release for order, release in releases.items() if order[1]), key=_order)
    in_use = []
    for version in read_versions(versions):
        unknown = Release(version.name, version.order, version.line_numbers, commit_day(version.name))
        in_use.append(releases.get(version.order, unknown)._replace(name=version.name))
    return History(finals, finals[-1] if finals else None, _as_known_on(sorted(in_use, key=_order), last_day))


def _as_known_on(in_use: Sequence[Release], as_of: date | None) -> list[Release]:
    return [
        release._replace(day=None) if as_of and release.day and release.day > as_of else release for release in in_use
    ]


def _order(release: Release) -> Any:
    return release.order
