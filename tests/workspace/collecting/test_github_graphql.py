"""GitHub through GraphQL gives what REST gives, for less, and each way can go on where the other stopped."""

import pytest

from srgm_core import assess
from srgm_core.basics.errors import TrackerError
from srgm_core.store.catalog import catalog_of
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.trackers.remote.collector import IssueQuery
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.refusals import IssuesOffError
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.later_passes import Reach
from srgm_core.workspace.sources import open_named
from tests.support.github_graphql import pull_request
from tests.support.github_trackers import VARIED, by_graphql
from tests.support.trackers import days_ago

WAYS = {"graphql": "key", "rest": ""}
# Each way in turn.
TOKENS = [("key", ""), ("", "key"), ("key", "key")]
LONG = {"size": 300, "step": 5, "is_pull": lambda number: number % 3 == 0}
LONG_ISSUES = [number for number in range(1, 301) if number % 3]


def keys(store):
    return sorted(map(int, open_named("prj", store).issues["key"].to_pylist()))


def closings(store, name="prj"):
    links = open_named(name, store).pull_links.items()
    return {(int(pull.partition("#")[0]), int(key)) for pull, closed in links for key in closed}


def test_both_ways_give_the_same_issues_kinds_fates_and_facts(store):
    with by_graphql(**VARIED) as tracker:
        collect(store, Request(tracker.address, "graphql"), Access("key"))
        assert tracker.rest_requests == []
        tracker.graphql = "old"
        collect(store, Request(tracker.address, "rest"), Access("key"))
    one, other = (open_named(way, store) for way in WAYS)
    assert one.issues.sort_by("key").to_pylist() == other.issues.sort_by("key").to_pylist()
    assert {"duplicate", "not_planned", "moved", "reopened"} < set(one.issues["resolution"].to_pylist())
    for field in ("release_dates", "unreleased", "stars", "last_activity", "archived", "notes"):
        assert getattr(one, field) == getattr(other, field)
    assert (len(one.release_dates), one.release_dates["v0.9"], one.stars) == (5, days_ago(400).date(), 12)
    assert {catalog_of(store).components[way].project_id for way in WAYS} == {"77"}
    assert closings(store, "graphql") == closings(store, "rest") == {(12, 2), (12, 19), (24, 23)}
    results = [assess(way, forecast=False).as_dict() for way in WAYS]
    for key in ("issues", "defects", "weekly", "known"):
        assert results[0][key] == results[1][key]


def test_each_query_costs_one_point_and_a_quiet_refresh_two(fetch):
    with by_graphql(size=900, step=0.7, page_size=100, opened=set(range(1, 251))) as tracker:
        fetch(tracker, "key", reach=Reach.NONE)
        assert tracker.points_spent == len(tracker.requests)
        assert [step.fetched for step in fetch.steps[:2]] == [74, 148]
        tracker.requests.clear()
        fetch(tracker, "key", reach=Reach.NONE)
    assert (len(tracker.requests), tracker.rest_requests) == (2, [])


def test_the_newest_issues_can_come_with_the_project_for_the_same_point():
    with by_graphql(size=200, page_size=100) as tracker, open_client() as client:
        address = parse_address(tracker.address)
        collector = GITHUB.collector(Api(client, address.api, "key", expects_newest=True), address)
        pages = [issues["key"].to_pylist() for issues, _ in collector.pages(IssueQuery(newest_first=True), None)]
        assert ([len(page) for page in pages], tracker.points_spent) == ([72, 74, 54], 3)
        assert [int(key) for page in pages for key in page] == list(range(200, 0, -1))
        assert collector.page(IssueQuery(open_only=True), None).items == []


def test_only_the_last_closer_counts_and_only_a_merged_pull_request_of_ours(fetch, store):
    closers = {
        1: [pull_request(30), pull_request(31)],
        2: [pull_request(30), None],
        3: [pull_request(32, repository_id=2)],
        4: [pull_request(33, merged=False)],
        5: [{"__typename": "Commit"}],
    }
    with by_graphql(details={number: {"closers": some} for number, some in closers.items()}) as tracker:
        fetch(tracker, "key")
    assert closings(store) == {(31, 1)}


def test_a_pull_request_keeps_all_its_issues_across_runs_and_ways(fetch, store):
    with by_graphql(size=200, step=7, merged={199: "Fixes #2, fixes #198"}) as tracker:
        tracker.details = {197: {"closers": [pull_request(199)]}}  # linked in the side bar
        fetch(tracker, "key", reach=Reach.NONE)
        assert closings(store) == {(199, 197), (199, 198)}
        fetch(tracker, "key", reach=Reach.ALL)
        assert closings(store) == {(199, 2), (199, 197), (199, 198)}
        tracker.edited = {199: days_ago(0)}
        fetch(tracker)
    assert closings(store) == {(199, 2), (199, 197), (199, 198)}


@pytest.mark.parametrize(("first", "second"), TOKENS)
def test_either_way_resumes_a_collection(first, second, fetch, store):
    with by_graphql(**LONG, faults=dict.fromkeys((3, 4), (404, {}, {}))) as tracker:
        with pytest.raises(TrackerError, match="partial"):
            fetch(tracker, first)
        tracker.faults = {}
        assert fetch(tracker, second, reach=Reach.ALL).complete_from is None
    assert keys(store) == LONG_ISSUES


@pytest.mark.parametrize(("first", "second"), TOKENS)
def test_either_way_refreshes_and_lengthens_a_history(first, second, fetch, store):
    with by_graphql(**LONG, opened={1, 3, 50}) as tracker:
        since = fetch(tracker, first, reach=Reach.NONE).complete_from
        assert since and keys(store)[:2] == [1, 50]
        tracker.size, tracker.opened, tracker.edited = 301, {1, 3}, dict.fromkeys((50, 301), days_ago(0))
        refreshed = fetch(tracker, second, reach=Reach.NONE)
        assert (refreshed.added, refreshed.updated, refreshed.complete_from) == (1, 1, since)
        tracker.served = 0
        assert fetch(tracker, second, reach=Reach.ALL).complete_from is None
    assert keys(store) == [*LONG_ISSUES, 301]
    if second:  # nothing is read again
        assert tracker.served < (160 if first else 240)


@pytest.mark.parametrize(("first", "second"), TOKENS)
def test_either_way_goes_on_with_the_old_open_issues(first, second, fetch, store):
    with by_graphql(size=900, step=7, opened=set(range(1, 601))) as tracker:
        fetch(tracker, first, reach=Reach.NONE)
        assert catalog_of(store).components["prj"].open_cursor
        for _ in range(2):
            fetch(tracker, second, reach=Reach.NONE)
    assert catalog_of(store).components["prj"].has_old_open and keys(store)[:600] == list(range(1, 601))


def test_the_exact_count_shows_a_transferred_issue_and_ignores_merged_pull_requests(fetch, store):
    with by_graphql(size=40, is_pull=lambda number: number > 20, opened=set(range(15, 41))) as tracker:
        fetch(tracker, "key")
        tracker.opened, tracker.asked = set(range(15, 21)), 0
        assert (fetch(tracker, "key").notes, tracker.asked) == ((), 1)
        tracker.opened, tracker.deleted = set(range(15, 41)), {16}
        assert "Dropped 1 open issue" in fetch(tracker, "key").notes[0]
    assert 16 not in keys(store)


def test_a_small_history_is_known_by_its_issues_and_not_by_its_numbers(fetch):
    with by_graphql(size=900, step=1, is_pull=lambda number: number % 20) as tracker:
        assert fetch(tracker, "key", reach=Reach.NONE).complete_from is None


def test_long_lists_of_releases_and_tags_come_whole(fetch, store):
    releases = {f"v1.{number}": 600 - number for number in reversed(range(150))}
    tags = {f"v2.{number}": 300 - number for number in reversed(range(120))}
    with by_graphql(releases=releases, tags=tags) as tracker:
        fetch(tracker, "key")
    assert open_named("prj", store).release_dates == {
        name: days_ago(age).date() for name, age in (releases | tags).items()
    }
    assert (tracker.points_spent, tracker.rest_requests) == (7, [])


def test_more_tags_than_graphql_is_asked_for_are_named_by_rest(fetch, store):
    tags = {f"nightly-{number}": 1 for number in range(1000)} | {"v2.0": 30}
    with by_graphql(tags=tags) as tracker:
        fetch(tracker, "key")
    assert open_named("prj", store).release_dates["v2.0"] == days_ago(30).date()
    assert sum("refs(" in str(request.body) for request in tracker.requests) == 1


def test_a_renamed_repository_is_asked_by_its_new_name(fetch):
    with by_graphql(project={"full_name": "new/name"}) as tracker:
        assert fetch(tracker, "key").size == 20
    assert [request.body["variables"]["owner"] for request in tracker.requests] == ["own", "new", "new", "new"]


def test_a_repository_without_issues_tells_its_facts_in_one_query(fetch):
    about = {"has_issues": False, "archived": True, "id": 77, "pushed_at": days_ago(9)}
    with by_graphql(project=about) as tracker, pytest.raises(IssuesOffError) as off:
        fetch(tracker, "key")
    project = off.value.project
    assert (project.id, project.archived, project.last_activity) == ("77", True, about["pushed_at"])
    assert len(tracker.requests) == 1
