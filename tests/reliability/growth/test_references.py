"""The fits against outside references."""

from collections import Counter

import numpy as np
import pytest
from scipy.optimize import brentq, least_squares, minimize_scalar
from scipy.stats import chi2, poisson

from benchmarks.fit_speed import PLAIN, worse_and_better
from srgm_core.defects.counting.scope import Rules
from srgm_core.reliability.forecast.cases import release_cases
from srgm_core.reliability.growth.fitting import fit_series
from srgm_core.reliability.growth.trend import laplace_factors
from srgm_core.reliability.growth.uncertainty import describe_likelihood
from srgm_core.trackers.bundled import tallied_project
from tests.support.data import fixture_lines, series


def fit(counts, model, estimator="ls"):
    return fit_series(np.arange(1.0, len(counts) + 1), np.cumsum(counts, dtype=float), [model], estimator)[model]


@pytest.mark.parametrize("case", fixture_lines("nist.jsonl"), ids=lambda case: case["name"])
def test_nist_certified_fits(case):
    x, y = np.array(case["x"]), np.array(case["y"])
    model = "logistic" if case["name"] == "Rat42" else "goel-okumoto"
    found = fit_series(x, y, [model])[model]
    a, b, *k = found.parameters.values()
    assert [a, *np.log(k), b] == pytest.approx(case["certified"], rel=1e-5)
    assert np.sum((found.curve(x) - y) ** 2) == pytest.approx(case["rss"], rel=1e-8)


@pytest.mark.parametrize(
    "case", fixture_lines("likelihood.jsonl"), ids=lambda case: f"{case['series']}-{case['model']}"
)
def test_maximum_likelihood_matches_surpyval_and_rsrat(case):
    found = fit(series(case["series"]), case["model"], "mle")
    assert found.loglik == pytest.approx(case["loglik"], abs=0.001)
    tolerance = 0.005
    if (case["series"], case["model"]) == ("musa-sys1", "generalized-goel"):
        # Rsrat stopped on a flat ridge, short of the maximum: its b is 1.3% off.
        assert found.loglik > case["loglik"] + 1e-4
        tolerance = 0.015
    assert list(found.parameters.values()) == pytest.approx(case["parameters"], rel=tolerance)


def test_goel_okumoto_has_no_finite_likelihood_fit_to_sys1():
    assert fit(series("musa-sys1"), "goel-okumoto", "mle") is None
    assert fit(series("musa-sys1"), "delayed-s", "mle") is not None


def test_loglik_is_poisson_with_its_factorial_term():
    counts = series("gnome-2.0")
    found = fit(counts, "gompertz")
    expected = np.diff(found.curve(np.arange(1.0, 25)), prepend=0)
    assert found.loglik == pytest.approx(poisson.logpmf(counts, expected).sum())


def test_interval_matches_a_profile_likelihood_made_with_scipy():
    counts = series("tohma")
    times = np.arange(112.0)
    found = fit(counts, "goel-okumoto", "mle")

    def excess(a):
        def loss(b):
            return -poisson.logpmf(counts, a * -np.diff(np.exp(-b * times))).sum()

        best = minimize_scalar(loss, bounds=(0.001, 0.2), options={"xatol": 1e-9}).fun
        return 2 * (found.loglik + best) - chi2.ppf(0.95, 1)

    described = describe_likelihood(found, 2, times[1:], np.cumsum(counts, dtype=float))
    assert described.total_low == pytest.approx(brentq(excess, 300, found.total), rel=1e-4)
    assert described.total_high == pytest.approx(brentq(excess, found.total, 900), rel=1e-4)
    assert described.aic == pytest.approx(4 + 2 * 359.8777, abs=0.001)
    assert described.bic == pytest.approx(2 * np.log(111) + 2 * 359.8777, abs=0.001)


def test_an_interval_may_have_no_upper_end():
    counts = series("csfrat-ds1")
    found = fit(counts, "goel-okumoto", "mle")
    assert describe_likelihood(found, 2, np.arange(1.0, 18), np.cumsum(counts, dtype=float)).total_high is None


@pytest.mark.filterwarnings("ignore")
def test_never_worse_than_a_loop_over_curve_fit():
    worse, better = worse_and_better(np.array(series("gnome-2.0")[:16], dtype=float))
    assert (worse, better > 0) == (0, True)


@pytest.mark.filterwarnings("ignore")
def test_real_releases_fit_as_well_as_by_many_random_starts():
    random = np.random.default_rng(7)
    projects = ("camel", "derby", "math", "tika", "ww")
    cases = [case for key in projects for case in release_cases(key, tallied_project(key), Rules(), [26])]
    sampled, compared = [case for case in cases if case.series.found][::20], Counter()
    for case in sampled:
        y, t = np.cumsum(case.series.weekly, dtype=float), np.arange(1.0, 27)
        for model, (curve, guess, upper) in PLAIN.items():
            if (found := fit(case.series.weekly, model)) is None:
                continue
            compared[model] += 1
            ours = np.sum((found.curve(t) - y) ** 2)
            for _ in range(3):
                start = np.minimum(
                    np.array([y[-1], *guess(26)]) * np.exp(random.normal(size=len(upper) + 1)), [np.inf, *upper]
                )
                other = least_squares(
                    lambda p, f=curve, t=t, y=y: f(t, *p) - y, start, bounds=(0, [np.inf, *upper]), max_nfev=60
                )
                assert ours <= 2 * other.cost * (1 + 1e-6) + 1e-6, (case.project, case.series.release, model)
    # A release that shows no slowing has no finite fit, but most releases do slow.
    assert min(compared[model] for model in PLAIN) > len(sampled) / 2


def test_laplace_factor_by_hand():
    # (0·6 + 1·3 + 2·1 − 1·10) / √(8/12 · 10)
    assert laplace_factors(np.array([6.0, 3, 1]))[-1] == pytest.approx(-5 / np.sqrt(20 / 3))
    assert laplace_factors(np.full(9, 4.0))[-1] == 0
    assert np.isnan(laplace_factors(np.array([0.0, 0, 2]))[:2]).all()
