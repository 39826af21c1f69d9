"""Compare must tell fewer bugs from fewer users."""

import random
from dataclasses import replace

import pytest

from srgm_core import compare
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections import answer
from srgm_core.present.tables import side_by_side
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.trackers.bundled import tallied_project
from tests.support.data import assessed, github_project, issues_for, on_day, tasks


def with_its_twin(project, thinned):
    """The project and a copy that keeps a fifth of the issues for which `thinned` holds. Both pass."""
    whole, draw = tallied_project(project), random.Random(project).random
    may_be_bug = ledger_of(whole, Rules()).may_be_bug
    kept = [draw() < 0.2 or not thinned(is_bug) for is_bug in may_be_bug]
    twin = replace(whole, name="Twin", issues=whole.issues.filter(kept))
    settings = Settings().with_options({"rolling": True, "threshold": 100_000})
    return compare([Assessment.of(whole, settings), Assessment.of(twin, settings)])


@pytest.mark.parametrize("project", ["astropy", "fsharp", "temporal", "temporal-sdk-java", "temporal-sdk-python"])
def test_a_twin_wins_with_a_fifth_of_the_bugs_and_not_with_a_fifth_of_the_users(project):
    fewer_users, fewer_bugs = with_its_twin(project, lambda _: True), with_its_twin(project, bool)
    assert (fewer_users.recommended, fewer_users.headline) == (None, "No clear winner")
    assert "is used less than" in fewer_users.reason and answer.recommendation(fewer_users).tone == "neutral"
    assert fewer_bugs.recommended.source == "Twin"


def pair(quiet_use, busy_use, threshold=60):
    """The quiet one has a fifth of the bugs, and as many other issues."""
    quiet = assessed(github_project(), about=quiet_use, rolling=True, threshold=threshold)
    return compare([quiet, assessed(github_project(bugs=5), about=busy_use, rolling=True, threshold=threshold)])


@pytest.mark.parametrize(
    ("quiet_use", "busy_use", "measure", "wins"),
    [
        ({}, {}, "other_issues", True),
        ({"stars": 200}, {"stars": 1000}, "stars", False),
        ({"stars": 900}, {"stars": 1000}, "stars", True),
        ({"stars": 200}, {}, "other_issues", True),
        ({"stars": 200, "dependents": 70}, {"stars": 1000, "dependents": 50}, "dependents", True),
    ],
)
def test_use_is_told_by_the_best_measure_that_every_candidate_has(quiet_use, busy_use, measure, wins):
    comparison = pair(quiet_use, busy_use)
    assert [candidate.verdict for candidate in comparison.ranked] == ["adopt", "choose-another"]
    assert (comparison.as_dict()["candidates"][0]["use"]["measure"], bool(comparison.recommended)) == (measure, wins)


def test_each_candidates_use_stands_beside_its_count():
    table = side_by_side.ranking(pair({"stars": 200}, {"stars": 1000}))
    assert [row[table.header.index("Use: stars")] for row in table.text_rows] == ["200", "1,000"]


def test_todays_stars_say_nothing_of_a_day_long_ago():
    result = assessed(github_project(), about={"stars": 5}, rolling=True, as_of=on_day(300))
    assert result.evidence.ledger.dataset.stars is None


def test_exports_of_bugs_alone_say_that_use_is_unknown():
    comparison = compare([assessed(issues_for([pace] * 60), rolling=True, threshold=60) for pace in (1, 5)])
    assert comparison.recommended and "How much each is used is unknown" in comparison.reason
    assert comparison.headline.endswith(", if it is used as much")


def test_an_export_of_bugs_alone_does_not_stop_the_others_being_set_at_like_use():
    quiet, busy = (assessed(github_project(bugs=size, requests=size), rolling=True, threshold=60) for size in (1, 5))
    bugs_alone = assessed(issues_for([9] * 60), rolling=True, threshold=60)
    assert compare([quiet, busy, bugs_alone]).as_good_at_like_use is busy


def test_a_comparison_says_that_its_threshold_is_only_the_default():
    candidates = [assessed(github_project(bugs=size), rolling=True) for size in (1, 5)]
    assert "the default threshold of 10" in compare(candidates).reason and "default" not in pair({}, {}).reason


def test_lines_of_one_component_have_the_same_users():
    rows = [*issues_for([1] * 12, "1.0"), *issues_for([9] * 12, "2.0"), *tasks(60)]
    first = assessed(rows, {"1.0": 0, "2.0": 0}, line="1.0")
    comparison = compare([first, first.under(first.settings.on_subject(line="2.0"))])
    assert not comparison.uses and "like use" not in comparison.reason and "unknown" not in comparison.reason
