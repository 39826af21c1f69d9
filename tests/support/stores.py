"""Fill a store, and compare all of its rows before and after a change."""

import gzip
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pytest

from srgm_core import assess
from srgm_core.present.sections.saving import as_scenario, freeze
from srgm_core.store.catalog import Collection, catalog_of
from srgm_core.store.claims import Claim
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.saved import record_decision, save_scenario
from srgm_core.store.staging import stage_pages
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Releases
from tests.support.data import FIXTURES, issues_for, read

RELEASED_FORMATS = (1, 2)
WEEKLY = [9, 6, 4, 3, 2, 1, 1, 1]
COUNTS = "week,defects,effort\n" + "".join(f"{week},{count},2.5\n" for week, count in enumerate(WEEKLY, 1))


def dataset(content, name="mine", **fields):
    return replace(read(content), name=name, **fields)


def claim(store, name="prj"):
    return Claim(store, name, catalog_of(store))


def fill(store):
    """The bystander has the same keys and versions as "mine", so that a missing WHERE shows."""
    for name in ("mine", "bystander"):
        rows = [row | {"summary": f"Title of {name}"} for row in issues_for(WEEKLY)]
        source = dataset(rows, name, release_dates={"0.9": date(2019, 1, 1)}, mappings={(name,): {"created": name}})
        import_dataset(store, source, Releases({"1.0": date(2020, 1, 6)}, planned=frozenset({"9.0"})))
        assessment = assess(name, store=store.path, forecast=False)
        for number in (1, 2):
            save_scenario(store, as_scenario(f"{name} {number}", assessment))
            record_decision(store, freeze(assessment), "Wait", f"Note {number} on {name}")
        unfinished = Collection(
            name, "jira", f"https://example.org/projects/{name}", None, datetime(2021, 1, 1), "7", 2
        )
        stage_pages(store, unfinished, [source.issues.slice(0, 2)], afresh=True)
        import_dataset(store, dataset(COUNTS, f"{name} counts"))


@cache
def _filled_file():
    with TemporaryDirectory() as folder:
        fill(store := Store(Path(folder, "store.duckdb")))
        return store.path.read_bytes()


@pytest.fixture
def filled(store):
    """A store in which every table has rows of "mine" and of bystanders."""
    store.path.write_bytes(_filled_file())
    return store


def released_store(version):
    return gzip.decompress((FIXTURES / f"store-format-{version}.duckdb.gz").read_bytes())


def rows_of(store):
    with store.reading() as db:
        return _rows(db)


def rows_as_they_are(path):
    with duckdb.connect(path, read_only=True) as db:
        return _rows(db)


def _rows(db):
    tables = [table for (table,) in db.execute("SHOW TABLES").fetchall()]
    return {table: db.sql(f"FROM {table} ORDER BY ALL").to_arrow_table().to_pylist() for table in tables}


class Change:
    """The rows that went and the rows that came, by table. A table that is as it was is in neither."""

    def compare(self, before, after):
        self.gone, self.come = _missing(before, after), _missing(after, before)
        self.tables = {*self.gone, *self.come}

    def edits(self, table):
        """For each row that changed in place, its new values."""
        pairs = zip(self.gone[table], self.come[table], strict=True)
        return [{column: value for column, value in new.items() if value != old[column]} for old, new in pairs]


def _missing(these, those):
    missing = {}
    for table, rows in these.items():
        others = list(those[table])
        for row in rows:
            others.remove(row) if row in others else missing.setdefault(table, []).append(row)
    return missing


@contextmanager
def changing(store):
    change, before = Change(), rows_of(store)
    yield change
    change.compare(before, rows_of(store))
