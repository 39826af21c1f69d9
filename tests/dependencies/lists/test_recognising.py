"""Each mark and each file name by which a list is known, on its own."""

import re

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.reading import is_dependency_list
from tests.support.lists import file_of, read


def taken_for(content, name="renamed"):
    """What the result or the refusal calls it. None if it is no list."""
    if not is_dependency_list(file_of(content, name)):
        return None
    try:
        return read(content, name).format
    except InputError as error:
        return re.search(r"(?:read as|is) (.+?)(?::|, which is not read)", str(error))[1]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("shop.cdx.json", "CycloneDX (JSON)"),
        ("BOM.xml", "CycloneDX (XML)"),
        ("shop.spdx3.jsonld", "SPDX 3"),
        ("shop.spdx.json", "SPDX 2 (JSON)"),
        ("shop.spdx", "SPDX 2 (tag-value)"),
        ("npm-shrinkwrap.json", "package-lock.json"),
        ("web/package (2).json", "package.json"),
        ("shop-1.0.pom", "pom.xml"),
        ("C:\\shop\\go.mod", "go.mod"),
        ("Cargo.lock.gz", "Cargo.lock"),
        ("uv.lock", "uv.lock"),
        ("pyproject.toml", "pyproject.toml"),
        ("poetry.lock", "poetry.lock"),
        ("constraints.in", "requirements.txt"),
        ("yarn.lock", "yarn.lock"),
        ("pnpm-lock.yaml", "pnpm-lock.yaml"),
        ("deno.lock", "Deno's lock file"),
        ("Gemfile", "Gemfile (or gemspec)"),
        ("build.sbt", "an sbt build"),
        ("Pipfile", "Pipfile"),
        ("pylock.toml", "pylock.toml"),
        ("environment.yml", "a Conda environment or its lock file"),
        ("composer.lock", "Composer's list"),
        ("shop.csproj", "a .NET project"),
        ("Cargo.toml", "Cargo.toml"),
        ("go.sum", "Go's list of checksums or modules"),
        ("shop.spdx.rdf", "SPDX as YAML, XML or RDF"),
        ("shop.syft.json", "Syft's own format"),
        ("libs.versions.toml", "libs.versions.toml"),
        ("buildscript-gradle.lockfile", "gradle.lockfile"),
        ("pylock.minimal.toml", "pylock.toml"),
        ("gems.locked", "Gemfile.lock"),
        ("packages.Shop.Web.lock.json", "packages.lock.json"),
        ("mix.lock", "the list of a package system that is not covered"),
    ],
)
def test_the_name_decides_where_the_content_shows_nothing(name, expected):
    content = {"mod": "exclude (", "in": "shop", "lockfile": "g:a:1"}.get(name.rpartition(".")[2], "?")
    assert taken_for(content, name) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('{"sbom": {"bomFormat": ', "CycloneDX (JSON)"),
        ('{"a": {"b": {"bomFormat": ', None),
        ('{"components": [{"bom-ref": ', "CycloneDX (JSON)"),
        ('{"components": [{"purl": ', "CycloneDX (JSON)"),
        ('{"components": [{"a": {"purl": ', None),
        ('{"others": [{"purl": ', None),
        ('{"dependencies": [{"ref": "a", "dependsOn": ', "CycloneDX (JSON)"),
        ('{"others": [{"ref": "a", "dependsOn": ', None),
        ('{"@context": "spdx", ', "SPDX 3"),
        ('{"@graph": ["spdx", ', "SPDX 3"),
        ('{"@graph": [', None),
        ('{"packages": [{"SPDXID": ', "SPDX 2 (JSON)"),
        ('{"relationships": [{"spdxElementId": ', "SPDX 2 (JSON)"),
        ('{"a": [{"b": {"SPDXID": ', None),
        ('{"dependencies": {"a": {"resolved": ', "package-lock.json"),
        ('{"packages": {"a": {"resolved": ', "package-lock.json"),
        ('{"packages": {"a": {"b": {"resolved": ', None),
        ('{"dependencies": {"resolved": ', "package.json"),
        ('{"a": {"b": 1}, "dependencies": ', "package.json"),
        ('{"a": {}, "b": {"dependencies": ', None),
        ('{"dependencies": {}, "issues": ', None),
        ('{"dependencies": {}, "created_at": ', None),
        ('{"dependencies": {}, "require": ', "package.json"),
        ('{"require-dev": ', "Composer's list"),
        ('{"content-hash": ', "Composer's list"),
        ('{"a": {"b": {"pipfile-spec": ', None),
        ('{"dependencies": {"net8": {"b": {"contentHash": ', "packages.lock.json"),
        ('{"a": {"b": {"c": {"d": {"contentHash": ', None),
        ('{"version": 1, "dependencies": {\n"net8.0": {}}}', "packages.lock.json"),
        ('{"artifacts": [{"foundBy": ', "Syft's own format"),
        ('{"artifacts": [{"a": {"foundBy": ', None),
        ('{"others": [{"foundBy": ', None),
        ("<project><modelVersion>", "pom.xml"),
        ("<project><target>", None),
        ("<Project>\n<Target>", None),
        ("<rdf:RDF>SPDXRef-", "SPDX as YAML, XML or RDF"),
        ("<Document>SPDXRef-", "SPDX as YAML, XML or RDF"),
        ("<Document>", None),
        ("[dev-packages]", "Pipfile"),
        ("__metadata:\n", "yarn.lock"),
        ("Notes:\n", None),
        ("GEM\n", None),
        ("// A comment\nmodule shop\ngo 1.22", "go.mod"),
        ("module shop", None),
        ("a==1\nb\nsome words", "requirements.txt"),
        ("a==1\nsome words", None),
    ],
)
def test_a_mark_counts_only_at_its_own_depth_and_with_its_fellows(content, expected):
    assert taken_for(content) == expected


@pytest.mark.parametrize("content", ['{"issues": []}', '{"tickets": []}', "[\n{", "<rss>", "<bugzilla>", "key;created"])
def test_an_export_is_no_list_whatever_its_name(content):
    assert taken_for(content, "bom.json") is None
