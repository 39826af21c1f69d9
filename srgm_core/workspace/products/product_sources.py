"""Find the product that a command names, and lay the user's policy and ties over it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.dependencies.product.policy_file import PolicyFile, one_package, read_policy
from srgm_core.store.catalog import catalog_of, checked_name
from srgm_core.store.products import change_product, load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.packages.resolving import users_tie
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT
from srgm_core.workspace.products.reviewing import keep_list, name_for
from srgm_core.workspace.products.scanning import keep_users_ties


@dataclass(frozen=True)
class ProductSource:
    # A dependency list, a stored product or the example.
    source: str
    name: str | None = None
    # None leaves a stored product as it is.
    everything: bool | None = None
    policy: Path | None = None
    # From a package, as the user writes it, to an address or a stored component. They outrank the policy's.
    ties: Mapping[str, str] = field(default_factory=dict)


def prepare_product(store: Store, given: ProductSource, warn: Callable[[str], None] = lambda _: None) -> str:
    """Returns the product's name. All input is checked before anything is kept, and nothing is sent."""
    if given.source.startswith(EXAMPLE_PREFIX):
        return _example(given)
    policy = read_policy(File.open(given.policy)) if given.policy else PolicyFile()
    ties = {**policy.ties, **{one_package(package): source.strip() for package, source in given.ties.items()}}
    path = Path(given.source)
    is_stored = given.source in catalog_of(store).products and not path.is_file()
    if is_stored and given.name not in (None, given.source):
        raise InputError(
            f"{quoted(given.source)} is a stored product. Leave out --name, or rename it with srgm rename."
        )
    listed = load_product(store, given.source).listed if is_stored else read_dependency_list(File.open(path))
    packages = {dependency.package for dependency in listed.dependencies}
    if strays := [package.full_name for package in ties if package not in packages]:
        warn(f"The list does not have {listing(strays)}, so nothing was tied there. Check the spelling.")
    ties = {package: source for package, source in ties.items() if package in packages}
    for package, source in ties.items():
        if source:
            users_tie(store, package, source)
    name = given.source
    if not is_stored:
        # Every project has a requirements.txt, so the folder tells them apart.
        name = checked_name(given.name or name_for(listed, f"{path.absolute().parent.name}/{path.name}"))
    changes: dict[str, object] = {"policy": policy.choices} if given.policy else {}
    if given.everything is not None:
        changes["everything"] = given.everything
    if is_stored:
        change_product(store, name, **changes)
    else:
        keep_list(store, listed, path.name, name, **changes)
    keep_users_ties(store, ties)
    return name


def _example(given: ProductSource) -> str:
    if given.source != EXAMPLE_PRODUCT:
        raise InputError(f"{quoted(given.source)} is no dependency list. The example product is {EXAMPLE_PRODUCT}.")
    if given.name or given.policy or given.ties or given.everything:
        raise InputError(
            "The example is fixed. Leave out --name, --all, --map and --policy, or scan a list of your own."
        )
    return EXAMPLE_PRODUCT
