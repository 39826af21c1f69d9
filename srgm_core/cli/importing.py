"""srgm import."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from srgm_core.cli.arguments import read_options
from srgm_core.cli.output import bullets, show
from srgm_core.collect.files import File, read_files
from srgm_core.collect.release_dates import read_release_dates
from srgm_core.store.catalog import catalog_of
from srgm_core.store.file import Store
from srgm_core.store.importing import import_dataset


def import_files(arguments: Namespace) -> None:
    """srgm import."""
    store = Store(arguments.store)
    options = replace(read_options(arguments), remembered=catalog_of(store).mappings)
    dataset = read_files([File.open(Path(path)) for path in arguments.files], options, arguments.name)
    dates = arguments.release_dates and read_release_dates(
        File.open(Path(arguments.release_dates)), dataset.name, options
    )
    imported = import_dataset(store, dataset, dates)
    show(imported.summary, bullets("Notes", imported.notes))
