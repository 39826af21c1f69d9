"""Each known defect is in one group only, and the groups add up."""

from functools import cache

import pytest

from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.defects.series.known import known_among
from tests.support.data import github, read

# So many issues with these labels, and what became of them. Of those with a kind, half are bugs: 21 of 42.
ISSUES = [
    (3, "bug|io", "open"),
    (2, "bug|io", "left"),
    (1, "bug|io", "fixed"),
    (9, "bug|ui", "open"),
    (6, "bug", "open"),
    (21, "enhancement", "open"),
    (4, "io", "open"),
    (6, "ui", "open"),
    (3, "", "open"),
]
FATES = {"open": {"closed_after": None}, "left": {"resolution": "wontfix"}, "fixed": {}}


@cache
def tracker():
    each = [(labels, fate) for count, labels, fate in ISSUES for _ in range(count)]
    return read([github(day, day, labels, **FATES[fate]) for day, (labels, fate) in enumerate(each)])


def known(**rules):
    ledger = ledger_of(tracker(), Rules(**rules))
    return known_among(ledger, ledger.reports.unfixed, ledger.reports.within(0), left_out=7)


def test_with_no_part_chosen_no_bug_is_unplaced():
    found = known(unmarked="ignore")
    assert (found.open, found.left, len(found.unmarked), len(found.unplaced)) == (18, 2, 0, 0)
    assert (found.unfixed, found.left_out) == (20, 7)


def test_an_issue_with_no_kind_and_no_part_is_unmarked_and_not_unplaced_too():
    found = known(only=("label:io",))
    assert (found.open, found.left, len(found.unmarked), len(found.unplaced)) == (3, 2, 4 + 3, 6)
    assert sorted([*found.marked.rows, *found.unmarked.rows, *found.unplaced.rows]) == [
        *range(5),
        *range(15, 21),
        *range(42, 46),
        *range(52, 55),
    ]


def test_an_unsure_defect_counts_by_its_chance_and_by_the_share_of_the_parts_in_use():
    """Of the 15 + 10/2 bugs with a part, 6 + 4/2 are in io: 40%."""
    found = known(only=("label:io",))
    assert found.unmarked.total == pytest.approx(4 / 2 + 3 / 2 * 0.4)
    assert found.unplaced.total == pytest.approx(6 * 0.4)
    assert found.unfixed == 5 + 3 + 2


def test_the_total_is_the_sum_of_the_figures_shown_where_the_exact_sum_rounds_otherwise():
    """In ui are 9 bugs, 6/2 + 3/2 × 60% = 3.9 unmarked ones and 6 × 60% = 3.6 unplaced ones: 16.5."""
    assert known(only=("label:ui",)).unfixed == 9 + 4 + 4
