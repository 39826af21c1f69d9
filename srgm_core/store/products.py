"""Products, and the checkups that were worked out for their rows."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError, StoreError
from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.product.checkup import Checkup
from srgm_core.dependencies.product.product import Product
from srgm_core.store.catalog import Catalog, catalog_of, checked_name, components_in
from srgm_core.store.components import remove_components
from srgm_core.store.records import UnknownKeyError, from_json, to_json
from srgm_core.store.staging import discard_collection
from srgm_core.store.store_file import Store

_TABLES = {"products": "name", "product_trackers": "product", "checkups": "product"}


class NewerProductError(StoreError):
    """The rest of the store can still be used."""


class KeptCheckup(NamedTuple):
    # The id of the component whose issues it quotes, so that it is erased with them.
    component: str | None
    checkup: Checkup


def load_product(store: Store, name: str) -> Product:
    with store.reading() as db:
        product = _product_in(db, name)
    if product is None:
        raise _missing(name)
    return product


def update_product(store: Store, name: str, change: Callable[[Product | None], Product]) -> Product:
    """Make or change a product, with no other writer in between. Nothing is written if it stays the same."""
    if name in catalog_of(store).products:
        stored = load_product(store, name)
        if change(stored) == stored:
            return stored
    with store.writing() as db:
        product = change(_product_in(db, name))
        purls = " ".join(dependency.package.purl for dependency in product.listed.dependencies)
        db.execute("DELETE FROM products WHERE name = ?", [name])
        db.execute(
            "INSERT INTO products VALUES (?, ?, ?, ?, ?)",
            [name, product.file_name, product.read_at, purls, to_json(product)],
        )
    return product


def change_product(store: Store, name: str, **changes: object) -> Product:
    """Set some fields of a stored product."""

    def changed(product: Product | None) -> Product:
        if product is None:
            raise _missing(name)
        return replace(product, **changes)  # type: ignore[arg-type]

    return update_product(store, name, changed)


def keep_outcome(store: Store, scanned: Product) -> None:
    """Keep when a scan went online and what it met, unless another run has brought another list meanwhile."""

    def changed(stored: Product | None) -> Product:
        if stored is None:
            raise _missing(scanned.name)
        if stored.listed != scanned.listed:
            return stored
        return replace(
            stored, scanned_at=scanned.scanned_at, troubles=scanned.troubles, history_troubles=scanned.history_troubles
        )

    update_product(store, scanned.name, changed)


def rename_product(store: Store, name: str, new_name: str) -> str:
    """Returns the tidied name."""
    new_name = checked_name(new_name)
    require_product(store, name)  # first, since reading an older store upgrades it, which is a write of its own
    with store.writing() as db:
        if new_name != name and new_name in catalog_of(store).products:
            raise InputError(f"The store already has a product {quoted(new_name)}. Choose another name.")
        for table, column in _TABLES.items():
            db.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", [new_name, name])
    return new_name


def serving_only(store: Store, name: str) -> list[str]:
    """The components that go with a product: its scans brought them in, and nothing else needs them."""
    catalog = catalog_of(store)
    with store.reading() as db:
        return _serving_only(db, catalog, name)


def _serving_only(db: DuckDBPyConnection, catalog: Catalog, name: str) -> list[str]:
    rows = db.execute(
        """SELECT name FROM (SELECT name, address, id FROM components UNION SELECT name, address, '' FROM collections)
        WHERE address IN (SELECT address FROM product_trackers GROUP BY address HAVING bool_and(product = $1))
        GROUP BY name HAVING NOT bool_or(id IN (
            SELECT component FROM checkups WHERE product != $1 AND component IS NOT NULL))""",
        [name],
    ).fetchall()
    return sorted(catalog.only_serving.intersection(component for (component,) in rows))


def delete_product(store: Store, name: str) -> None:
    """The components that only served it go too."""
    require_product(store, name)
    with store.writing(erasing=True) as db:
        serving, components = _serving_only(db, catalog_of(store), name), components_in(db)
        remove_components(db, [components[served] for served in serving if served in components])
        for served in serving:
            discard_collection(db, served)
        for table, column in _TABLES.items():
            db.execute(f"DELETE FROM {table} WHERE {column} = ?", [name])


def mark_scanned(store: Store, name: str, addresses: Collection[str]) -> None:
    """Record that these trackers are fetched for a product's sake. Call it first, so that a kill cannot lose it."""
    with store.reading() as db:
        marked = db.execute("SELECT address FROM product_trackers WHERE product = ?", [name]).fetchall()
    if new := set(addresses).difference(address for (address,) in marked):
        with store.writing() as db:
            db.execute("INSERT INTO product_trackers SELECT ?, unnest(?)", [name, sorted(new)])


def kept_checkups(store: Store, name: str, is_dated: bool, keys: Collection[str]) -> dict[str, KeptCheckup]:
    """Those with one of the `keys`. The others are out of date, and may be in another version's form.

    Those of an as-of date are kept apart, so that a look at the past does not displace today's.
    """
    with store.reading() as db:
        query = "SELECT key, component, content, listed FROM checkups WHERE product = ? AND is_dated = ?"
        rows = db.execute(query, [name, is_dated]).fetchall()
    return {
        key: KeptCheckup(component, replace(from_json(Checkup, content), listed=listed))
        for key, component, content, listed in rows
        if key in keys
    }


def kept_key(store: Store, name: str) -> str | None:
    """The key of any one of the checkups that have no as-of date."""
    with store.reading() as db:
        rows = db.execute("SELECT key FROM checkups WHERE product = ? AND NOT is_dated LIMIT 1", [name]).fetchall()
    return rows[0][0] if rows else None


def keep_checkups(store: Store, name: str, is_dated: bool, checkups: Mapping[str, KeptCheckup]) -> None:
    """One write, which replaces the earlier ones."""
    columns = {
        "key": list(checkups),
        "component": [kept.component for kept in checkups.values()],
        "content": [to_json(replace(kept.checkup, listed="[]")) for kept in checkups.values()],
        "listed": [kept.checkup.listed for kept in checkups.values()],
    }
    with store.writing() as db:
        db.register("incoming", pa.table({column: pa.array(values, pa.string()) for column, values in columns.items()}))
        db.execute("DELETE FROM checkups WHERE product = ? AND is_dated = ?", [name, is_dated])
        db.execute(
            """INSERT INTO checkups SELECT $1, $2, * FROM incoming WHERE $1 IN (SELECT name FROM products)
            AND (component IS NULL OR component IN (SELECT id FROM components))""",
            [name, is_dated],
        )
        db.unregister("incoming")


def _product_in(db: DuckDBPyConnection, name: str) -> Product | None:
    rows = db.execute("SELECT content FROM products WHERE name = ?", [name]).fetchall()
    try:
        return replace(from_json(Product, rows[0][0]), name=name) if rows else None
    except UnknownKeyError as unknown:
        raise NewerProductError(
            f"The product {quoted(name, 120)} was saved by a newer version: it holds {quoted(str(unknown))}, which "
            "this one does not know. It was left untouched. Upgrade SRGM Advisor."
        ) from None


def require_product(store: Store, name: str) -> None:
    """It need not be one that this version can read."""
    if name not in catalog_of(store).products:
        raise _missing(name)


def _missing(name: str) -> InputError:
    return InputError(f"The store has no product {quoted(name, 120)}. See what it has with srgm list.")
