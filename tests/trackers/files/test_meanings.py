"""What statuses, kinds and columns mean, in invented exports of other words, trackers and languages."""

import json

import pytest

from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules
from srgm_core.trackers.fields.read_options import UnknownTableError, UnusedColumnError
from tests.support.data import as_csv, read
from tests.trackers.files.six_issues import NUMBERS, RIGHT, day, in_every_format, is_closed, issues

CLOSED_ON = day(25)


def ledger(content, **rules):
    return ledger_of(read(content), Rules(**rules))


def fates(content, **rules):
    """Each issue's fate, and the words that the user is asked about."""
    found = ledger(content, **rules)
    return " ".join(Fate(fate).name.lower() for fate in found.fates), {ruling.word for ruling in found.undecided}


def bugs(header, *rows):
    """A bug for each row of cells under the header."""
    return [
        {"id": number, "type": "Bug", "created": day(11)} | dict(zip(header.split(","), cells, strict=True))
        for number, cells in enumerate(rows, 1)
    ]


def beside_done(status, resolution=""):
    """In the tracker's category Done, after a fixed bug and an open one."""
    rows = ("Done", "Done", ""), ("To Do", "To Do", ""), (status, "Done", resolution)
    return bugs("Status,Status Category,Resolution", *rows)


@pytest.mark.parametrize(
    ("fate", "statuses"),
    [
        ("rejected", "Aborted|Discarded|False Positive|Closed - Dropped|Not needed|No longer relevant|Verworfen"),
        ("rejected", "Descartado|Not Bug|Done (False alarm)|Needs Info"),
        ("left", "Risk Accepted|Shelved|Deferred|On Hold|Not Fixing"),
        ("fixed", "In Production|Live|Deployed to Prod|Ready for Release|QA Passed|Released"),
        ("fixed", "Accepted by PO|Signed Off|Approved|Dev Complete|Tested OK|Testing Done|Validated"),
    ],
)
def test_a_closed_status_says_what_became_of_the_bug(fate, statuses):
    read_as = {status: fates(beside_done(status)) for status in statuses.split("|")}
    assert read_as == dict.fromkeys(read_as, (f"fixed open {fate}", set()))


@pytest.mark.parametrize(
    "status", ["Binned", "Archived", "Keskeytetty", "Not in Production", "Live with it", "Accepted"]
)
@pytest.mark.parametrize(
    ("header", "closed", "still_open"),
    [("Status Category", "Done", "To Do"), ("is_closed", True, False), ("closed_at", CLOSED_ON, "")],
)
def test_an_unknown_closed_status_is_no_fix_until_the_user_says_so(status, header, closed, still_open):
    rows = bugs(f"status,{header}", ("Done", closed), ("Open", still_open), (status, closed))
    is_plainly_open = (status, header) == ("Accepted", "closed_at")
    for content in (rows, json.dumps(rows)):
        assert fates(content) == ("fixed open open", set() if is_plainly_open else {status})
    assert fates(rows, count=(f"status:{status}",)) == ("fixed open fixed", set())
    assert fates(rows, rejected=(f"status:{status}",)) == ("fixed open rejected", set())


@pytest.mark.parametrize(
    ("resolution", "fate", "asked"),
    [("Fixed", "fixed", set()), ("Duplicate", "rejected", set()), ("Done", "fixed", {"Binned"})],
)
def test_a_resolution_explains_a_status_unless_it_is_only_the_default(resolution, fate, asked):
    assert fates(beside_done("Binned", resolution)) == (f"fixed open {fate}", asked)


def test_the_commonest_closed_status_stands_in_for_done_and_is_asked_about():
    rows = bugs("Status,Status Category", *[("Valmis", "Done")] * 2, ("Keskeytetty", "Done"), ("Uusi", "To Do"))
    assert fates(rows) == ("fixed fixed open open", {"Valmis", "Keskeytetty"})


def test_a_false_positive_is_still_a_bug_as_a_label(counted):
    assert (
        counted(
            issues(lambda number: {"labels": "bug, false positive, aborted, docs: not needed"} if number == 11 else {})
        )
        == RIGHT
    )


@in_every_format
@pytest.mark.parametrize(
    "header",
    [
        "Status,Completed,Canceled",
        "state,completedAt,canceledAt",
        "status,completed_at,cancelled_at",
        "Status,Date done,Date cancelled",
        "Statut,Date de résolution,Date d'annulation",
    ],
)
def test_dates_of_completing_and_cancelling_explain_a_teams_own_statuses(write, header):
    if "issues>" in str(write([{"a": 1}])):
        header = header.replace(" ", "_").replace("'", "_")
    done, canceled, still_open = (CLOSED_ON, ""), ("", CLOSED_ON), ("", "")
    rows = ("Done", *done), ("Out there", *done), ("Approved", *done), ("Nope", *canceled), ("Cooking", *still_open)
    assert fates(write(bugs(header, *rows))) == ("fixed fixed fixed rejected open", set())


@pytest.mark.parametrize("state", [lambda name: name, lambda name: {"name": name}], ids=["text", "object"])
def test_linears_json_needs_no_type_of_state(state):
    def node(number, name, **dates):
        record = {"identifier": f"A-{number}", "title": "t", "state": state(name), "labels": ["Bug"]}
        return record | {"createdAt": day(11), "completedAt": None, "canceledAt": None} | dates

    nodes = [node(1, "Out there", completedAt=CLOSED_ON), node(2, "Nope", canceledAt=CLOSED_ON), node(3, "Cooking")]
    assert fates(json.dumps(nodes)) == ("fixed rejected open", set())


def test_a_fix_after_a_cancelling_outweighs_it():
    rows = [(status, CLOSED_ON, day(12)) for status in ("Fixed", "Closed")]
    assert fates(bugs("status,resolved,canceled_at", *rows)) == ("fixed rejected", set())


def test_a_cancelling_date_needs_no_status_and_a_late_one_leaves_the_defect():
    dates = (CLOSED_ON, ""), ("", CLOSED_ON), ("", "2021-01-01T10:00:00Z"), ("", "0001-01-01T00:00:00Z")
    assert fates(bugs("completed_at,canceled_at", *dates)) == ("fixed rejected left open", set())
    assert fates(bugs("status,completed_at,canceled_at", ("Nope", *dates[2]))) == ("left", set())


@in_every_format
@pytest.mark.parametrize(
    "codes", [(5, 1, 2), (90, 10, 50), (10002, 10000, 3), ("C", "N", "W"), ("Valmis", "Uusi", "Työn alla")]
)
def test_closing_dates_tell_which_code_means_closed(write, codes):
    rows = bugs("status,closed", *zip(codes, (CLOSED_ON, "", ""), strict=True))
    assert fates(write(rows)) == ("fixed open open", set())


def test_a_german_closing_date_tells_the_codes():
    assert fates(bugs("Status,Geschlossen", (5, CLOSED_ON), (1, ""))) == ("fixed open", set())


def test_several_closed_codes_are_asked_about():
    rows = bugs("status,closed", (5, CLOSED_ON), (5, CLOSED_ON), (6, CLOSED_ON), (1, ""))
    assert fates(rows) == ("fixed fixed fixed open", {"5", "6"})
    assert fates(rows, count=("status:5",), rejected=("status:6",)) == ("fixed fixed rejected open", set())


def test_one_missing_code_does_not_open_the_others():
    assert fates(bugs("status,closed", (5, CLOSED_ON), ("", CLOSED_ON), (1, ""))) == ("fixed fixed open", {"5", "1"})


def test_resolutions_tell_which_codes_mean_closed():
    assert fates(bugs("status,resolution", (5, "Fixed"), (6, "Duplicate"), (1, ""))) == ("fixed rejected open", set())


def test_a_closing_date_left_over_from_before_a_reopening_closes_nothing():
    rows = bugs("status,closed", (5, CLOSED_ON), (2, CLOSED_ON), (2, ""), (2, ""), ("Reopened", CLOSED_ON))
    assert fates(rows) == ("fixed open open open open", set())


def test_a_status_that_nothing_explains_is_asked_about():
    assert fates(bugs("status", (5,), (2,))) == ("open open", {"5", "2"})
    assert fates(bugs("status,closed", ("Done", CLOSED_ON), ("With Pat", ""))) == ("fixed open", {"With Pat"})


@pytest.mark.parametrize(
    ("is_bug", "types"),
    [
        (True, "Sprint Bug|Release Defect|Feature Bug|Platform Bug|Product Defect|In-Sprint Defect|Sprint Bug Report"),
        (True, "Bug de sprint|Bug in Release|Defect (Sprint)|Sprint-Fehler|Produktionsfehler|线上缺陷|スプリントバグ"),
        (False, "Not a Bug|Non-Defect|NOTABUG|非缺陷|Debug|Bug Bash|Bug Sprint|Bug Triage|Tracking Bug|Upstream Bug"),
    ],
)
def test_a_type_is_named_by_its_head_word(is_bug, types):
    found = ledger(bugs("type,status", *((name, "Done") for name in types.split("|"))))
    assert dict(zip(types.split("|"), found.is_bug, strict=True)) == dict.fromkeys(types.split("|"), is_bug)


@pytest.mark.parametrize("write", [as_csv, json.dumps])
@pytest.mark.parametrize(
    "labels",
    [
        "T-hang|T-bug|T-enhancement",
        "C-ICE|C-bug|C-feature-request",
        "type/fix|type/bug|type/feature",
        "kind: hotfix|kind: fix|kind: feat",
        "category: panic|category: defect|category: question",
        "Art: Absturz|Art: Fehler|Art: Frage",
        "K-wrong-code|K-freeze|K-enhancement",
        "sprint-bug|bug|enhancement",
    ],
)
def test_a_fault_in_the_projects_series_of_kinds_is_a_bug(write, labels):
    first, usual, other = labels.split("|")
    found = ledger(write(issues(lambda number: {"labels": {11: first, 14: "", 16: other}.get(number, usual)})))
    assert (found.is_bug.tolist(), found.undecided) == ([True, True, True, False, True, False], [])


@pytest.mark.parametrize("label", ["T-hang", "A-panic", "area: error", "needs: fix", "status: fix", "fix"])
def test_a_fault_outside_the_series_of_kinds_is_a_topic(label):
    other = {11: label, 12: "needs: docs, status: question, A-docs", 16: "C-enhancement"}
    assert not ledger(issues(lambda number: {"labels": other.get(number, "C-bug")})).is_bug[0]


def coded(header, without="", codes=(1, 2)):
    def cells(number):
        return {header: codes[number in (13, 16)], "closed_at": CLOSED_ON * is_closed(number)}

    return issues(cells, without)


@in_every_format
@pytest.mark.parametrize(
    ("field", "header", "without"),
    [
        *(("type", header, "labels") for header in ("tracker_id", "issueTypeId", "type_code", "kind", "id_tipo")),
        *(("status", header, "state") for header in ("status_id", "statusid", "workflow_state_id", "fk_statut")),
        *(("resolution", header, "") for header in ("resolution_id", "close_reason_code")),
    ],
)
def test_a_column_of_codes_is_asked_about(write, field, header, without):
    content = write(coded(header, without))
    with pytest.raises(UnusedColumnError, match=f"(?i)codes.*--column {field}={header}"):
        read(content)
    assert set(read(content, columns={field: header}).issues[field].to_pylist()) == {"1", "2"}
    assert len(read(content, columns={field: ""}).issues) == 6


def test_codes_may_say_more_than_a_flag():
    rows = bugs("status_id,is_closed", (5, 1), (5, 1), (6, 1), (1, 0), (1, 0))
    with pytest.raises(UnusedColumnError, match="status_id"):
        read(rows)
    assert {word.word for word in ledger_of(read(rows, columns={"status": "status_id"}), Rules()).undecided} == {*"56"}


def test_a_number_of_its_own_in_each_row_is_no_code(counted):
    assert counted(issues(lambda number: {"tracker_id": 900 + number}, without="labels")) == (6, 4)


def test_codes_need_not_be_numbers():
    with pytest.raises(UnusedColumnError, match="stateId"):
        read(coded("stateId", "state", ("0f" * 16, "1e" * 16)))


def test_a_known_trackers_codes_are_listed_where_they_come_without_names():
    records = [
        {"id": code, "subject": "s", "tracker": {"id": 1}, "status": {"id": code}, "created_on": day(11)}
        for code in (5, 6)
    ]
    assert fates(json.dumps(records), count=("type:1",)) == ("open open", {"5", "6"})


@in_every_format
@pytest.mark.parametrize("header", ["status_id", "status_code", "type_id", "priority_id", "author_type_id", "part_id"])
def test_codes_beside_their_names_or_of_other_things_are_passed_over(counted, write, header):
    assert counted(write(coded(header))) == RIGHT


@in_every_format
@pytest.mark.parametrize("key", ["issue_id", "issue_key"])
@pytest.mark.parametrize("header", ["reported_date", "date_opened", "submitted_on", "Meldedatum"])
def test_headers_like_jiras_do_not_hide_the_dates(write, key, header):
    rows = [
        {key: number, "issue_type": "Bug", header: day(number), "date_fixed": CLOSED_ON * is_closed(number)}
        for number in NUMBERS
    ]
    assert fates(write(rows)) == ("fixed open fixed fixed open fixed", set())


def test_a_custom_field_of_jira_is_not_taken_for_the_creation_date():
    with pytest.raises(UnknownTableError, match="To export from Jira"):
        read([{"Issue key": "A-1", "Status": "Done", "Custom field (Date found)": day(11)}])


def test_an_issue_type_alone_does_not_make_a_jira():
    rows = [{"issue_id": 1, "issue_type": "Bug", "status": "Done", "labels": "not a bug", "created": day(11)}]
    assert (read(rows).tracker, fates(rows)) == ("table", ("rejected", set()))


FORMS_OF_A_TIME = {
    "seconds": lambda number: {"timestamp": 1577786400 + 86400 * number, "text": f"Jan {number}, 2020"},
    "text first": lambda number: {"text": f"{number - 10:02}/01/2020", "timestamp": day(number)},
    "milliseconds": lambda number: {"formatted": f"{number} Jan 2020", "epoch": (1577786400 + 86400 * number) * 1000},
    "age": lambda number: {"text": f"{number} days ago", "iso": day(number)},
}


@pytest.mark.parametrize("forms", FORMS_OF_A_TIME.values(), ids=FORMS_OF_A_TIME)
@pytest.mark.parametrize("names", ["createdAt editedAt", "created updated", "reportedOn lastEdit"])
@pytest.mark.parametrize("joined", [None, "{}.{}", "{}_{}", "{}/{}", "{} ({})"])
def test_one_time_in_several_forms_is_one_date(counted, forms, names, joined):
    def times(number):
        objects = dict(zip(names.split(), (forms(number), forms(number + 5)), strict=True))
        if joined is None:
            return objects
        return {joined.format(name, form): cell for name in objects for form, cell in objects[name].items()}

    records = issues(times, without="created_at")
    content = records if joined else json.dumps(records)
    assert counted(content) == RIGHT
    assert [stamp.day for stamp in read(content).issues["created"].to_pylist()] == list(NUMBERS)


@pytest.mark.parametrize("without", ["", "state"])
@pytest.mark.parametrize("forms", FORMS_OF_A_TIME.values(), ids=FORMS_OF_A_TIME)
def test_a_closing_time_may_be_an_object_or_null(counted, forms, without):
    content = json.dumps(issues(lambda number: {"closedAt": forms(20) if is_closed(number) else None}, without))
    assert (counted(content), read(content).issues["resolved"].null_count) == (RIGHT, 2)


@pytest.mark.parametrize("headers", ["dates.found dates.filed", "found.timestamp filed.timestamp"])
def test_two_times_are_still_a_question(headers):
    with pytest.raises(UnknownTableError, match="not clear whether"):
        read(issues(lambda number: dict.fromkeys(headers.split(), day(number)), without="created_at"))


@in_every_format
@pytest.mark.parametrize("mark", [None, "pull_request", "is_pr"])
@pytest.mark.parametrize(
    "words", ["type issue pull", "kind Issue PullRequest", "item_type issue merge_request", "type ISSUE PR"]
)
def test_a_column_of_issue_and_pull_tells_no_bugs(counted, write, mark, words):
    header, *kinds = words.split()

    def cells(number):
        return {header: kinds[number in (13, 16)]} | ({mark: number in (13, 16)} if mark else {})

    assert counted(write(issues(cells, without="labels"))) == (4, 2)


def test_the_word_pull_outweighs_a_missing_link(counted):
    def cells(number):
        return {"type": "pull" if number in (13, 16) else "issue", "pull_request": "o/n/pulls/16" * (number == 16)}

    assert counted(issues(cells, without="labels")) == (4, 2)


def test_a_column_called_cancelled_need_not_hold_dates():
    assert fates(bugs("status,Cancelled", ("Closed", "yes"), ("Closed", "no"))) == ("rejected fixed", set())
    assert fates(bugs("status,Cancelled", ("Rejected", "ask Pat"), ("Closed", ""))) == ("rejected fixed", set())
