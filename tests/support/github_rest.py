"""GitHub's REST replies, with every field that its description requires."""

from datetime import datetime

from tests.support.tracker_replies import aged, forge_issues, listed

_USER_LINKS = "avatar events followers following gists html organizations received_events repos starred subscriptions"
_REPOSITORY_LINKS = """archive assignees blobs branches clone collaborators comments commits compare contents
contributors deployments downloads events forks git git_commits git_refs git_tags hooks html issue_comment issue_events
issues keys labels languages merges milestones notifications pulls releases ssh stargazers statuses subscribers
subscription svn tags teams trees"""
_REPOSITORY_COUNTS = "forks forks_count network_count size subscribers_count watchers watchers_count"
_SHA = "0" * 40


def _links(url, names):
    return {"url": url} | {f"{name}_url": url for name in names.split()}


def _user(tracker):
    about = {"id": 1, "node_id": "U_1", "login": "own", "type": "User", "site_admin": False, "gravatar_id": ""}
    return about | _links(f"{tracker.root}/own", _USER_LINKS)


def full_name(tracker):
    return tracker.project.get("full_name", "own/prj")


def _home(tracker):
    return f"{tracker.root}/api/v3/repos/{full_name(tracker)}"


def repository(tracker):
    """The stars and the last push are left to `project`, so that a test has them only if it is about them."""
    count = len(tracker.opened - tracker.deleted)
    return {
        **_links(_home(tracker), _REPOSITORY_LINKS),
        **dict.fromkeys(_REPOSITORY_COUNTS.split(), 0),
        **dict.fromkeys(("description", "homepage", "language", "license", "mirror_url")),
        **dict.fromkeys(("archived", "disabled", "fork", "private"), False),
        **dict.fromkeys(("has_discussions", "has_pages", "has_projects", "has_wiki"), False),
        "id": 1,
        "node_id": "R_1",
        "name": "prj",
        "full_name": "own/prj",
        "owner": _user(tracker),
        "has_issues": True,
        "open_issues": count,
        "open_issues_count": count,
        "default_branch": "main",
        "created_at": tracker.start,
        "updated_at": tracker.start,
        **tracker.project,
    }


def is_pull(tracker, number):
    return number in tracker.merged or tracker.is_pull(number)


def item(tracker, issue):
    """An issue or a pull request, by a deleted account."""
    number, details = issue.number, tracker.details.get(issue.number, {})
    page = f"{tracker.root}/{full_name(tracker)}/{'pull' if is_pull(tracker, number) else 'issues'}/{number}"
    kind = details.get("type") and {"id": 1, "node_id": "IT_1", "name": details["type"], "description": None}
    fields = {
        **_links(f"{_home(tracker)}/issues/{number}", "comments events labels"),
        "id": number,
        "node_id": f"I_{number}",
        "number": number,
        "title": details.get("title", ""),
        "html_url": page,
        "repository_url": _home(tracker),
        "user": None,
        "assignee": None,
        "milestone": None,
        "labels": [{"name": name} for name in details.get("labels", ["bug"])],
        "type": kind,
        "comments": 0,
        "state": "open" if issue.is_open else "closed",
        "state_reason": details.get("reason"),
        "created_at": issue.created,
        "updated_at": issue.updated,
        "closed_at": None if issue.is_open else issue.updated,
        "locked": number in tracker.converted or number % 5 == 0,
    }
    if is_pull(tracker, number):
        merged = {"merged_at": issue.updated if number in tracker.merged else None}
        fields |= {"pull_request": _links(page, "diff html patch") | merged, "body": tracker.merged.get(number)}
    return fields


def releases(tracker):
    """A pre-release comes first."""
    common = _links(_home(tracker), "assets html tarball upload zipball") | {"author": _user(tracker), "assets": []}
    common |= {"id": 1, "node_id": "RE_1", "name": None, "target_commitish": "main", "draft": False}
    out = [
        common
        | {"tag_name": name, "prerelease": False, "created_at": aged(age), "published_at": aged(age)}
        | tracker.details.get(name, {})
        for name, age in tracker.releases.items()
    ]
    return [one | {"tag_name": "v99.0.0", "prerelease": True} for one in out[:1]] + out


def tags(tracker):
    """By name, as in a dictionary: each one's time, and whether it is annotated, as every other one is."""
    ages = tracker.releases | tracker.tags
    return {name: (aged(ages[name]), place % 2 == 1) for place, name in enumerate(sorted(ages))}


def _git_object(tracker, name):
    """What tags and commits have between them."""
    actor, link = {"name": "A", "email": "a@example.org", "date": tags(tracker)[name][0]}, _home(tracker)
    unsigned = {"verified": False, "reason": "unsigned", "signature": None, "payload": None, "verified_at": None}
    common = {"sha": _SHA, "node_id": "G_1", "url": link, "message": "", "verification": unsigned}
    tag = common | {"tag": name, "tagger": actor, "object": {"sha": _SHA, "type": "commit", "url": link}}
    commit = common | {"author": actor, "committer": actor, "tree": {"sha": _SHA, "url": link}, "parents": []}
    return {"tags": tag, "commits": commit | {"html_url": link}}


def _ref(tracker, name, is_annotated):
    kind = "tag" if is_annotated else "commit"
    target = {"type": kind, "sha": _SHA, "url": f"{_home(tracker)}/git/{kind}s/{name}"}
    return {"ref": f"refs/tags/{name}", "node_id": "REF_1", "url": _home(tracker), "object": target}


def _tag(tracker, name):
    commit = {"sha": _SHA, "url": f"{_home(tracker)}/commits/{name}"}
    return {"name": name, "node_id": "REF_1", "commit": commit, "tarball_url": "", "zipball_url": ""}


def answer(tracker, request):
    query = request.query
    if request.path == "/api/v3/repos/own/prj":
        return 200, repository(tracker), {}
    match request.path.removeprefix(f"/api/v3/repos/{full_name(tracker)}").split("/")[1:]:
        case ["releases"]:
            return listed(tracker, request, releases(tracker))
        case ["tags"]:
            return listed(tracker, request, [_tag(tracker, name) for name in reversed(tags(tracker))])
        case ["git", "matching-refs", "tags"]:
            return 200, [_ref(tracker, name, is_annotated) for name, (_, is_annotated) in tags(tracker).items()], {}
        case ["git", kind, name]:
            return 200, _git_object(tracker, name)[kind], {}
        case ["commits", name]:
            about = {"sha": _SHA, "node_id": "C_1", "author": None, "committer": None, "parents": []}
            commit = _git_object(tracker, name)["commits"]
            shared = {key: commit[key] for key in ("url", "author", "committer", "message", "tree")}
            about |= {"commit": shared | {"comment_count": 0}}
            return 200, about | _links(_home(tracker), "comments html"), {}
        case ["issues"] if "page" not in query:
            since = query.get("since") and datetime.fromisoformat(query["since"])
            open_only = query.get("state", "open") == "open"
            numbers = tracker.numbers(request, since, None, query["direction"] == "desc", None, open_only)
            return forge_issues(tracker, request, numbers, lambda issue: item(tracker, issue))
    return None
