"""The commands that list and look after the store."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.option_table import read_option
from srgm_core.cli.arguments import pairs, read_options
from srgm_core.cli.output import confirm, show, show_json, tell
from srgm_core.collect.files import File
from srgm_core.collect.release_dates import read_releases
from srgm_core.present import store_tables, store_texts
from srgm_core.series.ledger import ledger_of
from srgm_core.series.scope import Rules
from srgm_core.store import components
from srgm_core.store.backing_up import back_up, restore
from srgm_core.store.catalog import Component, catalog_of
from srgm_core.store.store_file import Store
from srgm_core.workspace.examples import example_names
from srgm_core.workspace.sources import matched_dates, open_named


def list_store(arguments: Namespace) -> None:
    if arguments.examples:
        for source, name in example_names().items():
            show_json({"source": source, "name": name}) if arguments.json else print(f"{source:26}{name}")
        return
    catalog = catalog_of(Store(arguments.store))
    if arguments.json:
        for component in catalog.components.values():
            show_json(_as_json(component))
        return
    tables = [store_tables.components(catalog), store_tables.scenarios(catalog), store_tables.decisions(catalog)]
    empty = "The store is empty. Fill it with srgm import or srgm collect, or see srgm list --examples."
    show(*tables, None if any(table.rows for table in tables) else empty)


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
    listed = store_tables.releases(dataset, ledger_of(dataset, Rules()))
    if arguments.json:
        for release in listed:
            released = release.released and release.released.isoformat()
            counted = {"defects": release.defects, "unreleased": release.unreleased}
            show_json({"release": release.name, "release_date": released, **counted})
    elif listed:
        show(store_tables.releases_table(listed))
    else:
        show("It names no versions. Keep release dates with --set or --file.")


def rename(arguments: Namespace) -> None:
    tell(f"Renamed to {components.rename_component(Store(arguments.store), arguments.name, arguments.new_name)}.")


def delete(arguments: Namespace) -> None:
    store = Store(arguments.store)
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
