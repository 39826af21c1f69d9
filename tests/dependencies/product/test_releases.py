"""The versions in use and the newest, by the package service and by the tracker."""

from dataclasses import replace

import pytest

from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.dependencies.product.releases import History, Release, served_history, tracked_history
from tests.support.data import START, issue, on_day, read
from tests.support.package_facts import facts_of

COMMIT = "v0.0.0-20200116000000-0123456789ab"


def shown(releases):
    """Each as name@day, with ? for a guessed day and ! for a withdrawn version."""
    return " ".join(
        f"{each.name}@{each.day and (each.day - START).days}{'?' * each.guessed}{'!' * each.withdrawn}"
        for each in releases
    ).replace("@None", "")


def served(facts, *in_use, as_of=None, tracked=None):
    return served_history(facts, in_use, as_of and on_day(as_of), tracked or History())


def tracked(dates, *in_use, rows=None, last_day=500, **about):
    days = {name: on_day(day) for name, day in dates.items()}
    dataset = replace(read(rows or [issue("A", 20, versions="")]), name="Mono", release_dates=days, **about)
    return tracked_history(dataset, ledger_of(dataset, Rules()), "Lib", in_use, on_day(last_day))


def test_the_service_gives_the_finals_up_to_the_newest_and_dates_any_spelling_in_use():
    days = {"1.0": 0, "1.9": 10, "1.10rc1": 15, "1.10": 20, "2.0": 30}
    history = served(facts_of(days, "pypi:a", ["1.9"], newest="1.10"), "1.10.0", "latest", "1.9", "1.5")
    assert (shown(history.finals), history.newest.name) == ("1.0@0 1.9@10! 1.10@20", "1.10")
    assert shown(history.in_use) == "1.5 1.9@10! 1.10.0@20"


def test_a_version_that_the_service_does_not_date_takes_the_trackers_day_or_its_commits():
    by_tracker = [Release(name, read_version(name).order, on_day(7), guessed=True) for name in ("1.0", "2.0", "3.0")]
    facts = facts_of({"v1.0.0": None, "v3.0.0": 30}, "go:x.example/a", ["v1.0.0"])
    history = served(facts, COMMIT, "v2.0.0", tracked=History(by_tracker[::2], None, by_tracker[1:2]))
    assert (shown(history.finals), shown(history.in_use)) == ("v1.0.0@7?! v3.0.0@30", f"{COMMIT}@10 v2.0.0@7?")


@pytest.mark.parametrize(
    ("as_of", "finals", "in_use"),
    [
        (9, "", "3.0.0!"),
        (10, "1.0.0@10!", "3.0.0!"),
        (30, "1.0.0@10! 1.5.0@15 2.0.0@20", "3.0.0@30!"),
        (40, "1.0.0@10! 1.5.0@15 2.0.0@20 3.0.0@30! 4.0.0@40!", "3.0.0@30!"),
    ],
)
def test_on_an_earlier_day_the_newest_was_the_highest_that_has_not_been_withdrawn(as_of, finals, in_use):
    days = {"0.1.0": None, "1.0.0": 10, "1.5.0": 15, "2.0.0": 20, "3.0.0": 30, "4.0.0": 40}
    history = served(facts_of(days, withdrawn=["1.0.0", "3.0.0", "4.0.0"]), "3.0.0", as_of=as_of)
    assert (shown(history.finals), shown(history.in_use)) == (finals, in_use)
    assert history.newest == (history.finals[-1] if finals else None)


def test_a_pre_release_is_the_newest_only_where_nothing_is_final():
    history = served(facts_of({"1.0.0-rc.1": 1, "1.0.0-rc.2": 2}))
    assert (history.finals, history.newest.name, history.last_release) == ([], "1.0.0-rc.2", on_day(2))


def test_the_newest_is_of_the_build_in_use():
    facts = facts_of({"1.0-android": 0, "1.0-jre": 1, "2.0-android": 10, "2.0-jre": 11}, "maven:g:a")
    history = served(facts, "1.0-android", "2.0-jre")
    assert (shown(history.in_use), history.newest.name) == ("1.0-android@0 2.0-jre@11", "2.0-android")


def test_the_tracker_gives_its_own_releases_even_after_its_last_issue():
    dates = {"v1.0": 0, "mono-1.1": 100, "1.2-rc1": 110, "1.2": 130, "v1.2.0": 120, "other-7.0": 5, "1.3": 500}
    history = tracked(dates | {"1.4": 501}, "1.4", "1.2-rc1", "1.0.0", COMMIT)
    assert (shown(history.finals), history.newest.name) == ("v1.0@0 mono-1.1@100 v1.2.0@120 1.3@500", "1.3")
    assert shown(history.in_use) == f"{COMMIT}@10 1.0.0@0 1.2-rc1@110 1.4"
    assert shown(tracked({}, COMMIT, last_day=9).in_use) == COMMIT


def test_tags_under_the_packages_own_name_displace_the_projects():
    assert shown(tracked({"1.0": 0, "2.0": 1, "lib-0.1": 5, "lib-0.2": 100}).finals) == "lib-0.1@5 lib-0.2@100"


def test_a_tag_that_a_package_has_published_as_final_is_one():
    history = tracked({"1.0-1": 0, "1.0-2": 5}, published_finals=frozenset(["1.0-1"]))
    assert shown(history.finals) == "1.0-1@0"


def test_a_release_with_no_date_is_guessed_from_its_reports_and_is_no_sign_of_life():
    history = tracked({"2.0": 0}, rows=[issue(day, day, versions="1.1") for day in range(20, 40)])
    assert (shown(history.finals), history.last_release) == ("1.1@20? 2.0@0", on_day(0))


def test_the_next_line_is_the_first_higher_one_to_come_out():
    history = served(facts_of({"1.0.0": 0, "1.0.1": 5, "1.1.0": 30, "1.2.0": None, "2.0.0": 20}))
    assert [history.next_line_day(history.finals[place]) for place in (0, -1)] == [on_day(20), None]
