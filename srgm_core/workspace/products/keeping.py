"""Take a dependency list into the store, under the name that the user gives or one of its own. Nothing is sent."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from srgm_core.basics.formatting import printable
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.product.product import Product, change_between, with_earlier_links
from srgm_core.store.catalog import LONGEST_NAME, catalog_of, checked_name, now
from srgm_core.store.products import load_product, update_product
from srgm_core.store.store_file import Store

ALL_OF_A_FOLDER = "*"
# Room for a folder and a number, which tell namesakes apart.
_LONGEST_FOLDER, _LONGEST_STEM = 30, LONGEST_NAME - 40


class _NamesakeError(Exception):
    """The name belongs to the product of another file."""


def name_for(listed: DependencyList, otherwise: str) -> str:
    """The list's own name for its product, made fit for the store."""
    return _fit(listed.product or otherwise, LONGEST_NAME) or "product"


def _fit(name: str, longest: int) -> str:
    return " ".join(printable(name).replace("example:", "example ").split())[:longest].strip()


def origin_of_list(*paths: Path) -> str:
    """A folder is written as all that it holds."""
    whole = sorted(str(path.resolve() / ALL_OF_A_FOLDER if path.is_dir() else path.resolve()) for path in paths)
    return os.pathsep.join(whole).encode(errors="replace").decode()


def keep_list(store: Store, listed: DependencyList, file_name: str, name: str, **changes: Any) -> Product:
    """`changes` sets other fields of the product in the same write."""
    name = checked_name(name)
    return update_product(store, name, lambda earlier: replace(_with_list(earlier, name, listed, file_name), **changes))


def keep_unnamed(
    store: Store, listed: DependencyList, file_name: str, origin: str, own_name: str, **changes: Any
) -> Product:
    """Many lists call themselves "frontend", so each file is a product of its own. A namesake gets a longer name."""

    def changed(name: str, earlier: Product | None) -> Product:
        if earlier and not _is_same_product(earlier, origin, listed):
            raise _NamesakeError
        return replace(_with_list(earlier, name, listed, file_name), origin=origin, **changes)

    names = map(checked_name, _names(store, own_name, origin))
    while True:
        name = next(names)
        with suppress(_NamesakeError):
            return update_product(store, name, partial(changed, name))


def _is_same_product(earlier: Product, origin: str, listed: DependencyList) -> bool:
    """One from the app or from an earlier version has no path, so half of the shorter list must be in the other."""
    if earlier.origin:
        return earlier.origin == origin
    before, after = ({it.package for it in each.dependencies} for each in (earlier.listed, listed))
    return 2 * len(before & after) >= min(len(before), len(after))


def _names(store: Store, own_name: str, origin: str) -> Iterator[str]:
    """A longer name that the file has already, then its own, then longer ones without end."""
    opening, folder = f"{own_name[:_LONGEST_STEM]} (", _fit(Path(origin).parent.name, _LONGEST_FOLDER)
    longer = (name for name in catalog_of(store).products if name.startswith(opening))
    yield from [name for name in longer if load_product(store, name).origin == origin]
    yield from (own_name, f"{opening}{folder})")
    yield from (f"{opening}{folder} {number})" for number in count(2))


def _with_list(earlier: Product | None, name: str, listed: DependencyList, file_name: str) -> Product:
    file_name = file_name.encode(errors="replace").decode()
    if earlier is None:
        return Product(name, listed, file_name, now())
    if earlier.listed == (listed := with_earlier_links(earlier.listed, listed)):
        return earlier
    change = change_between(earlier.listed, listed)
    return replace(earlier, listed=listed, file_name=file_name, read_at=now(), change=change)
