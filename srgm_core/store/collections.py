"""A collection's pages wait apart from the component until it ends, so that no one sees half of it."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from datetime import date

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.collect.dataset import ISSUE_SCHEMA, Dataset
from srgm_core.collect.issues import merge_on_key
from srgm_core.store.catalog import Collection
from srgm_core.store.file import Store
from srgm_core.store.importing import Imported, write_dataset


def stage_pages(store: Store, collection: Collection, pages: Sequence[pa.Table], afresh: bool) -> None:
    """Keep pages together with the cursor that follows them."""
    with store.writing() as db:
        if afresh:
            discard_collection(db, collection.name)
        db.execute("DELETE FROM collections WHERE name = ?", [collection.name])
        db.execute("INSERT INTO collections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(collection))
        db.register("pages", pa.concat_tables(pages))
        db.execute("INSERT INTO staged_issues SELECT ?, * FROM pages", [collection.name])


def publish(
    store: Store, collection: Collection, release_dates: Mapping[str, date], notes: Sequence[str], whole: bool
) -> Imported:
    """Move the staged issues into the component. Only a whole collection moves the mark and clears the stage."""
    with store.writing() as db:
        query = "SELECT * EXCLUDE (name) FROM staged_issues WHERE name = ? ORDER BY rowid"
        issues, _ = merge_on_key([db.sql(query, params=[collection.name]).to_arrow_table().cast(ISSUE_SCHEMA)])
        dataset = Dataset(
            collection.name, collection.tracker, collection.address, issues, None, release_dates, tuple(notes)
        )
        imported = write_dataset(db, dataset, replacing=whole and collection.since is None)
        db.execute(
            "UPDATE components SET address = ?, tracker = ?, partial = ?, collected_from = ? WHERE name = ?",
            [collection.address, collection.tracker, not whole, collection.began if whole else None, imported.name],
        )
        if whole:
            discard_collection(db, collection.name)
    return imported


def discard_collection(db: DuckDBPyConnection, name: str) -> bool:
    """Forget an unfinished collection; False if there was none."""
    db.execute("DELETE FROM staged_issues WHERE name = ?", [name])
    return bool(db.execute("DELETE FROM collections WHERE name = ?", [name]).fetchall()[0][0])
