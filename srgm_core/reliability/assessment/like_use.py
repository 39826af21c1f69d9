"""Does a candidate have fewer defects, or only fewer users? A fifth of the users send a fifth of the reports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from srgm_core.defects.counting.columns import YEAR_DAYS
from srgm_core.defects.counting.ledger import Ledger

UseMeasure = Literal["dependents", "stars", "other_issues"]

# The other issues of two years tell today's use, unless they are too few to be steady.
_YEARS, _STEADY_COUNT, _YEARS_OF_A_SMALL_PROJECT = 2, 10, 10
_STANDARD_ERRORS = 2
# However large the counts are, a forecast follows the last few weeks, and scatters with them.
_LEAST_ERROR = 0.15


@dataclass(frozen=True)
class Use:
    """How much a component is used. Issues that are no bugs are given as a yearly rate, and `seen` is their count."""

    measure: UseMeasure
    amount: float
    seen: float


def uses_of(ledgers: Sequence[Ledger | None]) -> list[Use | None]:
    """By the best measure that every candidate has. Failing that, by the other issues of those that show any."""
    measures: tuple[UseMeasure, ...] = ("dependents", "stars")
    for measure in measures:
        amounts = [getattr(ledger.dataset, measure) if ledger else None for ledger in ledgers]
        given = [amount for amount in amounts if amount is not None]
        if len(given) == len(amounts) and any(given):
            return [Use(measure, amount, amount) for amount in given]
    uses = [_other_issues(ledger, _YEARS) for ledger in ledgers]
    if any(use and use.seen < _STEADY_COUNT for use in uses):
        return [_other_issues(ledger, _YEARS_OF_A_SMALL_PROJECT) for ledger in ledgers]
    return uses


def _other_issues(ledger: Ledger | None, years: int) -> Use | None:
    """A source without any is an export of bugs, and says nothing of use."""
    if ledger is None or not (ledger.kinds.chances < 1).any():
        return None
    whole_from = ledger.first_day if ledger.dataset.complete_from else int(ledger.issue_days[0])
    days = min(ledger.day + 1 - whole_from, years * YEAR_DAYS)
    seen = float((1 - ledger.kinds.chances[ledger.created > ledger.day - days]).sum())
    return Use("other_issues", seen * YEAR_DAYS / max(days, 28), seen)


def at_like_use(defects: float, use: Use, other_use: Use) -> float:
    """The defects that a candidate would show if it were used as much as another."""
    return defects * math.exp(_gap(use, other_use))


def lead_vanishes(defects: float, use: Use, other_defects: float, other_use: Use) -> bool:
    """Whether being less used explains a candidate's lower count.

    The lead that is left must exceed what chance would give, or else half of the gap in use.
    """
    gap = _gap(use, other_use)
    if defects >= other_defects or gap <= 0:
        return False
    lead = math.log((other_defects + 0.5) / (defects + 0.5))
    counts = (defects, other_defects, use.seen, other_use.seen)
    by_chance = math.sqrt(_LEAST_ERROR**2 + sum(1 / (count + 0.5) for count in counts))
    return lead - gap <= min(_STANDARD_ERRORS * by_chance, gap / 2)


def _gap(use: Use, other_use: Use) -> float:
    return math.log((other_use.amount + 0.5) / (use.amount + 0.5))
