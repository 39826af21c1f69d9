"""Decide."""

from dataclasses import dataclass

from srgm_core.decision.outlook import Outlook, Verdict, outlook_of, threshold_of
from srgm_core.decision.policy import Policy
from srgm_core.forecast.predict import Forecast
from srgm_core.method.run import MethodResult


@dataclass(frozen=True)
class Decision:
    """A verdict, with all that it rests on. `forecast` is None where the forecast takes no part."""

    verdict: Verdict
    wait_weeks: int | None
    threshold: float
    policy: Policy
    method: MethodResult
    forecast: Forecast | None
    # None where there is no verdict on adoption to vary.
    outlook: Outlook | None = None
    # What the published method alone would say, and after how many weeks.
    method_alone: tuple[Verdict, int | None] = ("not-enough-data", None)

    @property
    def chance(self) -> float | None:
        """The forecast's chance of staying within the threshold."""
        return self.forecast.chance_within(self.threshold) if self.forecast else None

    @property
    def overruled(self) -> bool:
        """Whether the forecast changed the answer of a method that had one."""
        return bool(self.outlook and self.method.selected) and self.method_alone != (self.verdict, self.wait_weeks)


def decide(method: MethodResult, forecast: Forecast | None, policy: Policy, partial: bool = False) -> Decision:
    """Partial data gets no verdict, since its missing weeks would pass for quiet ones."""
    asks_stop_testing = method.settings.rules.asks_stop_testing
    too_little = partial or method.shortage in ("no-defects", "too-few-weeks")
    # The forecast learned from released software, which says nothing about when testing may stop.
    if not policy.forecast or asks_stop_testing or too_little:
        forecast = None
    threshold = threshold_of(policy, method, forecast)
    if asks_stop_testing and not too_little:
        may_stop = method.residual is not None and method.residual <= threshold
        answer: Verdict = "stop-testing" if may_stop else "keep-testing"
        return Decision(answer, None, threshold, policy, method, None, method_alone=(answer, None))
    outlook = None if too_little else outlook_of(method, forecast, policy.confidence)
    if outlook is None:
        return Decision("not-enough-data", None, threshold, policy, method, None)
    alone = outlook_of(method, None, policy.confidence)
    method_alone = alone.verdict(threshold, policy.max_wait) if alone else ("not-enough-data", None)
    return Decision(
        *outlook.verdict(threshold, policy.max_wait), threshold, policy, method, forecast, outlook, method_alone
    )
