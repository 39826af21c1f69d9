"""How the forecast takes defects that are only probable, in figures that can be followed by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.series.known import Known
from srgm_core.reliability.forecast.backlog import Backlog
from srgm_core.reliability.forecast.distribution import RANGE_SCORE
from srgm_core.reliability.forecast.situation import Estimated, estimated_among, pace_error

# With this error, the range runs from half of the estimate to twice it.
TWOFOLD = math.log(2) / RANGE_SCORE


def reports(*weights):
    count = len(weights)
    return Reports(np.arange(count), np.zeros(count, dtype=int), np.zeros(count, dtype=np.int8), np.array(weights))


def ledger(error=0.0, share=1.0, chances=()):
    kinds = SimpleNamespace(error=error, chances=np.array(chances), is_sure=np.array(chances) == 1)
    return SimpleNamespace(kinds=kinds, selection=SimpleNamespace(share=share))


@pytest.mark.parametrize(("chance", "by_chance", "fall", "rise"), [(0.25, 1.5, 1, 2), (0.75, 1.5, 3, 2)])
def test_unmarked_issues_vary_by_chance_and_by_the_estimates_error_up_to_their_number(chance, by_chance, fall, rise):
    found = estimated_among(ledger(TWOFOLD), Known(reports(1), reports(*[chance] * 8), reports(), reports(), 0, 0))
    below, above = (by_chance + (change / RANGE_SCORE) ** 2 for change in (fall, rise))
    assert vars(found) == pytest.approx(vars(Estimated(8 * chance, below, above, 0)))


def test_bugs_that_name_no_part_are_in_doubt_unless_every_part_is_in_use():
    assert estimated_among(ledger(), Known(reports(), reports(), reports(1, 1), reports(), 0, 0)) == Estimated(
        2, 0, 0, 0
    )
    found = estimated_among(ledger(share=0.2), Known(reports(), reports(0.4), reports(*[0.2] * 6), reports(), 0, 0))
    by_chance, factor = 0.4 * 0.6 + 6 * 0.2 * 0.8, math.exp(0.3 * RANGE_SCORE)
    below, above = (by_chance + (1.2 * change / RANGE_SCORE) ** 2 for change in (1 - 1 / factor, factor - 1))
    assert vars(found) == pytest.approx(vars(Estimated(1.6, below, above, rounding=(0 + 1) - 1.6)))


@pytest.mark.parametrize(
    ("chances", "error", "expected"),
    [
        ([1, 1], 0.4, 0),
        ([1, 0.5, 0.5], 0.4, 0.4 / 2),
        ([1, 0.5, 0.5], 9, TWOFOLD / 2),
        ([0.99], 9, 0.2),
    ],
)
def test_the_pace_is_in_doubt_by_its_estimated_share_and_as_far_as_there_are_issues(chances, error, expected):
    assert pace_error(ledger(error, chances=chances), reports(*chances)) == pytest.approx(expected)


def test_a_probable_defect_drains_by_its_weight():
    """Aged 0 and 7 days, they count as 3 and 10 days old. With a briskness of 1, 17/(17 + t) and 24/(24 + t) stay."""
    backlog = Backlog(5, np.array([0, 7]), np.array([0.5, 1.5]), real_share=0.5, briskness=1)
    assert (backlog.known, backlog.real) == (7, 6)
    assert backlog.open_after(np.array([0, 1])) == pytest.approx([1, (0.5 * 17 / 24 + 1.5 * 24 / 31) / 2])
