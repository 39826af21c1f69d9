"""Which fixed defects an upgrade would bring, and how sure their count is."""

from dataclasses import replace

import numpy as np
import pytest

from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.dependencies.product.fixes import FixedDefect, Fixes, Upgrade, counted_once, listed_defects
from srgm_core.dependencies.product.releases import History, Release
from tests.support.data import OPEN, github, issue, ledger_on, on_day, read


def release(name, day, **more):
    return Release(name, read_version(name).order, None if day is None else on_day(day), **more)


OLD, OURS, NEXT, NEWEST = release("1.0", 0), release("1.0.1", 50), release("1.1", 100), release("1.2", 200)
ONE_FIX = [issue("A", 60, versions="")]


def history(*in_use, newest=NEWEST):
    return History([OLD, OURS, NEXT, NEWEST], newest, in_use or [OURS])


def fixed(rows, versions=None, on=300, shared=False, **about):
    """The fixes, and the keys of their defects."""
    about = {"observed_until": on_day(on)} | about
    found = Upgrade(ledger_on(on, rows, **about), versions or history(), shared).fixes()
    return found and (found[0], [rows[number]["key"] for number in found[1]])


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        ({"on": 200}, None),
        ({"on": 199}, "data-ends"),
        ({"observed_until": on_day(199)}, "data-ends"),
        ({"complete_from": on_day(10)}, "shortened"),
        ({"versions": history(release("0.9", None), OURS)}, "undated-version"),
        ({"versions": history(OURS, NEWEST)}, None),
    ],
)
def test_the_count_is_a_least_one_where_the_data_ends_early_or_starts_late_or_a_version_has_no_day(given, doubt):
    assert fixed(ONE_FIX, **given) == (Fixes(1, by_time=True, doubt=doubt), ["A"])


def test_by_time_a_defect_is_ours_if_reported_before_the_next_line_and_fixed_after_our_release():
    days = {"with-ours": (20, 50), "after-ours": (20, 51), "last-report": (99, 120), "of-the-next": (100, 120)}
    days |= {"with-the-newest": (60, 200), "after-the-newest": (60, 201)}
    rows = [issue(key, reported, closed - reported, versions="") for key, (reported, closed) in days.items()]
    rows += [issue("open", 60, versions="") | OPEN, issue("duplicate", 60, resolution="Duplicate", versions="")]
    assert fixed(rows)[1] == ["with-the-newest", "last-report", "after-ours"]
    assert fixed(rows, history(OLD, NEXT))[1] == [
        "with-the-newest",
        "last-report",
        "of-the-next",
        "after-ours",
        "with-ours",
    ]


NAMED = [issue(key, 150, versions=name) for key, name in [("older", "1.0"), ("ours", "1.0.1"), ("later", "1.1")]]


@pytest.mark.parametrize(
    ("given", "by_time"),
    [
        ({}, False),
        ({"shared": True}, False),
        ({"versions": history(OURS._replace(guessed=True))}, True),
        ({"versions": history(newest=NEWEST._replace(guessed=True))}, True),
    ],
)
def test_named_versions_decide_and_are_sure_unless_a_release_day_is_guessed(given, by_time):
    fixes, keys = fixed(NAMED, **given)
    assert (keys, fixes.by_time) == (["older", "ours"], by_time)


def test_one_defect_that_names_no_version_makes_the_count_an_estimate():
    assert fixed([*NAMED, *ONE_FIX]) == (Fixes(3, by_time=True), ["older", "ours", "A"])
    assert fixed([issue("A", 1, versions="")]) == (Fixes(0, by_time=True), [])


def test_on_a_shared_tracker_a_package_with_numbers_of_its_own_goes_by_time():
    own = History([], release("8.0", 200), [release("7.0", 50)])
    assert [fixed(NAMED, own, shared=shared)[0].by_time for shared in (False, True)] == [False, True]
    assert fixed(NAMED, own, shared=True)[1] == ["older", "ours", "later"]


@pytest.mark.parametrize(
    "versions",
    [
        history(newest=None),
        History([], NEWEST, []),
        history(release("9.0", None)),
        history(release("0.9", None)),
        history(newest=NEWEST._replace(day=None)),
    ],
)
def test_versions_that_cannot_be_placed_give_no_count(versions):
    assert fixed(ONE_FIX, versions) is None


def test_nothing_to_gain_is_told_from_fixes_that_have_no_day():
    undated = [issue("A", 60, None)]
    assert (fixed(undated), fixed(undated, history(NEWEST))) == (None, (Fixes(0), []))
    assert fixed([issue("A", 60) | OPEN])[0].count == 0


@pytest.mark.parametrize(
    "rows",
    [
        [
            issue("minor", 61, priority="Minor"),
            issue("blocker", 60, priority="Blocker"),
            issue("early", 1, priority="Blocker"),
        ],
        [github("minor", 61, "bug"), github("blocker", 60, "bug|critical"), github("early", 1, "bug|critical")],
    ],
)
def test_the_severe_are_counted_by_priority_or_else_by_label_and_come_first(rows):
    fixes, keys = fixed(rows)
    assert (fixes.count, fixes.severe, keys) == (2, 1, ["blocker", "minor"])


def test_a_shared_trackers_fixes_are_known_by_their_rows_in_the_source():
    rows = [issue("not yet reported", 400, versions=""), *ONE_FIX]
    assert [fixed(rows, shared=shared)[0].source_rows for shared in (True, False)] == [(1,), ()]
    assert counted_once([Fixes(2, source_rows=(1, 2)), Fixes(2, source_rows=(2, 3))]) == 3
    assert counted_once([Fixes(2), Fixes(5)]) == 5


def test_a_bug_that_is_as_likely_in_our_part_as_not_is_listed_as_probable():
    rows = [
        issue("A-1", 60, 2, components="Core", summary="x" * 201),
        issue("A-2", 60, labels="io|P1|lsp", summary="no part"),
        issue("A-3", 60, components="Web"),
    ]
    dataset = replace(read(rows), tracker="jira", address="https://bugs.example/projects/A")
    ledger = ledger_of(dataset, Rules(only=("component:core",)))
    upgrade = Upgrade(ledger, history(), False)
    assert listed_defects(dataset, ledger, upgrade, upgrade.fixes()[1]) == [
        FixedDefect(
            "A-1", "x" * 200, "https://bugs.example/browse/A-1", "Major", "Core", "2020-03-06", "2020-03-08", False
        ),
        FixedDefect(
            "A-2", "no part", "https://bugs.example/browse/A-2", "Major", "io, lsp", "2020-03-06", "2020-03-07", True
        ),
    ]
    assert len(listed_defects(dataset, ledger, upgrade, np.zeros(201, dtype=int))) == 200
