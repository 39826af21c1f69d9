"""A token that a host has refused is not sent there again, and nothing turns the refusal into a note."""

import pytest

from srgm_core.basics.errors import TrackerError
from srgm_core.store.catalog import catalog_of
from srgm_core.trackers.remote.refusals import DeadTokenError
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from tests.support.trackers import KINDS, running

BAD = 401, {"message": "Bad credentials"}, {}


def refusing(reply):
    def refuse(_, request):
        return reply if "dead" in f"{request.headers} {request.target}" else None

    return {"replaced": {"": refuse}, "faults": {"always": refuse}}


@pytest.mark.parametrize(
    ("kind", "reply"),
    [
        *((kind, BAD) for kind in KINDS),
        ("jira", (200, {"issues": []}, {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"})),
        ("bugzilla", (400, {"error": True, "code": 306}, {})),
    ],
)
def test_it_is_sent_once_in_a_run(kind, reply, store):
    access = Access("dead")
    with running(kind, **refusing(reply)) as tracker, running(kind, size=5) as elsewhere:
        with pytest.raises(DeadTokenError, match="give a valid one") as first:
            collect(store, Request(tracker.address, "a"), access)
        assert sum("dead" in f"{request.headers} {request.target}" for request in tracker.requests) == 1
        tracker.requests.clear()
        with pytest.raises(DeadTokenError) as second:
            collect(store, Request(tracker.address, "b"), access)
        assert (str(second.value), tracker.requests) == (str(first.value), [])
        assert collect(store, Request(tracker.address, "c"), Access("good", quotas=access.quotas)).size == 20
        assert collect(store, Request(elsewhere.address, "d"), access).size == 5


@pytest.mark.parametrize("kind", KINDS)
def test_a_caller_without_a_token_has_no_dead_one(kind, fetch):
    with running(kind, faults={1: BAD}) as tracker, pytest.raises(TrackerError, match="401") as refusal:
        fetch(tracker)
    assert not isinstance(refusal.value, DeadTokenError)


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("github", {"replaced": {"/releases": BAD}}),
        ("github", {"replaced": {"/tags": BAD}}),
        ("github", {"replaced": {"/v2": BAD}, "tags": {"v2": 5}}),
        ("github", {"faults": {2: BAD, 3: BAD}, "graphql": "issues"}),
        ("gitlab", {"replaced": {"/graphql": BAD}}),
        ("jira", {"replaced": {"/versions": BAD}}),
        ("jira-cloud", {"replaced": {"-count": BAD}}),
        ("bugzilla", {"replaced": {"/history": BAD}}),
    ],
)
def test_it_gets_through_whatever_a_collection_can_do_without(kind, settings, fetch):
    with running(kind, **settings) as tracker, pytest.raises(DeadTokenError):
        fetch(tracker, "key")


@pytest.mark.parametrize("graphql", ["old", "issues"])
@pytest.mark.parametrize("request_number", [4, 6])  # for the old open issues, and for older history
def test_one_that_dies_after_the_verdict_is_raised_and_the_issues_stay(graphql, request_number, fetch, store):
    faults = dict.fromkeys(range(request_number, 20), BAD)
    with (
        running("github", size=100, step=20, graphql=graphql, faults=faults) as tracker,
        pytest.raises(DeadTokenError, match="What has arrived is kept"),
    ):
        fetch(tracker, "key")
    assert (tracker.asked, catalog_of(store).components["prj"].partial) == (request_number + 1, False)


@pytest.mark.parametrize("graphql", ["old", "issues"])
def test_one_that_has_worked_outlives_a_stray_refusal(graphql, fetch):
    with running("github", graphql=graphql, faults={2: BAD, 4: BAD}) as tracker:
        assert fetch(tracker, "key").size == 20


def test_a_token_that_lacks_one_scope_of_jiras_is_not_dead(fetch):
    lacking = 401, {"code": 401, "message": "Unauthorized; scope does not match"}, {}
    with running("jira-cloud", replaced={"/versions": lacking}) as tracker:
        assert fetch(tracker, "me:key").size == 20
