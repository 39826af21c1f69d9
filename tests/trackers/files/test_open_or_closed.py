"""Whether a file tells open from closed, in every format."""

import json

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.trackers.fields.read_options import NoStatusError, UnknownTableError, UnusedColumnError
from tests.support.data import read
from tests.trackers.files.six_issues import RIGHT, day, in_every_format, is_closed, issues


@in_every_format
@pytest.mark.parametrize(
    ("key", "if_closed", "if_open"),
    [
        ("closed", True, False),
        ("isClosed", 1, 0),
        ("is_open", False, True),
        ("resolved", "yes", "no"),
        ("completed", True, False),
        ("issue_closed", "TRUE", None),
        ("closed_at", day(20), None),
        ("closedAt", day(20), "0001-01-01T00:00:00Z"),
        ("date_fixed", day(20), None),
        ("closed_time", 1580000000, 0),
        ("resolution", "Fixed", "Unresolved"),
        ("stateReason", "COMPLETED", ""),
        ("stage", "Done", "In progress"),
    ],
)
def test_whatever_tells_open_from_closed_is_read(counted, write, key, if_closed, if_open):
    records = issues(lambda number: {key: if_closed if is_closed(number) else if_open}, without="state")
    assert counted(write(records)) == RIGHT


@in_every_format
@pytest.mark.parametrize(("key", "value"), [("closedAt", None), ("closed", False), ("resolution", "Unresolved")])
def test_an_export_of_open_issues_has_no_fixed_defect(write, key, value):
    dataset = read(write(issues(lambda number: {key: value}, without="state")))
    assert set(dataset.issues["status"].to_pylist()) <= {"Open", "open"}


@in_every_format
@pytest.mark.parametrize("extra", [{}, {"state": None}, {"type": "Bug"}, {"milestone_state": "closed"}], ids=str)
def test_a_file_that_does_not_tell_is_asked_about(counted, write, extra):
    content = write(issues(lambda number: extra, without="state"))
    with pytest.raises(NoStatusError, match=r"--column status=$"):
        read(content)
    assert counted(content, columns={"status": ""}) == (6, 6 if "type" in extra else 5)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"issues": [{"key": "A-1", "fields": {"issuetype": {"name": "Bug"}, "created": day(11)}}]}),
        json.dumps([{"iid": 1, "title": "t", "labels": ["bug"], "created_at": day(11)}]),
        f"<rss><item><key>A-1</key><type>Bug</type><created>{day(11)}</created></item></rss>",
        f"<bugzilla><bug><bug_id>1</bug_id><creation_ts>{day(11)}</creation_ts></bug></bugzilla>",
        "Issue key,Issue Type,Created\nA-1,Bug,2020-01-11\n",
        "key,type,status,created,resolved\nA-1,Bug,,2020-01-11,\n",
    ],
)
def test_a_known_tracker_without_a_status_is_asked_about_too(counted, text):
    with pytest.raises(NoStatusError):
        read(text)
    assert counted(text, columns={"status": ""}) == (1, 1)


@in_every_format
def test_a_flag_explains_the_projects_own_statuses(counted, write):
    def own_words(number):
        return {"status": "Parked" if number == 12 else "Live" if is_closed(number) else "Soon"}

    records = issues(lambda number: own_words(number) | {"closed": is_closed(number)}, without="state")
    assert counted(write(records)) == RIGHT


@in_every_format
@pytest.mark.parametrize("blank", [None, "Unresolved", "---"])
@pytest.mark.parametrize("reason", ["Fixed", "Duplicate"])
def test_done_without_a_resolution_is_fixed_unless_a_label_says_otherwise(counted, write, blank, reason):
    def words(number):
        labels = {"labels": "bug, wontfix"} if number == 13 else {}
        return {"resolution": reason if number == 11 else blank} | labels

    assert counted(write(issues(words))) == (6, 2 if reason == "Fixed" else 1)


@pytest.mark.parametrize("header", ["Target close date", "Expected resolution date", "plannedFinish", "Disclosed"])
def test_a_planned_date_or_a_disclosure_closes_nothing(counted, header):
    with pytest.raises(NoStatusError):
        read(issues(lambda number: {header: day(28)}, without="state"))

    def dates(number):
        return {header: day(28), "done_at": day(20) if is_closed(number) else ""}

    assert counted(issues(dates, without="state")) == RIGHT


@in_every_format
def test_a_closing_date_tells_where_only_some_statuses_are_blank(counted, write):
    def states(number):
        return {"state": "", "closed_at": day(20)} if is_closed(number) else {"state": "open", "closed_at": ""}

    assert counted(write(issues(states))) == RIGHT


def test_a_checkbox_tells_open_from_closed(counted):
    records = issues(lambda number: {"Closed": "checked" if is_closed(number) else ""}, without="state")
    assert counted(records) == RIGHT


def test_a_releases_status_and_a_projects_age_are_not_the_issues(counted):
    def columns(number):
        return {"Release status": "Open" if number % 2 else "Closed", "Date closed": day(20) * is_closed(number)}

    assert counted(issues(columns, without="state")) == RIGHT
    with pytest.raises(UnknownTableError):
        read(issues(lambda number: {"Project created": day(10), "Logged": day(number)}, without="created_at"))


@pytest.mark.parametrize("no_date", ["", "0001-01-01T00:00:00Z"])
def test_a_guessed_status_that_the_closing_dates_contradict_is_asked_about(counted, no_date):
    def columns(number, says_closed):
        return {"Test status": "Closed" if says_closed else "Open", "closed_at": day(20) * is_closed(number) or no_date}

    contradicted = issues(lambda number: columns(number, number in (11, 13, 14)), without="state")
    with pytest.raises(UnusedColumnError, match="Test status"):
        read(contradicted)
    assert counted(contradicted, columns={"status": ""}) == RIGHT
    assert counted(issues(lambda number: columns(number, is_closed(number)), without="state")) == RIGHT


@in_every_format
@pytest.mark.parametrize(("yes", "no"), [(1, 0), (0, 1), (True, False)])
def test_a_status_of_yes_and_no_does_not_say_which_is_closed(counted, write, yes, no):
    def flag(number):
        return {"state": yes if is_closed(number) else no}

    for columns in ({}, {"status": "state"}):
        with pytest.raises(InputError, match=r"Rename.*“Closed”.*“Open”"):
            read(write(issues(flag)), columns=columns)
    dated = issues(lambda number: flag(number) | {"closed_at": day(20) if is_closed(number) else None})
    assert counted(write(dated)) == RIGHT
