"""The one rule behind every verdict: the least threshold that each week of waiting would pass."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.reliability.decision.policy import LONGEST_WAIT, Policy
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.reliability.method.run import MethodRun

Verdict = Literal["adopt", "wait", "choose-another", "not-enough-data", "stop-testing", "keep-testing"]

WAITS = np.arange(LONGEST_WAIT + 1)


@dataclass(frozen=True)
class Outlook:
    """`needed[w]` is the least threshold that passes after w weeks."""

    needed: Floats

    def first_week(self, threshold: float) -> int | None:
        """The shortest wait that passes, if any does."""
        passing = np.flatnonzero(self.needed <= threshold + 1e-9)
        return int(passing[0]) if len(passing) else None

    def verdict(self, threshold: float, max_wait: int) -> tuple[Verdict, int | None]:
        """The verdict and, for `wait`, its weeks."""
        week = self.first_week(threshold)
        if week is None or week > max_wait:
            return "choose-another", None
        return ("wait", week) if week else ("adopt", None)


def outlook_of(
    method: MethodRun | None, forecast: Forecast | None, confidence: float, may_wait: bool = True
) -> Outlook | None:
    """A week passes when the method and the forecast both agree, or whichever of them has an answer."""
    demands = [method.remaining_after(WAITS) if method else None]
    demands.append(forecast.left_after(WAITS).quantile(confidence) if forecast else None)
    # What has passed once stays passed: waiting adds no defects.
    answers = [np.minimum.accumulate(demand) for demand in demands if demand is not None]
    if not answers:
        return None
    needed = np.max(answers, axis=0)
    return Outlook(needed if may_wait else np.full_like(needed, needed[0]))


def threshold_of(policy: Policy, method: MethodRun, forecast: Forecast | None) -> float:
    """The threshold in defects. A share is of the method's total, or else of the found and the forecast together."""
    if policy.threshold_share is None:
        return policy.threshold
    by_forecast = method.found + (forecast.median if forecast else 0)
    total = by_forecast if forecast and not forecast.drains else method.total or by_forecast
    return policy.threshold_share * total
