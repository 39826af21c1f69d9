"""What another component holds has no say in an import or a collection, and is not changed by it."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from srgm_core.store import components, staging
from srgm_core.store.catalog import Collection, catalog_of
from srgm_core.store.dataset_import import Imported, import_dataset
from srgm_core.store.other_projects import OtherProject, other_project
from srgm_core.store.staging import HistoryStart, ProjectFacts
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.remote.project import Project
from srgm_core.workspace.sources import open_named
from tests.support.data import START, issue, on_day
from tests.support.stores import COUNTS, changing, claim, dataset, rows_of

pytestmark = pytest.mark.usefixtures("in_memory")
NOTHING = ProjectFacts(Releases({}), (), Project(archived=False))


def numbered(days, name="a", key="A-{}", summary="", **fields):
    return dataset([issue(key.format(day), day, summary=summary) for day in days], name, **fields)


def collection(name, **fields):
    begun = Collection(name, "github", f"https://example.org/{name}", None, datetime(2021, 1, 1), "on", 1)
    return replace(begun, **fields)


def owners(change):
    return {
        row.get("component", row.get("id")) for rows in (*change.gone.values(), *change.come.values()) for row in rows
    }


def test_each_component_is_read_back_alone(store):
    import_dataset(store, dataset(COUNTS, "other counts"))
    import_dataset(store, numbered([0, 7], "other", notes=("Other.",), release_dates={"9": START}))
    import_dataset(store, dataset("date,defects\n2020-01-06,3\n2020-01-13,1\n", "counts"))
    import_dataset(store, numbered([1]))
    mine, counts = open_named("a", store), open_named("counts", store)
    assert (mine.issues["key"].to_pylist(), mine.notes, mine.release_dates) == (["A-1"], (), {})
    assert (counts.counts.defects, counts.counts.start, counts.counts.effort) == ((3, 1), START, None)
    assert components.weekly_activity(store, catalog_of(store).components["a"]) == [(START, 1, 1)]


def test_a_change_of_rules_loads_no_issue_a_second_time_but_an_import_does(store):
    import_dataset(store, numbered([1]))
    first = open_named("a", store)
    components.keep_rules(store, "a", ["type:Task"], [])
    ruled = open_named("a", store)
    assert (ruled.count, ruled.left, ruled.rejected, ruled.issues is first.issues) == (("type:Task",), (), (), True)
    import_dataset(store, numbered([2]))
    assert len(open_named("a", store).issues) == 2


def test_the_columns_that_another_component_lacks_are_its_own(store):
    import_dataset(store, dataset([{"key": "A-1", "created": START, "resolved": START}], "other"))
    newer = issue("A-1", 0, updated="2020-03-01")
    import_dataset(store, dataset([newer], "a"))
    with changing(store) as change:
        import_dataset(store, dataset([newer | {"updated": "2020-02-01", "status": "Open"}], "a"))
    assert (change.tables, owners(change)) == ({"components"}, {catalog_of(store).components["a"].id})


def test_rows_without_keys_are_matched_only_with_their_own_component(store):
    import_dataset(store, numbered([1, 2], "other"))
    keyless = dataset([{"created": on_day(day), "type": "Bug", "status": "Open"} for day in (1, 2)], "a")
    import_dataset(store, keyless)
    assert import_dataset(store, keyless) == Imported("a", "issue", 0, 2, 2, keyless.notes)
    import_dataset(store, numbered([9], "keyed"))
    assert import_dataset(store, replace(keyless, name="keyed")).size == 3


def test_another_components_keys_and_address_are_no_sign_of_another_project(store):
    import_dataset(store, numbered([1, 2], "other", "{}", address="https://example.org/other"))
    import_dataset(store, numbered([3], key="{}", address="https://example.org/list?product=a&order=id"))
    redated = [issue("1", 50), issue("2", 50)]
    assert other_project(store, dataset(redated, "a", address="https://example.org/list?product=a")) is None
    # Without titles, the dates alone tell.
    assert other_project(store, dataset(redated, "other")) == OtherProject("other", (), (), 2)


def test_a_row_limit_is_weighed_by_the_components_own_issues(store):
    import_dataset(store, numbered([*range(300, 320), *range(130, 140)], "other", cut_short="Other.", claimed=99))
    import_dataset(store, numbered(range(100, 130), cut_short="Cut."))
    assert import_dataset(store, numbered(range(130, 140))).notes == ()
    assert [open_named(name, store).cut_short for name in ("a", "other")] == ["", "Other."]


def test_a_refresh_drops_only_its_own_strays(store):
    for name in ("other", "a"):
        days = [0, 50] if name == "other" else [50]
        shortened = collection(name, complete_from=on_day(40))
        staging.publish(claim(store, name), shortened, [numbered(days).issues], True, NOTHING)
    staging.stage_pages(store, collection("begun"), [numbered([1]).issues], afresh=True)
    refresh = collection("a", since=datetime(2021, 1, 1), began=datetime(2021, 1, 1) + timedelta(1))
    with changing(store) as change:
        assert staging.publish(claim(store, "a"), refresh, [numbered([0, 60]).issues], True, NOTHING).size == 2
    assert owners(change) == {catalog_of(store).components["a"].id}
    (begun,) = rows_of(store)["collections"]
    assert (begun["name"], begun["newest_first"], begun["complete_from"], begun["used_token"]) == (
        "begun",
        False,
        None,
        False,
    )


def test_older_history_keeps_the_origin_and_brings_its_release_dates(store):
    staging.publish(
        claim(store, "a"), collection("a", complete_from=on_day(40)), [numbered([50]).issues], True, NOTHING
    )
    staging.add_older(
        claim(store, "a"),
        [numbered([5]).issues],
        HistoryStart(START, None, 0),
        ProjectFacts(Releases({"v1": START}), (), Project(archived=False)),
    )
    whole = open_named("a", store)
    assert (whole.tracker, whole.origin, whole.release_dates) == ("github", "https://example.org/a", {"v1": START})


def test_how_far_a_history_reaches_is_its_own(store):
    for name, day in (("other", 30), ("a", 40)):
        shortened = collection(name, complete_from=on_day(day), cursor=f"older of {name}")
        staging.publish(claim(store, name), shortened, [numbered([50]).issues], True, NOTHING)
    assert {name: (one.complete_from, one.older_cursor) for name, one in catalog_of(store).components.items()} == {
        "other": (on_day(30), "older of other"),
        "a": (on_day(40), "older of a"),
    }
