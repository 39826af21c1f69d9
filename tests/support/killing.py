"""Kill a process that writes to a store, and see what is left."""

import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from srgm_core.cli.main import main
from srgm_core.store import schema
from srgm_core.store.file import Store
from tests.support.data import issue, write
from tests.support.server import ROOT
from tests.support.trackers import running

OPERATIONS = ("import", "collection", "migration")


def later_format(db):
    """An invented migration in several steps, which keeps every column that today's code reads."""
    db.execute("CREATE TABLE old_issues AS FROM issues; DELETE FROM issues")
    db.execute("INSERT INTO issues SELECT * REPLACE ('migrated' AS summary) FROM old_issues; DROP TABLE old_issues")


def child():
    """Says when its imports are done, so that the kill falls within the work."""
    import pandas  # noqa: F401

    import srgm_core.cli.storing  # noqa: F401

    if sys.argv[1] == "list":
        schema.MIGRATIONS.append(later_format)
    print("ready", flush=True)
    status = main(sys.argv[1:])
    print("finished", flush=True)
    sys.exit(status)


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
        command = [
            sys.executable,
            "-c",
            "from tests.support.killing import child; child()",
            *self.arguments,
            "--store",
            self.path,
        ]
        with subprocess.Popen(
            command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            assert process.stdout.readline() == "ready\n"
            start = time.monotonic()
            if kill_after is None:
                assert "finished\n" in process.stdout
                return time.monotonic() - start
            time.sleep(kill_after)
            process.kill()
        return None

    def killed_at(self, share):
        """ "before", "after" or "between"."""
        self.run(share * self.seconds)
        left = contents(self.path)
        return "before" if left == self.before else "after" if left == self.after else "between"


@contextmanager
def trial(operation):
    with TemporaryDirectory() as name, running("jira", size=150) as tracker:
        folder = Path(name)
        second = write(folder / "second.csv", [issue(f"A-{n}", n % 300) for n in range(2000, 9000)])
        arguments = {
            "import": ["import", second, "--name", "kept"],
            "collection": ["collect", tracker.address],
            "migration": ["list"],
        }
        yield Trial(folder, arguments[operation])
