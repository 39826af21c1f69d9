"""Which of the user's patterns, options and waivers hold for a package."""

from datetime import date
from itertools import permutations

import pytest

from srgm_core.dependencies.product.choices import Choices, Waiver, fits
from tests.support.package_service import package

LIB = package("pypi:lib")


def test_of_the_waivers_that_fit_the_one_that_lasts_longest_holds_in_any_order():
    short, long, other = (Waiver(name, "why", date(year, 1, 1)) for name, year in [("lib", 1), ("l*", 2), ("x", 3)])
    assert {Choices(waivers=order).waiver_for(LIB) for order in permutations([short, long, other])} == {long}
    assert Choices(waivers=(other,)).waiver_for(LIB) is None


def test_later_choices_add_to_earlier_ones_and_replace_the_needs_of_the_same_pattern():
    first, second = (Waiver(name, "why", date(2020, 1, 1)) for name in "ab")
    earlier = Choices(("a", "b"), {"a": {"threshold": ("1",)}, "b": {}}, (first,), require_fetched=True)
    later = Choices(("b", "c"), {"a": {"only": ("x",)}}, (second,))
    assert earlier | later == Choices(("a", "b", "c"), {"a": {"only": ("x",)}, "b": {}}, (first, second), True)
    assert ((later | earlier).require_fetched, (later | later).require_fetched) == (True, False)


def test_one_fitting_pattern_makes_a_package_private():
    assert [Choices(patterns).is_private(LIB) for patterns in [("x", "l*"), ("x",), ()]] == [True, False, False]


@pytest.mark.parametrize(
    ("needs", "options"),
    [
        ({"other": {"threshold": ("1",)}}, {"threshold_share": ["5%"], "only": ["a"]}),
        ({"lib": {"only": ()}}, {"threshold_share": ["5%"]}),
        ({"lib": {"threshold": ("1",)}, "*": {"threshold": ("2",)}}, {"threshold": ["1"], "only": ["a"]}),
        ({"l*": {"threshold": ("1",)}, "*": {"threshold_share": ("2%",)}}, {"threshold_share": ["2%"], "only": ["a"]}),
    ],
)
def test_a_packages_own_options_outrank_patterns_and_those_the_components(needs, options):
    assert Choices(needs=needs).options_for(LIB, {"threshold_share": ["5%"], "only": ["a"]}) == options


@pytest.mark.parametrize(
    ("name", "pattern", "fitting"),
    [
        ("pypi:A_b", " pip:a.B ", True),
        ("npm:a_b", "a-b", False),
        ("npm:@o/a", "pkg:npm/%40o/*", True),
        ("maven:g:a", "maven:g/a", True),
        ("maven:g:a", "g:*", True),
        ("maven:g:a", "npm:*", False),
    ],
)
def test_a_pattern_is_spelled_as_its_system_allows(name, pattern, fitting):
    assert fits(package(name), pattern) == fitting
