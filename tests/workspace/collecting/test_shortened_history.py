"""The newest issues come first, and a verdict does not wait for the oldest."""

from datetime import date, timedelta

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.present.news import fetch_news
from srgm_core.store.catalog import catalog_of
from srgm_core.trackers.remote.retrying import QuotaTooSmall, Waiting
from srgm_core.workspace.collecting.collect import Reach, history_needed
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.sources import open_named
from tests.support import github_rest
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running

# A hundred issues over five and a half years, and Jira's lines a hundred days apart.
OLD = {"size": 100, "step": 20, "releases": {f"1.{9 - n}.0": 100 * n + 50 for n in range(9)}}


def numbers(store):
    return {int(key.removeprefix("PRJ-")) for key in open_named("prj", store).issues["key"].to_pylist()}


def due(tracker, since):
    everything = range(1, tracker.size + 1)
    return {number for number in everything if tracker.created(number).date() >= since and not tracker.is_pull(number)}


def test_twelve_busy_years_get_their_verdict_within_the_anonymous_hour(srgm, store):
    releases = {f"v2.{n // 4}.{n % 4}": 30 * (144 - n) - 10 for n in reversed(range(144))}
    busy = {"size": 30_000, "step": 365 / 2500, "quiet": 0.2, "is_pull": lambda number: number % 10 < 7}
    with running("github", page_size=100, quota=60, releases=releases, **busy) as tracker:
        ran = srgm("collect", tracker.address, "--patience", 0)
    dataset, result = open_named("prj", store), assess("prj", current=True)
    assert (len(tracker.requests), ran.err.count("A verdict needs")) == (40, 0)
    assert (result.verdict, result.as_dict()["basis"], result.as_dict()["take"]) == (
        "choose-another",
        "rolling",
        "v2.35.3",
    )
    assert ran.text.startswith(f"{result.evidence.title}: {result.headline}") and "--whole-history" in ran.text
    assert not dataset.partial and days_ago(2 * 365).date() < dataset.complete_from < days_ago(371).date()
    assert due(tracker, dataset.complete_from) <= numbers(store)


@pytest.mark.parametrize(("kind", "needed"), [("github", 371), (GITHUB_GRAPHQL, 371), ("gitlab", 371), ("jira", 532)])
def test_a_shortened_history_is_whole_from_its_date_and_goes_on_later(kind, needed, fetch, store, srgm):
    with running(kind, **OLD) as tracker:
        short = fetch(tracker, reach=Reach.NONE)
        assert days_ago(needed + 140).date() < short.complete_from <= days_ago(needed).date()
        assert due(tracker, short.complete_from - timedelta(1)) == numbers(store)
        assert (open_named("prj", store).partial, catalog_of(store).collections, fetch.steps[-1].share) == (
            False,
            {},
            1,
        )
        assert srgm("list", "--json").json["complete_from"] == str(short.complete_from)
        early = assess("prj", current=True)

        # An edit brings an old issue, which alone would make its year look quiet.
        tracker.edited = dict.fromkeys((1, 100, min(numbers(store))), days_ago(0))
        refreshed = fetch(tracker, reach=Reach.NONE)
        assert (refreshed.added, refreshed.updated, refreshed.complete_from) == (0, 2, short.complete_from)

        tracker.edited, tracker.served, ready = {}, 0, []
        whole = fetch(tracker, watch=Watch(ready=ready.append))
    assert (whole.size, whole.added, whole.complete_from, ready) == (100, 100 - short.size, None, ["prj"])
    assert tracker.served <= whole.added + 8
    assert early.verdict != "not-enough-data"


def test_the_verdict_is_stored_before_any_older_page_is_asked_for(fetch, store):
    seen = []
    with running("github", **OLD) as tracker:
        fetch(tracker, watch=Watch(ready=lambda _: seen.append((tracker.served, len(numbers(store))))))
    assert seen == [(21, 21)]
    assert [request.path.rpartition("/")[2] for request in tracker.requests[:4]] == [
        "prj",
        "releases",
        "tags",
        "issues",
    ]


@pytest.mark.parametrize("kind", ["github", "gitlab"])
def test_older_history_follows_while_the_quota_lasts_and_all_of_it_on_request(kind, fetch):
    with running(kind, quota=15, **OLD) as tracker:
        first = fetch(tracker)
        assert (len(tracker.requests), fetch.said, first.trouble) == (10, [], None) and first.complete_from

        def next_hour(_):
            tracker.quota = 10

        assert fetch(tracker, reach=Reach.ALL, sleep=next_hour).size == 100
    assert {type(notice) for notice in fetch.said} == {Waiting}


def test_older_history_takes_no_more_time_than_there_is(fetch):
    with running("github", **OLD) as tracker:
        assert fetch(tracker, spare_seconds=0).size == 21


def test_trouble_in_the_older_history_costs_no_verdict(fetch, store, monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.collecting.older_passes.SAVE_EVERY_SECONDS", -1)
    limited, refused = (429, "", {"Retry-After": 600}), (404, {}, {})
    with running("github", faults={6: limited, 9: refused, 12: refused}, **OLD) as tracker:
        quiet, told = fetch(tracker), fetch(tracker)
        assert (quiet.size, quiet.trouble, fetch.waits, told.size) == (28, None, [], 35)
        assert "older history stopped. 127.0.0.1 refused" in next(fetch_news.on_older_history(told))
        with pytest.raises(AdvisorError, match="What has arrived is kept"):
            fetch(tracker, reach=Reach.ALL)
    assert numbers(store) == due(tracker, open_named("prj", store).complete_from - timedelta(1)) == set(range(59, 101))


def test_fetching_everything_again_never_shortens_a_history(fetch, store):
    with running("github", **OLD) as tracker:
        fetch(tracker)
        tracker.quota = 12
        with pytest.raises(AdvisorError, match="earlier data stays in use"):
            fetch(tracker, full=True, longest=0)
        assert len(numbers(store)) == 100
        tracker.quota = None
        assert fetch(tracker, reach=Reach.NONE).size == 100


def test_a_server_that_ignores_the_order_is_read_to_its_end(fetch):
    def oldest_first(_, request):
        request.lists["direction"] = ["asc"]

    with running("github", faults={"always": oldest_first}, **OLD) as tracker:
        collected = fetch(tracker, reach=Reach.NONE)
    assert (collected.size, collected.complete_from) == (100, None)


@pytest.mark.parametrize(("kind", "how"), [("github", "github.com/settings/tokens"), ("gitlab", "read_api")])
def test_a_quota_that_cannot_reach_a_verdict_is_told_after_the_first_page(kind, how, fetch, store):
    def note(_):
        told.append(list(fetch.said))

    told = []
    with running(kind, size=400, step=1, quota=12) as tracker, pytest.raises(AdvisorError, match=f"{how}.*partial"):
        fetch(tracker, longest=0, watch=Watch(note))
    (warning,) = fetch.said
    assert isinstance(warning, QuotaTooSmall) and told[1] == [warning]
    assert warning.needed == pytest.approx(371 / 7, rel=0.2) and warning.remaining < 9
    text = fetch_news.notice(warning, "Or gh.")
    assert (how in text, "Or gh." in text, open_named("prj", store).partial) == (True, kind == "github", True)


def test_a_limit_that_is_soon_renewed_is_no_quota(fetch):
    def per_minute(tracker, request):
        status, body, headers = github_rest.answer(tracker, request)
        return status, body, headers | {"x-ratelimit-remaining": 0, "x-ratelimit-reset": days_ago(0).timestamp() + 60}

    with running("github", faults={"always": per_minute}, **OLD) as tracker:
        assert (fetch(tracker).size, fetch.said) == (100, [])


def test_a_line_needs_the_three_before_it():
    today = date(2026, 1, 1)
    lines = {f"1.{minor}.0": date(2020 + minor, 1, 1) for minor in range(6)} | {"1.1.9": today, "2.0-rc1": today}
    assert history_needed(today, True, lines) == date(2022, 1, 1) - timedelta(weeks=26)
    assert (
        history_needed(today, True, dict.fromkeys(lines, today))
        == history_needed(today, False, {})
        == date(2024, 12, 26)
    )
    for too_few in ({}, dict(list(lines.items())[3:6]), lines | {"other-1.0": today}):
        assert history_needed(today, True, too_few) is None
