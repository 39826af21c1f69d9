"""The trackers whose JSON is known: how one issue is read, and the keys that tell each. Files and APIs share these."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from srgm_core.basics.folding import fold
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields.headers import ISSUE_ALIASES
from srgm_core.trackers.files.formats.json_records import Json, category, nested, pick, text
from srgm_core.trackers.issues.issue_table import Record
from srgm_core.trackers.issues.list_cells import part_labels

_ONLY_IN_PULLS = ("merged_at", "mergedat", "headrefname", "head")
_REDMINE_VERSIONS = " ".join(ISSUE_ALIASES["versions"])
_SAMPLE = 200
_ANY_DATE = re.compile("creat|open|reported|submitted|filed|^(date|when|time(stamp)?)$")
# The keys under which the trackers, other than Jira and Azure DevOps, give the fields that they all have.
USUAL_KEYS = {
    "summary": "title summary subject",
    "status": "state status",
    "labels": "labels",
    "created": "created_at createdat created_on created_date creation_time date_submitted",
    "updated": "updated_at updatedat updated_on mod_date last_change_time last_updated",
    "resolved": "closed_at closedat closed_on completedat cf_last_resolved",
}


def github_record(item: Json) -> Record:
    """Also GraphQL's nodes, the migration archive's records, and Gitea's and Forgejo's."""
    record = pick(
        item,
        **USUAL_KEYS,
        key="number index",
        type="type issuetype issue_type",
        resolution="state_reason statereason",
        url="html_url url",
        project="repository_url repository repo",
        pull_request="pull_request pullrequest is_pull is_pr is_pull_request ispullrequest",
    )
    if "status" not in record:
        record |= category(item)
    if isinstance(item.get("labels"), str):
        record["labels"] = SEPARATOR.join(part_labels(record["labels"]))
    if "/labels/" in record.get("labels", ""):
        names = record["labels"].split(SEPARATOR)
        record["labels"] = SEPARATOR.join(unquote(name.rpartition("/labels/")[2]) for name in names)
    is_pull = _is_pull_mark(item.get("pull_request")) or item.get("__typename") == "PullRequest"
    return record | {"pull_request": "yes"} if is_pull or any(map(item.get, _ONLY_IN_PULLS)) else record


def _is_pull_mark(mark: object) -> bool:
    """GitHub once gave every issue this object, with its links left null."""
    return isinstance(mark, dict) and (mark.keys().isdisjoint(("url", "html_url")) or any(mark.values()))


def gitlab_record(item: Json) -> Record:
    record = pick(item, **USUAL_KEYS, key="iid", type="custom_type", url="web_url weburl", project="project_id")
    record |= pick(item, pull_request="source_branch sourcebranch")
    links = item.get("label_links")
    if isinstance(links, list):  # a project's export
        record["labels"] = text([nested(link, "label") for link in links])
    if "status" not in record and "state_id" in item:
        record["status"] = "closed" if item["state_id"] == 2 else "opened"
    is_duplicate = nested(item, "_links").get("closed_as_duplicate_of") or item.get("duplicated_to_id")
    moved = "moved" if item.get("moved_to_id") else ""
    return record | {"resolution": "duplicate" if is_duplicate else moved}


def bitbucket_record(item: Json) -> Record:
    record = pick(item, **USUAL_KEYS, key="id", type="kind", priority="priority", components="component")
    return record | pick(item, versions="version") | pick(nested(item, "links", "html"), url="href")


def sourceforge_record(item: Json) -> Record:
    record = pick(item, **USUAL_KEYS, key="ticket_num", url="discussion_thread_url")
    record |= pick(nested(item, "custom_fields"), type="_type", priority="_priority", versions="_version _milestone")
    # A new tracker comes with the milestone "v1.0 (example)", which is no release.
    return record | {"versions": ""} if record.get("versions", "").endswith("(example)") else record


def jira_record(item: Json) -> Record:
    fields = nested(item, "fields")
    return (
        pick(
            fields,
            summary="summary",
            type="issuetype",
            status="status",
            resolution="resolution",
            priority="priority",
            components="components",
            labels="labels",
            versions="versions",
            fix_versions="fixversions",
            created="created",
            updated="updated",
            resolved="resolutiondate",
        )
        | pick(item, key="key id", id="id", url="self")
        | pick(nested(fields, "project"), project="key")
        | pick(nested(fields, "status", "statuscategory"), category="key")
    )


def _bug_database_record(item: Json) -> Record:
    """The fields that Bugzilla and MantisBT name alike."""
    return pick(item, **USUAL_KEYS, key="id", resolution="resolution", severity="severity", versions="version")


def bugzilla_record(item: Json) -> Record:
    own = pick(item, type="type", components="component", labels="keywords", project="product")
    return _bug_database_record(item) | own | category(item)


def mantis_record(item: Json) -> Record:
    return _bug_database_record(item) | pick(item, components="category", labels="tags", project="project")


def azure_record(item: Json) -> Record:
    record = pick(item, key="id", url="url") | pick(
        nested(item, "fields"),
        summary="system.title",
        type="system.workitemtype",
        status="system.state",
        resolution="microsoft.vsts.common.resolvedreason system.reason",
        priority="microsoft.vsts.common.severity microsoft.vsts.common.priority",
        components="system.areapath",
        labels="system.tags",
        created="system.createddate",
        updated="system.changeddate",
        resolved="microsoft.vsts.common.resolveddate microsoft.vsts.common.closeddate",
        project="system.teamproject",
    )
    return record | {"labels": record["labels"].replace(";", SEPARATOR)} if "labels" in record else record


def redmine_record(item: Json) -> Record:
    """Affected versions and resolutions are fields that a site may add."""
    fields = item.get("custom_fields")
    custom = {fold(text(entry)): nested(entry).get("value") for entry in fields} if isinstance(fields, list) else {}
    record = pick(item, **USUAL_KEYS, key="id", type="tracker", priority="priority", components="category")
    record |= pick(item, project="project") | category(nested(item, "status"))
    return record | pick(custom, resolution="resolution", versions=_REDMINE_VERSIONS)


def linear_record(item: Json) -> Record:
    record = pick(item, **USUAL_KEYS, key="identifier", id="id", priority="prioritylabel", canceled="canceledat")
    return record | pick(nested(item, "state"), category="type")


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
    "azure": RecordFormat(azure_record, ["fields.system.state fields.system.workitemtype fields.system.title"]),
    "jira": RecordFormat(
        jira_record, ["key self expand", "fields.issuetype fields.created fields.status fields.summary"]
    ),
    "sourceforge": RecordFormat(sourceforge_record, ["ticket_num"]),
    "gitlab": RecordFormat(gitlab_record, ["iid"]),
    "redmine": RecordFormat(redmine_record, ["tracker", "subject", "created_on"]),
    "bitbucket": RecordFormat(bitbucket_record, ["kind", "title", "created_on"]),
    "mantis": RecordFormat(
        mantis_record, ["reproducibility view_state handler", "summary", "created_at date_submitted"]
    ),
    "linear": RecordFormat(linear_record, ["identifier", "title state", "createdat"]),
    "bugzilla": RecordFormat(bugzilla_record, ["creation_time last_change_time", "id", "status is_open"]),
    "gitea": RecordFormat(github_record, ["original_author pin_order is_locked", *_FORGE]),
    "github": RecordFormat(github_record, _FORGE),
}
# Records like GitHub's that also have one of these keys are read as a table, since the key may change the count.
_OWN_KEY = re.compile(
    "kind|category|resolution|(closed?_)?reason|status|is_bug|severity|stage|phase"
    "|.*(type|tracker|kind|status|state|resolution|reason)_?(id|code)|(id|fk)_.+"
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
    return (has_github_date or not has_any_date) and not any(map(_OWN_KEY.fullmatch, keys))
