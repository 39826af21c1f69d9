"""A backup is a fresh copy of the store in the format that it has, without a trace of what was deleted."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from srgm_core.basics.errors import InputError
from srgm_core.store.catalog import catalog_of
from srgm_core.store.engine import compact
from srgm_core.store.faults import DamagedStoreError, NewerStoreError
from srgm_core.store.store_file import Store


def back_up(store: Store, target: Path) -> None:
    """Write a backup, which appears whole or not at all. The store is not changed, and not migrated."""
    if store.state is None:
        raise InputError(f"There is no store at {store.path} yet. Import something first.")
    if target.exists():
        raise InputError(f"{target} already exists. Choose another name for the backup.")
    _read_everything(store)
    with Store(target).replacing() as draft:
        store.copy_to(draft)
        compact(draft)
    target.with_name(target.name + ".lock").unlink(missing_ok=True)


def backup_bytes(store: Store) -> bytes:
    with TemporaryDirectory() as folder:
        target = Path(folder, "backup.duckdb")
        back_up(store, target)
        return target.read_bytes()


def restore(store: Store, name: str, content: bytes) -> Path | None:
    """Replace the store by a backup that has been read through. Returns where the old store was kept."""
    with store.replacing() as draft, TemporaryDirectory() as folder:
        backup = Store(Path(folder, "backup.duckdb"), scratch=True)
        backup.path.write_bytes(content)
        _require_whole(backup, name)
        shutil.copyfile(backup.path, draft)
        return store.keep_copy("restore") if store.state else None


def _require_whole(backup: Store, name: str) -> None:
    try:
        if not _read_everything(backup):
            raise DamagedStoreError(backup.path, "it is empty")
        with backup.writing():  # migrates it
            pass
        catalog_of(backup)
    except NewerStoreError as error:
        raise InputError(f"{name} is from a newer version. The store was not changed. Upgrade SRGM Advisor.") from error
    except DamagedStoreError as error:
        raise InputError(
            f"{name} is damaged or is no backup. The store was not changed. Choose a file made by Back up."
        ) from error


def _read_everything(store: Store) -> int:
    """Find any damage, which DuckDB notices only in the blocks that it reads. Returns the file's format."""
    with store.as_it_is() as (db, version):
        for (table,) in db.execute("SHOW TABLES").fetchall():
            name = table.replace('"', '""')
            db.execute(f'SELECT max(hash(COLUMNS(*))) FROM "{name}"').fetchall()
    return version
