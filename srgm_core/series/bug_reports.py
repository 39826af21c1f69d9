"""Bug reports as they stood on a day."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.series.ledger import Fates, Ledger
from srgm_core.series.rulings import Fate


@dataclass(frozen=True)
class Reports:
    """Each report's row in the source, its age in days, and its fate."""

    rows: Ints
    ages: Ints
    fates: Fates

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, chosen: Mask | Ints) -> "Reports":
        """Some of the reports."""
        return Reports(self.rows[chosen], self.ages[chosen], self.fates[chosen])

    def within(self, weeks: float) -> "Reports":
        """Those of the last weeks."""
        return self.where(self.ages < 7 * weeks)

    def count(self, fate: Fate) -> int:
        """How many have a fate."""
        return int((self.fates == fate).sum())

    @property
    def real(self) -> "Reports":
        """Those that were not rejected."""
        return self.where(self.fates != Fate.REJECTED)

    @property
    def unfixed(self) -> "Reports":
        """The real defects that are still there: open, or left."""
        return self.where((self.fates == Fate.OPEN) | (self.fates == Fate.LEFT))


@lru_cache(maxsize=8)
def component_reports(ledger: Ledger, day: int) -> Reports:
    """Every bug report of the component that was made by a day, whatever it names."""
    rows = np.flatnonzero(ledger.is_report & (ledger.created <= day))
    return Reports(rows, day - ledger.created[rows], ledger.fates_on(day, rows))
