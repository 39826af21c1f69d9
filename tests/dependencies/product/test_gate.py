"""What fails a build."""

import pytest

from srgm_core.dependencies.product.choices import Choices
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.dependencies.product.review import Review
from tests.support.product_rows import product, row, standing


def gate(*rows, level="replace", require_fetched=False, **about):
    return Review(product(policy=Choices(require_fetched=require_fetched), **about), rows).gate(level)


@pytest.mark.parametrize(
    ("given", "is_unchecked"),
    [
        ({}, True),
        ({"error": "no such part"}, True),
        ({"standing": standing(), "trouble": "the refresh failed"}, True),
        ({"standing": standing()}, False),
        ({"tracker": "unsupported"}, False),
        ({"tracker": "unresolved", "looked_up": True}, False),
        ({"tracker": "unresolved", "private": True}, False),
        ({"wanted": False, "error": "no such part"}, False),
        ({"waived": True}, False),
    ],
)
def test_whatever_a_scan_should_have_judged_and_did_not_fails_only_where_fetching_is_required(given, is_unchecked):
    strict = gate(row(**given), require_fetched=True)
    assert (strict.passed, len(strict.unchecked)) == (not is_unchecked, is_unchecked)
    assert gate(row(**given)).passed


@pytest.mark.parametrize(("level", "failing", "waived"), [("replace", "a", "c"), ("upgrade", "ab", "cd")])
def test_a_level_fails_on_its_advice_and_on_worse_unless_that_is_waived(level, failing, waived):
    replace, upgrade = {"flags": ("archived",)}, {"fixes": Fixes(1)}
    rows = [row("a", **replace, wanted=False), row("b", **upgrade)]
    rows += [row("c", **replace, waived=True), row("d", **upgrade, waived=True)]
    found = gate(*rows, level=level)
    names = ["".join(each.name for each in group) for group in (found.failing, found.waived)]
    assert (found.level, found.passed, names) == (level, False, [failing, waived])


def test_what_is_not_known_is_counted_beside_the_result():
    unknown = row(standing=standing())
    found = gate(unknown, unknown, row(), row(standing=standing(), wanted=False), unreadable=("x", "y", "z"))
    assert (found.unknown, len(found.unchecked), found.unreadable) == (2, 1, 3)


def test_a_review_totals_what_the_scan_is_about_apart_from_all():
    review = Review(product(), [row(), row(wanted=False)])
    assert (review.wanted.rows, review.listed.rows) == (review.rows[:1], review.rows)
