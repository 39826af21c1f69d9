"""Each issue's chance of being a bug: its title's score, adjusted to the project's own marked issues."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.titles.scores import OUTSPOKEN
from srgm_core.titles.share import Norms, logistic, shipped_norms, unmarked_share

_STEP = 0.1
_SCORES = np.arange(-OUTSPOKEN, OUTSPOKEN, _STEP) + _STEP / 2
_SHIFTS = np.arange(-12, 12, _STEP)
# With this many titles, their own mix of bugs is half settled by the project's share, and half by how each one reads.
_HALF_SETTLED = 30


@dataclass(frozen=True)
class Chances:
    """What each issue counts for, and how far the sum for the unmarked ones may be off."""

    # 1 for a marked bug, 0 for an issue marked otherwise, else its chance.
    values: Floats
    # The standard deviation of ln(true / estimated): the part that they share, which does not average out.
    error: float


def chances_of(scores: Floats, is_bug: Mask, is_other: Mask, norms: Norms | None = None) -> Chances:
    """From `title_scores` and the marks. An unmarked issue with no score gets the bug share among the marked ones."""
    is_other = is_other & ~is_bug
    is_unmarked = ~(is_bug | is_other)
    is_read = np.isfinite(scores)
    values = is_bug.astype(np.float64)
    if not is_unmarked.any():
        return Chances(values, 0.0)
    shift, title_error = _adjustment(norms or shipped_norms(), scores, is_bug, is_other)
    by_title, by_share = is_unmarked & is_read, is_unmarked & np.isnan(scores)
    values[by_title] = logistic(scores[by_title] + shift)
    if is_bug.any():
        values[by_share] = is_bug.sum() / (~is_unmarked).sum()
    else:
        values[by_share] = logistic(scores[is_read] + shift).mean() if is_read.any() else 1.0
    return Chances(values, title_error)


def _adjustment(norms: Norms, scores: Floats, is_bug: Mask, is_other: Mask) -> tuple[float, float]:
    """What to add to every score, and the error that is left."""
    # A template often comes with its label, so outspoken titles are no guide to those that go without.
    is_plain = np.abs(scores) < OUTSPOKEN
    unmarked = scores[is_plain & ~is_bug & ~is_other]
    others, bugs = scores[is_plain & is_other], scores[is_plain & is_bug]
    share, error = unmarked_share(norms, logistic(others), logistic(bugs), logistic(unmarked))
    by_odds = math.log(share / (1 - share)) - norms.log_odds
    counts = np.histogram(unmarked, len(_SCORES), (-OUTSPOKEN, OUTSPOKEN))[0]
    to_match = float(np.interp(share * len(unmarked), _shifted_chances() @ counts, _SHIFTS))
    settled = len(unmarked) / (len(unmarked) + _HALF_SETTLED)
    return settled * to_match + (1 - settled) * by_odds, error


@cache
def _shifted_chances() -> Floats:
    return logistic(_SHIFTS[:, None] + _SCORES)
