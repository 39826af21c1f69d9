"""What follows the newest year: the old open issues, a small project's whole history, and enough bugs to judge by."""

import pytest

from srgm_core import assess
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.collecting.collect import Reach
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.sources import open_named
from tests.support import github_rest
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running

OLD = {"size": 100, "step": 20, "releases": {f"1.{9 - n}.0": 100 * n + 50 for n in range(9)}}
OLD_OPEN = set(range(1, 40, 2))


def still_open(store):
    issues = open_named("prj", store).issues.to_pylist()
    return {int(issue["key"].removeprefix("PRJ-")) for issue in issues if not issue["resolved"]}


@pytest.mark.parametrize(
    ("kind", "graphql"),
    [
        ("github", ""),
        (GITHUB_GRAPHQL, ""),
        ("gitlab", "none"),
        ("gitlab", "work items"),
        ("jira", ""),
        ("jira-cloud", ""),
    ],
)
def test_old_open_issues_come_survive_a_refresh_and_are_no_whole_history(kind, graphql, fetch, store):
    with running(kind, opened=set(OLD_OPEN), graphql=graphql, **OLD) as tracker:
        first = fetch(tracker, reach=Reach.NONE)
        assert still_open(store) == OLD_OPEN and first.complete_from > tracker.created(60).date()
        assert assess("prj", rolling=True, threshold=10).verdict == "choose-another"
        assert assess("prj", rolling=True, threshold=1000).verdict == "not-enough-data"

        # One is fixed, one is reopened, and one that stays closed is edited.
        tracker.opened ^= {1, 2}
        tracker.edited = dict.fromkeys((1, 2, 4), days_ago(0))
        refreshed = fetch(tracker, reach=Reach.NONE)
        assert (still_open(store), refreshed.added) == (tracker.opened, 1)
        assert refreshed.complete_from == first.complete_from
        assert (fetch(tracker).size, still_open(store)) == (100, tracker.opened)


@pytest.mark.parametrize("kind", ["github", "jira"])
def test_an_interrupted_list_of_old_open_issues_goes_on_in_a_refresh(kind, fetch, store):
    def limited(tracker, request):
        is_second = ("state=open" in request.target or "Done" in request.target) and tracker.served % 100 > 30
        return (429, "", {"Retry-After": 900}) if is_second else None

    with running(kind, opened=set(OLD_OPEN), faults={"always": limited}, **OLD) as tracker:
        assert "Not all the older issues that are still open" in fetch(tracker, reach=Reach.NONE).notes[0]
        assert set() < still_open(store) < OLD_OPEN
        tracker.faults, tracker.served = {}, 0
        assert (fetch(tracker, reach=Reach.NONE).notes, still_open(store)) == ((), OLD_OPEN)
    assert tracker.served < len(OLD_OPEN) + 7 * (kind == "jira")


@pytest.mark.parametrize(("every", "all_come", "requests"), [(13, True, 60), (2, False, 50)])
def test_twelve_busy_years_get_their_old_open_bugs_within_the_hour(every, all_come, requests, fetch, store):
    opened = set(range(1, 30_000, every))
    busy = {"size": 30_000, "step": 365 / 2500, "quiet": 0.2, "page_size": 100, "quota": 60}
    with running("github", opened=opened, **busy) as tracker:
        fetch(tracker, longest=0)
    assert (still_open(store) == opened, len(tracker.requests) <= requests) == (all_come, True)
    assert {1, 1 + 900 * every} <= still_open(store)


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
def test_without_a_quota_the_first_answer_still_comes_within_sixty_requests(kind, fetch, store):
    opened, asked = set(range(1, 600)), []
    with running(kind, size=620, step=20, opened=opened) as tracker:
        fetch(tracker, watch=Watch(ready=lambda _: asked.append(len(tracker.requests))))
    assert (asked, still_open(store)) == ([60], opened)


@pytest.mark.parametrize("answer", ["ignores the filter", "refuses"])
def test_a_server_that_cannot_list_open_issues_costs_one_request(answer, fetch, store):
    def unfiltered(_, request):
        is_refused = request.query["state"] == "open" and answer == "refuses"
        request.lists["state"] = ["all"]
        return (404, {}, {}) if is_refused else None

    with running("github", faults={"always": unfiltered}, **OLD) as tracker:
        short = fetch(tracker, reach=Reach.NONE)
        assert (short.size, short.trouble, tracker.asked) == (21, None, 4)
        assert not catalog_of(store).components["prj"].has_old_open
        assert fetch(tracker).size == 100


def test_a_failing_list_of_open_issues_holds_back_no_older_history(fetch):
    failing = {"always": lambda _, request: (500, "", {}) if request.query["state"] == "open" else None}
    with running("github", faults=failing, **OLD) as tracker:
        assert fetch(tracker).size == 100


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL, "gitlab"])
def test_a_small_project_gets_its_whole_history_at_once_and_can_pass(kind, fetch):
    with running(kind, size=45, step=40) as tracker:
        collected = fetch(tracker, reach=Reach.NONE)
    assert (collected.size, collected.complete_from) == (45, None)
    assert assess("prj", current=True, threshold=100).verdict == "adopt"


def test_a_year_with_too_few_bugs_is_followed_by_as_much_as_a_verdict_needs(fetch):
    def mostly_wishes(tracker, request):
        status, items, headers = github_rest.answer(tracker, request)
        wish = {"labels": [{"name": "enhancement"}]}
        return status, [item | wish if item["number"] % 5 else item for item in items], headers

    with running("github", size=200, step=20, faults={"always": mostly_wishes}) as tracker:
        collected = fetch(tracker, reach=Reach.NONE)
    assert 46 <= collected.size <= 70
    assert assess("prj", current=True, threshold=1000, known_within=26).verdict == "adopt"
