"""What a product's list and choices say, before anything is fetched."""

from datetime import date

import pytest

from srgm_core.dependencies.product.choices import Choices, Waiver
from srgm_core.dependencies.product.product import ListChange, VersionChange, change_between
from tests.support.product_rows import dependency, product

A, B = dependency("a", "1"), dependency("b", "1")


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        ([A], [A], None),
        ([A], [A, B], ListChange(added=(B.package,))),
        ([A, B], [A], ListChange(removed=(B.package,))),
        ([A], [dependency("a", "2")], ListChange(other_versions=(VersionChange(A.package, ("1",), ("2",)),))),
    ],
)
def test_how_a_list_differs_from_the_last(before, after, change):
    assert (change_between(product(*before).listed, product(*after).listed) or None) == change


def test_a_scan_is_about_what_may_be_direct_at_run_time_unless_it_is_about_everything():
    each = [A, dependency("b", direct=None), dependency("c", direct=False), dependency("d", dev=True)]
    assert list(map(product().wants, each)) == [True, True, False, False]
    assert all(map(product(everything=True).wants, each))
    assert (product(*each).tells_direct, product(A, *each[2:]).tells_direct) == (False, True)


def test_the_policy_file_outranks_the_choices_made_in_the_app():
    app, file = (Choices((name,), {"a": {"threshold": (name,)}}) for name in "12")
    assert product(choices=app, policy=file).in_force == Choices(("1", "2"), file.needs)


def test_the_policys_patterns_that_fit_nothing_are_named_once():
    policy = Choices(("a", "x"), {"x": {}, "y": {}}, (Waiver("z", "why", date(2020, 1, 1)),))
    assert product(A, B, policy=policy, choices=Choices(("w",))).unused_patterns == ["x", "y", "z"]
