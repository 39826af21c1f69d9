"""Load, change and remove the components in the store."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.collect.dataset import ISSUE_SCHEMA, Counts, Dataset, Releases
from srgm_core.store.catalog import Component, checked_name, component_in, components_in, mark_changed
from srgm_core.store.packages import tied_packages, untie_component, with_packages
from srgm_core.store.releases import dates_in, forget_releases, unreleased_in, write_releases
from srgm_core.store.staging import discard_collection
from srgm_core.store.store_file import Store

# A new release date or rule changes the revision, but need not load or hold the issues a second time.
_ISSUES_IN_USE: WeakValueDictionary[tuple[str, datetime], pa.Table] = WeakValueDictionary()


def load_dataset(store: Store, component: Component) -> Dataset:
    """The component's data. It is read again only when it has changed."""
    return _load(store.path, component.name, component.revision)


@lru_cache(maxsize=24)
def _load(path: Path, name: str, _revision: str) -> Dataset:
    with Store(path).reading() as db:
        component = component_in(db, name)
        owner = [component.id]
        (kept,) = db.sql("FROM components WHERE id = ?", params=owner).to_arrow_table().to_pylist()
        issues = counts = None
        if component.tracker == "counts":
            _, defects, effort, unit, start = db.execute("FROM count_series WHERE component = ?", owner).fetchall()[0]
            counts = Counts(tuple(defects), effort and tuple(effort), unit, start)
        else:
            issues = _issues_of(db, component)
        dates, unreleased = dates_in(db, component.id), unreleased_in(db, component.id)
        tied = tied_packages(db, component.id)
    dataset = Dataset(
        name,
        component.tracker,
        component.origin,
        issues,
        counts,
        dates,
        unreleased=unreleased,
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
    )
    return with_packages(dataset, tied)


def _issues_of(db: DuckDBPyConnection, component: Component) -> pa.Table:
    key = component.id, component.read_at
    if (issues := _ISSUES_IN_USE.get(key)) is None:
        query = db.sql("SELECT * EXCLUDE (component) FROM issues WHERE component = ?", params=[component.id])
        issues = _ISSUES_IN_USE[key] = query.to_arrow_table().cast(ISSUE_SCHEMA)
    return issues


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
        write_releases(db, component, (listed or Releases()) | typed, by_user=True)
        forget_releases(db, component, dates.keys() - typed.dates.keys())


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


def keep_options(store: Store, name: str, options: Mapping[str, Sequence[str]]) -> None:
    """Keep the user's threshold and parts. The data is the same, so nothing has to be loaded or fitted again."""
    with store.writing() as db:
        db.execute(
            "UPDATE components SET kept_options = ? WHERE id = ?", [json.dumps(options), component_in(db, name).id]
        )


def rename_component(store: Store, name: str, new_name: str) -> str:
    """Rename it in its scenarios, decisions and unfinished collection too. Returns the tidied name."""
    new_name = checked_name(new_name)
    with store.writing() as db:
        taken = db.execute("SELECT name FROM components UNION SELECT name FROM collections").fetchall()
        if new_name != name and (new_name,) in taken:
            raise InputError(f"The store already has a component {quoted(new_name)}. Choose another name.")
        component = mark_changed(db, name)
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
        component = component_in(db, name).id
        for table in ("issues", "count_series", "weekly_counts", "release_dates", "unreleased"):
            db.execute(f"DELETE FROM {table} WHERE component = ?", [component])
        untie_component(db, component)
        db.execute("DELETE FROM components WHERE id = ?", [component])
        db.execute("DELETE FROM scenarios WHERE source = ?", [name])
