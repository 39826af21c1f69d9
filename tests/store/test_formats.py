"""Every released format of the store opens whole."""

import os
from datetime import date

import duckdb
import pytest

from srgm_core import assess
from srgm_core.present.sections.saving import freeze
from srgm_core.reliability.validation.track_record import follow_up
from srgm_core.store import components, schema
from srgm_core.store.backing_up import backup_bytes, restore
from srgm_core.store.catalog import catalog_of
from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.examples import example_dataset
from srgm_core.workspace.sources import open_named
from tests.support.data import NASTY, SETTLING, START, assessed, github, github_project, issue, on_day, read
from tests.support.killing import later_format
from tests.support.stores import RELEASED_FORMATS, WEEKLY, dataset, released_store, rows_as_they_are, rows_of
from tests.support.trackers import running

EVERY_COLUMN = "2-every-column"


def first_format(store, *changes):
    store.path.write_bytes(released_store(1))
    with duckdb.connect(store.path) as db:
        for change in changes:
            db.execute(change)


@pytest.mark.parametrize(
    ("fixture", "version"), [*zip(RELEASED_FORMATS, RELEASED_FORMATS, strict=True), (EVERY_COLUMN, 2), (3, 3)]
)
def test_every_value_of_a_released_store_is_kept(store, fixture, version):
    store.path.write_bytes(released_store(fixture))
    before = rows_as_they_are(store.path)
    assert before.pop("srgm_format") == [{"version": version}]
    after = rows_of(store)
    assert after["srgm_format"] == [{"version": len(schema.MIGRATIONS)}]
    for table, rows in before.items():
        assert [{column: row[column] for column in rows[0]} for row in after[table]] == rows != []


@pytest.mark.parametrize("writable", [True, False])
def test_a_store_of_format_1_means_what_it_meant(store, writable, monkeypatch):
    store.path.write_bytes(released_store(1))
    monkeypatch.setattr(os, "access", lambda path, _: writable or path != store.path)
    catalog = catalog_of(store)
    assert {name: (one.size, one.partial, one.complete_from) for name, one in catalog.components.items()} == {
        "issues": (27, False, None),
        "counts": (8, False, None),
        "partial": (7, True, None),
    }
    issues = open_named("issues", store)
    assert (issues.release_dates, issues.ignore) == ({"1.0": date(2020, 1, 6)}, ("priority:Trivial",))
    assert (issues.left, issues.rejected, issues.absent, issues.archived, issues.observed_until) == (
        (),
        (),
        set(),
        False,
        None,
    )
    assert open_named("counts", store).counts.effort == (2.5,) * 8
    assert open_named("partial", store).address == catalog.components["partial"].address
    assert assess("issues", **catalog.scenarios["strict"].options).as_dict()["weekly"] == WEEKLY[:6]
    (decision,) = catalog.decisions.values()
    assert (decision.note, decision.frozen["weekly"], catalog.source_of(decision)) == (NASTY, WEEKLY[:6], "issues")
    assert follow_up(decision.frozen, issues).found_since == 1
    assert (catalog.collections["partial"].cursor, len(catalog.mappings)) == ("7", 1)
    assert len(components.weekly_activity(store, catalog.components["issues"])) == 8
    assert (store.path.read_bytes() != released_store(1)) == writable


def test_an_old_decision_whose_component_is_gone_is_tied_to_no_later_one(store):
    first_format(store, "UPDATE decisions SET source = 'gone'")
    import_dataset(store, dataset([issue("A", 0)], "gone"))
    catalog = catalog_of(store)
    assert [catalog.source_of(decision) for decision in catalog.decisions.values()] == [None]


def test_an_old_collection_goes_on_in_the_order_in_which_it_began(store):
    with running("jira") as tracker:
        address = f"'{tracker.root}/jira/projects/PRJ'"
        first_format(store, f"UPDATE collections SET address = {address}, began = now() AT TIME ZONE 'UTC'")
        assert (collect(store, Request("partial")).size, tracker.served) == (20, 13)


def test_a_backup_of_format_1_can_be_restored(filled):
    restore(filled, "old.duckdb", released_store(1))
    assert set(catalog_of(filled).components) == {"issues", "counts", "partial"} and backup_bytes(filled)


def test_a_store_of_format_2_means_what_it_meant(store):
    store.path.write_bytes(released_store(2))
    catalog, short = catalog_of(store), open_named("shortened", store)
    assert (short.complete_from, short.observed_until, short.archived) == (date(2020, 1, 6), date(2021, 2, 1), True)
    assert (short.left, short.rejected, short.address) == (
        ("label:stale",),
        ("label:spam",),
        "https://github.com/own/prj",
    )
    assert (catalog.components["shortened"].used_token, catalog.collections["begun"].newest_first) == (True, True)
    assert {one.source: catalog.source_of(one) for one in catalog.decisions.values()} == {
        "mine": "mine",
        "bystander": None,
    }
    assert assess("mine", **catalog.scenarios["mine 1"].options).as_dict()["weekly"][:7] == WEEKLY[:7]


def test_the_fullest_store_of_format_2_uses_every_column(store):
    store.path.write_bytes(released_store(EVERY_COLUMN))
    tables = rows_as_they_are(store.path)
    unused = [column for rows in tables.values() for column in rows[0] if not any(row[column] for row in rows)]
    assert (len(tables), unused) == (11, [])


def test_the_fullest_store_of_format_2_means_what_it_meant(store, srgm):
    """The expected values are those that the release which wrote it gave."""
    store.path.write_bytes(released_store(EVERY_COLUMN))
    listed = {row["name"]: row["issues"] or row["periods"] for row in srgm("list", "--json").objects}
    assert listed == {
        "heron": 151,
        "mapped": 12,
        "counts": 8,
        "cut": 15,
        "shortened": 80,
        "collected": 30,
        "partial": 21,
    }
    catalog, datasets = catalog_of(store), {name: open_named(name, store) for name in listed}
    heron, shortened = datasets["heron"], datasets["shortened"]
    assert heron.count + heron.ignore + heron.left + heron.rejected == (
        "type:Bug",
        "priority:Trivial",
        "label:stale",
        "label:spam",
    )
    assert (heron.release_dates, heron.unreleased) == ({"1.0": START, "1.1": date(2020, 5, 11)}, set())
    assert (shortened.complete_from, shortened.observed_until, shortened.archived) == (
        date(2025, 9, 1),
        date(2026, 12, 21),
        True,
    )
    assert datasets["collected"].release_dates == {"1.10": date(2026, 9, 19)}
    assert (datasets["counts"].counts.start, datasets["partial"].partial) == (START, True)
    assert ("counted 90 issues" in datasets["cut"].cut_short, "versions" in datasets["cut"].absent) == (True, True)
    assert catalog.mappings == {"birthday|ref": {"created": "Birthday", "key": "Ref"}}
    assert {name: begun.fetched for name, begun in catalog.collections.items()} == {"collected": 7, "partial": 21}

    line = srgm("assess", "heron", "--scenario", "line", "--json").json
    assert (line["line"], line["threshold"], line["defects"], line["weekly"][:17]) == ("1.0", 5, 63, SETTLING)
    rolling = srgm("assess", "shortened", "--scenario", "rolling", "--json").json
    assert (rolling["basis"], rolling["ahead"], rolling["defects"]) == ("rolling", 13, 61)
    followed = {}
    for decision in catalog.decisions.values():
        source = catalog.source_of(decision)
        since = follow_up(decision.frozen, open_named(source, store))
        followed[source, decision.frozen["basis"]] = decision.note, since.weeks_since, since.found_since, since.expected
    assert followed == {
        ("heron", "line"): (NASTY, 19, 4, (8, 92)),
        ("heron", "rolling"): (NASTY, 6, 11, (10, 36)),
        ("example:camel", "line"): (NASTY, 0, 0, None),
    }


def test_a_released_decision_is_followed_up_by_the_definition_it_was_recorded_under(store):
    """It is of rolling use on day 161, with a window of four weeks. Only the first of these bugs counted then."""
    store.path.write_bytes(released_store(EVERY_COLUMN))
    recorded = (decision.frozen for decision in catalog_of(store).decisions.values())
    (released,) = (frozen for frozen in recorded if frozen["basis"] == "rolling")
    rows = [
        *github_project(weeks=18),
        github("recent", 150, "bug", None),
        github("old", 20, "bug", None),
        github("unmarked", 170, "", None, title="Crash with a segmentation fault on start"),
        github("swept", 150, "bug", 100, resolution="not_planned"),
    ]
    recorded_today = freeze(assessed(rows, rolling=True, ahead=4, as_of=on_day(161)))
    assert [follow_up(frozen, read(rows)).found_since for frozen in (released, recorded_today)] == [1, 4]


def test_a_released_decision_on_a_count_series_can_be_followed_up():
    frozen = freeze(assess("example:gnome-2.0", until=10))
    del frozen["kinds"]
    assert follow_up(frozen, example_dataset("example:gnome-2.0")).weeks_since > 0


def test_a_later_migration_runs_on_first_use(filled, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, later_format])
    rows = rows_of(filled)
    assert ({row["summary"] for row in rows["issues"]}, len(rows["issues"])) == ({"migrated"}, 54)


def test_a_failing_migration_changes_nothing(filled, monkeypatch):
    before = filled.path.read_bytes()
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, later_format, lambda _: 1 / 0])
    with pytest.raises(ZeroDivisionError), filled.reading():
        pass
    assert filled.path.read_bytes() == before


def test_a_database_without_tables_is_an_empty_store(store):
    duckdb.connect(store.path).close()
    assert catalog_of(store).components == {}


def test_a_read_only_store_of_an_older_format_is_read_again_when_it_changes(store, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _: path != store.path)
    for note in ("Before", "After"):
        first_format(store, f"UPDATE decisions SET note = '{note}'")
        assert [one.note for one in catalog_of(store).decisions.values()] == [note]
