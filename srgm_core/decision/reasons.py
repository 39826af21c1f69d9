"""A verdict's reason, in plain words."""

import math
from dataclasses import dataclass

from srgm_core.decision.outlook import Verdict
from srgm_core.decision.verdict import Decision
from srgm_core.forecast.predict import Forecast
from srgm_core.method.reasons import cure
from srgm_core.method.run import MethodResult
from srgm_core.series.ledger import THIN_DEFECTS
from srgm_core.series.weekly import Series
from srgm_core.words import chances, day, estimate, number, percent, plural

VERDICT_NAMES: dict[str, str] = {
    "adopt": "Adopt",
    "wait": "Wait",
    "choose-another": "Choose another",
    "not-enough-data": "Not enough data",
    "stop-testing": "Stop testing",
    "keep-testing": "Keep testing",
}


def headline(verdict: Verdict, wait_weeks: int | None, unit: str = "week") -> str:
    """Adopt; Wait 6 weeks."""
    return f"Wait {plural(wait_weeks, unit)}" if wait_weeks else VERDICT_NAMES[verdict]


def no_model_reason(method: MethodResult, unit: str) -> str:
    """Why the method has no answer, and what would change that."""
    weeks = len(method.timeline.weeks)
    if miss := method.nearest_miss:
        nearest = method.models[miss.model_id]
        return f"No model survives. The nearest miss is {nearest.model.name}. {nearest.reason} {cure(miss, unit)}"
    if method.shortage == "too-few-weeks":
        least = method.settings.min_weeks
        return f"The series has {plural(weeks, 'complete ' + unit)} and the method needs {least}."
    if method.shortage == "too-early":
        first = method.settings.first_week or method.settings.first_fit(weeks)
        return f"It is too early: the first fit is due in {unit} {first}. Wait for it, or set an earlier first {unit}."
    return (
        "No fixed defect counts for this release, and a silent tracker does not prove a sound component. "
        "Check the release, its dates and the filter's rules."
    )


def forecast_range(forecast: Forecast) -> str:
    """about 24 more (most likely 7 to 80)."""
    ends = f" (most likely {forecast.low:,} to {forecast.high:,})" if forecast.low < forecast.high else ""
    return f"about {forecast.median:,} more{ends}"


@dataclass(frozen=True)
class Reasons:
    """The sentences that explain a decision."""

    decision: Decision
    series: Series
    partial: bool

    @property
    def text(self) -> str:
        """The method's residual against the threshold, the forecast's check, and what follows."""
        if self.partial:
            return "The collection is partial, so its latest weeks are missing. Resume it to get a verdict."
        is_thin = self.series.found < THIN_DEFECTS and self.decision.verdict != "not-enough-data"
        return " ".join(
            filter(None, [self._method, self._forecast, self._consequence, "The evidence is thin." * is_thin])
        )

    @property
    def _threshold(self) -> str:
        share, threshold = self.decision.policy.threshold_share, self.decision.threshold
        return number(threshold) if share is None else f"{number(round(threshold, 1))} ({percent(share)} of the total)"

    @property
    def _method(self) -> str:
        decision = self.decision
        if (residual := decision.method.residual) is None:
            if decision.forecast:
                cause = "No model survives the method's tests" if decision.method.models else "The method has not begun"
                return f"{cause}, so the forecast decides alone."
            return no_model_reason(decision.method, self.series.unit)
        left = estimate(residual, decision.threshold)
        side = "within" if residual <= decision.threshold + 1e-9 else "over"
        return (
            f"The method expects about {left} more defect{'' if left == '1' else 's'}, "
            f"{side} your threshold of {self._threshold}."
        )

    @property
    def _forecast(self) -> str:
        decision = self.decision
        if decision.forecast is None or decision.chance is None:
            return ""
        odds, wanted = chances(decision.chance, decision.policy.confidence), percent(decision.policy.confidence)
        expected = forecast_range(decision.forecast)
        if not decision.method.selected:
            return (
                f"It expects {expected}, with {odds} of staying within your threshold of {self._threshold}; "
                f"you ask for {wanted}."
            )
        if decision.overruled:
            alone = headline(*decision.method_alone, self.series.unit).lower()
            return (
                f"The forecast overrules the method's “{alone}”: similar releases had {expected}, "
                f"which leaves {odds} of staying within it today, and you ask for {wanted}."
            )
        return f"The forecast gives {odds} of staying within it{'' if decision.verdict == 'adopt' else ' today'}."

    @property
    def _consequence(self) -> str:
        decision, unit = self.decision, self.series.unit
        if weeks := decision.wait_weeks:
            date = self.series.end_of_week(len(self.series.weekly) + weeks)
            return f"It should pass in {plural(weeks, unit)}{f', on {day(date)}' if date else ''}."
        if decision.method.shortage == "too-few-weeks":
            if self.series.next_release:
                return (
                    "The next release ends the series; in the filter's rules, let this one own the later reports too."
                )
            return "Look again later."
        if decision.verdict == "choose-another":
            wait = decision.policy.max_wait
            return f"Waiting {plural(wait, unit)} would not be enough." if wait else "You allow no wait."
        return ""

    @property
    def flips(self) -> str:
        """Where the verdict changes."""
        decision, unit = self.decision, self.series.unit
        if decision.outlook is None:
            return ""
        least = math.ceil(decision.outlook.needed[0] - 1e-9)
        if decision.verdict == "adopt":
            return f"It stays “adopt” down to a threshold of {least:,}."
        week = decision.outlook.first_week(decision.threshold)
        if week is None:
            return f"Adopt from a threshold of {least:,}; no wait would reach {self._threshold}."
        return f"Adopt from a threshold of {least:,}, or in {plural(week, unit)}."
