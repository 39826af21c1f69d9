"""Where the store's file is, how it is opened, and what is checked before it is trusted."""

import os
import time
from datetime import UTC, datetime
from pathlib import Path

import duckdb
import pytest
from platformdirs import user_data_path

from srgm_core import AdvisorError
from srgm_core.store.backing_up import back_up, restore
from srgm_core.store.catalog import catalog_of, checked_name, now
from srgm_core.store.faults import DamagedStoreError, explain
from srgm_core.store.store_file import Store
from tests.support.stores import released_store, rows_of


def test_the_path_given_then_the_variable_then_the_users_data_folder(store, tmp_path, monkeypatch):
    assert (store.path, Store("~/mine.duckdb").path) == (tmp_path / "store.duckdb", Path.home() / "mine.duckdb")
    monkeypatch.delenv("SRGM_STORE")
    assert Store().path == (user_data_path("srgm-advisor", appauthor=False) / "store.duckdb").resolve()


def test_no_connection_may_read_files_or_load_extensions(tmp_path):
    store = Store(tmp_path / "new" / "folders" / "store.duckdb")
    names = ("enable_external_access", "autoinstall_known_extensions", "autoload_known_extensions")
    for opening in (store.reading, store.writing, store.reading):
        with opening() as db:
            assert [db.execute("SELECT current_setting(?)", [name]).fetchone()[0] for name in names] == [False] * 3


def test_a_reader_cannot_write(filled):
    before = filled.path.read_bytes()
    with pytest.raises(AdvisorError), filled.reading() as db:
        db.execute("DELETE FROM issues")
    assert filled.path.read_bytes() == before


def test_a_write_is_on_the_disk_before_it_takes_the_stores_place(store, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append((os.fstat(file).st_ino, store.state)))
    with store.writing():
        pass
    assert synced == [(store.path.stat().st_ino, None)]


def test_a_reader_that_holds_the_file_on_windows_is_waited_for(store, monkeypatch):
    refusals, replace = [PermissionError(5, "Access is denied")], Path.replace

    def replace_at_the_second_try(path, target):
        if refusals:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", replace_at_the_second_try)
    with store.writing():
        pass
    assert (refusals, store.path.exists()) == ([], True)


def test_a_bad_block_in_any_table_stops_a_backup_and_a_restore(filled, tmp_path):
    """The table is large enough for a block of its own, which opening the file does not read."""
    with duckdb.connect(filled.path) as db:
        db.execute("SET force_compression = 'uncompressed'")
        db.execute("""CREATE TABLE "odd "" name" AS SELECT 'Marked ' || range AS text FROM range(40000)""")
    back_up(filled, tmp_path / "sound.duckdb")
    filled.path.write_bytes(spoilt := filled.path.read_bytes().replace(b"Marked 777", b"Spoilt 777"))
    assert len(catalog_of(filled).components) == 4
    with pytest.raises(DamagedStoreError):
        back_up(filled, tmp_path / "backup.duckdb")
    with pytest.raises(AdvisorError, match="is damaged"):
        restore(Store(tmp_path / "sound.duckdb"), "spoilt", spoilt)
    assert not (tmp_path / "backup.duckdb").exists()


def test_a_migration_erases_what_the_earlier_version_deleted(store):
    store.path.write_bytes(released_store(1))
    with duckdb.connect(store.path) as db:
        db.execute("INSERT INTO staged_issues (name) VALUES ('Since deleted'); CHECKPOINT")
        db.execute("DELETE FROM staged_issues WHERE name = 'Since deleted'")
    assert b"Since deleted" in store.path.read_bytes()
    rows_of(store)
    assert b"Since deleted" not in store.path.read_bytes()


def test_a_fault_is_told_with_the_path_and_a_short_cause(store):
    assert f"({'x' * 120})" in str(explain(store.path, duckdb.Error("x" * 200)))
    assert "(One)" in str(explain(store.path, duckdb.Error("One\ntwo\nthree")))
    store.path.write_text("no database")
    with pytest.raises(DamagedStoreError) as refusal:
        catalog_of(store)
    assert str(store.path) in str(refusal.value)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs a time zone that can be set")
def test_times_are_kept_in_utc(monkeypatch):
    with monkeypatch.context() as abroad:
        abroad.setenv("TZ", "EAST-9")
        time.tzset()
        before, kept, after = datetime.now(UTC), now(), datetime.now(UTC)
    time.tzset()
    assert kept.tzinfo is None and before <= kept.replace(tzinfo=UTC) <= after


def test_a_name_may_hold_any_character_but_a_control_or_half_of_a_pair():
    assert checked_name("! \ud7ff\ue000") == "! \ud7ff\ue000"
    for refused in ("\x1b", "\ud800", "\udfff"):
        with pytest.raises(AdvisorError, match="printable"):
            checked_name(f"a{refused}")
