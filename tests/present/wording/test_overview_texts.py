"""The overview's sentences, on invented projects."""

import math
from dataclasses import replace

import pytest

from srgm_core.present.results.overview import Overview
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.overview.care import Care
from srgm_core.reliability.overview.peers import MEASURES, Peer, Placing
from srgm_core.reliability.overview.precedents import Precedent
from tests.support.data import assessed, github, github_project, issues_for, on_day, tasks
from tests.support.estimates import rolling

COUNTS = "week,defects\n1,9\n2,4\n"
CARE = Care(104, 100, 50, 0.6, 10, 0, 0.1, 30)


def overview(rows, dates=None, about=None, **options):
    return Overview(assessed(rows, dates, about, **(options or {"current": True})))


def lines(*weekly, days=14, patches=None):
    """Lines 1.0, 1.1 and so on, 100 days apart. The last has been out for so many days."""
    rows = [row for minor, count in enumerate(weekly) for row in issues_for([count], f"1.{minor}.0", 100 * minor)]
    dates = {f"1.{minor}.0": 100 * minor for minor in range(len(weekly))} | (patches or {})
    return overview([*rows, *tasks(60)], dates, current=True, as_of=on_day(100 * (len(weekly) - 1) + days - 1))


def test_what_a_team_would_take():
    unversioned = issues_for([2] * 3, "")
    found = (lines(3, 3), overview(unversioned, {"v2": 0}), overview(unversioned), overview(COUNTS))
    assert [overview_texts.what_to_take(one.current) for one in found] == [
        "On 28 Apr 2020, a team would take 1.1.0, with the 1.1 patches that follow.",
        "On 22 Jan 2020, a team would take v2, with every update that follows.",
        "export shows no releases, so it is judged as it stands, with every update taken.",
        "export is a series of counts, so it has no versions to choose from.",
    ]


@pytest.mark.parametrize(
    ("patches", "said"),
    [
        ({}, "No older line still gets patches."),
        ({"1.1.1": 205}, "1.1 also still gets patches."),
        ({"1.0.1": 205, "1.1.1": 205}, "1.1 and 1.0 also still get patches."),
    ],
)
def test_which_lines_still_get_patches(patches, said):
    assert overview_texts.lines(lines(3, 3, 3, patches=patches).lineage) == f"1.2 is the newest of 3 lines. {said}"


def test_one_line_or_none():
    assert overview_texts.lines(lines(3).lineage) == "1.0 is the only line."
    assert overview_texts.lines(overview(COUNTS).lineage).startswith("No release is known.")
    assert overview_texts.standing(lines(3).standing).startswith("No earlier line was followed")


@pytest.mark.parametrize(
    ("weekly", "days", "said", "trend"),
    [
        (
            (20, 2),
            14,
            "1.1 is doing better than {} 2 defects in its first 2 weeks, against 20 for 1.0.",
            "better than usual",
        ),
        (
            (2, 20),
            13,
            "1.1 is doing worse than {} 20 defects in its first 13 days, against 2 for 1.0.",
            "worse than usual",
        ),
        (
            (4, 8, 6),
            20,
            "1.2 is doing about as well as {} 6 defects in its first 2 weeks, against a median of 6 for 1.0 and 1.1.",
            "about as usual",
        ),
    ],
)
def test_a_line_against_the_earlier_ones(weekly, days, said, trend):
    found = lines(*weekly, days=days)
    assert overview_texts.standing(found.standing) == said.format("earlier lines at the same age:")
    assert overview_texts.trend(found.current) == f"By the reports so far, this line is doing {trend} for its age."


def test_rolling_use_against_what_remained_before():
    """One bug a week, fixed at once, so each window held 26."""
    real = assessed(github_project(), rolling=True)
    busier = replace(real, evidence=replace(real.evidence, forecast=rolling(60)))
    assert overview_texts.trend(busier) == "That is worse than usual: on earlier days about 26 remained."
    assert overview_texts.trend(lines(3).current) == "It has too little history to say what is usual."
    assert overview_texts.trend(assessed(COUNTS)) == ""


def test_the_precedents_go_by_their_month_or_their_line():
    past = [Precedent("1.1", on_day(40), 1200), Precedent("1.0", on_day(0), 7)]
    on_rolling, on_a_line = assessed(issues_for([3]), rolling=True), lines(3).current
    assert overview_texts.precedents(past, on_rolling) == (
        "On earlier days, this project turned out to have 1,200 (Feb 2020) and 7 (Jan 2020) remaining."
    )
    assert overview_texts.precedents(past, on_a_line) == (
        "At this age, its earlier lines turned out to have 1,200 (1.1) and 7 (1.0) remaining."
    )
    assert overview_texts.precedents([], on_a_line) == ""


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("years_of_fixing", 1.44, "1.4 years"),
        ("years_of_fixing", 0.04, "under 0.1 years"),
        ("years_of_fixing", 0, "0.0 years"),
        ("fixed_promptly", 0.625, "62%"),
        ("closed_unfixed", 0.1, "10%"),
        ("median_days_to_fix", 12, "12 days"),
        ("median_days_to_fix", math.inf, "over half are unfixed"),
        ("days_since_release", None, None),
    ],
)
def test_a_measure_with_its_unit(key, value, said):
    assert overview_texts.measure(key, value) == said


def test_every_measure_but_the_backlogs_growth_is_shown():
    assert overview_texts.MEASURE_NAMES.keys() == MEASURES.keys() - {"backlog_growth"}


def test_the_years_of_fixing_say_what_they_are_made_of_or_why_there_are_none():
    def said(rows, **options):
        return overview_texts.years_of_fixing(overview(rows, **options).current)

    fixed, unfixed = github_project(weeks=30), [github(f"open{number}", 9, "bug", None) for number in range(42)]
    assert said(fixed + unfixed) == (
        "It has 42 bugs open or closed without a fix, and fixed 30 in the last year: that is 1.4 years of fixing."
    )
    assert said(fixed + unfixed, as_of=on_day(700)).endswith("without a fix, and fixed none in the last year.")
    assert said(fixed + unfixed, about={"complete_from": on_day(7)}).endswith("older history. Fetch it on Collect.")
    assert said(fixed + unfixed, about={"partial": True}).startswith("Its years of fixing need all of its issues")
    assert overview_texts.years_of_fixing(overview(COUNTS).current) == ""


def test_a_project_among_its_peers(monkeypatch):
    others = {f"p{tenths}": Peer(f"P{tenths}", replace(CARE, fixed_promptly=tenths / 10)) for tenths in range(9)}
    monkeypatch.setattr("srgm_core.reliability.overview.peers._peers", lambda: others)
    assert overview_texts.care(CARE, "x") == (
        "It fixes 60% of its bugs within 90 days, which is better than 6 of 9 bundled projects."
    )
    assert overview_texts.care(replace(CARE, fixed_only=True), "x").startswith("The source holds only fixed bugs")
    assert overview_texts.care(replace(CARE, fixed_promptly=None), "x").startswith("There are too few dated")
    assert overview_texts.place(Placing(None, 0.5, None, 9)) is None

    meaning, covered, named = overview_texts.care_notes(overview(github_project(weeks=30)).current)
    assert "It gives no verdict" in meaning and "from the 30 bug reports of the last 30 weeks." in covered
    assert named == "The 9 bundled projects, each a year before its data ends: P0, P1, P2, P3, P4, P5, P6, P7 and P8."
    assert overview_texts.care_notes(overview(COUNTS).current) == []
