"""srgm import. It stands apart from the other commands on the store, so that it need not load the assessment."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from srgm_core.cli.arguments import read_options
from srgm_core.cli.output import bullets, show
from srgm_core.present.elements.table import Table
from srgm_core.present.news import store_texts
from srgm_core.present.wording import file_reading
from srgm_core.store.catalog import catalog_of
from srgm_core.store.dataset_import import import_dataset
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File, examine_files
from srgm_core.trackers.files.release_dates import read_releases


def import_files(arguments: Namespace) -> None:
    store = Store(arguments.store)
    options = replace(read_options(arguments), remembered=catalog_of(store).mappings)
    examined = examine_files([File.open(Path(path)) for path in arguments.files], options, arguments.name)
    dataset = examined.dataset
    releases = None
    if arguments.release_dates:
        releases = read_releases(File.open(Path(arguments.release_dates)), dataset.name, options)
    kept = file_reading.column_notes(examined.layouts)
    imported = import_dataset(store, replace(dataset, notes=(*dataset.notes, *kept)), releases)
    show(f"{store_texts.holdings(imported)} {file_reading.recognised(dataset)}")
    for layout in examined.layouts:
        columns = Table(file_reading.COLUMNS_TITLE, file_reading.COLUMNS_HEADER, file_reading.column_rows(layout))
        show(columns, file_reading.unused_columns(layout))
    show(bullets("Notes", [note for note in imported.notes if note not in kept]))
