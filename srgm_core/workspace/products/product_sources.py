"""Find the product that a command names, and lay the user's policy and ties over it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.joining import read_together
from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.dependencies.product.choices import Choices
from srgm_core.dependencies.product.policy_file import PolicyFile, one_package, read_policy
from srgm_core.dependencies.product.product import Product
from srgm_core.store.catalog import catalog_of
from srgm_core.store.products import change_product, load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.packages.resolving import users_tie
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT
from srgm_core.workspace.products.keeping import ALL_OF_A_FOLDER, keep_list, keep_unnamed, name_for, origin_of_list
from srgm_core.workspace.products.scanning import keep_users_ties


@dataclass(frozen=True)
class ProductSource:
    # A dependency list, a folder, a stored product or the example.
    source: str
    name: str | None = None
    # None leaves a named product as it is.
    everything: bool | None = None
    policy: Path | None = None
    # From a package, as the user writes it, to an address or a stored component. They outrank the policy's.
    ties: Mapping[str, str] = field(default_factory=dict)
    # Further lists and folders of the same product.
    others: Sequence[str] = ()
    # Patterns for what a folder's search leaves out.
    excluded: Sequence[str] = ()

    @property
    def paths(self) -> list[Path]:
        return list(map(Path, dict.fromkeys((self.source, *self.others))))


class _OnDisk(NamedTuple):
    listed: DependencyList
    file_name: str
    # For a list that gives its product no name.
    usual_name: str


def prepare_product(store: Store, given: ProductSource, warn: Callable[[str], None] = lambda _: None) -> Product | str:
    """Returns this run's product, or the example's name. Input is checked before any is kept, and nothing is sent."""
    if given.source.startswith(EXAMPLE_PREFIX):
        return _example(given)
    policy = read_policy(File.open(given.policy)) if given.policy else PolicyFile()
    ties = {**policy.ties, **{one_package(package): source.strip() for package, source in given.ties.items()}}
    is_stored = _is_stored(store, given, warn)
    if is_stored and given.name not in (None, given.source):
        raise InputError(
            f"{quoted(given.source)} is a stored product. Leave out --name, or rename it with srgm rename."
        )
    if given.excluded and (is_stored or not any(path.is_dir() for path in given.paths)):
        raise InputError("--exclude leaves files out of a folder's search. Name a folder, or leave it out.")
    read = None if is_stored else _read(given, warn)
    listed = read.listed if read else load_product(store, given.source).listed
    packages = {dependency.package for dependency in listed.dependencies}
    if strays := [package.full_name for package in ties if package not in packages]:
        warn(f"The list does not have {listing(strays)}, so nothing was tied there. Check the spelling.")
    ties = {package: source for package, source in ties.items() if package in packages}
    for package, source in ties.items():
        if source:
            users_tie(store, package, source)
    changes: dict[str, object] = {"policy": policy.choices} if given.policy else {}
    if given.everything is not None:
        changes["everything"] = given.everything
    if read is None:
        product = change_product(store, given.source, **changes)
    elif given.name:
        product = keep_list(store, listed, read.file_name, given.name, origin=origin_of_list(*given.paths), **changes)
    else:
        product = _unnamed(store, given, read, changes, warn)
    keep_users_ties(store, ties)
    return product


def _is_stored(store: Store, given: ProductSource, warn: Callable[[str], None]) -> bool:
    """A folder is often named as its product is. It is then read afresh, unless that product came from a file."""
    path = Path(given.source)
    if given.others or given.source not in catalog_of(store).products or path.is_file():
        return False
    if path.is_dir():
        is_from_a_folder = (load_product(store, given.source).origin or "").endswith(ALL_OF_A_FOLDER)
        if is_from_a_folder or given.name not in (None, given.source):
            return False
        warn(f"This scans the stored product {quoted(given.source)}. For the folder, write ./{given.source}")
    return True


def _read(given: ProductSource, warn: Callable[[str], None]) -> _OnDisk:
    first, *others = given.paths
    if not (others or first.is_dir()):
        # Every project has a requirements.txt, so the folder tells them apart.
        usual_name = f"{first.absolute().parent.name}/{first.name}"
        return _OnDisk(read_dependency_list(File.open(first)), first.name, usual_name)
    lists = GivenLists.at(given.paths, given.excluded)
    for pattern in given.excluded:
        if not any(search.has_excluded_by(pattern) for search in lists.searches.values()):
            warn(f"--exclude {quoted(pattern)} fits no list and no folder. Write it from inside the scanned folder.")
    return _OnDisk(read_together(lists), lists.title, lists.top.name)


def _unnamed(
    store: Store, given: ProductSource, read: _OnDisk, changes: dict[str, object], warn: Callable[[str], None]
) -> Product:
    """Builds put many projects at one path, so only a name carries waivers and --all over from an earlier run."""
    own_name, taken = name_for(read.listed, read.usual_name), catalog_of(store).products
    product = keep_unnamed(store, read.listed, read.file_name, origin_of_list(*given.paths), own_name, **changes)
    if product.name != own_name and product.name not in taken:
        warn(
            f"The store has another list called {quoted(own_name, 120)}, so this one is kept apart, as "
            f"{quoted(product.name, 120)}, without its policy or private patterns. If it is the same one, give --name."
        )
    if product.policy != Choices() and not given.policy:
        warn("This file's earlier policy still holds, but for its waivers. For those, give --policy or --name.")
        product = replace(product, policy=replace(product.policy, waivers=()))
    return replace(product, everything=bool(given.everything))


def _example(given: ProductSource) -> str:
    if given.source != EXAMPLE_PRODUCT or given.others:
        raise InputError(f"{quoted(given.source)} is no dependency list. The example product is {EXAMPLE_PRODUCT}.")
    if given.name or given.policy or given.ties or given.everything:
        raise InputError(
            "The example is fixed. Leave out --name, --all, --map and --policy, or scan a list of your own."
        )
    return EXAMPLE_PRODUCT
