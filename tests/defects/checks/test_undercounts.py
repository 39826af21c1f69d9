"""Data that hides defects may fail, and never passes."""

import pytest

from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, tasks


def labelled(weekly, later_label, weeks_later=40):
    """A tracker without types: labelled bugs, and then two issues a week that carry `later_label`."""
    bugs = [row | {"labels": "bug"} for row in issues_for(weekly)]
    days = range(7 * len(weekly), 7 * (len(weekly) + weeks_later), 3)
    later = [issue(f"L{day}", day, labels=later_label) for day in days]
    return [{name: value for name, value in row.items() if name not in ("type", "versions")} for row in bugs + later]


def ids(findings):
    return [one.id for one in findings]


def test_a_project_that_stopped_labelling_does_not_pass():
    assert assessed(labelled([2] * 30, ""), current=True).verdict == "choose-another"
    result = assessed(labelled([2] * 30, ""), current=True, unmarked="ignore")
    assert (result.verdict, ids(result.decision.unfit)) == ("not-enough-data", ["bug-labels-stop"])
    assert ids(result.evidence.health).count("bug-labels-stop") == 1


def test_a_project_whose_later_issues_are_requests_passes():
    assert assessed(labelled([2] * 30, "enhancement"), current=True).verdict == "adopt"


def test_a_failure_stands_with_a_caution_and_no_promise():
    result = assessed(labelled([20] * 30, "", weeks_later=9), current=True, unmarked="ignore")
    assert (result.verdict, result.as_dict()["unfit"], result.reasons.flips) == ("choose-another", [], "")
    assert result.cautions[0].startswith("Bug labels stop")


@pytest.mark.parametrize("priority", ["", "Urgent-ish"])
def test_only_severe_needs_severities(priority):
    rows = [row | {"priority": priority} for row in issues_for([10] * 52)]
    rows[0]["priority"] = "Critical"
    result = assessed(rows, current=True, severe_only=True)
    assert (result.verdict, ids(result.decision.unfit)) == ("not-enough-data", ["no-priorities"])
    assert not result.evidence.ledger.has_priorities


def test_a_project_that_rates_its_bugs_as_minor_passes_on_the_severe():
    rows = [row | {"priority": "Minor"} for row in issues_for([10] * 52)]
    assert assessed(rows, current=True, severe_only=True).verdict == "adopt"


@pytest.mark.parametrize(("unfixed", "verdict"), [(90, "choose-another"), (11, "choose-another"), (0, "adopt")])
def test_a_backlog_cannot_age_out_of_the_rolling_window(unfixed, verdict):
    bugs = issues_for([10] * 12)
    rows = [*(row | OPEN for row in bugs[:unfixed]), *bugs[unfixed:], *tasks(90)]
    result = assessed(rows, rolling=True)
    assert (result.verdict, result.forecast.known) == (verdict, unfixed)


@pytest.mark.parametrize("strays", [9, 12, 20])
def test_a_late_bunch_of_questions_does_not_revive_a_tracker(strays):
    late = [issue(f"Q{day}", 600 + day, type="Question") for day in range(strays)]
    assert ids(assessed([*issues_for([7] * 40), *late], rolling=True).decision.unfit) == ["silent"]


def test_a_release_that_faded_evenly_has_not_stopped():
    days = [
        0,
        2,
        4,
        6,
        9,
        11,
        14,
        16,
        19,
        22,
        25,
        29,
        32,
        36,
        40,
        44,
        49,
        54,
        59,
        65,
        72,
        79,
        87,
        97,
        108,
        122,
        141,
        199,
    ]
    rows = [*(issue(f"B{day}", day) for day in days), issue("T", 730, type="Task")]
    assert assessed(rows, current=True).verdict == "adopt"


def test_a_small_tracker_that_rejects_everything_does_not_pass():
    rows = [row | {"resolution": "Invalid"} for row in issues_for([1] * 19)]
    assert ids(assessed(rows, current=True).decision.unfit) == ["mostly-rejected"]


@pytest.mark.parametrize("name", ["latest", "1.x"])
def test_bugs_that_name_a_moving_target_are_judged_as_rolling_use(name):
    result = assessed([*issues_for(SETTLING), *issues_for([3] * 60, name, 120)], {"1.0": 0}, current=True)
    assert (result.subject.basis, result.verdict) == ("rolling", "choose-another")


@pytest.mark.parametrize("subject", [{"rolling": True}, {"line": "1.1"}, {"release": "1.1"}])
def test_opening_old_bugs_of_a_fixed_only_export_never_lowers_the_forecast(subject):
    old = [issue(f"O{day}", day, 30) for day in range(300)]
    new = [issue(f"N{day}", day, 30, versions="1.1") for day in range(300, 520, 2)]
    medians = [
        assessed(
            [*(row | OPEN for row in old[:count]), *old[count:], *new], {"1.0": 0, "1.1": 300}, **subject
        ).forecast.median
        for count in (0, 1, 3, 10, 100)
    ]
    assert medians == sorted(medians)


def test_a_burst_on_an_undated_version_is_no_release():
    burst = [issue(f"N{day}", 360 + day, versions="2.0") for day in range(5)]
    assert assessed([*issues_for([1] * 50), *burst], current=True).subject.take == "1.0"


def test_an_undated_patch_after_dated_ones_is_not_out():
    rows = [*issues_for([2] * 20, "1.0.1", 30), *issues_for([2] * 10, "1.0.9", 60)]
    assert assessed(rows, {"1.0.0": 0, "1.0.1": 30}, current=True).subject.take == "1.0.1"


def test_a_report_named_in_hindsight_does_not_start_a_line():
    rows = [*issues_for([2] * 60), issue("old", 3, versions="2.0"), *issues_for([3] * 20, "2.0", 420)]
    line = assessed(rows, current=True).subject.line
    assert (line.name, line.start) == ("2.0", on_day(420))


def test_rolling_use_ends_at_the_last_week_that_is_asked_for():
    assert len(assessed(issues_for([3] * 120), rolling=True, until=8).evidence.series.weekly) == 8
