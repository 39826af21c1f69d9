"""Learn the forecast's constants from past releases, by maximum likelihood."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr

from srgm_core.arrays import Floats
from srgm_core.forecast.calibration import Calibration, Course, Weights
from srgm_core.forecast.cases import Case
from srgm_core.forecast.distribution import CountDistribution
from srgm_core.forecast.predict import forecast_series, part_of
from srgm_core.forecast.signals import SPREAD_SIGNALS, TIERS, read_signals
from srgm_core.series.ledger import THIN_DEFECTS

TRAINING_WEEKS = (5, 8, 13, 19, 26, 38, 52, 78, 104, 156)
_WAITS = np.array([2.0, 4.0, 13.0, 26.0, 52.0, 104.0])
# Thin cases are most of the cases, but few of the decisions.
_THIN_WEIGHT = 0.1
_DECIMALS = 4


def train(cases: Sequence[Case]) -> dict[str, Any]:
    """The calibration document: constants from all projects, and from all but each one."""
    signals = [read_signals(case.series) for case in cases]
    truths = np.array([case.truth for case in cases], dtype=float)
    projects = np.array([case.project for case in cases])
    weights = _case_weights(cases)
    columns = {
        name: np.array([one.get(name, np.nan) for one in signals]) for names in TIERS.values() for name in names
    } | {"constant": np.ones(len(cases))}

    def fit_tiers(without: str | None) -> dict[str, dict[str, Weights]]:
        return {
            tier: _fit_tier(names, columns, truths, weights * (projects != without)) for tier, names in TIERS.items()
        }

    tiers = fit_tiers(None)
    seen = {
        name: [round(float(end(values)), _DECIMALS) for end in (np.nanmin, np.nanmax)]
        for name, values in columns.items()
        if name != "constant"
    }
    course = _fit_course(cases, weights, Calibration(tiers, Course(1, 1, 1, 0, 0), seen))
    return {
        "cases": len(cases),
        "tiers": tiers,
        "course": {name: round(float(value), _DECIMALS) for name, value in asdict(course).items()},
        "seen": seen,
        "without": {project: fit_tiers(project) for project in sorted(set(projects.tolist()))},
    }


def _case_weights(cases: Sequence[Case]) -> Floats:
    """A project weighs as the root of its cases, so that the few large ones do not set the constants."""
    weights = [1.0 if case.series.found >= THIN_DEFECTS else _THIN_WEIGHT for case in cases]
    totals: defaultdict[str, float] = defaultdict(float)
    for case, weight in zip(cases, weights, strict=True):
        totals[case.project] += weight
    return np.array(weights) / np.sqrt([totals[case.project] for case in cases])


def _edges(counts: Floats, distribution: CountDistribution) -> tuple[Floats, Floats, Floats]:
    """The standard scores between which each count falls, and the chance between them."""
    lower, upper = ((np.log(counts + offset) - distribution.centre) / distribution.spread for offset in (1e-30, 1))
    return lower, upper, ndtr(upper) - ndtr(lower) + 1e-30


def _fit_tier(names: Sequence[str], columns: dict[str, Floats], truths: Floats, weights: Floats) -> dict[str, Weights]:
    groups = {"centre": ("constant", *names), "spread": ("constant", *SPREAD_SIGNALS)}
    usable = (weights > 0) & np.isfinite([columns[name] for name in names]).all(axis=0)
    x, z = (np.column_stack([columns[name][usable] for name in group]) for group in groups.values())
    counts, shares, split = truths[usable], weights[usable] / weights[usable].sum(), x.shape[1]

    def loss_and_gradient(constants: Floats) -> tuple[float, Floats]:
        distribution = CountDistribution(x @ constants[:split], np.exp(z @ constants[split:]))
        lower, upper, chance = _edges(counts, distribution)
        below, above = (shares / chance * np.exp(-(edge**2) / 2) / np.sqrt(2 * np.pi) for edge in (lower, upper))
        gradient = [x.T @ ((above - below) / distribution.spread), z.T @ (above * upper - below * lower)]
        return float(-shares @ np.log(chance)), np.concatenate(gradient)

    start = np.concatenate([np.linalg.lstsq(x, np.log(counts + 0.5))[0], np.zeros(z.shape[1])])
    best = minimize(loss_and_gradient, start, jac=True, method="BFGS", options={"gtol": 1e-8}).x.round(_DECIMALS)
    return {
        part: dict(zip(group, values.tolist(), strict=True))
        for (part, group), values in zip(groups.items(), np.split(best, [split]), strict=True)
    }


def _fit_course(cases: Sequence[Case], weights: Floats, calibration: Calibration) -> Course:
    residuals = [forecast.residual for case in cases if (forecast := forecast_series(case.series, calibration))]
    whole = CountDistribution(
        np.array([[one.centre] for one in residuals]), np.array([[one.spread] for one in residuals])
    )
    ages = np.array([[float(len(case.series.weekly))] for case in cases])
    left = np.array([(case.later_fixes[:, None] > _WAITS).sum(axis=0) for case in cases], dtype=float)
    found = np.array([[case.truth] for case in cases]) - left

    def course_at(values: Floats) -> Course:
        return Course(np.exp(values[0]), values[1], np.exp(values[2]), values[3], values[4])

    def loss(values: Floats) -> float:
        course = course_at(values)
        share = course.share_left(ages, _WAITS)
        chances = _edges(left, part_of(whole, share, course.left_widening))[2]
        chances *= _edges(found, part_of(whole, 1 - share, course.found_widening))[2]
        return float(-np.average(np.log(chances).mean(axis=1), weights=weights))

    return course_at(minimize(loss, np.array([2.0, 0.5, 0.0, 0.0, 0.0]), method="BFGS", jac="3-point").x)
