"""How use is measured, and when it explains a lead, in figures that can be followed by hand."""

import pytest

from srgm_core.reliability.assessment.like_use import Use, at_like_use, lead_vanishes, uses_of
from tests.support.data import issue, ledger_on, on_day

YEAR = 364


def tracker(task_days, on=3 * YEAR - 1, **about):
    """A bug on day 0, and a task on each of the days."""
    rows = [issue("B", 0), *(issue(f"T-{number}", day, type="Task") for number, day in enumerate(task_days))]
    return ledger_on(on, rows, **about)


def test_dependents_come_before_stars_if_every_candidate_has_the_figure_and_one_has_any():
    def uses(first, second):
        return uses_of([tracker([], on=1, dependents=count, stars=7) for count in (first, second)])

    assert uses(0, 5) == [Use("dependents", 0, 0), Use("dependents", 5, 5)]
    assert uses(0, 0) == uses(None, 5) == [Use("stars", 7, 7)] * 2


def test_an_export_of_bugs_alone_and_a_count_series_have_no_measure():
    assert uses_of([tracker([], on=1, stars=7), None]) == [None, None]


def test_other_issues_are_those_of_the_last_two_years_as_a_yearly_rate():
    assert uses_of([tracker([YEAR - 1, *[YEAR] * 10]), None]) == [Use("other_issues", 5, 10), None]


def test_where_one_candidate_has_under_ten_all_are_measured_over_ten_years():
    small = tracker([-10 * YEAR, -10 * YEAR + 1, *[0] * 9], on=0)
    large = tracker([-11 * YEAR, -5 * YEAR, 0] * 15, on=0)
    assert uses_of([small, large]) == [Use("other_issues", 1, 10), Use("other_issues", 3, 30)]


@pytest.mark.parametrize(
    ("on", "about", "yearly"),
    [(90, {}, 12 * 4), (6, {}, 12 * 13), (181, {"complete_from": on_day(91)}, 12 * 4)],
    ids=["a quarter", "a week counts as four", "a history that is whole for a quarter"],
)
def test_a_short_history_is_scaled_up_to_a_year(on, about, yearly):
    assert uses_of([tracker([on] * 12, on, **about)]) == [Use("other_issues", yearly, 12)]


def test_a_history_starts_with_its_first_issue_though_that_is_no_bug():
    rows = [issue("B", 50), *(issue(f"T-{day}", day, type="Task") for day in range(12))]
    assert uses_of([ledger_on(90, rows)]) == [Use("other_issues", 12 * 4, 12)]


def use(amount, seen=1e12):
    """With a half added, as the comparison does, it is `amount`. By default it has no sampling error."""
    return Use("stars", amount - 0.5, seen)


def test_defects_at_like_use_grow_with_the_use():
    assert at_like_use(6, use(10), use(50)) == pytest.approx(30)
    assert at_like_use(6, use(50), use(10)) == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("defects", "ours", "theirs", "vanishes"),
    [(5, 10, 10, False), (5, 11, 10, False), (5, 10, 11, False), (10, 1, 100, False), (9, 10, 12, True)],
)
def test_only_a_lead_of_the_less_used_can_vanish(defects, ours, theirs, vanishes):
    assert lead_vanishes(defects, use(ours), 10, use(theirs)) == vanishes


@pytest.mark.parametrize(
    ("defects", "use_ratio", "seen", "limit"),
    [
        # Large counts leave the least error, twice 0.15: 100 × exp(0.3).
        (1e9, 100, 1e12, 134.99),
        # Half of a small gap is less than that: 1.21 × √1.21.
        (1e9, 1.21, 1e12, 1.331),
        # 2 × √(0.15² + 1/4 + 1/1,699 + 2/8) = 1.4465, and 100 × exp(1.4465) = 424.8.
        (4, 100, 7.5, 424.8),
        # With a single defect, chance allows more than half of the gap, which then decides: 4 × √4.
        (1, 4, 7.5, 8),
    ],
)
def test_a_lead_stands_beyond_chance_or_beyond_half_of_the_gap_whichever_is_less(defects, use_ratio, seen, limit):
    def vanishes_at(ratio):
        return lead_vanishes(defects - 0.5, use(10, seen), defects * ratio - 0.5, use(10 * use_ratio, seen))

    assert (vanishes_at(0.998 * limit), vanishes_at(1.002 * limit)) == (True, False)
