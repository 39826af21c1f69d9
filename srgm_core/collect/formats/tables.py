"""Tell what a table holds, and read its issues."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.collect.dataset import LIST_FIELDS, SEPARATOR
from srgm_core.collect.folding import fold
from srgm_core.collect.formats.counts import read_counts
from srgm_core.collect.formats.grid import Batch, Grid, Row, read_batches
from srgm_core.collect.headers import COUNT_ALIASES, ISSUE_ALIASES, Layout, locate, signature, tracker_of
from srgm_core.collect.issues import Reading, from_columns, no_creation_date
from srgm_core.collect.options import ReadOptions, UnknownTableError
from srgm_core.errors import InputError
from srgm_core.words import listing, quoted

_PREVIEW_ROWS = 8


def read_table(grid: Grid, options: ReadOptions) -> Reading:
    """The issues or the counts in a table."""
    batches = read_batches(
        grid, lambda header, rows: _recognise(grid.name, header, rows, options), options.columns.values()
    )
    layout = batches[0].layout
    numbers = np.concatenate([batch.numbers for batch in batches])
    if not len(numbers):
        raise InputError(f"{grid.name} has a header but no rows. Widen the search and export again.")
    if any((batch.layout.tracker == "counts") != (layout.tracker == "counts") for batch in batches):
        raise InputError(f"{grid.name} holds both issues and counts. Save each as a file of its own.")
    fields = dict.fromkeys(field for batch in batches for field in batch.layout.positions)
    columns = {field: pa.concat_arrays([_field_text(batch, field) for batch in batches]) for field in fields}

    def place(row: int) -> str:
        return f"{grid.name}, row {numbers[row]}"

    if layout.tracker == "counts":
        reading = read_counts(layout, columns, place, options.date_order)
    else:
        reading = from_columns(layout.tracker, columns, place, options.date_order)
        reading.rows = len(batches[-1].numbers)
    if options.columns or signature(layout.header) in options.remembered:
        reading.mapped_header = tuple(layout.header)
    if reading.mapped_header and not options.columns:
        reading.notes.append(f"{grid.name} was read by the column mapping of an earlier import.")
    if grid.decimal_columns.intersection(layout.positions.get("versions", ())):
        reading.notes.append(
            f"{grid.name} holds versions as numbers, so the spreadsheet has made 1.10 into 1.1. "
            "If the project has such versions, import the tracker's own export instead."
        )
    reading.notes += [note for batch in batches for note in batch.notes]
    return reading


def _recognise(name: str, header: Row, rows: Sequence[Row], options: ReadOptions) -> Layout:
    mapping = options.columns or options.remembered.get(signature(header), {})
    _require_named_columns(name, header, mapping)
    issue, count = locate(header, ISSUE_ALIASES, mapping), locate(header, COUNT_ALIASES, mapping)
    tracker = tracker_of(header)
    has_state = "status" in issue or "resolution" in issue
    is_series = not has_state and "created" not in mapping
    if {"defects", "cumulative"} & (mapping.keys() | (count.keys() if is_series else set())) & count.keys():
        return _unambiguous(name, Layout("counts", header, count))
    if "created" in issue:
        # Were a column passed over here, it could be the one that tells bugs or fixes from the rest.
        has_kind = tracker != "table" or not {"type", "labels"}.isdisjoint(issue)
        all_known = sum(map(len, issue.values())) == sum(map(bool, header))
        if mapping or all_known or (has_state and has_kind):
            return _unambiguous(name, Layout(tracker, header, issue))
    elif has_state and "key" in issue and (tracker != "table" or len(issue) == len(header)):
        raise no_creation_date(name, tracker)
    lacking = "the type and the status" if "created" in issue else "the creation date"
    raise UnknownTableError(
        f"{name}: no header is known to mean {lacking}. Its columns are {listing([quoted(cell) for cell in header])}. "
        "Say which holds what, as in --column created=Opened --column type=Kind --column status=Stage; "
        "or, for counts, --column defects=Found.",
        header,
        [row for row in rows if any(row)][:_PREVIEW_ROWS],
    )


def _require_named_columns(name: str, header: Row, mapping: Mapping[str, str]) -> None:
    names = {fold(cell) for cell in header}
    for field, column in mapping.items():
        if column and fold(column) not in names:
            choices = listing([quoted(cell) for cell in header], most=20, last="or")
            raise InputError(f"{name} has no column {quoted(column)} to use as {field}. Choose {choices}.")


def _unambiguous(name: str, layout: Layout) -> Layout:
    for field in ("created", "defects", "cumulative"):
        if len(layout.positions.get(field, ())) > 1:
            raise InputError(f"{name} has more than one column {quoted(layout.header_of(field))}. Rename all but one.")
    return layout


def _field_text(batch: Batch, field: str) -> pa.Array:
    columns = [batch.columns[place] for place in batch.layout.positions.get(field, ())]
    if not columns:
        return pa.repeat("", len(batch.numbers))
    if field not in LIST_FIELDS:
        return columns[0]
    joined = pc.binary_join_element_wise(*columns, SEPARATOR)
    for separator in _inner_separators(field, batch.layout) if len(columns) == 1 else ():
        joined = pc.replace_substring(joined, separator, SEPARATOR)
    return joined


def _inner_separators(field: str, layout: Layout) -> tuple[str, ...]:
    """What parts several values in one cell."""
    if field == "labels":
        return ("|", ",")
    return ("|",) if fold(layout.header_of(field)) == field and layout.tracker == "table" else ("|", ", ")
