"""What a build is told. It follows from one run's list, policy and rows, and missing evidence never makes a pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from srgm_core.basics.errors import require_one_of
from srgm_core.dependencies.product.product import Product
from srgm_core.dependencies.product.rows import Row

Outcome = Literal["pass", "fail", "incomplete"]
LEVELS = ("replace", "upgrade")


@dataclass(frozen=True, eq=False)
class Gate:
    level: str
    product: Product
    # Only those that the scan is about. What the store happens to know of the others has no say.
    rows: Sequence[Row]
    dead_tokens: Sequence[str] = ()

    def __post_init__(self) -> None:
        require_one_of("gate", self.level, LEVELS)

    @cached_property
    def failing(self) -> list[Row]:
        return [row for row in self.rows if self._is_met(row) and not row.waived]

    @cached_property
    def waived(self) -> list[Row]:
        return [row for row in self.rows if self._is_met(row) and row.waived]

    @cached_property
    def unchecked(self) -> list[Row]:
        return [row for row in self.rows if row.is_unchecked and not row.waived]

    @cached_property
    def undecided(self) -> list[Row]:
        """The unchecked, and all others whose missing evidence could change their result."""
        return [row for row in self.rows if not row.waived and (row.is_unchecked or self._could_be_met(row))]

    @cached_property
    def exempt(self) -> list[Row]:
        """Those that lack nothing which a scan could bring, and yet neither pass nor fail."""
        told = {*self.failing, *self.waived, *self.undecided}
        return [row for row in self.rows if row.state in ("private", "too-small") and row not in told]

    @property
    def has_fault(self) -> bool:
        """Whether the user must mend something before the gate means anything."""
        is_misfit = any(row.checkup.is_misfit for row in self.rows)
        return is_misfit or bool(self.dead_tokens) or self.product.listed.is_all_left_out

    @property
    def lacks_evidence(self) -> bool:
        is_input_whole = not (self.product.has_unseen or self.product.has_misspelt_needs or self.has_fault)
        return bool(self.undecided) or not is_input_whole

    @property
    def outcome(self) -> Outcome:
        return "fail" if self.failing else "incomplete" if self.lacks_evidence else "pass"

    @property
    def passed(self) -> bool:
        """Whether the exit status is 0. An outage is no fault of the change that is being built."""
        is_tolerated = not (self.has_fault or self.product.in_force.require_fetched)
        return self.outcome == "pass" or (self.outcome == "incomplete" and is_tolerated)

    def _is_met(self, row: Row) -> bool:
        # A history that traces little must not pass what would fail without one.
        is_behind = row.advice == "upgrade" or row.may_need_upgrade
        return row.advice == "replace" or (self.level == "upgrade" and is_behind)

    def _could_be_met(self, row: Row) -> bool:
        if self._is_met(row) or row.state == "private":
            return False
        return row.may_hide_replace or (self.level == "upgrade" and row.may_hide_upgrade)
