"""Which rows of several exports are one issue.

The key usually tells. But every repository counts from 1, and a moved issue has two keys.
"""

import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.trackers.dataset import LIST_FIELDS, SEPARATOR
from srgm_core.trackers.dates.date_forms import DAY
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.issues.issue_table import Reading, codes_of
from srgm_core.trackers.issues.list_cells import tidy_lists

# Two exports may give one moment in different zones.
_SAME_MOMENT = 2 * DAY
_ZONE_STEP = 15 * 60  # zones differ by whole quarters of an hour
_BEFORE_NUMBER = string.ascii_letters + "#-_"


@dataclass(frozen=True)
class Merged:
    """One row for each issue, and the projects that they belong to. `gaps` is as in a dataset."""

    issues: pa.Table | None = None
    projects: Sequence[str] = ()
    notes: Sequence[str] = ()
    gaps: Mapping[str, pa.Array] = field(default_factory=dict)


def merge_readings(readings: Sequence[Reading], tracker: str) -> Merged:
    sizes = [len(reading.issues or ()) for reading in readings]
    table = pa.concat_tables([reading.issues for reading in readings])
    keys, notes = table["key"].combine_chunks(), []
    if not len(keys):
        return Merged(table)
    projects = _joined([reading.projects for reading in readings], sizes)
    names = [] if projects is None else sorted(set(projects.unique().to_pylist()) - {""})
    if projects is not None and len(names) > 1:
        notes.append(
            f"The issues belong to {plural(len(names), 'project')} ({listing([quoted(name) for name in names])}), "
            "which count as one component. To judge one of them, import only its issues."
        )
        if TRACKERS[tracker].numbers_by_project or (tracker == "table" and _share_numbers(table, keys, projects)):
            is_bare = pc.and_(pc.ascii_is_decimal(pc.ascii_ltrim(keys, "#")), pc.not_equal(projects, ""))
            keys = pc.if_else(is_bare, pc.binary_join_element_wise(projects, pc.ascii_ltrim(keys, "#"), "#"), keys)
    ids = _joined([reading.ids for reading in readings], sizes)
    if ids is not None and not _are_distinct_numbers(ids):
        keys, moved = _under_latest_key(table, keys, ids, trusts_ids=tracker in ("jira", "linear"))
        if moved:
            notes.append(
                f"{plural(moved, 'issue')} stood under two keys with one id, as moved ones do; each counts once."
            )
    codes = None if _are_distinct_numbers(keys) else codes_of(keys)
    if codes is None or codes.max() + 1 == len(keys):  # no key repeats
        return Merged(table.set_column(0, "key", keys), names, notes, _gaps(readings, sizes, keys))
    keys, namesakes = _apart_from_namesakes(table, keys, codes)
    table = table.set_column(0, "key", keys)
    repeats = np.bincount(codes)[codes] > 1
    bounds = pairwise(np.cumsum([0, *sizes]))
    parts = [_with_whole_lists(table[start:end], repeats[start:end]) for start, end in bounds]
    merged, merge_notes = merge_on_key(parts, [reading.absent for reading in readings])
    return Merged(merged, names, [*merge_notes, *notes, *namesakes], _gaps(readings, sizes, keys))


def merge_on_key(tables: Sequence[pa.Table], absent: Sequence[frozenset[str]] = ()) -> tuple[pa.Table, list[str]]:
    """One row for each key: the one updated last, or else the later one. `absent` is what each table lacks."""
    table = pa.concat_tables(tables)
    codes = codes_of(table["key"].combine_chunks())
    repeats = len(table) - int(codes.max(initial=-1)) - 1
    if not repeats:
        return table, []
    order = np.lexsort((_seconds_of(table, "updated"), codes))
    same_as_next = np.diff(codes[order], append=-1) == 0
    notes = [f"{plural(repeats, 'row')} repeated the key of another; the latest of each was kept."]
    kept = np.flatnonzero(~same_as_next)
    kept = kept[np.argsort(order[kept])]
    merged = table.take(order[kept])
    # A field that the latest row's table lacks comes from the latest row that has it.
    for name in frozenset[str]().union(*absent):
        holds = np.repeat([name not in lacking for lacking in absent], list(map(len, tables)))[order]
        latest = np.maximum.accumulate(np.where(holds, np.arange(len(order)), 0))[kept]
        rows = order[np.where(codes[order[latest]] == codes[order[kept]], latest, kept)]
        merged = merged.set_column(merged.schema.get_field_index(name), name, table[name].take(rows))
    return merged, notes


def _seconds_of(table: pa.Table, field: str) -> Ints:
    """A column of dates as seconds since 1970, with 0 for a missing one."""
    return table[field].cast(pa.int64()).fill_null(0).to_numpy()


def _with_whole_lists(table: pa.Table, repeats: Mask) -> pa.Table:
    """Rows of one file that differ only in their lists are one issue, with a row for each label or version."""
    others = [name for name in table.column_names if name not in LIST_FIELDS]
    numbered = table.filter(repeats).append_column("row", pa.array(np.flatnonzero(repeats)))
    groups = numbered.group_by(others, use_threads=False).aggregate([(name, "list") for name in ("row", *LIST_FIELDS)])
    rows = groups["row_list"].combine_chunks()
    group_of_row = pc.list_parent_indices(rows).take(pc.sort_indices(rows.flatten()))
    for name in LIST_FIELDS:
        whole = tidy_lists(pc.binary_join(groups[f"{name}_list"].combine_chunks(), SEPARATOR))
        column = pc.replace_with_mask(table[name].combine_chunks(), pa.array(repeats), whole.take(group_of_row))
        table = table.set_column(table.schema.get_field_index(name), name, column)
    return table


def _gaps(readings: Sequence[Reading], sizes: Sequence[int], keys: pa.Array) -> dict[str, pa.Array]:
    """For each field that only some readings have, the keys of the issues that none of those holds."""
    absent, gaps = [reading.absent for reading in readings], {}
    for name in frozenset.union(*absent) - frozenset.intersection(*absent):
        lacks = np.repeat([name in fields for fields in absent], sizes)
        lacking = keys.filter(lacks)
        gaps[name] = lacking.filter(pc.invert(pc.is_in(lacking, keys.filter(~lacks))))
    return gaps


def _joined(columns: Sequence[pa.Array | None], sizes: Sequence[int]) -> pa.Array | None:
    if all(column is None for column in columns):
        return None
    return pa.concat_arrays(
        [pa.repeat("", size) if column is None else column for column, size in zip(columns, sizes, strict=True)]
    )


def _are_distinct_numbers(texts: pa.Array) -> bool:
    """A quick proof that no key repeats, for keys that end in different numbers. Numbers sort faster than text."""
    endings = pc.ascii_ltrim(texts, _BEFORE_NUMBER)
    try:
        endings.slice(0, 200).cast(pa.int64())  # a cast reads on after its first failure
        numbers = np.sort(endings.cast(pa.int64()).to_numpy())
    except pa.ArrowInvalid:
        return False
    return bool(np.diff(numbers).all())


def _share_numbers(table: pa.Table, keys: pa.Array, projects: pa.Array) -> bool:
    """Whether one key stands in two projects, created at different times."""
    codes = codes_of(keys)
    order = np.argsort(codes, kind="stable")
    same_key, same_project, same_time = (
        np.diff(values[order]) == 0 for values in (codes, codes_of(projects), _seconds_of(table, "created"))
    )
    return bool(np.any(same_key & ~same_project & ~same_time))


def _under_latest_key(table: pa.Table, keys: pa.Array, ids: pa.Array, trusts_ids: bool) -> tuple[pa.Array, int]:
    """Rows with one id and one creation time take the key of the one updated last.

    An unknown table's id may be a row number, so there the titles must agree too.
    """
    id_codes = codes_of(ids)
    if id_codes.max() + 1 == len(ids):
        return keys, 0
    order = np.lexsort((_seconds_of(table, "updated"), id_codes))
    same = (np.diff(id_codes[order]) == 0) & pc.not_equal(ids, "").to_numpy(zero_copy_only=False)[order][1:]
    gaps = abs(np.diff(_seconds_of(table, "created")[order]))
    same &= gaps <= _SAME_MOMENT
    if not trusts_ids:
        same &= (
            (np.diff(codes_of(table["summary"].combine_chunks())[order]) == 0) & (gaps % _ZONE_STEP == 0) & (gaps < DAY)
        )
    ends = np.flatnonzero(~np.append(same, False))
    latest = np.empty_like(order)
    latest[order] = order[ends[np.searchsorted(ends, np.arange(len(order)))]]
    key_codes = codes_of(keys)
    return keys.take(latest), len(np.unique(latest[key_codes[latest] != key_codes]))


def _apart_from_namesakes(table: pa.Table, keys: pa.Array, codes: Ints) -> tuple[pa.Array, list[str]]:
    """Rows with one key are different issues if neither their creation times nor their titles agree."""
    created, titles = _seconds_of(table, "created"), table["summary"].combine_chunks()
    order = np.lexsort((created, codes))
    same_key, gaps = np.diff(codes[order]) == 0, np.diff(created[order])
    is_titled = pc.not_equal(titles, "").to_numpy(zero_copy_only=False)[order]
    both_titled, same_title = is_titled[1:] & is_titled[:-1], np.diff(codes_of(titles)[order]) == 0
    # One moment may show in another zone, give or take a minute, since an export may drop the seconds or the clock.
    has_clock = created[order] % DAY != 0
    is_shifted = ((gaps + 60) % _ZONE_STEP <= 120) | ~has_clock[1:] | ~has_clock[:-1]
    differs = (gaps > _SAME_MOMENT) | (both_titled & ~same_title & ~is_shifted)
    starts = np.append(False, same_key & differs)
    if not starts.any():
        return keys, []
    first_of_run = np.maximum.accumulate(np.where(np.append(True, ~same_key) | starts, np.arange(len(order)), 0))
    source, is_later = np.empty_like(order), np.empty(len(order), dtype=bool)
    source[order], is_later[order] = order[first_of_run], starts[first_of_run]
    days = table["created"].combine_chunks().take(source).cast(pa.string())
    note = (
        f"{plural(int(starts.sum()), 'row')} had the key of an earlier issue but another creation date, "
        f"{quoted(keys[order[starts.argmax()]].as_py())} among them, and each counts as an issue of its own. "
        "If these are different projects, import each under a name of its own."
    )
    return pc.if_else(is_later, pc.binary_join_element_wise(keys, days, " of "), keys), [note]
