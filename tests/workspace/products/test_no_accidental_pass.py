"""The ways in which a build could pass, or fail, by accident."""

import json
import subprocess
import sys

import pytest

import srgm_core
from srgm_core.store.catalog import catalog_of
from srgm_core.store.products import load_product
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.products.scanning import ScanWatch
from tests.support.products import package_lock
from tests.support.stored_products import add_list

GATE = "--json", "--fail-on", "replace"
WAIVER = '[[waivers]]\npackage = "npm:old"\nreason = "Soon"\nuntil = 2999-01-01'
STRICT = "require_fetched = true"


def result(ran):
    return ran.status, json.loads(ran.out)["gate"]["outcome"]


def lock_in(world, folder, *direct, name="frontend", **others):
    (world.folder / folder).mkdir(exist_ok=True)
    return world.file(f"{folder}/package-lock.json", package_lock(direct, name=name, **others))


@pytest.fixture
def old(world):
    """The package `old` is archived, and `sound` is not."""
    world.add("sound")
    return world.add("old", world.tracker(project={"archived": True}))


def test_a_misspelt_part_is_bad_input_and_the_row_keeps_its_flags(world, srgm, old):
    policy = world.file("p.toml", '[packages."npm:old"]\nparts = ["label:bgu"]')
    ran = srgm("scan", world.lock("old@1.0.0"), "--policy", policy, *GATE)
    (row,) = json.loads(ran.out)["dependencies"]
    assert (result(ran), row["flags"], row["newest"], row["forecast"]) == ((2, "fail"), ["archived"], "1.1.0", None)
    assert "srgm: The policy does not fit old. No issue of prj has the label “bgu”." in ran.err
    assert srgm("scan", "shop").status == 2


def test_two_lists_of_one_name_share_nothing_unless_the_user_names_them(world, srgm, store, old):
    first, second = lock_in(world, "a", "old@1.1.0", "sound@1.1.0"), lock_in(world, "b", "old@1.1.0")
    waiver = world.file("p.toml", WAIVER)
    assert result(srgm("scan", first, "--policy", waiver, *GATE)) == (0, "pass")
    ran = srgm("scan", second, *GATE)
    assert result(ran) == (1, "fail") and "kept apart, as “frontend (b)”" in ran.err
    assert "kept apart" not in srgm("scan", second).err
    assert {name: it.size for name, it in catalog_of(store).products.items()} == {"frontend": 2, "frontend (b)": 1}
    assert result(srgm("scan", "frontend", *GATE)) == (0, "pass")
    assert result(srgm("scan", second, "--name", "frontend", *GATE)) == (0, "pass")


def test_a_namesake_keeps_its_own_product_when_the_first_is_gone(world, srgm, store):
    for folder in ("a", "b", "a/b"):
        srgm("scan", lock_in(world, folder, "x@1.0.0"), "--offline")
    assert sorted(catalog_of(store).products) == ["frontend", "frontend (b 2)", "frontend (b)"]
    srgm("delete", "frontend", "--yes")
    assert srgm("scan", lock_in(world, "b", "x@1.0.0"), "--offline", "--json").json["product"] == "frontend (b)"


def test_another_project_at_the_same_path_does_not_get_the_waivers(world, srgm, store, old):
    srgm("scan", world.lock("old@1.1.0", "sound@1.1.0"), "--policy", world.file("p.toml", WAIVER))
    ran = srgm("scan", world.lock("old@1.1.0"), *GATE)
    assert result(ran) == (1, "fail") and "still holds, but for its waivers" in ran.err
    assert load_product(store, "shop").policy.waivers


def test_a_scan_reports_its_own_list_though_another_takes_its_name_meanwhile(world, store, old):
    ours, theirs, others = lock_in(world, "a", "old@1.1.0"), lock_in(world, "b", "sound@1.1.0"), []

    def interrupt(_):
        if not others:
            others.append(None)
            others.append(srgm_core.scan(theirs, name="app", policy=world.file("p.toml", WAIVER)))

    found = srgm_core.scan(ours, name="app", watch=ScanWatch(interrupt))
    assert ([row.name for row in found.rows], found.gate("replace").outcome) == (["old"], "fail")
    assert ([row.name for row in others[1].rows], others[1].gate("replace").outcome) == (["sound"], "pass")


def test_what_another_product_fetched_for_our_tests_does_not_fail_us_unless_the_policy_names_it(world, srgm, old):
    srgm("scan", lock_in(world, "theirs", "old@1.1.0", name="theirs"))
    ours = world.lock("sound@1.1.0", dev=["old@1.1.0"])
    assert result(srgm("scan", ours, *GATE)) == (0, "pass")
    policy = world.file("p.toml", '[packages."npm:old"]\nthreshold = 5')
    assert result(srgm("scan", ours, "--policy", policy, *GATE)) == (1, "fail")


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_reader_that_leaves_early_changes_neither_the_status_nor_the_report(world, old, flags):
    command = [sys.executable, "-m", "srgm_core", "scan", world.lock("old@1.1.0"), "--fail-on", "replace", *flags]
    report = world.folder / "x.xlsx"
    with subprocess.Popen([*command, "--out", report], stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        process.stdout.close()
    assert (process.returncode, report.exists()) == (1, True)


def test_an_unread_entry_or_an_unknown_package_is_never_called_a_pass(world, srgm):
    world.service.add("pypi:lib", tracker=world.tracker().address)
    for listed in (world.file("requirements.txt", "lib==1.1.0\n-r base.txt"), world.lock("nobody-knows@1.0.0")):
        ran = srgm("scan", listed, "--fail-on", "replace")
        assert ran.status == 0 and "The gate is incomplete" in ran.text and "passes" not in ran.text + ran.err
        assert result(srgm("scan", listed, "--policy", world.file("p.toml", STRICT), *GATE)) == (1, "incomplete")


def test_a_service_that_has_forgotten_a_package_does_not_clear_it(world, srgm):
    tracker = world.add("lib", deprecated={"1.1.0": "Gone"})
    assert srgm("scan", world.lock("lib@1.1.0"), "--map", f"npm:lib={tracker.address}", *GATE).status == 1
    world.service.entries.clear()
    srgm("refresh")
    assert result(srgm("scan", "shop", *GATE)) == (1, "fail")


def test_a_tracker_of_the_users_does_not_make_up_for_a_service_that_knows_nothing(world, srgm):
    flags = world.lock("lib@1.1.0"), "--map", f"npm:lib={world.tracker().address}", *GATE
    assert result(srgm("scan", *flags)) == (0, "incomplete")
    assert result(srgm("scan", *flags, "--policy", world.file("p.toml", 'private = ["lib"]'))) == (0, "pass")


def test_packages_of_an_unknown_ecosystem_and_a_misspelt_name_leave_it_incomplete_in_the_report_too(world, srgm):
    world.add("quietkit")
    entries = [{"type": "library", "name": "a", "purl": purl} for purl in ("pkg:npm/quietkit@1.1.0", "pkg:conan/a@1")]
    sbom = world.file("bom.json", json.dumps({"bomFormat": "CycloneDX", "specVersion": "1.5", "components": entries}))
    assert result(srgm("scan", sbom, *GATE, "--out", world.folder / "x.html")) == (0, "incomplete")
    report = (world.folder / "x.html").read_text()
    for said in (
        "Not everything could be checked",
        "The gate is incomplete",
        "cannot check packages of type conan (1)",
    ):
        assert said in report
    for name, outcome in (("quietkat", "incomplete"), ("of-another-product", "pass")):
        policy = world.file("p.toml", f'[packages."npm:{name}"]\nthreshold = 0')
        assert result(srgm("scan", world.lock("quietkit@1.1.0"), "--policy", policy, *GATE)) == (0, outcome)


def test_a_part_is_not_called_misspelt_while_older_issues_may_have_it(world, srgm):
    tracker = world.add("lib", world.tracker(size=900, step=2, quota=12))
    policy = world.file("p.toml", '[packages."npm:lib"]\nparts = ["label:io"]')
    assert result(srgm("scan", world.lock("lib@1.1.0"), "--policy", policy, *GATE)) == (0, "incomplete")
    tracker.quota = None
    assert result(srgm("scan", "shop", *GATE)) == (2, "incomplete")


def test_a_repository_that_was_not_read_leaves_no_fix_unproven(world, srgm, monkeypatch):
    world.add("lib", versions={"1.0.0": 100, "1.1.0": 99})
    flags = world.lock("lib@1.0.0"), "--json", "--fail-on", "upgrade"
    assert result(srgm("scan", *flags)) == (0, "pass")
    monkeypatch.delenv("SRGM_SKIP_REPOSITORIES")
    ran = srgm("scan", *flags)
    (row,) = ran.json["dependencies"]
    assert (result(ran), row["advice"]) == ((0, "incomplete"), "unknown")
    assert "was not read" in row["history_error"] and row["history_error"] in row["reason"]


def test_a_product_without_a_path_is_taken_over_only_by_a_list_like_its_own(world, srgm, store):
    add_list(store, File("package-lock.json", package_lock(["a@1.0.0", "b@1.0.0"], name="frontend").encode()))
    lists = lock_in(world, "other", "x@1.0.0"), lock_in(world, "own", "a@2.0.0", "c@1.0.0")
    assert [srgm("scan", it, "--offline", "--json").json["product"] for it in lists] == ["frontend (other)", "frontend"]


def test_a_list_whose_entries_were_all_left_out_is_bad_input_but_a_product_without_dependencies_passes(world, srgm):
    system = [{"type": "library", "name": name, "purl": f"pkg:deb/debian/{name}@1"} for name in ("bash", "zlib")]
    sbom = {"bomFormat": "CycloneDX", "specVersion": "1.5", "components": system}
    ran = srgm("scan", world.file("bom.json", json.dumps(sbom)), *GATE)
    assert result(ran) == (2, "incomplete") and "left out: OS packages (2)" in ran.err
    strict = world.file("p.toml", STRICT)
    modules = {"": {"workspaces": ["ui"]}, "ui": {"name": "ui"}, "node_modules/ui": {"resolved": "ui", "link": True}}
    workspace = world.file("package-lock.json", json.dumps({"lockfileVersion": 3, "packages": modules}))
    for listed in (lock_in(world, "a"), lock_in(world, "b", dev=["tool@1.0.0"]), workspace):
        assert result(srgm("scan", listed, "--policy", strict, *GATE)) == (0, "pass")


def test_a_test_tools_own_copy_is_no_version_in_use(world, srgm):
    world.add("semver")
    lock = json.loads(package_lock(["semver@1.1.0"], dev=["tool@1.0.0"]))
    lock["packages"]["node_modules/tool/node_modules/semver"] = {"version": "1.0.0", "dev": True}
    ran = srgm("scan", world.file("package-lock.json", json.dumps(lock)), "--json", "--fail-on", "upgrade")
    assert (result(ran), ran.json["dependencies"][0]["versions"]) == ((0, "pass"), ["1.1.0"])


def test_a_named_product_keeps_its_all_until_that_is_taken_back(world, srgm, old):
    lock = world.lock("sound@1.1.0", dev=["old@1.1.0"])
    runs = [[lock, "--all"], [lock], ["shop"], [lock, "--name", "shop"], ["shop", "--no-all"], ["shop"]]
    assert [srgm("scan", *flags, *GATE).status for flags in runs] == [1, 0, 1, 1, 0, 0]


def test_a_link_in_another_products_list_finds_no_tracker_for_us_but_one_in_our_earlier_list_does(world, srgm):
    tracker = world.tracker()
    world.service.add("npm:lib")
    linked = {"type": "library", "name": "lib", "purl": "pkg:npm/lib@1.1.0"}
    linked["externalReferences"] = [{"type": "issue-tracker", "url": tracker.address}]
    sbom = world.file("bom.json", json.dumps({"bomFormat": "CycloneDX", "specVersion": "1.5", "components": [linked]}))
    assert result(srgm("scan", sbom, "--name", "theirs", *GATE)) == (0, "pass")
    assert result(srgm("scan", world.lock("lib@1.1.0"), "--name", "ours", *GATE)) == (0, "incomplete")
    assert result(srgm("scan", world.lock("lib@1.1.0"), "--name", "theirs", *GATE)) == (0, "pass")


def test_a_yanked_release_does_not_condemn_its_crate(world, srgm):
    versions = {"1.0.0": 150, "1.1.0": 100, "1.2.0": 50}
    world.service.add("cargo:lib", versions=versions, deprecated={"1.2.0": "yanked"}, tracker=world.tracker().address)
    entries = '[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["lib"]\n'
    entries += '[[package]]\nname = "lib"\nversion = "1.1.0"\nsource = "registry+https://registry.example/"\n'
    ran = srgm("scan", world.file("Cargo.lock", f"version = 3\n{entries}"), "--json", "--fail-on", "upgrade")
    (row,) = ran.json["dependencies"]
    assert (result(ran), row["newest"], row["flags"]) == ((0, "pass"), "1.1.0", [])


@pytest.mark.parametrize(
    "touch",
    [
        ["collect", "prj"],
        ["collect", "npm:lib"],
        ["rename", "prj", "mine"],
        ["releases", "prj", "--set", "0.9=2020-01-01"],
        None,
    ],
)
def test_a_component_that_the_user_has_touched_outlasts_its_product(world, srgm, store, touch):
    world.add("lib")
    srgm("scan", world.lock("lib@1.1.0"))
    assert touch is None or srgm(*touch).status == 0
    srgm("refresh")
    assert srgm("delete", "shop", "--yes").status == 0
    assert len(catalog_of(store).components) == (touch is not None)
