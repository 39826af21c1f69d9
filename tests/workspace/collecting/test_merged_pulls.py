"""Every pass over GitHub's list keeps which issues its merged pull requests close."""

import pytest

from srgm_core.basics.errors import TrackerError
from srgm_core.store.components import rename_component
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.later_passes import Reach
from srgm_core.workspace.sources import open_named
from tests.support.trackers import days_ago, running

GONE = 404, {}, {}


def closing(*numbers):
    return {number: f"Fixes #{number - 1}" for number in numbers}


def linked(store, name="prj"):
    links = open_named(name, store).pull_links
    assert all(keys == (str(int(number) - 1),) for number, keys in links.items())
    return sorted(map(int, links))


def test_a_refresh_adds_to_them_and_a_full_collection_replaces_them(fetch, store):
    with running("github", merged=closing(2, 10, 18) | {5: "Fixes other/prj#4"}) as tracker:
        fetch(tracker)
        assert linked(store) == [2, 10, 18]
        tracker.size, tracker.edited = 21, dict.fromkeys((10, 21), days_ago(0))
        tracker.merged |= closing(21) | {10: "Only related to #9"}
        fetch(tracker)
        assert linked(store) == [2, 18, 21]
        tracker.deleted = {2}
        fetch(tracker, full=True)
        assert linked(store) == [18, 21]


def test_older_history_brings_its_own(fetch, store):
    with running("github", size=200, step=7, merged=closing(2, 100, 199)) as tracker:
        fetch(tracker, reach=Reach.NONE)
        assert linked(store) == [199]
        fetch(tracker, reach=Reach.ALL)
    assert linked(store) == [2, 100, 199]


def test_an_interrupted_collection_keeps_them_through_a_new_name(fetch, store):
    with running("github", merged=closing(2, 18), faults={2: GONE}) as tracker:
        with pytest.raises(TrackerError):
            fetch(tracker)
        assert linked(store) == [18]
        rename_component(store, "prj", "new")
        collect(store, Request("new"))
    assert linked(store, "new") == [2, 18]


def test_those_of_an_interrupted_refresh_wait_with_its_issues(fetch, store):
    with running("github", merged=closing(2)) as tracker:
        fetch(tracker)
        tracker.merged, tracker.edited = closing(2, 4, 18), dict.fromkeys(range(3, 21), days_ago(0))
        tracker.faults = {tracker.asked + 2: GONE}
        with pytest.raises(TrackerError):
            fetch(tracker)
        assert linked(store) == [2]
        fetch(tracker)
    assert linked(store) == [2, 4, 18]
