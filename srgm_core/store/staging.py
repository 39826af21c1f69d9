"""Keep a running collection's pages apart from its component, and publish them once they allow a verdict."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, field
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.store.catalog import Collection, catalog_of, component_in, mark_changed
from srgm_core.store.claims import Claim
from srgm_core.store.dataset_import import Imported, write_dataset
from srgm_core.store.pull_links import pull_links_of, write_pull_links
from srgm_core.store.releases import write_releases
from srgm_core.store.stocktaking import IS_OPEN, find_gaps, is_clearly_short, open_keys_in
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import ISSUE_SCHEMA, Dataset, PullLinks, Releases
from srgm_core.trackers.issues.identity import merge_on_key
from srgm_core.trackers.remote.project import Project

# An administrator may correct the creation date of an issue or two.
_LEAST_REDATED = 3


class AnotherProjectError(InputError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"The address of {quoted(name)} now leads to another project, which has taken over its name. Nothing was "
            "changed. Find the old project's new address, and collect that under a new name (--name)."
        )


@dataclass(frozen=True)
class ProjectFacts:
    """What a collection has learnt about the project, besides its issues."""

    releases: Releases
    notes: tuple[str, ...]
    project: Project
    # The issues that the tracker counted, and the fewer that it gave.
    shortfall: tuple[int, int] | None = None
    # Where the issues are numbered one by one: the share of the numbers that a sound project may lack.
    usual_gaps: float | None = None
    pull_links: PullLinks = field(default_factory=dict)


@dataclass(frozen=True)
class HistoryStart:
    """The day from which a history is whole, the cursor to what is older, and about how many pages that is."""

    day: date | None
    cursor: str | None
    pages: int | None


def stage_pages(
    store: Store | Claim,
    collection: Collection,
    pages: Sequence[pa.Table],
    afresh: bool,
    links: PullLinks | None = None,
) -> None:
    """Keep pages together with the cursor that follows them."""
    with store.writing() as db:
        _stage(db, collection, pages, afresh, links or {})


def publish(
    claim: Claim, collection: Collection, pages: Sequence[pa.Table], afresh: bool, facts: ProjectFacts
) -> Imported:
    """Move a collection's pages into its component. A cursor that remains is kept for fetching older history."""
    is_refresh = collection.since is not None
    leaves_rows = not afresh or collection.name in catalog_of(claim.store).components
    with claim.writing(erasing=leaves_rows and not is_refresh) as db:
        _stage(db, collection, pages, afresh, facts.pull_links)
        if is_refresh:
            _require_same_issues(db, collection)
            _drop_strays(db, collection.name)
        imported = write_dataset(db, _staged(db, collection, facts), replacing=not is_refresh)
        _record_collection(db, collection, facts, partial=False)
        if not is_refresh:
            _record_beginning(db, collection)
        _take_stock(db, collection.name, facts, is_refresh)
        discard_collection(db, collection.name)
    return imported


def publish_partial(claim: Claim, collection: Collection, facts: ProjectFacts) -> None:
    """Make a partial component from an interrupted first collection. Its pages stay staged, so it can resume."""
    with claim.writing() as db:
        write_dataset(db, _staged(db, collection, facts))
        _record_collection(db, collection, facts, partial=True)
        _record_beginning(db, collection)


def add_older(claim: Claim, pages: Sequence[pa.Table], start: HistoryStart, facts: ProjectFacts) -> None:
    """Lengthen a shortened history. Without a cursor, it is then whole."""
    with claim.writing() as db:
        _add(db, claim.name, _joined(pages), facts)
        _record_history_start(db, claim.name, start)
        _take_stock(db, claim.name, facts)


def add_old_open(claim: Claim, pages: Sequence[pa.Table], cursor: str | None, facts: ProjectFacts) -> None:
    """Add open issues from before a shortened history, which stays as short. Without a cursor, these were the last."""
    with claim.writing() as db:
        db.register("pages", _joined(pages))
        _add(db, claim.name, db.sql(f"FROM pages WHERE {IS_OPEN}").to_arrow_table().cast(ISSUE_SCHEMA), facts)
        db.execute(
            "UPDATE components SET open_cursor = ?, has_old_open = ? WHERE name = ?", [cursor, not cursor, claim.name]
        )
        _take_stock(db, claim.name, facts)


def keep_project_facts(claim: Claim, facts: ProjectFacts) -> None:
    """Store the releases that were fetched after the issues, and the final notes."""
    with claim.writing() as db:
        component = mark_changed(db, claim.name)
        write_releases(db, component, facts.releases, by_user=False)
        db.execute("UPDATE components SET notes = ? WHERE id = ?", [facts.notes, component])


def accept_gaps(claim: Claim, facts: ProjectFacts) -> None:
    """Take the numbers that are missing so far for deleted issues. Later gaps, and the tracker's counts, still tell."""
    with claim.writing() as db:
        db.execute(
            """UPDATE components SET gaps_accepted_to =
            (SELECT max(try_cast(key AS BIGINT)) FROM issues WHERE component = $1)
            WHERE id = $1 AND gaps IS NOT NULL""",
            [mark_changed(db, claim.name)],
        )
        _take_stock(db, claim.name, facts)


def abandon(claim: Claim) -> None:
    """Forget what a collection has staged, and leave its component as it is."""
    with claim.writing() as db:
        discard_collection(db, claim.name)


def discard_collection(db: DuckDBPyConnection, name: str) -> bool:
    """Forget an unfinished collection; False if there was none."""
    db.execute("DELETE FROM staged_issues WHERE name = ?", [name])
    return bool(db.execute("DELETE FROM collections WHERE name = ?", [name]).fetchall()[0][0])


def _stage(
    db: DuckDBPyConnection, collection: Collection, pages: Sequence[pa.Table], afresh: bool, links: PullLinks
) -> None:
    if afresh:
        discard_collection(db, collection.name)
    earlier = pull_links_of(db, "collections", collection.name)
    db.execute("DELETE FROM collections WHERE name = ?", [collection.name])
    db.execute("INSERT INTO collections VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)", astuple(collection))
    write_pull_links(db, "collections", collection.name, {**earlier, **links})
    db.register("pages", pa.concat_tables([ISSUE_SCHEMA.empty_table(), *pages]))
    db.execute("INSERT INTO staged_issues BY NAME SELECT ? AS name, * FROM pages", [collection.name])


def _joined(pages: Sequence[pa.Table]) -> pa.Table:
    return merge_on_key([ISSUE_SCHEMA.empty_table(), *pages])[0]


def _add(db: DuckDBPyConnection, name: str, issues: pa.Table, facts: ProjectFacts) -> None:
    component, issues = component_in(db, name), _still_moved(db, name, issues)
    added = Dataset(name, component.tracker, component.origin, issues, notes=facts.notes, pull_links=facts.pull_links)
    write_dataset(db, added)
    write_releases(db, component.id, facts.releases, by_user=False)


def _still_moved(db: DuckDBPyConnection, name: str, issues: pa.Table) -> pa.Table:
    """A GitHub issue that became a discussion stays one, though REST shows it as fixed."""
    query = """SELECT key FROM issues WHERE resolution = 'moved'
    AND component IN (SELECT id FROM components WHERE name = ? AND tracker = 'github')"""
    moved = db.sql(query, params=[name]).to_arrow_table()["key"]
    stays = pc.and_(pc.is_in(issues["key"], moved), issues["resolved"].is_valid())
    resolutions = pc.if_else(stays, "moved", issues["resolution"])
    return issues.set_column(ISSUE_SCHEMA.get_field_index("resolution"), ISSUE_SCHEMA.field("resolution"), resolutions)


def _require_same_issues(db: DuckDBPyConnection, collection: Collection) -> None:
    """Without an id to go by, another project shows in that the same keys have other creation dates."""
    component = component_in(db, collection.name)
    if component.project_id and collection.project_id:
        return
    known, redated = db.execute(
        """SELECT count(*), count(*) FILTER (abs(date_diff('day', kept.created, staged.created)) > 2)
        FROM issues kept JOIN staged_issues staged USING (key) WHERE component = ? AND name = ?""",
        [component.id, collection.name],
    ).fetchall()[0]
    if redated >= _LEAST_REDATED and redated > known / 2:
        raise AnotherProjectError(collection.name)


def _drop_strays(db: DuckDBPyConnection, name: str) -> None:
    """Drop edited issues from before a shortened history, unless they are open. A few would misstate its years."""
    component = component_in(db, name)
    db.execute(
        f"""DELETE FROM staged_issues WHERE name = ? AND created < ?::DATE - 1 AND NOT {IS_OPEN}
        AND key NOT IN (SELECT key FROM issues WHERE component = ?)""",
        [name, component.complete_from, component.id],
    )


def _staged(db: DuckDBPyConnection, collection: Collection, facts: ProjectFacts) -> Dataset:
    query = f"SELECT {', '.join(ISSUE_SCHEMA.names)} FROM staged_issues WHERE name = ? ORDER BY rowid"
    issues, _ = merge_on_key([db.sql(query, params=[collection.name]).to_arrow_table().cast(ISSUE_SCHEMA)])
    return Dataset(
        collection.name,
        collection.tracker,
        collection.address,
        _still_moved(db, collection.name, issues),
        notes=facts.notes,
        address=collection.address,
        pull_links=pull_links_of(db, "collections", collection.name),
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
        last_activity = coalesce(?, last_activity), project_id = coalesce(?, project_id) WHERE name = ?""",
        [project.archived, project.stars, active_on, project.id, collection.name],
    )
    write_releases(db, component_in(db, collection.name).id, facts.releases, by_user=False)


def _record_beginning(db: DuckDBPyConnection, collection: Collection) -> None:
    """The collection's issues have replaced any others, and what was known of those holds no longer."""
    db.execute(
        """UPDATE components SET has_old_open = false, open_cursor = NULL, shortfall = NULL, open_checked = ?
        WHERE name = ?""",
        [collection.began.date(), collection.name],
    )
    start = HistoryStart(collection.complete_from, collection.cursor, collection.older_pages)
    _record_history_start(db, collection.name, start)


def _record_history_start(db: DuckDBPyConnection, name: str, start: HistoryStart) -> None:
    db.execute(
        "UPDATE components SET complete_from = ?, older_cursor = ?, older_pages = ? WHERE name = ?",
        [*astuple(start), name] if start.day and start.cursor else [None, None, None, name],
    )


def _take_stock(db: DuckDBPyConnection, name: str, facts: ProjectFacts, is_refresh: bool = False) -> None:
    """Record what is missing in the same transaction as the issues, so that no verdict is given without it."""
    component, project = component_in(db, name), facts.project
    counted, given = facts.shortfall or (0, 0)
    shortfall = [counted - given, counted] if is_clearly_short(counted - given, counted) else None
    gaps = find_gaps(db, component, facts.usual_gaps, project.open_issues) if facts.usual_gaps else None
    # GitHub's count less the stored issues leaves any pull requests. It also falls when an issue leaves the list.
    pulls = None if project.open_listed is None else project.open_listed - len(open_keys_in(db, component))
    db.execute(
        """UPDATE components SET shortfall = coalesce(shortfall, $2), gaps = $3, open_pulls = $4,
        open_checked = CASE WHEN NOT $5 OR $4::BIGINT >= greatest(open_pulls, 0) THEN open_checked END WHERE id = $1""",
        [component.id, shortfall, gaps, pulls, is_refresh],
    )
