"""One issue in the JSON of each tracker that is not part of a code host. Files and APIs share these."""

from srgm_core.basics.folding import fold
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields.headers import ISSUE_ALIASES
from srgm_core.trackers.files.formats.json_records import Json, category, nested, pick, text
from srgm_core.trackers.issues.issue_table import Record

_REDMINE_VERSIONS = " ".join(ISSUE_ALIASES["versions"])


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
            created="created",
            updated="updated",
            resolved="resolutiondate",
        )
        | pick(item, key="key id", id="id", url="self")
        | pick(nested(fields, "project"), project="key")
        | pick(nested(fields, "status", "statuscategory"), category="key")
    )


def bugzilla_record(item: Json) -> Record:
    return pick(
        item,
        key="id",
        summary="summary",
        type="type",
        status="status",
        resolution="resolution",
        severity="severity",
        components="component",
        labels="keywords",
        versions="version",
        created="creation_time",
        updated="last_change_time",
        resolved="cf_last_resolved",
        project="product",
    ) | category(item)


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
    return (
        pick(
            item,
            key="id",
            summary="subject",
            type="tracker",
            status="status",
            priority="priority",
            components="category",
            created="created_on",
            updated="updated_on",
            resolved="closed_on",
            project="project",
        )
        | pick(custom, resolution="resolution", versions=_REDMINE_VERSIONS)
        | category(nested(item, "status"))
    )


def mantis_record(item: Json) -> Record:
    return pick(
        item,
        key="id",
        summary="summary",
        status="status",
        resolution="resolution",
        severity="severity",
        components="category",
        labels="tags",
        versions="version",
        created="created_at date_submitted",
        updated="updated_at last_updated",
        project="project",
    )


def linear_record(item: Json) -> Record:
    return pick(
        item,
        key="identifier",
        id="id",
        summary="title",
        status="state status",
        priority="prioritylabel",
        labels="labels",
        created="createdat",
        updated="updatedat",
        resolved="completedat canceledat",
    ) | pick(nested(item, "state"), category="type")
