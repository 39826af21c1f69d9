"""What the store holds, read once for each state of its file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.dependencies.packages.facts import Sighting
from srgm_core.store.store_file import UPGRADING, Store

T = TypeVar("T")

LONGEST_NAME = 120
# For SQL. The values come as one text, parted by spaces, since DuckDB binds a long list slowly.
AMONG = "IN (SELECT unnest(string_split(?, ' ')))"


@dataclass(frozen=True)
class Component:
    """`size` counts issues or periods. `revision` changes whenever an assessment of it could."""

    id: str
    name: str
    tracker: str
    origin: str
    revision: str
    read_at: datetime
    size: int
    partial: bool
    # Where it was collected from. An imported file has none, and cannot be refreshed.
    address: str | None
    # The start of the last whole collection, by the tracker's clock.
    collected_from: datetime | None
    # Set for a shortened history: the day from which it is whole, and the tracker's cursor to what is older.
    complete_from: date | None
    older_cursor: str | None
    archived: bool
    # Where its issues can be read in a browser, if its address or its file shows that.
    web_address: str | None
    # The token itself is never kept.
    used_token: bool
    # The user's threshold and parts, as JSON.
    kept_options: str | None
    # The tracker's own id of the project.
    project_id: str | None
    # For a shortened history: about how many pages are older, whether the open issues among them are all here,
    # and if not, where their list goes on.
    older_pages: int | None
    has_old_open: bool
    open_cursor: str | None
    # When the open issues last matched the tracker's list. None if a count has put that in doubt.
    open_checked: date | None
    # The user has said that the numbers which are missing below this one are of deleted issues.
    gaps_accepted_to: int | None

    @property
    def options(self) -> dict[str, list[str]]:
        """The kept options, as `Settings.with_options` takes them."""
        return json.loads(self.kept_options or "{}")


@dataclass(frozen=True)
class Collection:
    """A collection that has not finished, and where it goes on."""

    name: str
    tracker: str
    address: str
    since: datetime | None
    began: datetime
    cursor: str | None
    fetched: int
    newest_first: bool = False
    # Where the newest come first: every issue reported from this day on has arrived.
    complete_from: date | None = None
    used_token: bool = False
    project_id: str | None = None
    older_pages: int | None = None


@dataclass(frozen=True)
class Scenario:
    """A saved assessment: its settings as JSON, and the verdict on the day it was saved."""

    name: str
    source: str
    settings: str
    title: str
    verdict: str
    headline: str
    reason: str
    saved_at: datetime

    @property
    def options(self) -> dict[str, list[str]]:
        """The settings, as `Settings.with_options` takes them."""
        return json.loads(self.settings)


@dataclass(frozen=True)
class RecordedDecision:
    id: str
    source: str
    choice: str
    note: str
    result: str
    product_version: str
    recorded_at: datetime
    # The id of the component that it was about; None for an example.
    component: str | None

    @cached_property
    def frozen(self) -> dict[str, Any]:
        return json.loads(self.result)


@dataclass(frozen=True)
class ProductEntry:
    name: str
    file_name: str
    read_at: datetime
    # The package URLs of its dependencies, parted by spaces.
    purls: str

    @property
    def size(self) -> int:
        return len(self.purls.split())


@dataclass(frozen=True)
class Catalog:
    """Everything but the issues themselves. Each mapping has the newest first."""

    components: Mapping[str, Component] = field(default_factory=dict)
    collections: Mapping[str, Collection] = field(default_factory=dict)
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    decisions: Mapping[str, RecordedDecision] = field(default_factory=dict)
    mappings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    products: Mapping[str, ProductEntry] = field(default_factory=dict)
    # The addresses that scans have fetched, and the ids of the components that products' packages are tied to.
    scanned: frozenset[str] = frozenset()
    depended_on: frozenset[str] = frozenset()
    sightings: Mapping[str, Sighting] = field(default_factory=dict)
    # The scanned addresses whose components the user has collected or changed.
    touched: frozenset[str] = frozenset()

    @cached_property
    def held(self) -> dict[str, Component | Collection]:
        """Every component, and each collection that has not made one yet."""
        return {**self.collections, **self.components}

    @cached_property
    def only_serving(self) -> frozenset[str]:
        """The components that a scan brought in, and that the user has neither touched nor decided on."""
        used = {scenario.source for scenario in self.scenarios.values()}
        used |= {decision.source for decision in self.decisions.values()}
        used |= {name for name, component in self.components.items() if component.options}
        brought = self.scanned - self.touched
        return frozenset(name for name, stored in self.held.items() if stored.address in brought) - used

    @cached_property
    def own_components(self) -> list[Component]:
        """Without those that only serve a product. Those that no product depends on come first."""
        own = [component for name, component in self.components.items() if name not in self.only_serving]
        return sorted(own, key=lambda component: component.id in self.depended_on)

    def sighting_of(self, address: str | None, name: str | None = None) -> Sighting | None:
        """The last look at an address, unless the component `name` has been read since."""
        sighting, stored = self.sightings.get((address or "").lower()), self.components.get(name or "")
        return None if sighting and stored and stored.read_at > sighting.seen_at else sighting

    def source_of(self, decision: RecordedDecision) -> str | None:
        """The present name of what a decision was about; None if it is gone, whatever has its name now."""
        if decision.source.startswith(EXAMPLE_PREFIX):
            return decision.source
        return next((stored.name for stored in self.components.values() if stored.id == decision.component), None)


def catalog_of(store: Store) -> Catalog:
    """The catalog, without opening the file if it has not changed."""
    state = store.state
    return Catalog() if state is None else _catalog(store.path, state, UPGRADING.get().on_reading)


@lru_cache(maxsize=4)
def _catalog(path: Path, _state: object, _upgrades: bool) -> Catalog:
    with Store(path).reading() as db:
        products = _rows(db, ProductEntry, "products", "name", "read_at")
        purls = {purl for product in products.values() for purl in product.purls.split()}
        ties = db.execute("SELECT purl, component FROM package_ties").fetchall()
        return Catalog(
            components_in(db),
            collections_in(db),
            _rows(db, Scenario, "scenarios", "name", "saved_at"),
            _rows(db, RecordedDecision, "decisions", "id", "recorded_at"),
            {signature: json.loads(columns) for signature, columns in db.execute("FROM mappings").fetchall()},
            products,
            frozenset(address for (address,) in db.execute("SELECT address FROM product_trackers").fetchall()),
            frozenset(component for purl, component in ties if purl in purls),
            _rows(db, Sighting, "sightings", "address", "seen_at"),
            frozenset(address for (address,) in db.execute("FROM touched_trackers").fetchall()),
        )


def components_in(db: DuckDBPyConnection) -> dict[str, Component]:
    return _rows(db, Component, "components", "name", "read_at")


def collections_in(db: DuckDBPyConnection) -> dict[str, Collection]:
    return _rows(db, Collection, "collections", "name", "began")


def component_in(db: DuckDBPyConnection, name: str) -> Component:
    return named(components_in(db), name)


def named(stored: Mapping[str, T], name: str) -> T:
    if name in stored:
        return stored[name]
    raise InputError(f"The store has no component {quoted(name)}. See what it has with srgm list.")


def mark_changed(db: DuckDBPyConnection, name: str) -> str:
    """Mark a component as changed, so that it is loaded again. Returns its id."""
    component = component_in(db, name).id
    db.execute("UPDATE components SET revision = ? WHERE id = ?", [uuid4().hex, component])
    return component


def mark_touched(db: DuckDBPyConnection, name: str) -> None:
    """The user has done something to a component, so it no longer goes with the product that brought it."""
    db.execute(
        """INSERT INTO touched_trackers (SELECT address FROM components WHERE name = $1
        UNION SELECT address FROM collections WHERE name = $1) INTERSECT SELECT address FROM product_trackers
        EXCEPT FROM touched_trackers""",
        [name],
    )


def _rows(db: DuckDBPyConnection, kind: type[T], table: str, key: str, moment: str) -> dict[str, T]:
    """A table's records by their `key`, those with the latest `moment` first."""
    columns = ", ".join(column.name for column in fields(kind))  # type: ignore[arg-type]
    records = [kind(*row) for row in db.execute(f"SELECT {columns} FROM {table}").fetchall()]
    # For so few rows, DuckDB's sort would take longer than the rest of the query.
    records.sort(key=lambda record: getattr(record, moment) or datetime.min, reverse=True)
    return {getattr(record, key): record for record in records}


def now() -> datetime:
    """The time in UTC, as the store keeps it."""
    return datetime.now(UTC).replace(tzinfo=None)


def checked_name(name: str) -> str:
    """The name with its spaces tidied. Refuses one that a component or a scenario cannot have."""
    name = " ".join(name.split())
    if not name or len(name) > LONGEST_NAME or any(ord(c) < 32 or 0xD800 <= ord(c) < 0xE000 for c in name):
        raise InputError(f"A name needs 1 to {LONGEST_NAME} printable characters. Choose another.")
    if name.startswith(EXAMPLE_PREFIX):
        raise InputError("Names that start with “example:” belong to the bundled examples. Choose another.")
    return name
