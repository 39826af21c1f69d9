"""Fix Versions come with a collection, and a component that was stored without them gets all or none."""

import pytest

from srgm_core.defects.counting.snapshot import snapshot_of
from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.sources import open_named
from tests.support.data import issue
from tests.support.stores import dataset
from tests.support.trackers import days_ago, running

RELEASES = {"1.11": -1, "1.10": 99}


def named(store):
    return int(snapshot_of(open_named("prj", store)).fixes.is_named.sum())


@pytest.mark.parametrize("kind", ["jira", "jira-cloud"])
def test_a_collection_brings_them(fetch, store, kind):
    with running(kind, releases=RELEASES, quiet=5) as tracker:
        fetch(tracker)
    issues = open_named("prj", store).issues
    assert (set(issues["versions"].to_pylist()), set(issues["fix_versions"].to_pylist())) == ({"1.10"}, {"1.11"})


@pytest.mark.parametrize("kind", ["jira", "jira-cloud"])
def test_the_next_refresh_brings_those_that_an_earlier_release_did_not_store(fetch, store, kind):
    with running(kind, releases=RELEASES, quiet=5) as tracker:
        fetch(tracker)
        with store.writing() as db:
            db.execute("UPDATE issues SET fix_versions = NULL")
        tracker.edited, tracker.deleted, tracker.served = {3: days_ago(0)}, {1}, 0
        fetch(tracker)
        assert (tracker.served, named(store)) == (19, 19)
        fetch(tracker)
        assert tracker.served == 20


def test_a_project_that_hides_them_is_not_fetched_whole_each_time(fetch, store, monkeypatch):
    monkeypatch.setattr("srgm_core.trackers.remote.apis.jira._FIELDS", "created")
    with running("jira", releases=RELEASES) as tracker:
        fetch(tracker)
        assert (fetch(tracker).updated, named(store)) == (0, 0)


def test_later_imports_are_used_once_they_cover_the_stored_issues(store):
    def put(numbers, **cells):
        rows = [issue(f"A-{number}", number, **cells) for number in numbers]
        notes = import_dataset(store, dataset(rows, "prj")).notes
        return named(store), any("none is used yet" in note for note in notes)

    assert put(range(20)) == (0, False)
    assert put(range(15, 20), fix_versions="1.1") == (0, True)
    assert put(range(15), fix_versions="1.1") == (20, False)
    assert put(range(20)) == (20, False)
    assert put([0], fix_versions="") == (19, False)
