"""Each tracker's right answer to a request, or None for a path that it does not have."""

import re
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

# What GitLab tells of a project only to a caller with a token.
_FOR_MEMBERS = ("archived", "issues_enabled", "issues_access_level", "open_issues_count")


def _time(text):
    return text and datetime.fromisoformat(text)


def aged(days):
    return datetime.now(UTC) - timedelta(days)


def jira(tracker, request):
    cloud = tracker.kind == "jira-cloud"
    if request.path.endswith("/serverInfo"):
        return 200, {"deploymentType": "Cloud" if cloud else "Server"}, {}
    if request.path.endswith("/project/PRJ/versions"):
        out = [{"name": name, "released": True, "releaseDate": aged(age)} for name, age in tracker.releases.items()]
        return 200, [*out, {"name": "99", "released": False, "releaseDate": "2090-01-01"}], {}
    if request.path.endswith("approximate-count"):
        return 200, {"count": tracker.size}, {}
    if cloud and request.path.endswith("/search"):
        return 410, {"errorMessages": ["The requested API has been removed."]}, {}
    jql = request.query["jql"]
    since, before, after = (
        (found := re.search(rf"{term} (\d+)", jql)) and datetime.fromtimestamp(int(found[1]) / 1000, UTC)
        for term in ("updated >=", "created <=", "created >=")
    )
    numbers = tracker.numbers(request, since, before, "created DESC" in jql, after, "statusCategory != Done" in jql)
    start = int(request.query.get("nextPageToken" if cloud else "startAt", 0))
    body = {"issues": [_jira_issue(tracker, issue, request.query["fields"]) for issue in tracker.page(numbers, start)]}
    if cloud:
        following = start + tracker.page_size
        return 200, body | {"nextPageToken": str(following) if following < len(numbers) else None, "isLast": True}, {}
    return 200, body | {"startAt": start, "total": len(numbers)}, {"Retry-After": "0"}


def _jira_issue(tracker, issue, asked):
    """It names the newest release that was out, and is fixed in the next."""
    created, updated = (f"{moment:%Y-%m-%dT%H:%M:%S.000%z}" for moment in (issue.created, issue.updated))
    out = [{"name": name} for name, age in tracker.releases.items() if aged(age) <= issue.created]
    fields = {"issuetype": {"name": "Bug"}, "priority": None, "versions": out[:1], "created": created}
    later = [{"name": name} for name, age in tracker.releases.items() if aged(age) > issue.updated]
    fields |= {"fixVersions": later[-1:]} if "fixVersions" in asked else {}
    state = {"status": {"name": "Closed"}, "resolution": {"name": "Fixed"}, "resolutiondate": updated}
    state = {"status": {"name": "Open"}, "resolution": None, "resolutiondate": None} if issue.is_open else state
    return {"key": f"PRJ-{issue.number}", "fields": fields | state | {"updated": updated}}


def bugzilla(tracker, request):
    if request.path == "/rest.cgi/version":
        return 200, {"version": "5.0.4"}, {}
    if first := re.fullmatch(r"/rest.cgi/bug/(\d+)/history", request.path):
        issues = [tracker.issue(int(number)) for number in (first[1], *request.lists.get("ids", ()))]
        return 200, {"bugs": [{"id": issue.number, "history": _bugzilla_history(issue)} for issue in issues]}, {}
    if request.path != "/rest.cgi/bug":
        return None
    found = tracker.numbers(request, _time(request.query.get("last_change_time")))
    bugs = [
        {"id": issue.number, "creation_time": issue.created, "last_change_time": issue.updated}
        | {"severity": "normal", "version": "1.10", **tracker.project}
        | ({"status": "NEW", "resolution": ""} if issue.is_open else {"status": "RESOLVED", "resolution": "FIXED"})
        for issue in tracker.page([number for number in found if number > int(request.query["v1"])], 0)
    ]
    asked = request.query["include_fields"].split(",")
    return 200, {"bugs": [{name: bug[name] for name in asked if name in bug} for bug in bugs]}, {}


def _bugzilla_history(issue):
    """Closed after an hour, reopened after two, fixed after three, and given a keyword after four."""
    changes = [("resolution", "WORKSFORME"), ("resolution", ""), ("resolution", "FIXED"), ("keywords", "seen")]
    return [
        {"when": issue.created + timedelta(hours=hours), "changes": [{"field_name": name, "added": added}]}
        for hours, (name, added) in enumerate(changes, 1)
    ]


def _linked(tracker, request, items, start, size, total):
    following = f'<{tracker.root}{request.path}?{urlencode(request.query | {"after": start + size})}>; rel="next"'
    return 200, items, {"Link": following} if start + size < total else {}


def listed(tracker, request, items):
    start, size = int(request.query.get("after", 0)), int(request.query["per_page"])
    return _linked(tracker, request, items[start : start + size], start, size, len(items))


def forge_issues(tracker, request, numbers, described):
    start = int(request.query.get("after", 0))
    items = [
        {"created_at": issue.created, "updated_at": issue.updated, "state": "closed", "closed_at": issue.updated}
        | described(issue)
        for issue in tracker.page(numbers[: start + int(request.query["per_page"])], start)
    ]
    return _linked(tracker, request, items, start, len(items), len(numbers))


def _gitlab_graphql(tracker, request):
    project, asked = {"archived": tracker.project.get("archived", False)}, request.body["variables"]
    if "issuesEnabled" in request.body["query"]:
        project["issuesEnabled"] = tracker.project.get("issues_enabled", True)
    if "workItems" not in request.body["query"]:
        return 200, {"data": {"project": project}}, {}
    if tracker.graphql == "old":
        return 200, {"errors": [{"message": "Field 'workItems' doesn't exist on type 'Project'"}]}, {}
    since, before, after = (_time(asked.get(name)) for name in ("updatedAfter", "createdBefore", "createdAfter"))
    numbers = tracker.numbers(
        request, since, before, asked["sort"] == "CREATED_DESC", after, asked.get("state") == "opened"
    )
    start = int(asked.get("after", 0))
    nodes = [_work_item(tracker, issue) for issue in tracker.page(numbers[: start + asked["first"]], start)]
    paging = {"hasNextPage": start + len(nodes) < len(numbers), "endCursor": str(start + len(nodes))}
    return (
        200,
        {"data": {"project": project | {"workItems": {"count": len(numbers), "pageInfo": paging, "nodes": nodes}}}},
        {},
    )


def _work_item(tracker, issue):
    """An item of the type Bug needs no label."""
    is_custom = issue.number in tracker.custom
    return {
        "iid": str(issue.number),
        "state": "OPEN" if issue.is_open else "CLOSED",
        "createdAt": issue.created,
        "updatedAt": issue.updated,
        "closedAt": None if issue.is_open else issue.updated,
        "workItemType": {"name": "Bug" if is_custom else "Issue"},
        "widgets": [{}, {"labels": {"nodes": [] if is_custom else [{"title": "bug"}]}}],
    }


def gitlab(tracker, request):
    def described(issue):
        return {"iid": issue.number, "labels": ["bug"]} | (
            {"state": "opened", "closed_at": None} if issue.is_open else {}
        )

    home, query = f"{tracker.prefix}/api/v4/projects/own%2Fprj", request.query
    if request.path == home:
        about = {"id": 1, "issues_enabled": True, "archived": False} | tracker.project
        hidden = () if "PRIVATE-TOKEN" in request.headers else _FOR_MEMBERS
        return 200, {name: value for name, value in about.items() if name not in hidden}, {}
    if request.path == f"{tracker.prefix}/api/graphql" and tracker.graphql != "none":
        return _gitlab_graphql(tracker, request)
    if request.path == f"{home}/releases":
        out = [{"tag_name": name, "released_at": aged(age)} for name, age in tracker.releases.items()]
        early = [one | {"tag_name": "v99.0.0", "upcoming_release": True} for one in out[:1]]
        return listed(tracker, request, early + out)
    if request.path == f"{home}/repository/tags":
        tags = [{"name": name, "commit": {"committed_date": aged(age)}} for name, age in tracker.tags.items()]
        return listed(tracker, request, tags)
    if request.path != f"{home}/issues":
        return None
    if tracker.project.get("issues_access_level") == "disabled":
        return 403, {"message": "403 Forbidden"}, {}
    if query.get("pagination") == "keyset":
        return 405, {"error": "Keyset pagination is not yet available"}, {}
    since, before, after = (_time(query.get(name)) for name in ("updated_after", "created_before", "created_after"))
    numbers = tracker.numbers(request, since, before, query["sort"] == "desc", after, query.get("state") == "opened")
    return forge_issues(tracker, request, [number for number in numbers if number not in tracker.custom], described)


def sourceforge(tracker, request):
    mounts = tracker.project.get("mounts", ["bugs"])
    if request.path == "/rest/p/prj":
        tools = [{"name": "tickets", "mount_point": mount} for mount in mounts]
        return 200, {"tools": [{"name": "wiki", "mount_point": "debugging"}, *tools]}, {}
    if request.path not in [f"/rest/p/prj/{mount}/search" for mount in mounts]:
        return None
    since = re.match(r"mod_date_dt:\[(\S+)", request.query["q"])
    numbers = tracker.numbers(request, since and _time(since[1]))
    tickets = [
        {
            "ticket_num": issue.number,
            "status": "open" if issue.is_open else "closed-fixed",
            "created_date": f"{issue.created.astimezone(UTC):%Y-%m-%d %H:%M:%S}",
            "mod_date": f"{issue.updated.astimezone(UTC):%Y-%m-%d %H:%M:%S}",
        }
        for issue in tracker.page(numbers, tracker.page_size * int(request.query["page"]))
    ]
    return 200, {"tickets": tickets, "count": len(numbers), "limit": tracker.page_size}, {}
