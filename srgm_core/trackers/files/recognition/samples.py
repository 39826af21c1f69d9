"""The first values of a table's columns."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from srgm_core.basics.folding import fold, tokens
from srgm_core.trackers.fields import telltales

# A column with more different values than this is free text, not a choice among words.
_MOST_WORDS = 40
_DATE = re.compile(r"\d{8}|\d{1,4}([/.-]| ?\D{1,14} ?)\d{1,4}.*\d\d|\d\d?\D{3,14}\d{2,4}|[^\W\d]{3}.*\d\D+\d{4}")
_NUMBER = re.compile(r"\d{1,12}([.,]\d+)?([eE][+-]?\d\d?)?", re.ASCII)
_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@dataclass(frozen=True)
class Sample:
    """A column's header and its first cells."""

    place: int
    header: str
    cells: Sequence[str]

    @cached_property
    def filled(self) -> list[str]:
        blank = {cell for cell in set(self.cells) if len(cell) < 10 and fold(cell) in telltales.BLANK}
        return [cell for cell in self.cells if cell not in blank]

    @cached_property
    def words(self) -> Counter[str]:
        """The folded values and how often each occurs; nothing for free text."""
        cells, words = Counter(self.filled), Counter[str]()
        if len(cells) <= _MOST_WORDS:
            for cell, count in cells.items():
                words[fold(cell[:80])] += count
        return words

    @cached_property
    def header_words(self) -> set[str]:
        """closeReason and close_reason both give "close" and "reason"."""
        return set(tokens(_CAPITAL.sub(" ", self.header[:200])))

    def has(self, known: Collection[str]) -> bool:
        return any(word in known for word in self.words)

    def share(self, known: Collection[str]) -> float:
        """The share of the filled cells that are among the `known` words."""
        return sum(count for word, count in self.words.items() if word in known) / max(len(self.filled), 1)

    @property
    def is_full(self) -> bool:
        """Whether nearly every row has a value."""
        return len(self.filled) >= 0.95 * len(self.cells)

    @property
    def is_flag(self) -> bool:
        return self.share(telltales.YES | telltales.NO) == 1

    @property
    def is_issue_or_pull(self) -> bool:
        return self.share(telltales.ISSUES | telltales.PULLS) == 1

    @property
    def is_choice(self) -> bool:
        """Whether the cells repeat a few short words, as a status or a type does."""
        is_wordy = all(len(word) < 30 and not word[:2].isdigit() for word in self.words)
        return is_wordy and 1 < len(self.words) <= max(min(len(self.filled) / 2, 15), 2) and not self.is_flag

    @property
    def date_share(self) -> float:
        """The share of the first filled cells that have the shape of a date."""
        first = [cell for cell in self.filled[:50] if cell != "0"]  # no date, where dates are seconds since 1970
        return sum(bool(_DATE.search(cell[:100])) and len(cell) < 100 for cell in first) / max(len(first), 1)

    @property
    def is_timestamp(self) -> bool:
        """Whether the first cells are seconds since 1970, or dates that start with their year."""
        return all(cell[:4].isdigit() or cell == "0" for cell in self.filled[:50])

    @cached_property
    def numbers(self) -> list[float]:
        """The values, if all that are filled are numbers."""
        if not all(map(_NUMBER.fullmatch, self.filled)):
            return []
        return [float(cell.replace(",", ".")) for cell in self.filled]

    @property
    def examples(self) -> list[str]:
        return [cell for cell, _ in Counter(self.filled).most_common(4)]


def samples_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Sample]:
    """A sample of each column, without titles, footers and repeats of the header."""
    width = len(header)
    kept = [
        [*row, *[""] * (width - len(row))]
        for row in rows
        if any(row[min(width - 1, 1) :]) and list(row) != list(header)
    ]
    columns = zip(*kept, strict=False) if kept else [()] * width
    return [
        Sample(place, name, list(map(str.strip, cells)))
        for place, (name, cells) in enumerate(zip(header, columns, strict=False))
    ]
