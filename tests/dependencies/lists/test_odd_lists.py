"""The quirks of real generators, and other files of each kind. The SBOMs have the shapes that Trivy and Syft write."""

import json

import pytest

from srgm_core.basics.errors import InputError
from tests.support.lists import FIXTURES, read, rows

ODD = FIXTURES / "odd-lists"
OWN = "the product and its own modules"


@pytest.mark.parametrize("case", json.loads((ODD / "expected.json").read_text()), ids=lambda case: case["file"])
def test_expected_answers(srgm, case):
    result = srgm("scan", ODD / case["file"], "--offline", "--json").json
    found = {row["purl"]: row for row in result["dependencies"]}
    wanted = case["packages"]
    assert {purl: {key: found[purl][key] for key in fields} for purl, fields in wanted.items()} == wanted
    assert not found.keys() & set(case["absent"])
    mention = case.get("unreadable_mentions")
    assert mention in result["unreadable"][0] if mention else not result["unreadable"]


def test_the_terminal_counts_what_is_left_out(srgm):
    assert "left out: local paths (1)" in srgm("scan", ODD / "02-conda-freeze/requirements.txt", "--offline").text


def part(purl, version="", **marks):
    properties = [{"name": name.replace("_", ":"), "value": value} for name, value in marks.items()]
    name = purl.partition("/")[2].partition("@")[0]
    return {"bom-ref": name, "name": name, "version": version, "purl": f"pkg:{purl}", "properties": properties}


def trivys_file(kind):
    return {"bom-ref": "file", "type": "application", "name": "a.lock"} | {
        "properties": [{"name": "aquasecurity:trivy:Type", "value": kind}]
    }


def bom(*components, **needs):
    graph = [{"ref": user, "dependsOn": needed.split()} for user, needed in needs.items()]
    root = {"bom-ref": "root", "name": ".", "type": "application"}
    return read(
        {"bomFormat": "CycloneDX", "metadata": {"component": root}, "components": components, "dependencies": graph}
    )


@pytest.mark.parametrize(
    ("kind", "system", "own"),
    [
        ("uv", "pypi", "shop@1.0.0"),
        ("cargo", "cargo", "shop@1.0.0"),
        ("gomod", "golang", "shop"),
        ("gobinary", "golang", "shop@v1.0.0"),
    ],
)
def test_trivy_hangs_the_products_module_under_its_file(kind, system, own):
    parts = [part(f"{system}/{name}") for name in (own, "a@1.0.0", "b@1.0.0")]
    found = bom(trivys_file(kind), *parts, root="file", file="shop", shop="a", a="b")
    assert [(it.package.name, it.direct) for it in found.dependencies] == [("a", True), ("b", False)]


@pytest.mark.parametrize(("kind", "system"), [("npm", "npm"), ("poetry", "pypi"), ("gomod", "golang")])
def test_a_single_direct_dependency_under_trivys_file_is_not_the_product(kind, system):
    found = bom(trivys_file(kind), part(f"{system}/a@1.0.0"), part(f"{system}/b@1.0.0"), root="file", file="a", a="b")
    assert [(it.package.name, it.direct) for it in found.dependencies] == [("a", True), ("b", False)]


def test_the_nameless_root_of_a_cargo_workspace_needs_its_members():
    parts = {"bom-ref": "top", "type": "library", "name": ""}, part("cargo/web@1.0.0"), part("cargo/a@1.0.0")
    found = bom(trivys_file("cargo"), *parts, root="file", file="top", top="web", web="a")
    assert (rows(found), found.unreadable) == (["a 1.0.0 direct"], ())


def test_trivys_spdx_says_contains_for_what_the_root_needs():
    def package(name, **more):
        return {"SPDXID": name, "name": name} | more

    def maven(name):
        return package(name, externalRefs=[{"referenceType": "purl", "referenceLocator": f"pkg:maven/{name}/x@1"}])

    file = package("file", primaryPackagePurpose="APPLICATION", annotations=[{"comment": "Type: pom"}])
    steps = ["doc DESCRIBES root", "root CONTAINS file", "file CONTAINS shop", "shop DEPENDS_ON a", "a DEPENDS_ON b"]
    keys = ("spdxElementId", "relationshipType", "relatedSpdxElement")
    document = {
        "spdxVersion": "SPDX-2.3",
        "packages": [package("root"), file, *map(maven, ["shop", "a", "b"])],
        "relationships": [dict(zip(keys, step.split(), strict=True)) for step in steps],
    }
    assert rows(read(document)) == ["a:x 1 direct", "b:x 1 indirect"]


@pytest.mark.parametrize(
    "own",
    [
        part("cargo/shop@1.0.0", syft_location_0_path="/Cargo.lock"),
        part("golang/shop", "UNKNOWN"),
        part("golang/shop", "(devel)"),
        part("npm/shop@0.0.0-use.local", "0.0.0-use.local"),
    ],
)
def test_a_main_module_that_the_root_does_not_name(own):
    found = bom(own, part("gem/a@1"), part("gem/b@1"), shop="a", a="b")
    assert (rows(found), found.left_out) == (["a 1 direct", "b 1 indirect"], {OWN: 2})


def test_a_package_that_nothing_needs_is_not_the_product_by_that_alone():
    found = bom(part("npm/a@1.0.0", syft_location_0_path="/package-lock.json"), part("golang/b@v1.0.0"), a="c", b="c")
    assert rows(found) == ["b v1.0.0", "a 1.0.0"]


@pytest.mark.parametrize(
    ("address", "row"),
    [
        ("/tmp/build/80754af9/a_1603570489231/work", "a"),
        ("/C:/b/abs_f1xk/croot/a_1690000000/work/dist/a-1.26.4-cp311-cp311-win_amd64.whl#sha256=00", "a 1.26.4"),
        ("/home/conda/feedstock_root/build_artifacts/bld/rattler-build_a_1737/work", "a"),
        ("/opt/conda/conda-bld/a/work/a", "a"),
        ("/home/me/.cache/pypoetry/artifacts/0a/1b/a-2.0-py3-none-any.whl", "a 2.0"),
        ("/home/me/work/a", None),
        ("/home/me/projects_2024/work", None),
    ],
)
def test_where_a_package_was_built_is_no_local_path(address, row):
    assert rows(read(f"a @ file://{address}\nb==1\n")) == [*filter(None, [row]), "b 1"]


def test_dev_optional_is_dev_unless_the_product_itself_may_use_it():
    installed = {f"node_modules/{name}": {"version": "1.0.0", "devOptional": True} for name in "ab"}
    found = read({"lockfileVersion": 3, "packages": {"": {"optionalDependencies": {"b": "^1"}}, **installed}})
    assert rows(found) == ["a 1.0.0 indirect dev", "b 1.0.0 direct"]


DYNAMIC = '[project]\nname = "shop"\ndynamic = ["dependencies"]\n'


def test_a_hook_of_hatch_may_hold_the_dependencies():
    hook = "[tool.hatch.metadata.hooks.uv-dynamic-versioning"
    found = read(
        f'{DYNAMIC}{hook}]\ndependencies = ["a==1", "b=={{{{ version }}}}"]\n'
        f'{hook}.optional-dependencies]\ntest = ["c"]'
    )
    assert (rows(found), found.unreadable) == (["a 1 direct", "b direct", "c direct dev"], ())


def test_dependencies_that_code_works_out_are_not_said_to_stand_in_a_file():
    with pytest.raises(InputError, match="the build's own code works them out"):
        read(f"{DYNAMIC}[tool.hatch.metadata.hooks.custom]")


def pom(body, version="1-SNAPSHOT", parent_version=None):
    parent = f"<groupId>shop</groupId><artifactId>top</artifactId><version>{parent_version or version}</version>"
    own = f"<artifactId>web</artifactId><version>{version}</version>"
    return read(f"<project><parent>{parent}</parent>{own}{body}</project>")


def needs(*names):
    entries = (
        f"<dependency><groupId>{it[:-1]}</groupId><artifactId>{it[-1]}</artifactId></dependency>" for it in names
    )
    return f"<dependencies>{''.join(entries)}</dependencies>"


def test_only_a_module_of_its_parents_build_has_siblings():
    assert rows(pom(needs("shopa", "otherb"))) == ["other:b direct"]
    assert rows(pom(needs("shopa"), parent_version="70")) == rows(pom(needs("shopa"), "1")) == ["shop:a direct"]


def test_profiles_that_apply_by_default_bring_their_dependencies():
    activations = {
        "a": "<activeByDefault>true</activeByDefault>",
        "b": "<property><name>!skip</name></property>",
        "c": "",
    }
    profiles = (
        f"<profile><activation>{how}</activation>{needs('x' + it)}</profile>" for it, how in activations.items()
    )
    found = pom(f"<profiles>{''.join(profiles)}</profiles>")
    assert (rows(found), found.left_out) == (["x:a direct", "x:b direct"], {"dependencies of profiles": 1})


@pytest.mark.parametrize(
    ("marker", "dev"),
    [("'test' in dependency_groups or os_name == 'nt'", False), ("(a == 'b' or a == 'c') and 'test' in extras", True)],
)
def test_a_marker_that_also_holds_without_its_group_is_for_run_time(marker, dev):
    assert read(f'[[packages]]\nname = "a"\nmarker = "{marker}"', "pylock.toml").dependencies[0].dev is dev


def test_nugets_lock_file_is_known_by_its_types():
    lock = {"dependencies": {"netstandard2.0": {"A": {"type": "Direct", "resolved": "1.0.0"}}}}
    assert rows(read(lock)) == ["A 1.0.0 direct"]
