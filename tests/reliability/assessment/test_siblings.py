"""An assessment that leads to others hands them its source, its day and its policy."""

from dataclasses import replace

import pytest

from srgm_core.defects.checks.findings import Partial
from srgm_core.present.results.assessment import assess_releases
from srgm_core.present.results.comparison import Comparison
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import assessable_releases, passing_alternative
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, read, tasks

DATES = {"1.0.0": 0, "1.0.1": 330, "2.0.0": 300}


def released(rows, **days):
    return replace(read(rows), release_dates={name: on_day(day) for name, day in days.items()})


def two_lines(older=SETTLING, dates=DATES, **options):
    """As of day 360, unless `until` gives a week."""
    options = options if "until" in options else options | {"as_of": on_day(360)}
    rows = [*issues_for(older, "1.0.0"), *issues_for([8] * 8, "2.0.0", 300), *tasks(56)]
    return replace(assessed(rows, dates, **options), source="where from")


@pytest.mark.parametrize(("day", "releases"), [(None, ["c", "b", "a"]), (20, ["c", "b", "a"]), (19, ["c", "a"])])
def test_a_release_needs_a_fixed_defect_and_to_be_out(day, releases):
    rows = [*(issue(name, 1, versions=name) for name in "abc"), issue("d", 1, versions="d") | OPEN]
    settings = Settings().with_options({"as_of": day and on_day(day)})
    assert assessable_releases(released(rows, a=0, b=20), settings) == releases


def test_where_bugs_name_no_version_every_dated_release_is_assessed():
    found = assess_releases(released(issues_for([2, 1], ""), a=0, b=7), Settings(), "where from")
    assert [(one.subject.release, one.source) for one in found] == [("b", "where from"), ("a", "where from")]
    assert assess_releases(read("week,defects\n1,3\n2,1\n"), Settings()) == []


def test_the_alternative_is_judged_on_the_same_day_and_needs_ten_reports():
    other = passing_alternative(two_lines([4, 3, 2, 1], current=True))
    assert (other.subject.take, other.source, other.evidence.series.as_of) == ("1.0.1", "where from", on_day(360))
    assert passing_alternative(two_lines([4, 3, 2], current=True)) is None


def test_a_line_is_not_its_own_alternative_but_is_that_of_its_replaced_patch():
    dates = DATES | {"2.0.1": 340}
    line, patch = (two_lines(dates=dates, threshold=100_000, **one) for one in ({"line": "2.0"}, {"release": "2.0.0"}))
    assert [passing_alternative(one).subject.take for one in (line, patch)] == ["1.0.1", "2.0.1"]


def test_no_alternative_from_unfit_data_or_from_counts():
    failing = two_lines(current=True)
    assert passing_alternative(failing).verdict == "adopt"
    assert passing_alternative(replace(failing, evidence=replace(failing.evidence, unfit=(Partial(),)))) is None
    assert passing_alternative(assessed("week,defects\n1,3\n2,1\n")) is None


def test_a_line_beside_rolling_use_is_ranked_on_its_own_day():
    line, rolling = two_lines(line="1.0"), assessed([*issues_for(SETTLING), *tasks(52)], rolling=True)
    comparison = Comparison([line, rolling])
    judged = comparison.judged[line]
    assert (judged.source, judged.evidence.series.as_of) == ("where from", on_day(360))
    assert comparison.judged[rolling] is rolling
    entry = comparison.as_dict()["candidates"][0]
    assert [(one["basis"], one["verdict"]) for one in (entry, entry["ranked_on"])] == [
        ("line", "adopt"),
        ("rolling", "choose-another"),
    ]


def test_a_week_number_is_handed_on_as_the_day_that_it_ends():
    """Week 8 of another subject would be another day."""
    line = two_lines(line="2.0", until=8)
    judged = Comparison([line, assessed(issues_for(SETTLING), rolling=True)]).judged[line]
    assert [one.evidence.series.as_of for one in (line, judged, passing_alternative(line))] == [on_day(355)] * 3


def test_all_the_defects_together_have_no_alternative():
    assert passing_alternative(two_lines()) is None


def test_an_assessment_is_fitted_when_it_is_made_so_that_a_progress_bar_covers_the_wait(monkeypatch):
    result = assessed("week,defects\n1,32\n2,16\n3,8\n4,4\n5,2\n6,1\n")
    monkeypatch.setattr("srgm_core.reliability.method.run.fit_windows_on_demand", None)
    assert result.total == pytest.approx(64, rel=0.05)
