"""Find the header in rows of cells, and gather the columns below it."""

import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress, count, islice, takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics import limits
from srgm_core.basics.arrays import Ints
from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold
from srgm_core.basics.formatting import plural, quoted
from srgm_core.trackers.fields.headers import Layout, known_headers
from srgm_core.trackers.fields.read_options import NoExportError

Row = list[str]
# Gives the layout of a header row, from it and the first rows below it; or refuses it.
Recognise = Callable[[Row, Sequence[Row]], Layout]

# The header is looked for in this many rows.
TOP_ROWS = 50
# Columns are recognised by the values in this many cells, or in this many rows if that is less.
_SAMPLE_CELLS = 500_000
_SAMPLE_ROWS = 3000
_CHUNK_ROWS = 20_000
_FIGURE = re.compile(r"\s*\d+(\W*$|\D+\d)")  # a number or a date, and not "3rd party"
_LEGEND_LIST = re.compile(r"(?:\W*(?:columns|fields|variables|spalten|colonnes) ?[:=]|#) *([^\W\d].*)", re.IGNORECASE)
_LEGEND_LINE = re.compile(r"\W*(?:[^\W\d]+\W{0,3})?(\d\d?) ?[:=.)–-] *([^\W\d].*)")


@dataclass
class Batch:
    """The rows under one header: trimmed text by column position, and the rows' numbers in the file."""

    layout: Layout
    columns: dict[int, pa.Array]
    numbers: Ints
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    """A table from any file format, as rows of text."""

    name: str
    rows: Callable[[], Iterator[Row]]
    # A quicker way to the columns below a header row, which gives None if the file is irregular.
    quick: Callable[[int, Layout], Batch | None] | None = None
    # The columns in which a spreadsheet holds decimal numbers, whose trailing zeros are lost.
    decimal_columns: frozenset[int] = frozenset()
    sheet: str = ""
    # Set for a table made from JSON or XML: its header is its first row, and its rows are numbered as records.
    of_records: bool = False

    def place(self, number: int) -> str:
        return f"{self.name}, record {number - 1}" if self.of_records else f"{self.name}, row {number}"


def header_rank(rows: Sequence[Row], named: Collection[str] = ()) -> tuple[tuple[int, int], int]:
    """The likeliest header among the top rows, as (its score, its index): by known or user-named cells, then words."""
    wanted = {fold(name) for name in named} - {""}

    def score(row: Row) -> tuple[int, int]:
        filled = [cell for cell in row if cell.strip()]
        figures = list(filter(_FIGURE.match, filled))
        # Numbers and dates mark a row as data, whatever a short note beside it says.
        if (known := known_headers(filled)) < 4:
            known = max(known - len(figures), 0)
        if wanted:
            known += 3 * len(wanted.intersection(map(fold, filled)))  # one named header is proof enough
        # A wide row of data may hold two known words by chance.
        is_header = known > 2 or (known == 2 and len(filled) <= 4)
        words = max(len(filled) - 2 * len(figures), 1) if filled[:1] != figures[:1] else 0
        return known if is_header else 0, words + bool(filled)

    scores = [score(row) for row in rows] or [(0, 0)]
    best = max(scores)
    return best, next(index for index, rank in enumerate(scores) if is_nearly_as_good(rank, best))


def legend_rows(rows: Sequence[Row]) -> list[Row]:
    """What replaces a title block that names the columns, as in "Column2: Failures": empty rows, then a header."""
    names: list[str] = []
    for at, row in enumerate(rows):
        filled = list(filter(None, map(str.strip, row)))
        if (line := _LEGEND_LINE.fullmatch(" ".join(filled))) and int(line[1]) in (1, len(names) + 1):
            names[int(line[1]) - 1 :] = [line[2]]
        elif not names and (line := _LEGEND_LIST.fullmatch(("," if " " in "".join(filled) else " ").join(filled))):
            names = re.split(" *[,;] *" if re.search("[,;]", line[1]) else " +", line[1])
        elif names and len(filled) == len(names) and any(map(str.isalnum, "".join(filled))):
            if any(map(str.isalpha, "".join(chain(*rows[at : at + 6])))):
                break  # a true header, or the numbered steps of some issue's description
            return [[] for _ in range(at - 1)] + [[names.pop(0) if cell.strip() else "" for cell in row]]
    return []


def is_nearly_as_good(rank: tuple[int, int], best: tuple[int, int]) -> bool:
    """Compare two headers' scores. Batches of one export may differ by a few columns."""
    return rank == best or rank[0] > 0.6 * best[0] > 0


def read_batches(grid: Grid, recognise: Recognise, named: Collection[str] = ()) -> list[Batch]:
    """The table's rows. Joined exports repeat the header, and its columns may differ each time."""
    rows = grid.rows()
    top = list(islice(rows, TOP_ROWS))
    limits.require_within(grid.name, "columns", max(map(len, top), default=0), limits.COLUMNS)
    legend = legend_rows(top)
    top[: len(legend)] = legend
    (_, width), header_at = header_rank(top[:1] if grid.of_records else top, named)
    if not width:
        raise NoExportError(f"{grid.name} is empty. Export it again.")
    below = [*top[header_at + 1 :], *islice(rows, min(_SAMPLE_CELLS // max(map(len, top)), _SAMPLE_ROWS))]
    header = [cell.strip() for cell in top[header_at]]
    if _has_row_names(header, below):
        header = ["", *header]
    layout = recognise(header, list(takewhile(_data_test(header), below)))
    quick = grid.quick(header_at, layout) if grid.quick else None
    batches = [quick] if quick else list(_gather(grid.name, layout, chain(below, rows), header_at + 2, recognise))
    if titles := sum(any(row) for row in top[:header_at]):
        batches[0].notes.append(f"{grid.name}: {plural(titles, 'row')} above the header did not count as data.")
    return batches


def _has_row_names(header: Row, rows: Sequence[Row]) -> bool:
    """R's write.table numbers the rows, and gives that column no header."""
    numbered = [(len(row), row[0]) for row in rows[:TOP_ROWS] if row]
    return len(numbered) > 1 and numbered == [(len(header) + 1, str(number + 1)) for number in range(len(numbered))]


def _data_test(header: Row) -> Callable[[Row], bool]:
    """A test that passes data rows, and fails the header of a later batch whose columns differ."""
    names = set(header) - {""}
    return lambda row: row == header or len(names.intersection(row)) <= len(names) / 2


def wanted_positions(layout: Layout) -> list[int]:
    return sorted({place for places in layout.positions.values() for place in places})


def _gather(name: str, layout: Layout, rows: Iterator[Row], first: int, recognise: Recognise) -> Iterator[Batch]:
    batch, layouts = _BatchBuilder(name, layout), {tuple(layout.header): layout}
    ahead: deque[Row] = deque()
    for number in count(first):
        row = ahead.popleft() if ahead else next(rows, None)
        if row is None:
            break
        limits.require_within(name, "rows", number, limits.ROWS)
        if batch.is_header(row):
            yield batch.finish()
            header = tuple(cell.strip() for cell in row)
            if header not in layouts:
                ahead.extend(islice(rows, max(_SAMPLE_CELLS // 10 // len(header) - len(ahead), 0)))
                layouts[header] = recognise(list(header), list(takewhile(_data_test(list(header)), ahead)))
            batch = _BatchBuilder(name, layouts[header])
        else:
            batch.add(number, row)
    yield batch.finish()


class _BatchBuilder:
    """The rows under one header, turned into columns a chunk at a time to bound the memory."""

    def __init__(self, name: str, layout: Layout) -> None:
        self.name, self.layout = name, layout
        self.width, self.is_series = len(layout.header), layout.tracker == "counts"
        self.wanted = wanted_positions(layout)
        self.anchor = layout.header[self.wanted[-1]]
        self.names = {fold(layout.header_of(field)) for field in layout.positions}
        self.rows: list[tuple[str, ...]] = []
        self.numbers: list[int] = []
        self.chunks: list[list[pa.Array]] = []
        # Rows of one cell are a footer or the next batch's title, unless data follows them.
        self.loose: list[tuple[int, Row]] = []
        self.short = 0

    def is_header(self, row: Row) -> bool:
        # Folding every row would be slow, so two cheap signs come first.
        starts_alike = bool(row and row[0]) and row[0].strip().lower() == self.layout.header[0].lower()
        may_be = starts_alike or self.anchor in row
        return may_be and len(self.names.intersection(map(fold, row))) > len(self.names) / 2

    def add(self, number: int, row: Row) -> None:
        text = "".join(row).strip()
        is_blank = not text.strip("-") and not 0 < len(text) < 4  # or a ruled line
        if is_blank or not (row[0] or any(compress(row, self.layout.header))):  # only a note beside the table
            return
        if self.width > 1 and " " in text and text == row[0].strip() and not text[0].isdigit():
            self.loose.append((number, row))
            return
        for held in self.loose:
            self._keep(*held)
        self.loose.clear()
        self._keep(number, row)

    def _keep(self, number: int, row: Row) -> None:
        # Beside a series, an empty cell sets a note apart.
        if len(row) > self.width and "".join(row[self.width : self.width + 1 if self.is_series else None]).strip():
            raise InputError(
                f"{self.name}, row {number} has {len(row)} cells but the header has {self.width}. "
                "Put quotes around any text that holds the separator, or export the file again."
            )
        if len(row) < self.width:
            self.short += 1
            row = row + [""] * (self.width - len(row))
        self.rows.append(tuple([row[place] for place in self.wanted]))
        self.numbers.append(number)
        if len(self.rows) == _CHUNK_ROWS:
            self._flush()

    def _flush(self) -> None:
        columns = zip(*self.rows, strict=True) if self.rows else [() for _ in self.wanted]
        self.chunks.append([pc.utf8_trim_whitespace(pa.array(column, pa.string())) for column in columns])
        self.rows = []

    def finish(self) -> Batch:
        self._flush()
        columns = dict(zip(self.wanted, map(pa.concat_arrays, zip(*self.chunks, strict=True)), strict=True))
        notes = [f"{self.name}, row {at} did not count as data: {quoted(row[0])}." for at, row in self.loose[:5]]
        if len(self.loose) > 5:
            notes.append(f"{self.name}: neither did the {plural(len(self.loose) - 5, 'row')} after it.")
        if self.short:
            notes.append(f"{self.name}: {plural(self.short, 'row')} ended early; the missing cells count as empty.")
        return Batch(self.layout, columns, np.array(self.numbers, dtype=np.int64), notes)
