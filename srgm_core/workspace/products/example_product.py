"""The example product. It is invented, and its dependencies are bundled real projects, so it needs no store."""

from collections.abc import Mapping
from datetime import date, datetime, time
from functools import cache

from srgm_core.basics.resources import DATA
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.lists.reading import read_dependency_list
from srgm_core.dependencies.product.policy_file import PolicyFile, read_policy
from srgm_core.dependencies.product.product import Product
from srgm_core.trackers.files.reading import File

EXAMPLE_PRODUCT = "example:product"
EXAMPLE_PRODUCT_NAME = "Skylark (invented)"
EXAMPLE_LIST, EXAMPLE_POLICY = DATA / "invented-product.cdx.json", DATA / "invented-product.toml"
# A day that the tallies of all its dependencies reach.
_SEEN_ON = date(2023, 6, 30)


@cache
def example_product() -> Product:
    listed, read_at = read_dependency_list(File.open(EXAMPLE_LIST)), datetime.combine(_SEEN_ON, time())
    return Product(EXAMPLE_PRODUCT_NAME, listed, EXAMPLE_LIST.name, read_at, policy=_policy().choices, as_of=_SEEN_ON)


def example_ties() -> Mapping[Package, str]:
    return _policy().ties


@cache
def _policy() -> PolicyFile:
    return read_policy(File.open(EXAMPLE_POLICY))
