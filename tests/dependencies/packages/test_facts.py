"""A package's versions, as they are kept and found."""

from datetime import datetime

from srgm_core.dependencies.packages.facts import PackageFacts, PackageVersion, Tie, Versions
from tests.support.package_facts import facts_of
from tests.support.package_service import package


def test_a_version_is_found_by_any_spelling_that_means_only_one():
    versions = facts_of({"v1.0.0": None, "2.0": None, "2.0.0": None}).versions
    assert [versions.find(name) for name in ("1.0", "2.0", "2", "3")] == [
        ("v1.0.0", None, False),
        ("2.0", None, False),
        None,
        None,
    ]


def test_the_same_versions_in_another_order_are_equal():
    one, two = PackageVersion("1", None), PackageVersion("2", None)
    assert Versions.of([one, two]) == Versions.of([two, one]) and not one.deprecated


def test_releases_are_of_the_build_in_use_or_else_of_the_newests():
    facts = facts_of(dict.fromkeys(["1.0-android", "1.0-jre", "2.0-rc1", "2.0-android", "2.0-jre"]), "maven:g:a")
    assert [release.name for release in facts.releases()] == ["1.0-jre", "2.0-jre"]
    assert [release.name for release in facts.releases(facts.read("1.0-android"))] == ["1.0-android", "2.0-android"]


def test_nothing_is_assumed_of_a_package_or_a_tie():
    facts, tie = PackageFacts(package("npm:a"), datetime(2026, 1, 1)), Tie(package("npm:a"))
    assert (facts.releases(), facts.newest, facts.dependents, facts.deprecation_reason) == ([], None, None, "")
    assert not any([facts.deprecated, facts.archived, tie.by_user, tie.confirmed, tie.shared])
    assert (tie.address, tie.tracker, tie.component) == (None, None, None)
