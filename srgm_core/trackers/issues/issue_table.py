"""Check the text that a reader found, and make the table of issues from it."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Ints
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import plural, quoted
from srgm_core.trackers.dataset import DATE_FIELDS, ISSUE_SCHEMA, LIST_FIELDS, WORD_FIELDS, Counts, PullLinks, Releases
from srgm_core.trackers.dates.date_columns import is_placeholder, read_dates
from srgm_core.trackers.dates.date_forms import DAY, YEAR
from srgm_core.trackers.dates.stamps import Place
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.fields.headers import Layout
from srgm_core.trackers.fields.read_options import NoExportError
from srgm_core.trackers.issues.issue_links import IssueAddress, project_address, read_links
from srgm_core.trackers.issues.list_cells import rewritten, tidy_lists
from srgm_core.trackers.issues.meanings import (
    implied_statuses,
    imply_endings,
    imply_fields,
    is_bare_flag,
    pull_requests,
    tracker_by_values,
)

Record = dict[str, str]

# A first issue this long before all the others probably has a false date.
_LONG_SILENCE_YEARS = 5


@dataclass
class Reading:
    """What one file, or one page from a tracker, holds."""

    tracker: str
    issues: pa.Table | None = None
    counts: Counts | None = None
    releases: Releases = field(default_factory=Releases)
    notes: list[str] = field(default_factory=list)
    # The rows that the tracker wrote, pull requests included, and the total that it claims.
    rows: int = 0
    claimed: int | None = None
    # Set where the table was read by a mapping of its columns.
    mapped_header: tuple[str, ...] = ()
    # The fields that the source does not hold at all.
    absent: frozenset[str] = frozenset()
    # Set where nothing tells open issues from closed ones.
    lacks_statuses: bool = False
    address: str | None = None
    # The pull requests that were left out, and whether the tracker said that another page follows.
    pulls: int = 0
    has_more: bool = False
    pull_links: PullLinks = field(default_factory=dict)
    # For each issue, where the source tells: an id that outlasts a move, and the project.
    ids: pa.Array | None = None
    projects: pa.Array | None = None
    # For a table: which column was read as what.
    layout: Layout | None = None
    # Choices that the reader made, and that the user may want to change.
    sheets: Sequence[str] = ()
    guessed_encoding: bool = False


def no_creation_date(name: str, tracker: str) -> InputError:
    return (NoExportError if tracker == "table" else InputError)(
        f"{name} has no creation date, so its defects cannot be counted by week. "
        f"To export from {TRACKERS[tracker].name}: {TRACKERS[tracker].directions}"
    )


def no_issues(name: str) -> InputError:
    return NoExportError(f"{name} holds no issues. Widen the search and export again.")


def from_records(name: str, tracker: str, records: Sequence[Record], date_order: str | None) -> Reading:
    """Issues from a format that holds one record for each."""
    if records and not any(record.get("created") for record in records):
        raise no_creation_date(name, tracker)
    fields = dict.fromkeys(["created", *(key for record in records for key in record)])
    columns = {key: pa.array([record.get(key, "") for record in records], pa.string()) for key in fields}

    def place(row: int) -> str:
        return f"{name}, issue {quoted(records[row].get('key') or str(row + 1))}"

    return from_columns(tracker, columns, place, date_order)


def from_columns(tracker: str, text: Mapping[str, pa.Array], place: Place, date_order: str | None) -> Reading:
    """Issues from text columns, by field. `place` names a row in a message."""
    columns, rows = dict(text), len(text["created"])
    links, link_of_row = read_links(columns["url"]) if "url" in columns else ([], None)
    reading = Reading(tracker_by_values(tracker, columns, links), rows=rows)
    if link_of_row is not None and any(link.home for link in links):
        _add_what_links_tell(columns, links, link_of_row)
    numbers = np.arange(rows)
    pulls = pull_requests(columns, links, link_of_row)
    if pulls is not None:
        numbers = np.flatnonzero(~pulls.to_numpy(zero_copy_only=False))
        columns = {name: column.take(numbers) for name, column in columns.items()}
        reading.pulls = rows - len(numbers)
    dates, reading.notes = _checked_dates(columns, lambda row: place(int(numbers[row])), date_order)
    # A type that only a severity implies must not replace a stored one that the tracker gave.
    implied = {"type", "labels"} - columns.keys()
    reading.notes += imply_fields(reading.tracker, columns)
    if "canceled" in dates and not columns.keys().isdisjoint(("status", "resolved")):
        imply_endings(columns, dates)
    statuses = implied_statuses(columns, dates.get("resolved"))
    if statuses is None and is_bare_flag(columns, "status"):
        # Without kinds, it may be a list of accounts beside the export.
        raise (InputError if columns.keys() & {"type", "labels"} else NoExportError)(
            f"{place(0)}: the status is only 1 or 0, yes or no, which does not say whether an issue is closed. "
            "Rename its column “Closed” if 1 or yes means closed, or “Open” if it means open."
        )
    if statuses is None:
        reading.lacks_statuses = bool(len(numbers))
    else:
        # Nor must a bare "Closed" replace a stored status that says more, such as Rejected.
        if "status" not in columns and not TRACKERS[reading.tracker].labelled:
            implied.add("status")
        columns["status"] = statuses
    if reading.lacks_statuses:
        columns.pop("status", None)
    blank = pa.repeat("", len(numbers))
    table = {name: columns.get(name, blank) for name in WORD_FIELDS}
    table |= {name: _in_one_spelling(table[name], "NFC") for name in ("type", "status", "resolution", "priority")}
    table["key"] = _in_one_spelling(table["key"], "NFKC")  # its digits may be full-width
    table |= {name: tidy_lists(columns[name]) if name in columns else blank for name in LIST_FIELDS}
    if "fix_versions" not in columns:
        table["fix_versions"] = pa.nulls(len(numbers), pa.string())
    table |= {name: dates.get(name, pa.nulls(len(numbers), pa.timestamp("s"))) for name in DATE_FIELDS}
    table["key"] = _with_missing_keys(table["key"], table["created"], table["summary"], table["labels"])
    reading.issues = pa.table(table, schema=ISSUE_SCHEMA)
    reading.absent = frozenset(ISSUE_SCHEMA.names) - {*columns, *dates, "key"} | implied
    reading.address = project_address(links, table["key"], columns.get("project"))
    reading.ids = columns.get("id")
    # Linear's projects are plans, which share one list of issues.
    reading.projects = None if tracker == "linear" else columns.get("project")
    return reading


def _in_one_spelling(column: pa.Array, form: Literal["NFC", "NFKC"]) -> pa.Array:
    # One pass over all the bytes is far quicker than a test of each cell.
    is_plain = np.frombuffer(column.buffers()[2] or b"", np.uint8).max(initial=0) < 128
    return column if is_plain else rewritten(column, partial(unicodedata.normalize, form))


def _add_what_links_tell(columns: dict[str, pa.Array], links: list[IssueAddress], link_of_row: pa.Array) -> None:
    """A repository's link names the project, and ends in the issue's number."""
    if any(link.tracker in ("jira", "bugzilla", "azure", "sourceforge") for link in links):
        return
    names = [link.home.partition("://")[2].partition("/")[2] for link in links]
    if any(names):
        columns["project"] = pa.array(names, pa.string()).take(link_of_row)
    if "key" not in columns:
        columns["key"] = pc.replace_substring_regex(columns["url"], r"^.*/(\d+)(?:[/?#].*)?$|^.*$", r"\1")


def _checked_dates(
    columns: Mapping[str, pa.Array], place: Place, order: str | None
) -> tuple[dict[str, pa.Array], list[str]]:
    """Every issue needs a true creation date. For the other dates, a placeholder is as good as none."""
    texts = {name: columns[name] for name in (*DATE_FIELDS, "canceled") if name in columns}
    dates, notes = read_dates(texts, place, order, columns.get("key"))
    created = dates.pop("created")
    if created.null_count:
        row = pc.index(created.is_null(), True).as_py()
        raise InputError(f"{place(row)} has no creation date. Fill it in, or remove the row.")
    seconds = created.cast(pa.int64()).to_numpy()
    is_false = is_placeholder(created).to_numpy(zero_copy_only=False)
    if len(seconds) > 2 and not is_false.any():
        earliest = seconds < seconds.min() + DAY
        years = (seconds[~earliest].min() - seconds.min()) // YEAR if earliest.mean() < 0.5 else 0
        row = int(seconds.argmin())
        if years >= _LONG_SILENCE_YEARS and _is_new_year_somewhere(created[row].as_py()):
            is_false = earliest
        elif years >= _LONG_SILENCE_YEARS:
            notes.append(f"{place(row)} was created {years} years before the next issue. Check that date.")
    if is_false.any():
        row, others = int(is_false.argmax()), int(is_false.sum()) - 1
        raise InputError(
            f"{place(row)}: the created date {quoted(columns['created'][row].as_py())} is a placeholder, like the "
            f"1 Jan 1970 that a migration leaves, and would start the count then. Correct it, or remove the row"
            + (f"; likewise {plural(others, 'other row')}." if others else ".")
        )
    later = {name: pc.if_else(is_placeholder(column), None, column) for name, column in dates.items()}
    return {"created": created} | later, notes


def _is_new_year_somewhere(moment: datetime) -> bool:
    """Whether it is the first second of a year in some time zone."""
    # Zones run from UTC+14 to UTC-12, so in the first of them such a moment is within 26 hours of New Year.
    local = moment + timedelta(hours=14)
    return (local.month, local.second) == (1, 0) and local.minute in (0, 30) and (local.day, local.hour) <= (2, 2)


def _with_missing_keys(keys: pa.Array, created: pa.Array, summaries: pa.Array, labels: pa.Array) -> pa.Array:
    """An issue without a key is known by its creation time and summary, so that imports still merge."""
    missing = pc.equal(keys, "")
    if not pc.any(missing).as_py():
        return keys
    made = pc.binary_join_element_wise(created.cast(pa.string()), summaries, " ")
    # One title at one time with another label is the same issue again.
    codes = codes_of(pc.binary_join_element_wise(made, pc.if_else(pc.equal(summaries, ""), "", labels), " "))
    order = np.argsort(codes, kind="stable")
    repeat = np.empty_like(order)
    repeat[order] = np.arange(len(order)) - np.searchsorted(codes[order], codes[order]) + 1
    return pc.if_else(missing, pc.binary_join_element_wise(made, pa.array(repeat).cast(pa.string()), " #"), keys)


def codes_of(column: pa.Array) -> Ints:
    """A number for each cell, from 0, equal where the cells are equal."""
    return column.dictionary_encode().indices.to_numpy()
