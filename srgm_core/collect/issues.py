"""Check the text that a reader found, and make the table of issues from it."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.collect.dataset import DATE_FIELDS, ISSUE_SCHEMA, LIST_FIELDS, SEPARATOR, WORD_FIELDS, Counts
from srgm_core.collect.dates import Place, read_dates
from srgm_core.collect.links import project_address, read_links
from srgm_core.collect.trackers import TRACKERS
from srgm_core.errors import InputError
from srgm_core.words import plural, quoted

Record = dict[str, str]


@dataclass
class Reading:
    """What one file, or one page from a tracker, holds."""

    tracker: str
    issues: pa.Table | None = None
    counts: Counts | None = None
    release_dates: dict[str, date] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # The rows that the tracker wrote, pull requests included, and the total that it claims.
    rows: int = 0
    claimed: int | None = None
    # Set where the table was read by a mapping of its columns.
    mapped_header: tuple[str, ...] = ()
    # The fields that the source does not hold at all.
    absent: frozenset[str] = frozenset()
    address: str | None = None


def no_creation_date(name: str, tracker: str) -> InputError:
    """The refusal of an export without creation dates, with the way to a proper one."""
    return InputError(
        f"{name} has no creation date, so its defects cannot be counted by week. "
        f"To export from {TRACKERS[tracker].name}: {TRACKERS[tracker].directions}"
    )


def no_issues(name: str) -> InputError:
    """The refusal of an export that holds nothing."""
    return InputError(f"{name} holds no issues. Widen the search and export again.")


def from_records(name: str, tracker: str, records: Sequence[Record], date_order: str | None) -> Reading:
    """Issues from a format that holds one record for each."""
    if records and not any(record.get("created") for record in records):
        raise no_creation_date(name, tracker)
    fields = dict.fromkeys(["created", *(key for record in records for key in record)])
    columns = {key: pa.array([record.get(key, "") for record in records], pa.string()) for key in fields}

    def place(row: int) -> str:
        return f"{name}, issue {quoted(records[row].get('key') or str(row + 1))}"

    return from_columns(tracker, columns, place, date_order)


def from_columns(tracker: str, columns: Mapping[str, pa.Array], place: Place, date_order: str | None) -> Reading:
    """Issues from text columns, by field. `place` names a row in a message."""
    rows = len(columns["created"])
    dates, notes = read_dates({name: columns[name] for name in DATE_FIELDS if name in columns}, place, date_order)
    if dates["created"].null_count:
        row = pc.index(dates["created"].is_null(), True).as_py()
        raise InputError(f"{place(row)} has no creation date. Fill it in, or remove the row.")
    blank = pa.repeat("", rows)
    table = {name: columns.get(name, blank) for name in (*WORD_FIELDS, *LIST_FIELDS)}
    table |= {name: dates.get(name, pa.nulls(rows, pa.timestamp("s"))) for name in DATE_FIELDS}
    table |= {name: _tidy_lists(table[name]) for name in LIST_FIELDS}
    held = {*columns, "key"}
    if tracker == "gitlab":  # its types are "Issue" and "Incident", which say nothing about bugs
        table["type"] = blank
    if "severity" in columns and (tracker == "bugzilla" or "priority" not in columns):
        table["priority"] = columns["severity"]
        held.add("priority")
    if tracker == "bugzilla":
        table["type"] = _bugzilla_types(table["type"], columns.get("severity", blank))
        held |= {"type"} if "severity" in columns else set()
    table["key"] = _with_missing_keys(table["key"], table["created"], table["summary"])
    reading = Reading(tracker, pa.table(table, schema=ISSUE_SCHEMA), notes=notes, rows=rows)
    reading.absent = frozenset(ISSUE_SCHEMA.names) - held
    if "url" in columns:
        reading.address = project_address(read_links(columns["url"])[0], table["key"], columns.get("project"))
    if tracker == "table" and _is_github_table(columns):
        reading.tracker = "github"
    return reading


def _is_github_table(columns: Mapping[str, pa.Array]) -> bool:
    """The plain layout, filled from GitHub. With nothing to tell its bugs by, it stays a table of bugs."""
    if not {"key", "status", "resolution", "labels"} <= columns.keys():
        return False
    states, reasons = (
        {word.lower() for word in pc.unique(columns[name]).to_pylist()} for name in ("status", "resolution")
    )
    return (
        states <= {"open", "closed"}
        and reasons <= {"", "completed", "not_planned", "duplicate", "reopened"}
        and pc.all(pc.ascii_is_decimal(columns["key"])).as_py()
        and any(pc.any(pc.not_equal(columns[name], "")).as_py() for name in ("type", "labels") if name in columns)
    )


def _tidy_lists(column: pa.Array) -> pa.Array:
    """Each name once, and spelt alike however its spaces and accents were typed."""

    def tidy(cell: str) -> str:
        names = (" ".join(name.split()) for name in unicodedata.normalize("NFC", cell).split(SEPARATOR))
        return SEPARATOR.join(dict.fromkeys(filter(None, names)))

    encoded = column.dictionary_encode()
    return pa.array(map(tidy, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)


def _bugzilla_types(types: pa.Array, severities: pa.Array) -> pa.Array:
    """Stock Bugzilla has no type: it marks a request by the severity "enhancement"."""
    severity = pc.utf8_lower(severities)
    implied = pc.if_else(pc.is_in(severity, pa.array(["enhancement", ""])), severity, "defect")
    return pc.if_else(pc.is_in(types, pa.array(["", "--", "---"])), implied, types)


def _with_missing_keys(keys: pa.Array, created: pa.Array, summaries: pa.Array) -> pa.Array:
    """An issue without a key is known by its creation time and summary, so that imports still merge."""
    missing = pc.equal(keys, "")
    if not pc.any(missing).as_py():
        return keys
    made = pc.binary_join_element_wise(created.cast(pa.string()), summaries, " ")
    codes = made.dictionary_encode().indices.to_numpy()
    order = np.argsort(codes, kind="stable")
    repeat = np.empty_like(order)
    repeat[order] = np.arange(len(order)) - np.searchsorted(codes[order], codes[order]) + 1
    return pc.if_else(missing, pc.binary_join_element_wise(made, pa.array(repeat).cast(pa.string()), " #"), keys)


def merge_on_key(tables: Sequence[pa.Table], absent: Sequence[frozenset[str]] = ()) -> tuple[pa.Table, list[str]]:
    """One row for each key: the one updated last, or else the later one. `absent` is what each table lacks."""
    table = pa.concat_tables(tables)
    keys = table["key"].combine_chunks().dictionary_encode()
    repeats = len(table) - len(keys.dictionary)
    if not repeats:
        return table, []
    codes = keys.indices.to_numpy()
    order = np.lexsort((table["updated"].cast(pa.int64()).fill_null(0).to_numpy(), codes))
    same_as_next = np.diff(codes[order], append=-1) == 0
    notes = [f"{plural(repeats, 'row')} repeated the key of another; the latest of each was kept."]
    created = table["created"].to_numpy()[order]
    clashes = np.flatnonzero(same_as_next[:-1] & (abs(np.diff(created)) > np.timedelta64(2, "D")))
    if len(clashes):
        key = quoted(table["key"][order[clashes[0]]].as_py())
        notes.append(
            f"{plural(len(clashes), 'such row')} had another creation date, {key} among them. "
            "If these are different projects, import each under a name of its own."
        )
    kept = np.flatnonzero(~same_as_next)
    kept = kept[np.argsort(order[kept])]
    merged = table.take(order[kept])
    for name in frozenset[str]().union(*absent):
        holds = np.repeat([name not in lacking for lacking in absent], [len(one) for one in tables])[order]
        latest = np.maximum.accumulate(np.where(holds, np.arange(len(order)), 0))[kept]
        rows = order[np.where(codes[order[latest]] == codes[order[kept]], latest, kept)]
        merged = merged.set_column(merged.schema.get_field_index(name), name, table[name].take(rows))
    return merged, notes
