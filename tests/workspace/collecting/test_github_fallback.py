"""Wherever GitHub's GraphQL fails, REST takes over, and no issue is lost."""

import httpx
import pytest

from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.remote.apis.github_sizes import issue_counts
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.project import DISCUSSIONS_UNCHECKED
from srgm_core.trackers.remote.refusals import DeadTokenError, RateLimitError
from srgm_core.trackers.remote.retrying import Patience, QuotaTooSmall
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.later_passes import Reach
from srgm_core.workspace.sources import open_named
from tests.support import github_graphql
from tests.support.github_trackers import by_graphql
from tests.support.graphql_queries import Query
from tests.support.trackers import DROP, days_ago

AT_ONCE = Patience(0, sleep=lambda _: None)
TIMED_OUT = "Something went wrong while executing your query. This may be the result of a timeout."
SECONDARY = "You have exceeded a secondary rate limit."


def failing(kind, message="No.", status=200, **headers):
    return status, {"data": None, "errors": [{"message": message} | ({"type": kind} if kind else {})]}, headers


def spoilt(spoil, *errors):
    """The right page, changed."""

    def reply(tracker, request):
        status, body, headers = github_graphql.answer(tracker, request)
        spoil(body["data"]["repository"]["issues"])
        return status, body | {"errors": list(errors)}, headers

    return reply


def queries(tracker):
    return [request.body for request in tracker.requests if request.body]


def all_bugs(store, name="prj"):
    issues = open_named(name, store).issues.to_pylist()
    return sorted(int(issue["key"]) for issue in issues if issue["labels"]) == list(range(1, 21))


REFUSALS = {
    "missing": (404, "<html>", {}),
    "not for such a token": (401, {"message": "Fine-grained tokens do not support the GraphQL API"}, {}),
    "forbidden": failing("FORBIDDEN"),
    "not found": failing("NOT_FOUND"),
    "spent": github_graphql.SPENT,
    "spent, in newer words": failing("RATE_LIMIT"),
    "no data": (200, {"data": {"repository": None}}, {}),
    "a web page": (200, "<html>", {}),
    "failing": (503, "", {}),
    "always out of time": failing(None, TIMED_OUT),
    "dropped": DROP,
}
PARTS = {
    "a null node": spoilt(lambda issues: issues["nodes"].__setitem__(2, None)),
    "null labels": spoilt(lambda issues: issues["nodes"][2].update(labels=None)),
    "an error beside the data": spoilt(lambda issues: issues["nodes"].pop(2), {"type": "FORBIDDEN"}),
    "no cursor": spoilt(lambda issues: issues["pageInfo"].update(endCursor=None)),
    "no paging": spoilt(lambda issues: issues.update(pageInfo=None)),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_from_the_start(fault, fetch, store):
    with by_graphql(replaced={"/graphql": REFUSALS[fault]}) as tracker:
        assert fetch(tracker, "key").notes == ()
    assert all_bugs(store) and open_named("prj", store).release_dates and len(queries(tracker)) <= 2


@pytest.mark.parametrize("fault", REFUSALS | PARTS)
def test_in_the_middle_of_a_list(fault, fetch, store):
    def after_one_page(tracker, request):
        reply = (REFUSALS | PARTS)[fault] if request.body and tracker.asked > 1 else None
        return reply(tracker, request) if callable(reply) else reply

    with by_graphql(faults={"always": after_one_page}) as tracker:
        assert fetch(tracker, "key").notes == ()
    assert all_bugs(store) and [step.fetched for step in fetch.steps] == [7, 7, 14, 20]


def test_a_closer_that_the_token_may_not_see_is_no_cause(fetch, store):
    path = ["repository", "issues", "nodes", 3, "timelineItems", "nodes", 0, "closer"]
    with by_graphql(faults={2: spoilt(lambda _: None, {"type": "FORBIDDEN", "path": path})}) as tracker:
        fetch(tracker, "key")
    assert all_bugs(store) and tracker.rest_requests == []


def test_passing_refusals_turn_graphql_off_for_no_other_project(store):
    access = Access("key")
    with by_graphql(faults=dict.fromkeys((1, 5), (403, "<html>", {}))) as tracker:
        for name in "abc":
            tracker.requests.clear()
            collect(store, Request(tracker.address, name), access, AT_ONCE)
    assert all_bugs(store, "c") and tracker.rest_requests == []


def test_a_missing_repository_is_not_asked_for_again_whatever_its_name():
    with by_graphql() as tracker:
        assert list(counts(tracker, ["own/async-timeout", "own/prj"])) == ["own/prj"]
    assert len(tracker.requests) == 1


# A year of 600 issues, which are nine points or 24 requests.
BUSY = {"size": 2400, "step": 0.15, "page_size": 100, "is_pull": lambda number: number % 4}


def test_rest_is_not_started_where_its_quota_cannot_reach_graphqls_place(store):
    with by_graphql(**BUSY, points=6, quota=6) as tracker:
        with pytest.raises(RateLimitError, match="with 370 issues kept"):
            collect(store, Request(tracker.address, "prj"), Access("key"), AT_ONCE)
        renewing = Patience(sleep=lambda _: setattr(tracker, "points", 6))
        assert collect(store, Request("prj"), Access("key"), renewing).size == 600
    assert tracker.served == 600


def test_graphqls_place_is_kept_until_rest_has_passed_it_and_no_issue_counts_twice(store):
    def stopped(token, kept):
        with pytest.raises(RateLimitError, match=f"with {kept} issues kept"):
            collect(store, Request(tracker.address, "prj"), Access(token), AT_ONCE)

    with by_graphql(**BUSY, points=4, quota=0) as tracker:
        stopped("key", 222)
        tracker.quota = 8
        stopped("", 222)
        tracker.points = 2
        stopped("key", 296)
        for kept in (296, 400):  # without a token, REST goes on from its own link
            tracker.quota = 11
            stopped("", kept)
        tracker.quota = None
        assert collect(store, Request("prj"), Access(), AT_ONCE).size == 600


CONVERTED = {"converted": {3, 17}, "project": {"has_discussions": True}}


def moved(store):
    return {int(it["key"]) for it in open_named("prj", store).issues.to_pylist() if it["resolution"] == "moved"}


def test_spent_points_are_awaited_to_tell_discussions_from_fixes(fetch, store):
    with by_graphql(**CONVERTED, points=0) as tracker:
        with pytest.raises(RateLimitError):
            fetch(tracker, "key", longest=0)
        assert fetch(tracker, "key", sleep=lambda _: setattr(tracker, "points", 50)).notes == ()
    assert moved(store) == {3, 17}


def test_discussions_that_could_not_be_checked_are_noted_until_a_refresh_has_mended_them(fetch, store):
    with by_graphql(**CONVERTED, replaced={"/graphql": (503, "", {})}) as tracker:
        for token in ("key", "", "key"):
            assert (fetch(tracker, token).notes, moved(store)) == ((DISCUSSIONS_UNCHECKED,), set())
        tracker.replaced = {}
        assert (fetch(tracker, "key").notes, moved(store)) == ((), {3, 17})


@pytest.mark.parametrize("full", [False, True])
def test_a_run_without_a_token_leaves_discussions_as_they_are(full, fetch, store):
    with by_graphql(**CONVERTED) as tracker:
        fetch(tracker, "key")
        tracker.edited = dict.fromkeys((3, 4), days_ago(0))
        assert fetch(tracker, full=full).updated == (20 if full else 2)
    assert moved(store) == {3, 17}


def test_an_issue_with_more_labels_than_a_page_holds_keeps_them_all(fetch, store):
    labels = [*map(str, range(100)), "bug"]
    with by_graphql(details={9: {"labels": labels}}) as tracker:
        fetch(tracker, "key")
    (issue,) = (issue for issue in open_named("prj", store).issues.to_pylist() if issue["key"] == "9")
    assert issue["labels"].split(SEPARATOR) == labels


@pytest.mark.parametrize(
    ("settings", "asked"),
    [
        ({"graphql": "none"}, 1),
        ({"graphql": "old"}, 1),
        ({"graphql": "no types"}, 2),
        ({"points": 0}, 1),
        ({"replaced": {"/graphql": (403, {"message": "Forbidden"}, {})}}, 2),
        ({"replaced": {"/graphql": (405, "", {})}}, 1),
        # Each of these is sent twice.
        ({"replaced": {"/graphql": (501, "", {})}}, 2),
        ({"replaced": {"/graphql": (502, "", {})}}, 4),
        # Only that organisation may refuse it.
        ({"replaced": {"/graphql": failing("FORBIDDEN")}}, 3),
    ],
)
def test_a_run_remembers_that_a_host_has_no_graphql(settings, asked, store):
    access = Access("key")
    with by_graphql(**settings, quota=900) as tracker:
        for name in "abc":
            collect(store, Request(tracker.address, name), access, AT_ONCE)
        assert (access.caller_at(parse_address(tracker.address)).quota.left == tracker.quota) == (asked != 3)
    assert len(queries(tracker)) == asked and all_bugs(store, "c")


@pytest.mark.parametrize(
    "fault",
    [
        (502, "", {}),
        (504, "", {}),
        failing(None, TIMED_OUT),
        spoilt(dict.clear, {"type": "RESOURCE_LIMITS_EXCEEDED", "message": "Resource limits for this query exceeded."}),
    ],
)
def test_a_page_that_times_out_shrinks_for_good(fault, fetch):
    with by_graphql(size=110, page_size=100, faults={2: fault}) as tracker:
        assert fetch(tracker, "key").size == 110
    assert ([query["variables"]["first"] for query in queries(tracker)[1:]], tracker.rest_requests) == (
        [74, 74, 20, 20],
        [],
    )


def test_so_does_one_that_the_client_gives_up_on(fetch, monkeypatch):
    def impatient(client, request, **options):
        if b'"first":74' in request.content:
            raise httpx.ReadTimeout("")
        return send(client, request, **options)

    send = httpx.Client.send
    monkeypatch.setattr(httpx.Client, "send", impatient)
    with by_graphql() as tracker:
        assert (fetch(tracker, "key").size, tracker.rest_requests) == (20, [])


def test_a_cursor_that_has_expired_starts_again_by_graphql(fetch, store):
    with by_graphql(size=100, step=20) as tracker:
        fetch(tracker, "key", reach=Reach.NONE)
        with store.writing() as db:
            db.execute("UPDATE components SET older_cursor = '79 21 80 1600000000 stale'")
        assert (fetch(tracker, "key").size, tracker.rest_requests) == (100, [])


def test_a_link_of_rest_is_followed_and_the_next_list_comes_by_graphql_again(fetch):
    with by_graphql(size=900, step=7, opened=set(range(1, 601))) as tracker:
        fetch(tracker, "key", reach=Reach.NONE)
        fetch(tracker, reach=Reach.NONE)
        tracker.requests.clear()
        assert fetch(tracker, "key", reach=Reach.ALL).size == 900
    assert {request.query["state"] for request in tracker.rest_requests} == {"open"}


def test_the_points_are_the_quota_until_they_are_spent_and_then_the_requests_are(store):
    access = Access("key")
    with by_graphql(points=6, quota=8) as tracker:
        address = parse_address(tracker.address)
        collect(store, Request(tracker.address, "a"), access, AT_ONCE)
        assert (access.caller_at(address).quota.left, tracker.quota) == (2, 8)
        collect(store, Request(tracker.address, "b"), access, AT_ONCE)
        assert (access.caller_at(address).quota.left, tracker.points) == (5, 0) and all_bugs(store, "b")
        for name in "cd":
            with pytest.raises(RateLimitError):
                collect(store, Request(tracker.address, name), access, AT_ONCE)
        assert (len(queries(tracker)), len(tracker.rest_requests), access.caller_at(address).quota.is_spent) == (
            6,
            8,
            True,
        )


def test_old_history_leaves_a_third_of_the_points(fetch):
    with by_graphql(size=600, step=20, points=60, quota=1000) as tracker:
        assert fetch(tracker, "key").complete_from
    assert (tracker.points, tracker.quota) == (20, 1000)


@pytest.mark.parametrize(("quota", "is_warned"), [(1000, False), (5, True)])
def test_too_few_points_are_no_cause_for_a_warning_while_rest_has_room(quota, is_warned, fetch):
    with by_graphql(size=60, step=8, points=3, quota=quota) as tracker:
        fetch(tracker, "key", reach=Reach.NONE, sleep=lambda _: setattr(tracker, "quota", 1000))
    assert any(isinstance(notice, QuotaTooSmall) for notice in fetch.said) == is_warned


@pytest.mark.parametrize("status", [200, 403])
def test_the_secondary_limit_is_waited_out_and_not_dodged(status, fetch, store):
    limit = failing(None, SECONDARY, status, **{"Retry-After": 90})
    with by_graphql(faults={2: limit}) as tracker:
        assert (fetch(tracker, "key").size, fetch.waits) == (20, [90])
        tracker.replaced, before, access = {"/graphql": limit}, len(tracker.requests), Access("key")
        for name in "ab":
            with pytest.raises(RateLimitError):
                collect(store, Request(tracker.address, name), access, AT_ONCE)
    assert (len(tracker.requests) - before, tracker.rest_requests) == (1, [])


def counts(tracker, projects, token="key"):
    with open_client() as client:
        return issue_counts(Api(client, parse_address(tracker.address).api, token, AT_ONCE), projects, days_ago(31))


def test_the_sizes_of_fifty_trackers_cost_a_point():
    with by_graphql(is_pull=lambda number: number == 20, edited={1: days_ago(0)}) as tracker:
        assert counts(tracker, [*(f"own/gone{number}" for number in range(70)), "own/prj"]) == {"own/prj": 10}
    assert (len(tracker.requests), tracker.points_spent) == (2, 2)


@pytest.mark.parametrize("fault", [*REFUSALS.values(), (429, {}, {"Retry-After": 900})])
def test_there_are_no_sizes_without_graphql(fault):
    with by_graphql(replaced={"/graphql": fault}) as tracker:
        assert (counts(tracker, ["own/prj"], token=""), tracker.requests) == ({}, [])
        assert counts(tracker, ["own/prj"]) == {}


def test_the_sizes_tell_of_a_dead_token():
    with (
        by_graphql(replaced={"/graphql": (401, {"message": "Bad credentials"}, {})}) as tracker,
        pytest.raises(DeadTokenError),
    ):
        counts(tracker, ["own/prj"])


@pytest.mark.parametrize(("issues", "points"), [(1, 1), (74, 1), (75, 2), (100, 2)])
def test_the_stand_in_charges_for_nested_connections(issues, points):
    nested = "labels(first: 9) { nodes { name } } timelineItems(last: 1) { totalCount }"
    query = f"{{ repository {{ issues(first: $first) {{ nodes {{ {nested} }} }} }} }}"
    assert Query({"query": query, "variables": {"first": issues}}).points == points
