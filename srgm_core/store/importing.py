"""Put a dataset into the store."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from uuid import uuid4

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.collect.dataset import Dataset
from srgm_core.collect.headers import signature
from srgm_core.collect.trackers import TRACKERS
from srgm_core.errors import InputError
from srgm_core.store.catalog import Component, checked_name, components_in, now
from srgm_core.store.file import Store
from srgm_core.words import plural, quoted


@dataclass(frozen=True)
class Imported:
    """What an import changed. `size` is what the component now holds."""

    name: str
    unit: str
    added: int
    updated: int
    size: int
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        """In a sentence."""
        changes = f" ({self.added:,} new, {self.updated:,} updated)" if self.added != self.size else ""
        return f"{self.name} holds {plural(self.size, self.unit)}{changes}."


def import_dataset(
    store: Store,
    dataset: Dataset,
    release_dates: Mapping[str, date] | None = None,
) -> Imported:
    """Add or update a component in one transaction, with the user's release dates."""
    with store.writing() as db:
        imported = write_dataset(db, dataset)
        write_release_dates(db, components_in(db)[imported.name].id, release_dates or {}, by_user=True)
        for header, columns in dataset.mappings.items():
            if columns:
                db.execute("DELETE FROM mappings WHERE signature = ?", [signature(header)])
                db.execute("INSERT INTO mappings VALUES (?, ?)", [signature(header), json.dumps(dict(columns))])
    return imported


def write_dataset(db: DuckDBPyConnection, dataset: Dataset, replace: bool = False) -> Imported:
    """Issues are updated by key, unless they `replace` those kept; counts always replace."""
    name = checked_name(dataset.name)
    existing = components_in(db).get(name)
    _require_same_kind(existing, dataset.tracker)
    component = existing.id if existing else uuid4().hex
    if not existing:
        db.execute(
            """INSERT INTO components (id, name, tracker, partial, counted, ignored, complete_from, archived)
            VALUES (?, ?, ?, ?, [], [], ?, ?)""",
            [component, name, dataset.tracker, dataset.partial, dataset.complete_from, dataset.archived],
        )
    notes = list(dataset.notes)
    if counts := dataset.counts:
        db.execute("DELETE FROM count_series WHERE component = ?", [component])
        db.execute(
            "INSERT INTO count_series VALUES (?, ?, ?, ?, ?)",
            [component, counts.defects, counts.effort, counts.unit, counts.start],
        )
        size = len(counts.defects)
        updated = min(size, existing.size) if existing else 0
        added, unit = size - updated, counts.unit
    else:
        before = existing.size if existing else 0
        updated, size = _write_issues(db, component, dataset.issues, notes, replace)
        added, unit = size - (updated if replace else before), "issue"
    write_release_dates(db, component, dataset.release_dates, by_user=False)
    # More batches of one export may follow one that stopped at a limit; only new issues show that they have.
    db.execute(
        """UPDATE components SET origin = ?, revision = ?, read_at = ?, size = ?, notes = ?,
        cut_short = CASE WHEN ? THEN ? ELSE cut_short END WHERE id = ?""",
        [dataset.origin, uuid4().hex, now(), size, notes, added > 0 or replace, dataset.cut_short, component],
    )
    db.execute(
        """UPDATE components SET observed_until = greatest(observed_until, ?::DATE),
        web_address = coalesce(web_address, ?) WHERE id = ?""",
        [dataset.observed_until, dataset.address, component],
    )
    return Imported(name, unit, added, updated, size, tuple(filter(None, [*notes, dataset.cut_short])))


def _require_same_kind(existing: Component | None, tracker: str) -> None:
    """Two trackers' keys mean different issues, so merging them would lose some."""
    kinds = {existing.tracker if existing else tracker, tracker}
    if existing and len(kinds) > 1 and ("counts" in kinds or "table" not in kinds):
        raise InputError(
            f"{quoted(existing.name)} holds another kind of data ({TRACKERS[existing.tracker].name}). "
            "Import this under another name (--name)."
        )


def _write_issues(
    db: DuckDBPyConnection, component: str, issues: pa.Table, notes: list[str], replace: bool
) -> tuple[int, int]:
    """The number of issues updated, and the number that the component then has."""
    db.register("incoming", issues)
    known, stale, moved = db.execute(
        """SELECT count(*), count(*) FILTER (kept.updated > incoming.updated),
        count(*) FILTER (abs(date_diff('day', kept.created, incoming.created)) > 2)
        FROM issues kept JOIN incoming USING (key) WHERE component = ?""",
        [component],
    ).fetchall()[0]
    if stale and not replace:
        notes.append(f"The store already had a later state of {plural(stale, 'issue')}, and kept it.")
    if moved:
        notes.append(f"The creation date of {plural(moved, 'issue')} changed. Check that this is the same project.")
    if replace:
        db.execute("DELETE FROM issues WHERE component = ?", [component])
    elif known:
        db.execute(
            """DELETE FROM issues USING incoming WHERE component = ? AND issues.key = incoming.key
            AND NOT coalesce(issues.updated > incoming.updated, false)""",
            [component],
        )
    newer = "WHERE key NOT IN (SELECT key FROM issues WHERE component = $1)" if stale else ""
    db.execute(f"INSERT INTO issues SELECT $1, * FROM incoming {newer}", [component])
    db.unregister("incoming")
    _refresh_weekly_counts(db, component)
    size = db.execute("SELECT count(*) FROM issues WHERE component = ?", [component]).fetchall()[0][0]
    return known if replace else known - stale, size


def _refresh_weekly_counts(db: DuckDBPyConnection, component: str) -> None:
    db.execute("DELETE FROM weekly_counts WHERE component = ?", [component])
    db.execute(
        """INSERT INTO weekly_counts SELECT $1, date_trunc('week', day), sum(reported), sum(closed) FROM (
            SELECT created::DATE AS day, count(*) AS reported, 0 AS closed FROM issues WHERE component = $1 GROUP BY 1
            UNION ALL SELECT resolved::DATE, 0, count(*) FROM issues WHERE component = $1 GROUP BY 1
        ) WHERE day IS NOT NULL GROUP BY 2""",
        [component],
    )


def write_release_dates(
    db: DuckDBPyConnection, component: str, dates: Mapping[str, date | None], by_user: bool
) -> None:
    """A date of None removes the release's. The tracker's dates never replace the user's."""
    if not dates:
        return
    db.register("dates", pa.table({"version": list(dates), "released": pa.array(dates.values(), pa.date32())}))
    db.execute(
        (
            "DELETE FROM release_dates WHERE component = ? AND version IN (SELECT version FROM dates) AND (? OR "
            "NOT by_user)"
        ),
        [component, by_user],
    )
    db.execute(
        """INSERT INTO release_dates SELECT $1, version, released, $2 FROM dates WHERE released IS NOT NULL
        AND version NOT IN (SELECT version FROM release_dates WHERE component = $1)""",
        [component, by_user],
    )
    db.unregister("dates")
