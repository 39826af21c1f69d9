import gzip
import io
import sys
from datetime import date, timedelta

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.store import components
from srgm_core.store.catalog import catalog_of
from srgm_core.store.saved import record_decision
from srgm_core.validation.follow_up import follow_up
from srgm_core.workspace.sources import open_named
from tests.support.data import EXPORTS, FIXTURES, NASTY, START, issue, issues_for, write

WEEKLY = [9, 6, 4, 3, 2, 1, 1, 1]


@pytest.fixture
def export(tmp_path):
    return write(tmp_path / "mine.csv", issues_for(WEEKLY))


@pytest.mark.parametrize(
    "content",
    [
        (EXPORTS / "jira-server.xml").read_bytes(),
        b"week,defects,effort\n" + b"".join(b"%d,%d,2.5\n" % pair for pair in enumerate(WEEKLY)),
    ],
)
def test_a_stored_component_is_assessed_like_its_file(srgm, tmp_path, store, content):
    (path := tmp_path / "thing.dat").write_bytes(content)
    from_file = srgm("assess", path, "--json").json
    assert store.state is None
    srgm("import", path)
    assert srgm("assess", "thing", "--json").json == from_file | {"source": "thing"}


def test_importing_again_updates_by_key_and_refreshes_the_aggregates(srgm, tmp_path, store):
    srgm("import", write(tmp_path / "a.csv", [issue("A", 0, None, status="Open"), issue("B", 1)]))
    assert (
        "3 issues (1 new, 1 updated)"
        in srgm("import", write(tmp_path / "a.csv", [issue("A", 0, 8), issue("C", 9)])).text
    )
    assert assess("a").evidence.series.defects == 3
    assert components.weekly_activity(store, catalog_of(store).components["a"]) == [
        (START, 2, 1),
        (START + timedelta(7), 1, 2),
    ]


def test_an_older_export_does_not_undo_a_newer(srgm, tmp_path):
    srgm("import", write(tmp_path / "a.csv", [issue("A", 0, updated="2020-05-01")]))
    ran = srgm("import", write(tmp_path / "a.csv", [issue("A", 0, updated="2020-02-01", status="Open"), issue("B", 1)]))
    assert "later state of 1 issue" in ran.text
    assert assess("a").evidence.series.defects == 2


def test_bad_input_changes_nothing(srgm, export, store, tmp_path):
    srgm("import", export)
    before = store.path.read_bytes()
    bad = write(tmp_path / "bad.csv", [issue("N", 0), issue("M", 0, created="soon")])
    assert "bad.csv, row 3" in srgm("import", export, bad).refusal
    counts = write(tmp_path / "counts.csv", [["period", "defects"], [1, 2]])
    assert "another kind of data" in srgm("import", counts, "--name", "mine").refusal
    assert "bundled examples" in srgm("import", export, "--name", "example:camel").refusal
    assert store.path.read_bytes() == before


def test_a_column_mapping_is_remembered(srgm, tmp_path):
    first, second = (
        write(tmp_path / f"{name}.csv", [["No", "Logged"], [name, "2020-01-01"]]) for name in ("first", "second")
    )
    assert "--column" in srgm("import", first).refusal
    assert srgm("import", first, "--column", "created=Logged", "--column", "key=No").status == 0
    assert "mapping of an earlier import" in srgm("import", second).text


def test_names_stay_text_and_a_rename_takes_the_scenarios_along(srgm, export, store):
    name = "x'); DROP TABLE issues; --"
    srgm("import", export, "--name", name)
    srgm("assess", name, "--threshold", "3", "--save", NASTY)
    assert srgm("rename", name, NASTY).status == 0
    assert (srgm("list", "--json").json["name"], catalog_of(store).scenarios[NASTY].source) == (NASTY, NASTY)
    assert srgm("assess", NASTY, "--scenario", NASTY, "--json").json["threshold"] == 3


def test_release_dates_and_rules_are_kept(srgm, export, store, tmp_path):
    srgm(
        "import",
        export,
        "--release-dates",
        write(tmp_path / "dates.csv", [["version", "release_date"], ["1.0", "2020-01-13"]]),
    )
    srgm("import", export)
    assert assess("mine", release="1.0").evidence.series.weekly[0] == 6
    assert srgm("releases", "mine", "--set", "1.0=", "--json").json == {
        "release": "1.0",
        "release_date": None,
        "defects": 27,
    }
    components.keep_rules(store, "mine", [], ["priority:Major"])
    assert (assess("mine").evidence.series.found, assess("mine", count="priority:Major").evidence.series.defects) == (
        0,
        27,
    )


def test_deleting_asks_first(srgm, export, store, monkeypatch):
    srgm("import", export)
    for answer, left in (("", 1), ("no\n", 1), ("y\n", 0)):
        monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
        assert "Delete “mine”" in srgm("delete", "mine").err
        assert len(catalog_of(store).components) == left


def test_a_decision_opens_unchanged_after_imports_and_deletion(srgm, export, store):
    srgm("import", export)
    then = assess("mine")
    key = record_decision(store, then, "Wait", NASTY, {"Threshold": "10 defects"})
    recorded = catalog_of(store).decisions[key]
    assert then.as_dict().items() <= recorded.frozen.items() and recorded.product_version
    srgm("import", write(export, issues_for([*WEEKLY, 5, 5, 1])))
    assert follow_up(recorded.frozen, open_named("mine", store)).found_since == 11
    srgm("delete", "mine", "--yes")
    assert catalog_of(store).decisions == {key: recorded}


def test_backup_and_restore(srgm, export, store, tmp_path):
    srgm("import", export)
    backup = tmp_path / "backup.duckdb"
    assert srgm("backup", backup).status == 0
    assert "already exists" in srgm("backup", backup).refusal
    srgm("rename", "mine", "changed")
    assert "is no backup" in srgm("restore", export, "--yes").refusal
    assert "Nothing was changed" in srgm("restore", backup).refusal
    assert srgm("restore", backup, "--yes").status == 0
    assert list(catalog_of(store).components) == ["mine"]
    (kept,) = tmp_path.glob("store-before-restore-*")
    assert srgm("list", "--json", "--store", kept).json["name"] == "changed"
    store.path.write_bytes(b"ruined")
    assert srgm("restore", backup, "--yes").status == 0
    assert assess("mine").evidence.series.defects == 27


def test_a_store_of_format_1_opens_whole(store):
    store.path.write_bytes(gzip.decompress((FIXTURES / "store-format-1.duckdb.gz").read_bytes()))
    catalog = catalog_of(store)
    assert {name: (one.size, one.partial) for name, one in catalog.components.items()} == {
        "issues": (27, False),
        "counts": (8, False),
        "partial": (7, True),
    }
    dataset = open_named("issues", store)
    assert (dataset.release_dates, dataset.ignore) == ({"1.0": date(2020, 1, 6)}, ("priority:Trivial",))
    assert open_named("counts", store).counts.effort == (2.5,) * 8
    assert assess("issues", **catalog.scenarios["strict"].options).as_dict()["weekly"] == WEEKLY[:6]
    (decision,) = catalog.decisions.values()
    assert (decision.note, decision.frozen["weekly"], follow_up(decision.frozen, dataset).found_since) == (
        NASTY,
        WEEKLY[:6],
        1,
    )
    assert (catalog.collections["partial"].cursor, len(catalog.mappings)) == ("7", 1)
    assert len(components.weekly_activity(store, catalog.components["issues"])) == 8
    with pytest.raises(AdvisorError, match="already has"):
        components.rename_component(store, "issues", "counts")
