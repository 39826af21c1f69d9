"""What pyproject.toml, uv.lock and poetry.lock say is needed only for development, and so is not fetched."""

import pytest

from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.trackers.files.reading import File
from tests.support.lists import read, rows

OWN, LOCAL = "the product and its own modules", "local paths"
RUN_TIME_GROUPS = ["main", "default", "prod", "production", "runtime"]


def locked(name, *lines, source='{ registry = "https://index.example" }'):
    return "\n".join(["[[package]]", f'name = "{name}"', 'version = "1"', f"source = {source}", *lines, ""])


@pytest.mark.parametrize(
    ("field", "dev"),
    [
        ("", False),
        ("groups = []", False),
        ('groups = ["main", "test"]', False),
        ('groups = ["test"]', True),
        ('category = "main"', False),
        ('category = "dev"', True),
    ],
)
def test_a_package_of_poetrys_lock_is_dev_only_if_its_groups_say_so(field, dev):
    found = read(f'[[package]]\nname = "a"\nversion = "1"\npython-versions = "*"\n{field}')
    assert (found.format, rows(found)) == ("poetry.lock", ["a 1 dev" if dev else "a 1"])


def test_poetrys_lock_leaves_files_out_and_numbers_what_it_cannot_read():
    text = locked("a", source='{ type = "legacy", url = "https://index.example/simple" }') + locked("b c")
    text += locked("d", source='{ type = "file" }')
    found = read(text.replace("source =", "'source' ="), "poetry.lock")
    assert (rows(found), found.left_out) == (["a 1"], {LOCAL: 1})
    assert found.unreadable == ("Package 2, “b c”: it has no valid pypi name.",)


@pytest.mark.parametrize(
    ("table", "needs", "dev"),
    [
        ("project", 'dependencies = ["a"]', False),
        ("project.optional-dependencies", 'plots = ["a"]', False),
        ("project.optional-dependencies", 'latest = ["a"]', False),
        ("project.optional-dependencies", 'unit-Tests = ["a"]', True),
        ("project.optional-dependencies", 'docs_site = ["a"]', True),
        ("project.optional-dependencies", 'ci = ["a"]', True),
        ("dependency-groups", 'plots = ["a", { include-group = "other" }]', True),
        *(("dependency-groups", f'{group} = ["a"]', False) for group in RUN_TIME_GROUPS),
        ("tool.pdm.dev-dependencies", 'lint = ["a"]', True),
        ("tool.uv", 'dev-dependencies = ["a"]', True),
        ("tool.poetry.dependencies", 'python = "3.11"\na = "*"', False),
        ("tool.poetry.dev-dependencies", 'a = "*"', True),
        ("tool.poetry.group.lint.dependencies", 'a = "*"', True),
        ("tool.poetry.group.main.dependencies", 'a = "*"', False),
    ],
)
def test_an_extra_is_for_users_and_a_group_for_developers_unless_its_name_says_otherwise(table, needs, dev):
    found = read(f'project.name = "shop"\n[{table}]\n{needs}'.replace("\n[project]\n", "\nproject."), "pyproject.toml")
    assert (rows(found), found.unreadable) == (["a direct dev" if dev else "a direct"], ())


def test_an_entry_that_cannot_be_read_is_named_with_its_table():
    found = read(
        """[project]
        dependencies = ["a", 7]
        optional-dependencies.plots = ["b c"]
        [dependency-groups]
        lint = ["d e"]
        [tool.uv]
        dev-dependencies = ["f g"]
        [tool.poetry]
        dependencies."h i" = "*"
        dev-dependencies."j k" = "*"
        group.docs.dependencies."l m" = "*"
        """
    )
    assert [entry.partition(":")[0] for entry in found.unreadable] == [
        "project.dependencies",
        "Extra “plots”, “b c”",
        "Group “lint”, “d e”",
        "tool.uv.dev-dependencies, “f g”",
        "tool.poetry.dependencies, “h i”",
        "tool.poetry.dev-dependencies, “j k”",
        "Group “docs”, “l m”",
    ]


def test_uvs_sources_give_repositories_and_show_what_is_local():
    found = read(
        """[project]
        dependencies = ["A_b", "c", "d"]
        [tool.uv.sources]
        "a.B" = [{ git = "https://x.example/one" }, { git = "https://x.example/two" }]
        c = { workspace = true }
        d = { path = "../d" }"""
    )
    assert rows(found) == ["A_b direct repository=https://x.example/one repository=https://x.example/two"]
    assert found.left_out == {LOCAL: 2}


@pytest.mark.parametrize(
    ("text", "unreadable"),
    [
        ('[project]\ndynamic = ["dependencies"]\n[tool.poetry.dependencies]\na = "*"', []),
        ('[project]\ndynamic = ["dependencies"]\n[dependency-groups]\nx = ["a"]', ["project.dependencies"]),
        ('[dependency-groups]\nx = ["a"]', []),
        ('[build-system]\n[tool.uv]\ndev-dependencies = ["a"]', ["[project]"]),
    ],
)
def test_a_file_that_lacks_the_run_time_needs_says_so(text, unreadable):
    assert [entry.partition(":")[0] for entry in read(text).unreadable] == unreadable


@pytest.mark.parametrize("kind", ["editable", "virtual", "directory"])
def test_uvs_lock_follows_extras_and_groups_from_the_product(kind):
    needs = [
        'dependencies = [{ name = "a", extra = ["test"] }]',
        'optional-dependencies = { plots = [{ name = "b" }], test = [{ name = "c", extra = ["x"] }] }',
        'dev-dependencies = { prod = [{ name = "d" }], lint = [{ name = "e" }] }',
    ]
    found = read(
        locked("shop", *needs, source=f'{{ {kind} = "." }}')
        + locked("module", source=f'{{ {kind} = "module" }}')
        + locked("a", 'optional-dependencies = { test = [{ name = "f" }], unasked = [{ name = "e" }] }')
        + locked("c", 'optional-dependencies = { x = [{ name = "g" }] }')
        + "".join(map(locked, "bdefg"))
    )
    direct = ["a 1 direct", "b 1 direct", "c 1 direct dev", "d 1 direct", "e 1 direct dev"]
    assert rows(found) == [*direct, "f 1 indirect", "g 1 indirect dev"]
    assert (found.product, found.left_out) == ("shop", {OWN: 2})


def test_a_scripts_lock_has_its_needs_in_the_manifest():
    manifest = '[manifest]\nrequirements = [{ name = "a", extras = ["x"] }]\n'
    manifest += 'dependency-groups = { dev = [{ name = "b" }] }\n'
    packages = locked("a", 'optional-dependencies = { x = [{ name = "b" }] }') + locked("b")
    assert rows(read(manifest + packages)) == ["a 1 direct", "b 1 direct"]


def test_a_uv_lock_without_the_product_does_not_tell_what_is_direct():
    found = read(locked("a") + locked("b c"))
    assert (rows(found), found.unreadable) == (["a 1"], ("Package 2, “b c”: it has no valid pypi name.",))


def test_a_version_that_only_the_tests_need_is_not_in_use():
    lock = """version = 1
[[package]]
name = "app"
version = "1"
source = { editable = "." }
dependencies = [{ name = "lib", version = "2.0", extra = ["fast"] }]
[package.dev-dependencies]
test = [{ name = "lib", version = "1.0" }]
[[package]]
name = "lib"
version = "1.0"
dependencies = [{ name = "six" }]
[[package]]
name = "lib"
version = "2.0"
[package.optional-dependencies]
fast = [{ name = "turbo" }]
[[package]]
name = "six"
version = "1.0"
[[package]]
name = "turbo"
version = "1.0"
"""
    project = '[project]\nname = "app"\ndependencies = ["lib>=1"]\n[dependency-groups]\ntest = ["lib==1.0"]'
    found = [
        read_dependency_list(File(*it)).dependencies
        for it in (("uv.lock", lock.encode()), ("pyproject.toml", project.encode()))
    ]
    assert [[(it.package.name, it.versions, it.direct, it.dev) for it in listed] for listed in found] == [
        [("lib", ("2.0",), True, False), ("six", ("1.0",), False, True), ("turbo", ("1.0",), False, False)],
        [("lib", (), True, False)],
    ]


def test_a_uv_workspace_without_a_root_package_has_its_groups_in_the_manifest():
    text = """version = 1
        [workspace]
        [manifest.dependency-groups]
        dev = [{ name = "a" }]
        [[package]]
        name = "a"
        version = "1"
        source = { registry = "https://registry.example" }"""
    assert rows(read(text)) == ["a 1 direct dev"]
