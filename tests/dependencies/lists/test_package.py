import pytest

from srgm_core.basics.errors import InputError
from srgm_core.dependencies.lists.package import Package, parse_package


@pytest.mark.parametrize(
    ("text", "purl", "full_name", "version"),
    [
        ("pkg:pypi/astropy@7.1", "pkg:pypi/astropy", "astropy", "7.1"),
        (" PyPI: Zope.Interface[test] == 6.0 ", "pkg:pypi/zope-interface", "Zope.Interface", "6.0"),
        ("npm:@babel/core", "pkg:npm/%40babel/core", "@babel/core", None),
        ("npm:@babel/core@7.1.0", "pkg:npm/%40babel/core", "@babel/core", "7.1.0"),
        ("pkg:npm/@babel/core", "pkg:npm/%40babel/core", "@babel/core", None),
        ("pkg:npm/@babel/core@7.1.0", "pkg:npm/%40babel/core", "@babel/core", "7.1.0"),
        ("pkg:npm/%40babel%2Fcore@7.1.0", "pkg:npm/%40babel/core", "@babel/core", "7.1.0"),
        ("pkg:npm/babel/core", "pkg:npm/%40babel/core", "@babel/core", None),
        ("PKG:npm/JSONStream@1.3.5", "pkg:npm/jsonstream", "JSONStream", "1.3.5"),
        ("maven:com.zaxxer:HikariCP", "pkg:maven/com.zaxxer/hikaricp", "com.zaxxer:HikariCP", None),
        ("maven:org.x:y:3.7.0", "pkg:maven/org.x/y", "org.x:y", "3.7.0"),
        ("maven:org.x/y@33.0-jre", "pkg:maven/org.x/y", "org.x:y", "33.0-jre"),
        ("pkg:maven/org.x/y@1?type=jar#src", "pkg:maven/org.x/y", "org.x:y", "1"),
        ("go:github.com/Ann/r/v2@v2.0.1", "pkg:golang/github.com/ann/r/v2", "github.com/Ann/r/v2", "v2.0.1"),
        ("pkg:golang/github.com/Ann/Toml", "pkg:golang/github.com/ann/toml", "github.com/Ann/Toml", None),
        ("cargo:serde_json", "pkg:cargo/serde_json", "serde_json", None),
        ("nuget:Newtonsoft.Json", "pkg:nuget/newtonsoft.json", "Newtonsoft.Json", None),
        ("composer:symfony/console", "pkg:composer/symfony/console", "symfony/console", None),
    ],
)
def test_a_package_keeps_its_spelling_and_has_one_canonical_url(text, purl, full_name, version):
    package, found_version = parse_package(text)
    assert (package.purl, package.full_name, found_version) == (purl, full_name, version)
    assert parse_package(purl) == (package, None)


def test_two_spellings_are_one_package():
    assert len({Package("pypi", "", "Zope.Interface"), Package("pypi", "", "zope_interface")}) == 1
    assert Package("npm", "", "a_b") != Package("npm", "", "a-b") != Package("pypi", "", "a-b")


@pytest.mark.parametrize(
    "text", ["", "pandas", "npm", "https://github.com/o/r", r"C:\lists\go.mod", "example:math", "o/r", "go://host/x"]
)
def test_other_text_is_no_package(text):
    assert parse_package(text) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pypi:", "like pypi:astropy"),
        ("pypi:two words", "not the name of a package"),
        ("npm:../../x", "not the name of a package"),
        ("go:a/../b", "not the name of a package"),
        ("maven:kafka", "like maven:org.apache.kafka:kafka-clients"),
        ("pkg:", "not a package URL"),
        ("pkg:deb/debian/bash", "cannot be looked up"),
        ("npm:react@^18", "not one exact version"),
        ("npm:react@latest", "not one exact version"),
        ("npm:react@18.x", "not one exact version"),
        ("maven:g:a:1.+", "not one exact version"),
    ],
)
def test_a_broken_one_is_refused_with_the_cure(text, message):
    with pytest.raises(InputError, match=message):
        parse_package(text)
