import shutil

import duckdb
import pytest

from srgm_core import AdvisorError
from srgm_core.basics.errors import InputError
from srgm_core.store import schema
from srgm_core.store.backing_up import back_up, backup_bytes, restore
from srgm_core.store.components import delete_component, rename_component
from srgm_core.store.store_file import Store
from tests.support.stores import RELEASED_FORMATS, released_store, rows_as_they_are, rows_of


def test_a_restore_brings_back_every_row_and_keeps_the_store_that_it_replaces(srgm, filled, tmp_path):
    backup, before = tmp_path / "it's saved" / "backup.duckdb", rows_of(filled)
    assert srgm("backup", backup).status == 0
    assert list(backup.parent.iterdir()) == [backup]
    assert "already exists" in srgm("backup", backup).refusal
    delete_component(filled, "mine")
    changed = rows_of(filled)
    assert "Nothing was changed" in srgm("restore", backup).refusal
    ran = srgm("restore", backup, "--yes")
    (kept,) = tmp_path.glob("store-before-restore-*")
    assert (rows_of(filled), rows_of(Store(kept)), kept.name in ran.err) == (before, changed, True)
    filled.path.write_bytes(b"ruined")
    assert srgm("restore", backup, "--yes").status == 0
    assert rows_of(filled) == before


def test_an_empty_place_cannot_be_backed_up_but_can_be_restored_to(filled, tmp_path):
    empty = Store(tmp_path / "empty.duckdb")
    with pytest.raises(AdvisorError, match="There is no store"):
        back_up(empty, tmp_path / "backup.duckdb")
    assert restore(empty, "backup", backup_bytes(filled)) is None
    assert rows_of(empty) == rows_of(filled)


def test_a_backup_holds_no_trace_of_what_an_earlier_version_deleted(filled):
    with filled.writing() as db:
        db.execute("DELETE FROM issues WHERE summary = 'Title of mine'; DELETE FROM staged_issues")
    assert b"Title of mine" in filled.path.read_bytes()
    content = backup_bytes(filled)
    assert (b"Title of mine" in content, b"Title of bystander" in content) == (False, True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("UPDATE srgm_format SET version = 99", "is from a newer version"),
        ("DROP TABLE scenarios", "is damaged"),
        ("DROP TABLE issues; CREATE VIEW issues AS SELECT error('newer') AS key", "is damaged"),
        (None, "is no backup"),
    ],
)
def test_a_backup_that_cannot_be_read_through_changes_nothing(filled, tmp_path, change, message):
    before, backup = filled.path.read_bytes(), tmp_path / "newer.duckdb"
    if change:
        backup.write_bytes(before)
    with duckdb.connect(backup) as db:
        db.execute(change or "SELECT 1")
    with pytest.raises(AdvisorError, match=f"^newer.duckdb .*{message}.* The store was not changed"):
        restore(filled, backup.name, backup.read_bytes())
    assert (filled.path.read_bytes(), list(tmp_path.glob("*before-restore*"))) == (before, [])


def test_a_store_cannot_read_other_files(filled, tmp_path):
    (other := tmp_path / "other.csv").write_text("a\n1\n")
    with duckdb.connect(filled.path) as db:
        db.execute(f"CREATE VIEW outside AS FROM read_csv('{other}')")
    with pytest.raises(AdvisorError, match="Permission"), filled.reading() as db:
        db.execute("FROM outside")


@pytest.mark.parametrize("version", RELEASED_FORMATS)
def test_a_backup_changes_nothing_and_keeps_an_older_format(srgm, store, tmp_path, version):
    store.path.write_bytes(released_store(version))
    backup, download = tmp_path / "saved" / "backup.duckdb", tmp_path / "saved" / "download.duckdb"
    assert srgm("backup", backup).err == f"Wrote {backup}.\n"
    download.write_bytes(backup_bytes(store))
    assert store.path.read_bytes() == released_store(version)
    assert {path.name for path in tmp_path.iterdir()} == {"store.duckdb", "saved"}
    assert rows_as_they_are(backup) == rows_as_they_are(download) == rows_as_they_are(store.path)
    assert rows_as_they_are(backup)["srgm_format"] == [{"version": version}]


@pytest.mark.parametrize("command", [["list"], ["rename", "issues", "renamed"]], ids=["read", "write"])
def test_a_migration_keeps_the_old_file_and_says_where_once(srgm, store, command):
    store.path.write_bytes(released_store(1))
    ran = srgm(*command)
    (kept,) = store.kept_copies()
    assert (ran.status, kept.read_bytes(), f"kept in {kept}," in ran.err) == (0, released_store(1), True)
    assert rows_as_they_are(store.path)["srgm_format"] == [{"version": len(schema.MIGRATIONS)}]
    assert (srgm("rename", "counts", "weeks").err, store.kept_copies()) == ("Renamed to weeks.\n", [kept])


def test_a_refused_write_to_an_old_store_neither_migrates_nor_copies_it(store):
    store.path.write_bytes(released_store(1))
    with pytest.raises(InputError, match="has no component"):
        rename_component(store, "nothing", "renamed")
    assert (store.path.read_bytes(), store.kept_copies()) == (released_store(1), [])


def test_without_room_for_the_copy_an_old_store_is_read_but_not_migrated(srgm, store, monkeypatch):
    def copy_until_full(source, target):
        copied = copy(source, target)
        if str(target).endswith(".kept"):
            raise OSError(28, "No space left on device")
        return copied

    copy = shutil.copy
    monkeypatch.setattr(shutil, "copy", copy_until_full)
    store.path.write_bytes(released_store(1))
    assert len(srgm("list", "--json").objects) == 3
    assert "is full" in srgm("rename", "issues", "renamed").refusal
    assert store.path.read_bytes() == released_store(1)
    assert {path.name for path in store.path.parent.iterdir()} <= {"store.duckdb", "store.duckdb.lock"}


@pytest.mark.parametrize("version", RELEASED_FORMATS)
def test_an_old_backup_is_restored_in_todays_format_and_left_as_it_is(srgm, store, tmp_path, version):
    backup = tmp_path / "old.duckdb"
    backup.write_bytes(released_store(version))
    assert srgm("restore", backup).err == "The backup is restored.\n"
    assert (backup.read_bytes(), store.kept_copies()) == (released_store(version), [])
    assert rows_as_they_are(store.path) == rows_of(Store(backup))
