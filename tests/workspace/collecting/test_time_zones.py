"""The store keeps times in UTC, whatever the zones of the tracker and of this machine."""

import os
import time
from datetime import UTC, date, datetime, timedelta, timezone
from unittest.mock import patch

import pytest

from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.sources import open_named
from tests.support.trackers import GITHUB_GRAPHQL, KINDS, days_ago, running


@pytest.fixture(params=[13, -11], ids=["east", "west"])
def zone(request):
    """The tracker's zone. Where the system allows, this machine is put in a zone on the same side."""
    set_zone = getattr(time, "tzset", lambda: None)
    with patch.dict(os.environ, TZ="EAST-9" if request.param > 0 else "WEST+8"):
        set_zone()
        yield timezone(timedelta(hours=request.param))
    set_zone()


def in_utc(moment):
    return moment.astimezone(UTC).replace(tzinfo=None)


@pytest.mark.parametrize("kind", [*KINDS, GITHUB_GRAPHQL])
def test_each_time_of_an_issue_is_stored_in_utc(kind, zone, fetch, store):
    with running(kind, size=3, zone=zone) as tracker:
        fetch(tracker)
    sent = [tracker.issue(number) for number in (1, 2, 3)]
    stored = open_named("prj", store).issues.sort_by("created").to_pydict()
    assert stored["created"] == [in_utc(issue.created) for issue in sent]
    assert stored["updated"] == [in_utc(issue.updated) for issue in sent]
    # Bugzilla's history has the fix after three hours, and SourceForge has no fix dates.
    fixed = {"bugzilla": [moment + timedelta(hours=3) for moment in stored["created"]], "sourceforge": [None] * 3}
    assert stored["resolved"] == fixed.get(kind, stored["updated"])


@pytest.mark.parametrize("kind", [*KINDS, GITHUB_GRAPHQL])
def test_a_refresh_asks_from_the_moment_of_the_last_collection(kind, zone, fetch, store):
    with running(kind, size=3, zone=zone) as tracker:
        fetch(tracker)
        began = catalog_of(store).components["prj"].collected_from
        assert abs(began - in_utc(days_ago(0))) < timedelta(hours=1)
        tracker.served, tracker.edited = 0, {1: days_ago(0), 2: days_ago(2 / 24), 3: days_ago(2 / 24)}
        assert (fetch(tracker).updated, tracker.served) == (1, 1)


@pytest.mark.parametrize("kind", ["jira", "jira-cloud", "github", GITHUB_GRAPHQL, "gitlab"])
def test_a_shortened_history_is_whole_from_a_day_in_utc(kind, zone, fetch):
    # At this hour it is already tomorrow in the east, or still yesterday in the west.
    hour = 23 if zone.utcoffset(None) > timedelta(0) else 1
    releases = {f"1.{line}.0": 100 - line for line in range(4)}
    with running(kind, size=30, page_size=10, zone=zone, releases=releases) as tracker:
        tracker.created = lambda number: datetime(2020, 3, number, hour, tzinfo=UTC)
        fetch(tracker)
    assert fetch.steps[0].back_to == date(2020, 3, 22)
