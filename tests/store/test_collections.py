"""A collection's steps in the store, with all rows compared."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from srgm_core.store import staging
from srgm_core.store.catalog import Collection, catalog_of
from srgm_core.store.components import dated_releases
from srgm_core.store.dataset_import import Imported
from srgm_core.store.staging import HistoryStart, ProjectFacts
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.remote.project import Project
from srgm_core.workspace.sources import open_named
from tests.support.data import START, issue
from tests.support.stores import changing, claim, dataset

ADDRESS, BEGAN, REACHED = "https://github.com/own/prj", datetime(2021, 2, 1, 12), START + timedelta(10)
FIRST = Collection("prj", "github", ADDRESS, None, BEGAN, "older", 2, True, REACHED, True)
REFRESH = Collection("prj", "github", ADDRESS, BEGAN, BEGAN + timedelta(7), None, 1)
LEARNT = ProjectFacts(Releases({"v1": START}), ("A note.",), Project(archived=True))
NOTHING = ProjectFacts(Releases(), (), Project(archived=False))


def page(*days, **fields):
    return dataset([issue(str(day), day, **fields) for day in days]).issues


def held(store):
    return {int(row["key"]): row["status"] for row in open_named("prj", store).issues.to_pylist()}


def standing(store):
    one = catalog_of(store).components["prj"]
    return one.partial, one.collected_from, one.complete_from, one.older_cursor, one.archived, one.used_token


def test_staged_pages_add_up_unless_the_collection_starts_afresh(filled):
    with changing(filled) as change:
        staging.stage_pages(filled, replace(FIRST, cursor="a"), [page(1)], afresh=True)
        staging.stage_pages(filled, replace(FIRST, cursor="b"), [page(2)], afresh=True)
        staging.stage_pages(filled, FIRST, [page(3), page(4)], afresh=False)
    assert (change.gone, change.come["collections"]) == ({}, [vars(FIRST) | {"pull_links": None}])
    assert (change.tables, [row["key"] for row in change.come["staged_issues"]]) == (
        {"collections", "staged_issues"},
        ["2", "3", "4"],
    )
    with changing(filled) as undone:
        staging.abandon(claim(filled))
    assert (undone.gone, undone.come) == (change.come, {})


def test_a_collection_from_partial_to_shortened_to_whole(filled):
    with changing(filled) as change:
        staging.stage_pages(filled, FIRST, [page(30, status="Open")], afresh=True)
        staging.publish_partial(claim(filled), FIRST, NOTHING)
        assert (standing(filled), held(filled)) == ((True, None, REACHED, "older", False, True), {30: "Open"})

        assert staging.publish(claim(filled), FIRST, [page(30, 20)], False, LEARNT) == Imported(
            "prj", "issue", 1, 1, 2, ("A note.",)
        )
        assert (standing(filled), held(filled)) == (
            (False, BEGAN, REACHED, "older", True, True),
            {20: "Closed", 30: "Closed"},
        )
        first = open_named("prj", filled)
        assert (first.observed_until, first.address, first.release_dates) == (BEGAN.date(), ADDRESS, {"v1": START})

        staging.add_older(claim(filled), [page(5), page(5)], HistoryStart(START, "oldest", 9), LEARNT)
        assert (standing(filled), set(held(filled))) == ((False, BEGAN, START, "oldest", True, True), {5, 20, 30})
        staging.add_older(claim(filled), [page(-9)], HistoryStart(START, None, 0), LEARNT)
        assert set(held(filled)) == {-9, 5, 20, 30}
        assert standing(filled) == (False, BEGAN, None, None, True, True)
    assert (change.gone, set(change.come)) == ({}, {"components", "issues", "weekly_counts", "release_dates"})


def test_a_refresh_moves_the_mark_and_takes_no_closed_stray_from_the_missing_years(filled):
    staging.publish(claim(filled), FIRST, [page(20, 2)], True, LEARNT)
    with changing(filled) as change:
        staging.publish(
            claim(filled),
            REFRESH,
            [page(2, 7, 9, 40, status="Open", resolution="", resolved=""), page(8)],
            True,
            NOTHING,
        )
    assert held(filled) == {2: "Open", 7: "Open", 9: "Open", 20: "Closed", 40: "Open"}
    assert standing(filled) == (False, REFRESH.began, REACHED, "older", False, True)
    assert (change.tables, len(change.come["components"])) == ({"components", "issues", "weekly_counts"}, 1)
    assert open_named("prj", filled).observed_until == REFRESH.began.date()


def test_a_whole_collection_replaces_the_issues_and_leaves_no_trace_of_the_deleted(filled):
    staging.publish(claim(filled), FIRST, [page(20, summary="Since deleted"), page(30)], True, NOTHING)
    assert b"Since deleted" in filled.path.read_bytes()
    staging.publish(claim(filled), replace(FIRST, cursor=None), [page(30, 1)], True, NOTHING)
    assert (set(held(filled)), standing(filled)[2:4]) == ({1, 30}, (None, None))
    assert b"Since deleted" not in filled.path.read_bytes()


def test_late_release_dates_are_the_trackers_and_replace_none_of_the_users(filled):
    assert open_named("mine", filled).notes == ()
    with changing(filled) as change:
        staging.keep_project_facts(
            claim(filled, "mine"),
            ProjectFacts(Releases({"1.0": date(2000, 1, 1), "2.0": START}), ("Late.",), Project(archived=False)),
        )
    assert (set(change.gone), [row["version"] for row in change.come["release_dates"]]) == ({"components"}, ["2.0"])
    assert (open_named("mine", filled).notes, len(change.come["components"])) == (("Late.",), 1)
    components = catalog_of(filled).components
    assert [dated_releases(filled, components[name]) for name in ("mine", "bystander")] == [
        {"0.9", "1.0", "2.0"},
        {"0.9", "1.0"},
    ]
