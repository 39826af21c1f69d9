"""Put a dataset into the store."""

import json
from dataclasses import dataclass, replace
from uuid import uuid4

from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.store.catalog import Component, checked_name, components_in, mark_touched, now
from srgm_core.store.issue_keys import with_matching_keys
from srgm_core.store.issue_rows import Merge, merge_issues, replace_issues
from srgm_core.store.other_projects import merged_with, other_project_in
from srgm_core.store.pull_links import pull_links_of, write_pull_links
from srgm_core.store.releases import write_releases
from srgm_core.store.row_limit import weigh_row_limit
from srgm_core.store.stocktaking import fix_versions_unread_since
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Counts, Dataset, Releases
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.fields.headers import signature

_FIELD_NAMES = {
    "summary": "titles",
    "type": "types",
    "status": "statuses",
    "resolution": "resolutions",
    "priority": "priorities",
    "components": "components",
    "labels": "labels",
    "versions": "affected versions",
    "updated": "dates of last change",
    "resolved": "fix dates",
}
_FEW_FIX_VERSIONS = (
    "Many of the stored closed issues came without a Fix Version column, so none is used yet. "
    "Export them all again with that column, and import them under the same name."
)


@dataclass(frozen=True)
class Imported:
    """What an import changed. `size` is what the component now holds."""

    name: str
    unit: str
    added: int
    updated: int
    size: int
    notes: tuple[str, ...]


def import_dataset(store: Store, dataset: Dataset, releases: Releases | None = None) -> Imported:
    """Add or update a component in one transaction, with the user's list of releases."""
    with store.writing() as db:
        if other := other_project_in(db, dataset):
            dataset = replace(dataset, notes=(merged_with(other), *dataset.notes))
        imported = write_dataset(db, dataset, is_other=other is not None)
        component = components_in(db)[imported.name].id
        mark_touched(db, imported.name)
        if releases:
            write_releases(db, component, releases, by_user=True)
        if "fix_versions" not in dataset.absent and fix_versions_unread_since(db, component):
            imported = replace(imported, notes=(*imported.notes, _FEW_FIX_VERSIONS))
        for header, columns in dataset.mappings.items():
            if columns:
                db.execute("DELETE FROM mappings WHERE signature = ?", [signature(header)])
                db.execute("INSERT INTO mappings VALUES (?, ?)", [signature(header), json.dumps(dict(columns))])
    return imported


def write_dataset(
    db: DuckDBPyConnection, dataset: Dataset, replacing: bool = False, is_other: bool = False
) -> Imported:
    """Issues are updated by key, unless they are `replacing` those kept; counts always replace.

    `is_other` marks another project's issues, among which no stored one is looked for under a new key.
    """
    name = checked_name(dataset.name)
    existing = components_in(db).get(name)
    _require_same_kind(existing, dataset.tracker)
    component = existing.id if existing else _add_component(db, name, dataset)
    cut_short, moved = "", 0
    if existing and dataset.issues and not (replacing or is_other):
        dataset, moved = with_matching_keys(db, existing, dataset)
    if dataset.counts:
        merge = _replace_counts(db, component, dataset.counts, existing.size if existing else 0)
    else:
        cut_short = weigh_row_limit(db, component, dataset)
        merge = (merge_issues if existing and not replacing else replace_issues)(db, component, dataset)
    if replacing or (dataset.pull_links and not is_other):
        earlier = {} if replacing else pull_links_of(db, "components", name)
        write_pull_links(db, "components", name, {**earlier, **dataset.pull_links})
    listed = Releases(dataset.release_dates, dataset.released_undated, dataset.unreleased)
    write_releases(db, component, listed, by_user=False)
    notes = [*dataset.notes, *_notes_on_merge(merge, moved)]
    db.execute(
        """UPDATE components SET origin = ?, revision = ?, read_at = ?, size = ?, notes = ?,
        observed_until = greatest(observed_until, ?::DATE), web_address = coalesce(web_address, ?) WHERE id = ?""",
        [dataset.origin, uuid4().hex, now(), merge.size, notes, dataset.observed_until, dataset.address, component],
    )
    if cut_short and cut_short != dataset.cut_short:
        cut_short = (
            f"An earlier export may still lack issues. {cut_short} Import all of its parts together to settle that."
        )
    if cut_short:
        notes.append(cut_short)
    unit = dataset.counts.unit if dataset.counts else "issue"
    return Imported(name, unit, merge.added, merge.updated, merge.size, tuple(notes))


def _add_component(db: DuckDBPyConnection, name: str, dataset: Dataset) -> str:
    component = uuid4().hex
    db.execute(
        """INSERT INTO components (id, name, tracker, partial, counted, ignored, complete_from, archived)
        VALUES (?, ?, ?, ?, [], [], ?, ?)""",
        [component, name, dataset.tracker, dataset.partial, dataset.complete_from, dataset.archived],
    )
    return component


def _replace_counts(db: DuckDBPyConnection, component: str, counts: Counts, periods_before: int) -> Merge:
    db.execute("DELETE FROM count_series WHERE component = ?", [component])
    db.execute(
        "INSERT INTO count_series VALUES (?, ?, ?, ?, ?)",
        [component, counts.defects, counts.effort, counts.unit, counts.start],
    )
    size = len(counts.defects)
    updated = min(size, periods_before)
    return Merge(size - updated, updated, size)


def _require_same_kind(existing: Component | None, tracker: str) -> None:
    """Refuse to merge two trackers' data: the same key would mean different issues, and some would be lost."""
    kinds = {existing.tracker if existing else tracker, tracker}
    if existing and len(kinds) > 1 and ("counts" in kinds or "table" not in kinds):
        raise InputError(
            f"{quoted(existing.name)} holds another kind of data ({TRACKERS[existing.tracker].name}). "
            "Import this under another name (--name)."
        )


def _notes_on_merge(merge: Merge, moved: int) -> list[str]:
    notes = []
    if merge.stale:
        notes.append(f"The store already had a later state of {plural(merge.stale, 'issue')}, and kept it.")
    if merge.redated:
        notes.append(
            f"The creation date of {plural(merge.redated, 'issue')} changed. Check that this is the same project."
        )
    if fields := [_FIELD_NAMES[field] for field in merge.kept_fields if field in _FIELD_NAMES]:
        notes.append(f"The file has no {listing(fields, last='or')}, so the stored ones were kept.")
    if moved:
        notes.append(f"{plural(moved, 'issue')} had been stored under another key, as moved ones are.")
    return notes
