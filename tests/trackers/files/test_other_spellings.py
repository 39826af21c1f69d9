"""Invented files that spell the ordinary troubles in other ways than the fixtures do."""

import json

import pytest

from srgm_core.basics.errors import InputError
from srgm_core.defects import vocabulary
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields.read_options import FailureTimesError, UnusedColumnError
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.files.release_dates import read_releases


def read(text):
    return read_files([File("invented", text.encode())])


def table(header, *rows):
    """Each row gets a number and a creation date in front."""
    lines = (f"{number},2022-03-{number + 13},{row}" for number, row in enumerate(rows, 1))
    return read("\n".join([f"number,created,{header}", *lines]))


def column(dataset, field):
    return [cell.replace(SEPARATOR, "|") for cell in dataset.issues[field].to_pylist()]


# Model-labelled.
@pytest.mark.parametrize(
    ("fate", "labels"),
    [
        ("rejected", ["Reviewed/Invalid", "unreproduceable", "Working As Documented", "invalid-bug", "dupe of #3"]),
        ("left", ["wont-fix-for-now", "stale-closed", "triage/unresolved", "bug/wontfix/core"]),
        (None, ["wont", "not stale", "invalid input", "reproducible", "maybe later", "bug/possible/duplicate"]),
    ],
)
def test_labels_are_read_by_their_sense(fate, labels):
    assert {label: vocabulary.label_fate(label) for label in labels} == dict.fromkeys(labels, fate)


def test_resolutions_with_a_remark():
    fates = {
        "Solved (Permanently)": "fixed",
        "Not Solved (Too Costly)": "left",
        "Done (Duplicate)": "rejected",
        "Resolved (no idea)": None,
        "terminé(e)": "fixed",
        "Deployed": "fixed",
        "3 - Duplicate": "rejected",
        "Duplicate of #7": "rejected",
        "Fixed in build 12": "fixed",
    }
    assert {word: vocabulary.resolution_fate(word) for word in fates} == fates


@pytest.mark.parametrize(
    ("issue", "pull"), [("", "https://github.com/o/r/pull/2.diff"), ("host/o/r/issues/1", "host/o/r/pull/2")]
)
def test_a_link_under_any_header_shows_a_pull_request(issue, pull):
    assert column(table("state,labels,where", f"closed,bug,{issue}", f"closed,bug,{pull}"), "key") == ["1"]


@pytest.mark.parametrize(
    ("header", "issue", "pull"),
    [("draft", "", "False"), ("is_issue", "True", "False"), ("pull_request", "NA", "[object Object]")],
)
def test_other_marks_of_a_pull_request(header, issue, pull):
    assert column(table(f"state,labels,{header}", f"closed,bug,{issue}", f"closed,bug,{pull}"), "key") == ["1"]


def test_custom_fields_listed_by_name():
    fields = [{"name": "Type", "value": {"name": "Bug"}}, {"name": "State", "value": {"name": "Fixed"}}]
    dataset = read(json.dumps([{"$type": "Issue", "summary": "t", "created": 1647252000000, "customFields": fields}]))
    assert (column(dataset, "type"), column(dataset, "status")) == (["Bug"], ["Fixed"])


def test_a_link_to_the_fix_is_no_pull_request():
    assert len(table("state,labels,fix", "closed,bug,", "closed,bug,https://github.com/o/r/pull/77").issues) == 2


def test_an_object_of_null_links_is_no_pull_request():
    base = {"title": "t", "state": "open", "labels": [], "created_at": "2012-03-01T10:00:00Z"}
    items = [base | {"number": n, "pull_request": {"html_url": link}} for n, link in [(1, None), (2, "http://x/2")]]
    assert column(read(json.dumps(items)), "key") == ["1"]


@pytest.mark.parametrize("join", [";#", "、", "，", "::", "/"])
def test_versions_joined_in_other_ways(join):
    rows = [f"Bug,Closed,{cell}" for cell in ("Wren 2.3", "Wren 2.4", f"Wren 2.3{join}Wren 2.4")]
    assert column(table("type,status,versions", *rows), "versions")[2] == "Wren 2.3|Wren 2.4"


def test_labels_joined_by_plus_signs():
    assert column(table("state,labels", "closed,bug + wontfix", "closed,c++"), "labels") == ["bug|wontfix", "c++"]


@pytest.mark.parametrize(
    ("header", "rows", "option"),
    [
        ("type,status,Root cause", ["Bug,Closed,Fixed", "Bug,Closed,Duplicate"], "resolution=Root cause"),
        ("status,tags,Kind", ["Closed,ui,Glitch", "Closed,regression,Wishes"], "type=Kind"),
    ],
)
def test_a_telling_column_is_asked_about(header, rows, option):
    with pytest.raises(UnusedColumnError, match=option):
        table(header, *rows)


def test_a_few_bug_labels_in_a_table_without_types_get_a_note():
    assert "only 1 of 3 issues" in table("status,labels", "Closed,ui-bug", "Closed,", "Closed,qa").notes[0]


def test_accepted_is_done_only_where_the_workflow_ends_in_it():
    assert column(table("type,status", "bug,accepted", "bug,unstarted"), "status")[0] == "Done"
    assert column(table("type,status", "bug,accepted", "bug,new"), "status")[0] == "accepted"


@pytest.mark.parametrize("header", ["Date Found", "Gemeldet am", "Erstellungsdatum", "report_time"])
def test_other_headers_of_the_creation_date(header):
    assert read(f"id,status,{header}\n1,Closed,2022-03-14\n").issues["created"][0].as_py().day == 14


def test_words_for_no_date():
    assert table("status,closed_at", "open,#N/A", "open,Invalid Date").issues["resolved"].null_count == 2


def test_a_placeholder_in_another_zone():
    with pytest.raises(InputError, match="placeholder"):
        read("status,created\nClosed,1999-12-31 23:00\nClosed,2022-03-14 10:00\nClosed,2022-03-15 10:00\n")


def test_issues_in_a_wrapper_that_looks_like_one():
    item = {"number": 7, "createdAt": "2022-03-14T10:00:00Z", "closedAt": None, "labels": ["bug"]}
    assert column(read(json.dumps([{"status": "ok", "created": "2024-01-01", "item": item}])), "labels") == ["bug"]


def test_issues_kept_as_json_text():
    item = {"number": 7, "title": "t", "state": "open", "created_at": "2022-03-14T10:00:00Z", "labels": ["bug"]}
    assert column(read(json.dumps([{"loaded": 1, "payload": json.dumps(item)}])), "key") == ["7"]


@pytest.mark.parametrize("header", ["n,TBF,cum", "Failure,Time,Cumulative"])
def test_a_running_total_of_times_is_not_defects(header):
    with pytest.raises(FailureTimesError):
        read(f"{header}\n1,30,30\n2,10,40\n3,80,120\n4,5,125\n5,75,200\n")


@pytest.mark.parametrize(
    ("header", "periods", "unit"),
    [
        ("week", ["22W52", "23W01", "23W02"], "week"),
        ("week", ["CW52-22", "CW01-23", "CW02-23"], "week"),
        ("week", ["2022年第52周", "2023年第1周", "2023年第2周"], "week"),
        ("month", ["12/22", "01/23", "02/23"], "month"),
    ],
)
def test_periods_with_short_years(header, periods, unit):
    rows = [f"{period},{count}" for period, count in zip(periods, (5, 3, 1), strict=True)]
    counts = read("\n".join([f"{header},defects", *reversed(rows)])).counts
    assert (counts.defects, counts.unit) == ((5, 3, 1), unit)


def test_a_release_that_was_published_years_late_has_its_commits_day():
    base = {"prerelease": False, "created_at": "2018-10-30T10:00:00Z"}
    items = [
        base | {"tag_name": tag, "published_at": f"{day}T10:00:00Z"}
        for tag, day in [("v1", "2018-11-02"), ("v2", "2020-05-04")]
    ]
    dates = read_releases(File("invented", json.dumps(items).encode()), "wren").dates
    assert {tag: str(day) for tag, day in dates.items()} == {"v1": "2018-11-02", "v2": "2018-10-30"}


def test_a_header_with_unnamed_columns():
    assert read(",,FC\n1.5,2,4\n0.5,3,2\n").counts.defects == (4, 2)
