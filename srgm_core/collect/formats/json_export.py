"""JSON exports: one reply, a list of issues, or several pages one after another."""

import json
import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

import numpy as np

from srgm_core.collect import limits
from srgm_core.collect.date_forms import DAY, EPOCH, read_day
from srgm_core.collect.formats.json_records import RECORD_FORMATS, Json, nested, text
from srgm_core.collect.issues import Reading, Record, from_records, no_issues
from srgm_core.errors import InputError
from srgm_core.words import plural

# Numbers with a point stay text, so that version 1.10 is not 1.1.
_DECODER = json.JSONDecoder(
    object_pairs_hook=lambda pairs: {key.lower(): value for key, value in pairs}, parse_float=str, strict=False
)
_BETWEEN_DOCUMENTS = re.compile(r"[\s,]*")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_LIST_KEYS = {"issues": "jira", "bugs": "bugzilla", "tickets": "sourceforge", "items": "github"}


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
        at = gap.end() if (gap := _BETWEEN_DOCUMENTS.match(source, at)) else at
    return documents


def _depth(data: bytes) -> int:
    marks = np.frombuffer(data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    return int(np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int32).max(initial=0))


def read_json(name: str, data: bytes, date_order: str | None) -> Reading:
    """The issues in a tracker's JSON."""
    pages: list[Json] = []
    items = list(_items(name, parse_documents(name, data), pages))
    if not items:
        raise no_issues(name)
    keys = {key for item in items[:100] for key in item}
    listed_as = (tracker for page in pages for key, tracker in _LIST_KEYS.items() if key in page)
    tracker = next((key for key, form in RECORD_FORMATS.items() if form.marks & keys), next(listed_as, None))
    if tracker is None:
        raise InputError(
            f"{name} is JSON, but not issues from Jira, Bugzilla, GitHub, GitLab or SourceForge. "
            "Export a CSV table instead; its columns can be mapped."
        )
    reading = read_items(name, tracker, items, pages[0] if pages else {}, date_order)
    claims = [page.get("total", page.get("total_count", page.get("count"))) for page in pages]
    reading.claimed = max((claim for claim in claims if isinstance(claim, int)), default=None)
    return reading


def _items(name: str, value: Any, pages: list[Json]) -> Iterator[Json]:
    if isinstance(value, list):
        for inner in value:
            yield from _items(name, inner, pages)
    elif not isinstance(value, dict):
        raise InputError(f"{name} has a bare value where an issue should be. Export it again.")
    elif key := next((key for key in _LIST_KEYS if isinstance(value.get(key), list)), None):
        pages.append(value)
        yield from _items(name, value[key], pages)
    elif (message := text(value.get("errormessages") or value.get("message"))) and len(value) < 6:
        raise InputError(f"{name} holds an error from the tracker ({message[:200]}). Mend that and export again.")
    else:
        yield value


def read_items(name: str, tracker: str, items: list[Json], page: Json, date_order: str | None = None) -> Reading:
    """The issues among a tracker's records. `page` is the reply around them."""
    records = [record for item in items if (record := RECORD_FORMATS[tracker].read(item)) is not None]
    if tracker == "sourceforge":
        _apply_tracker_config(records, page)
    reading = from_records(name, tracker, records, date_order)
    reading.rows = len(items)
    if pulls := len(items) - len(records):
        reading.notes.append(f"{name}: left out {plural(pulls, 'pull request')}.")
    versions = (nested(item, "fields").get("versions") for item in items)
    reading.release_dates = jira_release_dates(one for many in versions if isinstance(many, list) for one in many)
    return reading


def _apply_tracker_config(records: list[Record], page: Json) -> None:
    """SourceForge has one tracker for each kind of ticket, and each names its own statuses."""
    kind = text(nested(page, "tracker_config", "options").get("mount_point"))
    closed, opened = (text(page.get(f"{state}_status_names")).split() for state in ("closed", "open"))
    for record in records:
        record["type"] = record.get("type") or ("" if kind in ("tickets", "issues") else kind)
        status = record.get("status")
        record["category"] = "done" if status in closed else "open" if status in opened else ""


def jira_release_dates(versions: Iterable[Any]) -> dict[str, date]:
    """The dates of versions that are out; the date of any other is only a plan."""
    released = (version for version in versions if isinstance(version, dict) and version.get("released") is True)
    return dated((version.get("name"), version.get("releasedate")) for version in released)


def dated(releases: Iterable[tuple[Any, Any]]) -> dict[str, date]:
    """The (name, ISO date) pairs that have both."""
    seconds = {text(name): read_day(text(stamp)[:10], "ymd") for name, stamp in releases if name and stamp}
    return {name: date.fromordinal(EPOCH.toordinal() + value // DAY) for name, value in seconds.items() if value}
