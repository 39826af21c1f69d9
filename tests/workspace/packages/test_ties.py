from datetime import date, timedelta

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import delete_component, keep_release_dates, rename_component
from srgm_core.store.packages import forget_tie, keep_ties, stored_ties
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import collect
from srgm_core.workspace.packages.looking_up import look_up
from srgm_core.workspace.packages.resolving import confirm_hosts, packages_of, resolve, tie_collected, users_tie
from srgm_core.workspace.refreshing import refresh
from srgm_core.workspace.sources import open_named
from tests.support.package_service import package
from tests.support.trackers import days_ago

pytestmark = pytest.mark.usefixtures("in_memory")


def resolved(store, *packages):
    look_up(store, packages)
    return list(resolve(store, dict.fromkeys(packages, ())).values())


def fetch(store, *packages):
    resolutions = resolved(store, *packages)
    collect(store, resolutions[0].request(store), resolutions[0].access(Access()))
    tie_collected(store, resolutions)
    return open_named(resolutions[0].name, store)


def ages(dataset):
    return {name: (days_ago(0).date() - released).days for name, released in dataset.release_dates.items()}


def test_the_users_dates_outrank_the_services_which_outrank_tags(store, service, allowed):
    versions = {"1.0.0": 400, "1.1.0": 100, "1.2.0": 50, "1.3.0": 9, "2.0.0rc1": 3}
    thing = service.add("pypi:thing", tracker=allowed.address, versions=versions, default="1.2.0", dependents=12)
    dataset = fetch(store, thing)
    assert (ages(dataset), dataset.dependents) == ({"v1.0.0": 400, "v1.1.0": 100, "1.2.0": 50}, 12)
    keep_release_dates(store, "prj", {"1.2.0": date(2020, 1, 2)})
    service.entry(thing).default = "1.3.0"
    look_up(store, [thing], fresh_for=timedelta(0))
    dataset = open_named("prj", store)
    assert (dataset.release_dates["1.2.0"], ages(dataset)["1.3.0"]) == (date(2020, 1, 2), 9)
    keep_release_dates(store, "prj", dict.fromkeys(("v1.1.0", "1.3.0")))
    assert set(open_named("prj", store).release_dates) == {"v1.0.0", "1.2.0"}


def test_packages_that_share_a_tracker_give_only_the_projects_own_versions(store, service, allowed):
    core = service.add("npm:core", tracker=allowed.address, versions={"1.0.0": 365, "1.1.0": 95})
    plugin = service.add("npm:plugin", tracker=allowed.address, versions={"1.0.0": 900, "7.0.0": 10})
    assert ages(fetch(store, core, plugin)) == {"v1.0.0": 365, "v1.1.0": 95}
    assert [tie.package for tie in packages_of(store, "prj")] == [core, plugin]


def test_a_part_of_a_project_dates_the_releases_after_the_last_tag(store, service, allowed):
    allowed.releases = {"v1.0.0": 360}
    core = service.add("npm:@prj/core", tracker=allowed.address, versions={"1.0.0": 365, "1.1.0": 95})
    assert ages(fetch(store, core)) == {"v1.0.0": 365, "1.1.0": 95}


@pytest.mark.parametrize(("other", "dated"), [({"1.0.0": 399, "1.1.0": 100}, 2), ({"5.0.0": 20}, 0)])
def test_without_tags_packages_must_agree_on_the_versions(store, service, allowed, other, dated):
    allowed.releases = {}
    first = service.add("npm:first", tracker=allowed.address)
    second = service.add("npm:second", tracker=allowed.address, versions=other)
    assert len(fetch(store, first, second).release_dates) == dated


def test_each_tracker_has_one_name(store):
    links = {"npm:a": "github:o/core", "npm:b": "github:O/Core", "npm:c": "github:other/core"}
    found = resolve(store, {package(name): [Link("repository", url)] for name, url in links.items()})
    assert [resolution.name for resolution in found.values()] == ["core", "core", "other/core"]


def test_an_unknown_host_waits_for_the_user_and_never_gets_a_token(store, service, tracker, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "secret")
    thing, other = (service.add(name, tracker=tracker.address) for name in ("pypi:thing", "pypi:other"))
    with pytest.raises(InputError, match="no tracker that may be fetched"):
        fetch(store, thing)
    assert tracker.requests == []
    confirm_hosts(store, resolved(store, thing))
    assert [resolution.choice.state for resolution in resolved(store, thing, other)] == ["chosen", "unconfirmed"]
    fetch(store, thing)
    forget_tie(store, thing)
    assert [done.error for done in refresh(store)] == [None]
    assert tracker.requests
    assert "secret" not in str(tracker.requests)


def test_a_confirmation_does_not_cover_a_new_link(store, service, tracker):
    thing = service.add("pypi:thing", tracker=tracker.address)
    confirm_hosts(store, resolved(store, thing))
    service.entry(thing).tracker = "https://gitlab.evil.example/o/r"
    look_up(store, [thing], fresh_for=timedelta(0))
    assert resolved(store, thing)[0].choice.state == "unconfirmed"


def test_the_users_tie_outranks_links_and_follows_its_component(store, service, tracker):
    thing = service.add("pypi:thing", tracker="https://bugs.launchpad.net/thing")
    keep_ties(store, [users_tie(store, thing, tracker.address)])
    fetch(store, thing)
    rename_component(store, "prj", "mine")
    (found,) = resolved(store, thing)
    assert (found.choice.reason, found.component) == ("user", "mine")
    delete_component(store, "mine")
    assert (stored_ties(store)[thing].address, stored_ties(store)[thing].component) == (tracker.address, None)


def test_a_package_can_be_tied_to_an_example_but_not_to_nonsense(store):
    flask = package("pypi:flask")
    keep_ties(store, [users_tie(store, flask, "example:flask")])
    assert resolve(store, {flask: ()})[flask].component == "example:flask"
    with pytest.raises(InputError, match="stored component or an address"):
        users_tie(store, flask, "no such thing")


def test_an_unchanged_answer_leaves_the_component_as_it_is(store, service, allowed):
    thing = service.add("pypi:thing", tracker=allowed.address)
    fetch(store, thing)
    before = catalog_of(store).components["prj"].revision
    look_up(store, [thing], fresh_for=timedelta(0))
    assert catalog_of(store).components["prj"].revision == before
