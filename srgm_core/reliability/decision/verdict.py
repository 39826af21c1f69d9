"""Turn the method's residual, the forecast and the user's policy into a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.defects.checks.findings import LeastFigure, Partial, Undercount, Unfit
from srgm_core.reliability.decision.policy import LONGEST_WAIT, Policy
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.reliability.method.run import MethodResult

Verdict = Literal["adopt", "wait", "choose-another", "not-enough-data", "stop-testing", "keep-testing"]

WAITS = np.arange(LONGEST_WAIT + 1)

_NO_VERDICT: tuple[Verdict, None] = ("not-enough-data", None)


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
    method: MethodResult | None, forecast: Forecast | None, confidence: float, may_wait: bool = True
) -> Outlook | None:
    """A week passes when the method and the forecast both agree, or whichever of them has an answer."""
    demands = [method.remaining_after(WAITS) if method else None]
    demands.append(forecast.left_after(WAITS, confidence).quantile(confidence) if forecast else None)
    # What has passed once stays passed: waiting adds no defects.
    answers = [np.minimum.accumulate(demand) for demand in demands if demand is not None]
    if not answers:
        return None
    needed = np.max(answers, axis=0)
    return Outlook(needed if may_wait else np.full_like(needed, needed[0]))


def threshold_of(policy: Policy, method: MethodResult, forecast: Forecast | None) -> float:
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
    method: MethodResult
    forecast: Forecast | None = None
    unfit: Sequence[Unfit] = ()
    may_wait: bool = True
    # Set where the data may hide defects, so that the figure is a least one.
    at_least: bool = False

    @property
    def method_takes_part(self) -> bool:
        return self.verdict != "not-enough-data" and _has_a_say(self.method, self.forecast)

    @cached_property
    def outlook(self) -> Outlook | None:
        """None where there is no verdict on adoption to vary. No threshold or wait would make an undercount pass."""
        if self.verdict not in ("adopt", "wait", "choose-another") or self.at_least:
            return None
        return _joint_outlook(self.method, self.forecast, self.policy, self.may_wait)

    @cached_property
    def method_alone(self) -> tuple[Verdict, int | None]:
        """What the published method alone would say, and after how many weeks."""
        if self.method.settings.preset.asks_stop_testing:
            return self.verdict, None
        alone = outlook_of(self.method, None, self.policy.confidence)
        return alone.verdict(self.threshold, self.policy.max_wait) if alone else _NO_VERDICT

    @property
    def awaits_release(self) -> bool:
        """Whether the wait is for a release that holds the fixes which are made already."""
        return self.verdict == "wait" and self.forecast is not None and not self.forecast.drains

    @property
    def turns_on_a_release(self) -> bool:
        """Whether it fails today, and would pass if the fixes that wait for a release were out."""
        forecast = self.forecast
        if self.verdict == "adopt" or forecast is None or not forecast.awaited.fixes:
            return False
        return bool(forecast.residual.quantile(self.policy.confidence) - forecast.awaited.fixes <= self.threshold)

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
    method: MethodResult,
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
    undecided = Decision("not-enough-data", None, threshold, policy, method, unfit=unfit)
    if not all(isinstance(finding, Undercount) for finding in unfit):
        return undecided
    may_wait = not has_ended and (forecast is None or forecast.drains or forecast.awaited.may_come)
    verdict, weeks = _by_the_figures(method, forecast, policy, threshold, may_wait)
    if verdict == "not-enough-data":
        return undecided
    if unfit and verdict != "choose-another":
        has_figure = all(isinstance(finding, LeastFigure) for finding in unfit)
        return replace(undecided, forecast=forecast if has_figure else None, at_least=True)
    return Decision(verdict, weeks, threshold, policy, method, forecast, may_wait=may_wait, at_least=bool(unfit))


def _by_the_figures(
    method: MethodResult, forecast: Forecast | None, policy: Policy, threshold: float, may_wait: bool
) -> tuple[Verdict, int | None]:
    """The method can refuse what the forecast passes, but not the reverse. So a refusal needs no model fitted."""
    by_forecast = outlook_of(None, forecast, policy.confidence, may_wait)
    if by_forecast and by_forecast.verdict(threshold, policy.max_wait)[0] == "choose-another":
        return "choose-another", None
    outlook = _joint_outlook(method, forecast, policy, may_wait)
    return outlook.verdict(threshold, policy.max_wait) if outlook else _NO_VERDICT


def _joint_outlook(method: MethodResult, forecast: Forecast | None, policy: Policy, may_wait: bool) -> Outlook | None:
    return outlook_of(method if _has_a_say(method, forecast) else None, forecast, policy.confidence, may_wait)


def _has_a_say(method: MethodResult, forecast: Forecast | None) -> bool:
    """Under rolling use the code changes beneath the curves, and a total that no curve nears is only a scale."""
    if forecast is None:
        return method.selected is not None
    return forecast.drains and method.nears_its_total


def _stop_testing(method: MethodResult, policy: Policy, unfit: Sequence[Unfit]) -> Decision:
    """The forecast learned from released software, which says nothing about when testing may stop."""
    threshold = threshold_of(policy, method, None)
    if unfit or method.shortage in ("no-defects", "too-few-weeks"):
        return Decision("not-enough-data", None, threshold, policy, method, unfit=unfit)
    answer: Verdict = "stop-testing" if method.residual is not None and method.residual <= threshold else "keep-testing"
    return Decision(answer, None, threshold, policy, method)
