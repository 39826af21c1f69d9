"""Kill a process that writes to a store, and see what is left."""

import io
import multiprocessing
import os
import shutil
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from srgm_core.cli.main import main
from srgm_core.store import schema
from srgm_core.store.store_file import Store
from tests.support.data import issue, write
from tests.support.trackers import running

OPERATIONS = ("import", "collection", "migration")
# Each process is forked from one that has the libraries loaded, where the system can do that.
_PROCESSES = multiprocessing.get_context("forkserver" if os.name == "posix" else "spawn")
_PROCESSES.set_forkserver_preload(
    ["pandas", "srgm_core.cli.fetching", "srgm_core.cli.importing", "srgm_core.cli.storing"]
)


def later_format(db):
    """An invented migration in several steps, which keeps every column that today's code reads."""
    db.execute("CREATE TABLE old_issues AS FROM issues; DELETE FROM issues")
    db.execute("INSERT INTO issues SELECT * REPLACE ('migrated' AS summary) FROM old_issues; DROP TABLE old_issues")


def _child(pipe, arguments, prepare):
    if prepare:
        prepare()
    pipe.send("ready")
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as said:
        status = main(arguments)
    pipe.send((status, said.getvalue()))


@contextmanager
def started(*arguments, prepare=None):
    """A command in a process of its own, from the moment its work begins. It answers with its status and errors."""
    answers, pipe = _PROCESSES.Pipe(duplex=False)
    process = _PROCESSES.Process(target=_child, args=(pipe, list(map(str, arguments)), prepare))
    process.start()
    pipe.close()
    try:
        assert answers.recv() == "ready"
        yield answers
    finally:
        process.kill()
        process.join()


def _add_later_format():
    schema.MIGRATIONS.append(later_format)


def contents(path):
    """What an assessment can see. Pages that a collection has staged are not among it."""
    schema.MIGRATIONS.append(later_format)
    try:
        with Store(path).as_it_is() as (db, version):
            queries = (
                "SELECT count(*), sum(hash(key, summary, status)) FROM issues",
                "SELECT sum(reported) FROM weekly_counts",
                "SELECT name, size, partial FROM components ORDER BY 1",
            )
            return version, [db.execute(query).fetchall() for query in queries]
    finally:
        schema.MIGRATIONS.pop()


class Trial:
    def __init__(self, folder, arguments):
        self.original, self.path, self.arguments = folder / "original.duckdb", folder / "work.duckdb", arguments
        first = write(folder / "first.csv", [issue(f"A-{n}", n % 300, status="Open") for n in range(3000)])
        main(["import", str(first), "--name", "kept", "--store", str(self.original)])
        self.before = contents(self.original)
        self.seconds = self.run(None)
        self.after = contents(self.path)
        assert self.before != self.after

    def run(self, kill_after, afresh=True):
        if afresh:
            shutil.copy(self.original, self.path)
        prepare = _add_later_format if self.arguments == ["list"] else None
        with started(*self.arguments, "--store", self.path, prepare=prepare) as answers:
            start = time.monotonic()
            if kill_after is None:
                assert answers.recv()[0] == 0
            else:
                time.sleep(kill_after)
            return time.monotonic() - start

    def killed_at(self, share):
        """ "before", "after" or "between"."""
        self.run(share * self.seconds)
        left = contents(self.path)
        return "before" if left == self.before else "after" if left == self.after else "between"


@contextmanager
def trial(operation):
    with TemporaryDirectory() as name, running("jira", size=150, page_size=25) as tracker:
        folder = Path(name)
        second = write(folder / "second.csv", [issue(f"A-{n}", n % 300) for n in range(2000, 9000)])
        arguments = {
            "import": ["import", second, "--name", "kept"],
            "collection": ["collect", tracker.address],
            "migration": ["list"],
            "deletion": ["delete", "kept", "--yes"],
        }
        yield Trial(folder, arguments[operation])
