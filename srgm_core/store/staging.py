"""Keep a running collection's pages apart from its component, and publish them once they allow a verdict."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from datetime import date

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.collect.dataset import ISSUE_SCHEMA, Dataset, Releases
from srgm_core.collect.issue_table import merge_on_key
from srgm_core.collect.remote.project import Project
from srgm_core.store.catalog import Collection, catalog_of, component_in, mark_changed
from srgm_core.store.dataset_import import Imported, write_dataset
from srgm_core.store.releases import write_releases
from srgm_core.store.store_file import Store


@dataclass(frozen=True)
class ProjectFacts:
    """What a collection has learnt about the project, besides its issues."""

    releases: Releases
    notes: tuple[str, ...]
    project: Project


def stage_pages(store: Store, collection: Collection, pages: Sequence[pa.Table], afresh: bool) -> None:
    """Keep pages together with the cursor that follows them."""
    with store.writing() as db:
        _stage(db, collection, pages, afresh)


def publish(
    store: Store, collection: Collection, pages: Sequence[pa.Table], afresh: bool, facts: ProjectFacts
) -> Imported:
    """Move a collection's pages into its component. A cursor that remains is kept for fetching older history."""
    is_refresh = collection.since is not None
    leaves_rows = not afresh or collection.name in catalog_of(store).components
    with store.writing(erasing=leaves_rows and not is_refresh) as db:
        _stage(db, collection, pages, afresh)
        if is_refresh:
            _drop_strays(db, collection.name)
        imported = write_dataset(db, _staged(db, collection, facts), replacing=not is_refresh)
        _record_collection(db, collection, facts, partial=False)
        if not is_refresh:
            _record_history_start(db, collection.name, collection.complete_from, collection.cursor)
        discard_collection(db, collection.name)
    return imported


def publish_partial(store: Store, collection: Collection, facts: ProjectFacts) -> None:
    """Make a partial component from an interrupted first collection. Its pages stay staged, so it can resume."""
    with store.writing() as db:
        write_dataset(db, _staged(db, collection, facts))
        _record_collection(db, collection, facts, partial=True)
        _record_history_start(db, collection.name, collection.complete_from, collection.cursor)


def add_older(
    store: Store, name: str, pages: Sequence[pa.Table], reached: date, cursor: str | None, facts: ProjectFacts
) -> Imported:
    """Lengthen a shortened history. Without a cursor, it is then whole."""
    with store.writing() as db:
        component = component_in(db, name)
        issues, _ = merge_on_key([ISSUE_SCHEMA.empty_table(), *pages])
        imported = write_dataset(db, Dataset(name, component.tracker, component.origin, issues, notes=facts.notes))
        write_releases(db, component.id, facts.releases, by_user=False)
        _record_history_start(db, name, reached, cursor)
    return imported


def keep_project_facts(store: Store, name: str, facts: ProjectFacts) -> None:
    """Store the releases that were fetched after the issues, and the final notes."""
    with store.writing() as db:
        component = mark_changed(db, name)
        write_releases(db, component, facts.releases, by_user=False)
        db.execute("UPDATE components SET notes = ? WHERE id = ?", [facts.notes, component])


def abandon(store: Store, name: str) -> None:
    """Forget what a collection has staged, and leave its component as it is."""
    with store.writing() as db:
        discard_collection(db, name)


def discard_collection(db: DuckDBPyConnection, name: str) -> bool:
    """Forget an unfinished collection; False if there was none."""
    db.execute("DELETE FROM staged_issues WHERE name = ?", [name])
    return bool(db.execute("DELETE FROM collections WHERE name = ?", [name]).fetchall()[0][0])


def _stage(db: DuckDBPyConnection, collection: Collection, pages: Sequence[pa.Table], afresh: bool) -> None:
    if afresh:
        discard_collection(db, collection.name)
    db.execute("DELETE FROM collections WHERE name = ?", [collection.name])
    db.execute("INSERT INTO collections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(collection))
    db.register("pages", pa.concat_tables([ISSUE_SCHEMA.empty_table(), *pages]))
    db.execute("INSERT INTO staged_issues SELECT ?, * FROM pages", [collection.name])


def _drop_strays(db: DuckDBPyConnection, name: str) -> None:
    """Drop edited issues from before a shortened history. They would make its missing years look quiet."""
    component = component_in(db, name)
    db.execute(
        """DELETE FROM staged_issues WHERE name = ? AND created < ?::DATE - 1
        AND key NOT IN (SELECT key FROM issues WHERE component = ?)""",
        [name, component.complete_from, component.id],
    )


def _staged(db: DuckDBPyConnection, collection: Collection, facts: ProjectFacts) -> Dataset:
    query = "SELECT * EXCLUDE (name) FROM staged_issues WHERE name = ? ORDER BY rowid"
    issues, _ = merge_on_key([db.sql(query, params=[collection.name]).to_arrow_table().cast(ISSUE_SCHEMA)])
    return Dataset(
        collection.name,
        collection.tracker,
        collection.address,
        issues,
        notes=facts.notes,
        address=collection.address,
    )


def _record_collection(db: DuckDBPyConnection, collection: Collection, facts: ProjectFacts, partial: bool) -> None:
    """Record a collection on its component. The day that it began is the as-of date, where a refresh starts."""
    began = None if partial else collection.began
    db.execute(
        """UPDATE components SET address = $2, partial = $3, collected_from = $4, observed_until = $4::TIMESTAMP::DATE,
        used_token = used_token OR $5 WHERE name = $1""",
        [collection.name, collection.address, partial, began, collection.used_token],
    )
    project = facts.project
    active_on = project.last_activity and project.last_activity.date()
    db.execute(
        """UPDATE components SET archived = coalesce(?, archived), stars = coalesce(?, stars),
        last_activity = coalesce(?, last_activity) WHERE name = ?""",
        [project.archived, project.stars, active_on, collection.name],
    )
    write_releases(db, component_in(db, collection.name).id, facts.releases, by_user=False)


def _record_history_start(db: DuckDBPyConnection, name: str, complete_from: date | None, cursor: str | None) -> None:
    db.execute(
        "UPDATE components SET complete_from = ?, older_cursor = ? WHERE name = ?",
        [complete_from, cursor, name] if complete_from and cursor else [None, None, name],
    )
