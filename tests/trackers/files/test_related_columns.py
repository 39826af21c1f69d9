"""A column about a related thing, such as a fix, is not the issue's own."""

import json

import pytest

from srgm_core.trackers.fields.read_options import UnknownTableError, UnusedColumnError
from tests.support.data import read
from tests.trackers.files.six_issues import HOME, NUMBERS, RIGHT, day, in_every_format, issues


def of_the_fix(**columns):
    """Columns that are filled for issues 11 and 13, which pull requests 411 and 413 fixed."""

    def cells(number):
        filled = {key: cell.format(400 + number) if isinstance(cell, str) else cell for key, cell in columns.items()}
        return filled if number in (11, 13) else dict.fromkeys(columns)

    return cells


@in_every_format
@pytest.mark.parametrize(
    "columns",
    [
        {"pr_id": "{}", "pr_url": HOME + "/pull/{}"},
        {"pull_request": HOME + "/pull/{}"},
        {"pull_request": "#{}"},
        {"pull_request": "{0}, 7{0}", "merged_at": day(20)},
        {"pull_request": "Mend the total"},
        {"pull_request_id": "{}", "merged_at": day(20)},
        {"pr_number": "{}", "merged_at": day(20)},
        {"pr_number": "{}", "merged": True, "pr_state": "merged", "pr_labels": "enhancement"},
        {"fix_commit": "ab{}", "merged_at": day(20)},
        {"fix": "{}", "fix_link": HOME + "/pull/{}"},
        {"mr_iid": "{}", "merge_request": "https://git.example/o/n/-/merge_requests/{}", "mr_merged": True},
        {"parent_type": "Bug", "parent_status": "Open", "parent_created": day(10)},
    ],
    ids=" ".join,
)
def test_an_issue_that_names_its_fix_is_no_pull_request(counted, write, columns):
    assert counted(write(issues(of_the_fix(**columns)))) == RIGHT


@in_every_format
@pytest.mark.parametrize("columns", [{"merged_at": day(20)}, {"merged": True}, {"pr": True}], ids=" ".join)
def test_a_row_whose_own_link_is_to_an_issue_stays(counted, write, columns):
    records = issues(lambda number: {"html_url": f"{HOME}/issues/{number}"} | of_the_fix(**columns)(number))
    assert counted(write(records)) == RIGHT


@in_every_format
@pytest.mark.parametrize(
    "columns",
    [
        lambda number: {"see": f"{HOME}/pull/3" if number == 11 else None},
        lambda number: {"num_prs": number % 4},
        lambda number: {"pull_request_id": 9000 if number == 14 else None},
        lambda number: {"url": f"https://api.github.com/repos/o/n/issues/{number}"},
    ],
)
def test_a_flag_still_marks_a_pull_request_beside_other_columns(counted, write, columns):
    assert counted(write(issues(lambda number: {"pull_request": number == 14} | columns(number)))) == (5, 2)


def test_a_fix_that_is_an_object(counted):
    def fix(number):
        return {"pull_request": {"number": 400 + number, "url": f"{HOME}/pull/{400 + number}", "merged_at": day(20)}}

    assert counted(json.dumps(issues(fix))) == RIGHT


@in_every_format
def test_a_link_to_each_issues_fix_is_not_its_own(counted, write):
    assert counted(write(issues(lambda number: {"link": f"{HOME}/pull/{400 + number}"}))) == RIGHT


@in_every_format
def test_pull_requests_are_left_out_beside_issues_that_name_their_fixes(counted, write):
    def links(number):
        own = {"html_url": f"{HOME}/{'pull' if number == 14 else 'issues'}/{number}"}
        return own | of_the_fix(pr_url=HOME + "/pull/{}")(number)

    assert counted(write(issues(links))) == (5, 2)


@pytest.mark.parametrize(
    "other", ["Patch create date", "PR created at", "Created (commit)", "user.created_at", "Fix created"]
)
def test_the_issues_own_creation_date_is_found(other):
    dataset = read(issues(lambda number: {other: day(28), "Issue create date": day(number)}, without="created_at"))
    assert [stamp.day for stamp in dataset.issues["created"].to_pylist()] == list(NUMBERS)


def test_the_columns_that_name_the_issue_outrank_the_bare_ones(counted):
    joined = [
        {f"issue_{key}": value for key, value in record.items()} | {"state": "closed", "created_at": day(28)}
        for record in issues()
    ]
    assert (counted(joined), read(joined).issues["created"][0].as_py().day) == (RIGHT, 11)


def test_two_dates_that_may_be_the_creation_are_both_named():
    with pytest.raises(UnknownTableError, match="whether “Date found” or “Date filed” is the creation date"):
        read(issues(lambda number: {"Date found": day(10), "Date filed": day(11)}, without="created_at"))


@pytest.mark.parametrize(
    ("header", "usual", "last"), [("Event type", "Bug", "Feature"), ("Review outcome", "Fixed", "Duplicate")]
)
def test_a_column_that_only_sounds_like_anothers_is_asked_about(header, usual, last):
    with pytest.raises(UnusedColumnError, match=header):
        read(issues(lambda number: {header: last if number == 16 else usual}, without="labels"))


@pytest.mark.parametrize("header", ["Created by user on", "Event date created"])
def test_a_sole_creation_date_is_read_though_it_sounds_like_anothers(counted, header):
    assert counted(issues(lambda number: {header: day(number), "updated": day(28)}, without="created_at")) == RIGHT
    for dates in ({header: day(10), "Logged": day(11)}, {"user.created_at": day(10)}):
        with pytest.raises(UnknownTableError):
            read([record | dates for record in issues(without="created_at")])
