"""An import adds and updates, and loses nothing."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.present.news.store_texts import holdings
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import weekly_activity
from srgm_core.store.dataset_import import Imported, import_dataset
from srgm_core.store.other_projects import OtherProject, other_project, other_project_question
from srgm_core.workspace.sources import open_named
from tests.support.data import EXPORTS, START, issue, write
from tests.support.stores import COUNTS, changing, dataset, rows_of

FULL = issue("A-1", 0, summary="Crash", labels="ui", components="core", updated="2020-02-01")


def stored(store, name="a"):
    return {row["key"]: row for row in open_named(name, store).issues.to_pylist()}


def put(store, rows, name="a", **fields):
    return import_dataset(store, dataset(rows, name, **fields))


def without(row, *fields):
    return {field: value for field, value in row.items() if field not in fields}


@pytest.mark.parametrize(
    "content", [(EXPORTS / "jira-server.xml").read_bytes(), COUNTS.encode()], ids=["xml", "counts"]
)
def test_a_stored_component_is_assessed_like_its_file(srgm, tmp_path, store, content):
    (path := tmp_path / "thing.dat").write_bytes(content)
    from_file = srgm("assess", path, "--json").json
    assert store.state is None
    srgm("import", path)
    assert srgm("assess", "thing", "--json").json | {"notes": []} == from_file | {"source": "thing", "notes": []}


def test_every_field_of_a_dataset_comes_back(store):
    given = dataset(
        [FULL],
        "a",
        release_dates={"1.0": START},
        notes=("A note.",),
        cut_short="Cut.",
        partial=True,
        observed_until=date(2021, 1, 1),
        complete_from=date(2019, 5, 5),
        archived=True,
        address="https://example.org/projects/A",
        absent=frozenset({"category", "fix_versions"}),
    )
    assert import_dataset(store, given) == Imported("a", "issue", 1, 0, 1, ("A note.", "Cut."))
    loaded = open_named("a", store)
    assert vars(loaded) == vars(replace(given, read_on=catalog_of(store).components["a"].read_at.date()))
    put(store, [FULL], observed_until=date(2020, 6, 1))
    again = open_named("a", store)
    assert (again.observed_until, again.address, again.archived) == (date(2021, 1, 1), given.address, True)


def test_importing_again_touches_only_its_own_rows(filled):
    mine = catalog_of(filled).components["mine"].id
    with changing(filled) as change:
        imported = put(filled, [issue("1.0-0", 0, 8, summary="Changed"), issue("new", 70, None)], "mine")
    assert imported == Imported("mine", "issue", 1, 1, 28, ())
    assert holdings(imported) == "mine holds 28 issues (1 new, 1 updated)."
    assert change.tables == {"components", "issues", "weekly_counts"}
    assert [(row["component"], row["key"]) for row in change.gone["issues"]] == [(mine, "1.0-0")]
    assert [(row["key"], row["summary"]) for row in change.come["issues"]] == [("1.0-0", "Changed"), ("new", "")]
    assert {row["component"] for row in change.gone["weekly_counts"] + change.come["weekly_counts"]} == {mine}
    (edit,) = change.edits("components")
    assert (set(edit), edit["size"]) == ({"size", "revision", "read_at"}, 28)


def test_counts_are_replaced(filled):
    with changing(filled) as change:
        imported = put(filled, COUNTS + "9,4,1\n", "mine counts")
    assert imported == Imported("mine counts", "week", 1, 8, 9, ())
    assert change.tables == {"components", "count_series"}
    assert change.edits("count_series") == [{"defects": [9, 6, 4, 3, 2, 1, 1, 1, 4], "effort": [2.5] * 8 + [1]}]
    assert put(filled, "week,defects\n1,3\n2,1\n", "mine counts") == Imported("mine counts", "week", 0, 2, 2, ())
    assert holdings(put(filled, COUNTS, "other")) == "other holds 8 weeks."


def test_the_weekly_counts_follow_the_issues(store, in_memory):
    put(store, [issue("A", 0, None, status="Open"), issue("B", 1)])
    put(store, [issue("A", 0, 8), issue("C", 9)])
    assert assess("a").evidence.series.defects == 3
    assert weekly_activity(store, catalog_of(store).components["a"]) == [(START, 2, 1), (START + timedelta(7), 1, 2)]
    put(store, [issue("A", 0), issue("B", 7), issue("C", 14)], "short", complete_from=START + timedelta(7))
    assert [week for week, *_ in weekly_activity(store, catalog_of(store).components["short"])] == [
        START + timedelta(7),
        START + timedelta(14),
    ]


def test_an_older_export_does_not_undo_a_newer(store, in_memory):
    put(store, [FULL, FULL | {"key": "A-2"}])
    before = stored(store)
    imported = put(store, [FULL | {"updated": "2020-01-20", "status": "Open"}, FULL | {"key": "A-2", "labels": "x"}])
    assert (imported.updated, imported.notes) == (1, ("The store already had a later state of 1 issue, and kept it.",))
    assert stored(store) == before | {"A-2": before["A-2"] | {"labels": "x"}}


def test_what_a_file_does_not_hold_keeps_its_stored_value(store, in_memory):
    put(store, [FULL])
    before = stored(store)["A-1"]
    lacking = ("versions", "labels", "resolved", "updated", "summary")
    imported = put(store, [without(FULL, *lacking) | {"priority": "Minor"}, without(issue("A-2", 3), *lacking)])
    assert stored(store)["A-1"] == before | {"priority": "Minor"}
    assert (stored(store)["A-2"]["versions"], open_named("a", store).absent) == ("", {"category", "fix_versions"})
    assert imported.notes == (
        "The file has no titles, labels, affected versions, dates of last change or fix dates, "
        "so the stored ones were kept.",
    )
    assert put(store, [without(issue("A-3", 3), "versions")]).notes == ()


def test_a_file_without_keys_does_not_double_the_issues(store, in_memory):
    rows = [issue("A-1", 0), issue("A-2", 1), issue("A-3", 2), issue("A-4", 3)]
    keyless = [without(row, "key") for row in rows]
    put(store, rows[:2])
    with changing(store) as change, pytest.raises(AdvisorError, match="would count twice"):
        put(store, keyless[:3])
    assert (change.tables, put(store, keyless[1:3]).size, put(store, keyless[2:]).size) == (set(), 4, 5)


def test_a_column_that_is_there_but_empty_does_erase(store, in_memory):
    put(store, [FULL])
    put(store, [FULL | {"labels": "", "resolved": ""}])
    assert (stored(store)["A-1"]["labels"], stored(store)["A-1"]["resolved"]) == ("", None)


def test_an_older_export_fills_a_column_that_the_store_lacks(store, in_memory):
    put(store, [without(FULL, "versions")])
    put(store, [FULL | {"updated": "2020-01-20", "status": "Open"}])
    assert (stored(store)["A-1"]["versions"], stored(store)["A-1"]["status"]) == ("1.0", "Closed")


def test_a_category_is_kept_only_with_its_status(store, in_memory):
    first = dataset([issue("A", 0, status="Shipped"), issue("B", 0, status="Shipped")], "a", absent=frozenset())
    import_dataset(store, replace(first, issues=first.issues.set_column(4, "category", [["done", "done"]])))
    put(store, [without(issue("A", 0), "status")])
    put(store, [issue("A", 0, status="Shipped"), issue("B", 0, status="Triage")])
    assert {key: row["category"] for key, row in stored(store).items()} == {"A": "done", "B": ""}


def test_bad_input_changes_nothing(srgm, filled, tmp_path):
    before = filled.path.read_bytes()
    bad = write(tmp_path / "mine.csv", [issue("N", 0), issue("M", 0, created="soon")])
    assert "mine.csv, row 3" in srgm("import", bad).refusal
    for content, name in ((COUNTS, "mine"), ([FULL], "mine counts")):
        with pytest.raises(AdvisorError, match="another kind of data"):
            put(filled, content, name)
    for name, message in (("example:a", "bundled"), (" ", "1 to 120"), ("x" * 121, "1 to 120"), ("a\x07", "printable")):
        with pytest.raises(AdvisorError, match=message):
            put(filled, [FULL], name)
    assert filled.path.read_bytes() == before
    assert put(filled, [FULL], f" {'x' * 59}  {'y' * 60}").name == f"{'x' * 59} {'y' * 60}"


def test_a_plain_table_joins_any_tracker_but_two_trackers_do_not_join(store, in_memory):
    put(store, [FULL], tracker="jira")
    assert put(store, [FULL]).size == 1
    with pytest.raises(AdvisorError, match=r"another kind of data \(Jira\)"):
        put(store, [FULL], tracker="github")


def test_a_column_mapping_is_remembered(srgm, tmp_path, filled):
    first, second = (write(tmp_path / f"{name}.csv", [["No", "Xyz"], [name, "2020-01-01"]]) for name in ("p", "q"))
    assert "--column" in srgm("import", first).refusal
    assert srgm("import", first, "--column", "created=Xyz", "--column", "status=").status == 0
    assert "mapping of an earlier import" in srgm("import", second).text
    with changing(filled) as change:
        put(filled, [FULL], mappings={("mine",): {"created": "other"}, ("bystander",): {}})
    assert change.edits("mappings") == [{"columns": '{"created": "other"}'}]


def test_keys_of_another_project_are_noticed_and_warned_of(srgm, filled, tmp_path):
    put(filled, [issue("KAFKA-1", 0), issue("KAFKA-2", 1)], "Jira")
    camel = [issue("CAMEL-1", 0)]
    other = other_project(filled, dataset(camel, " Jira"))
    assert other == OtherProject("Jira", ("KAFKA",), ("CAMEL",), 0)
    assert "of CAMEL, and the stored ones of KAFKA. Importing it would mix the two." in other_project_question(other)
    for rows, name in ((camel, "new"), ([issue("kafka-9", 5), *camel], "Jira"), (COUNTS, "Jira"), (camel, "mine")):
        assert other_project(filled, dataset(rows, name)) is None
    assert "looks like another project" in srgm("import", write(tmp_path / "Jira.csv", camel)).text


def test_plain_numbers_show_another_project_by_their_dates_and_titles(store, in_memory):
    def numbered(days, title):
        return dataset([issue(str(n), day, summary=title) for n, day in enumerate(days)], "a")

    import_dataset(store, numbered([0, 0, 0, 0], "Ours"))
    other = other_project(store, numbered([3, 3, 3, 0], "Theirs"))
    assert other == OtherProject("a", (), (), 3) and "replace 3 stored issues" in other_project_question(other)
    for same in (numbered([3, 3, 0, 0], "Edited"), numbered([2, 2, 2, 2], "Edited"), numbered([3, 3, 3, 3], "Ours")):
        assert other_project(store, same) is None
    assert import_dataset(store, numbered([3, 2, 0, 0], "Ours")).notes == (
        "The creation date of 1 issue changed. Check that this is the same project.",
    )
    assert stored(store)["0"]["created"] == datetime(2020, 1, 9)


def test_an_address_shows_another_project_unless_they_share_issues(store, in_memory):
    ours, theirs = "https://example.org/own/app/-/issues", "https://example.org/own/ap"
    put(store, [issue("1", 0)], address=ours)
    assert other_project(store, dataset([issue("2", 0)], "a", address=theirs)) == OtherProject(
        "a", (ours,), (theirs,), 0
    )
    for key, address in (("1", theirs), ("2", "https://example.org/Own/App"), ("2", None)):
        assert other_project(store, dataset([issue(key, 0)], "a", address=address)) is None


def test_an_open_issue_is_resolved_in_no_week(store, in_memory):
    put(store, [issue("A", 0, None, status="Open")])
    assert [(row["week"], row["reported"], row["resolved"]) for row in rows_of(store)["weekly_counts"]] == [
        (START, 1, 0)
    ]


def test_a_file_that_implies_no_type_keeps_the_one_that_was_implied(store, in_memory):
    put(store, "Bug ID,Status,Opened,Severity\n1,NEW,2022-03-14,enhancement")
    put(store, "Bug ID,Status,Opened\n1,NEW,2022-03-14")
    assert stored(store)["1"]["type"] == "enhancement"
