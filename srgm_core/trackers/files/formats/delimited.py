"""CSV and its relatives, read as text and by position, so that version 1.10 stays 1.10."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.headers import Layout
from srgm_core.trackers.files.formats.grid import TOP_ROWS, Batch, Grid, Row, header_rank, legend_rows, wanted_positions

_DELIMITERS = ",;|\t"
# A few lines over nothing but numbers, as R writes a table. The group is the first row of numbers.
_SPACED_NUMBERS = re.compile(r'(?:.*\n){1,50}?( *[\d"]+ +\d[\d ."eE+-]*+)[\d\s."eE+-]*+')
_SAMPLE_BYTES = 256 * 1024
# Smaller files are read row by row anyway, which counts their rows exactly.
QUICK_FROM_BYTES = 4 * limits.MEGABYTE

csv.field_size_limit(limits.CELL_CHARACTERS)


def delimited_grid(name: str, data: bytes, named: Collection[str] = ()) -> Grid:
    """A table whose separator is the one that gives the best header. `named` are headers that the user gave."""
    sample = data[:_SAMPLE_BYTES].decode(errors="ignore")

    def rank(delimiter: str) -> tuple[int, ...]:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
        top = list(islice(reader, TOP_ROWS))
        width = max((sum(map(bool, row)) for row in top), default=0)
        return bool(legend_rows(top)), *header_rank(top, named)[0], width

    delimiter, spaced = max(_DELIMITERS, key=rank), rank(" ")
    has_legend, _, words, _ = spaced
    numbers = _SPACED_NUMBERS.fullmatch(sample)
    # With more words than numbers, a header such as "Test hours" would be cut in two.
    if (has_legend or (numbers and words - 1 <= len(numbers[1].split()))) and spaced[:2] > rank(delimiter)[:2]:
        delimiter = " "
    return Grid(name, lambda: _rows(name, data, delimiter), lambda at, layout: _quick(data, delimiter, at, layout))


def _rows(name: str, data: bytes, delimiter: str) -> Iterator[Row]:
    # Blanks after a closing quote would count as a fault. It ends an odd run of quotes, or else an empty cell.
    padding = rf'("(?:(?<!"")(?:"")*+|(?<![^{delimiter} ]")"))(?:(?!\{delimiter})[ \t])+(?![^{delimiter}\n])'
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8")
    trimmed = (re.sub(padding, r"\1", line) if '" ' in line or '"\t' in line else line for line in lines)
    row: Row = []
    width = number = 0
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        # Each row is held back until the next is read, so that a last row that was cut off is never given out.
        for number, following in enumerate(reader):
            if number:
                yield row
            width, row = len(row), following
    except csv.Error as error:
        raise InputError(
            f"{name}, row {number + 1 + bool(row)}: a quoted cell is not closed properly, or is longer than "
            f"{limits.CELL_CHARACTERS:,} characters. Mend its quotes, or export the file again."
        ) from error
    if 1 < len(row) < width and not data.endswith((b"\n", b"\r")):
        raise InputError(f"{name} stops in the middle of row {number + 1}. Download or export it again.")
    yield row


def _quick(data: bytes, delimiter: str, header_at: int, layout: Layout) -> Batch | None:
    """Arrow's reader, for a large file whose rows are all regular."""
    spaced_quotes = re.search(rf'[{delimiter}] +"[^"{delimiter}\r\n]'.encode(), data[:_SAMPLE_BYTES])
    if len(data) < QUICK_FROM_BYTES or header_at or spaced_quotes or (b'"' in data and data.count(b'"') % 2):
        return None
    wanted = wanted_positions(layout)
    names = [str(place) for place in wanted]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            pyarrow.csv.ReadOptions(column_names=list(map(str, range(len(layout.header)))), block_size=8 << 20),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(include_columns=names, column_types=dict.fromkeys(names, pa.string())),
        ).slice(1)
    except pa.ArrowInvalid:
        return None
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        trimmed = pool.map(lambda name: pc.utf8_trim_whitespace(table[name]).combine_chunks(), names)
    columns = dict(zip(wanted, trimmed, strict=True))
    anchor = layout.positions.get("created", wanted)[0]
    # A row without its date may be empty, a footer or a repeated header: the careful reader tells which.
    if len(table) > limits.ROWS or pc.any(pc.is_in(columns[anchor], pa.array(["", layout.header[anchor]]))).as_py():
        return None
    return Batch(layout, columns, np.arange(len(table)) + 2)
