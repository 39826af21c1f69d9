"""One quota for each host, shared by the collections of a run."""

import pytest

from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.trackers.remote.refusals import RateLimitError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.sources import open_named
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running

AT_ONCE = Patience(0)


def test_a_run_knows_what_is_left_and_asks_a_spent_host_no_more(store):
    access = Access()
    with running("github", size=5, quota=14) as tracker, running("github", size=5) as other:
        quota = access.caller_at(parse_address(tracker.address)).quota
        assert quota.left is None
        collect(store, Request(tracker.address, "a"), access, AT_ONCE)
        assert quota.left == 10
        assert quota.seconds_to_renewal == pytest.approx(3000, abs=60)
        for name in "bc":
            collect(store, Request(tracker.address, name), access, AT_ONCE)
        for name in "de":
            with pytest.raises(RateLimitError, match=r"a wait of 5[01] minutes"):
                collect(store, Request(tracker.address, name), access, AT_ONCE)
        assert (len(tracker.requests), quota.is_spent) == (14, True)
        assert collect(store, Request(other.address, "f"), access, AT_ONCE).size == 5


def test_a_token_has_a_quota_of_its_own():
    anonymous, address = Access(hosts=()), parse_address("own/prj")
    anonymous.caller_at(address).quota.note_refusal(600)
    assert not Access("key", quotas=anonymous.quotas).caller_at(address).quota.is_spent


@pytest.mark.parametrize(
    "spent", [{"quota": 0}, {"replaced": {"/prj": (403, {"message": "secondary rate limit"}, {"Retry-After": 900})}}]
)
def test_a_refresh_meets_a_limit_once_and_tells_it_once(spent, srgm, store):
    with running("github", size=5) as tracker:
        for name in "abc":
            collect(store, Request(tracker.address, name))
        vars(tracker).update(spent, requests=[])
        ran = srgm("refresh", "--patience", 0)
    assert (ran.status, len(tracker.requests), ran.err.count("limits the rate")) == (2, 1, 1)
    assert "a, b and c were not refreshed" in ran.err


def test_old_history_leaves_a_third_of_the_hour_for_the_next_candidate(fetch):
    with running("github", size=600, step=20, quota=60) as tracker:
        assert fetch(tracker).complete_from
    assert tracker.quota == 20


@pytest.mark.parametrize(
    ("kind", "stars", "active"),
    [
        ("github", "stargazers_count", "pushed_at"),
        (GITHUB_GRAPHQL, "stargazers_count", "pushed_at"),
        ("gitlab", "star_count", "last_activity_at"),
    ],
)
def test_the_stars_and_the_last_activity_are_kept_and_refreshed(kind, stars, active, fetch, store):
    with running(kind, size=5) as tracker:
        for count, age in ((1200, 40), (0, 2)):
            tracker.project = {stars: count, active: days_ago(age)}
            fetch(tracker)
            dataset = open_named("prj", store)
            assert (dataset.stars, dataset.last_activity) == (count, days_ago(age).date())


@pytest.mark.parametrize("graphql", ["old", "work items"])
def test_gitlabs_sixty_requests_are_shared_by_rest_and_graphql_and_kept_to(graphql, store):
    access = Access()
    with running("gitlab", size=600, step=20, quota=60, graphql=graphql) as tracker:
        assert collect(store, Request(tracker.address, "a"), access, AT_ONCE).complete_from
        assert access.caller_at(parse_address(tracker.address)).quota.left == tracker.quota == 20
        tracker.step = 0.5
        tracker.start = days_ago(303)
        for name in "bc":
            with pytest.raises(RateLimitError, match="from 60 to 5,000 requests an hour"):
                collect(store, Request(tracker.address, name), access, AT_ONCE)
    assert len(tracker.requests) == 60
