import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from benchmarks.fit_speed import PLAIN
from srgm_core.reliability.growth.fitting import RUNAWAY, fit_series, fit_windows
from srgm_core.reliability.growth.models import MODELS

T = np.arange(1.0, 41)
CURVES = {key: curve for key, (curve, _, _) in PLAIN.items()} | {
    "musa-exponential": lambda t, a, b: a * (1 - np.exp(-b * t)),
    "yamada-imperfect": lambda t, a, b, alpha: a * b * (np.exp(alpha * t) - np.exp(-b * t)) / (alpha + b),
    "pham-zhang": lambda t, a, b, d: a - a * np.exp(-b * t) * (1 + (b + d) * t + b * d * t**2),
}
RATE = st.floats(0.05, 0.3)
SHAPES = {
    "inflection-s": (RATE, st.floats(1, 40)),
    "generalized-goel": (st.floats(0.01, 0.1), st.floats(0.8, 1.8)),
    "gompertz": (st.floats(0.8, 0.95), st.floats(0.01, 0.3)),
    "logistic": (st.floats(0.1, 0.4), st.floats(3, 60)),
    "yamada-exponential": (st.floats(0.04, 0.1), st.floats(1.5, 4)),
    "yamada-imperfect": (RATE, st.floats(0.005, 0.03)),
    "pham-zhang": (st.floats(0.05, 0.09), st.floats(-0.02, -0.002)),
}
COUNTS = st.lists(st.integers(0, 30), min_size=5, max_size=40).filter(any)
# Drawn counts may have no finite fit. The usual eight have one for these, so no test passes by fitting nothing.
SLOWING = [14, 12, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1]


@pytest.mark.parametrize("estimator", ["ls", "mle"])
@pytest.mark.parametrize("model", MODELS)
@given(data=st.data(), a=st.floats(20, 5000))
def test_known_parameters_are_recovered(model, estimator, data, a):
    truth = [a, *(data.draw(strategy) for strategy in SHAPES.get(model, (RATE,)))]
    found = fit_series(T, CURVES[model](T, *truth), [model], estimator)[model]
    assert found.total == pytest.approx(a, rel=0.01)
    assert CURVES[model](T, *found.parameters.values()) == pytest.approx(CURVES[model](T, *truth), rel=2e-3)


@given(counts=COUNTS, factor=st.sampled_from([3, 1000]))
@example(counts=SLOWING, factor=3)
def test_scaling_the_counts_scales_the_totals(counts, factor):
    times, cumulative = np.arange(1.0, len(counts) + 1), np.cumsum(counts, dtype=float)
    plain, scaled = (fit_series(times, y, list(PLAIN)) for y in (cumulative, factor * cumulative))
    assert counts != SLOWING or all([*plain.values(), *scaled.values()])
    for model, fit in plain.items():
        if fit and fit.r2 and scaled[model]:
            assert scaled[model].r2 == pytest.approx(fit.r2, abs=1e-6)
            assert scaled[model].total == pytest.approx(factor * fit.total, rel=0.01)
        elif fit and fit.r2:
            assert fit.total > 100 * cumulative[-1]


@pytest.mark.parametrize("estimator", ["ls", "mle"])
@given(counts=COUNTS)
@example(counts=SLOWING)
def test_fits_repeat_exactly_and_never_fall_or_run_away(estimator, counts):
    times, cumulative = np.arange(1.0, len(counts) + 1), np.cumsum(counts, dtype=float)
    fits = fit_series(times, cumulative, list(MODELS), estimator)
    assert fits == fit_series(times, cumulative, list(MODELS), estimator)
    assert counts != SLOWING or all(fits[model] for model in PLAIN)
    for fit in filter(None, fits.values()):
        assert 0 < fit.total <= RUNAWAY * cumulative[-1]
        assert np.diff(fit.curve(np.arange(1.0, 2 * len(counts))), prepend=0).min() >= -1e-9 * fit.total


def test_a_steady_rate_has_no_finite_concave_fit():
    concave = ["goel-okumoto", "musa-okumoto", "yamada-exponential", "generalized-goel"]
    assert set(fit_series(T, 3 * T, concave).values()) == {None}
    assert all(fit_series(T, 3 * T - 0.02 * T**2, concave).values())


@pytest.mark.parametrize("week", [2, 9, 25])
def test_a_single_spike_is_a_step(week):
    fit = fit_series(T, 50.0 * (week <= T), ["logistic"])["logistic"]
    assert (fit.total, fit.r2) == pytest.approx((50, 1), rel=1e-5)


def test_yamada_reports_goel_okumotos_total_where_it_is_that_model():
    fit = fit_series(T, CURVES["goel-okumoto"](T, 100, 0.07), ["yamada-exponential"])["yamada-exponential"]
    assert (fit.model.id, fit.total) == ("goel-okumoto", pytest.approx(100, rel=1e-4))


def test_the_windows_of_a_long_series_match_fits_made_one_by_one():
    counts = np.random.default_rng(3).poisson(np.diff(CURVES["delayed-s"](np.arange(1001.0), 900, 0.006)))
    times, cumulative = np.arange(1.0, 1001), np.cumsum(counts, dtype=float)
    together = fit_windows(times, cumulative, range(750, 1001), list(PLAIN))
    assert together["delayed-s"][-1].total == pytest.approx(900, rel=0.1)
    for end in (767, 871, 993):
        for model, alone in fit_series(times[:end], cumulative[:end], list(PLAIN)).items():
            assert together[model][end - 750].r2 == pytest.approx(alone.r2, abs=1e-9)
            assert together[model][end - 750].total == pytest.approx(alone.total, rel=1e-3)
