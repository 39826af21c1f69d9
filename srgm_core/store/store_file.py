"""The store's file. A write changes a copy and then puts it in the store's place.

So a kill or a full disk leaves the file byte for byte as it was, and readers never wait for a writer,
although DuckDB allows no other process near a file that is open for writing.
"""

import errno
import glob
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from duckdb import DuckDBPyConnection
from filelock import FileLock
from platformdirs import user_data_path

from srgm_core.store import schema
from srgm_core.store.engine import DATABASE_SUFFIXES, Engine, compact, engine_of, patiently, replay_log
from srgm_core.store.faults import DamagedStoreError, NewerStoreError, UnwritableStoreError, explain

_WRITER_PATIENCE = 300


@dataclass(frozen=True)
class Upgrading:
    """What happens to a store of an older format. `tell` gets the sentence that says where the old file is kept."""

    # If not, reads use a migrated copy, and only a write changes the store.
    on_reading: bool = True
    tell: Callable[[str], object] = lambda news: print(news, file=sys.stderr)


# Any read may be the first, so a page sets this once instead of passing it to each.
UPGRADING = ContextVar("upgrading", default=Upgrading())  # noqa: B039 (it is frozen)


class Store:
    """A store file, which is made by the first write. A `scratch` file is migrated without keeping the old one."""

    def __init__(self, path: str | os.PathLike[str] | None = None, scratch: bool = False) -> None:
        self.scratch = scratch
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
                with self._engine.in_memory() as empty:
                    schema.begin_migrated(empty)
                    yield empty
                return
            with self.as_it_is() as (db, version):
                if version == len(schema.MIGRATIONS):
                    yield db
                    return
            with self._migrated().as_it_is() as (db, _):
                yield db

    def _migrated(self) -> "Store":
        """This store in today's format, or a migrated copy if it must stay as it is."""
        if UPGRADING.get().on_reading:
            with suppress(UnwritableStoreError), self.writing():
                return self
        return _migrated_copy(self.path, self.state)[0]

    @contextmanager
    def writing(self, erasing: bool = False) -> Iterator[DuckDBPyConnection]:
        """One transaction: all of it takes effect, or none. With `erasing`, no trace stays of what was deleted."""
        kept = None
        with self.replacing() as draft:
            if self.state is not None:
                self.copy_to(draft)
            with self._engine.drafting() as db:
                is_older = 0 < schema.begin_migrated(db) < len(schema.MIGRATIONS)
                yield db
                db.commit()
                db.execute("CHECKPOINT draft")  # closing would hide a full disk
            if erasing or is_older:  # earlier versions left what they deleted in the file
                compact(draft)
            if is_older and not self.scratch:
                kept = self.keep_copy("upgrade")
        if kept:
            UPGRADING.get().tell(
                f"The store was upgraded to this version's format. The old file is kept in {kept}, "
                "where the earlier version can still open it."
            )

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
        with self._explained(), self._engine.reading(self.state) as db:
            version = schema.format_of(db)
            if version is None:
                raise DamagedStoreError(self.path, "it is another program's database")
            if version > len(schema.MIGRATIONS):
                raise NewerStoreError(self.path)
            yield db, version

    def copy_to(self, target: Path) -> None:
        """Copy the file, with the log that another program may have left beside it."""
        with self.as_it_is():
            shutil.copy(self.path, target)
            target.chmod(target.stat().st_mode | stat.S_IWUSR)  # the copy of a read-only store is the user's own
            if _log_of(self.path).exists():
                shutil.copyfile(_log_of(self.path), _log_of(target))
                replay_log(target)
        self._engine.close_file()  # reading it for the copy has dropped this process's lock on it

    def keep_copy(self, occasion: str) -> Path:
        """Keep the file's exact bytes beside it, even if it is damaged. Call it within `replacing`."""
        kept = self.path.with_name(f"{self.path.stem}-before-{occasion}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.duckdb")
        unfinished = shutil.copy(self.path, self._beside(".draft.kept"))
        _flush(Path(unfinished))
        if _log_of(self.path).exists():
            shutil.copy(_log_of(self.path), _log_of(kept))
        return Path(unfinished).replace(kept)

    def kept_copies(self) -> list[Path]:
        return sorted(self.path.parent.glob(f"{glob.escape(self.path.stem)}-before-*.duckdb"))

    def _put_in_place(self, draft: Path) -> None:
        _flush(draft)
        _log_of(self.path).unlink(missing_ok=True)
        self._engine.close_file()
        patiently(lambda: draft.replace(self.path))

    @property
    def _engine(self) -> Engine:
        return engine_of(self.path, self._beside(".draft"))

    def _beside(self, suffix: str) -> Path:
        return self.path.with_name(self.path.name + suffix)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, duckdb.Error, UnicodeDecodeError) as error:
            raise explain(self.path, error) from error


@lru_cache(maxsize=1)
def _migrated_copy(path: Path, _state: object) -> tuple[Store, TemporaryDirectory[str]]:
    """A migrated copy in a temporary folder, which is removed when it drops out of the cache."""
    folder = TemporaryDirectory()
    copy = Store(Path(folder.name, path.name), scratch=True)
    with copy.replacing() as draft:
        Store(path).copy_to(draft)
    with copy.writing():
        return copy, folder


def _flush(path: Path) -> None:
    with path.open("r+b") as content:
        os.fsync(content.fileno())


def _log_of(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


def _discard(draft: Path) -> None:
    for suffix in (*DATABASE_SUFFIXES, ".fresh", ".fresh.wal", ".kept"):
        draft.with_name(draft.name + suffix).unlink(missing_ok=True)
