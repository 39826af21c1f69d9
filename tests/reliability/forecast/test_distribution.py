from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import lognorm, norm

from srgm_core.reliability.forecast.distribution import Higher, KnownPlusUncertain, WithDoubtfulKnown


def count(known, typical, spread, shift=0, upper_widening=1):
    return KnownPlusUncertain(np.array(known), np.array(typical), np.array(spread), shift, upper_widening)


def doubted(sure, doubtful, below, above):
    return WithDoubtfulKnown(sure, np.array(doubtful), np.array(below), np.array(above))


def test_the_distribution_is_the_whole_part_of_scipys_log_normal():
    ours, theirs = count(7, 20.0, 0.5, 2), lognorm(0.5, loc=7 - 2, scale=22)
    assert ours.chance_within([6, 7, 30, 30.9]) == pytest.approx([0, *theirs.cdf([8, 31, 31])])
    assert (ours.quantile(0.8), ours.median) == (np.floor(theirs.ppf(0.8)), 27)
    assert (ours.low, ours.high) == (round(theirs.ppf(0.1)), round(theirs.ppf(0.9)) - 1)
    assert (ours.mean, ours.smooth_mean) == pytest.approx([theirs.mean() - 0.5] * 2, rel=0.003)


def test_the_range_holds_the_median_and_no_count_is_negative():
    for typical in (3.1, 3.9):
        assert (count(0, typical, 1e-9).low, count(0, typical, 1e-9).high) == (3, 3)
    assert (count(2, 0.1, 1.0, 3).low, count(0, 0.1, 1e-9).smooth_mean) == (2, 0)


def test_widening_moves_the_upper_half_alone():
    wide = count(0, 1.5, 0.5, 2, upper_widening=2)
    assert wide.chance_within([0, 1, 9]) == pytest.approx(norm.cdf(np.log([3, 4, 12] / np.array(3.5)) / [0.5, 1, 1]))
    assert wide.unrounded(np.array([-0.5, 0.5])) == pytest.approx(3.5 * np.exp([-0.25, 0.5]) - 2)


def test_two_normal_parts_add_as_they_should():
    nearly_normal = count(300, 100.0, 4e-7, shift=1e7)  # a standard deviation of 4
    both, limits = doubted(nearly_normal, 300, 9, 9), np.arange(385, 415)
    assert both.chance_within(limits) == pytest.approx(norm(400, 5).cdf(limits + 1), abs=2e-5)
    assert (both.low, both.median, both.high) == (394, 400, 405)


def test_the_known_part_falls_by_no_more_than_is_doubtful_and_may_be_fractional():
    both = doubted(count(30.25, 0.0, 1.0), 10.25, 25, 4)
    assert both.unrounded(np.array([-4, -1, 0, 0.5])).tolist() == [20, 25.25, 30.25, 31.25]
    assert both.chance_within(19) == pytest.approx(0, abs=1e-12)


def test_the_search_agrees_with_the_closed_form_for_an_array():
    sure = count([0, 5], [3.0, 40.0], [1.0, 0.3], 1)
    assert doubted(sure, 0, 0, 0).chance_within([[2], [50]]) == pytest.approx(sure.chance_within([[2], [50]]), abs=1e-5)


def test_the_higher_of_two_is_higher_at_every_chance():
    wide, narrow = count(0, 20.0, 1.0), count(0, 30.0, 0.1)
    assert (Higher(wide, narrow).low, Higher(wide, narrow).high) == (narrow.low, wide.high)


def test_comparisons_and_quiet_stretches():
    three = count(3, 0.0, 1.0)
    assert [three.chance_below(replace(three, known=np.array(other))) for other in (2, 3, 4)] == [0, 0.5, 1]
    assert count(0, 1e4, 0.3).chance_below(count(0, 1e4 * np.e**0.5, 0.4)) == pytest.approx(norm.cdf(1), abs=0.002)
    assert three.chance_of_none(0.25) == pytest.approx(0.75**3)
