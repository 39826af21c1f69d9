"""The commands that list and look after the store."""

import shlex
from argparse import Namespace
from pathlib import Path
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.option_table import read_option
from srgm_core.cli.arguments import pairs, read_options
from srgm_core.cli.output import confirm, show, show_json, tell
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.present.news import history_news, store_texts
from srgm_core.present.tables import product_tables, store_tables
from srgm_core.present.wording import product_texts
from srgm_core.store import components, products
from srgm_core.store.backing_up import back_up, restore
from srgm_core.store.catalog import Catalog, Component, catalog_of
from srgm_core.store.histories import forget_history
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.trackers.files.release_dates import read_releases
from srgm_core.workspace.examples import example_names
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT
from srgm_core.workspace.sources import matched_dates, open_named


def list_store(arguments: Namespace) -> None:
    if arguments.examples:
        for source, name in example_names().items():
            show_json({"source": source, "name": name}) if arguments.json else print(f"{source:26}{name}")
        if not arguments.json:
            tell(f"The example for srgm scan is {EXAMPLE_PRODUCT}.")
        return
    catalog = catalog_of(Store(arguments.store))
    if arguments.products:
        _list_products(catalog, arguments.json)
        return
    if arguments.json:
        for component in catalog.components.values():
            show_json(_as_json(component) | {"only_serves_products": component.name in catalog.only_serving})
        return
    tables = [store_tables.components(catalog), store_tables.scenarios(catalog), store_tables.decisions(catalog)]
    tables.insert(0, product_tables.products(catalog))
    empty = "The store is empty. Fill it with srgm import or srgm collect, or see srgm list --examples."
    show(*tables, None if any(table.rows for table in tables) else empty)


def _list_products(catalog: Catalog, as_json: bool) -> None:
    if not as_json:
        show(
            product_tables.products(catalog)
            if catalog.products
            else "The store has no product. Add one with srgm scan."
        )
        return
    for entry in catalog.products.values():
        read_at = entry.read_at.isoformat(timespec="seconds")
        show_json({"name": entry.name, "file": entry.file_name, "dependencies": entry.size, "read_at": read_at})


def _means_product(arguments: Namespace, store: Store) -> bool:
    catalog, name = catalog_of(store), arguments.name
    is_component = name in catalog.held
    if is_component and name in catalog.products and not arguments.product:
        tell(
            f"A product is called {quoted(name, 120)} too. This is about the component; for the product, add --product."
        )
    return arguments.product or (name in catalog.products and not is_component)


def _as_json(component: Component) -> dict[str, Any]:
    is_counts = component.tracker == "counts"
    return {
        "name": component.name,
        "tracker": component.tracker,
        "origin": component.origin,
        "issues": None if is_counts else component.size,
        "periods": component.size if is_counts else None,
        "partial": component.partial,
        "read_at": component.read_at.isoformat(timespec="seconds"),
        "complete_from": component.complete_from and component.complete_from.isoformat(),
        "archived": component.archived,
    }


def releases(arguments: Namespace) -> None:
    store = Store(arguments.store)
    if arguments.forget_repository:
        forget_history(store, arguments.name)
        tell(history_news.forgotten(arguments.name))
    if arguments.repository is not None:
        from srgm_core.cli.fetching import fetch_repository  # not at the top, so that srgm list needs no HTTP

        fetch_repository(arguments, store)
    dataset = open_named(arguments.name, store)
    if dataset.counts:
        raise InputError(f"{dataset.name} is a series of counts, which has no releases. Import its issues instead.")
    from_file = None
    if arguments.file:
        from_file = read_releases(File.open(Path(arguments.file)), dataset.name, read_options(arguments))
    typed = pairs("--set", arguments.set, "3.0=2012-12-14", split_at_last=True)
    typed_dates = {release: read_option("release_date", text or None) for release, text in typed.items()}
    dates = matched_dates(dataset, ledger_of(dataset, Rules()), typed_dates, arguments.new)
    if dates or from_file:
        components.keep_release_dates(store, arguments.name, dates, from_file)
        dataset = open_named(arguments.name, store)
    ledger = ledger_of(dataset, Rules())
    listed, traced = store_tables.releases(dataset, ledger), history_news.traced(ledger)
    if arguments.json:
        for release in listed:
            released = release.released and release.released.isoformat()
            counted = {"defects": release.defects, "unreleased": release.unreleased}
            show_json({"release": release.name, "release_date": released, **counted})
    elif listed:
        show(store_tables.releases_table(listed))
    else:
        show("It names no versions. Keep release dates with --set or --file.")
    if traced:
        tell(traced) if arguments.json else show(traced)
    cure = f"Give the right one, or forget it: srgm releases {shlex.quote(arguments.name)} --forget-repository"
    if arguments.repository and (doubt := history_news.doubt(ledger, cure)):
        tell(doubt)


def rename(arguments: Namespace) -> None:
    store = Store(arguments.store)
    give_name = products.rename_product if _means_product(arguments, store) else components.rename_component
    tell(f"Renamed to {give_name(store, arguments.name, arguments.new_name)}.")


def delete(arguments: Namespace) -> None:
    store = Store(arguments.store)
    if _means_product(arguments, store):
        name = arguments.name
        products.require_product(store, name)
        confirm(product_texts.deletion_question(name, len(products.serving_only(store, name))), arguments)
        products.delete_product(store, name)
        tell(f"Deleted the product {quoted(name)}.")
        return
    if arguments.name not in catalog_of(store).collections:
        open_named(arguments.name, store)
    confirm(store_texts.deletion_question(arguments.name), arguments)
    components.delete_component(store, arguments.name)
    tell(f"Deleted {quoted(arguments.name)}.")


def backup(arguments: Namespace) -> None:
    back_up(Store(arguments.store), Path(arguments.file))
    tell(f"Wrote {arguments.file}.")


def restore_backup(arguments: Namespace) -> None:
    store, file = Store(arguments.store), File.open(Path(arguments.file), limit=None)
    if store.state is not None:
        confirm(store_texts.RESTORE_QUESTION, arguments)
    tell(store_texts.restored(restore(store, file.name, file.data)))
