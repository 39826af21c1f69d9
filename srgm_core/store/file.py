"""The store's file. A write changes a copy and then puts it in the store's place.

So a kill or a full disk leaves the file byte for byte as it was, and readers never wait for a writer,
although DuckDB allows no other process near a file that is open for writing.
"""

import errno
import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import duckdb
from duckdb import DuckDBPyConnection
from filelock import FileLock, Timeout
from platformdirs import user_data_path

from srgm_core.errors import StoreError
from srgm_core.store import schema

T = TypeVar("T")

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "enable_external_access": False,  # a restored file could hold views that read other files
}
_READER_PATIENCE, _WRITER_PATIENCE = 15, 300
# DuckDB shares one open database among a process's connections to a path. An overlap of two
# readers would thus keep a replaced file alive.
_ONE_READER = threading.RLock()


class Store:
    """A store file, which is made by the first write."""

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        chosen = path or os.environ.get("SRGM_STORE") or user_data_path("srgm-advisor", False) / "store.duckdb"
        self.path = Path(chosen).expanduser().resolve()

    @property
    def state(self) -> tuple[int, int, int] | None:
        """Changes with every write; None while there is no store."""
        with self._explained():
            try:
                status = self.path.stat()
            except FileNotFoundError:
                return None
        return status.st_ino, status.st_mtime_ns, status.st_size

    @contextmanager
    def reading(self) -> Iterator[DuckDBPyConnection]:
        """One consistent state of the store. An older format is migrated first."""
        with self._explained():
            if self.state is None:
                with duckdb.connect(config=_CONFIG) as empty:
                    schema.migrate(empty)
                    yield empty
                return
            with self.as_it_is() as (db, version):
                if version == len(schema.MIGRATIONS):
                    yield db
                    return
            with self.writing():
                pass
            with self.as_it_is() as (db, _):
                yield db

    @contextmanager
    def writing(self) -> Iterator[DuckDBPyConnection]:
        """One transaction: all of it takes effect, or none."""
        with self.replacing() as draft:
            if self.state is not None:
                self.copy_to(draft)
            with duckdb.connect(draft, config=_CONFIG) as db:
                db.begin()
                schema.migrate(db)
                yield db
                db.commit()
                db.execute("CHECKPOINT")  # closing would hide a full disk

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """A path to write the next store to. Writers take turns here."""
        draft = self._beside(".draft")
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not all(os.access(path, os.W_OK) for path in (self.path, self.path.parent) if path.exists()):
                raise PermissionError(errno.EACCES, "read-only")
            with FileLock(self._beside(".lock"), timeout=_WRITER_PATIENCE):
                _discard(draft)  # a killed writer may have left one
                try:
                    yield draft
                    self._put_in_place(draft)
                finally:
                    _discard(draft)

    @contextmanager
    def as_it_is(self) -> Iterator[tuple[DuckDBPyConnection, int]]:
        """The file, read-only and not migrated, with its format."""
        with self._explained(), _ONE_READER:
            with self.path.open("rb") as content:
                if content.read(12)[8:] != b"DUCK":
                    raise self._damaged("it is not a DuckDB file")
            with _patiently(lambda: duckdb.connect(self.path, read_only=True, config=_CONFIG)) as db:
                version = schema.format_of(db)
                if version is None:
                    raise self._damaged("it is another program's database")
                if version > len(schema.MIGRATIONS):
                    raise self._newer()
                yield db, version

    def copy_to(self, target: Path) -> None:
        """Copy the file, with the log that another program may have left beside it."""
        with self.as_it_is():
            shutil.copy(self.path, target)
            if _log_of(self.path).exists():
                shutil.copyfile(_log_of(self.path), _log_of(target))
                duckdb.connect(target, config=_CONFIG).close()

    def _put_in_place(self, draft: Path) -> None:
        with draft.open("r+b") as content:
            os.fsync(content.fileno())
        _log_of(self.path).unlink(missing_ok=True)
        _patiently(lambda: draft.replace(self.path))

    def _beside(self, suffix: str) -> Path:
        return self.path.with_name(self.path.name + suffix)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, duckdb.Error, UnicodeDecodeError) as error:
            raise self._explain(error) from error

    def _explain(self, error: Exception) -> StoreError:
        said = str(error).lower()
        if isinstance(error, Timeout) or _is_locked(error):
            return StoreError(f"Another program is holding the store {self.path}. Close it, and try again.")
        if any(sign in said for sign in ("no space", "quota", "file too large", "not enough space")):
            return StoreError(
                f"The disk of the store {self.path} is full. Nothing was changed. "
                "Free at least the store's size, or move the store with --store."
            )
        if isinstance(error, PermissionError) or "permission denied" in said or "read-only file" in said:
            return StoreError(
                f"The store {self.path} or its folder is read-only for you. Nothing was changed. "
                "Change the permissions, or choose another place with --store."
            )
        if isinstance(error, OSError):
            return StoreError(f"{self.path} cannot be a store: {error.strerror}. Name a file with --store.")
        if "newer version" in said or "version number" in said:
            return self._newer()
        return self._damaged(str(error).partition("\n")[0][:120])

    def _newer(self) -> StoreError:
        return StoreError(
            f"The store {self.path} is from a newer version, and was left untouched. Upgrade SRGM Advisor."
        )

    def _damaged(self, why: str) -> StoreError:
        return StoreError(
            f"The store {self.path} is damaged or is not a store ({why}). It was left untouched. "
            "Restore a backup (srgm restore FILE), or start a new store with --store."
        )


def _log_of(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


def _discard(draft: Path) -> None:
    for path in (draft, _log_of(draft)):
        with suppress(FileNotFoundError):
            path.unlink()


def _is_locked(error: Exception) -> bool:
    signs = ("could not set lock", "another process", "different configuration", "access is denied")
    return any(sign in str(error).lower() for sign in signs)


def _patiently(attempt: Callable[[], T]) -> T:
    """Wait out a SQL tool that has the file open or, on Windows, a reader."""
    deadline = time.monotonic() + _READER_PATIENCE
    while True:
        try:
            return attempt()
        except (duckdb.Error, PermissionError) as error:
            if not _is_locked(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
