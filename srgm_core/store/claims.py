"""A collection writes only onto the data that it began from. It holds no lock while it waits for a tracker."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of, collections_in, components_in, named
from srgm_core.store.store_file import Store


class OvertakenError(InputError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"{quoted(name)} was renamed or deleted while it was being collected, or its data was replaced by a "
            "restore, an import or another collection. That was left as it is. Collect it again."
        )


class Claim:
    """The store, for the writes of one collection. `catalog` is what the collection saw when it began."""

    def __init__(self, store: Store, name: str, catalog: Catalog) -> None:
        self.store, self.name = store, name
        self._footing = self._footing_in(catalog)

    @contextmanager
    def writing(self, erasing: bool = False) -> Iterator[DuckDBPyConnection]:
        with self.store.writing(erasing=erasing) as db:
            self.require_current(Catalog(components_in(db), collections_in(db)))
            yield db
            footing = self._footing_in(Catalog(components_in(db), collections_in(db)))
        self._footing = footing

    @property
    def component(self) -> Component:
        """As it is stored now, once it has been published."""
        catalog = catalog_of(self.store)
        self.require_current(catalog)
        return named(catalog.components, self.name)

    def require_current(self, catalog: Catalog) -> None:
        if self._footing_in(catalog) != self._footing:
            raise OvertakenError(self.name)

    def _footing_in(self, catalog: Catalog) -> tuple[tuple[str, datetime] | None, Collection | None]:
        """A new rule or release date changes none of this, so the user may set them meanwhile."""
        component = catalog.components.get(self.name)
        return (component.id, component.read_at) if component else None, catalog.collections.get(self.name)
