"""srgm scan on a folder, or on several files."""

import json

import pytest

import srgm_core
from srgm_core.basics.errors import InputError
from srgm_core.store.catalog import catalog_of
from tests.support.lists import write_files
from tests.support.products import package_lock

OFFLINE = "--offline", "--json"


def names(result):
    return sorted(row["name"] for row in result["dependencies"])


def test_the_folder_that_one_stands_in_becomes_one_product(srgm, tmp_path, monkeypatch):
    files = {"api/requirements.txt": "a==1", "web/package.json": {"dependencies": {"b": "1"}}, "vendor/go.mod": ""}
    monkeypatch.chdir(write_files(tmp_path / "shop", files))
    result = srgm("scan", ".", *OFFLINE).json
    assert (result["product"], result["file"], names(result)) == ("shop", "shop/", ["a", "b"])
    assert [(file["path"], file["read"]) for file in result["files"]] == [
        (it.removesuffix("go.mod"), "go" not in it) for it in files
    ]
    assert srgm("scan", "shop", *OFFLINE).json["files"] == result["files"]
    text = srgm("scan", ".", "--offline").text
    assert "web/package.json Read as package.json." in text and "vendor/ Passed over: vendored code." in text


def test_several_files_and_folders_become_one_product(srgm, tmp_path):
    write_files(tmp_path, {"api/requirements.txt": "a", "job/requirements.txt": "b", "other/requirements.txt": "c"})
    given = [tmp_path / "api", tmp_path / "job/requirements.txt"]
    result = srgm("scan", *given, *OFFLINE).json
    assert (result["file"], names(result)) == ("api/ and job/requirements.txt", ["a", "b"])
    assert srgm_core.scan(given[::-1], offline=True).product.name == result["product"]
    assert "cannot be opened" in srgm("scan", *given, tmp_path / "gone.txt").refusal
    with pytest.raises(InputError, match="nothing to scan"):
        srgm_core.scan([])


def test_a_folder_that_is_named_as_its_product_is_read_afresh(srgm, store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for package in "ab":
        write_files(tmp_path, {"shop/requirements.txt": package})
        assert names(srgm("scan", "shop", *OFFLINE).json) == [package]
    assert list(catalog_of(store).products) == ["shop"]


def test_a_product_that_came_from_a_file_keeps_its_name_beside_such_a_folder(srgm, tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, {"requirements.txt": "a", "shop/requirements.txt": "b"}))
    srgm("scan", "requirements.txt", "--name", "shop", *OFFLINE)
    ran = srgm("scan", "shop", *OFFLINE)
    assert names(ran.json) == ["a"] and "write ./shop" in ran.err
    assert names(srgm("scan", "./shop", *OFFLINE).json) == ["b"]


@pytest.mark.parametrize(
    ("unread", "flags", "outcome"),
    [
        ("README.md", [], "pass"),
        ("api/composer.lock", [], "incomplete"),
        ("docs/composer.lock", [], "pass"),
        ("docs/composer.lock", ["--all"], "incomplete"),
    ],
)
def test_a_list_that_was_not_read_keeps_the_gate_from_passing(world, srgm, unread, flags, outcome):
    world.add("sound")
    shop = write_files(world.folder / "shop", {"package-lock.json": package_lock(["sound@1.1.0"]), unread: "{}"})
    assert json.loads(srgm("scan", shop, "--json", "--fail-on", "replace", *flags).out)["gate"]["outcome"] == outcome


def test_a_lock_file_that_cannot_tell_what_is_direct_asks_for_its_manifest(srgm, tmp_path):
    lock = '[[package]]\nname = "a"\nversion = "1"'
    write_files(tmp_path, {"poetry.lock": lock, "pyproject.toml": '[project]\ndependencies = ["a"]'})
    assert "Give its manifest too" in srgm("scan", tmp_path / "poetry.lock", "--offline").text
    assert "Give its manifest too" not in srgm("scan", tmp_path, "--offline").text


def test_what_is_excluded_is_named_and_not_missed(srgm, tmp_path):
    files = {
        "package.json": {"workspaces": ["old"], "dependencies": {"a": "1"}},
        "old/package.json": "{",
        "ios/Podfile": "p",
    }
    shop = write_files(tmp_path / "shop", files)
    assert "add --exclude PATH" in srgm("scan", shop, "--offline").text
    result = srgm("scan", shop, "--exclude", "./old", "--exclude", "Podfile", *OFFLINE).json
    assert (names(result), result["unreadable"]) == (["a"], [])
    assert [file["path"] for file in result["files"] if "excluded" in file["note"]] == ["ios/Podfile", "old/"]
    assert "“shop/old” fits no list" in srgm("scan", shop, "--exclude", "shop/old", *OFFLINE).err
    assert "Name a folder" in srgm("scan", shop / "package.json", "--exclude", "old").refusal
