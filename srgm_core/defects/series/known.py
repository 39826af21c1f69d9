"""The known defects of a subject, sorted by how sure it is that each is one."""

from dataclasses import dataclass

from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate


@dataclass(frozen=True)
class Known:
    """The reports that are open, were closed with the defect still there, or have a fix that is not released."""

    # Marked as bugs: what a manager finds on the tracker.
    marked: Reports
    # With no kind. Each counts with its chance of being a bug.
    unmarked: Reports
    # Marked as bugs, but naming no part. Each counts with the share of the parts in use.
    unplaced: Reports
    # On rolling use: fixed, and not in the release to take. They are of any kind and part, each with its weight.
    unreleased: Reports
    # How many of those have no traced fix, and are taken as unreleased for having been closed since that release.
    closed_since_release: int
    # Those that are older than the user wants counted.
    left_out: int

    @property
    def open(self) -> int:
        return self.marked.count(Fate.OPEN)

    @property
    def left(self) -> int:
        return self.marked.count(Fate.LEFT)

    @property
    def unfixed(self) -> int:
        """Each group is rounded on its own, so that the figures which a page shows add up."""
        return len(self.marked) + round(self.unmarked.total) + round(self.unplaced.total)

    @property
    def awaiting_release(self) -> int:
        return round(self.unreleased.total)


def known_among(ledger: Ledger, unfixed: Reports, unreleased: Reports, left_out: int) -> Known:
    is_marked, is_named = ledger.kinds.is_sure[unfixed.rows], ledger.selection.named[unfixed.rows]
    groups = is_marked & is_named, ~is_marked, is_marked & ~is_named
    marked, unmarked, unplaced = map(unfixed.where, groups)
    untraced = unreleased.where(~ledger.snapshot.fixes.is_traced[unreleased.rows])
    return Known(marked, unmarked, unplaced, unreleased, round(untraced.total), left_out)
