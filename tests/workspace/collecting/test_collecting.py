"""Collecting, resuming and refreshing, over real HTTP against loopback servers."""

from datetime import UTC, datetime, timedelta

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import weekly_activity
from srgm_core.trackers.remote.refusals import IssuesOffError
from srgm_core.workspace.collecting.collect import Reach
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.sources import open_named
from tests.support.stores import changing
from tests.support.trackers import DROP, GITHUB_GRAPHQL, KINDS, days_ago, running

HIDING = [kind for kind in KINDS if kind not in ("github", "jira-cloud")]


def keys(store):
    return sorted(int(key.removeprefix("PRJ-")) for key in open_named("prj", store).issues["key"].to_pylist())


@pytest.mark.parametrize("kind", [*KINDS, GITHUB_GRAPHQL])
def test_every_issue_arrives_a_refresh_fetches_what_changed_and_a_full_one_drops_the_deleted(kind, fetch, store):
    with running(kind, quiet=70) as tracker:
        first = fetch(tracker)
        assert (first.added, first.complete_from, [step.fetched for step in fetch.steps[:3]]) == (20, None, [7, 14, 20])
        result, dataset = assess("prj", forecast=False).as_dict(), open_named("prj", store)
        assert (result["issues"], result["defects"], result["partial"], fetch.waits) == (20, 20, False, [])
        # The ten quiet weeks since the last issue count.
        assert (dataset.observed_until, result["weekly"][-9:]) == (days_ago(0).date(), [0] * 9)
        assert dataset.address == catalog_of(store).components["prj"].address
        dated = kind not in ("bugzilla", "sourceforge")
        assert dataset.release_dates == (dict.fromkeys(tracker.releases, tracker.start.date()) if dated else {})
        assert ["gives no release dates" in note for note in first.notes] == ([] if dated else [True])

        tracker.size, tracker.served, tracker.deleted = 21, 0, {1}
        tracker.edited = dict.fromkeys((5, 21), days_ago(0))
        refreshed = fetch(tracker, target="prj")
        assert (tracker.served, refreshed.added, refreshed.updated, refreshed.size) == (2, 1, 1, 21)
        fetch(tracker, full=True)
    assert keys(store) == list(range(2, 22))


@pytest.mark.parametrize("kind", KINDS)
def test_an_interrupted_collection_is_partial_and_resumes(kind, fetch, store, srgm):
    with running(kind, size=40, faults=dict.fromkeys(range(5, 9), DROP)) as tracker:
        with pytest.raises(AdvisorError, match=r"dropped the connection.*partial"):
            fetch(tracker)
        partial = assess("prj", threshold=1000, forecast=False)
        assert (partial.verdict, partial.as_dict()["partial"]) == ("not-enough-data", True)
        assert "partial" in srgm("list").text
        # Resuming at a date brings that moment's issue again.
        assert (fetch(tracker).size, tracker.served) == (40, 40 + (kind in ("jira", "gitlab")))
    dataset = open_named("prj", store)
    assert (dataset.partial, dataset.complete_from, catalog_of(store).collections) == (False, None, {})


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
def test_ctrl_c_keeps_what_has_arrived_and_a_late_resumption_catches_up(kind, fetch, store):
    def stop(_):
        raise KeyboardInterrupt

    with running(kind) as tracker:
        with pytest.raises(KeyboardInterrupt):
            fetch(tracker, watch=Watch(stop))
        assert keys(store) == list(range(14, 21))
        with store.writing() as db:
            db.execute("UPDATE collections SET began = began - INTERVAL 1 DAY")
        tracker.edited, tracker.opened = {20: days_ago(0.5)}, {20}
        fetch(tracker)
    dataset = open_named("prj", store)
    assert (dataset.issues["status"].to_pylist().count("open"), dataset.observed_until) == (1, days_ago(0).date())


def test_a_failed_refresh_leaves_the_whole_collection_and_its_mark(fetch, store):
    with running("jira", faults={5: (403, {}, {})}) as tracker:
        fetch(tracker)
        tracker.edited = dict.fromkeys(range(1, 15), days_ago(0))
        with changing(store) as change, pytest.raises(AdvisorError, match=r"status 403.*earlier data stays in use"):
            fetch(tracker)
        assert change.tables == {"collections", "staged_issues"}
        assert fetch(tracker).updated == 14


def test_a_refresh_starts_before_the_last_run_began(fetch, store):
    with running("github") as tracker:
        fetch(tracker)
        mark = catalog_of(store).components["prj"].collected_from.replace(tzinfo=UTC)
        assert fetch(tracker).size == 20
    assert datetime.fromisoformat(tracker.requests[-1].query["since"]) == mark - timedelta(minutes=30)


def test_an_expired_cursor_starts_again(fetch):
    faults = {2: (404, {}, {}), 3: (400, {"errorMessages": ["Expired token"]}, {})}
    with running("jira-cloud", faults=faults) as tracker:
        with pytest.raises(AdvisorError):
            fetch(tracker)
        assert fetch(tracker).size == 20


def test_an_issue_that_is_reported_meanwhile_does_not_upset_the_paging(fetch, store):
    def report(tracker, _):
        tracker.size += 1

    with running("jira", size=14, quiet=10, faults={2: report}) as tracker:
        fetch(tracker)
    assert keys(store) == list(range(1, 15))


@pytest.mark.parametrize("kind", HIDING)
def test_a_private_project_is_not_refreshed_without_its_token(kind, fetch, store):
    with running(kind, size=50, quiet=70, secret="s3cret") as tracker:
        fetch(tracker, "s3cret")
        tracker.size, tracker.edited = 70, dict.fromkeys(range(51, 71), days_ago(0))
        with changing(store) as change:
            for token, full, message in (
                ("", False, "collected with a token"),
                ("", True, "SRGM_TOKEN_127_0_0_1_"),
                ("weaker", False, "now shows none of the issues"),
                ("weaker", True, "shows 0 issues, where the store has 50"),
            ):
                with pytest.raises(AdvisorError, match=message):
                    fetch(tracker, token, full=full)
        assert change.tables == set()
        assert fetch(tracker, "s3cret").size == 70


def test_a_project_that_has_turned_private_neither_moves_the_mark_nor_ends_a_collection(fetch, store):
    with running("bugzilla", faults={2: (404, {}, {})}) as tracker:
        with pytest.raises(AdvisorError, match="partial"):
            fetch(tracker)
        for _ in ("resuming", "refreshing"):
            tracker.secret = "s3cret"
            with changing(store) as change, pytest.raises(AdvisorError, match="now shows none"):
                fetch(tracker)
            tracker.secret = ""
            assert (change.tables, fetch(tracker).size) == (set(), 20)


def test_github_refuses_what_is_private_so_its_token_is_not_needed_again(fetch):
    with running("github") as tracker:
        fetch(tracker, "s3cret")
        assert fetch(tracker).size == 20


def test_fetching_everything_again_does_not_drop_most_of_the_issues(fetch, store, monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.collecting.passes.SAVE_EVERY_SECONDS", -1)
    with running("jira") as tracker:
        fetch(tracker)
        tracker.deleted = set(range(1, 12))
        with changing(store) as change, pytest.raises(AdvisorError, match="shows 9 issues, where the store has 20"):
            fetch(tracker, full=True)
        assert change.tables == set()
        tracker.deleted.remove(11)
        assert fetch(tracker, full=True).size == 10


@pytest.mark.parametrize("kind", ["github", "gitlab"])
def test_the_first_request_shows_an_archived_project_and_one_without_issues(kind, fetch, store):
    off = {"has_issues": False, "issues_enabled": False, "issues_access_level": "disabled"}
    with running(kind, project=off) as tracker:
        with pytest.raises(IssuesOffError, match="issues turned off") as refusal:
            fetch(tracker, "key")
        assert (refusal.value.project.id, refusal.value.project.archived) == ("1", False)
        assert (len(tracker.rest_requests), tracker.asked, catalog_of(store).held) == (1, 0, {})
        for archived in (True, False):
            tracker.project = {"archived": archived}
            assert (fetch(tracker, "key").archived, open_named("prj", store).archived) == (archived, archived)


@pytest.mark.parametrize("graphql", ["old", "work items"])
def test_gitlab_tells_a_caller_without_a_token_that_its_issues_are_off(graphql, fetch):
    off = {"issues_enabled": False, "issues_access_level": "disabled", "archived": True}
    with running("gitlab", project=off, graphql=graphql) as tracker, pytest.raises(IssuesOffError) as refusal:
        fetch(tracker)
    assert (refusal.value.project.id, refusal.value.project.archived) == ("1", True)


def test_a_collection_touches_no_other_component_and_takes_no_name_that_is_in_use(fetch, filled):
    with running("gitlab", size=30, step=30) as tracker, running("jira") as other:
        with changing(filled) as change:
            fetch(tracker, reach=Reach.NONE)
            fetch(tracker)
            fetch(tracker, full=True)
        own = catalog_of(filled).components["prj"]
        assert (change.gone, set(change.come)) == (
            {},
            {"components", "issues", "weekly_counts", "release_dates", "unreleased"},
        )
        assert {row.get("component", row.get("id")) for rows in change.come.values() for row in rows} == {own.id}
        assert sum(reported for _, reported, _ in weekly_activity(filled, own)) == 30
        with pytest.raises(AdvisorError, match="from another source"):
            fetch(other)
        with pytest.raises(AdvisorError, match="imported from a file"):
            fetch(other, target="mine counts")


def test_a_tracker_that_gives_far_fewer_than_it_counted_is_noted(fetch):
    with running("jira-cloud", deleted={1, 2, 3}) as tracker:
        assert fetch(tracker).notes == ("The tracker counted 20 issues but gave 17; the rest may be private.",)
