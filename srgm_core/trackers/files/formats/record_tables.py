"""Records of no known tracker, laid out as a table so that their keys can be recognised and mapped like columns."""

from collections.abc import Iterator, Sequence
from typing import Any

from srgm_core.basics import limits
from srgm_core.trackers.files.formats.grid import Grid, Row
from srgm_core.trackers.files.formats.json_records import NAME_KEYS, Json, is_named_value, text

_DEEPEST = 3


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
        if key == "$type":  # the name of the record's class, not the type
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
