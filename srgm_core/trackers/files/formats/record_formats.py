"""The trackers whose JSON is known, and the fields that tell each from the others."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from srgm_core.trackers.files.formats import forge_records as forges
from srgm_core.trackers.files.formats import tracker_records as trackers
from srgm_core.trackers.files.formats.json_records import Json, nested
from srgm_core.trackers.issues.issue_table import Record

_SAMPLE = 200
_ANY_DATE = re.compile("creat|open|reported|submitted|filed|^(date|when|time(stamp)?)$")


@dataclass(frozen=True)
class RecordFormat:
    """Each of the `marks` lists keys, separated by spaces. The tracker's records have a key from every list."""

    read: Callable[[Json], Record]
    marks: Sequence[str]


_FORGE = (
    "labels type issuetype statereason state_reason milestone closedat",
    "number url",
    "created_at createdat state",
)
# Tried in order.
RECORD_FORMATS = {
    "azure": RecordFormat(
        trackers.azure_record, ["fields.system.state fields.system.workitemtype fields.system.title"]
    ),
    "jira": RecordFormat(
        trackers.jira_record, ["key self expand", "fields.issuetype fields.created fields.status fields.summary"]
    ),
    "sourceforge": RecordFormat(forges.sourceforge_record, ["ticket_num"]),
    "gitlab": RecordFormat(forges.gitlab_record, ["iid"]),
    "redmine": RecordFormat(trackers.redmine_record, ["tracker", "subject", "created_on"]),
    "bitbucket": RecordFormat(forges.bitbucket_record, ["kind", "title", "created_on"]),
    "mantis": RecordFormat(
        trackers.mantis_record, ["reproducibility view_state handler", "summary", "created_at date_submitted"]
    ),
    "linear": RecordFormat(trackers.linear_record, ["identifier", "title state", "createdat"]),
    "bugzilla": RecordFormat(trackers.bugzilla_record, ["creation_time last_change_time", "id", "status is_open"]),
    "gitea": RecordFormat(forges.github_record, ["original_author pin_order is_locked", *_FORGE]),
    "github": RecordFormat(forges.github_record, _FORGE),
}
# Records like GitHub's that also have one of these keys are read as a table, since the key may change the count.
_OWN_KEYS = frozenset(
    {"kind", "category", "resolution", "reason", "close_reason", "closed_reason", "status", "is_bug", "severity"}
    | {"stage", "phase"}
)


def tracker_of_records(records: Sequence[Json]) -> str | None:
    """None where the records are no known tracker's."""
    first = records[:_SAMPLE]
    keys = {key for record in first for key in record}
    keys |= {f"fields.{key}" for record in first for key in nested(record, "fields")}
    if "id" in keys and keys <= {"id", "key", "self", "expand"}:  # Jira Cloud, where no fields were asked for
        return "jira"
    for tracker, form in RECORD_FORMATS.items():
        if all(not keys.isdisjoint(mark.split()) for mark in form.marks):
            return tracker if tracker != "github" or _is_plain_github(keys) else None
    return None


def _is_plain_github(keys: set[str]) -> bool:
    has_github_date = not keys.isdisjoint(("created_at", "createdat"))
    has_any_date = any(map(_ANY_DATE.search, keys))
    return (has_github_date or not has_any_date) and keys.isdisjoint(_OWN_KEYS)
