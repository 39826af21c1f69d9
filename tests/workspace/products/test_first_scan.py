"""The order of a scan's trackers, what goes on meanwhile, and what it says of the quota."""

import re
import threading

import pytest

import srgm_core
from srgm_core.store.catalog import catalog_of
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.products import scanning
from srgm_core.workspace.products.scan_watch import AnonymousHour, ScanWatch
from srgm_core.workspace.refreshing import refresh
from tests.support.trackers import days_ago

HUGE = {"size": 3000, "step": 0.2, "quiet": 0.2, "page_size": 100}
PATIENCE = 30


def scanned(world, *pins, **watching):
    return srgm_core.scan(world.lock(*pins), watch=ScanWatch(**watching))


def visits_in(steps):
    return [step.name for step in steps if step.name]


def by_name(found):
    return {row.name: row for row in found.rows}


def test_the_services_counts_put_the_small_first_and_give_the_hours_reach(world):
    forge, steps, hours = world.forge(quota=60), [], []
    for name, count in (("a-huge", 5000), ("b-middling", 300), ("c-small", 2)):
        forge.add(name, open_issues=count)
    scanned(world, "a-huge@1.0.0", "b-middling@1.0.0", "c-small@1.0.0", step=steps.append, hour=hours.append)
    assert (visits_in(steps), hours) == (["c-small", "b-middling", "a-huge"], [AnonymousHour(3, 2)])


def test_the_hour_is_told_again_when_github_names_less_than_its_usual_quota(world):
    forge, hours = world.forge(quota=10), []
    for name in "abcdef":
        forge.add(name)
    scanned(world, *(f"{name}@1.0.0" for name in "abcdef"), hour=hours.append)
    assert hours == [AnonymousHour(6, 6), AnonymousHour(6, 2)]


@pytest.mark.parametrize(("points", "told"), [(20, [AnonymousHour(2, 1, has_token=True)]), (1000, [])])
def test_with_a_token_githubs_counts_give_the_order_and_only_a_short_quota_is_told(world, points, told):
    forge, steps, hours = world.forge(token="secret", quota=points), [], []
    forge.add("a-huge", **HUGE), forge.add("b-small")
    scanned(world, "a-huge@1.0.0", "b-small@1.0.0", step=steps.append, hour=hours.append)
    assert (visits_in(steps), hours) == (["b-small", "a-huge"], told)
    assert not any("/projects/" in request.path for request in world.service.requests)


def test_the_service_hears_of_no_project_that_it_has_not_named(world):
    named, own = world.add("named"), world.tracker()
    world.service.add("npm:mapped")
    srgm_core.scan(world.lock("named@1.0.0", "mapped@1.0.0"), map={"npm:mapped": own.address})
    (asked,) = [request.path for request in world.service.requests if "/projects/" in request.path]
    assert named.root.rpartition(":")[2] in asked


@pytest.mark.parametrize("said_to_be_open", [None, 0, "many"])
def test_a_huge_tracker_of_unknown_or_wrong_size_gives_way_and_leaves_the_quota_to_the_small(world, said_to_be_open):
    forge = world.forge(quota=15)
    forge.add("a-huge", open_issues=said_to_be_open, **HUGE), forge.add("b-small"), forge.add("c-small")
    rows = by_name(scanned(world, "a-huge@1.0.0", "b-small@1.0.0", "c-small@1.0.0"))
    assert "a-huge" in forge.requests[0].target
    assert [name for name, row in rows.items() if row.state == "judged"] == ["b-small", "c-small"]
    assert "limits the rate" in rows["a-huge"].trouble


def test_one_that_gave_way_is_resumed_without_fetching_a_page_twice(world, store):
    forge, steps = world.forge(), []
    huge, _ = forge.add("a-huge", **HUGE), forge.add("b-small")
    found = scanned(world, "a-huge@1.0.0", "b-small@1.0.0", step=steps.append)
    assert visits_in(steps) == ["a-huge", "b-small", "a-huge"]
    assert [(step.done, step.total) for step in steps if step.stage == "fetching"] == [(0, 2), (0, 2), (1, 2), (2, 2)]
    assert (found.gate("upgrade").unchecked, huge.served) == ([], catalog_of(store).components["a-huge"].size)


def test_without_a_token_every_row_has_its_versions_before_github_is_asked(world):
    forge, shown = world.forge(), []
    forge.add("core"), forge.add("dead", entry={"deprecated": {"1.1.0": "Use another"}})

    def rows(so_far):
        if not forge.requests:
            shown[:] = [(row.name, row.checkup.gap.newest, row.checkup.gap.days, row.flags) for row in so_far.rows]

    scanned(world, "core@1.0.0", "dead@1.1.0", rows=rows)
    assert shown == [("dead", "1.1.0", 0, ("deprecated",)), ("core", "1.1.0", 50, ())]


def test_rows_are_shown_as_they_are_done_and_every_watcher_is_in_the_scans_own_thread(world, monkeypatch):
    monkeypatch.setattr(scanning, "_TIME_PER_SHOWING", 0)
    forge, judged, threads = world.forge(), [], set()
    forge.add("one"), forge.add("two")

    def note(told):
        threads.add(threading.current_thread())

    def rows(so_far):
        note(so_far)
        judged.append(so_far.wanted.coverage["judged"])

    scanned(world, "one@1.0.0", "two@1.0.0", step=note, hour=note, tracker=lambda _: Watch(note), rows=rows)
    assert (list(dict.fromkeys(judged)), threads) == ([0, 1, 2], {threading.current_thread()})


def hold_back(world, name):
    """The service answers on this package once the event is set. The list tells, for each answer, whether it was."""
    released, answered, right_answer = threading.Event(), [], world.service.answer

    def answer(request):
        if request.path.endswith(f"/{name}"):
            answered.append(released.wait(PATIENCE))
        return right_answer(request)

    world.patch.setattr(world.service, "answer", answer)
    return released, answered


def test_with_a_token_a_tracker_is_read_while_the_service_is_still_being_asked(world):
    forge = world.forge(token="secret")
    forge.add("early"), forge.add("late")
    was_read, overlapped = hold_back(world, "late")
    found = scanned(world, "early@1.0.0", "late@1.0.0", tracker=lambda _: Watch(lambda _: was_read.set()))
    assert (overlapped, found.coverage["judged"], forge.most_at_once) == ([True], 2, 1)


def test_a_stop_does_not_wait_for_a_service_that_hangs(world, store):
    world.add("early"), world.add("late")
    released, answered = hold_back(world, "late")

    def stop(step):
        if step.done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scanned(world, "early@1.0.0", "late@1.0.0", step=stop)
    assert answered == []
    released.set()
    assert [row.name for row in srgm_core.scan("shop", offline=True).rows if row.looked_up] == ["early"]


def test_a_package_that_hangs_holds_back_no_other_row_and_is_asked_for_last(world, monkeypatch):
    monkeypatch.setattr(scanning, "_STRAGGLING_SECONDS", 0.5)
    forge = world.forge()
    forge.add("a-stuck"), forge.add("b"), forge.add("c")
    released, answered = hold_back(world, "a-stuck")

    def rows(so_far):
        if [row.name for row in so_far.rows if row.state != "judged" or not row.checkup.gap.newest] == ["a-stuck"]:
            released.set()

    found = scanned(world, "a-stuck@1.0.0", "b@1.0.0", "c@1.0.0", rows=rows)
    assert (set(answered), [(row.state, row.trouble) for row in found.rows]) == ({True}, [("judged", None)] * 3)


def test_the_hour_follows_the_costs_that_are_seen(world):
    forge, hours, names = world.forge(quota=30), [], "abcdefghijkl"
    for name in names:
        forge.add(name, open_issues=200, page_size=100)
    found = scanned(world, *(f"{name}@1.0.0" for name in names), hour=hours.append)
    assert hours[0].in_reach < hours[-1].in_reach == sum(not row.trouble for row in found.rows) < len(names)


def test_a_spent_quota_reaches_nothing_and_is_one_cause_with_its_time(world):
    forge, hours = world.forge(quota=4), []
    forge.add("a", **HUGE), forge.add("b", **HUGE, open_issues=5000), forge.add("c", **HUGE, open_issues=5000)
    found = scanned(world, "a@1.0.0", "b@1.0.0", "c@1.0.0", hour=hours.append)
    assert hours[-1] == AnonymousHour(3, 0)
    for row in found.rows:
        assert re.search(r"minutes, until \d\d:\d\d UTC on .*Resume after that.*GITHUB_TOKEN\.$", row.trouble)


def test_a_component_that_is_refreshed_by_name_becomes_the_users(world, store):
    forge = world.forge()
    forge.add("a"), forge.add("b")
    scanned(world, "a@1.0.0", "b@1.0.0")
    assert [done.error for names in ([], ["a"]) for done in refresh(store, names)] == [None, None]
    assert catalog_of(store).only_serving == {"b"}


OLD_PIN = {"versions": {"1.0.0": 800, "3.0.0": 100}}


def test_a_known_pins_history_comes_in_one_visit_and_from_the_reserve_too(world, store):
    forge, steps = world.forge(quota=14), []
    forge.add("big", entry=OLD_PIN, size=3000, step=1, page_size=100)
    (row,) = scanned(world, "big@1.0.0", step=steps.append).rows
    assert (visits_in(steps), len(forge.requests), row.history_trouble) == (["big"], 14, None)
    assert catalog_of(store).components["big"].complete_from <= days_ago(982).date()


def test_a_quota_that_cuts_the_older_history_is_told_in_the_row_and_the_next_scan_goes_on(world):
    forge = world.forge(quota=8)
    big = forge.add("big", entry=OLD_PIN, size=3000, step=1, page_size=100)
    (row,) = scanned(world, "big@1.0.0").rows
    assert (row.state, row.trouble) == ("judged", None)
    assert "older issues were not read" in row.history_trouble and "Resume after that" in row.history_trouble
    forge.quota = 60
    (row,) = srgm_core.scan("shop").rows
    assert (row.history_trouble, big.served) == (None, 1000)


def test_a_row_that_shows_no_fix_in_its_usual_span_gets_another_round(world, store):
    forge, steps = world.forge(), []
    forge.add("big", size=1500, step=1, page_size=100, opened=set(range(1200, 1501)))
    (row,) = scanned(world, "big@1.0.0", step=steps.append).rows
    assert [step.stage for step in steps if step.name] == ["fetching", "older-history"]
    assert (catalog_of(store).components["big"].complete_from, row.has_doubt) == (None, False)
