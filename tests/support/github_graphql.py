"""GitHub's GraphQL. It runs the query that it gets, over the same items as REST gives."""

import re
from datetime import datetime
from itertools import islice

from tests.support import github_rest as rest
from tests.support.graphql_queries import FieldError, Query

SPENT = 200, {"errors": [{"type": "RATE_LIMITED", "message": "API rate limit exceeded for user ID 1."}]}, {}
# The field that each older server lacks.
_LACKING = {"old": "hasDiscussionsEnabled", "no types": "issueType"}


def answer(tracker, request, repositories=None):
    """`repositories` has the trackers by owner/name, for a host that serves several. `tracker` then keeps the count."""
    if tracker.graphql == "none":
        return None
    if "Authorization" not in request.headers:
        return 401, {"message": "This endpoint requires you to be authenticated."}, {}
    if (field := _LACKING.get(tracker.graphql)) and field in request.body["query"]:
        error = {"extensions": {"code": "undefinedField"}, "message": f"Field '{field}' doesn't exist"}
        return 200, {"errors": [error]}, {}
    query = Query(request.body)
    tracker.points_spent += query.points
    return 200, query.run(root(tracker, request, repositories)), {}


def root(tracker, request, repositories=None):
    known = repositories or dict.fromkeys(("own/prj", rest.full_name(tracker)), tracker)

    def repository(_, owner, name, **__):
        if not (found := known.get(f"{owner}/{name}")):
            raise FieldError("NOT_FOUND", f"Could not resolve to a Repository with the name '{owner}/{name}'.")
        if not request.body["variables"].get("after"):  # once for a list, or a long one would take quadratic time
            named = ((pull, re.findall(r"(?i)(?:fixes|closes) #(\d+)", body)) for pull, body in found.merged.items())
            found.closing_pulls = {int(number): pull for pull, numbers in named for number in numbers}
        return _repository(found)

    def nodes(_, ids):
        return [_issue(tracker, tracker.issue(int(one.removeprefix("I_")))) for one in ids]

    return {"repository": repository, "nodes": nodes}


def _time(moment):
    return moment.isoformat() if isinstance(moment, datetime) else moment


def _connection(nodes):
    def page(_, first=None, last=None, after=None, **__):
        assert 1 <= (first or last) <= 100
        start = max(len(nodes) - last, 0) if last else int(after or 0)
        end = start + (first or last)
        paging = {"hasNextPage": end < len(nodes), "endCursor": str(end)}
        return {"nodes": nodes[start:end], "pageInfo": paging, "totalCount": len(nodes)}

    return page


def _repository(tracker):
    about = rest.repository(tracker)
    pulls = sum(rest.is_pull(tracker, number) for number in tracker.opened - tracker.deleted)
    return {
        "databaseId": about["id"],
        "nameWithOwner": about["full_name"],
        "isArchived": about["archived"],
        "stargazerCount": about.get("stargazers_count", 0),
        "pushedAt": _time(about.get("pushed_at")),
        "hasIssuesEnabled": about["has_issues"],
        "hasDiscussionsEnabled": about["has_discussions"],
        "pullRequests": {"totalCount": pulls},
        "issues": lambda _, **given: _issues(tracker, **given),
        "releases": lambda _, **given: _connection(list(map(_release, rest.releases(tracker))))(_, **given),
        "refs": lambda _, **given: _connection(_tags(tracker))(_, **given),
    }


def _release(item):
    times = {"publishedAt": _time(item["published_at"]), "tagCommit": {"committedDate": _time(item["created_at"])}}
    return {"tagName": item["tag_name"], "isDraft": item["draft"], "isPrerelease": item["prerelease"], **times}


def _tags(tracker):
    def target(moment, is_annotated):
        if is_annotated:
            return {"__typename": "Tag", "tagger": {"date": _time(moment)}}
        return {"__typename": "Commit", "committedDate": _time(moment)}

    newest_first = sorted(rest.tags(tracker).items(), key=lambda tag: tag[1], reverse=True)
    return [{"name": name, "target": target(*tag)} for name, tag in newest_first]


def _issues(tracker, first=None, after=None, states=None, filterBy=None, orderBy=None):
    """A cursor holds the last number, so a page does not depend on those before it."""
    filters, step = filterBy or {}, -1 if (orderBy or {}).get("direction") == "DESC" else 1
    states, since = states or filters.get("states") or ["OPEN", "CLOSED"], filters.get("since")
    since = since and datetime.fromisoformat(since)

    def found(numbers):
        for number in numbers:
            is_wanted = ("OPEN" if number in tracker.opened else "CLOSED") in states and number not in tracker.deleted
            if (
                is_wanted
                and not rest.is_pull(tracker, number)
                and (not since or tracker.issue(number).updated >= since)
            ):
                yield number

    every = range(1, tracker.size + 1)[::step]
    counted = {"totalCount": lambda _: sum(1 for _ in found(every))}
    if first is None:
        return counted
    assert 1 <= first <= 100
    if after is not None and not re.fullmatch(r"after-\d+", after):
        raise FieldError("INVALID_CURSOR_ARGUMENTS", f"`{after}` does not appear to be a valid cursor.")
    size = min(first, tracker.page_size)
    following = range(int(after.removeprefix("after-")) + step, every.stop, step) if after else every
    numbers = list(islice(found(following), size + 1))
    issues = tracker.page(numbers[:size], 0)
    paging = {"hasNextPage": len(numbers) > size, "endCursor": f"after-{issues[-1].number}" if issues else None}
    return counted | {"pageInfo": paging, "nodes": [_issue(tracker, issue) for issue in issues]}


def pull_request(number, repository_id=1, merged=True):
    """A closer, for an issue's `details`."""
    return {
        "__typename": "PullRequest",
        "number": number,
        "merged": merged,
        "repository": {"databaseId": repository_id},
    }


def _events(tracker, issue):
    """By their names in a filter."""
    pull = tracker.closing_pulls.get(issue.number)
    usual = [] if issue.is_open else [pull and pull_request(pull, tracker.project.get("id", 1))]
    for closer in tracker.details.get(issue.number, {}).get("closers", usual):
        yield "CLOSED_EVENT", {"__typename": "ClosedEvent", "closer": closer}
    if issue.number in tracker.converted:
        yield "CONVERTED_TO_DISCUSSION_EVENT", {"__typename": "ConvertedToDiscussionEvent"}


def _issue(tracker, issue):
    def timeline(_, itemTypes, **given):
        return _connection([event for kind, event in _events(tracker, issue) if kind in itemTypes])(_, **given)

    item = rest.item(tracker, issue)
    return {
        "__typename": "Issue",
        "number": item["number"],
        "url": item["html_url"],
        "title": item["title"],
        "state": item["state"].upper(),
        "stateReason": item["state_reason"] and item["state_reason"].upper(),
        "issueType": item["type"],
        "labels": _connection(item["labels"]),
        "timelineItems": timeline,
        **{f"{name}At": _time(item[f"{name}_at"]) for name in ("created", "updated", "closed")},
    }
