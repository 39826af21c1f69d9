"""The defects of the version in use that the newest version no longer has."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.versions import read_version, read_versions
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import NO_DAY, day_date, day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.lines import lineage_of
from srgm_core.dependencies.product.releases import History, Release
from srgm_core.trackers.dataset import SEPARATOR, Dataset
from srgm_core.trackers.issues.issue_links import issue_link

MOST_LISTED = 200
_LONGEST_TITLE = 200
# An issue with no kind, or no part, counts where it is more likely than not a bug in the parts in use.
_LIKELY = 0.5
_FEWEST_TO_TELL = 10
# About a quarter of the closings with no trace are fixes, so from this many on, one of them probably is.
_LIKELY_A_FIX = 3
# A patch this shortly before a higher line was probably made on a maintenance branch.
_FREEZE = timedelta(weeks=4)

# Why a count may miss fixes, so that nought is no finding.
Doubt = Literal[
    "undated-version", "data-ends", "history-ends", "few-traced", "older-line", "word-in-title", "shortened"
]


class FixedDefect(NamedTuple):
    key: str
    title: str
    url: str | None
    priority: str
    areas: str
    # As ISO dates. `fixed` is the day on which the report was closed.
    reported: str
    fixed: str
    # Whether it has no kind or names no part, and only probably counts.
    probable: bool
    # The lowest release above ours that holds the fix. None without tracing.
    fixed_in: str | None = None


@dataclass(frozen=True)
class Fixes:
    """With tracing, `count` is of fixes. Without, it is only of the reports closed between the two releases."""

    count: int
    severe: int = 0
    # Whether some were placed by their dates alone, with no trace and no version that they name.
    by_time: bool = False
    # Their rows in the source, where the tracker is shared, so that two packages' fixes are counted once.
    source_rows: tuple[int, ...] = ()
    # The reports that were closed in that time with no traced fix. None without tracing.
    closed: int | None = None
    # The count for the newest patch of our own line.
    by_patch: int | None = None
    doubt: Doubt | None = None

    @property
    def is_traced(self) -> bool:
        return self.closed is not None

    @property
    def at_least(self) -> bool:
        return self.doubt is not None or (self.is_traced and bool(self.count or self.closed))


class Upgrade:
    """From the versions in use to a higher one. Every mask has one entry for each issue of the ledger."""

    def __init__(self, ledger: Ledger, history: History, shared: bool, package: str = "") -> None:
        self._ledger, self._history, self._shared, self._package = ledger, history, shared, package
        self._record = ledger.snapshot.fixes
        self._is_fixed = (ledger.weights >= _LIKELY) & (ledger.fates == Fate.FIXED)
        # The newest version, the patch and the merely closed each ask these of the same few releases.
        self._held: dict[Release, Mask] = {}
        self._had: dict[Release, Mask] = {}
        compared = filter(None, (*history.in_use, history.newest))
        self._traces = self._record.can_trace and not any(map(self._is_beyond_tracing, compared))

    def fixes(self) -> tuple[Fixes, Ints] | None:
        """The count, and the ledger's rows, the worst and newest first. None where the versions cannot be placed."""
        ledger, history, newest, patch = self._ledger, self._history, self._history.newest, self._history.patch
        if newest is None or not history.in_use or history.is_outrun:
            return None
        if history.in_use[0].order >= newest.order:
            return Fixes(0, closed=0 if self._traces else None), np.zeros(0, dtype=np.int64)
        behind = self._behind(newest)
        has_no_days = self._is_fixed.any() and (ledger.resolved[self._is_fixed] == NO_DAY).all()
        if newest.day is None or not behind or (has_no_days and not self._traces):
            return None
        gained = self._gained(newest)
        rows = np.flatnonzero(gained)
        fixes = Fixes(
            len(rows),
            int((gained & _is_severe(ledger)).sum()),
            by_time=not self._traces and self._is_by_time(newest, rows),
            source_rows=tuple(ledger.snapshot.source_rows[rows].tolist()) if self._shared else (),
            closed=int((self._closed_before(newest) & ~self._record.is_traced).sum()) if self._traces else None,
            by_patch=int(self._gained(patch).sum()) if patch and patch.day and self._behind(patch) else None,
            doubt=self._doubt(newest, newest.day),
        )
        harms = ledger.snapshot.titles.tell_of_harm(rows)
        return fixes, rows[np.lexsort((-ledger.resolved[rows], ledger.severity_ranks[rows], ~harms))]

    def fixed_in(self, rows: Ints) -> list[str | None]:
        """For each fix, the lowest release that brings it to a version in use."""
        names, newest = np.full(len(rows), None), self._history.newest
        is_unplaced = np.ones(len(rows), dtype=bool)
        for ours in self._behind(newest) if newest and self._traces else ():
            lacked = is_unplaced & ~self._held_by(ours)[rows]
            for release in filter(None, (*self._history.finals, newest)):
                if release.order > ours.order and (lacked & is_unplaced).any():
                    brought = lacked & is_unplaced & self._held_by(release)[rows]
                    names[brought], is_unplaced[brought] = release.name, False
        return names.tolist()

    def _behind(self, target: Release) -> list[Release]:
        return [release for release in self._history.in_use if release.order < target.order and release.day]

    def _is_by_time(self, newest: Release, rows: Ints) -> bool:
        behind = self._behind(newest)
        names_any = np.any([self._by_names(release)[0] for release in behind], axis=0)
        is_guessed = any(release.guessed for release in (newest, *behind))
        return is_guessed or not names_any.any() or not names_any[rows].all()

    def _gained(self, target: Release) -> Mask:
        if not self._traces:
            return self._closed_before(target)
        lacked = [self._ours(release) & ~self._held_by(release) for release in self._behind(target)]
        return np.any(lacked, axis=0) & self._held_by(target)

    def _closed_before(self, target: Release) -> Mask:
        """Our defects that were closed after our release's day, and by the target's."""
        resolved = self._ledger.resolved
        since = [self._ours(ours) & (resolved > day_number(ours.day or date.max)) for ours in self._behind(target)]
        return np.any(since, axis=0) & (resolved <= day_number(target.day or date.min))

    def _ours(self, release: Release) -> Mask:
        if release not in self._had:
            self._had[release] = self._defects_of(release)
        return self._had[release]

    def _defects_of(self, release: Release) -> Mask:
        """The fixed defects that a release had, or would have had without their fix."""
        names_any, names_ours = self._by_names(release)
        is_of_line = self._ledger.created < day_number(self._history.next_line_day(release) or date.max)
        patch = self._history.patch
        if self._traces and patch and patch.order.line == release.order.line:
            # A backport shows that our line had it, whenever it was reported. A patch's date alone does not.
            is_of_line |= self._held_by(patch) & (self._record.is_named | bool(self._tag_of(patch)))
        return self._is_fixed & np.where(names_any, names_ours, is_of_line)

    def _held_by(self, release: Release) -> Mask:
        if release not in self._held:
            self._held[release] = self._record.held_by(release.name, release.day, self._package)
        return self._held[release]

    def _tag_of(self, release: Release) -> str | None:
        return self._record.tag_of(release.name, release.day, self._package)

    def _is_beyond_tracing(self, release: Release) -> bool:
        """Fix Versions say nothing of a package with numbers of its own, nor does a tag that is cut off from the
        history, as after a rewrite. Such a release seems to hold none of the many earlier fixes."""
        record, package_for = self._record, self._record.fix_versions.package_for
        has_own_names = package_for(read_version(release.name), self._package) != package_for(None, "")
        if record.is_named.any() and self._has_own_numbers(release) and not has_own_names:
            return True
        earlier = record.is_traced & self._is_fixed & (self._ledger.resolved < day_number(release.day or date.min))
        return bool(earlier.sum() >= _FEWEST_TO_TELL and not self._held_by(release).any())

    def _has_own_numbers(self, release: Release) -> bool:
        """As one of a tracker's many packages may."""
        ours = read_version(release.name)
        return ours is None or (self._shared and lineage_of(self._ledger).find(ours.line_numbers) is None)

    def _by_names(self, release: Release) -> tuple[Mask, Mask]:
        """The bugs that name a version of the project, and those that name this one or an older one."""
        ledger, ours, lineage = self._ledger, read_version(release.name), lineage_of(self._ledger)
        if ours is None or self._has_own_numbers(release):
            return np.zeros_like(ledger.is_bug), np.zeros_like(ledger.is_bug)
        named = {name for line in (*lineage.released, *lineage.planned) for name in line.versions}
        versions = read_versions(named & ledger.named_versions.keys())
        return (
            ledger.versions.having(version.name for version in versions),
            ledger.versions.having(version.name for version in versions if version.order <= ours.order),
        )

    def _doubt(self, newest: Release, newest_day: date) -> Doubt | None:
        ledger, history, traces = self._ledger, self._history, self._ledger.dataset.traces
        behind = [ours for ours in history.in_use if ours.order < newest.order]
        if not all(ours.day for ours in behind):
            return "undated-version"
        if min(ledger.as_of, ledger.snapshot.data_ends) < newest_day:
            return "data-ends"
        if ledger.rules.title_words:
            return "word-in-title"
        if self._traces and traces and not self._tag_of(newest):
            seen = (*traces.tags.values(), *traces.untraced.values(), *(trace.day for trace in traces.fixes.values()))
            if max(seen, default=date.min) < newest_day:
                return "history-ends"
        if self._traces and self._traces_few(min(ours.day for ours in behind if ours.day), newest_day):
            return "few-traced"
        if any(map(self._is_beside_next_line, behind)):
            return "older-line"
        return "shortened" if ledger.dataset.complete_from else None

    def _is_beside_next_line(self, ours: Release) -> bool:
        """Whether a higher line may have fixes from before our release's day that ours lacks."""
        next_line, is_patch = self._history.next_line_day(ours), any(ours.order.numbers[2:])
        lead = _FREEZE if is_patch and not self._traces else timedelta(0)
        return bool(ours.day and next_line and next_line - lead <= ours.day)

    def _traces_few(self, since: date, until: date) -> bool:
        """Whether under half are traced: of the bugs that were closed in that time, or of the last ten by its end."""
        resolved = self._ledger.resolved
        rows = np.flatnonzero(self._is_fixed & (resolved <= day_number(until)))
        rows = rows[np.argsort(resolved[rows], kind="stable")]
        untraced = ~self._record.is_traced[rows]
        meanwhile, latest = untraced[resolved[rows] > day_number(since)], untraced[-_FEWEST_TO_TELL:]
        if meanwhile.sum() >= _LIKELY_A_FIX and meanwhile.mean() > 0.5:
            return True
        return bool(len(meanwhile) < _FEWEST_TO_TELL and 2 * latest.sum() > len(latest))


def _is_severe(ledger: Ledger) -> Mask:
    words = ledger.snapshot.words
    return words["labels" if words["priority"].is_empty else "priority"].where(vocabulary.is_severe)


def counted_once(of_one_tracker: list[Fixes]) -> int:
    """The defects that any of them holds."""
    together = {row for fixes in of_one_tracker for row in fixes.source_rows}
    return max(len(together), *(fixes.count for fixes in of_one_tracker))


def listed_defects(dataset: Dataset, ledger: Ledger, upgrade: Upgrade, rows: Ints) -> list[FixedDefect]:
    assert dataset.issues is not None
    rows = rows[:MOST_LISTED]
    fields = dataset.issues.select(["key", "summary", "priority", "components", "labels"])
    issues = fields.take(ledger.snapshot.source_rows[rows]).to_pylist()
    is_sure = ledger.kinds.is_sure[rows] & ledger.selection.named[rows]
    return [
        FixedDefect(
            issue["key"],
            issue["summary"][:_LONGEST_TITLE],
            issue_link(dataset, issue["key"]),
            issue["priority"],
            _areas(issue["components"], issue["labels"]),
            day_date(ledger.created[row]).isoformat(),
            "" if ledger.resolved[row] == NO_DAY else day_date(ledger.resolved[row]).isoformat(),
            not sure,
            release,
        )
        for issue, row, sure, release in zip(
            issues, rows.tolist(), is_sure.tolist(), upgrade.fixed_in(rows), strict=True
        )
    ]


@lru_cache(maxsize=4096)
def _areas(components: str, labels: str) -> str:
    areas = components.split(SEPARATOR) if components else filter(vocabulary.label_may_be_area, labels.split(SEPARATOR))
    return ", ".join(areas)[:_LONGEST_TITLE]
