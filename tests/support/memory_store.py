"""A store that runs its real SQL in memory. Opening its file for every step would be most of a test's time."""

from contextlib import contextmanager
from itertools import count

import duckdb
import pytest

from srgm_core.store import schema
from srgm_core.store.store_file import Store

_STATES = count(1)


@pytest.fixture
def in_memory(monkeypatch):
    """For tests that are not about the file. Every Store is then this one."""
    memory, written = duckdb.connect(), []

    @contextmanager
    def transaction(keep):
        with memory.cursor() as db:  # closing rolls back what was not committed
            schema.begin_migrated(db)
            yield db
            if keep:
                db.commit()
                written.append(next(_STATES))

    monkeypatch.setattr(Store, "state", property(lambda _: written[-1] if written else None))
    monkeypatch.setattr(Store, "reading", lambda _: transaction(keep=False))
    monkeypatch.setattr(Store, "writing", lambda _, erasing=False: transaction(keep=True))
    with memory:
        yield
