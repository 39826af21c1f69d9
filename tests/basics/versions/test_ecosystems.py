from datetime import date

import pytest

from srgm_core.basics.versions.ecosystems import commit_day, place_of

RISING = {
    "pypi": "0.9 1.0.dev1 1.0a1.dev1 1.0a1 1.0a2 1.0b1 1.0rc1 1.0 1.0.post1.dev1 1.0.post1 1.0.1 1.9 1.10 2024.1 1!0.1",
    "npm": "1.0.0-1 1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2 1.0.0-beta.11 1.0.0 1.9.0 1.10.0",
    "golang": "v0.0.0-20200102030405-0123456789ab v0.1.0 v1.0.0-rc.1 v1.0.0 v2.0.0+incompatible",
    "maven": "1.0-alpha-1 1.0-beta-2 1.0-beta-10 1.0.M1 1.0-RC1 1.0-SNAPSHOT 1.0 1.0-sp1 1.0-jre 1.0-1 1.0.1 1.10",
    "gem": "1.0.0.beta9 1.0.0.beta10 1.0.0.rc1 1.0.0 1.0.0.1 1.1",
    "composer": "v1.0.0-beta1 v1.0.0 1.0.0-p1 1.0.1",
}


@pytest.mark.parametrize("system", RISING)
def test_versions_rise_by_their_ecosystems_rules(system):
    places = [place_of(system, version) for version in RISING[system].split()]
    assert places == sorted(set(places))


@pytest.mark.parametrize(
    ("system", "version", "same"),
    [("pypi", "2.0", "v2.0.0"), ("maven", "5.2.1.RELEASE", "5.2.1"), ("cargo", "1.0.0+build5", "1.0.0")],
)
def test_two_spellings_are_one_version(system, version, same):
    assert place_of(system, version) == place_of(system, same)


def test_a_dash_and_a_number_follow_a_release_in_python_and_precede_it_in_npm():
    assert place_of("pypi", "1.0.0-1").is_final
    assert not place_of("npm", "1.0.0-1").is_final
    assert place_of("npm", "latest") is None


def test_a_pseudo_version_carries_its_day():
    assert commit_day("v1.2.4-0.20200102030405-0123456789ab") == date(2020, 1, 2)
    assert commit_day("v0.0.0-20201399030405-0123456789ab") is None
