import pytest

from srgm_core.series.versions import names_meant, read_version


@pytest.mark.parametrize(
    ("name", "package", "line", "final"),
    [
        ("v2.1", "", "2.1", True),
        ("Release 3.0.0", "", "3.0", True),
        ("go1.7", "go", "1.7", True),
        ("5.2.1.RELEASE", "", "5.2", True),
        ("24.04", "", "24.04", True),
        ("core@2.0.0", "core", "2.0", True),
        ("@scope/client@0.1.1", "scopeclient", "0.1", True),
        ("contrib/tally/v0.1.0", "contribtally", "0.1", True),
        ("log4j-2.17.1", "log4j", "2.17", True),
        ("REL_16_1", "", "16.1", True),
        ("OpenSSL_1_1_1w", "openssl", "1.1", True),
        ("v12", "", "12", True),
        ("0.6.0-incubating", "", "0.6", True),
        ("v0.10.33.post1", "", "0.10", True),
        ("1.2.3+build.5", "", "1.2", True),
        ("v0.11.0rc1", "", "0.11", False),
        ("v3.0.0.M1", "", "3.0", False),
        ("2.0-beta1", "", "2.0", False),
        ("1.2.7-SNAPSHOT", "", "1.2", False),
        ("v1.25.0-113.0", "", "1.25", False),
        ("3.0.0-npm", "", "3.0", False),
        ("2.5.x", "", "2.5", False),
        ("1.1.0-nightly.20200105", "", "1.1", False),
        ("1.1.20200105", "", "1.1", False),
    ],
)
def test_names_as_people_write_them(name, package, line, final):
    version = read_version(name)
    assert (version.package, version.line, version.final) == (package, line, final)


@pytest.mark.parametrize(
    "name",
    [
        "2012 Sprint 14",
        "Sprint 2011-10",
        "nightly-2020-01-05",
        "Nightly 1.2.3",
        "build 1234",
        "20200105",
        "trunk",
        "2020-01-05",
        "4.x",
        "BB Preview 2",
        "v1.0 (example)",
        "",
        "9" * 5000,
    ],
)
def test_what_is_on_no_line(name):
    assert read_version(name) is None


def test_the_order():
    names = ["1.9", "1.10.0rc1", "1.10.0rc2", "v1.10.0", "1.10.0.post1", "1.10.1", "2"]
    mixed = [*names[3:], *names[2::-1]]
    assert sorted(mixed, key=lambda name: read_version(name).order) == names


@pytest.mark.parametrize(
    ("typed", "known", "meant"),
    [
        ("3.0.0", ["Release 3.0.0", "Release 3.0.1", "Hyperloop 3.0.0"], ["Release 3.0.0"]),
        ("3.0.0", ["v3.0.0", "v3.0.0rc1"], ["v3.0.0"]),
        ("3.0", ["v3.0.0", "v3.0"], ["v3.0"]),
        ("1.7", ["go1.7"], ["go1.7"]),
        ("3.0.0", ["v3.0.0", "Release 3.0.0"], ["v3.0.0", "Release 3.0.0"]),
        ("cli@1.0", ["core@1.0", "1.0"], []),
    ],
)
def test_what_a_typed_name_means(typed, known, meant):
    assert names_meant(typed, known) == meant
