"""Products and their rows, made directly, with no store and no assessment."""

from dataclasses import replace
from datetime import datetime

from srgm_core.dependencies.lists.dependency_list import Dependency, DependencyList
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.checkup import Checkup, Gap
from srgm_core.dependencies.product.product import Product
from srgm_core.dependencies.product.rows import Row
from srgm_core.dependencies.product.standing import Remaining, Standing
from tests.support.data import on_day
from tests.support.package_service import package

_FIGURE = Remaining(1, 0, False, 1, 2, 3, None, "line", ())


def dependency(name, *versions, direct=True, dev=False):
    return Dependency(package(f"npm:{name}"), versions, direct, dev, ())


def product(*dependencies, unreadable=(), **about):
    listed = DependencyList("shop", "package.json", dependencies, unreadable, {})
    return Product("shop", listed, "package.json", datetime(2026, 1, 1), **about)


def standing(**changes):
    """By default, that of a lively tracker with a figure and no threshold."""
    return replace(Standing("lib", on_day(0), 50, 1, on_day(0), None, None, False, (), _FIGURE), **changes)


def row(name="a", tracker="chosen", component=None, direct=True, dev=False, gap=None, **more):
    """`more` has fields of the checkup and of the row."""
    found = {field: more.pop(field) for field in Checkup.__dataclass_fields__ if field in more}
    listed = dependency(name, direct=direct, dev=dev)
    return Row(listed, TrackerChoice(tracker), component, Checkup(gap or Gap(), **found), **more)
