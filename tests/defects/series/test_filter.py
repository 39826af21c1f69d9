from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.series.weekly import Exclusion
from srgm_core.present.wording.finding_texts import describe
from srgm_core.reliability.assessment.evidence import gather_evidence, series_of
from srgm_core.reliability.assessment.settings import Settings
from tests.support.data import START, issue, issues_for, read


def day(number):
    return START + timedelta(number)


def filtered(rows, dates=None, **options):
    return series_of(replace(read(rows), release_dates=dates or {}), Settings().with_options(options))


def test_each_issue_meets_one_exclusion():
    rows = [
        issue("task", 1, type="Task"),
        issue("other", 1, versions="1.00"),
        issue("trivial", 1, priority="Trivial"),
        issue("late", 17),
        issue("open", 1, None, status="Open", resolution=""),
        issue("fixed later", 1, 30),
        issue("duplicate", 1, resolution="Duplicate"),
        issue("early", -1),
        issue("running", 14),
        issue("first day", 0),
        issue("last day", 13, 3, versions="0.9|1.0"),
    ]
    series = filtered(rows, release="1.0", release_date=START, as_of=day(16), ignore="priority:trivial")
    assert [Exclusion(one).name for one in series.exclusions] == [
        *("NOT_A_BUG", "OTHER_RELEASE", "LEFT_OUT", "OPEN", "OPEN", "NOT_FIXED"),
        *("BEFORE_START", "RUNNING_WEEK", "COUNTED", "COUNTED"),
    ]
    assert (series.funnel[Exclusion.AFTER_AS_OF], sum(series.funnel.values())) == (1, len(rows))
    assert (series.weekly.tolist(), series.defects, series.open_reports) == ([1, 1], 3, 2)


def test_weeks_are_in_utc_and_the_as_of_date_is_inclusive():
    rows = [issue("A", 0, None, created="2020-01-12T23:30:00-0100"), issue("B", 0, None)]
    assert filtered(rows, as_of="2020-01-19").weekly.tolist() == [1, 1]
    assert filtered(rows, as_of="2020-01-18").weekly.tolist() == [1]


def test_the_default_dates_and_quiet_weeks():
    series = filtered([issue("task", -30, type="Task"), issue("A", 0), issue("B", 29, type="Task")])
    assert (series.start, series.as_of, series.weekly.tolist()) == (START, day(30), [1, 0, 0, 0])


def test_the_clock_can_start_earlier_or_run_on_fix_dates():
    rows = [issue("A", -7, 8), issue("B", 0, 14), issue("C", 20, type="Task")]
    assert filtered(rows, release_date=START, start=day(-7)).weekly.tolist() == [1, 1, 0, 0]
    assert filtered(rows, release_date=START, clock="fixed").weekly.tolist() == [1, 0, 1]
    with pytest.raises(InputError, match="no updated dates"):
        filtered(rows, clock="updated")


def test_without_versions_a_release_owns_the_time_up_to_the_next():
    rows = [issue(f"A-{number}", number, versions="") for number in (-1, 0, 8, 14, 27)]
    dates = {"1.0": START, "1.1": day(14)}
    series = filtered(rows, dates, release="1.0")
    assert (series.weekly.tolist(), series.ended_by, series.subject.by_time) == ([1, 1], (day(14), "1.1"), True)
    assert filtered(rows, dates, release="1.0", to_end=True).weekly.tolist() == [1, 1, 1, 1]
    with pytest.raises(InputError, match="--release-date"):
        filtered(rows, release="1.0")


def test_an_unknown_release_offers_the_known_ones():
    with pytest.raises(InputError, match=r"no release “3\.0\.1”.*“Release 3\.0\.0”"):
        filtered([issue("A", 0, versions="Release 3.0.0")], release="3.0.1")


def test_releases_are_listed_highest_first_and_thin_ones_last():
    rows = issues_for([10], "1.9") + issues_for([12], "1.10") + issues_for([2], "2024 Sprint 3")
    assert ledger_of(read(rows), Rules()).releases == ["1.10", "1.9", "2024 Sprint 3"]


def test_unknown_words_wait_for_a_decision():
    rows = [
        issue("A", 0),
        issue("B", 0, type="Glitch"),
        issue("C", 0, status="Zapped", resolution=""),
        issue("D", 0, resolution="Whisked"),
    ]
    ledger = ledger_of(read(rows), Rules())
    assert [(one.field, one.word) for one in ledger.rulings if one.undecided] == [
        ("type", "Glitch"),
        ("status", "Zapped"),
        ("resolution", "Whisked"),
    ]
    assert ledger.is_defect.tolist() == [True, False, False, False]
    decided = ledger_of(read(rows), Rules(("type:glitch", "status:Zapped"), ("resolution:Whisked",)))
    assert decided.is_defect.tolist() == [True, True, True, False]
    assert not any(one.undecided for one in decided.rulings)


def test_the_trackers_category_explains_an_unknown_status():
    rows = [issue("A", 0, status="Zapped") | {"Status Category": "Done"}]
    assert ledger_of(read(rows), Rules()).is_defect.all()


def test_labels_stand_in_for_types_and_resolutions():
    labels = ["kind/bug", "🐛 Bug", "debugging", "not a bug", "bug,status: won't fix", "bug,severity::1", "panic"]
    rows = [{"iid": number, "state": "closed", "created": START, "labels": one} for number, one in enumerate(labels)]
    assert ledger_of(read(rows), Rules()).is_defect.tolist() == [True, True, False, False, False, True, False]
    assert ledger_of(read(rows), Rules(count=("label:panic",))).is_defect[-1]
    assert ledger_of(read(rows), Rules(severe_only=True)).is_defect.nonzero()[0].tolist() == [5]


def test_only_severe_defects_and_chosen_components():
    rows = [
        issue("A", 0, priority="Blocker", component="UI"),
        issue("B", 0, component="UI, Core"),
        issue("C", 0, component=""),
    ]
    assert ledger_of(read(rows), Rules(severe_only=True)).is_defect.tolist() == [True, False, False]
    assert ledger_of(read(rows), Rules(ignore=("component:UI",))).is_defect.tolist() == [False, True, True]


STEADY = [issue(f"A-{number}", number * 3) for number in range(60)]
UNHEALTHY = {
    "spike": ([*STEADY, *(issue(f"M-{number}", 10) for number in range(40))], {}),
    "silent": ([*STEADY, issue("old", 5, 400)], {}),
    "no-version": ([*STEADY, *(issue(f"N-{number}", number * 3, versions="") for number in range(30))], {}),
    "many-open": ([*STEADY, *(issue(f"O-{number}", number * 3, None, status="Open") for number in range(30))], {}),
    "few-weeks": (STEADY, {"until": 6}),
    "few-defects": ([*STEADY[::8], *({**row, "versions": "0.9"} for row in STEADY[1::8])], {}),
    "no-fix-dates": ([{**row, "resolved": ""} for row in STEADY], {"until": 20}),
    "past-the-data": (STEADY, {"as_of": day(200)}),
    "unknown-words": ([*STEADY, issue("G", 1, type="Glitch")], {}),
    "future-dates": ([*STEADY, issue("F", 25_000, type="Task")], {}),
    "unused-rules": (STEADY, {"count": "type:Glich"}),
}


def findings(rows, options, read_on=None):
    settings = Settings().with_options({"release": "1.0", "release_date": START} | options)
    return gather_evidence(replace(read(rows), read_on=read_on), settings).health


def test_healthy_data_has_no_finding():
    assert findings(STEADY, {}) == []
    assert [one.id for one in findings(STEADY, {}, date(2025, 1, 1))] == ["stale"]


@pytest.mark.parametrize("name", UNHEALTHY)
def test_each_fault_gives_its_finding_alone(name):
    (finding,) = findings(*UNHEALTHY[name])
    assert (finding.id, finding.matters, all(describe(finding))) == (name, True, True)


def test_a_named_kind_outweighs_a_symptom():
    labels = ["bug", "crash", "enhancement|crash", "enhancement|bug"]
    rows = [issue(label, 0, type="", labels=label) for label in labels]
    assert ledger_of(read(rows), Rules()).is_bug.tolist() == [True, True, False, True]


def test_one_bug_label_in_a_jira_export_without_types_says_nothing_of_the_rest():
    rows = [["Issue key", "Created", "Labels"], ["A-1", "2020-01-06", "ui-bug"], ["A-2", "2020-01-07", ""]]
    assert ledger_of(read(rows, columns={"status": ""}), Rules()).is_bug.tolist() == [True, True]
