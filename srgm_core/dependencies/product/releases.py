"""The version in use and the newest, placed in time: by the package service, or else by the tracker."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from srgm_core.basics.folding import fold
from srgm_core.basics.versions import Order, Version, commit_day, read_version, read_versions
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.lines import lineage_of
from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion
from srgm_core.trackers.dataset import Dataset


class Release(NamedTuple):
    name: str
    # Comparable among the releases of one `History`.
    order: Order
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
        return min(
            (other.day for other in self.finals if other.order.line > release.order.line and other.day), default=None
        )

    @property
    def patch(self) -> Release | None:
        """The newest release of the line of the oldest version in use, if it is above that one."""
        if not self.in_use:
            return None
        ours = self.in_use[0].order
        patches = [other for other in self.finals if other.order.line == ours.line and other.order > ours]
        return next((patch for patch in reversed(patches) if not patch.withdrawn), None)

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
    tracked_by_tag = {release.order: release for release in (*tracked.finals, *tracked.in_use)}

    def release(version: Version, served: PackageVersion | None) -> Release:
        day, withdrawn = (served.published, served.deprecated) if served else (commit_day(version.name), False)
        tag = read_version(version.name)
        if day is None and tag and (twin := tracked_by_tag.get(tag.order)):
            return Release(version.name, version.order, twin.day, twin.guessed, withdrawn)
        return Release(version.name, version.order, day, withdrawn=withdrawn)

    def is_out(release: Release) -> bool:
        return as_of is None or (release.day is not None and release.day <= as_of)

    by_name = facts.versions.by_name
    # A list may spell a version otherwise than the service does.
    by_place = {(known.order, known.build): by_name[known.name] for known in read_versions(by_name, facts.package.type)}
    used = sorted(read_versions(versions, facts.package.type), key=lambda version: version.order)
    in_use = [release(version, by_place.get((version.order, version.build))) for version in used]
    # The newest is a pre-release only where the package has no final version.
    offered = facts.releases(used[0] if used else None) or list(filter(None, [facts.read(facts.newest)]))
    out = list(filter(is_out, (release(version, by_name[version.name]) for version in offered)))
    # Before the day of today's newest, it was the highest that has not been withdrawn.
    if out and out[-1].name != offered[-1].name:
        standing = [place for place, candidate in enumerate(out) if not candidate.withdrawn]
        out = out[: standing[-1] + 1] if standing else out
    finals = [candidate for candidate in out if candidate.order.is_final]
    return History(finals, out[-1] if out else None, _as_known_on(in_use, as_of))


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
        version.order: Release(patch.name, version.order, patch.day, not patch.dated)
        for version, patch in known.items()
    }
    # A file's last issue may be older than its last release, and the ledger ends with that issue.
    for version, day in sorted(dated.items(), key=lambda release: release[1], reverse=True):
        if version.package in prefixes:
            releases[version.order] = Release(version.name, version.order, day)
    finals = sorted(
        (release for order, release in releases.items() if order.is_final or release.name in dataset.published_finals),
        key=_order,
    )
    in_use = []
    for version in read_versions(versions):
        unknown = Release(version.name, version.order, commit_day(version.name))
        in_use.append(releases.get(version.order, unknown)._replace(name=version.name))
    return History(finals, finals[-1] if finals else None, _as_known_on(sorted(in_use, key=_order), last_day))


def _as_known_on(in_use: Sequence[Release], as_of: date | None) -> list[Release]:
    return [
        release._replace(day=None) if as_of and release.day and release.day > as_of else release for release in in_use
    ]


def _order(release: Release) -> Order:
    return release.order
