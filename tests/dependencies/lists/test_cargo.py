"""Cargo.lock shows the product only as the packages that have no source, and Cargo.toml what is for development."""

import pytest

from tests.support.lists import fixture, read, read_folder, read_uploads, rows

CRATES = "".join(f'[[package]]\nname = "{name}"\nversion = "1.0.0"\nsource = "registry+x"\n' for name in "ab")


def test_the_oldest_files_keep_the_root_apart():
    found = read('[root]\nname = "shop"\ndependencies = ["a 1.0.0 (registry+x)"]\n' + CRATES)
    assert (found.product, rows(found)) == ("shop", ["a 1.0.0 direct", "b 1.0.0 indirect"])


def test_without_an_own_package_nothing_is_known_to_be_direct():
    found = read(CRATES + '[[package]]\nname = "c d"')
    assert (rows(found), found.unreadable) == (
        ["a 1.0.0", "b 1.0.0"],
        ("Package 3, “c d”: it has no valid cargo name.",),
    )


def test_two_own_packages_that_do_not_need_each_other_name_no_product():
    assert read(CRATES + '[[package]]\nname = "shop"\n[[package]]\nname = "till"').product is None


def test_a_copy_that_only_tests_need_is_no_version_in_use():
    lock = CRATES + CRATES.replace("1.0.0", "0.8.1") + 'dependencies = ["a 0.8.1"]\n'
    lock += '[[package]]\nname = "shop"\ndependencies = ["a 1.0.0", "b 0.8.1", "b 1.0.0"]'
    manifest = '[package]\nname = "shop"\n[dependencies]\na = "1"\nb = "1.0"\n'
    manifest += '[dev-dependencies]\nold = { package = "b", version = "0.8" }'
    assert rows(read_uploads({"Cargo.lock": lock, "Cargo.toml": manifest})) == ["a 1.0.0 direct", "b 1.0.0 direct"]


MEMBER = "[dependencies]\nbuffer.workspace = true\nown = '1'\n"


@pytest.mark.parametrize(("folder", "root"), [("crates/web", ""), ("web", "top")])
def test_a_member_inherits_from_the_workspace_above_it_or_the_one_that_it_names(tmp_path, folder, root):
    named = f'workspace = "../{root}"\n' if root else ""
    files = {
        f"{folder}/Cargo.toml": f'[package]\nname = "web"\n{named}{MEMBER}',
        f"./{root}/Cargo.toml": fixture("Cargo.toml"),
    }
    found = read_folder(tmp_path, files)
    assert {"own direct", "small_buffer 0.1.0 direct"} < set(rows(found)) and not found.unreadable


def test_alone_a_member_does_not_guess_what_it_inherits():
    found = read(f'[package]\nname = "web"\n{MEMBER}')
    assert rows(found) == ["own direct"] and "“buffer”: the workspace's" in found.unreadable[0]
