"""A row's state and advice, the order of the rows, and their totals."""

from itertools import pairwise

import pytest

from srgm_core.defects.checks.findings import Partial, TooFewReports
from srgm_core.dependencies.product.checkup import Gap
from srgm_core.dependencies.product.fixes import Fixes
from srgm_core.dependencies.product.review import Review, changes_between
from srgm_core.dependencies.product.rows import Totals, in_order
from tests.support.data import on_day
from tests.support.product_rows import product, row, standing

JUDGED, FAILS, PASSES = standing(), standing(verdict="choose-another"), standing(verdict="adopt")


@pytest.mark.parametrize(
    ("given", "state"),
    [
        ({"standing": JUDGED, "private": True, "tracker": "unsupported"}, "judged"),
        ({"standing": standing(complete_from=on_day(0))}, "judged"),
        ({"standing": standing(unfit=(TooFewReports.id,))}, "too-small"),
        ({"standing": standing(unfit=(TooFewReports.id,), complete_from=on_day(0))}, "not-fetched"),
        ({"standing": standing(unfit=(Partial.id,))}, "not-fetched"),
        ({"error": "no such part"}, "unsupported"),
        ({"tracker": "unsupported"}, "unsupported"),
        ({"tracker": "unresolved", "private": True}, "private"),
        ({"private": True, "looked_up": True}, "not-fetched"),
        ({"tracker": "unresolved", "looked_up": True}, "unresolved"),
        ({"tracker": "unresolved"}, "not-fetched"),
    ],
)
def test_the_state(given, state):
    assert row(**given).state == state


@pytest.mark.parametrize(
    ("given", "advice", "needs_attention"),
    [
        ({"flags": ("archived",), "fixes": Fixes(1)}, "replace", True),
        ({"flags": ("deprecated",), "waived": True}, "replace", False),
        ({"standing": FAILS, "fixes": Fixes(1)}, "replace", True),
        ({"standing": PASSES, "fixes": Fixes(1)}, "upgrade", False),
        ({"standing": JUDGED, "fixes": Fixes(0, closed=0, by_patch=1)}, "upgrade", False),
        ({"standing": PASSES}, "unknown", False),
        ({"standing": PASSES, "fixes": Fixes(0, doubt="shortened")}, "unknown", False),
        ({"standing": standing(verdict="not-enough-data"), "fixes": Fixes(0)}, "unknown", False),
        ({"standing": JUDGED, "fixes": Fixes(0, closed=2)}, "keep", False),
        ({"standing": JUDGED, "fixes": Fixes(0)}, "keep", False),
        ({"standing": JUDGED}, "unknown", False),
        ({"standing": standing(remaining=None), "fixes": Fixes(0)}, "unknown", False),
        ({"standing": PASSES, "flags": ("silent",)}, "unknown", True),
    ],
)
def test_the_advice(given, advice, needs_attention):
    assert (row(**given).advice, row(**given).needs_attention) == (advice, needs_attention)


def behind(days):
    return Gap(in_use_on=on_day(0), newest_on=on_day(days), behind=1)


def test_each_row_comes_before_the_next_whatever_their_names():
    upgrade = {"standing": JUDGED, "fixes": Fixes(1)}
    ranked = [
        {"flags": ("archived",), "dev": True, "wanted": False},
        {"standing": FAILS, "flags": ("silent",), "dev": True},
        {"standing": FAILS},
        {"flags": ("silent",)},
        upgrade | {"fixes": Fixes(1, by_patch=1), "direct": False},
        upgrade | {"gap": behind(1)},
        upgrade | {"fixes": Fixes(99, severe=9)},
        {"fixes": Fixes(1, severe=1)},
        upgrade | {"direct": False},
        upgrade | {"dev": True},
        {"standing": FAILS, "waived": True},
        {"standing": PASSES, "fixes": Fixes(0)},
        {},
        {"standing": PASSES, "wanted": False},
    ]
    for first, second in pairwise(ranked):
        assert [each.name for each in in_order([row("a", **second), row("z", **first)])] == ["z", "a"], first
    assert [each.name for each in in_order([row("b"), row("a")])] == ["a", "b"]


def test_totals_count_each_row_under_one_cause():
    totals = Totals(
        [
            row(flags=("archived", "silent"), standing=FAILS, component="x"),
            *[row(standing=FAILS, component="x")] * 2,
            row(flags=("silent",), component="y"),
            *[row(flags=("silent",))] * 2,
        ]
    )
    assert (totals.abandoned, totals.failing, totals.silent, totals.trackers) == (1, 2, 3, 2)
    assert totals.advice == {"replace": 3, "upgrade": 0, "keep": 0, "unknown": 3}
    assert {state: count for state, count in totals.coverage.items() if count} == {"judged": 3, "not-fetched": 3}


def test_advised_upgrades_count_a_shared_defect_once_and_keep_fixes_apart_from_closed_reports():
    rows = [
        row(component="x", fixes=Fixes(2, source_rows=(1, 2))),
        row(component="x", fixes=Fixes(2, source_rows=(2, 3))),
        row(component="y", fixes=Fixes(10)),
        row(component="z", fixes=Fixes(100), standing=FAILS),
        row(component="t", fixes=Fixes(5, closed=1000)),
    ]
    assert [Totals(rows).by_upgrading(traced) for traced in (False, True)] == [13, 5]


@pytest.mark.parametrize(
    ("change", "is_news"),
    [
        ({"standing": standing(reports=51)}, False),
        ({"standing": standing(verdict="wait")}, True),
        ({"flags": ("shared-tracker",)}, True),
        ({"gap": Gap(newest="2")}, True),
        ({"fixes": Fixes(2)}, True),
    ],
)
def test_what_is_news_after_a_scan(change, is_news):
    usual = {"standing": JUDGED, "fixes": Fixes(1)}
    before, after = row(**usual), row(**usual | change)
    changes = changes_between(Review(product(), [before]), Review(product(), [after, row("new")]))
    assert [(each.before, each.after) for each in changes] == [(before, after)] * is_news
