"""The fixes that the release to take does not hold yet, and the project's record of the releases that bring such."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, islice

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.columns import day_date, day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.sweeps import DAYS_AFTER_A_RELEASE
from srgm_core.defects.series.lines import LAPSED_DAYS, Patch, lineage_of

_GAPS_READ = 20


@dataclass(frozen=True)
class Unreleased:
    """Each mask has one entry for each issue of the snapshot."""

    # The dated releases that were each the highest on their day, the oldest first. The last is the one to take.
    takes: Sequence[Patch]
    waiting: Mask
    # The fixes that the next release will hold even if it comes from a maintenance branch.
    in_any_release: Mask


def unreleased_on(ledger: Ledger, day: int) -> Unreleased | None:
    """On the as-of date, or in hindsight on an earlier day. None where no release is known to be the newest."""
    takes = _takes(ledger, day_date(day))
    if not takes or not ledger.rules.unreleased_are_known or dates_stopped_on(ledger, day):
        return None
    take, fixes, version = takes[-1], ledger.snapshot.fixes, read_version(takes[-1].name)
    assert version  # it is on a line
    is_fixed = (ledger.fates == Fate.FIXED) & (ledger.resolved <= day)
    by_trace = ~fixes.held_by(take.name, take.day) & fixes.on_the_way(version)
    by_date = ledger.resolved > day_number(take.day) + DAYS_AFTER_A_RELEASE
    # Without a history, nothing shows that the project has more than one branch.
    in_any_release = np.where(fixes.is_traced, fixes.bound_for_line(version), ledger.dataset.traces is None)
    return Unreleased(takes, is_fixed & np.where(fixes.is_traced, by_trace, by_date), in_any_release)


def dates_stopped_on(ledger: Ledger, day: int) -> date | None:
    """The last release date, if the project has plainly gone on releasing without them.

    Its bugs name newer versions, or the date is two years old and no registry vouches for it.
    """
    lineage, dataset, takes = lineage_of(ledger), ledger.dataset, _takes(ledger, day_date(day))
    if not takes:
        return None
    newest = lineage.perhaps_out or lineage.released[-1]
    is_outrun = not newest.patches[-1].dated and day_number(newest.patches[-1].day) <= day
    has_lapsed = day - day_number(takes[-1].day) > LAPSED_DAYS and not dataset.dated_by_registry
    return takes[-1].day if is_outrun or has_lapsed else None


def _takes(ledger: Ledger, last_day: date) -> list[Patch]:
    patches = [patch for line in lineage_of(ledger).released for patch in line.patches]
    takes: list[Patch] = []
    for patch in reversed(patches):
        if patch.dated and patch.day <= last_day and (not takes or patch.day <= takes[-1].day):
            takes.append(patch)
    return takes[::-1]


def days_to_come(ledger: Ledger, takes: Sequence[Patch], from_trunk: bool) -> Ints:
    """Of the last gaps between releases, those that outlasted the present one: how much longer each went on."""
    releases = _of_trunk(ledger, takes) if from_trunk else reversed(takes)
    days = (day for day, _ in groupby(day_number(release.day) for release in releases))
    recent = np.fromiter(islice(days, _GAPS_READ + 1), np.int64)
    longer = -np.diff(recent) - (ledger.day - recent[0])
    return np.sort(longer[longer > 0])


def _of_trunk(ledger: Ledger, takes: Sequence[Patch]) -> Iterator[Patch]:
    """The newest first. A line's first release always is one; a patch only where its tag shows it."""
    traces, fixes = ledger.dataset.traces, ledger.snapshot.fixes
    openings = {min(line.patches, key=lambda patch: patch.day) for line in lineage_of(ledger).released}
    for take in reversed(takes):
        tag = fixes.tag_of(take.name, take.day)
        if take in openings or take is takes[0] or (traces and tag and tag not in traces.off_trunk):
            yield take
