"""The reason for a recommendation, among candidates with invented estimates."""

from dataclasses import replace

import pytest

from srgm_core.defects.checks.findings import Shortened
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.tables import side_by_side
from srgm_core.present.wording import overview_texts, ranking_texts
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.overview.peers import peers_median
from tests.support.candidates import candidate
from tests.support.data import assessed, github, github_project, issues_for, on_day, tasks
from tests.support.estimates import draining, halving, no_model, rolling

UNKNOWN_USE = "How much each is used is unknown, so fewer defects may only mean fewer users."


def project(name, remaining, bugs=1, slow=0, **about):
    """So many bugs a week that are fixed at once, and so many in the first week that took 100 days."""
    rows = [*github_project(weeks=30, bugs=bugs), *(github(f"S-{number}", 0, "bug", 100) for number in range(slow))]
    real = assessed(rows, about={"name": name, **about}, rolling=True, threshold=30)
    return replace(real, evidence=replace(real.evidence, forecast=rolling(remaining), method=no_model()))


def test_the_candidates_years_of_fixing_stand_beside_the_middle_bundled_projects():
    lively = [*github_project(weeks=30), *(github(f"open-{number}", 9, "bug", None) for number in range(42))]
    cut = {"name": "cut", "complete_from": on_day(0)}
    comparison = Comparison([assessed(lively, about=about, rolling=True) for about in ({"name": "whole"}, cut)])
    table = side_by_side.care(comparison)
    years = {row[0].split()[0]: row[table.header.index("Years of fixing")] for row in table.rows}
    middle = overview_texts.measure("years_of_fixing", peers_median("years_of_fixing"))
    assert years == {"whole": "1.4 years", "cut": "–", "Middle": middle}
    remaining = {row[0].split()[0]: row[2] for row in side_by_side.ranking(comparison).rows}
    assert (remaining["cut"].startswith("at least"), remaining["whole"][0].isdigit()) == (True, True)


def counts(name, forecast=None, method=None):
    real = assessed(
        "week,defects\n" + "".join(f"{week},4\n" for week in range(1, 10)), about={"name": name}, threshold=10
    )
    return replace(real, evidence=replace(real.evidence, forecast=forecast, method=method or no_model()))


def said(*candidates):
    comparison = Comparison(candidates)
    return comparison.headline, comparison.reason


def test_the_winner_and_the_next_best():
    assert said(counts("b", draining(60)), counts("a", draining(1)), counts("c")) == (
        "Choose a, if it is used as much",
        "a gets “adopt”, with about 1 defect left. "
        f"The next best, b, gets “wait 5 weeks”, with about 60 defects left. {UNKNOWN_USE}",
    )
    assert said(counts("a", draining(0)), counts("b"))[1] == (
        "a gets “adopt”, with about 0 defects left. The next best, b, gets “not enough data”."
    )


def test_a_figure_of_the_method_is_named_only_beside_a_forecast():
    reason = said(counts("a", draining(3), halving(10.2)), counts("b", None, halving(80)))[1]
    assert "with about 10.2 defects left by the published method. The" in reason
    assert "with about 80 defects left. How" in reason


def test_a_default_threshold_and_a_least_figure_are_said_to_be_so():
    unset = [replace(result, settings=Settings()) for result in (counts("a", draining(1)), counts("b"))]
    assert said(*unset)[1].endswith(" All are held to the default threshold of 10.")
    shortened = candidate(draining(0, known=11), unfit=(Shortened(on_day(0)),))
    assert "comes closest, with at least 11 defects left." in said(shortened, candidate(name="b"))[1]


def test_a_lead_that_holds_at_like_use():
    headline, reason = said(project("a", 20, stars=50), project("b", 90, 5, stars=50))
    assert headline == "Choose a (all updates)" and reason.endswith(" Its lead holds at like use, going by stars.")


def test_without_a_winner():
    assert said(counts("a", draining(5)), counts("b", draining(5))) == (
        "Too close to call",
        "a and b get the same verdict, and their estimates overlap too much to tell them apart. "
        f"Decide between them on other grounds. {UNKNOWN_USE}",
    )
    assert said(project("a", 50, stars=5), project("b", 40, stars=5)) == (
        "None passes",
        "b (all updates) comes closest, with about 40 defects left. Adopt from a threshold of 40.",
    )
    assert said(counts("a"), counts("b")) == (
        "None passes",
        "No candidate has data that can carry a verdict. Open each one to see what it lacks.",
    )


@pytest.mark.parametrize("measure", ["stars", "dependents"])
def test_a_lead_that_comes_from_fewer_users(measure):
    headline, reason = said(project("a", 20, slow=40, **{measure: 1000}), project("b", 90, 5, **{measure: 5000}))
    assert headline == "No clear winner"
    assert reason.endswith(
        f"defects left. But a (all updates) is used less than b (all updates): 1,000 {measure} against 5,000. "
        "At like use it would have about 100 against 90, which is no clear lead, so none is recommended."
    )


@pytest.mark.parametrize(
    ("slow", "bugs", "care"),
    [(3, 5, "100% against 86%"), (1, 5, None), (12, 1, None), (30, 2, None)],
    ids=["busier and prompter", "hardly prompter", "not busier", "as busy"],
)
def test_a_busier_rival_that_takes_better_care_is_named(slow, bugs, care):
    """The winner has 18 bugs that are 90 days old and were fixed at once, and the slow ones."""
    rivals = project("b", 90, bugs), project("c", 95, 5, slow=300)
    reason = said(project("a", 20, slow=slow), *rivals)[1]
    better = f" But b (all updates) draws more reports and fixes more of them within 90 days: {care}." if care else ""
    assert reason.endswith(f"defects left. Its lead holds at like use, going by non-bug issues a year.{better}")


def test_candidates_that_are_judged_in_different_ways():
    assert said(project("a", 20), candidate(draining(3), threshold=30))[1].endswith(
        " They are judged in different ways, so all are ranked on rolling use."
    )
    assert said(project("a", 20), counts("b"))[1].endswith(" so their counts are only roughly alike.")


def test_each_candidate_gets_a_name_of_its_own():
    earlier, today = candidate(as_of=on_day(40)), candidate()
    names = Comparison([earlier, today, replace(today), candidate(name="b")]).names
    assert list(names.values()) == ["a, 15 Feb 2020", "a, 24 Feb 2020", "a, 24 Feb 2020 (3)", "b"]


def test_an_older_line_that_passes():
    rows = [*issues_for([8, 4], "1.0.0"), *issues_for([9], "1.1.0", 100), *tasks(20)]
    real = assessed(rows, {"1.0.0": 0, "1.1.0": 100, "1.0.1": 110}, line="1.0")
    older = replace(real, evidence=replace(real.evidence, forecast=draining(4), method=no_model()))
    assert ranking_texts.alternative(older) == (
        "The 1.0 line passes instead, and still gets patches: take 1.0.1. "
        "It has about 4 defects left, judged on 12 reports."
    )
    newer = real.under(real.settings.on_subject(line="1.1"))
    reason = said(older, newer)[1]
    assert "with about 4 defects left. It has been replaced by 1.1. The next best" in reason and " use" not in reason
