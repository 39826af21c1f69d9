"""Turn the method's residual, the forecast and the user's policy into a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.defects.checks.findings import Partial, Shortened, Undercount, Unfit
from srgm_core.reliability.decision.policy import LONGEST_WAIT, Policy
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.reliability.method.run import MethodRun

Verdict = Literal["adopt", "wait", "choose-another", "not-enough-data", "stop-testing", "keep-testing"]

WAITS = np.arange(LONGEST_WAIT + 1)


@dataclass(frozen=True)
class Outlook:
    """The one rule behind every verdict: `needed[w]` is the least threshold that passes after w weeks."""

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


@dataclass(frozen=True)
class Decision:
    """A verdict, with all that it rests on. `forecast` is None where the forecast takes no part."""

    verdict: Verdict
    wait_weeks: int | None
    threshold: float
    policy: Policy
    method: MethodRun
    forecast: Forecast | None = None
    # None where there is no verdict on adoption to vary.
    outlook: Outlook | None = None
    # What the published method alone would say, and after how many weeks.
    method_alone: tuple[Verdict, int | None] = ("not-enough-data", None)
    unfit: Sequence[Unfit] = ()
    method_takes_part: bool = False
    may_wait: bool = True
    # Set where the data may hide defects, so that the figure is a least one.
    at_least: bool = False

    @property
    def chance(self) -> float | None:
        """The forecast's chance of staying within the threshold."""
        return self.forecast.chance_within(self.threshold) if self.forecast else None

    @property
    def overruled(self) -> bool:
        """Whether the forecast changed the answer of a method that had one."""
        return bool(self.outlook and self.method.selected) and self.method_alone != (self.verdict, self.wait_weeks)

    @property
    def method_decides(self) -> bool:
        """Whether the method's figure is the one that settled it: alone, or by refusing what the forecast passes."""
        if not self.method_takes_part:
            return False
        return self.chance is None or (self.verdict != "adopt" and self.chance >= self.policy.confidence)

    @property
    def remaining(self) -> float | None:
        """The number of defects that the verdict rests on: the method's or the forecast's."""
        if self.method_decides:
            return self.method.residual
        return self.forecast.median if self.forecast else None


def decide(
    method: MethodRun,
    forecast: Forecast | None,
    policy: Policy,
    unfit: Sequence[Unfit] = (),
    has_ended: bool = False,
) -> Decision:
    """`has_ended` marks a series that a successor ended: any wait from its last week lies in the past."""
    if method.settings.preset.asks_stop_testing:
        return _stop_testing(method, policy, [finding for finding in unfit if isinstance(finding, Partial)])
    forecast = forecast if policy.forecast else None
    threshold = threshold_of(policy, method, forecast)
    alone = outlook_of(method, None, policy.confidence)
    undecided = Decision("not-enough-data", None, threshold, policy, method, unfit=unfit)
    if alone:
        undecided = replace(undecided, method_alone=alone.verdict(threshold, policy.max_wait))
    # Under rolling use the code changes beneath the curves, and a total that no curve nears is only a scale.
    takes_part = bool(method.selected) and (forecast is None or (forecast.drains and method.nears_its_total))
    may_wait = not has_ended and (forecast is None or forecast.drains)
    outlook = outlook_of(method if takes_part else None, forecast, policy.confidence, may_wait)
    if outlook is None or not all(isinstance(finding, Undercount) for finding in unfit):
        return undecided
    verdict, weeks = outlook.verdict(threshold, policy.max_wait)
    if unfit and verdict != "choose-another":
        # A shortened history lacks only old defects, so its figure is still worth giving.
        only_shortened = all(isinstance(finding, Shortened) for finding in unfit)
        return replace(undecided, forecast=forecast if only_shortened else None, at_least=True)
    return replace(
        undecided,
        verdict=verdict,
        wait_weeks=weeks,
        forecast=forecast,
        outlook=None if unfit else outlook,  # no threshold and no wait would make an undercount pass
        unfit=(),
        method_takes_part=takes_part,
        may_wait=may_wait,
        at_least=bool(unfit),
    )


def _stop_testing(method: MethodRun, policy: Policy, unfit: Sequence[Unfit]) -> Decision:
    """The forecast learned from released software, which says nothing about when testing may stop."""
    threshold = threshold_of(policy, method, None)
    if unfit or method.shortage in ("no-defects", "too-few-weeks"):
        return Decision("not-enough-data", None, threshold, policy, method, unfit=unfit)
    answer: Verdict = "stop-testing" if method.residual is not None and method.residual <= threshold else "keep-testing"
    takes_part = bool(method.selected)
    return Decision(answer, None, threshold, policy, method, method_alone=(answer, None), method_takes_part=takes_part)
