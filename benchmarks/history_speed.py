"""Fetch and trace a history from git's own server on loopback: `history_speed [REPOSITORY ISSUES]`.

It serves a copy of the repository's folder. Then come invented histories, of which one is ten times the other.
"""

import gc
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import seconds
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import load_each
from srgm_core.store.histories import forget_history
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.repositories import read_repository
from srgm_core.workspace.collecting.session import Watch
from tests.support.data import write
from tests.support.repositories import Repository, git, hosting

NAME = "benchmark"
_RUNS = 3
_COMMITS_FOR_A_BUG, _COMMITS_FOR_A_TAG = 5, 200


def invent(folder: Path, commits: int) -> None:
    """A commit an hour. Each fix is merged from a branch, and each release gets a patch with a backport."""
    repository, issues = Repository(folder / "served" / "it.git"), []
    for number in range(commits * _COMMITS_FOR_A_BUG // (_COMMITS_FOR_A_BUG + 2)):
        time = datetime(1995, 1, 1, tzinfo=UTC) + timedelta(hours=number)
        last = repository.commit(f"Work on part {number}\n\n{os.urandom(150).hex()}", time)
        if number % _COMMITS_FOR_A_BUG == 0:
            fix = repository.commit(f"Mend the reading of part {number}\n\nFixes #{number}", time, "fix", after=last)
            repository.commit(f"Merge pull request #{number + 1} from us/fix", time, merging=fix)
            issues.append({"key": number, "type": "Bug", "status": "Fixed", "created": time, "resolved": time})
        if number % _COMMITS_FOR_A_TAG == 0:
            line = f"1.{number // _COMMITS_FOR_A_TAG}"
            repository.tag(f"v{line}.0")
            repository.commit(f"Mend the reading of part {number + 5}", time + timedelta(hours=6), line, after=last)
            repository.tag(f"v{line}.1", line)
    repository.save()
    write(folder / "issues.csv", issues)


def _command(store: Store, *arguments: object) -> str:
    command = [sys.executable, "-m", "srgm_core", *map(str, arguments), "--store", str(store.path)]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    busy = usage.ru_utime + usage.ru_stime
    return f"{time.perf_counter() - start:.1f} s ({busy:.1f} s of processor time), {usage.ru_maxrss // 1024} MB"


def _timed(work: Callable[[], object]) -> tuple[float, float]:
    start = time.process_time()
    return seconds(work), time.process_time() - start


def _in_a_process(code: str) -> None:
    """A child's peak of memory starts from its parent's, so this process does no large work itself."""
    subprocess.run([sys.executable, "-c", f"from {__spec__.name} import *; {code}"], check=True)


def measure_within(path: str, address: str) -> None:
    """In a running process, as in the app. Each figure is the best of its runs."""
    store = Store(path)

    def fetch() -> None:
        read_repository(store, NAME, address, Access(), Patience(), Watch())

    def load() -> None:
        list(load_each(store, [catalog_of(store).components[NAME]]))

    gc.set_threshold(50_000)  # as the command and the app do
    runs = []
    for _ in range(_RUNS):
        runs.append([_timed(fetch), _timed(load), _timed(fetch)])
        forget_history(store, NAME)
    steps = ("the fetch", "loading and tracing", "a refresh with nothing new")
    for step, times in zip(steps, zip(*runs, strict=True), strict=True):
        passed, busy = map(min, zip(*times, strict=True))
        print(f"  in a running process, {step}: {passed:.2f} s ({busy:.2f} s of processor time)", flush=True)


def _measure(folder: Path, issues: Path) -> None:
    store, served = Store(folder / "store.duckdb"), folder / "served" / "it.git"
    print(f"{int(git(served, 'rev-list', '--count', '--branches', '--tags')):,} commits")
    _command(store, "import", issues, "--name", NAME)
    copies = [Path(shutil.copy(store.path, folder / f"{copy}.duckdb")) for copy in ("within", "folder")]
    with hosting(served.parent) as host:
        address = f"{host.root}/it.git"
        print(f"  the command without a history: {_command(store, 'releases', NAME)}")
        print(f"  the command, fetching and tracing: {_command(store, 'releases', NAME, '--repository', address)}")
        grown = store.path.stat().st_size - copies[0].stat().st_size
        print(f"  {len(host.requests)} requests, {host.packs[0] / 1e6:.1f} MB; the store grew by {grown / 1e6:.1f} MB")
        print(f"  the command, with nothing new: {_command(store, 'releases', NAME, '--repository', address)}")
        print(f"  the command, on the folder: {_command(Store(copies[1]), 'releases', NAME, '--repository', served)}")
        sys.stdout.flush()
        _in_a_process(f"measure_within({str(copies[0])!r}, {address!r})")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        with TemporaryDirectory() as scratch:
            given = Path(sys.argv[1])
            shutil.copytree(given / ".git" if (given / ".git").is_dir() else given, Path(scratch, "served", "it.git"))
            _measure(Path(scratch), Path(sys.argv[2]))
    for size in (10_000, 100_000):
        with TemporaryDirectory() as scratch:
            _in_a_process(f"invent(Path({scratch!r}), {size})")
            _measure(Path(scratch), Path(scratch, "issues.csv"))
