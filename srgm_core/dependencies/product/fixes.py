"""The defects of the version in use that the newest version no longer has."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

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


class FixedDefect(NamedTuple):
    key: str
    title: str
    url: str | None
    priority: str
    areas: str
    # As ISO dates.
    reported: str
    fixed: str
    # Whether it has no kind or names no part, and only probably counts.
    probable: bool


@dataclass(frozen=True)
class Fixes:
    count: int
    severe: int = 0
    # Whether some were placed by their dates, and not by the versions that they name.
    by_time: bool = False
    # Whether the data lacks weeks that could hold more.
    at_least: bool = False
    # Their rows in the source, where the tracker is shared, so that two packages' fixes are counted once.
    source_rows: tuple[int, ...] = ()


def fixed_since(ledger: Ledger, history: History, shared: bool) -> tuple[Fixes, Ints] | None:
    """The count, and the ledger's rows, the worst and newest first. None where the versions cannot be placed."""
    newest = history.newest
    if newest is None or not history.in_use or history.is_outrun:
        return None
    behind = [release for release in history.in_use if release.order < newest.order]
    if not behind:
        return Fixes(0), np.zeros(0, dtype=np.int64)
    is_fixed = (ledger.weights >= _LIKELY) & (ledger.fates == Fate.FIXED)
    has_day = is_fixed & (ledger.resolved != NO_DAY)
    dated = [(release, release.day) for release in behind if release.day]
    if newest.day is None or not dated or (is_fixed.any() and not has_day.any()):
        return None
    ours, by_names = np.zeros_like(is_fixed), np.zeros_like(is_fixed)
    for release, released in dated:
        in_time = has_day & (ledger.resolved > day_number(released)) & (ledger.resolved <= day_number(newest.day))
        names_any, names_ours = _by_names(ledger, release, shared)
        next_line = history.next_line_day(release)
        early_enough = ledger.created < day_number(next_line or date.max)
        ours |= in_time & np.where(names_any, names_ours, early_enough)
        by_names |= names_any
    rows = np.flatnonzero(ours)
    is_guessed = newest.guessed or any(release.guessed for release, _ in dated)
    is_cut = ledger.dataset.complete_from is not None or ledger.as_of < newest.day or len(dated) < len(behind)
    fixes = Fixes(
        len(rows),
        int((ours & _is_severe(ledger)).sum()),
        by_time=is_guessed or not by_names.any() or bool((ours & ~by_names).any()),
        at_least=is_cut,
        source_rows=tuple(ledger.snapshot.source_rows[rows].tolist()) if shared else (),
    )
    return fixes, rows[np.lexsort((-ledger.resolved[rows], ledger.severity_ranks[rows]))]


def _by_names(ledger: Ledger, release: Release, shared: bool) -> tuple[Mask, Mask]:
    """The bugs that name a version of the project, and those that name this one or an older one."""
    ours, lineage = read_version(release.name), lineage_of(ledger)
    # One of a tracker's many packages may have numbers of its own.
    if ours is None or (shared and lineage.find(ours.line_numbers) is None):
        return np.zeros_like(ledger.is_bug), np.zeros_like(ledger.is_bug)
    named = {name for line in (*lineage.released, *lineage.planned) for name in line.versions}
    versions = read_versions(named & ledger.named_versions.keys())
    return (
        ledger.versions.having(version.name for version in versions),
        ledger.versions.having(version.name for version in versions if version.order <= ours.order),
    )


def _is_severe(ledger: Ledger) -> Mask:
    words = ledger.snapshot.words
    return words["labels" if words["priority"].is_empty else "priority"].where(vocabulary.is_severe)


def counted_once(of_one_tracker: list[Fixes]) -> int:
    """The defects that any of them holds."""
    together = {row for fixes in of_one_tracker for row in fixes.source_rows}
    return max(len(together), *(fixes.count for fixes in of_one_tracker))


def listed_defects(dataset: Dataset, ledger: Ledger, rows: Ints) -> list[FixedDefect]:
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
            day_date(ledger.resolved[row]).isoformat(),
            not sure,
        )
        for issue, row, sure in zip(issues, rows.tolist(), is_sure.tolist(), strict=True)
    ]


@lru_cache(maxsize=4096)
def _areas(components: str, labels: str) -> str:
    areas = components.split(SEPARATOR) if components else filter(vocabulary.label_may_be_area, labels.split(SEPARATOR))
    return ", ".join(areas)[:_LONGEST_TITLE]
