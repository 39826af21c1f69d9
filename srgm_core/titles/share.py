"""The share of bugs among a project's unmarked titles, weighed on a grid of its log-odds.

Two things tell of it. One is the share among the marked issues, if marking was blind to the kind. The other is how the
unmarked titles read on average, between the project's marked bugs and its other marked issues. Where the two disagree,
marking was not blind, and the titles lead.
"""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.basics.resources import DATA

NORMS = DATA / "title_norms.json"

_LOG_ODDS = np.linspace(-8, 8, 321)
# The chances that marking is blind to the kind, leans to one, or says nothing of the rest.
_BLIND, _LEANING, _UNRELATED = 0.6, 0.3, 0.1
# How far it leans, in log-odds, and how differently the unmarked titles of one kind may then read.
_LEAN = 0.6
_READING_DRIFT = 0.05
# Few degrees of freedom, since some trackers are nearly all questions and some nearly all bugs.
TAIL = 4


@dataclass(frozen=True)
class Norms:
    """What projects are like. A title's *reading* is its chance before any adjustment; pairs are (others, bugs)."""

    # The log-odds of the bug share, and their spread among projects.
    log_odds: float
    log_odds_spread: float
    # The mean reading of each kind, its covariance among projects, and the variance among one project's titles.
    readings: list[float]
    readings_covariance: list[list[float]]
    title_variance: float


@cache
def shipped_norms() -> Norms:
    return Norms(**json.loads(NORMS.read_text(encoding="utf-8")))


def logistic(log_odds: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(log_odds / 2)


def unmarked_share(norms: Norms, others: Floats, bugs: Floats, unmarked: Floats) -> tuple[float, float]:
    """From the readings of the three groups: the share, and the standard deviation of its logarithm."""
    shares = logistic(_LOG_ODDS)
    usual = (1 + ((_LOG_ODDS - norms.log_odds) / norms.log_odds_spread) ** 2 / TAIL) ** (-(TAIL + 1) / 2)
    log_marks = len(bugs) * np.log(shares) + len(others) * np.log1p(-shares)
    marks = np.exp(log_marks - log_marks.max())
    blind, selective = _BLIND * marks, _LEANING * (_leaning() @ marks) + _UNRELATED * marks.mean()
    if len(unmarked):
        expected, variance = _mean_reading(norms, others, bugs, len(unmarked))
        blind *= _density(unmarked.mean() - expected, variance)
        selective *= _density(unmarked.mean() - expected, variance + _READING_DRIFT**2)
    belief = usual * (blind + selective)
    belief /= belief.sum()
    logs = np.log(shares)
    return float(belief @ shares), float(np.sqrt(belief @ (logs - belief @ logs) ** 2))


def _mean_reading(norms: Norms, others: Floats, bugs: Floats, count: int) -> tuple[Floats, Floats]:
    """At each share, what so many unmarked titles should read on average, and the variance of that."""
    usual_precision = np.linalg.inv(norms.readings_covariance)
    covariance = np.linalg.inv(usual_precision + np.diag([len(others), len(bugs)]) / norms.title_variance)
    sums = np.array([others.sum(), bugs.sum()])
    readings = covariance @ (usual_precision @ norms.readings + sums / norms.title_variance)
    mixes = logistic(np.column_stack([-_LOG_ODDS, _LOG_ODDS]))
    one_title = norms.title_variance + mixes.prod(axis=1) * (readings[1] - readings[0]) ** 2
    return mixes @ readings, (mixes @ covariance * mixes).sum(axis=1) + one_title / count


def _density(distance: Floats, variance: Floats | float) -> Floats:
    return np.exp(-(distance**2) / (2 * variance)) / np.sqrt(variance)


@cache
def _leaning() -> Floats:
    """For each share among the unmarked issues, the chances of each among the marked ones."""
    densities = _density(_LOG_ODDS[:, None] - _LOG_ODDS, _LEAN**2)
    return densities / densities.sum(axis=1, keepdims=True)
