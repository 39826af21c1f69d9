"""Run tests against one mutant after another, in a copy of the project. It forks, so it needs POSIX."""

import importlib.util
import multiprocessing
import os
import shutil
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pytest
from coverage import Coverage

from benchmarks.mutants import Mutant

_COPIED = ("srgm_core", "tests", "data", "pages", ".streamlit")
# Loaded once, before the forks. The project's own modules are loaded afresh for each mutant.
_LIBRARIES = ("duckdb", "filelock", "httpx", "hypothesis.strategies", "pandas", "pyarrow.compute", "pyarrow.csv")
_PYTEST = ("-x", "--assert=plain", "--tb=no", "--import-mode=importlib", "-p", "no:cacheprovider")
_CACHED = {"assessment.evidence": "_gather", "series.versions": "read_version", "profile.peers": "_peers"}
_PATIENCE = 400  # seconds, after which a run counts as hung


@contextmanager
def working_copy(root: Path) -> Iterator[None]:
    """Work in a copy, with a home of its own: a mutant may write to the default store."""
    with TemporaryDirectory() as folder:
        for name in _COPIED:
            shutil.copytree(root / name, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(root / "app.py", folder)
        os.environ.update(HOME=folder, XDG_DATA_HOME=folder, PYTHONPATH=folder, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        sys.dont_write_bytecode = False
        os.chdir(folder)
        sys.path.insert(0, folder)
        for library in _LIBRARIES:
            importlib.import_module(library)
        try:
            yield
        finally:
            os.chdir(root)


@dataclass
class Survey:
    """A pytest plugin that notes how long each test takes, and which lines it runs."""

    seconds: dict[str, float] = field(default_factory=dict)
    tests_at: dict[tuple[str, int], list[str]] = field(default_factory=dict)

    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        """A result that an earlier test left in a cache would hide the lines that it comes from."""
        if coverage := Coverage.current():
            coverage.switch_context(item.nodeid)
        for name, function in _CACHED.items():
            if module := sys.modules.get(f"srgm_core.{name}"):
                getattr(module, function).cache_clear()

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] = self.seconds.get(report.nodeid, 0) + report.duration


@dataclass
class Trial:
    """A pytest plugin that runs only some tests, in their order, and notes the one that fails."""

    order: list[str]
    killer: str = ""

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.order if name in by_name]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.killer = report.nodeid


class Suite:
    """Tests that pass on the code as it is. `selection` is in pytest's arguments."""

    def __init__(self, selection: Sequence[str], sources: Sequence[str]) -> None:
        self.survey: Survey = _forked(lambda: _survey(selection, sources))
        if not self.survey:
            raise SystemExit(f"These tests must pass first: pytest {' '.join(selection)}")
        self.order = sorted(self.survey.seconds, key=self.survey.seconds.__getitem__)
        failed = _forked(lambda: _try(self.order))
        if failed != "":
            raise SystemExit(f"Without any mutant, the tests fail in another order: {failed}")

    def killer_of(self, mutant: Mutant) -> str:
        """The test that fails on the mutant, or "" if it survives."""
        reaching = {test for line in mutant.lines for test in self.survey.tests_at.get((mutant.path, line), ())}
        order = [test for test in self.order if test in reaching or not mutant.lines]
        if not order:
            return ""
        try:
            _write(mutant.path, mutant.source)
            killer = _forked(lambda: _try(order))
        finally:
            _write(mutant.path, mutant.original)
        if killer in self.order:  # it is likely to kill the next one too
            self.order.insert(0, self.order.pop(self.order.index(killer)))
        return "a hang or a crash" if killer is None else killer


def _write(path: str, source: str) -> None:
    """Bytecode is trusted by its file's size and second, which two mutants can share."""
    Path(path).write_text(source, encoding="utf-8")
    Path(importlib.util.cache_from_source(path)).unlink(missing_ok=True)


def _survey(selection: Sequence[str], sources: Sequence[str]) -> Survey | None:
    survey, coverage = Survey(), Coverage(data_file=None, include=sources)
    with coverage.collect():
        status = pytest.main([*_PYTEST, "--basetemp=scratch", *selection], [survey])
    for path in sources:
        for line, tests in coverage.get_data().contexts_by_lineno(str(Path(path).resolve())).items():
            survey.tests_at[path, line] = tests
    return survey if status == pytest.ExitCode.OK else None


def _try(order: list[str]) -> str:
    trial, files = Trial(order), sorted({test.partition("::")[0] for test in order})
    status = pytest.main([*_PYTEST, "--basetemp=scratch", *files], [trial])
    return "" if status == pytest.ExitCode.OK else trial.killer or "an import"


def _forked(work: Callable[[], object]) -> Any:
    """The work's result from a silent process of its own; None if that hangs or dies."""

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
        return ours.recv() if ours.poll(_PATIENCE) else None
    except EOFError:
        return None
    finally:
        assert child.pid
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)  # with any process that its tests started
        child.join()
