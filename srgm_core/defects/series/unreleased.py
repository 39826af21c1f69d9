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
    takes = _takes(ledger, day_date(day)) if ledger.rules.unreleased_are_known else []
    if not takes or _is_outrun(ledger, day):
        return None
    take, fixes, version = takes[-1], ledger.snapshot.fixes, read_version(takes[-1].name)
    assert version  # it is on a line
    is_fixed = (ledger.fates == Fate.FIXED) & (ledger.resolved <= day)
    by_trace = ~fixes.held_by(take.name, take.day) & fixes.on_the_way(version)
    by_date = ledger.resolved > day_number(take.day) + DAYS_AFTER_A_RELEASE
    # Without a history, nothing shows that the project has more than one branch.
    in_any_release = np.where(fixes.is_traced, fixes.bound_for_line(version), ledger.dataset.traces is None)
    waiting = is_fixed & np.where(fixes.is_traced, by_trace, by_date)
    # Once the dates have lapsed, only a commit that no tag reaches is still evidence.
    return Unreleased(takes, waiting & fixes.has_commit if _has_lapsed(ledger, take, day) else waiting, in_any_release)


def dates_stopped_on(ledger: Ledger) -> date | None:
    """The last release date, if the project seems to have gone on releasing without them."""
    takes = _takes(ledger, ledger.as_of)
    has_stopped = takes and (_is_outrun(ledger, ledger.day) or _has_lapsed(ledger, takes[-1], ledger.day))
    return takes[-1].day if has_stopped else None


def _is_outrun(ledger: Ledger, day: int) -> bool:
    """Whether bugs show a newer version in use than any that has a date."""
    lineage = lineage_of(ledger)
    newest = (lineage.perhaps_out or lineage.released[-1]).patches[-1]
    return not newest.dated and day_number(newest.day) <= day


def _has_lapsed(ledger: Ledger, take: Patch, day: int) -> bool:
    return day - day_number(take.day) > LAPSED_DAYS and not ledger.dataset.dated_by_registry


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
