"""Take text from JSON records, or lay them out as a table whose columns can be mapped. Keys arrive in lower case."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from srgm_core.basics import limits
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields import telltales
from srgm_core.trackers.files.formats.grid import Grid, Row
from srgm_core.trackers.issues.issue_table import Record

Json = Mapping[str, Any]

# Where an object keeps its name: the trackers' own keys, GraphQL's lists, XML made into JSON, and MongoDB.
NAME_KEYS = ["namewithowner", "name", "title", "value"]
NAME_KEYS += ["nodes", "edges", "node", "#text", "__text__", "$date", "$numberlong"]
_DEEPEST = 3
# Where these come without a name, the id stands for it.
_CODED = ("type", "status", "resolution")
_split = cache(str.split)


def text(value: Any) -> str:
    """The name in a JSON value. Trackers give names bare, inside objects, or in lists."""
    if isinstance(value, str):
        return (value if value.isascii() else value.encode(errors="replace").decode()).replace("\0", "").strip()
    if isinstance(value, dict):
        return text(next(filter(None, map(value.get, NAME_KEYS)), None))
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(text, value)))
    return "" if value is None else str(value)


def nested(value: Any, *keys: str) -> Json:
    """The object at a path of keys; empty if there is none."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def is_named_value(entry: Any) -> bool:
    """Whether an object is one field of a record. YouTrack and others list an issue's type and state in that way."""
    return isinstance(entry, dict) and "name" in entry and ("value" in entry or "values" in entry)


def pick(item: Json, **keys: str) -> Record:
    """Each field from the first of its space-separated keys that has a value. With none of them, it is left out."""
    record: Record = {}
    for field, names in keys.items():
        for key in _split(names):
            if key in item:
                record[field] = text(value := item[key])
                if record[field]:
                    break
                if isinstance(value, dict) and field in _CODED:
                    record[field] = text(value.get("id"))
    return record


def category(item: Json) -> Record:
    """Whether the issue is open or done, where a key such as is_open or closed says so."""
    for key, flag in item.items():
        if flag in (True, False) and (states := telltales.flagged_state(key)):
            if_yes, if_no = states
            state = if_yes if flag else if_no
            return {"category": "done" if state == "Closed" else "open"}
    return {}


def records_grid(name: str, records: Sequence[Json]) -> Grid:
    """A nested key's header is its path, as in fields.status."""
    flat = [dict(_cells(record, "", 1)) for record in records]
    header = list(dict.fromkeys(path for record in flat for path in record))
    limits.require_within(name, "different keys", len(header), limits.COLUMNS)
    limits.require_within(name, "cells", len(header) * len(flat), limits.SHEET_CELLS)

    def rows() -> Iterator[Row]:
        yield [text(path) for path in header]
        for record in flat:
            yield [record.get(path, "") for path in header]

    return Grid(name, rows, of_records=True)


def _cells(record: Json, prefix: str, depth: int) -> Iterator[tuple[str, str]]:
    for key, value in record.items():
        if key == "$type":  # the name of the record's class, not the issue's type
            continue
        if _is_group(key, value) and depth < _DEEPEST:
            yield from _cells(value, f"{prefix}{key}.", depth + 1)
        elif isinstance(value, list) and value and all(map(is_named_value, value)) and key not in ("labels", "tags"):
            for entry in value:
                yield prefix + text(entry["name"]).lower(), text(entry.get("value", entry.get("values")))
        else:
            yield f"{prefix}{key}", text(value)


def _is_group(key: str, value: Any) -> bool:
    """Whether an object's keys become columns. One that has a name, such as a status, is a single cell instead."""
    return isinstance(value, dict) and (key in ("fields", "attributes", "commit") or value.keys().isdisjoint(NAME_KEYS))
