from datetime import date
from itertools import pairwise, product

import pytest
from packaging.version import Version as Pep440

from srgm_core.basics.versions import commit_day, newest_of, one_build_of_each, read_version, read_versions, sort_key

RISING = {
    "pypi": "0.9 1.0.dev1 1.0a1.dev1 1.0a1 1.0a2 1.0b1 1.0rc1 1.0 1.0.post1.dev1 1.0.post1 1.0.1 1.9 1.10 2024.1 1!0.1",
    "npm": "1.0.0-1 1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0 1.9.0 1.10.0",
    "golang": "v0.0.0-20200102030405-0123456789ab v0.1.0 v1.0.0-rc.1 v1.0.0 v2.0.0+incompatible",
    "maven": "1.0-preview 1.0-alpha-1 1.0-beta-2 1.0-beta-10 1.0.M1 1.0-RC1 1.0-SNAPSHOT "
    "1.0 1.0-sp1 1.0.v20241219 1.0-1 1.0.1 1.10",
    "gem": "1.0.0.beta9 1.0.0.beta10 1.0.0.rc1 1.0.0 1.0.0.1 1.1",
    "composer": "v1.0.0-beta1 v1.0.0 1.0.0-p1 1.0.1",
}


@pytest.mark.parametrize("system", RISING)
def test_versions_rise_by_their_ecosystems_rules(system):
    places = [read_version(version, system).order for version in RISING[system].split()]
    assert places == sorted(set(places))


def test_pythons_order_and_finality_are_those_of_packaging():
    suffixes = product(["", "a0", "a1", "b0", "rc0", "rc2"], ["", ".post0", ".post1"], ["", ".dev0", ".dev1"])
    names = [numbers + "".join(suffix) for suffix in suffixes for numbers in ("1.0", "1.0.1", "1!0.1")]
    ours = read_versions(names, "pypi")
    assert len({version.order for version in ours}) == len(names)
    assert [version.name for version in sorted(ours, key=lambda version: version.order)] == sorted(names, key=Pep440)
    assert [version.final for version in ours] == [not Pep440(name).is_prerelease for name in names]


# The lowest first. The suffixes of one stage are one version.
MAVEN_STAGES = [
    "-dev1 -nightly1 -canary1 -experimental1 -ea1 -eap1 -pr1 -pre1 -preview1",
    "-alpha1 -a1 .Alpha-1",
    "-beta1 -b1",
    "-milestone1 .M1",
    "-rc1 .CR1",
    "-SNAPSHOT",
    ".Final -GA .RELEASE .0 -incubating -stable -lts -jre11 -jdk8 -java11 "
    "-android -groovy-4.0 -scala2_13 -hadoop2 -spark3 -jakarta",
    "-sp1 .SR1 .SEC01 -patch1 -fix1 -hotfix1 -update1 -rev1",
    "-sp2",
    ".v20240101",
    ".v20241219",
    "b",
    "f",
    "-1",
    "-2",
]


def test_mavens_stages_rise_and_those_from_the_release_on_are_final():
    stages = [read_versions([f"1.0{suffix}" for suffix in stage.split()], "maven") for stage in MAVEN_STAGES]
    orders = [{version.order for version in stage} for stage in stages]
    assert all(len(same) == 1 for same in orders)
    assert all(min(lower) < min(higher) for lower, higher in pairwise(orders))
    assert [{version.final for version in stage} for stage in stages] == [{False}] * 6 + [{True}] * 9


@pytest.mark.parametrize(
    ("system", "early", "final"),
    [
        ("gem", "1.0.0.rc9 1.0.0.rc10 1.0.0.stable", "1.0.0 1.0.0.1"),
        ("gem", "1.0.0.alpha 1.0.0-1 1.0.0-2 1.0.0.rc1", "1.0.0"),
        ("composer", "1.0.0-RC9 1.0.0-RC10", "1.0.0 1.0.0-p1 1.0.0-pl2 1.0.0-patch.10"),
        *(
            (system, "1.0.0-2 1.0.0-10 1.0.0-p1 1.0.0-rc10 1.0.0-rc9", "1.0.0")
            for system in ("npm", "cargo", "golang", "nuget")
        ),
    ],
)
def test_each_ecosystem_has_its_own_pre_releases(system, early, final):
    versions = read_versions(f"{early} {final}".split(), system)
    assert all(lower.order < higher.order for lower, higher in pairwise(versions))
    assert [version.name for version in versions if version.final] == final.split()


@pytest.mark.parametrize(
    ("system", "name", "line", "build"),
    [
        ("pypi", "2.33.0.post1", "2.33", ""),
        ("npm", "v1.10.3", "1.10", ""),
        ("maven", "5.6.Final", "5.6", ""),
        ("maven", "5.6-GA.RELEASE", "5.6", ""),
        ("maven", "12.8.1.jre11", "12.8", "jre11"),
        ("maven", "2.4.1-groovy-jdk8", "2.4", "groovy-jdk8"),
    ],
)
def test_a_versions_line_and_build(system, name, line, build):
    version = read_version(name, system)
    assert (version.line, version.build, version.package) == (line, build, "")
    assert version.order.line == (0, *version.line_numbers) == (0, *map(int, line.split(".")))


def test_an_epoch_starts_new_lines_and_a_lone_number_is_a_line():
    assert [read_version(name, "pypi").order.line for name in ("1!2", "0")] == [(1, 2, 0), (0, 0, 0)]


@pytest.mark.parametrize(
    ("system", "version", "same"),
    [("pypi", "2.0", "v2.0.0"), ("maven", "5.2.1.RELEASE", "5.2.1"), ("cargo", "1.0.0+build5", "1.0.0")],
)
def test_two_spellings_are_one_version(system, version, same):
    assert read_version(version, system).order == read_version(same, system).order


def test_a_dash_and_a_number_follow_a_release_in_python_and_precede_it_in_npm():
    assert read_version("1.0.0-1", "pypi").final
    assert not read_version("1.0.0-1", "npm").final
    assert read_version("latest", "npm") is None


def test_a_pseudo_version_carries_its_day():
    assert commit_day("v1.2.4-0.20200102030405-0123456789ab") == date(2020, 1, 2)
    assert commit_day("v0.0.0-20201399030405-0123456789ab") is None


def test_a_name_is_read_as_a_tag_where_no_ecosystem_is_known():
    assert read_version("core@2.0.0", "no-such-system") == read_version("core@2.0.0")
    assert (read_version("core@2.0.0").package, read_version("core@2.0.0", "npm")) == ("core", None)


def test_any_names_can_be_sorted():
    names = ["1.0.post1", "main", "1.0", "1.0rc1", "1!0.1", "latest", "0"]
    assert sorted(names, key=lambda name: sort_key(name, "pypi")) == [
        "latest",
        "main",
        "0",
        "1.0rc1",
        "1.0",
        "1.0.post1",
        "1!0.1",
    ]


@pytest.mark.parametrize(
    ("system", "names", "newest"),
    [
        ("npm", "0.3.0 1.0.30000999 1.0.30001806", "1.0.30001806"),
        ("maven", "1.2.0 1.5.7-4 1.5.7-15", "1.5.7-15"),
        ("pypi", "2.31.0.10 2.33.0.20260712 3.0.0b1", "2.33.0.20260712"),
        ("maven", "9.0.0 9.4.56.v20240826 9.4.57.v20241219 10.0.0.beta3", "9.4.57.v20241219"),
        ("maven", "6.1.0 12.8.1.jre11 12.9.0.jre11-preview", "12.8.1.jre11"),
        ("maven", "2.0 1254.v3f64639b_11dd", "1254.v3f64639b_11dd"),
        ("maven", "v3-rev197-1.25.0 v3-rev20240123-2.0.0 v3-rev20241027-2.0.0", "v3-rev20241027-2.0.0"),
        ("maven", "20231013 20240303", "20240303"),
        ("npm", "1.0.0 1.1.0-stable", "1.0.0"),
        ("golang", "v1.9.0 v1.9.1-0.20250102030405-0123456789ab", "v1.9.0"),
    ],
)
def test_the_newest_is_the_highest_final_version_by_its_ecosystems_rules(system, names, newest):
    published = dict.fromkeys(names.split())
    assert newest_of(published, system) == newest
    assert newest_of(published, system, default=names.split()[-1]) == newest


def test_a_final_default_outranks_a_higher_version_and_a_withdrawn_one_ranks_last():
    published = dict.fromkeys(["1.0.0", "1.1.0", "2.0.0"])
    assert newest_of(published, "npm", default="1.0.0") == "1.0.0"
    assert newest_of(published, "npm", withdrawn={"2.0.0"}) == "1.1.0"
    assert newest_of(published, "npm", withdrawn=published) == "2.0.0"


def test_without_a_final_version_the_newest_is_the_default_or_the_last_published():
    published = {"1.0.0-b": date(2020, 1, 1), "1.0.0-a": date(2021, 1, 1), "1.0.0-c": None}
    assert [newest_of(published, "npm", default) for default in (None, "1.0.0-b")] == ["1.0.0-a", "1.0.0-b"]
    assert newest_of({}, "npm") is None


@pytest.mark.parametrize(
    "odd", ["2.0-PFD", "2.0-EDR1", "2.0-unstable", "2.0-b", "2.0-bin-abc1234", "7.7.0-ccs", "2.0-draft-x", "20200101"]
)
def test_an_odd_name_is_the_newest_only_over_a_year_after_the_last_ordinary_one(odd):
    def newest(day):
        return newest_of({"1.1f": date(2021, 1, 1), odd: day}, "maven", default=odd)

    assert [newest(day) for day in (None, date(2022, 1, 1), date(2022, 1, 2))] == ["1.1f", "1.1f", odd]
    assert newest_of({odd: None}, "maven") == odd


def test_a_date_for_a_version_is_the_newest_only_while_the_project_still_writes_them():
    numbered = {"3.2.2": date(2015, 11, 12)}
    assert newest_of(numbered | {"20040616": date(2005, 11, 8)}, "maven", default="20040616") == "3.2.2"
    assert newest_of(numbered | {"20191125": date(2019, 11, 25)}, "pypi") == "20191125"


@pytest.mark.parametrize(
    ("in_use", "builds"),
    [("31.0-android", "20.0 31.0-android 33.0-android 34.0-jre"), ("20.0", "20.0 31.0-jre 33.0-jre 34.0-jre")],
)
def test_a_release_with_several_builds_counts_once_in_the_build_that_is_wanted(in_use, builds):
    names = ["34.0-jre", "33.0-android", "33.0-jre", "31.0-jre", "31.0-android", "20.0"]
    chosen = one_build_of_each(read_versions(names, "maven"), *read_versions([in_use, "34.0-jre"], "maven"))
    assert [version.name for version in chosen] == builds.split()
