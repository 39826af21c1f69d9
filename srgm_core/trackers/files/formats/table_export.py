"""Read the issues or the series in a table."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dataset import LIST_FIELDS, SEPARATOR
from srgm_core.trackers.fields import telltales
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.fields.headers import Layout, signature
from srgm_core.trackers.fields.read_options import NoExportError, ReadOptions
from srgm_core.trackers.files.formats.counts import read_counts, read_failure_times
from srgm_core.trackers.files.formats.grid import Batch, Grid, read_batches
from srgm_core.trackers.files.recognition.layouts import recognise
from srgm_core.trackers.files.recognition.series_layouts import TIMES
from srgm_core.trackers.issues.issue_table import Reading, from_columns
from srgm_core.trackers.issues.list_cells import rewritten, split_labels, split_versions
from srgm_core.trackers.issues.meanings import stray_bug_labels

# What pandas, R and databases write for an empty cell.
_MISSING = {"nan", "NaN", "NA", "<NA>", "NULL", r"\N"}
_VERSION_FIELDS = ("versions", "fix_versions")
_TOLD_IF_GUESSED = ("type", "status", "resolution", "labels", "created")


def read_table(grid: Grid, options: ReadOptions) -> Reading:
    batches = read_batches(grid, partial(recognise, grid.name, options=options), options.columns.values())
    layout = batches[0].layout
    numbers = np.concatenate([batch.numbers for batch in batches])
    if not len(numbers):
        raise NoExportError(f"{grid.name} has a header but no rows. Widen the search and export again.")
    has_series = any(batch.layout.tracker == "counts" for batch in batches)
    if has_series and len({frozenset(batch.layout.positions) for batch in batches}) > 1:
        raise InputError(f"{grid.name} holds a series and another table. Save each as a file of its own.")
    fields = dict.fromkeys(field for batch in batches for field in batch.layout.positions)
    columns = {field: _joined([_field_text(batch, field) for batch in batches]) for field in fields}

    def place(row: int) -> str:
        return grid.place(numbers[row])

    if layout.tracker != "counts":
        if options.mapping_for(layout.header).get("status") == "":
            columns["status"] = pa.repeat("", len(numbers))  # so that closing dates tell only if there are some
        reading = from_columns(layout.tracker, columns, place, options.date_order)
        reading.notes += [*_notes_on_versions(columns, layout), *stray_bug_labels(reading.tracker, columns)]
        reading.rows = len(batches[-1].numbers)
    elif TIMES.isdisjoint(columns):
        reading = read_counts(layout, columns, place, options)
    else:
        reading = read_failure_times(grid.name, columns, place, options.periods)
    reading.layout = layout
    if options.columns or signature(layout.header) in options.remembered:
        reading.mapped_header = tuple(layout.header)
    if reading.mapped_header and not options.columns:
        reading.notes.append(f"{grid.name} was read by the column mapping of an earlier import.")
    reading.notes += [*_notes_on_columns(grid, layout), *(note for batch in batches for note in batch.notes)]
    return reading


def _notes_on_versions(columns: Mapping[str, pa.Array], layout: Layout) -> list[str]:
    if TRACKERS[layout.tracker].one_version:
        return []
    cells = (cell for field in _VERSION_FIELDS if field in columns for cell in columns[field].unique().to_pylist())
    names = {name for cell in cells for name in cell.split(SEPARATOR)}
    whole = [quoted(name) for name in sorted(names) if "," in name]
    if not whole:
        return []
    return [f"Read as one version, comma and all: {listing(whole, 3)}. If that is wrong, join versions with a bar (|)."]


def _notes_on_columns(grid: Grid, layout: Layout) -> list[str]:
    notes = []
    if any(grid.decimal_columns.intersection(layout.positions.get(field, ())) for field in _VERSION_FIELDS):
        notes.append(
            f"{grid.name} holds versions as numbers, so the spreadsheet has made 1.10 into 1.1. "
            "If the project has such versions, import the tracker's own export instead."
        )
    told = [f"{quoted(layout.header_of(field))} as {field}" for field in _TOLD_IF_GUESSED if field in layout.by_values]
    if told:
        notes.append(f"{grid.name}: judging by the values, read {listing(told)}.")
    return notes


def _joined(parts: list[pa.Array]) -> pa.Array:
    return parts[0] if len(parts) == 1 else pa.concat_arrays(parts)


def _field_text(batch: Batch, field: str) -> pa.Array:
    columns = [batch.columns[place] for place in batch.layout.positions.get(field, ())]
    if not columns:
        return pa.repeat("", len(batch.numbers))
    tracker, header = batch.layout.tracker, fold(batch.layout.header_of(field))
    if field not in LIST_FIELDS:
        text = columns[0]
        for column in columns[1:]:
            text = pc.if_else(pc.equal(text, ""), column, text)
        if field == "pull_request":
            return _pull_marks(text, header)
        return _in_words(text, field, header) if field in ("type", "status", "category", "resolution") else text
    joined = columns[0] if len(columns) == 1 else pc.binary_join_element_wise(*columns, SEPARATOR)
    if field == "labels":
        return split_labels(joined, spaces_part=tracker in ("jira", "trac") and len(columns) == 1)
    if len(columns) > 1:
        return joined
    if field in _VERSION_FIELDS:
        is_single = TRACKERS[tracker].one_version and header in ("version", "productversion")
        return split_versions(joined, is_single=is_single)
    return pc.replace_substring(pc.replace_substring(joined, "|", SEPARATOR), ", ", SEPARATOR)


def _pull_marks(column: pa.Array, header: str) -> pa.Array:
    """Make "yes" mark a pull request, where a column says "is issue" or is filled only for pull requests."""
    if header == "isissue":
        return rewritten(column, lambda cell: "yes" if fold(cell) in telltales.NO else "")
    if header in telltales.OF_PULLS_ONLY and "" in column.unique().to_pylist():
        return rewritten(column, lambda cell: "yes" if cell else "")
    return column


def _in_words(column: pa.Array, field: str, header: str) -> pa.Array:
    """Turn the yes and no under a header such as "Is bug" or "Closed" into words: Bug and Other, Closed and Open."""
    cells = column.unique().to_pylist()
    words = {fold(cell) for cell in cells} - telltales.BLANK
    said = header.removeprefix("is")
    if missing := _MISSING.intersection(cells):
        column = rewritten(column, lambda cell: "" if cell in missing else cell)
    if not words or not words <= telltales.YES | telltales.NO:
        return column
    if field == "type" and said in telltales.BUGS:
        yes, no = "Bug", "Other"
    elif field in ("status", "category") and (states := telltales.flagged_state(header)):
        yes, no = states
    elif field == "resolution" and said in telltales.NOT_FIXED:
        yes, no = said, ""
    else:
        return column
    return rewritten(column, lambda cell: yes if telltales.is_set(cell) else no)
