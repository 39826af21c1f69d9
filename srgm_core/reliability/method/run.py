"""Run steps 3 to 7 on a series of counts."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.basics.formatting import percent
from srgm_core.reliability.growth.fitting import Fit, fit_windows_on_demand
from srgm_core.reliability.growth.models import MODELS, Model
from srgm_core.reliability.method import screening
from srgm_core.reliability.method.presets import MethodSettings, Preset
from srgm_core.reliability.method.screening import NearMiss, Prediction, WeekCheck
from srgm_core.reliability.method.timeline import Timeline, build_timeline

Outcome = Literal["selected", "stable", "unstable", "rejected"]
Shortage = Literal["no-defects", "too-few-weeks", "too-early"]

# A curve nears its total if it ends at this share of it or above.
_NEAR = 0.95


@dataclass(frozen=True)
class ModelResult:
    """One model's way through the window: a fit and a check for each week."""

    model: Model
    outcome: Outcome
    fits: Sequence[Fit | None]
    # The week that put the model out, if one did.
    out: WeekCheck | None
    preset: Preset
    unit: str
    _check: Callable[[], Iterator[WeekCheck]] = field(repr=False, compare=False)

    @cached_property
    def checks(self) -> list[WeekCheck]:
        """The prediction and the flag of every week of the window."""
        return list(self._check())

    @property
    def fit(self) -> Fit | None:
        """The fit to the whole series."""
        return self.fits[-1]

    @property
    def reason(self) -> str:
        """Why the model is in or out, in plain words."""
        if self.out:
            return screening.why_out(self.out, self.preset, self.unit)
        passed = f"It fits, and its total held steady within {percent(self.preset.tolerance)}"
        return f"{passed}; it is the most cautious of the survivors." if self.outcome == "selected" else f"{passed}."


@dataclass(frozen=True)
class MethodResult:
    """The outcome of steps 3 to 7. Where `shortage` is set, nothing was fitted."""

    settings: MethodSettings
    timeline: Timeline
    models: Mapping[str, ModelResult] = field(default_factory=dict)
    shortage: Shortage | None = None

    @classmethod
    def of(cls, run: "MethodResult") -> "MethodResult":
        """The same result, with its models fitted now rather than when they are first read."""
        return cls(run.settings, run.timeline, dict(run.models), run.shortage)

    @cached_property
    def selected(self) -> str | None:
        """The id of the model that was selected, if one was."""
        return next((key for key, result in self.models.items() if result.outcome == "selected"), None)

    @property
    def found(self) -> float:
        """The defects in the series."""
        return self.timeline.found

    @property
    def fit(self) -> Fit | None:
        """The selected model's fit."""
        return self.models[self.selected].fit if self.selected else None

    @property
    def total(self) -> float | None:
        """The selected model's prediction of all the defects."""
        return self.fit.total if self.fit else None

    @property
    def residual(self) -> float | None:
        """The defects predicted but not yet found."""
        return max(self.fit.total - self.found, 0.0) if self.fit else None

    @property
    def survivors(self) -> dict[str, float]:
        """The prediction of each model that passed every test."""
        return {key: result.fit.total for key, result in self.models.items() if not result.out and result.fit}

    @property
    def survivors_disagree(self) -> bool:
        """Whether the highest surviving prediction is far above the lowest."""
        totals = self.survivors.values()
        return bool(totals) and max(totals) > min(totals) * (1 + self.settings.disagreement)

    @property
    def nearest_miss(self) -> NearMiss | None:
        """Set where models were fitted and none survived."""
        if self.selected or not self.models:
            return None
        return screening.nearest_miss({key: result.checks for key, result in self.models.items()}, self.settings.preset)

    @property
    def nears_its_total(self) -> bool:
        """Whether the selected curve ever comes close to its total. Otherwise the total is only a scale."""
        if self.fit is None:
            return False
        far, farther = self.fit.curve(self.timeline.times[-1] * np.array([1e6, 1e9]))
        return bool(_NEAR * self.fit.total <= farther <= far + (1 - _NEAR) * self.fit.total)

    def expected(self, fit: Fit, weeks: Floats | Ints) -> Floats:
        """A fit's cumulative count at the end of calendar weeks."""
        return fit.curve(self.timeline.time_at(weeks))

    def remaining_after(self, waits: Ints) -> Floats | None:
        """The selected prediction less m(T + w); at w = 0, the residual."""
        if self.fit is None:
            return None
        later = self.fit.total - self.expected(self.fit, self.timeline.calendar_weeks + waits)
        return np.maximum(np.where(waits == 0, self.fit.total - self.found, later), 0)


def run_steps(
    weekly_counts: ArrayLike, settings: MethodSettings, effort: ArrayLike | None = None, unit: str = "week"
) -> MethodResult:
    """Fit the models to the defects of each week, and select one. With `effort`, time is measured in it."""
    timeline = build_timeline(weekly_counts, effort, settings.holidays)
    ends = window_ends(timeline, settings)
    if shortage := _shortage(timeline, ends, settings):
        return MethodResult(settings, timeline, shortage=shortage)
    return MethodResult(settings, timeline, _ModelsOnDemand(timeline, ends, settings, unit))


class _ModelsOnDemand(Mapping[str, ModelResult]):
    """The models are fitted when one is first read, since many a verdict is settled without them."""

    def __init__(self, timeline: Timeline, ends: range, settings: MethodSettings, unit: str) -> None:
        self._timeline, self._ends, self._settings, self._unit = timeline, ends, settings, unit
        self._ids = list(dict.fromkeys(settings.preset.models))

    @cached_property
    def _judged(self) -> Mapping[str, ModelResult]:
        timeline, settings = self._timeline, self._settings
        fits = fit_windows_on_demand(timeline.times, timeline.cumulative, self._ends, self._ids, settings.estimator)
        return judge_fits(timeline, fits, settings, self._unit).models

    def __getitem__(self, model_id: str) -> ModelResult:
        return self._judged[model_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._ids)

    def __len__(self) -> int:
        return len(self._ids)


def window_ends(timeline: Timeline, settings: MethodSettings) -> range:
    """The length, in working weeks, of each window that is fitted."""
    count = len(timeline.weeks)
    if settings.first_week:
        return range(max(3, int(timeline.weeks.searchsorted(settings.first_week)) + 1), count + 1)
    return range(settings.first_fit(count), count + 1)


def _shortage(timeline: Timeline, ends: range, settings: MethodSettings) -> Shortage | None:
    if len(timeline.weeks) < settings.min_weeks:
        return "too-few-weeks"
    if not timeline.found:
        return "no-defects"
    return None if ends else "too-early"


def judge_fits(
    timeline: Timeline, fits: Mapping[str, Sequence[Fit | None]], settings: MethodSettings, unit: str = "week"
) -> MethodResult:
    """Steps 4 to 6, on fits to the windows that end in the series' last weeks."""
    preset = settings.preset
    checks = {model_id: partial(_check_fits, timeline, windows, preset) for model_id, windows in fits.items()}
    outs = {model_id: screening.elimination(check(), preset) for model_id, check in checks.items()}
    last_fits = {key: windows[-1] for key, windows in fits.items() if not outs[key]}
    survivors = {key: fit.total for key, fit in last_fits.items() if fit}
    selected = screening.select(survivors, settings.tie)
    models = {
        key: ModelResult(MODELS[key], _outcome(out, key == selected), fits[key], out, preset, unit, checks[key])
        for key, out in outs.items()
    }
    return MethodResult(settings, timeline, models)


def _check_fits(timeline: Timeline, fits: Sequence[Fit | None], preset: Preset) -> Iterator[WeekCheck]:
    weeks, found = (values[-len(fits) :].tolist() for values in (timeline.weeks, timeline.cumulative))
    predictions = (
        Prediction(week, count, fit.total, fit.r2) if fit else Prediction(week, count, None, None)
        for week, count, fit in zip(weeks, found, fits, strict=True)
    )
    return screening.check_weeks(predictions, preset)


def _outcome(out: WeekCheck | None, selected: bool) -> Outcome:
    if out is None:
        return "selected" if selected else "stable"
    return "rejected" if out.flag == "R" else "unstable"
