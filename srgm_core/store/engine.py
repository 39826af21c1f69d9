"""DuckDB for one store. Starting it takes ten times as long as opening a file, so a process starts it once."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection
from tenacity import Retrying, retry_if_exception, stop_after_delay, wait_fixed

from srgm_core.store.faults import DamagedStoreError, is_locked

# A database, and the files that DuckDB makes beside it.
DATABASE_SUFFIXES = ("", ".wal", ".wal.checkpoint", ".wal.recovery")
_NO_EXTENSIONS: dict[str, Any] = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
_READER_PATIENCE = 15
# DuckDB gives back the memory of such a write only when it is closed.
_LARGE_WRITE_SECONDS = 0.5
_STARTING = threading.Lock()
# The engines that the running command or page has read through. None where each read closes the file again.
_KEPT_OPEN: ContextVar[set["Engine"] | None] = ContextVar("kept open", default=None)


@contextmanager
def store_kept_open() -> Iterator[None]:
    """For a command or a page's run: a store is opened by the first read, and again only after it has changed."""
    # On Windows an open file cannot be replaced, so keeping it would hold up another program's write.
    with nullcontext() if os.name == "nt" or _KEPT_OPEN.get() is not None else _keeping(set()):
        yield


@contextmanager
def store_left_free() -> Iterator[None]:
    """For a wait on a tracker or on the user, which should not keep a SQL tool from the file."""
    for engine in _KEPT_OPEN.get() or ():
        engine.close_file()
    with _keeping(None):
        yield


@contextmanager
def _keeping(engines: set["Engine"] | None) -> Iterator[None]:
    before = _KEPT_OPEN.set(engines)
    try:
        yield
    finally:
        _KEPT_OPEN.reset(before)
        for engine in engines or ():
            engine.close_file()


class Engine:
    """It can reach the store and its draft, and no other file: a restored store could hold views that read others."""

    def __init__(self, path: Path, draft: Path) -> None:
        self._path, self._draft = path, draft
        self._db = self._started()
        # Readers take turns, since an overlap of two would keep a replaced file open.
        self._turn, self._readers = threading.RLock(), 0
        # The state that the file had when it was opened. None while it is closed.
        self._opened_in: object = None

    @contextmanager
    def reading(self, state: object) -> Iterator[DuckDBPyConnection]:
        """The store, read-only. `state` is the file's, from just before."""
        with self._turn:
            if self._opened_in != state:
                self.close_file()
            if self._opened_in is None:
                self._open_file()
                self._opened_in = state
            self._readers += 1
            kept = _KEPT_OPEN.get()
            try:
                with self._db.cursor() as db:
                    yield db.execute("USE store")
            except BaseException:
                kept = None  # the file may be damaged
                raise
            finally:
                self._readers -= 1
                if kept is None:
                    self.close_file()
                else:
                    kept.add(self)

    @contextmanager
    def in_memory(self) -> Iterator[DuckDBPyConnection]:
        """An empty database. What is not committed there is gone afterwards."""
        with self._turn, self._db.cursor() as db:
            yield db

    @contextmanager
    def drafting(self) -> Iterator[DuckDBPyConnection]:
        """The draft, for the one writer whose turn it is."""
        began = time.process_time()
        try:
            self._run(f"ATTACH {_literal(self._draft)} AS draft (TYPE duckdb)")
            with self._db.cursor() as db:
                yield db.execute("USE draft")
        finally:
            self._run("DETACH DATABASE IF EXISTS draft")
            if time.process_time() - began > _LARGE_WRITE_SECONDS:
                self.close_file(restarting=True)

    def _started(self) -> DuckDBPyConnection:
        db = duckdb.connect(config=_NO_EXTENSIONS | {"temp_directory": f"{self._path}.tmp"})
        files = (f"{file}{suffix}" for file in (self._path, self._draft) for suffix in DATABASE_SUFFIXES)
        return db.execute(
            f"SET allowed_paths = [{', '.join(map(_literal, files))}]; SET enable_external_access = false"
        )

    def _open_file(self) -> None:
        with self._path.open("rb") as content:
            if content.read(12)[8:] != b"DUCK":
                raise DamagedStoreError(self._path, "it is not a DuckDB file")
        patiently(lambda: self._run(f"ATTACH {_literal(self._path)} AS store (TYPE duckdb, READ_ONLY)"))

    def close_file(self, restarting: bool = False) -> None:
        """A reader that is still at work closes it later. Only the writer may restart DuckDB."""
        if self._turn.acquire(blocking=False):
            try:
                if not self._readers and self._opened_in is not None:
                    self._opened_in = None
                    self._run("DETACH store")
                if restarting and not self._readers:
                    self._db.close()
                    self._db = self._started()
            finally:
                self._turn.release()

    def _run(self, statement: str) -> None:
        with self._db.cursor() as db:  # threads cannot share one connection
            db.execute(statement)


def engine_of(path: Path, draft: Path) -> Engine:
    """The one that all of this process's threads share."""
    with _STARTING:
        return _engine_of(path, draft, os.getpid())


@lru_cache(maxsize=4)
def _engine_of(path: Path, draft: Path, _process: int) -> Engine:
    """A forked process has none of its parent's threads, so it needs an engine of its own."""
    return Engine(path, draft)


def patiently(attempt: Callable[[], object]) -> None:
    """Wait out a SQL tool that has the file open or, on Windows, a reader."""
    Retrying(
        retry=retry_if_exception(is_locked),
        stop=stop_after_delay(_READER_PATIENCE),
        wait=wait_fixed(0.05),
        reraise=True,
    )(attempt)


def replay_log(path: Path) -> None:
    """Take the log that lies beside a closed file into it."""
    duckdb.connect(path, config=_NO_EXTENSIONS | {"enable_external_access": False}).close()


def compact(path: Path) -> None:
    """Rewrite a closed file. DuckDB leaves deleted rows in its free blocks, and never gives the space back."""
    fresh = path.with_name(path.name + ".fresh")
    with duckdb.connect(config=_NO_EXTENSIONS) as db:
        db.execute(f"ATTACH {_literal(path)} AS used (TYPE duckdb, READ_ONLY)")
        db.execute(f"ATTACH {_literal(fresh)} AS fresh (TYPE duckdb)")
        db.execute("SET enable_external_access = false")  # only now, since it forbids ATTACH
        db.execute("COPY FROM DATABASE used TO fresh")
        db.execute("CHECKPOINT fresh")  # closing would hide a full disk
    fresh.chmod(path.stat().st_mode)
    fresh.replace(path)


def _literal(path: Path | str) -> str:
    """ATTACH takes no parameters."""
    return "'{}'".format(str(path).replace("'", "''"))
