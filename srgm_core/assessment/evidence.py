"""The slow half of an assessment: everything that does not depend on the user's threshold."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.errors import InputError
from srgm_core.forecast.predict import Forecast, forecast_series
from srgm_core.growth.trend import SIGNIFICANT, laplace_factors
from srgm_core.growth.uncertainty import Likelihood, describe_likelihood
from srgm_core.method.run import MethodResult, run_method
from srgm_core.series.health import Finding, check_health
from srgm_core.series.ledger import Ledger
from srgm_core.series.release import series_from_issues
from srgm_core.series.scope import Rules
from srgm_core.series.weekly import Series, series_from_counts


@dataclass(frozen=True, eq=False)
class Evidence:
    """The series, its fits and its forecast. `ledger` is None for a count series."""

    dataset: Dataset
    ledger: Ledger | None
    series: Series
    method: MethodResult
    forecast: Forecast | None

    @property
    def title(self) -> str:
        """The component and its release."""
        return self.series.title(self.dataset.name)

    @cached_property
    def health(self) -> list[Finding]:
        """Why the data might mislead."""
        return check_health(self.dataset, self.series, self.ledger)

    @cached_property
    def laplace(self) -> Floats:
        """The Laplace factor of each week."""
        return laplace_factors(self.series.weekly.astype(float))

    @property
    def trend(self) -> str | None:
        """Whether reliability is "growing", "declining" or "flat"; None where the test cannot say."""
        if not len(self.laplace) or np.isnan(factor := self.laplace[-1]):
            return None
        return "growing" if factor < -SIGNIFICANT else "declining" if factor > SIGNIFICANT else "flat"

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


@lru_cache(maxsize=8)
def ledger_of(dataset: Dataset, rules: Rules) -> Ledger:
    """Kept, since every release and as-of date of a component shares it."""
    return Ledger(dataset, rules)


def series_of(dataset: Dataset, settings: Settings) -> Series:
    """Step 2, for issues or for counts."""
    if dataset.counts:
        return series_from_counts(dataset.name, dataset.counts, settings.scope, settings.rules)
    return series_from_issues(ledger_of(dataset, settings.rules), settings.scope)


def effort_of(series: Series, settings: Settings) -> tuple[float, ...] | None:
    """The effort, where time is to be measured in it."""
    if settings.method.use_effort and series.effort is None:
        raise InputError("This source has no effort column. Add one to a count series, or measure time in weeks.")
    return series.effort if settings.method.use_effort else None


def gather_evidence(dataset: Dataset, settings: Settings) -> Evidence:
    """Steps 2 to 7, and the forecast. The result is kept, so that a change of policy refits nothing."""
    return _gather(dataset, settings.without_policy)


@lru_cache(maxsize=96)
def _gather(dataset: Dataset, settings: Settings) -> Evidence:
    series = series_of(dataset, settings)
    method = run_method(series.weekly, settings.method, effort=effort_of(series, settings), unit=series.unit)
    ledger = None if dataset.counts else ledger_of(dataset, settings.rules)
    return Evidence(dataset, ledger, series, method, forecast_series(series))
