"""Which components of an SBOM are dependencies, and what CycloneDX says of them."""

import pytest

from tests.support.lists import read, rows

OWN, LOCAL = "the product and its own modules", "local paths"
HOLDERS = "applications and images that hold packages"


def bom(*components, root=None, **graph):
    return read(
        {
            "bomFormat": "CycloneDX",
            "metadata": {"component": root or {"bom-ref": "root", "name": "shop"}},
            "components": list(components),
            "dependencies": [{"ref": user, "dependsOn": needs.split()} for user, needs in graph.items()],
        }
    )


def gem(name, **more):
    return {"bom-ref": name, "purl": f"pkg:gem/{name}"} | more


@pytest.mark.parametrize(
    ("field", "values", "kind"),
    [
        ("purl", "pkg:deb/a pkg:rpm/a pkg:apk/a pkg:alpine/a pkg:alpm/a pkg:ebuild/a pkg:nix/a", "OS packages"),
        ("purl", "pkg:githubactions/o/a pkg:actions/o/a", "CI actions"),
        ("name", "actions:o/a", "CI actions"),
        ("purl", "pkg:oci/a pkg:docker/a", HOLDERS),
        ("purl", "pkg:github/o/a", "CI actions and bare repositories"),
        ("purl", "pkg:golang/stdlib pkg:golang/std", "Go's standard library"),
        ("purl", f"pkg:{'x' * 31}/a", f"packages of type {'x' * 30}"),
        ("purl", "pkg:npm/a?download_url=file:a pkg:npm/a?download_url=..", LOCAL),
        ("name", "go:./a go:../a go:.", LOCAL),
        ("type", "application container", HOLDERS),
        ("type", "file SOURCE archive data machine-learning-model", "files"),
        ("type", "device device-driver firmware platform", "devices and platforms"),
        ("type", "operating-system", "OS packages"),
        ("type", "cryptographic-asset", "keys and algorithms"),
    ],
)
def test_what_is_no_dependency_is_counted_by_its_kind(field, values, kind):
    found = bom(gem("std"), *({field: value} for value in values.split()))
    assert (rows(found), found.left_out) == (["std"], {OWN: 1, kind: len(values.split())})


@pytest.mark.parametrize(
    ("component", "row"),
    [
        ({"bom-ref": "pkg:gem/a@1"}, "a 1"),
        ({"purl": "pkg:gem/a", "version": "2"}, "a 2"),
        ({"purl": "pkg:gem/a@1", "version": "2", "name": "The A library"}, "a 1"),
        ({"purl": "pkg:pypi/django", "name": "Django"}, "Django"),
        ({"purl": "pkg:composer/o/a", "group": "O", "name": "A"}, "O/A"),
        ({"purl": "pkg:golang/x.example/a#v2", "name": "x.example/A/v2"}, "x.example/A/v2"),
        ({"name": "maven:g:a", "version": "3"}, "g:a 3"),
        ({"purl": "pkg:gem/a?vcs_url=https://x.example/a"}, "a repository=https://x.example/a"),
    ],
)
def test_a_component_is_named_by_its_package_url_and_spelled_by_its_name(component, row):
    assert rows(bom(component)) == [row]


@pytest.mark.parametrize(
    ("name", "value", "dev"),
    [
        ("cdx:npm:package:development", "true", True),
        ("cdx:npm:package:development", "false", False),
        ("cdx:composer:package:isDevRequirement", "true", True),
        ("cdx:maven:package:test", "true", True),
        ("cdx:maven:component_scope", "test", True),
        ("cdx:poetry:package:group", "lint", True),
        ("cdx:pipenv:category", "develop", True),
        ("cdx:pipenv:category", "default", False),
    ],
)
def test_each_tools_mark_for_development(name, value, dev):
    assert bom(gem("a", properties=[{"name": name, "value": value}])).dependencies[0].dev == dev


@pytest.mark.parametrize(
    ("root", "own", "other"),
    [
        ({"purl": "pkg:maven/g/shop@1"}, {"purl": "pkg:maven/g/web@1"}, {"purl": "pkg:maven/h/web@1"}),
        ({"group": "g", "name": "shop", "version": "1"}, {"purl": "pkg:maven/g/web@1"}, {"purl": "pkg:maven/g/a@2"}),
        ({"purl": "pkg:gem/Shop", "version": "1"}, {"purl": "pkg:gem/shop@1"}, {"purl": "pkg:pypi/shop@1"}),
        ({"name": "g", "version": "1", "bom-ref": "r"}, gem("r"), {"purl": "pkg:maven/g/a@1"}),
    ],
)
def test_the_products_own_modules_are_left_out(root, own, other):
    found = bom(own, other, root=root)
    assert (found.left_out, found.dependencies) == ({OWN: 2}, bom(other).dependencies)


@pytest.mark.parametrize(
    "between", [{"type": "file"}, {"type": "container"}, {"name": "npm:./web"}, {"purl": "pkg:gem/shop"}]
)
def test_what_a_holder_or_an_own_module_needs_is_direct(between):
    components = gem("a"), gem("b"), between | {"bom-ref": "between"}
    found = bom(*components, root=gem("shop"), shop="between", between="a", a="b")
    assert rows(found) == ["a direct", "b indirect"]


def test_an_entry_without_a_reference_does_not_stand_for_the_product():
    found = bom(gem("a"), gem("b"), {"name": "npm:./web"}, root=gem("shop"), **{"shop": "a", "": "b"})
    assert rows(found) == ["a direct", "b"]


def test_five_packages_may_all_be_direct():
    assert rows(bom(*map(gem, "abcde"), root=gem("shop"), shop="a b c d e"))[0] == "a direct"


def test_each_misshapen_part_is_named_by_its_place():
    found = read(
        {
            "sbom": {
                "bomFormat": "CycloneDX",
                "metadata": {"component": {"name": "shop", "type": ["odd"]}},
                "components": [gem("a"), {"purl": "pkg:npm/<b>?token=secret"}, {"name": "other:c"}],
                "dependencies": [{"ref": "a", "dependsOn": [7]}],
            }
        }
    )
    assert found.unreadable == (
        "Entry 1 of the graph: text was expected, but something else stands there.",
        "The product's component 1, “shop”: its “type” is not text.",
        "Component 2, “pkg:npm/<b>”: it has no valid npm name.",
        "Component 3, “other:c”: it has no package URL (purl).",
    )


def test_the_xml_says_all_that_the_json_does():
    found = read(
        """<bom><components>
        <component><group>O</group><name>A</name><version>1</version><purl>pkg:composer/o/a</purl><scope>excluded</scope>
          <components><component><purl>pkg:gem/b</purl>
            <properties><property name="cdx:poetry:group">lint</property></properties>
          </component></components>
        </component></components></bom>"""
    )
    assert (found.product, rows(found)) == (None, ["O/A 1 dev", "b dev"])
