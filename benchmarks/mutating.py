"""Do the tests bite? Plant one small fault at a time in a part, and count how many its own tests notice.

    uv pip install mutmut==3.10.0    # or pip; the product and CI do without it
    python -m benchmarks.mutating [PART ...] [--sample N] [--seed N]

It works on a temporary copy, on one core, and fails if a part's tests notice under 90%. It forks, so it needs POSIX.
"""

import argparse
import importlib
import multiprocessing
import os
import random
import shutil
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import chdir, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pytest
from coverage import Coverage

from benchmarks.mutants import Mutant, mutants_of

ROOT = Path(__file__).resolve().parents[1]
GOAL = 0.9
# Each part's files within srgm_core/, and its tests within tests/.
PARTS = {
    "versions": ("basics/versions/*.py", "basics"),
    "fitness": ("defects/checks/fitness.py", "defects/checks"),
    "lines": (
        "defects/series/lines.py defects/series/subject.py defects/counting/snapshot.py",
        "defects/series defects/counting/test_snapshot.py",
    ),
    "known": ("defects/series/known.py", "defects/series/test_known.py"),
    "unreleased": (
        "defects/counting/sweeps.py defects/series/unreleased.py reliability/forecast/next_release.py",
        "defects/counting/test_sweeps.py reliability/decision/test_next_release.py",
    ),
    "tracing": (
        "trackers/history/tracing.py trackers/history/ancestry.py trackers/history/changes.py",
        "trackers/history",
    ),
    "parts": (
        "defects/counting/parts.py reliability/assessment/like_use.py",
        "defects/counting/test_parts.py reliability/assessment/test_measures_of_use.py",
    ),
    "forecast": ("reliability/forecast/*.py", "reliability/forecast reliability/decision/test_next_release.py"),
    "decision": ("reliability/decision/*.py", "reliability/decision"),
    "ranking": ("reliability/assessment/ranking.py reliability/assessment/siblings.py", "reliability/assessment"),
    "overview": ("reliability/overview/*.py", "reliability/overview"),
    "lists": ("dependencies/lists/**/*.py", "dependencies/lists"),
    "packages": ("dependencies/packages/*.py", "dependencies/packages"),
    "product": ("dependencies/product/*.py", "dependencies/product"),
    "store": ("store/*.py", "store workspace"),
    "collecting": ("trackers/remote/**/*.py workspace/collecting/*.py", "trackers/remote workspace/collecting"),
    "scanning": (
        "workspace/packages/*.py workspace/products/*.py",
        "workspace/packages workspace/products dependencies/product",
    ),
    "wording": ("present/wording/*.py", "present/wording"),
}
_COPIED = ("srgm_core", "tests", "data", "pages", "docs", ".streamlit")
# Loaded once, before the forks. The project's own modules are loaded afresh for each mutant.
_LIBRARIES = ("duckdb", "filelock", "httpx", "hypothesis.strategies", "pandas", "pyarrow.compute", "scipy.special")
_PYTEST = ("-x", "--assert=plain", "--tb=no", "--import-mode=importlib", "-p", "no:cacheprovider", "--basetemp=scratch")
# A kill comes at a moment that varies, and so would the score.
_STEADY_TESTS = ("-k", "not a_killed_process")


class Survey:
    """A pytest plugin that notes how long each test takes, and which lines it runs."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self.tests_at: dict[Path, dict[int, list[str]]] = {}

    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        Coverage.current().switch_context(item.nodeid)
        _clear_caches()  # a result that an earlier test left would hide the lines that it comes from

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] += report.duration

    def run(self, sources: list[Path], tests: list[str]) -> "Survey | None":
        """None if a test fails."""
        coverage = Coverage(data_file=None, include=map(str, sources))
        with coverage.collect():
            status = pytest.main([*_PYTEST, *_STEADY_TESTS, *tests], [self])
        self.tests_at = {path: dict(coverage.get_data().contexts_by_lineno(str(path.resolve()))) for path in sources}
        return self if status == pytest.ExitCode.OK else None

    @property
    def quickest_first(self) -> list[str]:
        return sorted(self.seconds, key=self.seconds.__getitem__)

    def tests_for(self, mutant: Mutant) -> list[str]:
        """The tests that could notice it."""
        reaching = {test for line in mutant.lines for test in self.tests_at[mutant.path].get(line, ())}
        return [test for test in self.quickest_first if test in reaching or not mutant.lines]


class ChosenTests:
    """A pytest plugin that runs only some tests, in the order given."""

    def __init__(self, names: list[str]) -> None:
        self.names = names

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.names if name in by_name]

    def outcome(self) -> str:
        files = sorted({name.partition("::")[0] for name in self.names})
        passed = not files or pytest.main([*_PYTEST, *files], [self]) == pytest.ExitCode.OK
        return "survived" if passed else "failed"


def score(name: str, sample: int, seed: int) -> bool:
    """Print a part's survivors and its score. True if that reaches the goal."""
    patterns, test_paths = (words.split() for words in PARTS[name])
    sources = sorted(path for pattern in patterns for path in Path("srgm_core").glob(pattern))
    tests, began = [f"tests/{path}" for path in test_paths], time.monotonic()
    survey = _forked(lambda: Survey().run(sources, tests), seconds=1800)
    patience = 30 + 3 * (time.monotonic() - began)
    if survey is None or _forked(ChosenTests(survey.quickest_first).outcome, patience) != "survived":
        raise SystemExit(f"These tests must pass first, in any order: pytest {' '.join(tests)}")
    mutants = [mutant for path in sources for mutant in mutants_of(path)]
    size = min(sample or len(mutants), len(mutants))
    outcomes: Counter[str] = Counter()
    for number in sorted(random.Random(seed).sample(range(len(mutants)), size)):
        mutant = mutants[number]
        _write(mutant.path, mutant.source)
        outcome = _forked(ChosenTests(survey.tests_for(mutant)).outcome, patience) or "hung or crashed"
        _write(mutant.path, mutant.module.code)
        outcomes[outcome] += 1
        if outcome != "failed":
            print(f"  {outcome}: {mutant}", flush=True)
    noticed, seconds = size - outcomes["survived"], time.monotonic() - began
    print(f"{name}: {noticed}/{size} noticed ({noticed / size:.1%}), of {len(mutants)}, seed {seed}, {seconds:.0f} s")
    return noticed >= GOAL * size


def _clear_caches() -> None:
    modules = [module for name, module in sys.modules.items() if name.startswith("srgm_core.")]
    for module in modules:
        for value in vars(module).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


def _write(path: Path, source: str) -> None:
    """Bytecode is trusted by its file's size and second, which two mutants can share."""
    path.write_text(source, encoding="utf-8")
    for bytecode in path.parent.glob(f"__pycache__/{path.stem}.*"):
        bytecode.unlink()


def _forked(work: Callable[[], object], seconds: float) -> Any:
    """The work's result from a silent process of its own; None if that dies, or takes longer."""

    def answer(pipe: Connection) -> None:
        os.setpgid(0, 0)
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        pipe.send(work())

    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=answer, args=[theirs])
    child.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        assert child.pid
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # with any process that its tests started
        child.join()


def _stay_on_this_machine(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "socket.getaddrinfo" and arguments[0] not in ("127.0.0.1", "localhost"):
        raise OSError(f"A mutant asked for {arguments[0]}.")


def _work_in(folder: str) -> None:
    """A mutant may write to the default store, or ask a real tracker. So the copy has its own home, and no network."""
    for name in _COPIED:
        shutil.copytree(ROOT / name, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "app.py", folder)
    os.environ.update(HOME=folder, XDG_DATA_HOME=folder, PYTHONPATH=folder, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    sys.addaudithook(_stay_on_this_machine)
    sys.dont_write_bytecode = False
    sys.path.insert(0, folder)
    for library in _LIBRARIES:
        importlib.import_module(library)


def main() -> int:
    """Every part, unless some are chosen."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=PARTS, metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--sample", type=int, default=100, help="how many faults to draw in a part; 0 for all (100)")
    parser.add_argument("--seed", type=int, default=1, help="of the draw (1)")
    chosen = parser.parse_args()
    if unknown := set(chosen.parts) - set(PARTS):
        parser.error(f"There is no part {min(unknown)}. Choose from: {', '.join(PARTS)}.")
    with TemporaryDirectory() as folder, chdir(folder):
        _work_in(folder)
        passed = [score(name, chosen.sample, chosen.seed) for name in chosen.parts]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    raise SystemExit(main())
