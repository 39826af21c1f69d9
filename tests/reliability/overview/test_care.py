"""The measures of care and the place among peers, worked out by hand."""

import json
import math
from dataclasses import replace

import pytest

from srgm_core.basics.resources import DATA
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.overview.care import Care, care_of
from srgm_core.reliability.overview.peers import PEERS_FILE, Peer, Placing, measure_peers, peers_of, placings
from tests.support.data import OPEN, github, github_project, issue, ledger_on, on_day

OPEN_TASK = issue("task", 0, type="Task") | OPEN


def bugs(count, day, fixed_after=1, **fields):
    return [issue(f"{day}-{fixed_after}-{fields}-{number}", day, fixed_after, **fields) for number in range(count)]


def care(day, *groups, dates=None, **about):
    return care_of(ledger_on(day, [OPEN_TASK, *(row for group in groups for row in group)], dates, **about))


@pytest.mark.parametrize(
    ("day", "whole_from", "weeks", "a_year"),
    [
        (69, None, 10, 52),
        (70, None, 11, 520 / 11),
        (6, None, 1, 130),
        (68, -7, 10, 52),
        (727, None, 104, 5),
        (728, None, 104, 0),
    ],
)
def test_the_window_is_two_years_or_the_weeks_that_there_are(day, whole_from, weeks, a_year):
    found = care(day, bugs(10, 0), complete_from=whole_from and on_day(whole_from))
    assert (found.weeks, found.reports_a_year) == (weeks, a_year)


def test_a_fix_is_prompt_within_90_days_and_is_judged_after_90_days():
    found = care(200, bugs(6, 0, 90), bugs(2, 0, 91), bugs(2, 110, **OPEN), bugs(5, 111))
    assert (found.fixed_promptly, found.fixed_only) == (0.6, False)
    assert care(200, bugs(9, 0), bugs(5, 111)).fixed_promptly is None


def test_the_median_time_to_fix_needs_ten_defects():
    assert care(50, bugs(5, 0, 0), bugs(5, 0, 30)).median_days_to_fix == 0
    assert care(50, bugs(4, 0, 7), bugs(6, 0, **OPEN)).median_days_to_fix == math.inf
    assert care(50, bugs(9, 0, 7)).median_days_to_fix is None


@pytest.mark.parametrize(("undated", "measures"), [(4, (0.5, 7, 0)), (5, (None, None, None))])
def test_a_quarter_of_the_fixes_may_lack_a_date(undated, measures):
    found = care(200, bugs(6, 0, 7), bugs(6, 0, 100), bugs(undated, 0, None))
    assert (found.fixed_promptly, found.median_days_to_fix, found.backlog_growth) == measures


def test_a_source_of_fixed_bugs_alone_says_nothing_of_care():
    assert care_of(ledger_on(363, bugs(10, 0))) == Care(52, 10, 10, None, None, None, None, None, fixed_only=True)
    assert care(363, bugs(10, 0)) == Care(52, 10, 10, 1, 1, 0, None, None, known=0, fixed_in_year=10)
    assert care_of(ledger_on(9, bugs(1, 0))).fixed_only
    assert not care_of(ledger_on(9, bugs(1, 0, type="Task"))).fixed_only


@pytest.mark.parametrize("reason", ["Won't Fix", "Invalid"])
def test_closed_unfixed_is_a_share_of_the_closed_reports(reason):
    assert care(9, bugs(7, 0), bugs(3, 0, resolution=reason), bugs(5, 0, **OPEN)).closed_unfixed == 0.3


def test_the_backlog_grows_by_new_open_bugs_and_shrinks_by_old_ones_fixed():
    """A year before day 400 is day 36."""
    old = [*bugs(3, 36, 1), *bugs(4, 35, 1), *bugs(2, 0, resolution="Won't Fix")]
    shrinking, growing = care(400, old, bugs(10, 37)), care(400, old, bugs(5, 37), bugs(5, 37, **OPEN))
    assert (shrinking.backlog_growth, growing.backlog_growth) == (-0.3, 0.2)
    assert care(400, old, bugs(9, 37)).backlog_growth is None
    assert care(400, old, bugs(10, 37), complete_from=on_day(0)).backlog_growth is None


def test_years_of_fixing_are_the_known_defects_of_any_age_over_the_last_years_fixes():
    """A year before day 1000 is day 636."""
    known = [*bugs(4, 0, **OPEN), *bugs(2, 0, resolution="Won't Fix"), *bugs(1, 990, 20)]
    earlier, rejected = bugs(9, 0, 636), bugs(9, 900, resolution="Invalid")
    assert care(1000, known, earlier, rejected, bugs(3, 0, 637), bugs(2, 900)).years_of_fixing == 1.4
    assert care(1000, known, earlier, rejected).years_of_fixing is None
    assert care(1000, bugs(2, 900)).years_of_fixing == 0


@pytest.mark.parametrize(
    "cut", [{"complete_from": on_day(0)}, {"partial": True}, {"cut_short": "1,000 rows"}, {"missing": (50, 100)}]
)
def test_a_source_that_may_lack_known_defects_has_no_years_of_fixing(cut):
    rows = [*bugs(10, 0), *bugs(5, 0, **OPEN)]
    assert (care(99, rows).years_of_fixing, care(99, rows, **cut).years_of_fixing) == (0.5, None)


@pytest.mark.parametrize("others", [[], bugs(2, 0, resolution="Won't Fix")])
def test_nor_has_an_export_of_closed_bugs(others):
    assert care_of(ledger_on(200, [*bugs(10, 0), *others])).years_of_fixing is None


def test_a_sweep_adds_to_the_years_of_fixing_and_is_no_reason_for_closing():
    swept = [github(f"old-{number}", 0, "bug", 500) for number in range(26)]
    rows = [*github_project(weeks=100), *swept]
    found = care_of(ledger_on(699, [*rows, github("open", 0, "enhancement", None)]))
    assert (found.years_of_fixing, found.closed_unfixed) == (0.5, None)


def test_nor_has_a_source_whose_fixes_lack_their_dates():
    assert care(200, bugs(6, 0), bugs(6, 0, None), bugs(3, 0, **OPEN)).years_of_fixing is None


def test_the_last_release_may_be_a_backport_but_the_newest_must_have_a_date():
    assert care(100, dates={"1.0.0": 0, "1.1.0": 50, "1.0.1": 70}).days_since_release == 30
    in_use = [*bugs(20, 60, versions="1.1.0"), *bugs(3, 70, versions="1.1.1")]
    assert care(100, in_use, dates={"1.0.0": 0}).days_since_release is None


def cared_for(level):
    """The higher the level, the better on every measure."""
    return Care(104, 100, 50, level / 10, 100 - level, -level / 10, 1 - level / 10, 100 - level, False, 10 - level, 2)


def test_a_project_is_better_than_the_peers_that_it_beats_outright(monkeypatch):
    cares = {"a": cared_for(9), "b": cared_for(1), "c": cared_for(2), "d": cared_for(5), "e": cared_for(3)}
    cares["dowhy"] = cared_for(0)
    monkeypatch.setattr(
        "srgm_core.reliability.overview.peers._peers", lambda: {key: Peer(key, found) for key, found in cares.items()}
    )
    assert placings(cared_for(5), "DoWhy") == {
        "fixed_promptly": Placing(0.5, 0.3, better_than=3, peers=5),
        "median_days_to_fix": Placing(95, 97, 3, 5),
        "years_of_fixing": Placing(2.5, 3.5, 3, 5),
        "backlog_growth": Placing(-0.5, -0.3, 3, 5),
        "closed_unfixed": Placing(0.5, 0.7, 3, 5),
        "days_since_release": Placing(95, 97, 3, 5),
    }
    assert overview_texts.care(cared_for(5), "DoWhy").endswith("90 days, which is better than 3 of 5 bundled projects.")
    cares["a"] = replace(cares["a"], fixed_promptly=None)
    assert placings(cares["a"], "DoWhy")["fixed_promptly"] == Placing(None, 0.3, None, 4)
    cares.clear()
    assert placings(cared_for(5), "DoWhy")["fixed_promptly"] == Placing(0.5, None, 0, 0)


@pytest.mark.parametrize("name", ["hadoop", "Apache Hadoop", "Hadoop Common", "apache-hadoop-common"])
def test_a_bundled_projects_family_is_not_its_peer(name):
    everyone, others = ({peer.name for peer in peers_of(own)} for own in ("x", name))
    assert everyone - others == {"Apache Hadoop YARN"} and "Astropy" in others


def test_the_shipped_peers_are_what_their_trackers_give():
    """A table of fixed bugs cannot be a peer, and of a family only the project with the most reports is."""
    shipped = json.loads((DATA / PEERS_FILE).read_text())
    measured = measure_peers(["camel", "ablog", "ndcube", "sunkit-image", "dowhy"])
    assert measured == {family: shipped[family] for family in ("sunpy", "dowhy")}
    read_back = next(peer.care for peer in peers_of("x") if peer.name == "DoWhy")
    assert read_back == Care(**shipped["dowhy"]["care"] | {"median_days_to_fix": math.inf})
