"""An assessment as of a day is the one that a user would have got on that day."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from srgm_core import AdvisorError
from srgm_core.defects.counting.columns import NO_DAY, day_number, today
from srgm_core.defects.counting.kinds import Kinds
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.counting.snapshot import snapshot_of
from srgm_core.present.results.overview import Overview
from tests.support.data import OPEN, SETTLING, assessed, issue, issues_for, on_day, read, tasks

RELEASES = {"1.0.0": 0, "1.0.1": 90, "1.1.0": 200, "1.1.1": 300, "2.0.0": 420}
# These tell of the file, which does go on after the day.
OF_THE_FILE = ("issues", "funnel", "notes")

# A project's habits change from one stretch to the next: what it labels, rates and names, and how it closes.
habits = st.fixed_dictionaries(
    {
        "type": st.sampled_from([("Bug",), ("Bug", "Task"), ("",), ("Bug", "Glitch")]),
        "labels": st.sampled_from([("",), ("bug", ""), ("bug", "enhancement"), ("bug|wontfix", "critical")]),
        "priority": st.sampled_from([("",), ("Major", "Blocker"), ("Minor",)]),
        "versions": st.sampled_from([("",), ("1.0.0", "1.0.1"), ("1.1.0", "1.1.1", ""), ("2.0.0", "1.1.0")]),
        "resolution": st.sampled_from([("Fixed",), ("",), ("Fixed", "Invalid", "Won't Fix"), ("Fixed", "Parked")]),
        "fixed_after": st.sampled_from([(1,), (3, 200), (40, None, 400)]),
        "every": st.sampled_from([2, 5, 11]),
    }
)
questions = st.sampled_from([{}, {"current": True}, {"rolling": True}, {"line": "1.0"}, {"release": "1.0.0"}])


def history(stretches):
    rows = []
    for number, habit in enumerate(stretches):
        for count, day in enumerate(range(150 * number, 150 * (number + 1), habit["every"])):
            words = {name: choices[count % len(choices)] for name, choices in habit.items() if name != "every"}
            row = issue(f"K-{day}", day, **words)
            rows.append(row | OPEN if words["fixed_after"] is None else row)
    return rows


def as_it_stood(rows, day):
    reported = [row for row in rows if row["created"] <= on_day(day)]
    return [row | OPEN if row["resolved"] and row["resolved"] > on_day(day) else row for row in reported]


def answer(rows, dates, day, options):
    try:
        result = assessed(rows, dates, {"observed_until": on_day(day)}, as_of=on_day(day), **options)
    except AdvisorError as refusal:
        return str(refusal)
    overview = Overview.of(result.evidence.dataset, result.settings)
    return [document | dict.fromkeys(OF_THE_FILE) for document in (result.as_dict(), overview.as_dict())]


@settings(max_examples=60)
@given(st.lists(habits, min_size=4, max_size=4), st.integers(10, 500), questions, st.booleans(), st.booleans())
def test_nothing_after_the_as_of_date_changes_the_answer(stretches, day, question, severe_only, dated):
    rows, options = history(stretches), question | {"severe_only": severe_only}
    dates = RELEASES if dated else {}
    known_dates = {name: released for name, released in dates.items() if released <= day}
    assert answer(rows, dates, day, options) == answer(as_it_stood(rows, day), known_dates, day, options)


def test_priorities_that_came_later_do_not_pass_an_earlier_day():
    unrated = [row | {"priority": ""} for row in [*issues_for(SETTLING), *tasks(30)]]
    rows = [*unrated, *(issue(f"L-{day}", day, priority="Blocker") for day in range(210, 230))]
    result = assessed(rows, {"1.0": 0}, release="1.0", severe_only=True, as_of=on_day(205))
    assert (result.verdict, result.as_dict()["unfit"][0]["id"]) == ("not-enough-data", "no-priorities")


def test_without_statuses_an_issue_that_closed_later_was_open():
    rows = [{"key": day, "type": "Bug", "created": on_day(day), "resolved": on_day(day + 100)} for day in range(12)]
    assert assessed(rows, as_of=on_day(50)).as_dict()["fates"] == {"fixed": 0, "open": 12, "left": 0, "rejected": 0}


@pytest.mark.parametrize("subject", [{}, {"current": True}, {"rolling": True}])
def test_a_day_before_the_first_issue_has_no_verdict(subject):
    result = assessed(issues_for(SETTLING), as_of=on_day(-5), **subject)
    overview = Overview.of(result.evidence.dataset, result.settings).as_dict()
    assert (result.verdict, result.as_dict()["defects"], overview["lines"]) == ("not-enough-data", 0, [])


def test_the_rule_that_tells_bugs_is_handed_in():
    def by_priority(snapshot, _):
        is_bug = snapshot.words["priority"].having(["Blocker"])
        return Kinds(is_bug, ~is_bug, chances=is_bug.astype(float))

    snapshot = snapshot_of(read([issue("A", 0), issue("B", 1, type="Task", priority="Blocker")]))
    assert Ledger(snapshot, Rules(), by_priority).reports.rows.tolist() == [1]


def days(numbers):
    return [None if number == NO_DAY else number - day_number(on_day(0)) for number in numbers]


def test_a_snapshot_holds_what_happened_by_the_end_of_its_day():
    rows = [issue("later", 11), issue("A", 0, 10), issue("B", 10, 1)]
    dataset = read([row | {"updated": row["resolved"]} for row in rows])
    snapshot = snapshot_of(dataset, on_day(10))
    assert (snapshot.source_rows.tolist(), snapshot.closed_later.tolist()) == ([1, 2], [False, True])
    assert (days(snapshot.created), days(snapshot.updated), days(snapshot.resolved)) == (
        [0, 10],
        [10, None],
        [10, None],
    )
    assert snapshot.words["status"].having(["Open"]).tolist() == [False, True]
    assert snapshot.words["resolution"].where(bool).tolist() == [True, False]
    assert (snapshot.data_ends, snapshot.source_size, snapshot.dataset.issues) == (on_day(12), 3, None)


@pytest.mark.parametrize(("planned", "then"), [(set(), set()), ({"3.0"}, {"2.0", "3.0"})])
def test_a_later_release_was_planned_where_the_tracker_lists_plans(planned, then):
    dates = {"1.0": on_day(10), "2.0": on_day(11)}
    dataset = replace(read([issue("A", 0)]), release_dates=dates, unreleased=frozenset(planned))
    described = snapshot_of(dataset, on_day(10)).dataset
    assert (list(described.release_dates), described.unreleased) == (["1.0"], then)


def test_the_data_ends_on_its_last_day_and_never_after_today():
    now = (today() - on_day(0)).days
    dataset = read([issue("A", 0, 5), issue("tomorrow", now + 1, 0), issue("mistake", now + 2, 0)])
    ends = [snapshot_of(replace(dataset, observed_until=until)).as_of for until in (None, on_day(9), on_day(now + 9))]
    assert ends == [on_day(5), on_day(9), today()]
    assert (snapshot_of(dataset, on_day(now + 9)).as_of, snapshot_of(dataset).future_dated) == (today(), 1)
    assert snapshot_of(read([issue("A", 0), issue("B", now, 0)])).as_of == today()
    assert snapshot_of(read([issue("tomorrow", now + 1)])).as_of == today()


def test_a_project_was_not_archived_while_reports_still_came():
    now = (today() - on_day(0)).days
    dataset = replace(read([issue("A", 0), issue("B", 9), issue("mistake", now + 9)]), archived=True)
    assert [snapshot_of(dataset, on_day(day)).dataset.archived for day in (8, 9)] == [False, True]
