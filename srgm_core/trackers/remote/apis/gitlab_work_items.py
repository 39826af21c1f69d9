"""GitLab's issues through GraphQL, which alone has those of a custom type."""

from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.collector import IssueQuery, iso

WORK_ITEMS = """query(
    $fullPath: ID!, $first: Int, $after: String, $sort: WorkItemSort, $state: IssuableState,
    $updatedAfter: Time, $createdBefore: Time, $createdAfter: Time
) { project(fullPath: $fullPath) { archived issuesEnabled workItems(
    first: $first, after: $after, sort: $sort, state: $state,
    updatedAfter: $updatedAfter, createdBefore: $createdBefore, createdAfter: $createdAfter
) {
    count pageInfo { hasNextPage endCursor }
    nodes {
        iid title state createdAt updatedAt closedAt duplicatedToWorkItemUrl movedToWorkItemUrl workItemType { name }
        widgets { ... on WorkItemWidgetLabels { labels { nodes { title } } } }
    }
} } }"""
ARCHIVED = "query($fullPath: ID!) { project(fullPath: $fullPath) { archived issuesEnabled } }"
# GitLab's own types do not say whether an item is a bug.
_BUILT_IN = {"Issue", "Incident", "Task", "Ticket", "Test Case", "Requirement", "Objective", "Key Result", "Epic"}


def variables(full_path: str, wanted: IssueQuery, cursor: str | None) -> Json:
    times = {
        "updatedAfter": wanted.changed_since,
        "createdBefore": wanted.created_before,
        "createdAfter": wanted.created_after,
    }
    chosen = {
        "fullPath": full_path,
        "after": cursor,
        "sort": "CREATED_DESC" if wanted.newest_first else "CREATED_ASC",
        "state": "opened" if wanted.open_only else None,
        **{name: moment and iso(moment) for name, moment in times.items()},
    }
    return {name: value for name, value in chosen.items() if value}


def as_issue(node: Json) -> Json:
    """A work item with the keys that REST gives an issue."""
    widgets, kind = node.get("widgets"), text(node.get("workitemtype"))
    return {
        "iid": node.get("iid"),
        "title": node.get("title"),
        "state": "closed" if text(node.get("state")).lower() == "closed" else "opened",
        "labels": [nested(widget).get("labels") for widget in widgets] if isinstance(widgets, list) else [],
        "custom_type": "" if kind in _BUILT_IN else kind,
        "created_at": node.get("createdat"),
        "updated_at": node.get("updatedat"),
        "closed_at": node.get("closedat"),
        "duplicated_to_id": node.get("duplicatedtoworkitemurl"),
        "moved_to_id": node.get("movedtoworkitemurl"),
    }
