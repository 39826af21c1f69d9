"""Each change to the store, with all rows of all tables compared before and after."""

import io
import json
import os
import sys
from datetime import date

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.present.sections.saving import as_scenario, freeze
from srgm_core.reliability.validation.track_record import follow_up
from srgm_core.store import components, saved
from srgm_core.store.catalog import Catalog, Collection, catalog_of, now
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.staging import stage_pages
from srgm_core.workspace.sources import open_named
from tests.support.data import NASTY, START, issue, issues_for
from tests.support.stores import WEEKLY, changing, dataset, rows_of


def decisions_on(store, name):
    return [one for one in catalog_of(store).decisions.values() if one.note.endswith(f"on {name}")]


def test_reading_makes_no_store(store):
    assert catalog_of(store) == Catalog()
    assert rows_of(store)["components"] == [] and store.state is None


def test_the_catalog_has_the_newest_first(filled):
    catalog = catalog_of(filled)
    assert list(catalog.components) == ["bystander counts", "bystander", "mine counts", "mine"]
    assert list(catalog.scenarios) == ["bystander 2", "bystander 1", "mine 2", "mine 1"]
    assert [one.note for one in catalog.decisions.values()][::3] == ["Note 2 on bystander", "Note 1 on mine"]


@pytest.mark.parametrize("name", ["mine", "mine counts"])
def test_deleting_a_component_takes_its_rows_and_no_others(filled, name):
    own, before = {name, catalog_of(filled).components[name].id}, rows_of(filled)
    components.delete_component(filled, name)
    owners = ("id", "component", "source", "name")
    assert rows_of(filled) == {
        table: [row for row in rows if table == "decisions" or own.isdisjoint(row.get(one) for one in owners)]
        for table, rows in before.items()
    }
    with pytest.raises(AdvisorError, match="has no component"):
        components.delete_component(filled, name)


def test_an_unfinished_collection_holds_its_name_until_it_is_discarded(filled):
    with changing(filled) as change:
        begun = Collection("begun", "jira", "https://example.org/projects/B", None, now(), "1", 1)
        stage_pages(filled, begun, [dataset([issue("B-1", 0)]).issues], afresh=True)
        for taken in ("begun", "bystander counts"):
            with pytest.raises(AdvisorError, match="already has"):
                components.rename_component(filled, "mine", taken)
        components.delete_component(filled, "begun")
    assert change.tables == set()


def test_deleting_asks_first(srgm, filled, monkeypatch):
    for answer, left in (("", 4), ("no\n", 4), ("y\n", 3)):
        monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
        assert "Delete “mine”" in srgm("delete", "mine").err
        assert len(catalog_of(filled).components) == left


def test_what_is_deleted_leaves_no_trace_and_the_store_shrinks(filled):
    filled.path.chmod(0o600)
    size = filled.path.stat().st_size
    import_dataset(filled, dataset([issue(f"A-{n}", 1, summary=os.urandom(500).hex()) for n in range(4000)], "big"))
    assert filled.path.stat().st_size > size
    components.delete_component(filled, "big")
    assert (filled.path.stat().st_size <= size, filled.path.stat().st_mode & 0o777) == (True, 0o600)
    for trace, delete in (
        (b"Note 1 on mine", lambda: saved.delete_decision(filled, decisions_on(filled, "mine")[1].id)),
        (b"mine 1", lambda: saved.delete_scenario(filled, "mine 1")),
        (b"Title of mine", lambda: components.delete_component(filled, "mine")),
    ):
        assert trace in filled.path.read_bytes()
        delete()
        assert trace not in filled.path.read_bytes()
    assert sorted(path.name for path in filled.path.parent.glob("*.d*") if path.suffix != ".lock") == ["store.duckdb"]


def test_a_rename_takes_along_all_that_is_its_own(filled, srgm):
    name = "x'); DROP TABLE issues; --" + NASTY
    with changing(filled) as change:
        assert srgm("rename", "mine", f" {name} ").status == 0
    assert change.tables == {"components", "scenarios", "decisions", "collections", "staged_issues"}
    assert change.edits("scenarios") == change.edits("decisions") == [{"source": name}] * 2
    assert change.edits("collections") * 2 == change.edits("staged_issues") == [{"name": name}] * 2
    assert [set(edit) for edit in change.edits("components")] == [{"name", "revision"}]
    assert [catalog_of(filled).source_of(one) for one in decisions_on(filled, "mine")] == [name, name]
    assert components.rename_component(filled, name, name) == name


def test_release_dates_are_the_users_own(filled):
    mine = catalog_of(filled).components["mine"].id
    with changing(filled) as change:
        components.keep_release_dates(filled, "mine", {"0.9": START, "1.0": None})
    assert change.tables == {"components", "release_dates"}
    assert [(row["component"], row["version"]) for row in change.gone["release_dates"]] == [
        (mine, "0.9"),
        (mine, "1.0"),
    ]
    assert change.come["release_dates"] == [
        {"component": mine, "version": "0.9", "released": START, "by_user": True},
        {"component": mine, "version": "1.0", "released": None, "by_user": True},
    ]
    for day in (date(2021, 1, 1), date(2022, 2, 2)):
        import_dataset(filled, dataset([issue("A", 0)], release_dates={"0.9": day, "1.0": day}))
        assert open_named("mine", filled).release_dates == {"0.9": START}
    assert open_named("bystander", filled).release_dates == {"0.9": date(2019, 1, 1), "1.0": START}


def test_rules_are_kept_for_one_component(filled):
    rules = ["type:A"], ["priority:Major"], ["resolution:C"], ["resolution:D"]
    assert assess("mine").evidence.series.defects == 27
    with changing(filled) as change:
        components.keep_rules(filled, "mine", *rules)
    assert (change.tables, len(change.come["components"])) == ({"components"}, 1)
    kept = open_named("mine", filled)
    assert (kept.count, kept.ignore, kept.left, kept.rejected) == tuple(map(tuple, rules))
    assert (assess("mine").evidence.series.found, assess("mine", count="priority:Major").evidence.series.defects) == (
        0,
        27,
    )


def test_saving_a_scenario_tells_whether_it_replaced_one(filled):
    strict = assess("mine", threshold=3, forecast=False)
    with changing(filled) as change, pytest.raises(saved.ScenarioExistsError, match="“mine 1”"):
        saved.save_scenario(filled, as_scenario("mine 1", strict), replace=False)
    assert change.tables == set()
    with changing(filled) as change:
        assert saved.save_scenario(filled, as_scenario(" mine  1", strict)) is True
        assert saved.save_scenario(filled, as_scenario("new", strict), replace=False) is False
    assert (change.tables, [row["name"] for row in change.gone["scenarios"]]) == ({"scenarios"}, ["mine 1"])
    new = catalog_of(filled).scenarios["new"]
    assert (new.source, new.options, new.title, new.verdict, new.headline, new.reason) == (
        "mine",
        strict.settings.as_text(),
        strict.evidence.title,
        strict.verdict,
        strict.headline,
        strict.reason,
    )


def test_deleting_a_scenario_or_a_decision_takes_only_that_one(filled):
    decision = decisions_on(filled, "mine")[0]
    with changing(filled) as change:
        saved.delete_scenario(filled, "mine 1")
        saved.delete_decision(filled, decision.id)
    assert (change.come, set(change.gone)) == ({}, {"scenarios", "decisions"})
    assert [row["name"] for row in change.gone["scenarios"]] == ["mine 1"]
    assert change.gone["decisions"] == [vars(decision)]


def test_a_decision_opens_unchanged_after_imports(filled):
    then = assess("mine")
    key = saved.record_decision(filled, freeze(then), "Wait", NASTY)
    recorded = catalog_of(filled).decisions[key]
    assert json.loads(json.dumps(then.as_dict())).items() <= recorded.frozen.items()
    assert (recorded.choice, recorded.note) == ("Wait", NASTY)
    assert recorded.frozen["described"]["Threshold"] == "10 defects (the default)"
    assert recorded.product_version == saved.product_version() != ""
    import_dataset(filled, dataset(issues_for([*WEEKLY, 5, 5, 1])))
    assert follow_up(recorded.frozen, open_named("mine", filled)).found_since == 11
    assert catalog_of(filled).decisions[key] == recorded


def test_a_new_component_does_not_inherit_the_decisions_of_its_name(filled):
    key = saved.record_decision(filled, freeze(assess("example:tohma", forecast=False)), "Adopt", "")
    before = catalog_of(filled).decisions
    components.delete_component(filled, "mine")
    import_dataset(filled, dataset([issue("B-1", 0)]))
    assert [catalog_of(filled).source_of(one) for one in decisions_on(filled, "mine")] == [None, None]
    components.rename_component(filled, "mine", "renamed")
    catalog = catalog_of(filled)
    assert catalog.decisions == before
    assert catalog.source_of(catalog.decisions[key]) == "example:tohma"
    assert catalog.source_of(decisions_on(filled, "bystander")[0]) == "bystander"
