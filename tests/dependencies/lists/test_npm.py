"""The specifiers of package.json, and the folders of package-lock.json."""

import pytest

from srgm_core.basics.errors import InputError
from tests.support.lists import read, rows


@pytest.mark.parametrize(
    ("wanted", "row"),
    [
        ("=v1.2.3", "a 1.2.3 direct"),
        ("1.2", "a direct"),
        ("github:o/r#main", "a direct repository=https://github.com/o/r"),
        ("gitlab:o/r", "a direct repository=https://gitlab.com/o/r"),
        ("bitbucket:o/r", "a direct repository=https://bitbucket.org/o/r"),
        ("https://x.example/r.git#a#b", "a direct repository=https://x.example/r.git#a#b"),
        ("git://x.example/r", "a direct repository=git://x.example/r"),
        ("https://x.example/r.tgz", "a direct"),
    ],
)
def test_a_specifier_gives_a_version_or_a_repository(wanted, row):
    assert rows(read({"optionalDependencies": {"a": wanted}})) == [row]


@pytest.mark.parametrize("key", ["name", "private", "scripts", "workspaces", "peerDependencies"])
def test_any_usual_key_makes_a_manifest(key):
    assert read({key: None}, "package.json").dependencies == ()


@pytest.mark.parametrize("key", ["lockfileVersion", "packages", "dependencies"])
def test_any_usual_key_makes_a_lock(key):
    assert read(f'{{"{key}": null}}', "package-lock.json").dependencies == ()


@pytest.mark.parametrize("name", ["package.json", "package-lock.json"])
def test_an_error_reply_under_a_lists_name_is_refused(name):
    with pytest.raises(InputError, match=r"it has (no|neither)"):
        read({"message": "Not Found"}, name)


def test_a_workspace_needs_the_nearest_copy_on_the_way_up():
    folders = ["node_modules/a", "apps/node_modules/a", "apps/node_modules/b", "apps/web/node_modules/b"]
    packages = {folder: {"name": f"copy{number}"} for number, folder in enumerate(folders)}
    packages |= {"": {}, "apps/web": {"dependencies": {"a": "*", "b": "*"}}}
    found = read({"lockfileVersion": 3, "packages": packages})
    assert rows(found) == ["copy0 indirect", "copy1 direct", "copy2 indirect", "copy3 direct"]


def test_a_lock_without_its_root_does_not_tell_what_is_direct():
    packages = {"node_modules/a": {}, "node_modules/b": {"resolved": "file:b.tgz"}, "node_modules/c": 7}
    found = read({"lockfileVersion": 3, "packages": packages})
    assert (rows(found), found.left_out) == (["a"], {"local paths": 1})
    assert found.unreadable == ("packages, “node_modules/c”: it is not a set of named fields.",)


def test_a_misshapen_entry_of_version_1_costs_only_itself():
    found = read({"lockfileVersion": 1, "dependencies": {"a": {}, "b": 7}})
    assert (rows(found), found.unreadable) == (["a"], ("dependencies, “b”: it is not a set of named fields.",))


def test_a_lock_of_version_2_is_not_counted_twice():
    lock = {"lockfileVersion": 2, "packages": {"": {}, "node_modules/a": {"version": "1.0.0"}}}
    assert rows(read(lock | {"dependencies": {"stale": {"version": "1.0.0"}}})) == ["a 1.0.0 indirect"]
