"""Nothing is lost: real store files and real processes."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from srgm_core import assess
from srgm_core.store import schema
from srgm_core.store.catalog import catalog_of
from tests.support.data import EXPORTS, issue, write
from tests.support.killing import OPERATIONS, later_format, trial
from tests.support.server import SRGM

EXPORT = EXPORTS / "jira-server.xml"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


@pytest.fixture
def filled(srgm, store):
    assert srgm("import", EXPORT, "--name", "kept").status == 0
    return store.path


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_killed_process_leaves_the_store_before_or_after(operation):
    with trial(operation) as one:
        assert {one.killed_at(share) for share in (0.95, 0.75, 0.5)} <= {"before", "after"}
        one.run(None, afresh=False)  # whatever the killed writer left does not stand in the way
        assert one.killed_at(0) == "before"


@posix_only
@pytest.mark.parametrize("room", [0.5, 1.05])
def test_a_full_disk(filled, tmp_path, room):
    """A limit on the size of files fails writes as a full disk does: in the copy, or within DuckDB."""
    import resource

    before = filled.read_bytes()
    big = write(tmp_path / "big.csv", [issue(f"A-{n}", 1, summary=os.urandom(40).hex()) for n in range(40_000)])
    limit = (int(room * len(before)),) * 2
    ran = subprocess.run(
        [*SRGM, "import", big],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit),
    )
    assert (ran.returncode, "is full" in ran.stderr) == (2, True), ran.stderr
    assert filled.read_bytes() == before
    assert not list(tmp_path.glob("*.draft*"))


@posix_only
def test_a_read_only_folder_can_be_read_but_not_written(filled, tmp_path):
    # Root ignores permissions unless it gives up that power.
    as_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    if as_user and not shutil.which("setpriv"):
        pytest.skip("running as root without setpriv")
    before = filled.read_bytes()
    tmp_path.chmod(0o555)
    try:
        writing, reading = (
            subprocess.run([*as_user, *SRGM, *arguments], capture_output=True, text=True)
            for arguments in (["import", EXPORT], ["assess", "kept"])
        )
    finally:
        tmp_path.chmod(0o755)
    assert (writing.returncode, "read-only" in writing.stderr, reading.returncode) == (2, True, 0)
    assert filled.read_bytes() == before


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
    spoil(filled)
    before = filled.read_bytes()
    for command in (["list"], ["import", EXPORT], ["assess", "kept"], ["backup", filled.with_name("copy")]):
        assert message in srgm(*command).refusal
    assert filled.read_bytes() == before
    assert srgm("assess", EXPORT).status == 0


def test_an_older_store_is_migrated_on_first_use(filled, store, monkeypatch):
    before = assess("kept").as_dict()["weekly"]
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, later_format])
    with store.reading() as db:
        assert schema.format_of(db) == len(schema.MIGRATIONS)
        assert db.execute("SELECT DISTINCT summary FROM issues").fetchall() == [("migrated",)]
    assert assess("kept").as_dict()["weekly"] == before


def test_a_failing_migration_changes_nothing(filled, store, monkeypatch):
    before = filled.read_bytes()
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, later_format, lambda _: 1 / 0])
    with pytest.raises(ZeroDivisionError), store.reading():
        pass
    assert filled.read_bytes() == before


def test_writers_in_several_processes_all_get_their_turn_while_threads_read(filled, store):
    writers = [
        subprocess.Popen([*SRGM, "import", EXPORT, "--name", f"copy {n}"], stdout=subprocess.DEVNULL) for n in range(3)
    ]

    def read(_):
        sizes = set()
        while any(writer.poll() is None for writer in writers):
            with store.reading() as db:
                sizes.add(db.execute("SELECT (SELECT count(*) FROM issues) / count(*) FROM components").fetchone()[0])
        return sizes

    with ThreadPoolExecutor(3) as pool:
        assert set().union(*pool.map(read, range(3))) == {26}
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert len(catalog_of(store).components) == 4


def test_another_program_holding_the_file_is_waited_for(filled, srgm):
    hold = "import duckdb, sys, time; db = duckdb.connect(sys.argv[1]); print(flush=True); time.sleep(0.7)"
    with subprocess.Popen([sys.executable, "-c", hold, filled], stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        assert srgm("import", EXPORT, "--name", "second").status == 0
