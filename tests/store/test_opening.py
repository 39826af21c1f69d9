"""The file is opened once for a command or a page's run, and that costs none of the store's promises."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from srgm_core import AdvisorError
from srgm_core.store.backing_up import backup_bytes, restore
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import delete_component
from srgm_core.store.engine import Engine, store_kept_open, store_left_free
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.session import Watch
from tests.support.killing import started
from tests.support.pages import opened, text_of
from tests.support.products import keep_component, reviewed, tie
from tests.support.trackers import running

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="there, each read closes the file")


@pytest.fixture
def openings(monkeypatch):
    """The engine, each time that it opens its file."""
    engines, open_file = [], Engine._open_file
    monkeypatch.setattr(Engine, "_open_file", lambda engine: (engines.append(engine), open_file(engine)))
    return engines


@pytest.fixture
def with_product(store):
    keep_component(store, "lib")
    tie(store, lib="lib")
    reviewed(store, "lib==1.0.1")


def names_in(store):
    with store.reading() as db:
        return {name for (name,) in db.execute("SELECT name FROM components").fetchall()}


def is_free(store):
    """Whether a SQL tool could write to it now."""
    opening = "import duckdb, sys; duckdb.connect(sys.argv[1]).close()"
    return subprocess.run([sys.executable, "-c", opening, store.path], capture_output=True).returncode == 0


@pytest.mark.parametrize("command", [["scan", "mine", "--offline"], ["overview", "lib"], ["list", "--products"]])
def test_a_command_opens_the_file_once(with_product, openings, srgm, monkeypatch, command):
    monkeypatch.delattr(duckdb, "connect")  # nor does it start DuckDB again
    assert srgm(*command).text
    assert len(openings) == 1


def test_a_run_of_a_page_opens_the_file_once(with_product, openings):
    assert "3 bug reports closed since" in text_of(opened("home"))
    assert len(openings) == 1


def test_the_file_is_held_only_until_the_end_or_a_wait(filled):
    with store_kept_open():
        names_in(filled)
        assert not is_free(filled)
        with store_left_free():
            names_in(filled)
            assert is_free(filled)
        names_in(filled)
    assert is_free(filled)


def test_the_file_is_not_held_while_a_tracker_is_read(filled):
    free = []
    with running("jira") as tracker, store_kept_open():
        collect(filled, Request(tracker.address), watch=Watch(lambda _: free or free.append(is_free(filled))))
    assert free == [True]


def test_an_open_store_shows_its_own_write_another_programs_and_a_restore(filled):
    backup, everything = backup_bytes(filled), names_in(filled)
    with store_kept_open():
        assert names_in(filled) == everything
        delete_component(filled, "mine")
        assert names_in(filled) == everything - {"mine"}
        with started("delete", "bystander", "--yes", "--store", filled.path) as other:
            assert other.recv()[0] == 0
        assert names_in(filled) == everything - {"mine", "bystander"}
        restore(filled, "backup", backup)
        assert names_in(filled) == everything


def test_one_read_sees_one_state_while_another_thread_writes(filled):
    everything = names_in(filled)
    with ThreadPoolExecutor(1) as pool, filled.writing() as draft:
        draft.execute("DELETE FROM components")
        assert pool.submit(names_in, filled).result(timeout=30) == everything
    assert names_in(filled) == set()


def test_a_store_that_was_damaged_is_read_again_once_it_is_mended(filled):
    sound = filled.path.read_bytes()
    with store_kept_open():
        filled.path.write_bytes(sound[:20_000])
        with pytest.raises(AdvisorError, match="damaged"):
            names_in(filled)
        filled.path.write_bytes(sound)
        assert len(names_in(filled)) == 4


def test_a_view_in_the_store_cannot_read_a_file_beside_it(filled):
    (beside := filled.path.with_name("notes.csv")).write_text("signature,columns\na,{}\n")
    with duckdb.connect(filled.path) as db:
        db.execute(f"DROP TABLE mappings; CREATE VIEW mappings AS FROM read_csv('{beside}')")
    with pytest.raises(AdvisorError, match="Cannot access file"):
        catalog_of(filled)


def test_duckdb_is_started_afresh_after_a_large_write_and_stays_confined(filled, monkeypatch):
    """Only that gives its memory back."""
    monkeypatch.setattr("srgm_core.store.engine._LARGE_WRITE_SECONDS", -1)
    with store_kept_open():
        before, _ = filled._engine._db, names_in(filled)
        delete_component(filled, "mine")
        with filled.reading() as db:
            assert db.execute("SELECT current_setting('enable_external_access')").fetchall() == [(False,)]
    assert filled._engine._db is not before and len(names_in(filled)) == 3


def test_a_refused_write_does_not_leave_the_file_open_without_its_lock(filled):
    with store_kept_open():
        with pytest.raises(AdvisorError):
            delete_component(filled, "none such")
        names_in(filled)
        assert not is_free(filled)
