"""What can be wrong with a store's file, as typed errors that name the cure."""

from pathlib import Path

from filelock import Timeout

from srgm_core.basics.errors import StoreError


class UnwritableStoreError(StoreError):
    """The store is read-only, or its disk is full. It can still be read."""


class NewerStoreError(StoreError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"The store {path} is from a newer version, and was left untouched. Upgrade SRGM Advisor.")


class DamagedStoreError(StoreError):
    def __init__(self, path: Path, why: str) -> None:
        super().__init__(
            f"The store {path} is damaged or is not a store ({why}). It was left untouched. "
            "Restore a backup (srgm restore FILE), or start a new store with --store."
        )


def explain(path: Path, error: Exception) -> StoreError:
    """Turn an error from the system or from DuckDB into one that names the cure."""
    if isinstance(error, Timeout) or is_locked(error):
        return StoreError(f"Another program is holding the store {path}. Close it, and try again.")
    if _mentions(error, "no space", "quota", "file too large", "not enough space"):
        return UnwritableStoreError(
            f"The disk of the store {path} is full. Nothing was changed. "
            "Free twice the store's size, or move the store with --store."
        )
    if isinstance(error, PermissionError) or _mentions(error, "permission denied", "read-only file"):
        return UnwritableStoreError(
            f"The store {path} or its folder is read-only for you. Nothing was changed. "
            "Change the permissions, or choose another place with --store."
        )
    if isinstance(error, OSError):
        return StoreError(f"{path} cannot be a store: {error.strerror}. Name a file with --store.")
    if _mentions(error, "newer version", "version number"):
        return NewerStoreError(path)
    return DamagedStoreError(path, str(error).partition("\n")[0][:120])


def is_locked(error: BaseException) -> bool:
    return _mentions(error, "could not set lock", "another process", "different configuration", "access is denied")


def _mentions(error: BaseException, *signs: str) -> bool:
    """DuckDB raises one class for every fault of a file, and gives the cause only as text."""
    return any(sign in str(error).lower() for sign in signs)
