"""What a folder's search reads, and what it passes over."""

import os
import subprocess

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.folders.given import GivenLists
from tests.support.lists import notes, read_folder, rows, write_files

ONE = {"requirements.txt": "a==1"}


@pytest.mark.parametrize(
    ("folder", "mark", "reason"),
    [
        ("web/node_modules", "x", "installed packages"),
        ("my-env", "pyvenv.cfg", "installed packages"),
        ("envs/shop", "conda-meta/history", "installed packages"),
        ("Vendor", "x", "vendored code"),
        ("lib/third_party", "x", "vendored code"),
        ("target", "x", "the output of a build"),
        ("tests/fixtures", "x", "data for tests"),
        (".tox", "x", "hidden"),
    ],
)
def test_folders_that_are_not_the_products_own_are_passed_over_and_named(tmp_path, folder, mark, reason):
    found = read_folder(tmp_path, ONE | {f"{folder}/{mark}": "", f"{folder}/inner/requirements.txt": "b==1"})
    assert rows(found) == ["a 1"]
    assert notes(found) == {"requirements.txt": "Read as requirements.txt.", f"{folder}/": f"Passed over: {reason}."}


def test_a_folder_that_the_user_names_is_searched_whatever_it_is_called(tmp_path):
    assert rows(read_folder(tmp_path / "node_modules/tests/.build", ONE | {"pyvenv.cfg": ""})) == ["a 1"]


@pytest.mark.parametrize(
    "ignores",
    [
        {".gitignore": "old/\n/top\n"},
        {".gitignore": "old\n!keep/old\n"},
        {".gitignore": "keep/*\n!keep/top\n"},
        {".gitignore": "**/old/**\r\n# top\r\n[\r\n"},
        {".gitignore": "top\n", "keep/.gitignore": "!top\nold\n"},
        {"old/.gitignore": "*\n"},
        {".gitignore": "*\n!*/\n!*.txt\n"},
    ],
)
def test_ignored_folders_are_those_that_git_ignores(tmp_path, ignores):
    folders = ["old", "top", "keep", "keep/old", "keep/top", "keep/old/deep/er"]
    write_files(tmp_path, {f"{folder}/requirements.txt": "a" for folder in folders} | ignores)
    git = ["git", "-C", tmp_path]
    subprocess.run([*git, "init", "-q"], check=True)
    listed = subprocess.check_output([*git, "ls-files", "-o", "--exclude-per-directory=.gitignore", "*.txt"], text=True)
    assert GivenLists.at([tmp_path]).lists == sorted(listed.split())


def test_a_lock_file_that_is_ignored_by_name_still_tells_what_is_installed(tmp_path):
    assert rows(read_folder(tmp_path, {".gitignore": "*.txt", "api/requirements.txt": "a==1"})) == ["a 1"]


def test_nothing_outside_the_folder_is_opened(tmp_path):
    outside = write_files(tmp_path / "shop-secrets", {"requirements.txt": "secret==1", ".gitignore": "api"})
    shop = write_files(tmp_path / "shop", {"api/x": "", "inner/x": "", "base.pip": "b==1"})
    for link, target in {
        "linked": outside,
        "circle": shop / "circle",
        "up": shop,
        ".gitignore": outside / ".gitignore",
        "inner/requirements.txt": outside / "requirements.txt",
        "api/requirements.txt": shop / "base.pip",
    }.items():
        (shop / link).symlink_to(target)
    os.mkfifo(shop / "go.mod")
    includes = ["../shop-secrets/requirements.txt", outside / "requirements.txt", "linked/requirements.txt"]
    found = read_folder(shop, {"requirements.txt": "a==1" + "".join(f"\n-r {path}" for path in includes)})
    assert rows(found) == ["a 1", "b 1"]
    assert notes(found)["linked/"] == "Passed over: a link."
    assert [
        sum(words in entry for entry in found.unreadable) for words in ("leads out", "lies outside", "no plain")
    ] == [2, 2, 1]


def test_a_folder_that_cannot_be_opened_is_missed(tmp_path, monkeypatch):
    def scandir(path, usual=os.scandir):
        if path.endswith("api/"):
            raise PermissionError(13, "Permission denied")
        return usual(path)

    write_files(tmp_path, {"api/go.mod": ""})
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", scandir)
        assert read_folder(tmp_path, ONE).unreadable == ("api/ could not be searched: Permission denied.",)


def test_odd_names_and_paths_are_only_text(tmp_path):
    found = read_folder(tmp_path, {"[id] \x1b[31m\udcff/requirements.txt": "a==1\n-r b\0c\n-r " + "d" * 3000})
    assert rows(found) == ["a 1"] and len(found.unreadable) == 2
    assert all(text.isprintable() for text in (*found.unreadable, *notes(found)))


@pytest.mark.parametrize(
    ("files", "words"),
    [({"README.md": ""}, "Name a lock file"), ({"composer.lock": "{}"}, "composer.lock: It is Composer's list. Make")],
)
def test_a_folder_without_a_list_is_refused(tmp_path, files, words):
    with pytest.raises(InputError, match=f"No dependency list could be read in shop. {words}"):
        read_folder(tmp_path / "shop", files)
