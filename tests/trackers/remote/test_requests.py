"""What each collector asks its tracker, and what it makes of the answer. No socket is opened."""

from datetime import UTC, date, datetime

import httpx
import pytest

from srgm_core import AdvisorError
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.remote.apis.registry import APIS, parse_address
from srgm_core.trackers.remote.collector import IssueQuery, Page, ReleaseQuery, read_count
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.release_list import tags_worth_dating

PATHS = {
    "jira": "/projects/PRJ",
    "bugzilla": "/buglist.cgi?product=prj",
    "github": "/own/prj",
    "gitlab": "/own/prj",
    "sourceforge": "/p/prj/bugs/",
}
MOMENT, ISO, MILLISECONDS = datetime(2020, 1, 2, 3, 4, 5, tzinfo=UTC), "2020-01-02T03:04:05Z", 1577934245000
EVERYTHING, SAMPLE = IssueQuery(), IssueQuery(is_sample=True)
NARROWED = IssueQuery(MOMENT, True, MOMENT)
EMPTY = {"/search": {"issues": [], "tickets": []}, "/jql": {"issues": []}, "/bug": {"bugs": []}, "/issues": []}
CLOUD = {"/serverInfo": {"deploymentType": "Cloud"}}


def connected(tracker, replies=None, token="", host="tracker.invalid"):
    """`replies` has a body, a status or a response for the end of a path. Any other path is not found."""

    def answer(request):
        sent.append(request)
        reply = next((reply for end, reply in (EMPTY | (replies or {})).items() if request.url.path.endswith(end)), 404)
        reply = reply(request) if callable(reply) else reply
        if isinstance(reply, httpx.Response):
            return reply
        return httpx.Response(reply, json={}) if isinstance(reply, int) else httpx.Response(200, json=reply)

    sent, address = [], parse_address(f"https://{host}{PATHS[tracker]}", tracker)
    client = httpx.Client(transport=httpx.MockTransport(answer))
    collector = APIS[tracker].collector(Api(client, address.api, token, Patience(sleep=lambda _: None)), address)
    collector.sent = sent
    return collector


def asked(collector, wanted, cursor=None):
    collector.page(wanted, cursor)
    return dict(collector.sent[-1].url.params)


def test_jiras_search():
    fields = "summary,issuetype,status,resolution,priority,components,labels,versions,fixVersions,"
    fields += "created,updated,resolutiondate"
    first = {"jql": 'project = "PRJ" ORDER BY created ASC, key ASC', "fields": fields}
    server, cloud = connected("jira"), connected("jira", CLOUD)
    assert asked(server, EVERYTHING) == first | {"startAt": "0", "maxResults": "1000"}
    assert asked(server, SAMPLE, "7") == first | {"startAt": "7", "maxResults": "20"}
    assert asked(cloud, EVERYTHING, "x") == first | {"nextPageToken": "x", "maxResults": "100"}
    assert [request.url.path for request in cloud.sent] == ["/rest/api/2/serverInfo", "/rest/api/3/search/jql"]
    assert asked(server, NARROWED)["jql"] == (
        f'project = "PRJ" AND updated >= {MILLISECONDS} AND created <= {MILLISECONDS} ORDER BY created DESC, key DESC'
    )


@pytest.mark.parametrize(
    ("host", "replies", "is_cloud"),
    [
        ("tracker.invalid", {}, False),
        ("tracker.invalid", {"/search": 410}, True),
        ("invented.atlassian.net", {}, True),
        ("api.atlassian.com", {}, True),
    ],
)
def test_jira_cloud_is_known_by_its_host_or_by_refusing_the_old_search(host, replies, is_cloud):
    jira = connected("jira", replies, host=host)
    jira.page(EVERYTHING, None)
    jira.sent.clear()
    jira.page(EVERYTHING, None)
    assert [request.url.path.endswith("/jql") for request in jira.sent] == [is_cloud]


@pytest.mark.parametrize(("issues", "total", "cursor"), [(2, 8, "7"), (2, 7, None), (2, None, "7"), (0, 99, None)])
def test_jira_server_goes_on_until_its_total_or_an_empty_page(issues, total, cursor):
    page = connected("jira", {"/search": {"issues": [{}] * issues, "total": total}}).page(EVERYTHING, "5")
    assert (page.cursor, page.total) == (cursor, total)


def test_jira_cloud_is_asked_for_its_count_with_the_first_page_only():
    more = CLOUD | {"/jql": {"issues": [], "nextPageToken": "x"}}
    jira = connected("jira", more | {"-count": {"count": 9}})
    assert (jira.page(EVERYTHING, "w"), jira.page(EVERYTHING, None)) == (Page([], "x"), Page([], "x", 9))
    assert jira.sent[-1].url.path == "/rest/api/3/search/approximate-count"
    assert jira.sent[-1].content == rb'{"jql":"project = \"PRJ\""}'
    assert connected("jira", more).page(EVERYTHING, None) == Page([], "x")


def test_bugzillas_search():
    fields = "id,summary,type,status,resolution,is_open,severity,keywords,component,version,creation_time,"
    first = {"include_fields": fields + "last_change_time,cf_last_resolved", "order": "bug_id", "product": "prj"}
    first |= {"f1": "bug_id", "o1": "greaterthan", "v1": "0", "limit": "1000"}
    bugzilla = connected("bugzilla", {"/version": {}, "/bug": {"bugs": [{"id": 3}, {"id": 5}, {"id": 8}]}})
    assert asked(bugzilla, EVERYTHING) == first
    assert asked(bugzilla, NARROWED, "7") == first | {"v1": "7", "last_change_time": ISO}
    assert asked(bugzilla, SAMPLE) == first | {"limit": "20"}
    assert (bugzilla.page(EVERYTHING, None).cursor, bugzilla.sent[-1].url.path) == ("8", "/rest/bug")


@pytest.mark.parametrize(
    ("host", "version", "sent"),
    [
        ("tracker.invalid", {"version": "5.0.4"}, ["key", None, None]),
        ("tracker.invalid", 401, ["key", None, None]),
        ("tracker.invalid", {"version": "20250101.1"}, [None, "key", None]),
        ("bugzilla.redhat.com", {"version": "5.0.4"}, [None, None, "Bearer key"]),
    ],
)
def test_each_kind_of_bugzilla_gets_its_key_in_its_own_way(host, version, sent):
    bugzilla = connected("bugzilla", {"/version": version}, "key", host)
    in_address, headers = asked(bugzilla, EVERYTHING).get("Bugzilla_api_key"), bugzilla.sent[-1].headers
    assert [in_address, headers.get("x-bugzilla-api-key"), headers.get("authorization")] == sent


@pytest.mark.parametrize(("tracker", "path"), [("bugzilla", "/version"), ("github", "/prj"), ("gitlab", "/prj")])
@pytest.mark.parametrize(("status", "token"), [(401, ""), (403, "key")])
def test_a_project_that_is_refused_is_not_taken_for_a_missing_one(tracker, path, status, token):
    with pytest.raises(AdvisorError, match=f"status {status}"):
        connected(tracker, {path: status}, token)


def test_a_bug_is_fixed_on_the_day_that_it_was_last_given_a_resolution():
    def change(day, field, added):
        return {"when": day, "changes": [{"field_name": field, "added": added}]}

    history = [change("1", "resolution", "FIXED"), change("2", "resolution", ""), change("3", "status", "NEW")]
    bugs = {"bugs": [{"id": 1, "resolution": "FIXED"}, {"id": 2, "resolution": "FIXED"}]}
    histories = {"bugs": [{"id": 1, "history": history}, {"id": 2}]}
    bugzilla = connected("bugzilla", {"/version": {}, "/bug": bugs, "/history": histories})
    assert [bug["cf_last_resolved"] for bug in bugzilla.page(EVERYTHING, None).items] == ["1", ""]
    assert bugzilla.page(SAMPLE, None).items == bugs["bugs"]


def test_githubs_search():
    github, first = connected("github", token="key"), {"per_page": "100", "state": "all", "sort": "created"}
    assert asked(github, EVERYTHING) == first | {"direction": "asc"}
    assert asked(github, NARROWED) == first | {"direction": "desc", "since": ISO}
    assert (github.sent[-1].headers["authorization"], github.project.archived) == ("Bearer key", None)
    assert asked(github, NARROWED, "https://tracker.invalid/issues?after=7") == {"after": "7"}


def test_gitlabs_search():
    gitlab = connected("gitlab", {"/issues": lambda _: httpx.Response(200, json=[], headers={"x-total": "9"})}, "key")
    first = {"per_page": "100", "scope": "all", "order_by": "created_at", "sort": "asc"}
    narrowed = {"sort": "desc", "updated_after": ISO, "created_before": ISO, "pagination": "keyset"}
    assert asked(gitlab, NARROWED) == first | narrowed
    assert asked(gitlab, SAMPLE) == first | {"per_page": "20"}
    assert (gitlab.sent[-1].headers["private-token"], gitlab.page(EVERYTHING, None).total) == ("key", 9)
    assert gitlab.sent[-1].url.raw_path.startswith(b"/api/v4/projects/own%2Fprj/issues?")


@pytest.mark.parametrize(("host", "tries"), [("gitlab.com", 1), ("tracker.invalid", 3)])
def test_only_a_gitlab_of_ones_own_is_looked_for_under_a_path(host, tries):
    gitlab = connected("gitlab", host=f"{host}/a/b/c")
    assert (len(gitlab.sent), gitlab.api.root) == (tries, f"https://{host}/api/v4")


def test_gitlabs_issues_are_not_off_where_they_are_kept_to_members():
    assert not connected(
        "gitlab", {"/prj": {"issues_enabled": False, "issues_access_level": "private"}}
    ).project.archived
    with pytest.raises(AdvisorError, match="own/prj has its issues turned off"):
        connected("gitlab", {"/prj": {"issues_enabled": False}})


def test_sourceforges_search():
    sourceforge, end = connected("sourceforge", token="key"), " TO 2100-01-01T00:00:00Z]"
    first = {
        "q": f"created_date_dt:[1970-01-01T00:00:00Z{end}",
        "sort": "ticket_num_i asc",
        "limit": "500",
        "page": "0",
    }
    assert asked(sourceforge, EVERYTHING) == first
    assert asked(sourceforge, NARROWED, "2") == first | {"q": f"mod_date_dt:[{ISO}{end}", "page": "2"}
    assert (asked(sourceforge, SAMPLE)["limit"], sourceforge.sent[-1].headers["authorization"]) == ("20", "Bearer key")


@pytest.mark.parametrize(
    ("tickets", "count", "limit", "cursor"),
    [([], 21, 10, "3"), ([], 20, 10, None), ([], 1000, None, None), ([], None, 10, None), ([{}], 0, 10, "3")],
)
def test_an_empty_page_in_the_middle_does_not_end_sourceforge(tickets, count, limit, cursor):
    replies = {"/search": {"tickets": tickets, "count": count, "limit": limit}}
    page = connected("sourceforge", replies).page(EVERYTHING, "2")
    assert (page.cursor, page.total) == (cursor, count)


def test_sourceforge_reads_a_tracker_called_issues_and_says_when_there_is_none():
    tools = [{"name": "Tickets", "mount_point": mount} for mount in ("issues", "../bugs")]
    assert connected("sourceforge", {"/prj": {"tools": tools}}).remarks.other_tracker == "issues"
    with pytest.raises(AdvisorError, match="Its issues are elsewhere"):
        connected("sourceforge", {"/prj": {"tools": []}})


@pytest.mark.parametrize(("status", "starts_again"), [(400, True), (410, True), (422, True), (404, False)])
def test_only_an_expired_cursor_starts_again(status, starts_again):
    github = connected("github", {"/old": status})
    pages = github.pages(EVERYTHING, "https://tracker.invalid/old")
    if starts_again:
        assert [page for _, page in pages] == [Page([], None)]
    else:
        with pytest.raises(AdvisorError, match="404"):
            next(pages)


@pytest.mark.parametrize(
    ("tracker", "path", "identity"),
    [("github", "/issues", "number"), ("gitlab", "/issues", "iid"), ("sourceforge", "/search", "ticket_num")],
)
def test_a_page_that_comes_twice_is_noticed_by_its_issues(tracker, path, identity):
    def same_issue(request):
        items = [{identity: min(len(collector.sent), 2), "created_at": ISO, "created_date": ISO}]
        link = {"link": f'<{request.url.path}?n={len(collector.sent)}>; rel="next"'}
        return httpx.Response(200, json={"tickets": items} if tracker == "sourceforge" else items, headers=link)

    collector = connected(tracker, {path: same_issue})
    collector.sent.clear()
    with pytest.raises(AdvisorError, match="repeats a page"):
        list(collector.pages(EVERYTHING, None))
    assert len(collector.sent) == 3


def test_a_page_has_a_span_only_if_its_newest_come_first():
    def span(*days):
        return connected("github").span(Page([{"created_at": f"2020-01-{day}T00:00:00Z"} for day in days], None))

    assert [moment.day for moment in span(13, 12, 12, 11)] == [13, 11]
    assert span(11, 12) is span("xx") is span() is None


def test_only_a_whole_number_is_a_count():
    assert [read_count(value) for value in (3, "3", "-3", 3.0, True, None)] == [3, 3, None, None, None, None]


def all_releases(collector):
    batches = collector.releases(ReleaseQuery((), tags_worth_dating))
    return {name: day for batch in batches for name, day in batch.dates.items()}


def test_a_tag_has_its_own_date_or_its_commits_and_a_pre_release_has_neither():
    commit = {"committed_date": "2019-01-01T00:00:00Z"}
    tags = [{"name": "v1.0", "commit": commit}, {"name": "v2.0", "created_at": ISO, "commit": commit}]
    upcoming = [{"tag_name": "v3.0", "upcoming_release": True}]
    gitlab = connected("gitlab", {"/releases": upcoming, "/tags": [*tags, {"name": "v3.0", "commit": commit}]})
    assert all_releases(gitlab) == {"v1.0": date(2019, 1, 1), "v2.0": MOMENT.date()}


@pytest.mark.parametrize("tracker", ["github", "gitlab"])
def test_failing_lists_of_releases_and_tags_cost_few_requests(tracker):
    collector = connected(tracker, {"/releases": 500, "/tags": 500})
    assert list(collector.releases(ReleaseQuery((), tags_worth_dating))) == [Releases()]
    sizes = [
        (request.url.path.rpartition("/")[2], request.url.params.get("per_page")) for request in collector.sent[1:]
    ]
    assert sizes == [
        ("releases", "100"),
        *[("releases", "20")] * 2,
        *[("tags", None)] * (tracker == "github"),
        *[("tags", "100")] * 2,
    ]


@pytest.mark.parametrize(("is_circle", "pages"), [(True, 2), (False, 200)])
def test_a_list_of_releases_without_end_is_given_up(is_circle, pages):
    def linked(request):
        following = 0 if is_circle else len(github.sent)
        return httpx.Response(200, json=[], headers={"link": f'<{request.url.path}?n={following}>; rel="next"'})

    github = connected("github", {"/releases": linked})
    assert all_releases(github) == {}
    assert sum(request.url.path.endswith("/releases") for request in github.sent) == pages


@pytest.mark.parametrize(("token", "header"), [("key", "Bearer key"), ("me:key", "Basic bWU6a2V5"), ("", None)])
def test_jira_gets_a_token_in_its_authorization_header(token, header):
    assert connected("jira", token=token).sent[0].headers.get("authorization") == header
