"""What a collection reports and saves while it runs."""

from datetime import date, timedelta

import pytest

from srgm_core import AdvisorError
from srgm_core.basics.errors import StoreError
from srgm_core.store.catalog import catalog_of
from srgm_core.trackers.remote.retrying import QuotaTooSmall
from srgm_core.workspace.collecting.collect import Collected, Reach, Request, collect, history_needed
from srgm_core.workspace.collecting.session import Progress, Watch
from srgm_core.workspace.refreshing import Refresh, refresh
from srgm_core.workspace.sources import open_named
from tests.support import github_rest
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running

# Six pages of issues a month apart. A verdict needs the first two.
OLD = {"size": 42, "step": 30, "quiet": 3}
REFUSED = 404, {}, {}


@pytest.fixture(autouse=True)
def no_project_is_small(monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.collecting.later_passes._FEW_PAGES", 0)


def day_after(tracker, number):
    return tracker.created(number).date() + timedelta(1)


def test_progress_counts_the_issues_and_tells_the_verdicts_weeks_from_older_history(fetch):
    with running("github", **OLD) as tracker:
        collected = fetch(tracker)
    reached = [day_after(tracker, number) for number in (36, 29, 22, 15, 8, 1)]
    assert fetch.steps == [
        Progress(7, None, reached[0], pytest.approx(182 / 371, abs=0.003)),
        Progress(14, None, reached[1], 1),
        *(Progress(7 * page, back_to=reached[page - 1], is_older=True) for page in (3, 4, 5, 6)),
    ]
    assert collected == Collected("prj", "issue", 42, 0, 42, (), None, False, None)


def test_progress_has_the_trackers_total_even_if_only_the_first_page_gives_it(fetch):
    with running("jira-cloud") as tracker:
        fetch(tracker)
    assert [(step.total, step.share, step.is_older) for step in fetch.steps] == [(20, None, False)] * 3


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
@pytest.mark.parametrize(("seconds", "saved"), [(-1, [0, 7, 21, 28, 35, 42]), (3600, [0, 0, 14, 14, 14, 14])])
def test_pages_are_saved_as_they_come_but_not_too_often(kind, seconds, saved, fetch, store, monkeypatch):
    def note(_):
        catalog = catalog_of(store)
        staged = sum(collection.fetched for collection in catalog.collections.values())
        seen.append(staged + sum(component.size for component in catalog.components.values()))

    seen = []
    for module in ("passes", "older_passes"):
        monkeypatch.setattr(f"srgm_core.workspace.collecting.{module}.SAVE_EVERY_SECONDS", seconds)
    with running(kind, **OLD) as tracker:
        assert fetch(tracker, watch=Watch(note)).size == 42
    assert seen == saved


@pytest.mark.parametrize(("page", "stored"), [(1, {}), (3, {"prj": 14})])
def test_a_failing_store_is_not_written_to_again(page, stored, fetch, store):
    def fail(progress):
        if progress.fetched == 7 * page:
            raise StoreError("The disk is full.")

    with running("github", **OLD) as tracker, pytest.raises(StoreError, match=r"^The disk is full\.$"):
        fetch(tracker, watch=Watch(fail))
    assert {name: component.size for name, component in catalog_of(store).components.items()} == stored


def test_an_interruption_says_how_much_was_kept_and_a_prompt_resumption_asks_for_no_more(fetch, store):
    with running("github", faults={2: REFUSED}, releases={"v1": 5}) as tracker:
        with pytest.raises(AdvisorError, match=r"404.*partial, with 7 issues kept"):
            fetch(tracker)
        assert open_named("prj", store).release_dates == {"v1": days_ago(5).date()}
        resumed = fetch(tracker)
    assert (resumed.added, resumed.updated, tracker.asked) == (13, 7, 4)


def test_a_late_resumption_counts_what_its_refresh_added(fetch, store):
    with running("bugzilla", faults={2: REFUSED}, deleted={1}) as tracker:
        with pytest.raises(AdvisorError):
            fetch(tracker)
        with store.writing() as db:
            db.execute("UPDATE collections SET began = began - INTERVAL 31 MINUTE")
        tracker.deleted, tracker.edited = set(), {1: days_ago(0)}
        resumed = fetch(tracker)
    assert (resumed.added, resumed.updated, resumed.size) == (13, 7, 20)


@pytest.mark.parametrize(("deleted", "notes"), [({1, 2}, 0), ({1, 2, 3}, 1)])
def test_a_tenth_of_the_counted_issues_may_be_missing_without_a_note(deleted, notes, fetch):
    with running("jira-cloud", deleted=deleted) as tracker:
        assert len(fetch(tracker).notes) == notes


def test_a_shortened_history_is_no_shortfall(fetch):
    with running("jira", releases={f"1.{minor}.0": 90 - minor for minor in range(4)}, **OLD) as tracker:
        collected = fetch(tracker, reach=Reach.NONE)
    assert (collected.size, collected.notes) == (14, ())


@pytest.mark.parametrize(("left", "is_warned"), [(6, True), (7, False)])
def test_the_quota_is_too_small_only_if_the_pace_needs_more_requests(left, is_warned, fetch):
    def with_quota(tracker, request):
        status, body, headers = github_rest.answer(tracker, request)
        return status, body, headers | {"x-ratelimit-remaining": left, "x-ratelimit-reset": days_ago(-1).timestamp()}

    # A page spans 48 days, and the first leaves 321 of the 371 that a verdict needs.
    with running("github", size=60, step=8, faults={"always": with_quota}) as tracker:
        fetch(tracker, "key", reach=Reach.NONE)
    assert fetch.said == [QuotaTooSmall("127.0.0.1", "github", 7, left, "")] * is_warned


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
@pytest.mark.parametrize(("wait", "size"), [(30, 42), (31, 14)])
def test_history_that_nobody_asked_for_is_worth_only_a_short_wait(kind, wait, size, fetch):
    with running(kind, faults={3: (429, "", {"Retry-After": wait})}, **OLD) as tracker:
        assert fetch(tracker).size == size


@pytest.mark.parametrize(("kind", "sought"), [("gitlab", True), ("jira", True), ("github", False)])
def test_older_history_is_sought_by_date_where_the_tracker_can(kind, sought, fetch):
    with running(kind, releases={f"1.{minor}.0": 90 - minor for minor in range(4)}, **OLD) as tracker:
        fetch(tracker, reach=Reach.NONE)
        tracker.served = 0
        assert fetch(tracker).size == 42
    # Seeking by date brings one issue again, and those trackers also show a page to prove that they hide nothing.
    assert tracker.served == (28 + 1 + 7 if sought else 28)


def test_a_known_address_keeps_its_components_name(store):
    with running("github", size=3) as tracker:
        collect(store, Request(tracker.address, " my  own "))
        assert collect(store, Request(tracker.address)).name == "my own"


def test_a_component_that_is_deleted_meanwhile_says_so(fetch, store):
    def delete(*_):
        with store.writing() as db:
            db.execute("DELETE FROM components")

    with running("github", **OLD) as tracker, pytest.raises(AdvisorError, match="“prj” was renamed or deleted"):
        tracker.faults[3] = lambda *_: delete() or REFUSED
        fetch(tracker)


def test_a_refresh_takes_the_longest_unread_first_and_hands_each_its_watch(store):
    watched = []
    with running("github", size=3) as tracker:
        for name in ("b", "c", "a"):
            collect(store, Request(tracker.address, name))
        done = list(refresh(store, watch=lambda name: Watch(lambda _: watched.append(name))))
        assert [outcome.name for outcome in refresh(store, ["c", "b", "c"])] == ["c", "b"]
    assert [outcome.name for outcome in done] == watched == ["b", "c", "a"]
    assert [outcome.is_file for outcome in (done[0], Refresh("a"), Refresh("a", error="No."))] == [False, True, False]


def test_only_packages_with_a_recent_line_decide_how_much_history_is_needed():
    today = date(2026, 1, 1)
    lines = {f"core-1.{minor}.0": date(2021 + minor, 12, 26) for minor in range(4)}
    retired = {"old-1.0.0": date(2024, 12, 25)}
    assert history_needed(today, True, lines | retired) == date(2021, 12, 26) - timedelta(weeks=26)
    assert history_needed(date(2030, 1, 1), True, lines) == date(2021, 12, 26) - timedelta(weeks=26)
    assert history_needed(date(2030, 1, 1), True, lines | retired) is None
