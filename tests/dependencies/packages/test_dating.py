"""Whose date a release gets: the user's, a package's or the tracker's."""

import pytest

from srgm_core.dependencies.packages.dating import finals_among, release_dates_with
from tests.support.data import START, on_day
from tests.support.package_facts import facts_of


def merged(tracked, *packages, shared=False, by_user=()):
    """In days from START. A package is given by its facts, or by the days of its versions."""
    facts = [facts_of(each) if isinstance(each, dict) else each for each in packages]
    dates = {name: on_day(day) for name, day in tracked.items()}
    return {name: (day - START).days for name, day in release_dates_with(facts, shared, "Mono", dates, by_user).items()}


def test_a_packages_date_outranks_the_trackers_and_not_the_users():
    tracked = {"v1.0": 5, "mono-1.1": 15, "lib-1.2": 25, "other-1.3": 35}
    published = {"1.0.0": 1, "1.1.0": 11, "1.2.0": 21, "1.3.0": 31}
    expected = {"v1.0": 5, "mono-1.1": 11, "lib-1.2": 21, "other-1.3": 35, "1.3.0": 31}
    assert merged(tracked, published, by_user=["v1.0", "other-1.3"]) == expected


def test_of_several_packages_the_first_to_publish_counts():
    assert merged({}, {"1.0.0": 9, "2.0.0": 20}, {"v1.0.0": 3, "v2.0.0": 25}) == {"v1.0.0": 3, "2.0.0": 20}


def test_only_dated_final_versions_up_to_the_newest_are_releases():
    facts = facts_of({"0.9.0": None, "1.0.0-rc.1": 1, "1.0.0": 2, "2.0.0": 3}, newest="1.0.0")
    assert merged({}, facts) == {"1.0.0": 2}


@pytest.mark.parametrize(("apart", "follows"), [(60, True), (-60, True), (61, False), (-61, False)])
def test_on_a_shared_tracker_half_of_a_packages_versions_must_come_within_sixty_days(apart, follows):
    tracked = {"1.0": 100, "2.0": 300}
    expected = {"1.0": 100 + apart, "2.0": 300, "1.5.0": 200} if follows else tracked
    assert merged(tracked, {"1.0.0": 100 + apart, "1.5.0": 200}, shared=True) == expected


def test_a_package_that_follows_counts_and_its_neighbour_does_not():
    tracked = {"1.0": 100, "3.0-rc1": 110, "4.0-rc1": 110, "lib-7.0": 120}
    found = merged(tracked, {"0.1.0": 1, "0.2.0": 2, "1.0.0": 101}, {"7.0.0": 121}, shared=True)
    assert found == tracked | {"0.1.0": 1, "0.2.0": 2, "1.0": 101}


@pytest.mark.parametrize(("own", "follows"), [(5, True), (6, False)])
def test_only_the_latest_ten_versions_are_compared(own, follows):
    tracked = {f"1.{minor}.0": 0 for minor in range(20)}
    published = {"0.1.0": 0} | {f"1.{minor}.0": 0 for minor in range(10 - own)}
    published |= {f"2.{minor}.0": 0 for minor in range(own)}
    assert ("2.0.0" in merged(tracked, published, shared=True)) == follows


@pytest.mark.parametrize(("day", "follows"), [(161, True), (160, False)])
def test_a_package_goes_on_for_a_project_that_has_stopped_tagging(day, follows):
    """Its own versions within sixty days of the last tag show that it was not following."""
    assert ("3.0.0" in merged({"1.0": 100}, {"1.0.0": 100, "2.0.0": day, "3.0.0": 400}, shared=True)) == follows


def test_without_tags_packages_speak_for_a_shared_tracker_only_if_they_are_released_together():
    long, short = {"1.0.0": 0, "2.0.0": 100, "3.0.0": 200}, {"3.0.0": 201}
    assert merged({}, short, long, {}, shared=True) == long
    assert merged({}, long, {"7.0.0": 200}, shared=True) == merged({}, shared=True) == {}


def test_a_tag_that_reads_as_a_pre_release_is_final_if_a_package_has_published_it_so():
    facts = facts_of({"1.5.6": 0, "1.5.7-15": 1}, "maven:g:a")
    assert finals_among(["v1.5.6", "v1.5.7-15", "v1.5.7-16"], [facts]) == {"v1.5.7-15"}
