"""A project against its own past: its lines from their week 0, and what it had remaining before."""

import numpy as np
import pytest

from srgm_core.present.results.overview import Overview
from srgm_core.reliability.assessment.evidence import on_current_subject
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.overview.precedents import (
    LineComparison,
    LineHistory,
    Precedent,
    line_histories,
    precedents_of,
    standing_of,
    usual_remaining,
)
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, ledger_on, on_day, read, tasks


def bugs(days, version=""):
    return [issue(f"{version}-{number}", day, versions=version) for number, day in enumerate(days)]


def histories(*given, **about):
    found = line_histories(ledger_on(*given, **about))
    return {history.line.name: (history.days.tolist(), history.watched) for history in found}


def test_a_line_owns_the_defects_that_name_it_from_its_release_on():
    rejected = issue("no defect", 20, resolution="Invalid")
    rows = [*bugs([150, 9, 10], "1.0"), *bugs([100, 199], "1.1"), rejected]
    assert histories(199, rows, {"1.0": 10, "1.1": 100}) == {"1.0": ([0, 140], 190), "1.1": ([0, 99], 100)}


def test_without_versions_a_line_owns_the_defects_up_to_the_next():
    dates = {"1.0": 0, "1.1": 100, "1.2": 100, "0.9": 120}
    found = histories(199, bugs([0, 99, 100, 150]), dates)
    assert found == {"0.9": ([30], 80), "1.0": ([0, 99], 100), "1.2": ([0, 50], 100)}


def test_a_line_that_is_older_than_the_data_is_left_out():
    rows, dates = bugs([100]), {"1.0": 71, "1.1": 72, "1.2": 73}
    assert list(histories(199, rows, dates)) == ["1.1", "1.2"]
    assert list(histories(199, rows, dates, complete_from=on_day(73))) == ["1.2"]
    assert histories(99, rows, dates) == {"1.0": ([], 1), "1.1": ([], 1), "1.2": ([], 27)}


@pytest.mark.parametrize(
    ("defects", "usual", "verdict"),
    [
        (120, 100, "alike"),
        (121, 100, "worse"),
        (80, 100, "alike"),
        (79, 100, "better"),
        (6, 10, "alike"),
        (5, 10, "better"),
        (15, 10, "alike"),
        (16, 10, "worse"),
        (1, 0, "alike"),
        (2, 0, "worse"),
    ],
)
def test_lines_differ_by_over_a_fifth_and_by_more_than_chance(defects, usual, verdict):
    """Chance is 1.3 standard errors of the larger count: 4.1 at 10, 5.03 at 15 and 5.2 at 16."""
    current = LineHistory(None, np.zeros(defects), np.ones(defects), 7)
    earlier = LineHistory(None, np.array([6] * usual + [7]), np.ones(usual + 1), 99)
    assert LineComparison(current, (earlier,)).verdict == verdict


def test_a_line_is_set_against_the_last_five_that_were_watched_as_long():
    starts = [0, 50, 100, 150, 200, 250, 299, 349]
    found = line_histories(ledger_on(398, bugs([0]), {f"1.{minor}": day for minor, day in enumerate(starts)}))
    earlier = standing_of(found, found[-1].line).earlier
    assert [history.line.name for history in earlier] == ["1.1", "1.2", "1.3", "1.4", "1.6"]
    assert (standing_of(found, found[0].line), standing_of(found, None)) == (None, None)


def precedents(*given, **options):
    return precedents_of(assessed(*given, **options).evidence)


def test_only_windows_that_have_closed_are_precedents():
    """Of four weeks each. Each holds a bug that came after its day, and the last two an open one as well.

    The last also holds the fix of day 61, which came after 1.2.
    """
    rows, dates = (
        [*bugs([0, 30, 60, 90, 111]), issue("open", 70, versions="") | OPEN],
        {"1.0": 28, "1.1": 55, "1.2": 56},
    )
    assert precedents(rows, dates, rolling=True, ahead=4, as_of=on_day(111)) == (
        Precedent("1.2", on_day(83), 4),
        Precedent("1.1", on_day(55), 2),
        Precedent("", on_day(27), 1),
    )
    assert len(precedents(rows, rolling=True, ahead=4, as_of=on_day(110))) == 2
    assert len(precedents(rows, rolling=True, ahead=4, as_of=on_day(400))) == 5


def test_an_earlier_line_is_a_precedent_half_a_year_after_it_was_as_old():
    rows = [*bugs([28, 50], "1.1"), *bugs([109, 110, 111, 250], "1.2"), *bugs([290], "2.0")]
    dates = {"1.0": -1, "1.1": 0, "1.2": 100, "1.3": 101, "2.0": 282}
    found = precedents(rows, dates, current=True, as_of=on_day(292))
    assert found == (Precedent("1.2", on_day(110), 3), Precedent("1.1", on_day(10), 2))


def test_the_offer_is_the_precedents_median():
    past = [Precedent("", on_day(0), remaining) for remaining in (1, 30, 8)]
    assert (usual_remaining(past), usual_remaining([])) == (8, None)


def test_there_are_no_precedents_for_one_release_or_for_a_line_that_no_bug_names():
    dates, last = {"1.0": 0, "1.1": 300}, on_day(310)
    assert precedents(bugs([0, 305], "1.0"), dates, line="1.1", as_of=last)
    assert precedents(bugs([0, 305], "1.0"), dates, release="1.1", as_of=last) == ()
    assert precedents(bugs([0, 305]), dates, line="1.1", as_of=last) == ()


def test_the_overview_offers_an_older_line_only_where_the_current_one_fails():
    rows = [*issues_for(SETTLING, "1.0"), *issues_for([30] * 6, "1.1", 400), *tasks(64)]
    dates = {"0.9": -100, "1.0": 0, "1.1": 400, "1.0.1": 420}
    strict, lax = (Overview(assessed(rows, dates, current=True, threshold=most)) for most in (20, 5000))
    assert (strict.alternative.subject.line.name, lax.alternative) == ("1.0", None)
    assert [strict.defects_of(line) for line in strict.lineage.released] == [None, sum(SETTLING), 180]


def test_a_component_without_releases_has_no_lines_to_show():
    found = Overview(assessed(bugs(range(20)), current=True))
    assert (found.lineage, found.courses, found.standing, found.care.reports) == (None, (), None, 20)
    assert found.peer_names == sorted(found.peer_names, key=str.lower)


@pytest.mark.parametrize(
    ("asked", "judged"),
    [
        ({"release": "1.0", "as_of": on_day(30)}, {"current": True, "as_of": on_day(30)}),
        ({"release": "1.0", "until": 2}, {"current": True, "as_of": on_day(13)}),
        ({"rolling": True}, {"rolling": True}),
        ({"current": True, "until": 2}, {"current": True, "until": 2}),
    ],
)
def test_an_overview_is_of_what_a_team_would_adopt_on_the_same_day(asked, judged):
    settings = on_current_subject(read(issues_for(SETTLING)), Settings().with_options(asked))
    assert settings == Settings().with_options(judged)
