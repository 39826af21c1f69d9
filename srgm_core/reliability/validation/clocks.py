"""Does it matter whether defects are counted when reported or when fixed? After Ullah and Morisio (2013)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from srgm_core.basics.errors import InputError
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.growth.fitting import fit_series
from srgm_core.reliability.validation.holdout import (
    STUDY_DEFECTS,
    STUDY_WEEKS,
    fitted_length,
    known_at,
    measure_all,
    study_series,
)
from srgm_core.trackers.dataset import Dataset

CLOCK_MEASURES = {"r2": "R²", "theil": "Theil", "pre": "PRE"}
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Observation:
    """One measure of one model on one release, by one clock."""

    release: str
    clock: str
    model: str
    measure: str
    value: float


@dataclass(frozen=True)
class ClockTest:
    """A two-sided Mann-Whitney test between the clocks, for one model and measure."""

    model: str
    measure: str
    created_median: float
    other_median: float
    p_value: float


@dataclass(frozen=True)
class ClockStudy:
    """The created date against `other`."""

    other: str
    releases: int
    observations: Sequence[Observation]
    tests: Sequence[ClockTest]

    def as_dict(self) -> dict[str, Any]:
        """The study as JSON values."""
        return asdict(self)


def compare_clocks(components: Sequence[tuple[Dataset, Settings]], other: str = "fixed") -> ClockStudy:
    """R² is of the fit to the whole series; Theil and PRE are of the fit to two thirds, over the whole."""
    if other == "created":
        raise InputError("The created date is one side of the study. Set it against the updated or the fixed date.")
    observations: list[Observation] = []
    releases = 0
    for dataset, settings in components:
        clocks = [settings.with_options({"clock": clock}) for clock in ("created", other)]
        created, later = ({series.release: series for series in study_series(dataset, clock)} for clock in clocks)
        for release in (release for release in created if release in later):
            releases += 1
            observations += _observe(dataset, created[release], clocks[0])
            observations += _observe(dataset, later[release], clocks[1])
    if releases < 2:
        raise InputError(
            f"The study needs two releases with {STUDY_DEFECTS} defects over {STUDY_WEEKS} weeks, "
            f"and found {releases}. "
            "Choose a component with more history."
        )
    return ClockStudy(other, releases, observations, _tests(observations, other))


def _observe(dataset: Dataset, series: Series, settings: Settings) -> list[Observation]:
    name, clock, method = series.subject.title(dataset.name), settings.scope.clock, settings.method
    cumulative = np.cumsum(series.weekly, dtype=float)
    times, cut = np.arange(1.0, len(cumulative) + 1), fitted_length(len(cumulative), 2 / 3)
    known = np.cumsum(known_at(cut, series, settings), dtype=float)
    early_fits = fit_series(times[:cut], known, method.preset.models, method.estimator)
    observations = []
    for model, whole in fit_series(times, cumulative, method.preset.models, method.estimator).items():
        early = early_fits[model]
        values = measure_all(early.curve(times), cumulative, early.total) if early else {}
        if whole and whole.r2 is not None:
            values["r2"] = whole.r2
        observations += [Observation(name, clock, model, key, values[key]) for key in CLOCK_MEASURES if key in values]
    return observations


def _tests(observations: Sequence[Observation], other: str) -> list[ClockTest]:
    from scipy.stats import mannwhitneyu

    samples: dict[tuple[str, str], dict[str, list[float]]] = {}
    for seen in observations:
        samples.setdefault((seen.model, seen.measure), {"created": [], other: []})[seen.clock].append(seen.value)
    tests = []
    for (model, measure), by_clock in samples.items():
        created, later = by_clock["created"], by_clock[other]
        if created and later:
            p_value = float(mannwhitneyu(created, later).pvalue)
            tests.append(ClockTest(model, measure, float(np.median(created)), float(np.median(later)), p_value))
    return [test for test in tests if np.isfinite(test.p_value)]
