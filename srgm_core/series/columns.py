"""The issue table as numpy arrays, so that filtering a million issues is a few array look-ups."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pyarrow as pa

from srgm_core.arrays import Ints, Mask
from srgm_core.collect.dataset import SEPARATOR
from srgm_core.collect.date_forms import DAY, EPOCH

# Days count from 1970, so no real date is negative.
NO_DAY = -1


def day_number(day: date) -> int:
    """Days since 1970."""
    return (day - EPOCH).days


def day_date(number: int | np.integer) -> date:
    """The inverse of `day_number`."""
    return date.fromordinal(EPOCH.toordinal() + int(number))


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
        """Encode a column."""
        encoded = column.combine_chunks().dictionary_encode()
        return cls(encoded.dictionary.to_pylist(), encoded.indices.to_numpy())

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

    def least(self, values: Ints, rows: Mask) -> dict[str, int]:
        """For each word that the rows have, the least of their values."""
        words, cells = self._pairs
        never = np.iinfo(np.int64).max
        per_cell, per_word = np.full(len(self.cells), never), np.full(len(self.cells_by_word), never)
        np.minimum.at(per_cell, self.codes[rows], values[rows])
        np.minimum.at(per_word, words, per_cell[cells])
        return {word: value for word, value in zip(self.cells_by_word, per_word.tolist(), strict=True) if value < never}

    @cached_property
    def _pairs(self) -> Ints:
        """Each word's number, over each cell that holds it."""
        return np.array([(word, cell) for word, cells in enumerate(self.cells_by_word.values()) for cell in cells]).T

    def tally(self, rows: Mask) -> dict[str, int]:
        """How many of the rows have each word, the commonest first."""
        per_cell = np.bincount(self.codes[rows], minlength=len(self.cells)).tolist()
        counts = {word: sum(per_cell[cell] for cell in cells) for word, cells in self.cells_by_word.items()}
        return {word: counts[word] for word in sorted(counts, key=lambda word: (-counts[word], word)) if counts[word]}
