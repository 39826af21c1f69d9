"""The doubt that comes from counting issues with no kind, and bugs that name no part, by their chances."""

import math
from dataclasses import dataclass
from statistics import NormalDist

from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.known import Known
from srgm_core.reliability.forecast.distribution import RANGE_CHANCE

# The error of an estimate is one of its logarithm. It becomes one of the count at the ends of the range.
_END_OF_RANGE = NormalDist().inv_cdf((1 + RANGE_CHANCE) / 2)
# Nobody knows how well the bugs that name a part speak for those that name none, so this is an allowance.
_PART_ERROR = 0.3
# Even where nearly every unmarked issue is taken for a bug, there may be fewer.
_LEAST_ERROR = 0.2


@dataclass(frozen=True)
class Estimated:
    """The known defects that are estimated, with the variance of the truth below and above their number."""

    count: float = 0.0
    variance_below: float = 0.0
    variance_above: float = 0.0
    # What rounding each group adds to the known defects, as a page lists them.
    rounding: float = 0.0


def estimated_among(ledger: Ledger, known: Known) -> Estimated:
    count = below = above = 0.0
    # A team that uses every part has all the bugs that name none.
    part_error = _PART_ERROR if ledger.selection.share < 1 else 0.0
    for reports, error in ((known.unmarked, ledger.kinds.error), (known.unplaced, part_error)):
        total, by_chance = reports.total, float(reports.weights @ (1 - reports.weights))
        fall = -total * math.expm1(-_END_OF_RANGE * error)
        rise = min(total * math.expm1(_END_OF_RANGE * error), len(reports) - total)
        count += total
        below += by_chance + (fall / _END_OF_RANGE) ** 2
        above += by_chance + (rise / _END_OF_RANGE) ** 2
    return Estimated(count, below, above, known.total - len(known.marked) - count)


def pace_error(ledger: Ledger, recent: Reports) -> float:
    """The standard deviation that the estimate of kinds adds to the logarithm of the recent pace."""
    unmarked = recent.where(~ledger.kinds.is_sure[recent.rows])
    if not unmarked.total:
        return 0.0
    # There cannot be more bugs than issues.
    most = -math.log(ledger.kinds.chances[unmarked.rows].mean()) / _END_OF_RANGE
    return min(ledger.kinds.error, max(most, _LEAST_ERROR)) * unmarked.total / recent.total
