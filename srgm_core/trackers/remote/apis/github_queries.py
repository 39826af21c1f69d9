"""What is asked of GitHub's GraphQL, and its nodes with the keys that REST gives them."""

from srgm_core.trackers.dataset import PullLinks
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.apis.github_graphql import page_of
from srgm_core.trackers.remote.collector import IssueQuery, iso
from srgm_core.trackers.remote.refusals import RefusalError

# A query costs a point for each hundred lists that it may open, rounded. An issue has a list of labels, and one of
# events unless only the open are asked for. So 74 issues are 149 lists. By whether they are all open:
ISSUES_IN_A_POINT = {False: 74, True: 100}
# The overview has four lists of its own.
ISSUES_WITH_THE_OVERVIEW = 72

_PAGING = "pageInfo { hasNextPage endCursor }"
_RELEASES = f"""releases(first: 100, after: $after, orderBy: {{field: CREATED_AT, direction: DESC}}) {{
    {_PAGING} nodes {{ tagName isDraft isPrerelease publishedAt tagCommit {{ committedDate }} }}
}}"""
_TAGS = f"""refs(
    refPrefix: "refs/tags/", first: 100, after: $after, orderBy: {{field: TAG_COMMIT_DATE, direction: DESC}}
) {{
    totalCount {_PAGING}
    nodes {{ name target {{ ... on Commit {{ committedDate }} ... on Tag {{ tagger {{ date }} }} }} }}
}}"""
_OVERVIEW = f"""databaseId nameWithOwner isArchived stargazerCount pushedAt hasIssuesEnabled hasDiscussionsEnabled
    openIssues: issues(states: OPEN) {{ totalCount }} pullRequests(states: OPEN) {{ totalCount }} {_RELEASES} {_TAGS}"""
_ISSUES = """issues(
    first: $first, after: $after, filterBy: $filter, orderBy: {field: CREATED_AT, direction: $direction}
) { totalCount @include(if: $counted) pageInfo { hasNextPage endCursor } nodes {
    number url title state stateReason createdAt updatedAt closedAt issueType { name }
    labels(first: 100) { pageInfo { hasNextPage endCursor } nodes { name } }
    timelineItems(itemTypes: [CLOSED_EVENT, CONVERTED_TO_DISCUSSION_EVENT], last: 2) @skip(if: $allOpen) { nodes {
        __typename ... on ClosedEvent { closer { ... on PullRequest { number merged repository { databaseId } } } }
    } }
} }"""
_FOR_ISSUES = "$first: Int! $filter: IssueFilters $direction: OrderDirection! $counted: Boolean! $allOpen: Boolean!"


def _of_repository(fields: str, variables: str = "") -> str:
    return f"""query($owner: String! $name: String! $after: String {variables}) {{
        repository(owner: $owner, name: $name) {{ {fields} }}
    }}"""


OVERVIEW, ISSUES = _of_repository(_OVERVIEW), _of_repository(_ISSUES, _FOR_ISSUES)
OVERVIEW_AND_ISSUES = _of_repository(f"{_OVERVIEW} {_ISSUES}", _FOR_ISSUES)
CONVERSIONS = """query($ids: [ID!]!) { nodes(ids: $ids) { ... on Issue {
    number timelineItems(itemTypes: [CONVERTED_TO_DISCUSSION_EVENT], first: 1) { nodes { __typename } }
} } }"""


def issue_variables(wanted: IssueQuery, cursor: str | None) -> Json:
    """A filter that is not wanted is left out, since GitHub takes a null there for a value."""
    filters = {
        "since": wanted.changed_since and iso(wanted.changed_since),
        "states": ["OPEN"] if wanted.open_only else ["OPEN", "CLOSED"],
    }
    return {
        "after": cursor,
        "filter": {name: value for name, value in filters.items() if value},
        "direction": "DESC" if wanted.newest_first else "ASC",
        "counted": cursor is None,
        "allOpen": wanted.open_only,
    }


def as_repository(node: Json) -> Json:
    return {
        "id": node.get("databaseid"),
        "full_name": node.get("namewithowner"),
        "archived": node.get("isarchived"),
        "stargazers_count": node.get("stargazercount"),
        "pushed_at": node.get("pushedat"),
        "has_issues": node.get("hasissuesenabled"),
        "has_discussions": node.get("hasdiscussionsenabled"),
        "open_issues_count": nested(node, "openissues").get("totalcount"),
    }


def as_issue(node: Json) -> Json:
    labels, state = page_of(node, "labels"), text(node.get("state")).lower()
    if labels.cursor:  # REST gives them all
        raise RefusalError("GraphQL gave only a part of an issue's labels.", None)
    is_moved = state == "closed" and any(it.get("__typename") == "ConvertedToDiscussionEvent" for it in _events(node))
    return {
        "number": node.get("number"),
        "html_url": node.get("url"),
        "title": node.get("title"),
        "type": node.get("issuetype"),
        "state": state,
        "state_reason": "moved" if is_moved else text(node.get("statereason")).lower(),
        "labels": labels.items,
        "created_at": node.get("createdat"),
        "updated_at": node.get("updatedat"),
        "closed_at": node.get("closedat"),
    }


def closers(nodes: list[Json], repository_id: str | None) -> PullLinks:
    """This repository's merged pull requests that last closed the issues. A commit that closes one says so itself."""
    links = {}
    for node in nodes:
        closings = [nested(event, "closer") for event in _events(node) if "closer" in event]
        pull, key = closings[-1] if closings else {}, text(node.get("number"))
        if pull.get("merged") and text(nested(pull, "repository").get("databaseid")) == repository_id:
            links[f"{text(pull.get('number'))}#{key}"] = (key,)
    return links


def _events(node: Json) -> list[Json]:
    events = nested(node, "timelineitems").get("nodes")
    return list(map(nested, events)) if isinstance(events, list) else []


def _as_release(node: Json) -> Json:
    return {
        "tag_name": node.get("tagname"),
        "draft": node.get("isdraft"),
        "prerelease": node.get("isprerelease"),
        "published_at": node.get("publishedat"),
        "created_at": nested(node, "tagcommit").get("committeddate"),
    }


def _as_tag(node: Json) -> Json:
    target = nested(node, "target")
    return {"name": node.get("name"), "date": nested(target, "tagger").get("date") or target.get("committeddate")}


# By the name of the repository's field: the query for a later page, and what is made of a node.
LISTS = {"releases": (_of_repository(_RELEASES), _as_release), "refs": (_of_repository(_TAGS), _as_tag)}
