"""What a scan makes of odd trackers, of a dead token, of being stopped, and of another scan on its store."""

from datetime import timedelta

import pytest

import srgm_core
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.products import scanning
from srgm_core.workspace.products.scan_plan import NOT_REACHED
from srgm_core.workspace.products.scan_watch import ScanWatch
from tests.support.products import package_lock
from tests.support.trackers import NOT_FOUND


def by_name(found):
    return {row.name: row for row in found.rows}


@pytest.mark.parametrize(("settings", "issues"), [({"project": {"has_issues": False}}, "off"), ({"size": 0}, "none")])
def test_a_repository_without_issues_is_no_trouble_and_is_not_asked_again_while_fresh(
    world, monkeypatch, settings, issues
):
    tracker = world.add("core", world.tracker(**settings))
    (row,) = srgm_core.scan(world.lock("core@1.0.0")).rows
    tracker.requests.clear()
    srgm_core.scan("shop")
    assert (row.checkup.issues, row.trouble, tracker.requests) == (issues, None, [])
    monkeypatch.setattr(scanning, "FRESH_FOR", timedelta(0))
    srgm_core.scan("shop")
    assert tracker.requests


def test_a_repository_under_two_names_is_fetched_once_and_serves_both(world, store):
    forge = world.forge()
    tracker = forge.add("new")
    forge.add("old", same_as=tracker)
    found = srgm_core.scan(world.lock("new@1.0.0", "old@1.0.0"))
    assert [(row.component, row.trouble, row.fixed_since) for row in found.rows] == [("new", None, 10)] * 2
    assert (list(catalog_of(store).components), tracker.served) == (["new"], 40)


@pytest.mark.parametrize("answers", [True, False])
def test_beside_a_tracker_that_cannot_be_read_the_repositorys_own_issues_are_looked_at_once(world, answers):
    own = world.tracker(faults={} if answers else {"always": NOT_FOUND})
    world.service.add("npm:core", tracker="https://bugs.launchpad.net/core", repository=own.address)
    (row,) = srgm_core.scan(world.lock("core@1.0.0")).rows
    assert (row.other_tracker, row.trouble, own.asked) == (own.address if answers else None, None, 1)
    srgm_core.scan("shop")
    assert own.asked == (1 if answers else 2)


def test_a_dead_token_is_sent_once_and_told_in_each_row_and_once_to_the_gate(world):
    forge = world.forge(token="expired", refusal=(401, {"message": "Bad credentials"}, {}))
    forge.add("one"), forge.add("two")
    found = srgm_core.scan(world.lock("one@1.0.0", "two@1.0.0"))
    assert (len(forge.requests), len(found.dead_tokens), found.gate("replace").passed) == (1, 1, False)
    assert all("give a valid one" in row.trouble for row in found.rows)


def test_stale_data_that_failed_or_was_not_reached_does_not_pass_for_fresh(world, monkeypatch):
    trackers, lock = [world.add(name) for name in "abc"], world.lock("a@1.1.0", "b@1.1.0", "c@1.1.0")
    assert srgm_core.scan(lock).gate("upgrade").outcome == "pass"
    trackers[1].faults = {"always": NOT_FOUND}

    def stop_at_the_third(step):
        if step.stage == "fetching" and step.done == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(scanning, "FRESH_FOR", timedelta(0))
    with pytest.raises(KeyboardInterrupt):
        srgm_core.scan("shop", watch=ScanWatch(stop_at_the_third))
    rows = by_name(srgm_core.scan("shop", offline=True))
    assert (rows["a"].trouble, "status 404" in rows["b"].trouble, rows["c"].trouble) == (None, True, NOT_REACHED)


def once(interruption):
    """A watcher that lets another run have the store, at the first chance."""
    waiting = [interruption]
    return lambda _: waiting and waiting.pop()()


def test_a_scan_that_another_overtakes_goes_on_with_its_own_list(world):
    for name in ("both", "ours", "theirs"):
        world.add(name, world.tracker(page_size=10))
    theirs, others = world.file("other.json", package_lock(["both@1.1.0", "theirs@1.0.0"])), []
    interrupt = once(lambda: others.append(srgm_core.scan(theirs, name="shop")))
    watch = ScanWatch(tracker=lambda _: Watch(interrupt))
    ours = srgm_core.scan(world.lock("both@1.0.0", "ours@1.0.0"), name="shop", watch=watch)
    said = [{row.name: (row.fixed_since, row.trouble) for row in found.rows} for found in (ours, *others)]
    assert said == [{"both": (10, None), "ours": (10, None)}, {"both": (0, None), "theirs": (10, None)}]


def test_a_free_name_that_is_taken_meanwhile_gives_neither_a_trouble_nor_the_wrong_tracker(world, store):
    ours, theirs = world.add("ours"), world.add("theirs", world.tracker(size=3))
    other = world.file("other.json", package_lock(["theirs@1.0.0"]))
    interrupt = once(lambda: srgm_core.scan(other, name="other"))
    watch = ScanWatch(lambda step: step.name and interrupt(step))
    (row,) = srgm_core.scan(world.lock("ours@1.0.0"), watch=watch).rows
    addresses = {name: stored.address for name, stored in catalog_of(store).components.items()}
    assert (addresses, row.component, row.trouble) == (
        {"prj": theirs.address, "own/prj": ours.address},
        "own/prj",
        None,
    )


def test_the_store_says_from_the_start_what_is_not_up_to_date_so_that_a_kill_cannot_hide_it(world, monkeypatch):
    world.add("a"), world.add("b")
    srgm_core.scan(world.lock("a@1.1.0", "b@1.1.0"))
    monkeypatch.setattr(scanning, "FRESH_FOR", timedelta(0))
    troubled = []

    def look(step):
        if step.name:
            troubled.append(sorted(row.name for row in srgm_core.scan("shop", offline=True).rows if row.trouble))

    srgm_core.scan("shop", watch=ScanWatch(look))
    assert troubled == [["a", "b"], ["b"]]
