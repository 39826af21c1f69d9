"""Put a product into a store without a scan."""

from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.store.products import change_product
from srgm_core.workspace.products.keeping import keep_list, name_for


def add_list(store, file, name=None):
    listed = read_dependency_list(file)
    return keep_list(store, listed, file.name, name or name_for(listed, file.name))


def keep_choices(store, name, choices):
    return change_product(store, name, choices=choices)
