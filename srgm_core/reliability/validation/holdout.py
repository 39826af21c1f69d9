"""Fit on the first part of a series, and score every model on the rest."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, SupportsFloat

import numpy as np

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.basics.errors import InputError, require_between
from srgm_core.defects.counting.columns import day_number
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.filtering import clock_days
from srgm_core.defects.series.weekly import Exclusion, Series
from srgm_core.reliability.assessment.evidence import effort_of, series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import assessable_releases
from srgm_core.reliability.growth.fitting import fit_series
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.run import run_steps
from srgm_core.reliability.method.timeline import build_timeline
from srgm_core.trackers.dataset import Dataset

FRACTIONS = {"50%": 0.5, "two thirds": 2 / 3, "70%": 0.7, "all": 1.0}
# In a study over many releases, a release takes part from this size.
STUDY_DEFECTS, STUDY_WEEKS = 20, 12
# An unbounded curve that grows past this would overflow when it is squared.
_RUNAWAY = 1e100


# In the papers' measures of a prediction, `e` is the estimated and `y` the actual cumulative count.
def _relative_misses(e: Floats, y: Floats) -> Floats:
    """Undefined before the first defect, so those weeks are left out."""
    return np.abs(y - e)[y > 0] / y[y > 0]


def _bpre(e: Floats, y: Floats) -> Floats:
    e, y = e[y > 0], y[y > 0]
    return (e - y) / np.where(e >= y, e, 2 * y - e)


@dataclass(frozen=True)
class Measure:
    """`of` takes the estimates, the actual counts and the model's total."""

    name: str
    of: Callable[[Floats, Floats, float], SupportsFloat]
    higher_is_better: bool = False

    def badness(self, value: float) -> float:
        """Orders values from best to worst."""
        return -value if self.higher_is_better else abs(value)


MEASURES = {
    "mse": Measure("MSE", lambda e, y, _: np.mean((e - y) ** 2)),
    "mmre": Measure("MMRE", lambda e, y, _: np.mean(_relative_misses(e, y))),
    "pred25": Measure("PRED(0.25)", lambda e, y, _: np.mean(_relative_misses(e, y) <= 0.25), higher_is_better=True),
    "theil": Measure("Theil", lambda e, y, _: np.sqrt(np.sum((e - y) ** 2) / np.sum(y**2))),
    "pre": Measure("PRE", lambda e, y, _: (e[-1] - y[-1]) / e[-1]),
    "abpre": Measure("A.BPRE", lambda e, y, _: np.mean(_bpre(e, y))),
    "relative_error": Measure("Relative error", lambda _, y, total: (total - y[-1]) / y[-1]),
}
GOOD = "The papers call these good: R² over 0.9, Theil under 0.1, PRE within ±0.1, MMRE up to 0.25, PRED from 0.75."


def measure_all(e: Floats, y: Floats, total: float) -> dict[str, float]:
    """Every measure, by id."""
    return {key: float(measure.of(e, y, total)) for key, measure in MEASURES.items()}


def ranks(values: dict[str, float], measure: Measure) -> dict[str, int]:
    """1 is the best. Models that agree to three decimals share a rank, as those with one curve do."""
    badness = {key: round(measure.badness(value), 3) for key, value in values.items()}
    places = sorted(set(badness.values()))
    return {key: places.index(value) + 1 for key, value in badness.items()}


@dataclass(frozen=True)
class ModelScore:
    """A model's fit to the first part, carried over the whole series."""

    total: float
    r2: float | None
    curve: Floats
    measures: dict[str, float]


@dataclass(frozen=True)
class Holdout:
    """`scores` lacks the models that had no finite fit. The measures cover the held-out weeks, or all if none is."""

    name: str
    unit: str
    weeks: Ints
    cumulative: Floats
    fitted_weeks: int
    scores: dict[str, ModelScore]
    selected: str | None
    # The models among which the method chose.
    contenders: tuple[str, ...]

    def ranks(self, measure: str, among: Sequence[str] = tuple(MODELS)) -> dict[str, int]:
        """The models' ranks by one measure."""
        values = {key: score.measures[measure] for key, score in self.scores.items() if key in among}
        return ranks(values, MEASURES[measure])

    @property
    def best_predictors(self) -> list[str]:
        """The contenders with the least PRE."""
        return [key for key, rank in self.ranks("pre", self.contenders).items() if rank == 1]

    @property
    def selected_rank(self) -> int | None:
        """Where the method's choice stands among the contenders by PRE."""
        return self.ranks("pre", self.contenders).get(self.selected or "")

    def as_dict(self) -> dict[str, Any]:
        """The test as JSON values."""
        places = {measure: self.ranks(measure) for measure in MEASURES}
        models = {
            key: {"total": score.total, "r2": score.r2, **score.measures, "curve": score.curve.tolist()}
            | {"ranks": {measure: places[measure][key] for measure in MEASURES}}
            for key, score in self.scores.items()
        }
        return {
            "name": self.name,
            "weeks": int(self.weeks[-1]),
            "fitted_weeks": self.fitted_weeks,
            "models": dict.fromkeys(MODELS) | models,
            "selected": self.selected,
            "best_predictors": self.best_predictors,
            "selected_rank": self.selected_rank,
        }


def fitted_length(periods: int, fraction: float) -> int:
    """The nearest whole number of periods."""
    return math.floor(periods * fraction + 0.5)


def known_at(week: int, series: Series, settings: Settings) -> Ints:
    """The counts up to a week as they stood then, without the defects that were fixed only later."""
    if series.ledger is None or series.start is None or week >= len(series.weekly):
        return series.weekly[:week]
    ledger, start = series.ledger, day_number(series.start)
    rows, cut = np.flatnonzero(series.exclusions == Exclusion.COUNTED), start + 7 * week - 1
    if series.subject.basis != "rolling":  # its curve is of reports, which need no fix to be known
        rows = rows[ledger.fates_on(cut, rows) == Fate.FIXED]
    days = clock_days(ledger, settings.scope.clock)[rows]
    return np.bincount((days[days <= cut] - start) // 7, minlength=week)


def hold_out(dataset: Dataset, series: Series, settings: Settings, fraction: float = 2 / 3) -> Holdout:
    """The hold-out test of one series."""
    require_between("The share to fit on", fraction, 0.1, 1)
    name, effort = series.subject.title(dataset.name), effort_of(series, settings)
    timeline = build_timeline(series.weekly, effort, settings.method.holidays)
    cut = fitted_length(len(timeline.weeks), fraction)
    week = int(timeline.weeks[cut - 1]) if cut else 0
    early = known_at(week, series, settings)
    if cut < settings.method.min_weeks or not early.any():
        raise InputError(
            f"{name}: the part to fit on needs {settings.method.min_weeks} {series.unit}s and a defect. "
            "Fit on a larger share, or choose a longer series."
        )
    method = run_steps(early, settings.method, effort=None if effort is None else effort[:week])
    held = slice(cut if cut < len(timeline.weeks) else 0, None)
    fits = fit_series(method.timeline.times, method.timeline.cumulative, list(MODELS), settings.method.estimator)
    scores = {}
    for key, fit in fits.items():
        curve = fit.curve(timeline.times) if fit else None
        if fit and curve is not None and curve[-1] < _RUNAWAY:
            measures = measure_all(curve[held], timeline.cumulative[held], fit.total)
            scores[key] = ModelScore(fit.total, fit.r2, curve, measures)
    contenders = settings.method.preset.models
    return Holdout(name, series.unit, timeline.weeks, timeline.cumulative, week, scores, method.selected, contenders)


def study_series(dataset: Dataset, settings: Settings) -> Iterator[Series]:
    """Each release that is large enough, up to its last defect, as the papers' series end."""
    for release in assessable_releases(dataset, settings):
        series = series_of(dataset, settings.on_subject(release=release))
        weekly = np.trim_zeros(series.weekly, "b")
        large = series.found >= STUDY_DEFECTS and len(weekly) >= STUDY_WEEKS
        if large and known_at(len(weekly) // 2, series, settings).any():
            yield replace(series, weekly=weekly)


def hold_out_releases(dataset: Dataset, settings: Settings, fraction: float) -> list[Holdout]:
    """The hold-out test of each release that is large enough."""
    return [hold_out(dataset, series, settings, fraction) for series in study_series(dataset, settings)]


@dataclass(frozen=True)
class HoldoutStudy:
    """Hold-out tests of many series, summed up."""

    tests: Sequence[Holdout]

    def __post_init__(self) -> None:
        if not self.tests:
            raise InputError(
                f"No release has {STUDY_DEFECTS} defects over {STUDY_WEEKS} weeks. "
                "Choose a component with more history."
            )

    def chose_within(self, rank: int) -> int:
        """The series for which the method's choice had this rank or better."""
        return sum(test.selected_rank is not None and test.selected_rank <= rank for test in self.tests)

    @property
    def answered(self) -> int:
        """The series for which the method chose a model."""
        return sum(test.selected is not None for test in self.tests)

    def medians(self) -> dict[str, dict[str, float]]:
        """For each model: how often it fitted and was the best by PRE, and the median of each measure."""
        summary = {}
        for key in MODELS:
            scores = [test.scores[key] for test in self.tests if key in test.scores]
            if scores:
                best = sum(test.ranks("pre").get(key) == 1 for test in self.tests)
                medians = {name: float(np.median([score.measures[name] for score in scores])) for name in MEASURES}
                summary[key] = {"fits": len(scores), "best": best} | medians
        return summary

    def as_dict(self) -> dict[str, Any]:
        """The study as JSON values."""
        return {
            "series": len(self.tests),
            "answered": self.answered,
            "chose_best": self.chose_within(1),
            "chose_best_or_second": self.chose_within(2),
            "models": self.medians(),
            "tests": [test.as_dict() for test in self.tests],
        }
