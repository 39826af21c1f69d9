"""CycloneDX's graph, its wrappers and its components, in the cases that one file cannot show."""

import pytest

from tests.support.lists import read, rows

OWN = "the product and its own modules"


def bom(names, graph, others=()):
    components = [{"bom-ref": name, "purl": f"pkg:pypi/{name}@1"} for name in names]
    return {
        "bomFormat": "CycloneDX",
        "metadata": {"component": {"bom-ref": "root", "name": "shop", "purl": "pkg:pypi/shop@1"}},
        "components": [*components, *others],
        "dependencies": [{"ref": user, "dependsOn": list(needs)} for user, needs in graph.items()],
    }


@pytest.mark.parametrize("graph", [{}, {"a": "b"}, {"root": ""}, {"root": "abcdef"}, {"root": "abcdef", "a": "b"}])
def test_a_missing_rootless_or_flat_graph_does_not_tell_what_is_direct(graph):
    assert [dependency.direct for dependency in read(bom("abcdef", graph)).dependencies] == [None] * 6


def test_a_few_packages_may_all_be_direct():
    assert rows(read(bom("ab", {"root": "ab"}))) == ["a 1 direct", "b 1 direct"]


def test_a_lock_file_between_the_root_and_its_packages_is_seen_through():
    holder = {"bom-ref": "L", "type": "application", "name": "uv.lock"}
    assert rows(read(bom("ab", {"root": "L", "L": "a", "a": "b"}, [holder]))) == ["a 1 direct", "b 1 indirect"]


def test_the_product_among_its_components_is_left_out_but_its_older_release_is_not():
    found = read(bom(["shop"], {}, [{"purl": "pkg:pypi/shop@0.9"}]))
    assert (rows(found), found.left_out) == (["shop 0.9"], {OWN: 2})


def test_an_attestation_is_unwrapped():
    assert rows(read({"predicateType": "bom", "predicate": bom("a", {})})) == ["a 1"]


def test_a_python_component_is_dev_only_outside_the_main_group():
    def grouped(name, *groups):
        return {
            "purl": f"pkg:pypi/{name}",
            "properties": [{"name": "cdx:poetry:group", "value": group} for group in groups],
        }

    assert rows(read(bom("", {}, [grouped("a", "main", "dev"), grouped("b", "dev")]))) == ["a", "b dev"]


def test_the_newest_versions_links_come_first():
    def moved(version, owner):
        return {"purl": f"pkg:gem/a@{version}", "externalReferences": [{"type": "vcs", "url": f"x.example/{owner}"}]}

    found = read(bom("", {}, [moved("1.9", "old"), moved("1.10", "new"), moved("1.8", "old")]))
    assert rows(found) == ["a 1.8 1.9 1.10 repository=x.example/new repository=x.example/old"]


def test_a_misshapen_component_costs_only_itself():
    found = read(bom("a", {}, [7, {"name": "odd", "purl": ["pkg:npm/odd"]}, {"purl": "pkg:npm/%3Cb%3E=1"}]))
    assert rows(found) == ["a 1"]
    assert [entry.partition(":")[0] for entry in found.unreadable] == [
        "Component 2",
        "Component 3, “odd”",
        "Component 4, “pkg",
    ]
