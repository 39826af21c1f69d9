"""Issues that a tracker leaves out, or that leave it, and what GitLab tells only through GraphQL."""

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.workspace.sources import open_named
from tests.support.stores import changing
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running

# Two years of issues, in the last 30 weeks of which every other one is an open item of the type Bug.
BUGS = set(range(141, 200, 2))
TYPED = {"size": 200, "step": 3.5, "page_size": 100, "custom": BUGS, "opened": BUGS}


def judged(threshold):
    return assess("prj", rolling=True, threshold=threshold)


def test_gitlabs_custom_types_are_read_through_graphql(fetch, store):
    with running("gitlab", graphql="work items", **TYPED) as tracker:
        assert (fetch(tracker).size, judged(10_000).verdict) == (200, "adopt")
        assert judged(10).evidence.ledger.is_bug.all()
        tracker.opened, tracker.edited = BUGS - {141}, {141: days_ago(0)}
        assert fetch(tracker).updated == 1
        assert open_named("prj", store).issues["status"].to_pylist().count("opened") == len(BUGS) - 1
        tracker.replaced = {"/graphql": (502, "", {})}
        with changing(store) as change, pytest.raises(AdvisorError, match="only GraphQL gives"):
            fetch(tracker)
    assert (change.tables, tracker.asked) == (set(), 0)


def test_a_further_page_without_a_cursor_is_an_error(fetch):
    items = {"pageInfo": {"hasNextPage": True, "endCursor": None}, "nodes": [{"iid": "1", "createdAt": days_ago(1)}]}
    replaced = {"/graphql": (200, {"data": {"project": {"workItems": items}}}, {})}
    with running("gitlab", replaced=replaced) as tracker, pytest.raises(AdvisorError, match="does not say where"):
        fetch(tracker)


@pytest.mark.parametrize("graphql", ["none", "old"])
def test_gaps_in_gitlabs_numbers_bar_a_pass_until_they_are_filled(graphql, fetch, store):
    with running("gitlab", graphql=graphql, **TYPED) as tracker:
        for _ in ("collecting", "refreshing"):
            fetch(tracker)
            assert (judged(10_000).verdict, judged(1).verdict) == ("not-enough-data", "choose-another")
        assert "did not give 30 of 61" in judged(10_000).reason
        tracker.graphql = "work items"
        fetch(tracker, full=True)
    assert judged(10_000).verdict == "adopt"


@pytest.mark.parametrize(
    "deleted", [range(7, 200, 12), range(190, 195), range(1, 60, 2)], ids=["confidential", "spam", "migrated long ago"]
)
def test_the_gaps_that_real_projects_have_bar_nothing(deleted, fetch):
    with running("gitlab", size=200, step=6, page_size=100, deleted=set(deleted)) as tracker:
        fetch(tracker)
    assert judged(10_000).verdict == "adopt"


def test_a_wave_of_deleted_spam_can_be_accepted_but_not_the_next_gap(fetch, srgm, store):
    with running("gitlab", size=200, step=3.5, page_size=100, deleted=set(range(130, 170))) as tracker:
        fetch(tracker)
        assert "--accept-gaps" in judged(10_000).reason
        tracker.deleted |= set(range(171, 201))
        fetch(tracker, full=True)
        srgm("collect", "prj", "--accept-gaps")
        for full in (False, True):
            assert any("missing below #170 are taken for deleted" in note for note in fetch(tracker, full=full).notes)
            assert open_named("prj", store).missing is None
        tracker.deleted -= {200}
        fetch(tracker, full=True)
    assert open_named("prj", store).missing == (29, 31)


def test_accepting_gaps_does_not_overrule_the_trackers_count(fetch, store):
    with running("gitlab", size=60, custom=set(range(41, 61)), project={"open_issues_count": 20}) as tracker:
        fetch(tracker, "key", accept_gaps=True)
    assert open_named("prj", store).missing == (20, 20)


def test_gitlabs_count_of_open_issues_shows_those_above_the_highest_number(fetch, store):
    newest = set(range(41, 61))
    with running("gitlab", size=60, page_size=100, custom=newest, project={"open_issues_count": 20}) as tracker:
        fetch(tracker, "key")
    assert open_named("prj", store).missing == (20, 20)


@pytest.mark.parametrize(("hidden", "verdict"), [(9, "adopt"), (30, "not-enough-data")])
def test_a_tracker_that_counts_clearly_more_than_it_gave_cannot_pass(hidden, verdict, fetch):
    with running("jira-cloud", size=80, page_size=30, deleted=set(range(1, hidden + 1))) as tracker:
        for _ in ("collecting", "refreshing"):
            fetch(tracker)
            assert judged(10_000).verdict == verdict
        tracker.deleted = set()
        fetch(tracker, full=True)
    assert judged(10_000).verdict == "adopt"


@pytest.mark.parametrize(("graphql", "is_known"), [("work items", True), ("old", True), ("none", False)])
def test_gitlab_tells_a_caller_without_a_token_of_archiving_only_through_graphql(graphql, is_known, fetch):
    with running("gitlab", size=5, graphql=graphql, project={"archived": True}) as tracker:
        collected = fetch(tracker)
    notes = ["did not say whether the project is archived" in note for note in collected.notes]
    assert (collected.archived, notes) == (is_known, [] if is_known else [True])
    assert sum(request.path.endswith("/graphql") for request in tracker.requests) == (1 if graphql == "none" else 2)


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
def test_open_issues_that_have_left_github_are_dropped_by_the_next_refresh(kind, fetch, store):
    with running(kind, size=40, opened=set(range(21, 41))) as tracker:
        fetch(tracker)
        tracker.deleted = set(range(25, 37))
        refreshed = fetch(tracker)
        assert (refreshed.size, refreshed.added, len(open_named("prj", store).issues)) == (28, 0, 28)
        assert refreshed.notes == ("Dropped 12 open issues that the tracker has transferred or deleted.",)
        tracker.asked = 0
        assert (fetch(tracker).notes, tracker.asked) == ((), 1)


def test_a_departure_that_new_pull_requests_hide_is_found_within_four_weeks(fetch, store):
    with running("github", opened={18, 19, 20}, project={"open_issues_count": 3}) as tracker:
        fetch(tracker)
        tracker.deleted = {19}
        assert fetch(tracker).size == 20
        with store.writing() as db:
            db.execute("UPDATE components SET open_checked = open_checked - 28")
        assert fetch(tracker).size == 19


def test_a_check_that_the_quota_does_not_allow_is_told_and_made_later(fetch):
    with running("github", opened={18, 19, 20}) as tracker:
        fetch(tracker)
        tracker.deleted, tracker.quota = {19}, 4
        assert "--full" in fetch(tracker).notes[0]
        tracker.quota = None
        assert fetch(tracker).size == 19


@pytest.mark.parametrize(
    ("token", "replaced", "fixed"), [("key", {}, 18), ("", {}, 20), ("key", {"/graphql": (404, {}, {})}, 20)]
)
def test_an_issue_that_became_a_discussion_is_no_fixed_bug(token, replaced, fixed, fetch):
    with running("github", converted={3, 17}, project={"has_discussions": True}, replaced=replaced) as tracker:
        fetch(tracker, token)
    assert assess("prj", forecast=False).as_dict()["defects"] == fixed
    assert sum(request.path.endswith("/graphql") for request in tracker.requests) == (
        2 if replaced else 4 * bool(token)
    )


@pytest.mark.parametrize("kind", ["jira", "gitlab"])
def test_resuming_skips_nothing_when_issues_have_left_the_fetched_pages(kind, fetch, store):
    with running(kind, size=60, faults={5: (404, {}, {})}) as tracker:
        with pytest.raises(AdvisorError, match="partial"):
            fetch(tracker)
        tracker.deleted = set(range(49, 61))
        collected = fetch(tracker)
    assert (collected.size, collected.notes, open_named("prj", store).missing) == (60, (), None)


def test_resuming_a_refresh_skips_nothing_either(fetch):
    with running("jira", size=30) as tracker:
        fetch(tracker)
        tracker.edited, tracker.faults = dict.fromkeys(range(1, 31), days_ago(0)), {tracker.asked + 3: (404, {}, {})}
        with pytest.raises(AdvisorError, match="earlier data stays"):
            fetch(tracker)
        tracker.deleted = set(range(1, 9))
        assert fetch(tracker).updated == 30


def test_jira_steps_back_when_issues_leave_between_two_pages(fetch):
    with running("jira", size=30, faults={3: lambda tracker, _: tracker.deleted.update(range(26, 31))}) as tracker:
        assert fetch(tracker).size == 30
