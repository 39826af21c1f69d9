"""The share of bugs among a project's unmarked titles, weighed on a grid of its log-odds.

Two things tell of it. One is the share among the marked issues, if marking was blind to the kind. The other is how the
unmarked titles read on average, between the project's marked bugs and its other marked issues. Where the two disagree,
marking was not blind, and the titles lead.
"""

import json
import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.basics.resources import DATA

NORMS = DATA / "title_norms.json"

_LOG_ODDS = np.linspace(-8, 8, 321)
_SHARES = 1 / (1 + np.exp(-_LOG_ODDS))
# The chances that marking is blind to the kind, leans to one, keeps to one, or says nothing of the rest.
_BLIND, _LEANING, _ONE_KIND, _UNRELATED = 0.55, 0.3, 0.1, 0.05
# How far it leans, in log-odds, and how differently the unmarked titles of one kind may then read.
_LEAN = 0.6
_READING_DRIFT = 0.05
# Few degrees of freedom, since some trackers are nearly all questions and some nearly all bugs.
TAIL = 2


@dataclass(frozen=True)
class Norms:
    """What projects are like. A title's *reading* is its chance before any adjustment; pairs are (others, bugs)."""

    # Among projects, of the log-odds of the bug share.
    log_odds_spread: float
    # The mean reading of each kind, its covariance among projects, and the variance among one project's titles.
    readings: list[float]
    readings_covariance: list[list[float]]
    title_variance: float

    @property
    def log_odds(self) -> float:
        """Those of the bug share that unadjusted scores presume: the share at which the mean reading equals it."""
        return math.log(self.readings[0] / (1 - self.readings[1]))


@cache
def shipped_norms() -> Norms:
    return Norms(**json.loads(NORMS.read_text(encoding="utf-8")))


def logistic(log_odds: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(log_odds / 2)


def unmarked_share(norms: Norms, others: Floats, bugs: Floats, unmarked: Floats) -> float:
    """Its median, from the readings of the issues marked as other kinds, as bugs, and not at all."""
    blind, selective = _beliefs(norms, len(others), len(bugs))
    if len(unmarked):
        expected, variance = _mean_reading(norms, others, bugs, len(unmarked))
        blind *= _density(unmarked.mean() - expected, variance)
        selective *= _density(unmarked.mean() - expected, variance + _READING_DRIFT**2)
    belief = blind + selective
    return float(np.interp(belief.sum() / 2, np.cumsum(belief) - belief / 2, _SHARES))


def _beliefs(norms: Norms, others: int, bugs: int) -> tuple[Floats, Floats]:
    """The weight of each share, given the marks: if marking was blind to the kind, and if it was not."""
    usual = (1 + ((_LOG_ODDS - norms.log_odds) / norms.log_odds_spread) ** 2 / TAIL) ** (-(TAIL + 1) / 2)
    log_marks = bugs * np.log(_SHARES) + others * np.log1p(-_SHARES)
    marks = np.exp(log_marks - log_marks.max())
    # Marking that keeps to one kind keeps to either as often.
    one_kind = ((bugs == 0) + (others == 0)) / 2
    selective = _LEANING * (_leaning() @ marks) + _ONE_KIND * one_kind + _UNRELATED * marks.mean()
    return usual * _BLIND * marks, usual * selective


def _mean_reading(norms: Norms, others: Floats, bugs: Floats, count: int) -> tuple[Floats, Floats]:
    """At each share, what so many unmarked titles should read on average, and the variance of that."""
    usual_precision = np.linalg.inv(norms.readings_covariance)
    covariance = np.linalg.inv(usual_precision + np.diag([len(others), len(bugs)]) / norms.title_variance)
    sums = np.array([others.sum(), bugs.sum()])
    readings = covariance @ (usual_precision @ norms.readings + sums / norms.title_variance)
    mixes = np.column_stack([1 - _SHARES, _SHARES])
    one_title = norms.title_variance + mixes.prod(axis=1) * (readings[1] - readings[0]) ** 2
    return mixes @ readings, (mixes @ covariance * mixes).sum(axis=1) + one_title / count


def _density(distance: Floats, variance: Floats | float) -> Floats:
    return np.exp(-(distance**2) / (2 * variance)) / np.sqrt(variance)


@cache
def _leaning() -> Floats:
    """For each share among the unmarked issues, the chances of each among the marked ones."""
    densities = _density(_LOG_ODDS[:, None] - _LOG_ODDS, _LEAN**2)
    return densities / densities.sum(axis=1, keepdims=True)
