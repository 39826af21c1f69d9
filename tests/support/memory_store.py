"""A store that runs its real SQL in memory. Starting DuckDB and making a file would be most of a test's time."""

from contextlib import contextmanager
from functools import cache
from itertools import count

import duckdb
import pytest

from srgm_core.store import schema
from srgm_core.store.store_file import Store

_STATES = count(1)


@cache
def _database():
    """One for the whole process, with the statement that empties it."""
    memory = duckdb.connect(config={"threads": 1})  # the workers already fill the cores
    schema.begin_migrated(memory)
    memory.commit()
    tables = [table for (table,) in memory.execute("SHOW TABLES").fetchall() if table != "srgm_format"]
    return memory, "; ".join(f"DELETE FROM {table}" for table in tables)


@pytest.fixture
def in_memory(monkeypatch):
    """For tests that are not about the file. Every Store is then this one."""
    (memory, emptying), written = _database(), []

    @contextmanager
    def transaction(keep):
        with memory.cursor() as db:  # closing rolls back what was not committed
            yield db.begin()
            if keep:
                db.commit()
                written.append(next(_STATES))

    monkeypatch.setattr(Store, "state", property(lambda _: written[-1] if written else None))
    monkeypatch.setattr(Store, "reading", lambda _: transaction(keep=False))
    monkeypatch.setattr(Store, "writing", lambda _, erasing=False: transaction(keep=True))
    yield
    if written:
        memory.execute(emptying)
