"""The issue table as numpy arrays, so that filtering a million issues is a few array look-ups."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cached_property
from itertools import compress

import numpy as np
import pyarrow as pa

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.dates.date_forms import DAY, EPOCH

# Days count from 1970, so no real date is negative.
NO_DAY = -1
# A whole number of weeks.
YEAR_DAYS = 364


def day_number(day: date) -> int:
    """Days since 1970."""
    return (day - EPOCH).days


def day_date(number: int | np.integer) -> date:
    """The inverse of `day_number`."""
    return date.fromordinal(EPOCH.toordinal() + int(number))


def today() -> date:
    """Today in UTC, which all dates are in."""
    return datetime.now(UTC).date()


def days_of(stamps: pa.ChunkedArray) -> Ints:
    """The UTC day of each stamp, or NO_DAY."""
    return stamps.cast(pa.int64()).fill_null(NO_DAY * DAY).to_numpy() // DAY


@dataclass(frozen=True)
class Words:
    """A text column as its distinct cells and each row's choice among them. A cell may list several words."""

    cells: list[str]
    codes: Ints

    @classmethod
    def of(cls, column: pa.ChunkedArray) -> "Words":
        encoded = column.combine_chunks().dictionary_encode()
        return cls(encoded.dictionary.to_pylist(), encoded.indices.to_numpy())

    def take(self, rows: Ints) -> "Words":
        """Some of the rows, given in rising order."""
        return self if len(rows) == len(self.codes) else _without_unused(self.cells, self.codes[rows])

    def replacing(self, rows: Mask, word: str) -> "Words":
        """With another word in some of the rows."""
        return _without_unused([*self.cells, word], np.where(rows, len(self.cells), self.codes)) if rows.any() else self

    @cached_property
    def cells_by_word(self) -> dict[str, list[int]]:
        """The cells that hold each word. An empty cell holds the empty word."""
        cells: dict[str, list[int]] = {}
        for index, cell in enumerate(self.cells):
            for word in cell.split(SEPARATOR):
                cells.setdefault(word, []).append(index)
        return cells

    @property
    def is_empty(self) -> bool:
        """Whether no row has a word."""
        return not any(self.cells)

    def having(self, words: Iterable[str]) -> Mask:
        """The rows with any of the words."""
        chosen = np.zeros(len(self.cells), dtype=bool)
        chosen[[cell for word in words for cell in self.cells_by_word.get(word, ())]] = True
        return chosen[self.codes]

    def where(self, test: Callable[[str], object]) -> Mask:
        """The rows with any word that passes the test."""
        return self.having(filter(test, self.cells_by_word))

    def rows_with(self, words: Iterable[str]) -> Ints:
        """The numbers of the rows with any of the words, without a pass over all the others."""
        order, starts = self._rows_by_cell
        cells = {cell for word in words for cell in self.cells_by_word.get(word, ())}
        return np.concatenate([order[:0], *(order[starts[cell] : starts[cell + 1]] for cell in cells)])

    @cached_property
    def _rows_by_cell(self) -> tuple[Ints, Ints]:
        codes = self.codes.astype(np.min_scalar_type(len(self.cells)))  # numpy sorts small integers far faster
        return np.argsort(codes, kind="stable"), np.cumsum([0, *np.bincount(codes, minlength=len(self.cells))])

    def tally(self, rows: Mask) -> dict[str, int]:
        """How many of the rows have each word, the commonest first."""
        counts = {word: int(count) for word, count in self.totals(rows).items() if count}
        return {word: counts[word] for word in sorted(counts, key=lambda word: (-counts[word], word))}

    def totals(self, weights: Floats | Mask) -> dict[str, float]:
        """For each word, the sum of the weights of the rows that have it."""
        per_cell = np.bincount(self.codes, weights, minlength=len(self.cells)).tolist()
        return {word: sum(per_cell[cell] for cell in cells) for word, cells in self.cells_by_word.items()}


def _without_unused(cells: list[str], codes: Ints) -> Words:
    used = np.bincount(codes, minlength=len(cells)) > 0
    return Words(list(compress(cells, used.tolist())), (np.cumsum(used, dtype=codes.dtype) - 1)[codes])
