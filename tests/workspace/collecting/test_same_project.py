"""A collection goes only onto the project and the data that it began from."""

import pytest

from srgm_core import AdvisorError
from srgm_core.store.backing_up import backup_bytes, restore
from srgm_core.store.components import keep_rules
from srgm_core.workspace.collecting.collect import Reach
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.sources import open_named
from tests.support.stores import changing
from tests.support.trackers import GITHUB_GRAPHQL, days_ago, running


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL, "gitlab"])
def test_a_project_that_has_taken_over_the_name_is_refused(kind, fetch, store):
    with running(kind) as tracker:
        fetch(tracker)
        tracker.project = {"id": 2}
        for full in (False, True):
            with changing(store) as change, pytest.raises(AdvisorError, match="now leads to another project"):
                fetch(tracker, full=full)
            assert change.tables == set()


def test_nor_does_it_finish_another_projects_collection(fetch):
    with running("github", faults={2: (404, {}, {})}) as tracker:
        with pytest.raises(AdvisorError, match="partial"):
            fetch(tracker)
        tracker.project = {"id": 2}
        with pytest.raises(AdvisorError, match="another project"):
            fetch(tracker)


def test_without_an_id_another_project_shows_in_its_creation_dates(fetch, store, monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.collecting.passes.SAVE_EVERY_SECONDS", -1)
    with running("github", project={"id": None}, quiet=50) as tracker:
        fetch(tracker)
        tracker.project, tracker.created = {"id": 2}, lambda _: days_ago(0)
        with changing(store) as change, pytest.raises(AdvisorError, match="another project"):
            fetch(tracker)
    assert change.tables == set()


def test_a_restore_during_a_refresh_loses_no_issues(fetch, filled):
    with running("github", size=30, quiet=40) as tracker:
        fetch(tracker)
        with filled.writing() as db:
            db.execute("UPDATE components SET collected_from = collected_from - INTERVAL 30 DAY")
        backup = backup_bytes(filled)
        tracker.flood()
        tracker.edited = dict.fromkeys(tracker.edited, days_ago(0.05))
        assert fetch(tracker).size == 330
        with pytest.raises(AdvisorError, match="replaced by a restore"):
            fetch(tracker, watch=Watch(lambda _: restore(filled, "backup", backup)))
        assert (len(open_named("prj", filled).issues), fetch(tracker).size) == (30, 330)


@pytest.mark.parametrize("kind", ["github", GITHUB_GRAPHQL])
def test_a_restore_during_the_older_history_leaves_no_hole(kind, fetch, filled):
    with running(kind, size=100, step=20) as tracker:
        short = fetch(tracker, reach=Reach.NONE)
        backup = backup_bytes(filled)
        with pytest.raises(AdvisorError, match="replaced by a restore"):
            fetch(tracker, watch=Watch(lambda step: step.fetched == 49 and restore(filled, "backup", backup)))
    assert open_named("prj", filled).complete_from == short.complete_from


def test_the_user_may_change_the_rules_meanwhile(fetch, store):
    with running("github", size=100, step=20) as tracker:
        assert fetch(tracker, watch=Watch(ready=lambda name: keep_rules(store, name, ["label:x"], []))).size == 100
