"""A product with its rows, and how two reviews of it differ."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from srgm_core.dependencies.product.gate import Gate
from srgm_core.dependencies.product.product import Product
from srgm_core.dependencies.product.rows import Row, Totals


@dataclass(frozen=True, eq=False)
class Review:
    """A product with its rows in order. `results.Scan` adds the words."""

    product: Product
    rows: Sequence[Row]
    as_of: date | None = None
    # The refusals of tokens in this run.
    dead_tokens: Sequence[str] = ()

    @cached_property
    def wanted(self) -> Totals:
        """Over the dependencies that a scan is about."""
        return Totals([row for row in self.rows if row.wanted])

    @cached_property
    def listed(self) -> Totals:
        """Over every dependency."""
        return Totals(self.rows)

    def gate(self, level: str) -> Gate:
        """`level` is replace or upgrade. The second fails on both."""
        return Gate(level, self.product, self.wanted.rows, self.dead_tokens)


@dataclass(frozen=True)
class RowChange:
    before: Row
    after: Row


def changes_between(earlier: Review, later: Review) -> list[RowChange]:
    """The rows that now say something else. A figure that only drifted is no news."""

    def gist(row: Row) -> tuple[object, ...]:
        return row.advice, row.verdict, row.flags, row.checkup.gap.newest, row.fixed_since

    before = {row.purl: row for row in earlier.rows}
    pairs = [RowChange(before[row.purl], row) for row in later.rows if row.purl in before]
    return [pair for pair in pairs if gist(pair.before) != gist(pair.after)]
