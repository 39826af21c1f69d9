"""SPDX's relationships and references, in versions 2 and 3."""

import pytest

from tests.support.lists import FIXTURES, read, rows

OWN = "the product and its own modules"


def version_2(*relationships, names=("shop", "a", "b"), **more):
    keys = ("spdxElementId", "relationshipType", "relatedSpdxElement")
    return read(
        {
            "spdxVersion": "SPDX-2.3",
            "packages": [{"SPDXID": name, "name": f"gem:{name}"} for name in names],
            "relationships": [dict(zip(keys, words.split(), strict=True)) for words in relationships],
        }
        | more
    )


def version_3(*elements):
    packages = [{"type": "software_Package", "spdxId": name, "name": f"gem:{name}"} for name in ("shop", "a", "b")]
    return read({"@context": "https://spdx.org/rdf/3.0.1/spdx-context.jsonld", "@graph": [*packages, *elements]})


@pytest.mark.parametrize(
    ("form", "kinds", "row"),
    [
        ("shop {} a", "DEPENDS_ON HAS_PREREQUISITE STATIC_LINK DYNAMIC_LINK", "a direct"),
        ("a {} shop", "DEPENDENCY_OF RUNTIME_DEPENDENCY_OF OPTIONAL_DEPENDENCY_OF", "a direct"),
        ("a {} shop", "PROVIDED_DEPENDENCY_OF BUILD_DEPENDENCY_OF PREREQUISITE_FOR", "a direct"),
        ("a {} shop", "DEV_DEPENDENCY_OF TEST_DEPENDENCY_OF DEV_TOOL_OF TEST_TOOL_OF", "a direct dev"),
        ("shop {} a", "CONTAINS", "a"),
    ],
)
def test_which_relationships_mean_a_need(form, kinds, row):
    for kind in kinds.split():
        assert rows(version_2("shop DESCRIBED_BY document", form.format(kind)))[0] == row, kind


def test_of_packages_that_are_all_described_the_product_needs_others_and_is_not_needed():
    found = version_2(
        "shop DEPENDS_ON a", "a DEPENDS_ON b", names=("shop", "a", "b", "c"), documentDescribes=["shop", *"abc"]
    )
    assert (found.product, rows(found)) == ("gem:shop", ["a direct", "b indirect", "c"])


@pytest.mark.parametrize(
    ("names", "described", "product"),
    [(["shop"], ["shop"], "gem:shop"), (["shop", "web", "a"], ["shop", "web"], "title"), (["a"], [], "title")],
)
def test_a_single_root_names_the_product_and_else_the_document_does(names, described, product):
    assert version_2(names=names, documentDescribes=described, name="title").product == product


def test_a_root_that_is_a_folder_does_not_name_the_product():
    packages = [{"SPDXID": "root", "name": "."}, {"name": "gem:a"}]
    found = version_2(packages=packages, documentDescribes=["root", ""], name="title", files=[{}, {}])
    assert (found.product, rows(found), found.left_out) == ("title", ["a"], {"files": 2, OWN: 1})


@pytest.mark.parametrize(
    ("kind", "locator", "row"),
    [
        ("http://spdx.org/rdf/references/purl", "pkg:gem/a@1", "a 1"),
        ("maven-central", "g:a:1.2", "g:a 1.2"),
        ("nuget", "A.B/1.2", "A.B 1.2"),
        ("npm", "a@1.2.3", "a 1.2.3"),
    ],
)
def test_the_first_reference_of_a_kind_names_the_package(kind, locator, row):
    references = [{"referenceType": kind, "referenceLocator": text} for text in (locator, "other")]
    assert rows(version_2(packages=[{"externalRefs": references}])) == [row]


def test_misshapen_parts_of_version_2_are_named_by_their_place():
    found = version_2(packages=[{"name": "gem:a"}, {"name": "b", "SPDXID": ["b"]}], relationships=[7])
    assert [entry.partition(":")[0] for entry in found.unreadable] == ["Package 2, “b”", "Relationship 1"]


def test_tag_value_gives_each_field_to_its_own_package():
    found = read(
        """SPDXVersion: SPDX-2.3
        DocumentName: <text>title</text>
        PackageName: A
        ExternalRef: PACKAGE-MANAGER purl pkg:gem/a
        ExternalRef: unfinished
        Relationship: unfinished too
        PackageComment: <text>one
        PackageName: quoted
        PackageName: quoted again</text>
        # Comment: <text>
        PackageVersion: 1
        PackageDownloadLocation: git+https://x.example/a
        SnippetSPDXID: snippet
        PackageHomePage: https://snippet.example
        PackageName: gem:b
        PackageHomePage: https://b.example
        PackageName: image
        PrimaryPackagePurpose: FIRMWARE
        PackageName: mystery"""
    )
    assert rows(found) == ["A 1 repository=git+https://x.example/a", "b homepage=https://b.example"]
    assert (found.product, found.left_out) == ("title", {"devices and platforms": 1})
    assert found.unreadable == ("Line 19, “mystery”: it has no package URL (purl).",)


@pytest.mark.parametrize(
    ("root", "kind", "scope", "row"),
    [
        ({"type": "SpdxDocument", "rootElement": ["shop"]}, "dependsOn", "runtime", "a direct"),
        ({"@type": "software_Sbom", "rootElement": {"@id": "shop"}}, "hasStaticLink", "test", "a direct dev"),
        (
            {"type": "Relationship", "relationshipType": "Describes", "to": ["shop"]},
            "hasOptionalDependency",
            "development",
            "a direct dev",
        ),
    ],
)
def test_version_3_has_three_ways_to_name_its_root(root, kind, scope, row):
    need = {"type": "LifecycleScopedRelationship", "relationshipType": kind, "from": "shop", "to": "a", "scope": scope}
    assert rows(version_3(root, need)) == [row, "b"]


def test_the_fields_of_version_3():
    found = version_3(
        {"type": "SpdxDocument", "name": "title"},
        {"type": "software_Sbom", "name": "later title"},
        {"type": "software_File"},
        {"type": "software_Package", "software_primaryPurpose": "archive"},
        {"type": ["odd"], "name": "odd"},
        {
            "type": "software_Package",
            "externalIdentifier": [{"externalIdentifierType": "packageUrl", "identifier": "pkg:gem/c"}],
            "software_packageVersion": "1",
            "software_downloadLocation": "git://one.example",
            "software_homePage": "two.example",
            "externalRef": [
                {"externalRefType": "vcs", "locator": ["three.example"]},
                {"externalRefType": "altWebPage", "locator": ["four.example"]},
            ],
        },
    )
    links = "repository=git://one.example homepage=two.example repository=three.example homepage=four.example"
    assert (found.product, rows(found)[2], found.left_out) == ("title", f"c 1 {links}", {"files": 2})
    assert found.unreadable == ("Element 8, “odd”: its “type” is not text.",)


@pytest.mark.parametrize(("name", "word"), [("shop.spdx3.json", "dependsOn"), ("shop.spdx.json", "DEPENDS_ON")])
def test_a_relationship_counts_in_any_case(name, word):
    text = (FIXTURES / "lists" / name).read_text(encoding="utf-8")
    assert read(text.replace(word, word.swapcase())) == read(text)


def test_an_spdx_document_that_describes_every_package_loses_none():
    packages = [{"SPDXID": name, "name": f"pip:{name}"} for name in "ab"]
    assert rows(read({"spdxVersion": "SPDX-2.3", "documentDescribes": ["a", "b"], "packages": packages})) == ["a", "b"]
