import json
from datetime import timedelta

import pytest
from pypdf import PdfReader

import srgm_core
from srgm_core.store.catalog import catalog_of
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import Access, own_variable
from srgm_core.workspace.products import scanning
from srgm_core.workspace.products.scanning import ScanRequest, ScanWatch, scan_product
from tests.support.package_service import package
from tests.support.products import keep_component, rows_of
from tests.support.trackers import NOT_FOUND, days_ago


def rows(ran):
    return {row["name"]: row for row in json.loads(ran.out)["dependencies"]}


def states(found):
    return {name: row["state"] for name, row in found.items()}


def looked_up(world):
    return {request.path.split("/")[5] for request in world.service.requests if "/packages/" in request.path}


def host(tracker):
    return tracker.root.removeprefix("http://")


def test_from_a_lock_file_through_the_stand_ins_to_a_pdf(world, srgm, store):
    shared = world.add("core")
    world.add("core-plugin", shared)
    world.add("jira-lib", world.tracker("jira"))
    world.add("dead", world.tracker(project={"archived": True}))
    world.add("tiny", world.tracker(size=3))
    world.service.add("npm:launched", tracker="https://bugs.launchpad.net/launched")
    unasked = world.add("deep"), world.add("tester")
    direct = (
        "core@1.0.0",
        "core-plugin@1.0.0",
        "jira-lib@1.1.0",
        "dead@1.1.0",
        "tiny@1.1.0",
        "launched@1.0.0",
        "lost@1.0.0",
    )
    lock = world.lock(*direct, indirect=["deep@1.0.0"], dev=["tester@1.0.0"])

    ran = srgm("scan", lock, "--json", "--out", world.folder / "shop.pdf")

    found = rows(ran)
    assert [(name, row["state"], row["advice"]) for name, row in found.items()] == [
        ("dead", "judged", "replace"),
        ("core", "judged", "upgrade"),
        ("core-plugin", "judged", "upgrade"),
        ("jira-lib", "judged", "keep"),
        ("tiny", "too-small", "unknown"),
        ("lost", "unresolved", "unknown"),
        ("launched", "unsupported", "unknown"),
        ("deep", "not-fetched", "unknown"),
        ("tester", "not-fetched", "unknown"),
    ]
    assert (found["core"]["fixed_since"], found["core"]["flags"]) == (10, ["shared-tracker"])
    assert found["core"]["fixed_defects"][0]["url"].startswith(f"{shared.root}/own/prj/issues/")
    assert (
        found["core"]["forecast"] == srgm("assess", found["core"]["component"], "--current", "--json").json["forecast"]
    )
    assert ran.json["coverage"] == {
        "judged": 4,
        "too-small": 1,
        "not-fetched": 2,
        "unresolved": 1,
        "unsupported": 1,
        "private": 0,
    }
    assert len(catalog_of(store).components) == 4 and not catalog_of(store).own_components
    assert not any(tracker.requests for tracker in unasked) and not looked_up(world) & {"deep", "tester"}
    first_page = " ".join(PdfReader(world.folder / "shop.pdf").pages[0].extract_text().split())
    assert "Of 7 direct dependencies, 1 is no longer maintained, and 2 can be upgraded. They have 10 bug" in first_page
    assert states(rows(srgm("scan", lock, "--json", "--all")))["tester"] == "judged"


def test_offline_sends_nothing_at_all_and_uses_the_store(world, srgm, store):
    tracker = world.add("core")
    keep_component(store, "imported")
    lock = world.lock("core@1.0.0", "lib@1.0.1")
    ties = ("--map", f"pkg:npm/core={tracker.address}", "--map", "pkg:npm/lib@1.0.1?a=b=imported")
    found = rows(srgm("scan", lock, "--offline", "--json", *ties))
    assert (found["core"]["state"], found["lib"]["fixed_since"], found["lib"]["component"]) == (
        "not-fetched",
        3,
        "imported",
    )
    assert "never been scanned online" in srgm("refresh").text
    assert not tracker.requests and not world.service.requests
    assert rows(srgm("scan", lock, "--offline", "--json", "--map", "npm:lib="))["lib"]["component"] is None


def test_a_private_package_is_never_looked_up_even_if_it_once_was(world, srgm):
    strangers, own = world.add("@acme/ui"), world.add("acme-db")
    lock = world.lock("@acme/ui@1.0.0", "acme-db@1.0.0")
    srgm("collect", "npm:acme-db")
    world.service.requests.clear()
    policy = world.file(
        "p.toml", f'private = ["@acme/*", "acme-*"]\n[packages."npm:acme-db"]\nsource = "{own.address}"'
    )
    assert states(rows(srgm("scan", lock, "--json", "--policy", policy))) == {
        "acme-db": "judged",
        "@acme/ui": "private",
    }
    assert srgm("scan", lock).status == srgm("refresh").status == 0
    assert not world.service.requests and not strangers.requests


def test_one_failing_tracker_costs_only_its_own_row_and_the_gate_says_so(world, srgm):
    world.add("broken", world.tracker(faults={"always": NOT_FOUND}))
    world.add("sound")
    lock = world.lock("broken@1.0.0", "sound@1.1.0")
    ran = srgm("scan", lock, "--json", "--fail-on", "upgrade")
    assert states(rows(ran)) == {"sound": "judged", "broken": "not-fetched"} and rows(ran)["broken"]["error"]
    assert ran.json["gate"]["unchecked"] == ["pkg:npm/broken"]
    assert "1 dependency could not be checked: broken." in ran.err
    strict = world.file("p.toml", "require_fetched = true")
    assert srgm("scan", lock, "--fail-on", "upgrade", "--policy", strict).status == 1


def test_an_offline_scan_does_not_tell_an_earlier_failure_as_its_own(world, srgm):
    world.add("broken", world.tracker(faults={"always": NOT_FOUND}))
    lock = world.lock("broken@1.0.0")
    assert "last online scan" not in srgm("scan", lock).err
    assert srgm("scan", lock, "--offline").err.startswith("In the last online scan, broken could not be fetched.")


def test_a_stopped_scan_keeps_what_it_has_and_resumes_with_the_direct_ones_first(world, store):
    trackers = {name: world.add(name) for name in ("a-deep", "b-direct", "c-direct")}
    lock = world.lock("b-direct@1.0.0", "c-direct@1.0.0", indirect=["a-deep@1.0.0"])

    def stop_at_the_third(step):
        if step.stage == "fetching" and step.done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        srgm_core.scan(lock, all=True, watch=ScanWatch(stop_at_the_third))
    kept = states(rows_of(srgm_core.scan("shop", offline=True)))
    assert kept == {"a-deep": "not-fetched", "b-direct": "judged", "c-direct": "judged"}
    for server in (world.service, *trackers.values()):
        server.requests.clear()
    assert srgm_core.scan("shop").coverage["judged"] == 3
    assert [name for name, tracker in trackers.items() if tracker.requests] == ["a-deep"] and not looked_up(world)


def test_without_a_token_it_tells_the_hours_reach_first_and_a_spent_quota_is_not_waited_for(world, srgm, monkeypatch):
    tracker = world.add("core", world.tracker(quota=1))
    lock = world.lock("core@1.0.0")
    ran = srgm("scan", lock)
    assert ran.status == 0 and ran.err.startswith("Without a token, GitHub's quota for this hour should do for the 1")
    assert "limits the rate" in ran.err and "Scan again to resume" in ran.out
    tracker.quota = None
    monkeypatch.setenv(own_variable(parse_address(tracker.address)), "secret")
    ran = srgm("scan", lock, "--json")
    assert "Without a token" not in ran.err and rows(ran)["core"]["error"] is None


def test_an_unknown_host_waits_for_the_user_and_no_link_gets_the_general_token(world, srgm, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "secret")
    listed, unknown = world.add("listed"), world.add("odd", world.tracker(allowed=False))
    lock = world.lock("listed@1.0.0", "odd@1.0.0")
    assert f"--confirm-host {host(unknown)}" in srgm("scan", lock).text and not unknown.requests
    assert rows(srgm("scan", lock, "--json", "--confirm-host", host(unknown)))["odd"]["state"] == "judged"
    assert srgm("refresh").status == 0
    assert srgm("refresh", rows(srgm("scan", lock, "--json"))["listed"]["component"]).status == 0
    assert not any(
        "secret" in str(request) for server in (listed, unknown, world.service) for request in server.requests
    )


def test_a_shared_app_keeps_its_limits_and_a_typed_token_goes_to_no_other_site(world, store):
    allowed, other = world.add("allowed"), world.add("other", world.tracker(allowed=False))
    srgm_core.scan(world.lock("allowed@1.0.0", "other@1.0.0"), offline=True)
    request = ScanRequest("shop", confirmed_hosts=[host(other)])
    found = rows_of(scan_product(store, request, Access("typed", hosts=(host(allowed),))))
    assert found["allowed"]["state"] == "judged" and "This shared app may fetch only" in found["other"]["error"]
    assert not other.requests and not any("typed" in str(request) for request in allowed.requests)


@pytest.mark.parametrize(("version", "least_age", "most_age"), [("3.0.0", 371, 500), ("1.0.0", 982, 1100)])
def test_history_is_fetched_as_far_as_the_row_needs_and_no_further(world, store, version, least_age, most_age):
    world.add("big", world.tracker(size=1500, step=2), versions={"1.0.0": 800, "2.0.0": 700, "3.0.0": 100})
    found = rows_of(srgm_core.scan(world.lock(f"big@{version}")))["big"]
    (component,) = catalog_of(store).components.values()
    assert days_ago(most_age).date() <= component.complete_from <= days_ago(least_age).date()
    assert found["fixed_since"] in ((0,) if version == "3.0.0" else (50, 51))


def test_refresh_covers_a_product_and_reports_what_changed(world, srgm, store):
    tracker = world.add("core")
    srgm("scan", world.lock("core@1.1.0"))
    assert srgm("refresh").text == "In the product shop, no dependency changed."
    world.service.entry(package("npm:core")).versions["1.1.1"] = 50
    tracker.requests.clear()
    assert "In shop, core was “Keep”, and is now “Upgrade”; it has a new version, 1.1.1" in srgm("refresh", "shop").text
    assert sum(request.path.endswith("/own/prj") for request in tracker.requests) == 1
    tracker.project = {"archived": True}
    (changed,) = srgm("refresh", "--json").json["dependencies"]
    assert (changed["purl"], changed["before"], changed["after"]) == ("pkg:npm/core", "upgrade", "replace")


def test_deleting_a_product_takes_only_what_nothing_else_needs(world, srgm, store):
    own = world.add("own")
    srgm("collect", own.address, "--name", "mine")
    for name in ("only", "both", "kept"):
        world.add(name)
    found = rows(srgm("scan", world.lock("own@1.0.0", "only@1.0.0", "both@1.0.0", "kept@1.0.0"), "--json"))
    srgm("scan", world.lock("both@1.0.0"), "--name", "other")
    srgm("assess", found["kept"]["component"], "--current", "--threshold", 5, "--keep")
    assert {component.name for component in catalog_of(store).own_components} == {"mine", found["kept"]["component"]}
    assert "shop package-lock.json 4 dependencies" in srgm("list").text
    assert srgm("rename", "shop", "store").status == srgm("delete", "store", "--yes").status == 0
    assert set(catalog_of(store).components) == {found[name]["component"] for name in ("own", "both", "kept")}
    assert [entry["name"] for entry in srgm("list", "--products", "--json").objects] == ["other"]


def test_stale_data_is_fetched_again(world, monkeypatch):
    tracker = world.add("core")
    srgm_core.scan(world.lock("core@1.1.0"))
    tracker.project = {"archived": True}
    monkeypatch.setattr(scanning, "FRESH_FOR", timedelta(0))
    assert srgm_core.scan("shop").rows[0].advice == "replace"
