"""One issue in each tracker's JSON. Files and APIs share these; keys arrive in lower case."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from srgm_core.collect.dataset import SEPARATOR
from srgm_core.collect.issues import Record

Json = Mapping[str, Any]


def text(value: Any) -> str:
    """The name in a JSON value. Trackers give names bare, inside objects, or in lists."""
    if isinstance(value, dict):
        return text(value.get("name") or value.get("title") or value.get("value") or value.get("nodes"))
    if isinstance(value, list):
        return SEPARATOR.join(filter(None, map(text, value)))
    return "" if value is None else str(value).encode(errors="replace").decode().replace("\0", "").strip()


def nested(value: Any, *keys: str) -> Json:
    """The object at a path of keys; empty if there is none."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _pick(item: Json, **keys: str) -> Record:
    """Each field from the first of its space-separated keys that has a value. With none of them, it is left out."""
    record: Record = {}
    for field, names in keys.items():
        for key in names.split():
            if key in item and not record.get(field):
                record[field] = text(item[key])
    return record


def _jira(item: Json) -> Record:
    fields = nested(item, "fields")
    return (
        _pick(
            fields,
            summary="summary",
            type="issuetype",
            status="status",
            resolution="resolution",
            priority="priority",
            components="components",
            labels="labels",
            versions="versions",
            created="created",
            updated="updated",
            resolved="resolutiondate",
        )
        | _pick(item, key="key id", url="self")
        | _pick(nested(fields, "status", "statuscategory"), category="key")
    )


def _bugzilla(item: Json) -> Record:
    return _pick(
        item,
        key="id",
        summary="summary",
        type="type",
        status="status",
        resolution="resolution",
        severity="severity",
        components="component",
        versions="version",
        created="creation_time",
        updated="last_change_time",
        resolved="cf_last_resolved",
    ) | {"category": {"true": "open", "false": "done"}.get(text(item.get("is_open")).lower(), "")}


def _github(item: Json) -> Record | None:
    if "pull_request" in item or "/pull/" in text(item.get("url")).rpartition("github.com")[2][-20:]:
        return None
    return _pick(
        item,
        key="number",
        summary="title",
        type="type issuetype",
        status="state",
        resolution="state_reason statereason",
        labels="labels",
        created="created_at createdat",
        updated="updated_at updatedat",
        resolved="closed_at closedat",
        url="html_url url",
    )


def _gitlab(item: Json) -> Record:
    record = _pick(
        item,
        key="iid",
        summary="title",
        status="state",
        labels="labels",
        created="created_at",
        updated="updated_at",
        resolved="closed_at",
        url="web_url",
    )
    is_duplicate = nested(item, "_links").get("closed_as_duplicate_of")
    return record | {"resolution": "duplicate" if is_duplicate else "moved" if item.get("moved_to_id") else ""}


def _sourceforge(item: Json) -> Record:
    record = _pick(
        item,
        key="ticket_num",
        summary="summary",
        status="status",
        labels="labels",
        created="created_date",
        updated="mod_date",
        url="discussion_thread_url",
    )
    custom = nested(item, "custom_fields")
    return record | _pick(custom, type="_type", priority="_priority", versions="_version _milestone")


@dataclass(frozen=True)
class RecordFormat:
    """`marks` are keys that tell the tracker's records from the others'. `read` gives None for a pull request."""

    marks: frozenset[str]
    read: Callable[[Json], Record | None]


RECORD_FORMATS = {
    "jira": RecordFormat(frozenset({"fields", "expand"}), _jira),
    "sourceforge": RecordFormat(frozenset({"ticket_num"}), _sourceforge),
    "gitlab": RecordFormat(frozenset({"iid"}), _gitlab),
    "bugzilla": RecordFormat(frozenset({"creation_time", "last_change_time", "is_open", "product"}), _bugzilla),
    "github": RecordFormat(frozenset({"number", "createdat", "statereason", "state"}), _github),
}
