"""The known defects of a subject, sorted by how sure it is that each is one."""

from dataclasses import dataclass

from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate


@dataclass(frozen=True)
class Known:
    """The reports that are open, or were closed with the defect still there."""

    # Marked as bugs: what a manager finds on the tracker.
    marked: Reports
    # With no kind. Each counts with its chance of being a bug.
    unmarked: Reports
    # Marked as bugs, but naming no part. Each counts with the share of the parts in use.
    unplaced: Reports
    # Those that are older than the user wants counted.
    left_out: int

    @property
    def open(self) -> int:
        return self.marked.count(Fate.OPEN)

    @property
    def left(self) -> int:
        return self.marked.count(Fate.LEFT)

    @property
    def total(self) -> int:
        """Each group is rounded on its own, so that the figures which a page shows add up."""
        return len(self.marked) + round(self.unmarked.total) + round(self.unplaced.total)


def known_among(ledger: Ledger, unfixed: Reports, left_out: int) -> Known:
    is_marked, is_named = ledger.kinds.is_sure[unfixed.rows], ledger.selection.named[unfixed.rows]
    return Known(
        unfixed.where(is_marked & is_named), unfixed.where(~is_marked), unfixed.where(is_marked & ~is_named), left_out
    )
