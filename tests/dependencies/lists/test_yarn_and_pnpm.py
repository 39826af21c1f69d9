"""The lock files of Yarn and pnpm, alone and beside a package.json."""

import pytest

from srgm_core.basics.errors import InputError
from tests.support.lists import complaints, fixture, read, read_uploads, rows

YARN_1 = "# yarn lockfile v1\n"


def berry(wanted, *entries):
    """Each entry is a heading, a resolution and what it needs."""
    lines = ["__metadata:", "  version: 8"]
    for heading, resolution, needs in [("shop@workspace:.", "shop@workspace:.", wanted), *entries]:
        lines.append(
            f'"{heading}": {{version: {resolution[-5:]!r}, resolution: "{resolution}", dependencies: {needs}}}'
        )
    return "\n".join(lines)


def test_package_json_tells_yarn_1_which_copy_is_for_development():
    manifest = {"dependencies": {"codec-cjs": "npm:codec@^1.4.0"}, "devDependencies": {"checker": "2.0.0"}}
    found = rows(read_uploads({"yarn.lock": fixture("yarn-v1.lock"), "package.json": manifest}))
    assert found[1:3] == ["checker 2.0.0 direct dev", "codec 1.10.0 direct"]


def test_what_a_local_package_needs_is_not_for_development():
    manifest = {"dependencies": {"scales": "file:../scales"}, "devDependencies": {"@till/core": "^7.0.0"}}
    found = rows(read_uploads({"yarn.lock": fixture("yarn-v1.lock"), "package.json": manifest}))
    assert (found[0], found[-1]) == ("@till/core 7.1.0 direct dev", "watcher 1.0.0 indirect")


def test_a_patch_is_for_development_with_what_it_patches():
    manifest = {"dependencies": {"@till/core": "^7.0.0"}, "devDependencies": {"checker": "^2"}}
    found = rows(read_uploads({"yarn.lock": fixture("yarn.lock"), "package.json": manifest}))
    assert found[1:3] == ["checker 2.0.0 direct dev", "codec 1.10.0 indirect"]


def test_a_patch_that_package_json_asks_for_leads_to_its_original():
    patch = "patch:a@npm%3A1.0.0#./a.patch"
    lock = berry(
        {"a": patch}, ("a@npm:1.0.0", "a@npm:1.0.0", {}), (f"a@{patch}::locator=shop", f"a@{patch}::1.0.0", {})
    )
    found = read_uploads({"yarn.lock": lock, "package.json": {"devDependencies": {"a": patch}}})
    assert rows(found) == ["a 1.0.0 direct dev"]


@pytest.mark.parametrize("wanted", ["^2", "npm:^2", "catalog:", "npm:^1"])
def test_a_need_is_found_without_its_protocol_through_a_catalog_or_overridden(wanted):
    assert rows(read(berry({"a": wanted}, ("a@npm:^2", "a@npm:2.0.0", {})))) == ["a 2.0.0 direct"]


def test_a_name_that_is_resolved_to_another_package_is_no_dependency():
    lock = YARN_1 + 'a@^1, "a@npm:@fork/b":\n  version "2.0.0"\n'
    found = read_uploads({"yarn.lock": lock, "package.json": {"dependencies": {"a": "^1"}}})
    assert rows(found) == ["@fork/b 2.0.0 direct"]


def test_a_workspace_may_have_any_name():
    found = read(berry({"a": "^2"}, ("a@npm:^2", "a@npm:2.0.0", {})).replace("shop", "My shop"))
    assert (found.product, rows(found), found.unreadable) == ("My shop", ["a 2.0.0 direct"], ())


def test_yarn_1_is_read_as_npm_writes_it_and_without_its_header():
    text = '"a@^1", "a@":\n  "integrity" "sha1-A= sha512-B="\n  "version" "1.0.0"\nb@*:\n  version "1.0.0"\n'
    assert rows(read(text)) == ["a 1.0.0", "b 1.0.0"]
    assert read(YARN_1).dependencies == ()


@pytest.mark.parametrize(
    ("name", "end"),
    [
        ("yarn-v1.lock", "queue@till"),
        ("yarn-v1.lock", '.4.0"\n'),
        ("yarn.lock", '"@till/core@'),
        ("yarn.lock", '"watcher@npm:latest"'),
        ("pnpm-lock.yaml", "importers:"),
        ("pnpm-lock.yaml", "packages:"),
        ("pnpm-lock-v6.yaml", "  forge.example/till/queue/0a1b:"),
    ],
)
def test_a_cut_is_noticed(name, end):
    assert "cut off" in complaints(fixture(name).partition(end)[0])


@pytest.mark.parametrize(
    ("version", "key", "expected"),
    [
        ("5.4", "/small_buffer/1.0.0_@till+core@7.1.0", "small_buffer"),
        ("5.3", "/@till/core/1.0.0_0a1b", "@till/core"),
        ("5.4", "registry.example/@till/core/1.0.0", "@till/core"),
        ("5.4", "/3d-view/1.0.0", "3d-view"),
        ("6.0", "/@till/3d@1.0.0(@till/core@7.1.0(a@1.0.0))", "@till/3d"),
        ("6.1", "registry.example/codec@1.0.0", "codec"),
    ],
)
def test_the_keys_of_older_pnpm(version, key, expected):
    text = f"lockfileVersion: {version}\ndependencies: {{alias: '{key}'}}\npackages: {{'{key}': {{dev: false}}}}"
    assert rows(read(text)) == [f"{expected} 1.0.0 direct"]


def test_an_unknown_version_of_pnpms_file_is_not_guessed_at():
    with pytest.raises(InputError, match="not 5, 6 or 9"):
        read(fixture("pnpm-lock.yaml").replace("'9.0'", "'10.0'"))


def test_pnpms_own_document_is_for_development_and_hides_nothing():
    own = """---
lockfileVersion: '9.0'
importers:
  .:
    packageManagerDependencies: {zpm: {version: 11.0.0}, node: {version: 'runtime:24.0.0'}}
packages: {zpm@11.0.0: {}, 'node@runtime:24.0.0': {}}
snapshots: {zpm@11.0.0: {}, 'node@runtime:24.0.0': {}}
---
"""
    text = fixture("pnpm-lock.yaml")
    assert rows(read(own + text)) == [*rows(read(text)), "zpm 11.0.0 direct dev"]


def test_an_alias_from_pnpms_catalog_is_no_package():
    manifest = {"dependencies": {"codec-cjs": "catalog:"}}
    found = read_uploads({"pnpm-lock.yaml": fixture("pnpm-lock.yaml"), "package.json": manifest})
    assert rows(found) == rows(read(fixture("pnpm-lock.yaml")))


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("", ["a 1.0.0", "b 1.0.0"]),
        ("snapshots:\n  a@1.0.0:", ["a 1.0.0", "b 1.0.0"]),
        (
            "importers:\n  .:\n    devDependencies:\n    dependencies: {a: 1.0.0(b@1.0.0)}",
            ["a 1.0.0 direct", "b 1.0.0 indirect"],
        ),
    ],
)
def test_every_package_of_pnpm_counts_whatever_else_is_missing(rest, expected):
    found = read(f"lockfileVersion: '9.0'\npackages: {{a@1.0.0: {{}}, b@1.0.0: {{}}}}\n{rest}")
    assert (rows(found), found.unreadable) == (expected, ())
