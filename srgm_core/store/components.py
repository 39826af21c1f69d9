"""Load, change and remove the components in the store."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.reliability.assessment.settings import KEPT_OPTIONS
from srgm_core.store.catalog import (
    AMONG,
    Component,
    catalog_of,
    checked_name,
    component_in,
    components_in,
    mark_changed,
    mark_touched,
)
from srgm_core.store.histories import completed, histories_in
from srgm_core.store.packages import TiedPackages, tied_packages, untie_component
from srgm_core.store.pull_links import read_pull_links
from srgm_core.store.releases import dates_in, forget_releases, write_releases
from srgm_core.store.staging import discard_collection
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import ISSUE_SCHEMA, Counts, Dataset, Releases

# A new release date or rule changes the revision, but need not load or hold the issues a second time.
_ISSUES_IN_USE: WeakValueDictionary[tuple[str, datetime], pa.Table] = WeakValueDictionary()
_ISSUES_IN_A_BATCH = 150_000


def load_dataset(store: Store, component: Component) -> Dataset:
    """The component's data. It is read again only when it has changed."""
    return _load(store.path, component.name, component.revision)


def load_each(
    store: Store, components: Sequence[Component], packages: Mapping[str, TiedPackages] | None = None
) -> Iterator[tuple[Component, Dataset]]:
    """Many components' data, a batch in each pass over the file, and none of it cached. Deleted ones are skipped.

    `packages`, by the components' ids, take the place of all that the store has tied to them.
    """
    batches: list[list[str]] = []
    room = 0
    for component in components:
        if component.size > room:
            batches.append([])
            room = _ISSUES_IN_A_BATCH
        batches[-1].append(component.id)
        room -= component.size + 1
    for batch in batches:
        with store.reading() as db:
            present = [component for component in components_in(db).values() if component.id in batch]
            datasets = _datasets(db, present, packages)
        yield from zip(present, datasets, strict=True)


@lru_cache(maxsize=24)
def _load(path: Path, name: str, _revision: str) -> Dataset:
    with Store(path).reading() as db:
        return _datasets(db, [component_in(db, name)])[0]


def _datasets(
    db: DuckDBPyConnection, components: Sequence[Component], packages: Mapping[str, TiedPackages] | None = None
) -> list[Dataset]:
    ids = [" ".join(component.id for component in components)]
    rows = db.sql(f"FROM components WHERE id {AMONG}", params=ids).to_arrow_table().to_pylist()
    kept = {row["id"]: row for row in rows}
    issues = _issues_of(db, [component for component in components if component.tracker != "counts"])
    series = db.execute(f"FROM count_series WHERE component {AMONG}", ids).fetchall()
    counts = {
        owner: Counts(tuple(defects), effort and tuple(effort), unit, start)
        for owner, defects, effort, unit, start in series
    }
    dates: dict[str, dict[str, date]] = defaultdict(dict)
    dated = f"FROM release_dates WHERE component {AMONG} AND released IS NOT NULL"
    for owner, version, released, _ in db.execute(dated, ids).fetchall():
        dates[owner][version] = released
    planned = defaultdict(set)
    for owner, version, _ in db.execute(f"FROM unreleased WHERE component {AMONG}", ids).fetchall():
        planned[owner].add(version)
    histories = histories_in(db, [component.id for component in components])
    tied, datasets = tied_packages(db, [component.id for component in components], packages), []
    for component in components:
        owner = component.id
        dataset = replace(
            _described(component, kept[owner]),
            issues=issues.get(owner),
            counts=counts.get(owner),
            release_dates=dates[owner],
            unreleased=frozenset(planned[owner]),
        )
        datasets.append(completed(dataset, component, histories.get(owner), tied.get(owner)))
    return datasets


def _described(component: Component, kept: Mapping[str, Any]) -> Dataset:
    return Dataset(
        component.name,
        component.tracker,
        component.origin,
        notes=tuple(kept["notes"]),
        cut_short=kept["cut_short"] or "",
        partial=component.partial,
        count=tuple(kept["counted"]),
        ignore=tuple(kept["ignored"]),
        left=tuple(kept["left_words"]),
        rejected=tuple(kept["rejected_words"]),
        observed_until=kept["observed_until"],
        read_on=component.read_at.date(),
        complete_from=component.complete_from,
        archived=component.archived,
        address=component.web_address,
        absent=frozenset(kept["absent"]),
        stars=kept["stars"],
        last_activity=kept["last_activity"],
        missing=tuple(kept["shortfall"] or kept["gaps"] or ()) or None,
        pull_links=read_pull_links(kept["pull_links"]),
    )


def _issues_of(db: DuckDBPyConnection, components: Sequence[Component]) -> dict[str, pa.Table]:
    found = {component.id: _ISSUES_IN_USE.get((component.id, component.read_at)) for component in components}
    missing = [component for component in components if found[component.id] is None]
    if len(missing) == 1:  # sorting would double a large component's time and memory
        rows = db.sql("FROM issues WHERE component = ?", params=[missing[0].id]).to_arrow_table()
    elif missing:
        query = f"FROM issues WHERE component {AMONG} ORDER BY component, rowid"
        rows = db.sql(query, params=[" ".join(component.id for component in missing)]).to_arrow_table()
    else:
        return found
    sizes = {owner["values"]: owner["counts"] for owner in rows["component"].value_counts().to_pylist()}
    issues, start = rows.select(ISSUE_SCHEMA.names).cast(ISSUE_SCHEMA), 0
    for component in sorted(missing, key=lambda component: component.id):
        size = sizes.get(component.id, 0)
        found[component.id] = _ISSUES_IN_USE[component.id, component.read_at] = issues.slice(start, size)
        start += size
    return found


def weekly_activity(store: Store, component: Component) -> list[tuple[date, int, int]]:
    """Each calendar week's Monday, with the issues reported and resolved in it. Only whole weeks are given."""
    with store.reading() as db:
        query = "SELECT week, reported, resolved FROM weekly_counts WHERE component = ? AND week >= ? ORDER BY week"
        return db.execute(query, [component.id, component.complete_from or date.min]).fetchall()


def dated_releases(store: Store, component: Component) -> set[str]:
    with store.reading() as db:
        return set(dates_in(db, component.id))


def keep_release_dates(
    store: Store, name: str, dates: Mapping[str, date | None], listed: Releases | None = None
) -> None:
    """Keep the user's list of releases, and over it the dates that they typed. A date of None forgets a release."""
    typed = Releases({version: day for version, day in dates.items() if day})
    with store.writing() as db:
        component = mark_changed(db, name)
        mark_touched(db, name)
        write_releases(db, component, (listed or Releases()) | typed, by_user=True)
        if removed := dates.keys() - typed.dates.keys():
            # The date may be a package's, which has no row of its own.
            (dataset,) = _datasets(db, [component_in(db, name)])
            forget_releases(db, component, removed, dataset.release_dates)


def keep_rules(
    store: Store,
    name: str,
    count: Sequence[str],
    ignore: Sequence[str],
    left: Sequence[str] = (),
    rejected: Sequence[str] = (),
) -> None:
    """Keep filter decisions for every later assessment of the component."""
    with store.writing() as db:
        db.execute(
            "UPDATE components SET counted = ?, ignored = ?, left_words = ?, rejected_words = ? WHERE id = ?",
            [count, ignore, left, rejected, mark_changed(db, name)],
        )
        mark_touched(db, name)


def keep_options(store: Store, name: str, options: Mapping[str, Sequence[str]]) -> None:
    """Keep the user's threshold and parts. The data is the same, so nothing has to be loaded or fitted again."""
    with store.writing() as db:
        component = component_in(db, name)
        mark_touched(db, name)
        # A newer version may keep more than this one knows.
        unknown = {option: value for option, value in component.options.items() if option not in KEPT_OPTIONS}
        db.execute(
            "UPDATE components SET kept_options = ? WHERE id = ?", [json.dumps({**unknown, **options}), component.id]
        )


def keep_as_users(store: Store, name: str) -> None:
    """For a component that a scan may have brought, and that the user now collects for themselves."""
    if name in catalog_of(store).only_serving:
        with store.writing() as db:
            mark_touched(db, name)


def rename_component(store: Store, name: str, new_name: str) -> str:
    """Rename it in its scenarios, decisions and unfinished collection too. Returns the tidied name."""
    new_name = checked_name(new_name)
    with store.writing() as db:
        taken = db.execute("SELECT name FROM components UNION SELECT name FROM collections").fetchall()
        if new_name != name and (new_name,) in taken:
            raise InputError(f"The store already has a component {quoted(new_name)}. Choose another name.")
        component = mark_changed(db, name)
        mark_touched(db, name)
        db.execute("UPDATE components SET name = ? WHERE id = ?", [new_name, component])
        db.execute("UPDATE decisions SET source = ? WHERE component = ?", [new_name, component])
        followers = {"scenarios": "source", "collections": "name", "staged_issues": "name"}
        for table, column in followers.items():
            db.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", [new_name, name])
    return new_name


def delete_component(store: Store, name: str) -> None:
    """Its scenarios go with it. Recorded decisions stay, since they hold their own data."""
    with store.writing(erasing=True) as db:
        if discard_collection(db, name) and name not in components_in(db):
            return
        remove_components(db, [component_in(db, name)])


def remove_components(db: DuckDBPyConnection, components: Sequence[Component]) -> None:
    ids = [" ".join(component.id for component in components)]
    for table in ("issues", "count_series", "weekly_counts", "release_dates", "unreleased", "checkups", "histories"):
        db.execute(f"DELETE FROM {table} WHERE component {AMONG}", ids)
    for component in components:
        untie_component(db, component.id)
    db.execute(f"DELETE FROM scenarios WHERE source IN (SELECT name FROM components WHERE id {AMONG})", ids)
    for table in ("product_trackers", "touched_trackers"):
        db.execute(f"DELETE FROM {table} WHERE address IN (SELECT address FROM components WHERE id {AMONG})", ids)
    db.execute(f"DELETE FROM components WHERE id {AMONG}", ids)
