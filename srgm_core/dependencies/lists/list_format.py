"""The definition of a format."""

from collections.abc import Callable
from dataclasses import dataclass

from srgm_core.dependencies.lists.inventory import Inventory
from srgm_core.dependencies.lists.opening import Opening


@dataclass(frozen=True)
class ListFormat:
    # In words for users.
    name: str
    # A pattern for the usual names of its files, which count only where the content shows no format.
    file_names: str
    shows_in: Callable[[Opening], bool]
    read: Callable[[str, Inventory], None]
