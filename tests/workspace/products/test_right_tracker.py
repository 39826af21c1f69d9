"""Trackers that are probably the wrong ones, that are turned off, or that have two names."""

import json

import pytest

from srgm_core.store.catalog import catalog_of
from tests.support.package_service import package
from tests.support.pages import opened, press, with_row_open

BUSY = {f"1.{minor}.0": 400 - 60 * minor for minor in range(7)}
OFF = {"has_issues": False}


def scanned(srgm, lock, *flags):
    found = json.loads(srgm("scan", lock, "--json", "--fail-on", "upgrade", *flags).out)
    return {row["name"]: row for row in found["dependencies"]}, found


@pytest.mark.parametrize(
    ("tracker", "said"),
    [
        ({"size": 120, "quiet": 300}, "Its tracker has been silent since"),
        ({"size": 30, "step": 24, "quiet": 300}, "Its tracker has been silent since"),
        ({"size": 15, "step": 90, "quiet": 800}, "Its tracker has been silent since"),
        ({"size": 120, "quiet": 170}, "Its tracker has been silent since"),
        ({"size": 30, "step": 130}, "Its tracker gets hardly any issues"),
        ({"size": 3, "step": 100}, "Its tracker gets hardly any issues"),
        ({"size": 0, "project": {"id": 7}}, "Its tracker has no issue at all, yet"),
    ],
)
def test_a_silent_or_tiny_tracker_of_a_package_that_goes_on_releasing_is_in_doubt(world, srgm, tracker, said):
    world.add("lib", world.tracker(**tracker), versions=BUSY)
    rows, _ = scanned(srgm, world.lock("lib@1.6.0"))
    assert (rows["lib"]["advice"], rows["lib"]["flags"]) == ("unknown", ["doubtful-tracker"])
    assert said in rows["lib"]["reason"] and "probably the wrong tracker" in rows["lib"]["reason"]
    assert "The bugs of lib are probably tracked somewhere else." in srgm("scan", "shop").text
    assert scanned(srgm, world.lock("lib@1.5.0"))[1]["gate"]["outcome"] == "incomplete"


@pytest.mark.parametrize(
    ("tracker", "versions", "flags"),
    [
        ({}, BUSY, []),
        ({"size": 3, "step": 100}, {"1.0.0": 900, "1.6.0": 100}, []),
        ({"size": 120, "quiet": 300}, {"1.0.0": 900, "1.6.0": 310}, ["silent"]),
    ],
)
def test_a_lively_tracker_a_small_package_and_a_dead_project_are_not(world, srgm, tracker, versions, flags):
    world.add("lib", world.tracker(**tracker), versions=versions)
    assert scanned(srgm, world.lock("lib@1.6.0"))[0]["lib"]["flags"] == flags


def test_a_silent_jira_is_left_for_the_repositorys_own_issues_with_one_press(world, srgm):
    own = world.tracker()
    world.add("lib", world.tracker("jira", size=120, quiet=300), versions=BUSY, repository=own.address)
    assert f"--map pkg:npm/lib={own.address}" in srgm("scan", world.lock("lib@1.6.0")).text
    press(with_row_open(opened("dependencies"), "shop", "pkg:npm/lib"), "Use its repository's issues")
    row = scanned(srgm, "shop")[0]["lib"]
    assert (row["tracker"], row["advice"], row["flags"]) == (own.address, "keep", [])


def test_the_user_may_vouch_for_a_tiny_tracker(world, srgm):
    tracker = world.add("lib", world.tracker(size=3, step=100), versions=BUSY)
    assert scanned(srgm, world.lock("lib@1.6.0"), "--map", f"npm:lib={tracker.address}")[0]["lib"]["flags"] == []


@pytest.mark.parametrize(
    ("archived", "advice", "outcome"), [(True, "replace", "fail"), (False, "unknown", "incomplete")]
)
def test_a_repository_with_its_issues_turned_off_says_so_and_keeps_its_facts(world, srgm, archived, advice, outcome):
    world.add("lib", world.tracker(project=OFF | {"archived": archived}))
    rows, found = scanned(srgm, world.lock("lib@1.0.0"))
    row = rows["lib"]
    assert (row["state"], row["advice"], row["newest"], row["days_behind"]) == ("unsupported", advice, "1.1.0", 50)
    assert row["flags"] == ["archived", "issues-off"][not archived :] and "issues turned off" in row["reason"]
    assert (found["gate"]["outcome"], found["gate"]["unchecked"], row["error"]) == (outcome, [], None)
    assert "Scan again" not in srgm("scan", "shop").text


def two_names(world):
    """One server answers for a repository under two names."""
    tracker = world.add("new", world.tracker(project={"id": 7, "full_name": "own/prj"}))
    world.service.add("npm:old", versions={"1.0.0": 150, "1.1.0": 100}, tracker=tracker.address.replace("prj", "was"))
    tracker.replaced["/own/was"] = 301, {}, {"Location": tracker.address}
    return tracker


@pytest.mark.parametrize("first", ["new", "old"])
def test_a_repository_under_two_names_is_one_tracker(world, srgm, store, first):
    two_names(world)
    srgm("scan", world.lock(f"{first}@1.0.0"))
    rows, found = scanned(srgm, world.lock("new@1.0.0", "old@1.0.0"))
    assert len(catalog_of(store).components) == found["totals"]["trackers"] == 1
    assert found["totals"]["fixed_by_upgrading"] == rows["old"]["fixed_since"] == rows["new"]["fixed_since"] > 0


def test_collecting_the_other_name_refreshes_the_component_unless_a_copy_is_asked_for(world, srgm, store):
    other = world.service.entry(package("npm:old")).tracker if two_names(world) else None
    for arguments in (["npm:new"], ["npm:old"], [other]):
        assert srgm("collect", *arguments).status == 0
        assert list(catalog_of(store).components) == ["prj"]
    assert srgm("overview", "npm:old").status == srgm("collect", other, "--name", "copy").status == 0
    assert sorted(catalog_of(store).components) == ["copy", "prj"]


def test_go_versions_without_dates_take_those_of_the_tags(world, srgm):
    tracker = world.tracker(releases={}, tags={"v1.1.0": 100, "v1.0.0": 150})
    world.service.add("go:example.org/lib", versions={"v1.0.0": None, "v1.1.0": None}, tracker=tracker.address)
    rows, _ = scanned(srgm, world.file("go.mod", "module shop\ngo 1.22\nrequire example.org/lib v1.0.0\n"))
    assert [rows["example.org/lib"][key] for key in ("days_behind", "fixed_since", "advice")] == [50, 10, "upgrade"]


def test_an_earlier_stores_two_components_of_one_repository_count_once(world, srgm, store):
    tracker = two_names(world)
    tracker.project["id"] = None
    lock = world.lock("new@1.0.0", "old@1.0.0")
    assert scanned(srgm, lock)[1]["totals"]["fixed_by_upgrading"] == 20
    with store.writing() as db:
        db.execute("UPDATE components SET project_id = '7'")
    assert scanned(srgm, lock, "--offline")[1]["totals"]["fixed_by_upgrading"] == 10
