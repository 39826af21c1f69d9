"""A later import finds the stored issues, and erases nothing that it does not hold. The files are invented."""

import pytest

from srgm_core.store.dataset_import import import_dataset
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.workspace.sources import open_named

pytestmark = pytest.mark.usefixtures("in_memory")

JIRA = "Issue key,Summary,Issue Type,Status,Created"


def put(store, *texts):
    return import_dataset(store, read_files([File("invented", text.encode()) for text in texts], name="wren"))


def held(store, field):
    return {row["key"]: row[field] for row in open_named("wren", store).issues.to_pylist()}


def forge(status, *issues, links=True):
    rows = [
        f"{number},{name} {number},{status},bug,2022-03-1{number} 10:0{len(name)},"
        + (f"https://github.com/o/{name}/issues/{number}" if links else "")
        for name, number in issues
    ]
    return "\n".join(["number,title,state,labels,created_at,url", *rows])


def test_a_poorer_file_beside_a_richer_one_erases_nothing(store):
    rows = [f"W-{number},Title {number},Bug,Open,2022-03-14 10:00" for number in (1, 2, 3)]
    put(store, "\n".join([f"{JIRA},Affects Version/s", *(f"{row},1.0" for row in rows)]))
    put(store, f"{JIRA},Affects Version/s\n{rows[0]},\n{rows[1]},2.0", f"{JIRA}\n{rows[1]}\n{rows[2]}")
    assert held(store, "versions") == {"W-1": "", "W-2": "2.0", "W-3": "1.0"}


def test_a_type_that_a_severity_implies_replaces_only_another_such(store):
    header, row = "Bug ID,Status,Opened,Severity", "1,NEW,2022-03-14"
    put(store, f"{header}\n{row},normal")
    put(store, f"{header}\n{row},enhancement")
    assert held(store, "type") == {"1": "enhancement"}
    put(store, f"{header},Type\n{row},normal,task")
    put(store, f"{header}\n{row},normal")
    assert held(store, "type") == {"1": "task"}


@pytest.mark.parametrize("links", [True, False])
def test_one_repository_updates_its_issues_among_several(store, links):
    put(store, forge("open", ("app", 1), ("app-cli", 1)))
    imported = put(store, forge("closed", ("app", 1), ("app", 2), links=links))
    assert held(store, "status") == {"o/app#1": "closed", "o/app#2": "closed", "o/app-cli#1": "open"}
    assert (imported.added, imported.updated) == (1, 1)


@pytest.mark.parametrize("links", [True, False])
def test_several_repositories_update_the_one_that_was_stored(store, links):
    put(store, forge("open", ("app", 1), ("app", 2), links=links))
    put(store, forge("closed", ("app", 1), ("app-cli", 1)))
    assert held(store, "status") == {"o/app#1": "closed", "o/app#2": "open", "o/app-cli#1": "closed"}


def test_an_issue_that_moved_between_two_imports_counts_once(store):
    put(store, f"{JIRA}\nW-1,Stays,Bug,Open,2022-03-14 10:00\nW-2,Moves,Bug,Open,2022-03-15 11:00")
    imported = put(
        store,
        f"{JIRA}\nW-1,Stays,Bug,Open,2022-03-14 10:00\nX-7,Moves,Bug,Done,2022-03-15 11:00\n"
        "X-8,Stays,Bug,Open,2022-03-14 10:00",
    )
    assert held(store, "status") == {"W-1": "Open", "X-7": "Done", "X-8": "Open"}
    assert "1 issue had been stored under another key" in " ".join(imported.notes)


def test_the_warning_of_another_project_says_what_was_replaced(store):
    put(store, forge("open", ("app", 1)))
    assert "replaced 1 stored issue" in put(store, forge("open", ("lib", 1)).replace("2022", "2020")).notes[0]
