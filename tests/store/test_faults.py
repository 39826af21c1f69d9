"""Nothing is lost: real store files and real processes."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import duckdb
import pytest
from filelock import FileLock

from srgm_core import AdvisorError
from srgm_core.store import engine, store_file
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import delete_component
from srgm_core.store.faults import DamagedStoreError, NewerStoreError, UnwritableStoreError, explain
from srgm_core.store.store_file import Store
from tests.support.data import EXPORTS, issue, write
from tests.support.killing import OPERATIONS, started, trial
from tests.support.server import SRGM
from tests.support.stores import released_store, rows_of

EXPORT = EXPORTS / "jira-server.xml"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


@pytest.mark.parametrize("operation", [*OPERATIONS, "deletion"])
def test_a_killed_process_leaves_the_store_before_or_after(operation):
    with trial(operation) as one:
        assert {one.killed_at(share) for share in (0.9, 0.6)} <= {"before", "after"}
        shutil.copy(one.original, one.path)
        one.run(None, afresh=False)  # whatever the killed writer left does not stand in the way


@posix_only
@pytest.mark.parametrize("room", [0.5, 1.05])
def test_a_full_disk(filled, tmp_path, room):
    """A limit on the size of files fails writes as a full disk does: in the copy, or within DuckDB."""
    import resource

    before = filled.path.read_bytes()
    big = write(tmp_path / "big.csv", [issue(f"A-{n}", 1, summary=os.urandom(1000).hex()) for n in range(3000)])
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (int(room * len(before)),) * 2)
    with started("import", big, "--store", filled.path, prepare=limit) as answers:
        status, said = answers.recv()
    assert (status, "is full" in said) == (2, True), said
    assert (filled.path.read_bytes(), list(tmp_path.glob("*.draft*"))) == (before, [])


@posix_only
def test_a_read_only_store_can_be_read_but_not_written_even_if_it_is_of_an_older_format(store, tmp_path):
    # Root ignores permissions unless it gives up that power.
    as_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    if as_user and not shutil.which("setpriv"):
        pytest.skip("running as root without setpriv")
    store.path.write_bytes(before := released_store(1))
    store.path.chmod(0o444)
    tmp_path.chmod(0o555)
    try:
        refused = subprocess.run([*as_user, *SRGM, "delete", "issues", "--yes"], capture_output=True, text=True)
        read = subprocess.run([*as_user, *SRGM, "releases", "issues"], capture_output=True, text=True)
    finally:
        tmp_path.chmod(0o755)
    assert (refused.returncode, "read-only" in refused.stderr, "2020-01-06" in read.stdout) == (2, True, True)
    assert store.path.read_bytes() == before


def execute(path, sql):
    with duckdb.connect(path) as db:
        db.execute(sql)


def scramble(path):
    data = path.read_bytes()
    path.write_bytes(data[:12_288] + bytes(len(data) - 12_288))


DAMAGE = {
    "empty": (lambda path: path.write_bytes(b""), "damaged"),
    "text": (lambda path: path.write_text("period,defects\n" * 50), "damaged"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
    "scrambled": (scramble, "damaged"),
    "foreign": (lambda path: execute(path, "DROP TABLE srgm_format"), "another program's"),
    "newer": (lambda path: execute(path, "UPDATE srgm_format SET version = 99"), "newer version"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_an_unusable_store_is_explained_and_left_untouched(kind, filled, srgm):
    spoil, message = DAMAGE[kind]
    spoil(filled.path)
    before = filled.path.read_bytes()
    for command in (["list"], ["import", EXPORT], ["assess", "mine"], ["backup", filled.path.with_name("copy")]):
        assert message in srgm(*command).refusal
    assert filled.path.read_bytes() == before
    assert srgm("assess", EXPORT, "--json", "--no-forecast").status == 0


@pytest.mark.parametrize(
    ("error", "kind", "said"),
    [
        (duckdb.IOException("No space left on device"), UnwritableStoreError, "is full"),
        (OSError(122, "Disk quota exceeded"), UnwritableStoreError, "is full"),
        (duckdb.IOException("There is not enough space on the disk"), UnwritableStoreError, "is full"),
        (PermissionError(1, "Operation not permitted"), UnwritableStoreError, "read-only"),
        (duckdb.IOException("Permission denied"), UnwritableStoreError, "read-only"),
        (OSError(30, "Read-only file system"), UnwritableStoreError, "read-only"),
        (duckdb.IOException("The file is being used by another process"), AdvisorError, "Another program"),
        (duckdb.ConnectionException("with a different configuration"), AdvisorError, "Another program"),
        (PermissionError(5, "Access is denied"), AdvisorError, "Another program"),
        (duckdb.IOException("a database file with version number 99"), NewerStoreError, "newer version"),
        (duckdb.IOException("created with a newer version of DuckDB"), NewerStoreError, "newer version"),
        (duckdb.IOException("Bad sum\nand more"), DamagedStoreError, "(Bad sum)"),
    ],
)
def test_each_fault_of_the_system_has_its_type_and_cure(store, error, kind, said):
    explained = explain(store.path, error)
    assert isinstance(explained, kind) and said in str(explained) and str(store.path) in str(explained)


def test_a_folder_is_no_store(tmp_path):
    with pytest.raises(AdvisorError, match=r"cannot be a store|read-only"):
        catalog_of(Store(tmp_path))


def test_a_failed_write_changes_nothing_and_clears_what_a_killed_one_left(filled):
    before = filled.path.read_bytes()
    for suffix in ("", ".wal", ".fresh", ".fresh.wal"):
        filled.path.with_name(f"{filled.path.name}.draft{suffix}").write_text("left over")
    with pytest.raises(ZeroDivisionError), filled.writing() as db:
        db.execute("DELETE FROM issues")
        raise ZeroDivisionError
    assert (filled.path.read_bytes(), list(filled.path.parent.glob("*.draft*"))) == (before, [])


def test_what_another_program_left_in_its_log_is_kept(filled):
    with duckdb.connect(filled.path) as db:
        db.execute("PRAGMA disable_checkpoint_on_shutdown; UPDATE decisions SET note = 'Edited'")
    assert (log := filled.path.with_name("store.duckdb.wal")).exists()
    delete_component(filled, "mine counts")
    assert ({row["note"] for row in rows_of(filled)["decisions"]}, log.exists()) == ({"Edited"}, False)


def test_writers_in_several_processes_all_get_their_turn_while_threads_read(srgm, store):
    def read(_):
        sizes = set()
        while not all(writer.poll() for writer in writers):
            with store.reading() as db:
                sizes.add(db.execute("SELECT (SELECT count(*) FROM issues) / count(*) FROM components").fetchone()[0])
        return sizes

    srgm("import", EXPORT)
    with ExitStack() as stack, ThreadPoolExecutor(3) as pool:
        commands = [started("import", EXPORT, "--name", f"copy {n}", "--store", store.path) for n in range(3)]
        writers = [stack.enter_context(command) for command in commands]
        assert set().union(*pool.map(read, range(3))) <= {26}
        assert [writer.recv()[0] for writer in writers] == [0, 0, 0]
    assert len(catalog_of(store).components) == 4


def test_another_program_holding_the_file_is_waited_for_but_not_for_ever(filled, srgm, monkeypatch):
    hold = "import duckdb, sys, time; db = duckdb.connect(sys.argv[1]); print(flush=True); input(); time.sleep(0.2)"
    with subprocess.Popen(
        [sys.executable, "-c", hold, filled.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        with monkeypatch.context() as impatient:
            impatient.setattr(engine, "_READER_PATIENCE", 0)
            assert "Another program is holding" in srgm("list").refusal
        holder.stdin.write(b"\n")
        holder.stdin.flush()
        assert srgm("import", EXPORT).status == 0


def test_a_writer_that_never_lets_go_is_reported(filled, monkeypatch):
    def delete():
        with pytest.raises(AdvisorError, match="Another program is holding"):
            delete_component(filled, "mine")

    monkeypatch.setattr(store_file, "_WRITER_PATIENCE", 0)
    with FileLock(f"{filled.path}.lock"), ThreadPoolExecutor(1) as pool:
        pool.submit(delete).result()
