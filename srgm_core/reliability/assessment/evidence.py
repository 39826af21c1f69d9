"""The slow half of an assessment: everything that does not depend on the user's threshold."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.basics.errors import InputError
from srgm_core.defects.checks.findings import Finding, Unfit
from srgm_core.defects.checks.fitness import check_fitness
from srgm_core.defects.checks.health import check_health
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.series.filtering import series_from_issues
from srgm_core.defects.series.weekly import Series, series_from_counts
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.policy import Policy
from srgm_core.reliability.decision.verdict import Decision, decide
from srgm_core.reliability.forecast.calibration import Calibration
from srgm_core.reliability.forecast.predict import Forecast, forecast_series
from srgm_core.reliability.growth.trend import SIGNIFICANT, laplace_factors
from srgm_core.reliability.growth.uncertainty import Likelihood, describe_likelihood
from srgm_core.reliability.method.run import MethodResult, run_steps
from srgm_core.trackers.dataset import Dataset


@dataclass(frozen=True, eq=False)
class Evidence:
    """The series, its fits and its forecast. `dataset` is the whole source, for other questions on it."""

    dataset: Dataset
    series: Series
    # What bars a verdict, if anything does.
    unfit: tuple[Unfit, ...]
    method: MethodResult
    forecast: Forecast | None

    def decide(self, policy: Policy, method: MethodResult | None = None) -> Decision:
        """The verdict under a policy; with `method`, under other settings of the method too."""
        unfit = self.unfit if policy.forecast else self._unfit_without_forecast
        return decide(method or self.method, self.forecast, policy, unfit, self.series.ended_by is not None)

    @cached_property
    def _unfit_without_forecast(self) -> tuple[Unfit, ...]:
        return check_fitness(self.dataset, self.series, marked_only=True)

    @property
    def ledger(self) -> Ledger | None:
        """The tracker on the as-of date. None for a count series."""
        return self.series.ledger

    @property
    def title(self) -> str:
        """The component, its subject, and the parts that it is limited to."""
        title = self.series.subject.title(self.dataset.name)
        return f"{title}, only {self.parts_named}" if self.parts_named else title

    @property
    def parts_named(self) -> str:
        return self.ledger.rules.parts_named if self.ledger else ""

    @cached_property
    def health(self) -> list[Finding]:
        """Why the data might mislead."""
        said = {finding.id for finding in self.unfit}
        return [*self.unfit, *(found for found in check_health(self.dataset, self.series) if found.id not in said)]

    @cached_property
    def laplace(self) -> Floats:
        """The Laplace factor of each week."""
        return laplace_factors(self.series.weekly.astype(float))

    @property
    def trend(self) -> str | None:
        """Whether reliability is "growing", "declining" or "flat"; None where the test cannot say."""
        factor = self.laplace[-1] if len(self.laplace) else np.nan
        if np.isnan(factor):
            return None
        if abs(factor) <= SIGNIFICANT:
            return "flat"
        return "growing" if factor < 0 else "declining"

    @cached_property
    def likelihoods(self) -> dict[str, Likelihood]:
        """For each model that has a maximum-likelihood fit to the whole series."""
        if self.method.settings.estimator != "mle":
            return {}
        timeline = self.method.timeline
        described = {
            model_id: describe_likelihood(result.fit, result.model.parameter_count, timeline.times, timeline.cumulative)
            for model_id, result in self.method.models.items()
            if result.fit
        }
        return {model_id: likelihood for model_id, likelihood in described.items() if likelihood}


def series_of(dataset: Dataset, settings: Settings) -> Series:
    """Step 2, for issues or for counts."""
    if dataset.counts:
        return series_from_counts(dataset.name, dataset.counts, settings.scope, settings.rules)
    return series_from_issues(dataset, settings.rules, settings.scope)


def on_current_subject(dataset: Dataset, settings: Settings) -> Settings:
    """The settings for what a team would adopt on their as-of date. Rolling use stands, if it was asked for."""
    if dataset.counts or settings.scope.current or settings.scope.rolling:
        return settings
    as_of = series_of(dataset, settings).as_of if settings.scope.until else settings.scope.as_of
    return settings.on_subject(current=True, as_of=as_of)


def pinned(settings: Settings, series: Series) -> Settings:
    """Settings that mean this same subject and week 1 on any other day."""
    if series.reports is None:
        return settings
    subject, settings = series.subject, settings.with_options({"start": series.start})
    if subject.basis == "line" and subject.line:
        return settings.with_options({"line": subject.line.patches[0].name})
    return settings.with_options({"rolling": subject.basis == "rolling", "release": subject.release})


def effort_of(series: Series, settings: Settings) -> tuple[float, ...] | None:
    """The effort, where time is to be measured in it."""
    if settings.method.use_effort and series.effort is None:
        raise InputError("This source has no effort column. Add one to a count series, or measure time in weeks.")
    return series.effort if settings.method.use_effort else None


def gather_evidence(dataset: Dataset, settings: Settings) -> Evidence:
    """Steps 2 to 7, and the forecast. The result is kept, so that a change of policy refits nothing."""
    return _gather(dataset, settings.without_policy)


def evidence_with(dataset: Dataset, settings: Settings, calibration: Calibration | None = None) -> Evidence:
    """Without the cache: a scan would only fill it, and a replay has constants that have not seen the project."""
    series = series_of(dataset, settings)
    method = run_steps(series.weekly, settings.method, effort=effort_of(series, settings), unit=series.unit)
    forecast = forecast_series(series, calibration)
    if forecast and forecast.tier not in ("line", "rolling") and method.shortage == "too-few-weeks" and series.found:
        forecast = None  # the user's least number of weeks holds for the forecast too
    return Evidence(dataset, series, check_fitness(dataset, series), method, forecast)


_gather = lru_cache(maxsize=96)(evidence_with)
