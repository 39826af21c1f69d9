import pytest

from srgm_core.basics.versions import above_all, is_moving_target, names_meant, natural_order, read_version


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


@pytest.mark.parametrize(
    "word",
    [
        "sprint",
        "iteration",
        "nightly",
        "daily",
        "weekly",
        "build",
        "snapshot",
        "canary",
        "preview",
        "week",
        "milestone",
        "backlog",
        "draft",
        "trunk",
        "master",
        "branch",
        "commit",
        "dev",
        "ci",
        "example",
    ],
)
def test_a_word_that_marks_no_release(word):
    assert read_version(f"{word} 1.2") is None


@pytest.mark.parametrize(
    "word", ["v", "r", "rel", "release", "releases", "ver", "version", "tag", "tags", "refs", "stable"]
)
def test_a_word_that_names_no_package(word):
    assert read_version(f"{word}/1.2").package == ""


@pytest.mark.parametrize(
    "word", ["x", "latest", "newest", "current", "stable", "trunk", "master", "main", "head", "all", "any", "unknown"]
)
def test_a_name_that_means_another_version_each_month(word):
    moving = [is_moving_target(name) for name in (word, f"2 or {word}", f"{word} but old", f"2.1 {word}")]
    assert moving == [True, True, False, False]


def test_what_may_follow_the_numbers():
    orders = {read_version(f"1.2{suffix}").order for suffix in ("", ".0.0", ".Final", "-GA", ".RELEASE", "+b7")}
    assert len(orders) == 1
    finals = [read_version(name).final for name in ("3rc1", "1.2-1", "1.2.99999", "1.2.100000")]
    assert finals == [False, False, True, False]
    assert (read_version("1.100000"), read_version("1.99999").line) == (None, "1.99999")
    assert [read_version(name).line_numbers for name in ("12", "1.2.3")] == [(12, 0), (1, 2)]
    assert read_version("1.2.3.4.5").order < read_version("1.2.3.4.6").order


def test_which_numbers_read_as_a_day():
    days, others = ("1990.1.1", "2020.12.31.5"), ("1989.1.1", "2020.0.1", "2020.13.1", "2020.1.32", "2020.1", "2020")
    assert [name for name in (*days, *others) if read_version(name).is_a_day] == list(days)


def test_the_versions_above_every_released_one_of_their_package():
    names = ["2.0", "1.10", "1.9", "1.0", "3.0rc1", "cli@9.0", "trunk"]
    assert [version.name for version in above_all(names, ["1.9", "1.2", "4.0rc1"])] == ["1.10", "2.0"]
    assert [version.name for version in above_all(names, [])] == ["1.0", "1.9", "1.10", "2.0", "cli@9.0"]


def test_numbers_in_a_name_sort_by_their_value_and_after_words():
    names = ["a", "0", "002", "9", "10", "10a2", "10a10"]
    assert sorted([*names[3:], *names[2::-1]], key=natural_order) == names
