"""Cargo.lock shows the product only as the packages that have no source."""

from tests.support.lists import read, rows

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
