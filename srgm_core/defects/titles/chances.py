"""Each issue's chance of being a bug: its title's score, adjusted to the project's own marked issues."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.defects.titles.scores import OUTSPOKEN
from srgm_core.defects.titles.share import Norms, logistic, shipped_norms, unmarked_share

_STEP = 0.1
_SCORES = np.arange(-OUTSPOKEN, OUTSPOKEN, _STEP) + _STEP / 2
_SHIFTS = np.arange(-12, 12, _STEP)
# With this many titles, their own mix of bugs is half settled by the project's share, and half by how each one reads.
_HALF_SETTLED = 30
# The shared error with titles and without, as data/title_accuracy.json has it. Where both kinds are marked it is that
# of marking that stopped, and not the smaller one of marks hidden at random: unmarked issues are no random sample.
_NO_MARKS = (0.21, 0.94)
_BUGS_ALONE = (0.38, 1.41)
_BOTH_KINDS = (0.21, 0.42)
# With more marked bugs than this to each other marked issue, the project as good as marks bugs alone.
_LOPSIDED = 10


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
    is_unmarked, is_read = ~(is_bug | is_other), np.isfinite(scores)
    by_title, by_share = is_unmarked & is_read, is_unmarked & np.isnan(scores)
    bugs, others = int(is_bug.sum()), int(is_other.sum())
    shift = _shift(norms or shipped_norms(), scores, is_bug, is_other)
    values = is_bug.astype(np.float64)
    values[by_title] = logistic(scores[by_title] + shift)
    if bugs:
        values[by_share] = bugs / (bugs + others)
    else:
        values[by_share] = logistic(scores[is_read] + shift).mean() if is_read.any() else 1.0
    sums = values[by_title].sum(), values[by_share].sum()
    error = np.average(_errors(bugs, others, bool(is_read.any())), weights=sums) if any(sums) else 0.0
    return Chances(values, float(error))


def _errors(bugs: int, others: int, has_titles: bool) -> tuple[float, float]:
    """The errors of the chances that come from titles, and of those that stand in for them."""
    if not bugs:
        # The mean of other titles stands in about as well as a share does.
        return _NO_MARKS[0], _BOTH_KINDS[1] if has_titles else _NO_MARKS[1]
    if bugs > _LOPSIDED * others:
        return _BUGS_ALONE
    return _BOTH_KINDS[0], math.hypot(_BOTH_KINDS[1], math.sqrt(others / (bugs + others) / bugs))


def _shift(norms: Norms, scores: Floats, is_bug: Mask, is_other: Mask) -> float:
    """What to add to every score, so that the chances of the unmarked issues agree with their likely share."""
    # A template often comes with its label, so outspoken titles are no guide to those that go without.
    is_plain = np.abs(scores) < OUTSPOKEN
    unmarked = scores[is_plain & ~is_bug & ~is_other]
    others, bugs = scores[is_plain & is_other], scores[is_plain & is_bug]
    share = unmarked_share(norms, logistic(others), logistic(bugs), logistic(unmarked))
    by_odds = math.log(share / (1 - share)) - norms.log_odds
    counts = np.histogram(unmarked, len(_SCORES), (-OUTSPOKEN, OUTSPOKEN))[0]
    to_match = float(np.interp(share * len(unmarked), _shifted_chances() @ counts, _SHIFTS))
    settled = len(unmarked) / (len(unmarked) + _HALF_SETTLED)
    return settled * to_match + (1 - settled) * by_odds


@cache
def _shifted_chances() -> Floats:
    return logistic(_SHIFTS[:, None] + _SCORES)
