"""Find the dataset that a source names."""

from dataclasses import replace
from difflib import get_close_matches
from os import PathLike
from pathlib import Path

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.files import File, read_files
from srgm_core.collect.read_options import ReadOptions
from srgm_core.collect.release_dates import read_releases
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import load_dataset
from srgm_core.store.releases import still_unreleased
from srgm_core.store.store_file import Store
from srgm_core.workspace.examples import example_dataset, example_names


def open_source(
    source: str, store: Store, options: ReadOptions | None = None, release_dates: str | PathLike[str] | None = None
) -> Dataset:
    """A file, which does not touch the store; or else a stored component or an example."""
    try:
        is_file = Path(source).exists() and not Path(source).is_dir()
    except OSError:
        is_file = False
    dataset = (
        read_files([File.open(Path(source))], options) if is_file else open_named(source, store, "file or component")
    )
    return with_release_dates(dataset, release_dates, options)


def with_release_dates(dataset: Dataset, path: str | PathLike[str] | None, options: ReadOptions | None) -> Dataset:
    """The dataset with a file's list of releases laid over its own. Nothing is stored."""
    if path is None or dataset.counts:
        return dataset
    listed = read_releases(File.open(Path(path)), dataset.name, options)
    unreleased = still_unreleased(dataset.unreleased, dataset.release_dates, listed)
    return replace(dataset, release_dates={**dataset.release_dates, **listed.dates}, unreleased=unreleased)


def open_named(source: str, store: Store, wanted: str = "component") -> Dataset:
    """A stored component or an example. The app uses this, so that a link can never name a file."""
    if source in example_names():
        return example_dataset(source)
    catalog = catalog_of(store)
    if component := catalog.components.get(source):
        return load_dataset(store, component)
    if source in catalog.collections:
        raise InputError(f"The collection of {quoted(source)} is partial. Collect it again to resume.")
    close = [quoted(name) for name in get_close_matches(source, [*catalog.components, *example_names()])]
    hint = f"Did you mean {listing(close, last='or')}?" if close else "Check the name, or import it first."
    raise InputError(f"There is no {wanted} called {quoted(source, 300)}. {hint}")
