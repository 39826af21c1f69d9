from datetime import timedelta

import pytest

from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.store.packages import stored_facts
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.packages.looking_up import look_up
from tests.support.package_service import package
from tests.support.trackers import days_ago

pytestmark = pytest.mark.usefixtures("in_memory")

NO_SLEEP = Patience(sleep=lambda _: None)


def failures_of(store, packages, **settings):
    failures = {}
    found = look_up(store, packages, patience=NO_SLEEP, failed=failures.__setitem__, **settings)
    return found, failures


def test_facts_are_read_and_kept(store, service, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "secret")
    versions = {"1.9.0": 300, "1.10.0": 100, "0.1": None, "2.0.0-rc.1": 5}
    core = service.add(
        "npm:@babel/core", versions=versions, tracker="https://t.example/x", deprecated={"1.9.0": "old"}, dependents=7
    )
    facts = look_up(store, [core], Access("typed"))[core]
    assert (facts.newest, facts.deprecated, facts.dependents) == ("1.10.0", False, 7)
    assert facts.links == (Link("tracker", "https://t.example/x"),)
    assert facts.versions.find("v1.9") == ("1.9.0", days_ago(300).date(), True)
    assert "0.1" not in facts.versions.dates
    assert stored_facts(store, [core]) == {core: facts}
    assert service.requests[0].path == "/v3/systems/npm/packages/%40babel%2Fcore"
    assert not any("Authorization" in request.headers for request in service.requests)


def test_only_what_is_missing_or_stale_is_asked_for(store, service):
    packages = [service.add("pypi:a-b"), package("pypi:nobody"), package("composer:a/b")]
    assert [facts.known for facts in look_up(store, [package("pypi:A_b"), *packages]).values()] == [True, False, False]
    asked, state = len(service.requests), store.state
    look_up(store, packages)
    assert (len(service.requests), store.state) == (asked, state)
    look_up(store, packages, fresh_for=timedelta(0))
    assert len(service.requests) == 2 * asked


def test_deprecation_and_archiving(store, service):
    old = service.add("npm:old", deprecated={"1.1.0": "Use\x1b[2J\nnew"})
    done = service.add("pypi:done", more={"projectStatus": {"status": "archived"}})
    found = look_up(store, [old, done])
    assert (found[old].deprecated, found[old].deprecation_reason) == (True, "Use [2J new")
    assert (found[done].deprecated, found[done].archived) == (False, True)


@pytest.mark.parametrize("reply", [(500, "", {}), (200, "<html>", {}), (200, [], {}), (200, {}, {}), (403, {}, {})])
def test_one_failure_costs_only_its_package(store, service, reply):
    bad, good = service.add("npm:bad", faults=[reply] * 9), service.add("npm:good")
    found, failures = failures_of(store, [bad, good])
    assert (list(found), list(failures), list(stored_facts(store, [bad, good]))) == ([good], [bad], [good])


def test_an_oversized_reply_is_refused(store, service):
    huge = service.add("npm:huge", faults=[(200, {"packageKey": "x" * 17_000_000}, {})])
    assert huge in failures_of(store, [huge])[1]


def test_odd_fields_are_passed_over(store, service):
    versions = [None, {"versionKey": 3}, {"versionKey": {"version": "../1"}}]
    versions.append({"versionKey": {"version": "1.0"}, "publishedAt": "0001-01-01T00:00:00Z"})
    replies = [{"packageKey": {}, "versions": versions}, {"versionKey": {}, "links": [{"label": [], "url": 1}, 2]}]
    odd = service.add("npm:odd", faults=[*((200, reply, {}) for reply in replies), (500, "", {})])
    facts = look_up(store, [odd])[odd]
    assert (facts.newest, facts.versions.dates, facts.links, facts.dependents) == ("1.0", {}, (), None)


def test_a_rate_limit_is_waited_out(store, service):
    busy, waits = service.add("npm:busy", faults=[(429, "", {"Retry-After": 7})] * 2), []
    found = look_up(store, [busy, service.add("npm:calm")], patience=Patience(sleep=waits.append))
    assert (found[busy].known, waits) == (True, [7])


def test_a_redirect_to_another_host_is_not_followed(store, service, tracker):
    moved = service.add("npm:moved", faults=[(302, "", {"Location": tracker.address})])
    assert (list(failures_of(store, [moved])[1]), tracker.requests) == ([moved], [])


def test_a_dead_service_is_given_up_at_once(store):
    packages, waits, failures = [package(f"npm:p{number}") for number in range(40)], [], {}
    assert look_up(store, packages, patience=Patience(sleep=waits.append), failed=failures.__setitem__) == {}
    assert (len(failures), len(waits)) == (40, 2)
    assert "could not be reached" in failures[packages[-1]]


def test_older_facts_outlast_a_failure(store, service):
    kept = service.add("npm:kept")
    before = look_up(store, [kept])
    service.entry(kept).faults = [(500, "", {})] * 9
    assert failures_of(store, [kept], fresh_for=timedelta(0))[0] == before


def test_a_stopped_look_up_keeps_its_answers(store, service):
    packages = [service.add(f"npm:p{number}") for number in range(20)]

    def stop(done, _total):
        if done == 10:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        look_up(store, packages, progress=stop)
    assert len(stored_facts(store, packages)) >= 10


def test_a_long_look_up_saves_as_it_goes_so_that_a_kill_loses_little(store, service, monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.packages.looking_up._SAVE_EVERY_SECONDS", -1)
    packages, saved = [service.add(f"npm:p{number}") for number in range(3)], []
    look_up(store, packages, progress=lambda *_: saved.append(len(stored_facts(store, packages))))
    assert len(saved) == 3 and all(stored >= done for done, stored in enumerate(saved, 1))


def test_one_that_failed_is_asked_again_after_all_the_others(store, service):
    packages = [service.add("npm:bad", faults=[(500, "", {})]), *(service.add(f"npm:p{n}") for n in range(30))]
    found, failures = failures_of(store, packages)
    assert (list(found), failures) == (packages, {})
    assert ["/bad" in request.path for request in service.requests[-4:]] == [False, True, True, True]


def test_a_shared_app_asks_only_a_service_that_its_operator_allows(store, service, monkeypatch):
    monkeypatch.delenv("SRGM_PACKAGE_SERVICE")
    monkeypatch.setattr("srgm_core.dependencies.packages.service._DEPS_DEV", service.root)
    thing = service.add("npm:thing")
    assert "operator" in failures_of(store, [thing], access=Access(hosts=("github.com",)))[1][thing]
    assert service.requests == []
    assert thing in look_up(store, [thing], Access(hosts=(service.root.removeprefix("http://"),)))
