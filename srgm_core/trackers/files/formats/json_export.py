"""JSON exports: one reply, a list of issues, or several pages one after another."""

import json
import re
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import chain
from typing import Any

import numpy as np

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import plural, quoted
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.dates.date_forms import EPOCH, read_day
from srgm_core.trackers.fields.headers import known_headers
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.fields.telltales import NO_DAYS
from srgm_core.trackers.files.formats.json_records import Json, nested, records_grid, text
from srgm_core.trackers.files.formats.pull_links import pull_links_in
from srgm_core.trackers.files.formats.record_formats import RECORD_FORMATS, USUAL_KEYS, tracker_of_records
from srgm_core.trackers.files.formats.table_export import read_table
from srgm_core.trackers.files.formats.wrappers import FoundRecords, find_records
from srgm_core.trackers.files.recognition.relatives import marks_own_rows
from srgm_core.trackers.files.recognition.samples import samples_of
from srgm_core.trackers.issues.issue_table import Reading, Record, from_records

# Numbers with a point stay text, so that version 1.10 is not 1.1. NaN is how pandas writes null.
_DECODER = json.JSONDecoder(
    object_pairs_hook=lambda pairs: {key.lower(): value for key, value in pairs},
    parse_float=str,
    parse_constant=lambda _: None,
    strict=False,
)
_BETWEEN_DOCUMENTS = re.compile(r"[\s,]*")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_PACKED_RECORD = re.compile(r'\{\s*".*"created(_?at|_on)?"\s*:', re.DOTALL | re.IGNORECASE)
_SAMPLE = 500
_TIME_KEYS = [*USUAL_KEYS["created"].split(), *USUAL_KEYS["resolved"].split()]
_PULL_KEY = re.compile(r"(pull_?request|merged_?at|is_?pr|is_?pull\w*|head\w*)\b")
# The kind of ticket that the name of a SourceForge tracker implies. A name such as "tickets" implies none.
_MOUNT_KINDS = {
    "bugs": re.compile("(?<!de)bug|defect"),
    "feature-requests": re.compile("feature|rfe|enhance|wish|idea|suggest"),
    "patches": re.compile("patch"),
    "support-requests": re.compile("support|help|question"),
    "task": re.compile("task|todo"),
}


def parse_documents(name: str, data: bytes) -> list[Any]:
    """Every JSON document in UTF-8 text."""
    limits.require_within(name, "levels of nesting", _depth(data), limits.NESTING)
    source, documents, at = data.decode(errors="replace").strip(), [], 0
    while at < len(source):
        try:
            document, at = _DECODER.raw_decode(source, at)
        except ValueError as error:
            where = f", line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
            raise InputError(f"{name}{where}: the JSON is broken or cut off. Download or export it again.") from error
        documents.append(document)
        if gap := _BETWEEN_DOCUMENTS.match(source, at):
            at = gap.end()
    return documents


def _depth(data: bytes) -> int:
    """The deepest nesting of brackets outside strings, found without parsing, which could overflow the stack."""
    marks = np.frombuffer(data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    return int(np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int32).max(initial=0))


def read_json(name: str, data: bytes, options: ReadOptions) -> Reading:
    return read_documents(name, parse_documents(name, data), options)


def read_documents(name: str, documents: list[Any], options: ReadOptions) -> Reading:
    """A known tracker's records are read in its own way. Any others are a table, whose columns can be mapped."""
    found = find_records(name, documents)
    if packed := _packed_records(found.records):
        found = find_records(name, parse_documents(name, "\n".join(packed).encode(errors="replace")))
    tracker = tracker_of_records(found.records)
    reading = _read_as_known(name, tracker, found, options) if tracker else None
    if reading is None:
        reading = read_table(records_grid(name, found.records), options)
        reading.tracker = tracker or reading.tracker
    reading.pulls += found.pulls
    reading.notes += [f"{name}: the records under {quoted(path)} were not read." for path in found.passed_over[:5]]
    claims = [page.get(key) for page in found.pages for key in ("total", "total_count", "totalcount", "count")]
    reading.claimed = max((claim for claim in claims if type(claim) is int), default=None)
    last = found.pages[-1] if found.pages else {}
    reading.has_more = bool(
        nested(last, "pageinfo").get("hasnextpage") or last.get("nextpagetoken") or last.get("next")
    )
    return reading


def _read_as_known(name: str, tracker: str, found: FoundRecords, options: ReadOptions) -> Reading | None:
    """None where the records have been reshaped: a time is an object, the status is elsewhere, or fixes are named."""
    records = _records(tracker, found.records, found.pages[0] if found.pages else {})
    times = (nested(record, key) for record in found.records[:_SAMPLE] for key in _TIME_KEYS)
    if any(time and not text(time) for time in times):
        return None
    if tracker == "sourceforge" and {record.get("versions") for record in records} <= {"1.0", "", None}:
        records = [record | {"versions": ""} for record in records]  # the milestone that every ticket starts with
    reading = _reading(name, tracker, records, found.records, options.date_order)
    if reading.lacks_statuses and options.columns.get("status") != "":
        return None
    if reading.pulls and tracker == "github":
        header, *rows = records_grid(name, found.records[:_SAMPLE]).rows()
        samples = samples_of(header, rows)
        marks = [sample for sample in samples if sample.filled and _PULL_KEY.match(sample.header)]
        if marks and not any(marks_own_rows(sample, samples) for sample in marks):
            return None
    return reading


def _packed_records(wrappers: list[Json]) -> list[str]:
    """A data warehouse keeps each record as JSON text, in a row that says little else."""
    first = wrappers[0]
    keys = [key for key, value in first.items() if isinstance(value, str) and _PACKED_RECORD.match(value)]
    if len(keys) != 1 or known_headers(list(first)) > 3:
        return []
    return [text(wrapper.get(keys[0])) for wrapper in wrappers]


def read_items(name: str, tracker: str, items: list[Json], page: Json) -> Reading:
    """The issues in a page that was fetched. `page` is the reply around them."""
    # A Jira project may hide its Fix Versions. Asking again would not bring them, so they count as read.
    records = [{"fix_versions": ""} | record for record in _records(tracker, items, page)]
    # Nobody can mend a row of a reply, so a false date does not stop the collection.
    dated_records = [record for record in records if not record.get("created", "").startswith(NO_DAYS)]
    reading = _reading(name, tracker, dated_records, items, date_order="-keep")  # no spreadsheet swapped these
    if len(dated_records) < len(records):
        reading.notes.append("Issues whose creation date is a placeholder, such as 1 Jan 1970, were left out.")
    if reading.pulls:
        reading.notes.append(f"{name}: left out {plural(reading.pulls, 'pull request')}.")
    return reading


def _records(tracker: str, items: list[Json], page: Json) -> list[Record]:
    records = list(map(RECORD_FORMATS[tracker].read, items))
    if tracker == "sourceforge":
        _apply_tracker_config(records, page)
    return records


def _reading(name: str, tracker: str, records: list[Record], items: list[Json], date_order: str | None) -> Reading:
    reading = from_records(name, tracker, records, date_order)
    reading.rows = len(items)
    if tracker in ("github", "gitea"):
        reading.pull_links = pull_links_in(items)
    if tracker == "jira":
        versions = (nested(item, "fields").get(key) for item in items for key in ("versions", "fixversions"))
        reading.releases = jira_releases(chain.from_iterable(listed for listed in versions if isinstance(listed, list)))
    return reading


def _apply_tracker_config(records: list[Record], page: Json) -> None:
    """SourceForge has one tracker for each kind of ticket, under any name, and each names its own statuses."""
    mount = text(nested(page, "tracker_config", "options").get("mount_point"))
    kind = next((kind for kind, names in _MOUNT_KINDS.items() if names.search(mount.lower())), "")
    closed, opened = (text(page.get(f"{state}_status_names")).split() for state in ("closed", "open"))
    categories = dict.fromkeys(opened, "open") | dict.fromkeys(closed, "done")
    for record in records:
        record["type"], record["project"] = record.get("type") or kind, mount
        record["category"] = categories.get(record.get("status", ""), "")


def jira_releases(versions: Iterable[Any]) -> Releases:
    """The date of a version that is not out is only a plan, and is dropped."""
    named = [version for version in versions if isinstance(version, dict) and version.get("name")]
    out = [version for version in named if version.get("released") is True]
    dates = dated((version["name"], version.get("releasedate")) for version in out)
    undated = frozenset(text(version["name"]) for version in out).difference(dates)
    planned = frozenset(text(version["name"]) for version in named if version.get("released") is False)
    return Releases(dates, undated, planned)


def dated(releases: Iterable[tuple[Any, Any]]) -> dict[str, date]:
    """The (name, ISO date) pairs that have both."""
    seconds = {text(name): read_day(text(stamp)[:10], "ymd") for name, stamp in releases if name and stamp}
    return {name: EPOCH + timedelta(seconds=value) for name, value in seconds.items() if value}
