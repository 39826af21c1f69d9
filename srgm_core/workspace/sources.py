"""Find the dataset that a source names, and apply the release dates that the user gives."""

import shlex
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from difflib import get_close_matches
from os import PathLike
from pathlib import Path

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.basics.versions import names_meant
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.dependencies.lists.package import parse_package
from srgm_core.dependencies.packages.naming import packages_called, written
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import load_dataset
from srgm_core.store.packages import stored_ties
from srgm_core.store.releases import still_unreleased
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.read_options import ReadOptions
from srgm_core.trackers.files.reading import File, read_files
from srgm_core.trackers.files.release_dates import read_releases
from srgm_core.workspace.examples import example_dataset, example_names


def source_meant(source: str, store: Store) -> str:
    """The component that a collected package leads to. Any other source is itself. Nothing is sent."""
    if source.startswith(EXAMPLE_PREFIX) or _is_file(source):
        return source
    catalog = catalog_of(store)
    if source in catalog.held:
        return source
    package, version = parse_package(source) or (None, None)
    if package and version:
        raise InputError(f"Name the package as {written(package)}, and its version with --release {version}.")
    ties = stored_ties(store)
    tied = [ties[meant] for meant in ([package] if package else packages_called(source)) if meant in ties]
    components = {tie.component: written(tie.package) for tie in tied if tie.component}
    if len(components) > 1:
        choices = listing(list(components.values()), last="or")
        raise InputError(f"Several collected packages are called {quoted(source)}. Write {choices}.")
    if package and not components:
        command = f"srgm collect {shlex.quote(written(package))}"
        raise InputError(f"{written(package)} has not been collected. Fetch it first: {command}")
    return next(iter(components), source)


def open_source(
    source: str, store: Store, options: ReadOptions | None = None, release_dates: str | PathLike[str] | None = None
) -> Dataset:
    """A file, which does not touch the store; or else a stored component or an example."""
    if _is_file(source):
        return with_release_dates(read_files([File.open(Path(source))], options), release_dates, options)
    return with_release_dates(open_named(source, store, "file or component"), release_dates, options)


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
    if packages_called(source):
        hint += f" If it is a package, fetch it first: srgm collect {shlex.quote(source)}"
    raise InputError(f"There is no {wanted} called {quoted(source, 300)}. {hint}")


def matched_dates(
    dataset: Dataset, ledger: Ledger, dates: Mapping[str, date | None], new: bool
) -> dict[str, date | None]:
    """Typed dates under the component's own names. An unknown name is refused as a slip, unless it is `new`."""
    known = list(dict.fromkeys([*ledger.named_versions, *dataset.release_dates, *sorted(dataset.unreleased)]))
    matched = {}
    for typed, released in dates.items():
        meant = names_meant(typed, known)
        # Where issues name no versions, a date is all that a release has.
        if len(meant) != 1 and not (released and (new or not ledger.named_versions)):
            close = meant or get_close_matches(typed, known, 5) or known
            choices = f" Did you mean {listing([quoted(name) for name in close], 5, 'or')}?" if close else ""
            cure = " If no issue names it yet, mark it as a new release (--new)." if released else ""
            raise InputError(f"{dataset.name} has no release {quoted(typed)}.{choices}{cure}")
        matched[meant[0] if len(meant) == 1 else typed] = released
    return matched


def kept_options(source: str, store: Store) -> dict[str, list[str]]:
    """The threshold and the parts that the user keeps with a stored component. Any other source has none."""
    is_stored = not source.startswith(EXAMPLE_PREFIX) and not _is_file(source)
    component = catalog_of(store).components.get(source) if is_stored else None
    return component.options if component else {}


def _is_file(source: str) -> bool:
    try:
        return Path(source).exists() and not Path(source).is_dir()
    except OSError:
        return False
