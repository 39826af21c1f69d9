"""How a component stands on its current subject: the figure and the verdict of an assessment, without its cost."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_core.defects.checks import findings
from srgm_core.defects.checks.fitness import check_fitness
from srgm_core.defects.counting.columns import day_date
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import Evidence, evidence_with, series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.verdict import Decision, Verdict
from srgm_core.reliability.forecast.predict import forecast_series
from srgm_core.reliability.method.run import MethodRun
from srgm_core.reliability.method.timeline import build_timeline
from srgm_core.trackers.dataset import Dataset


@dataclass(frozen=True)
class Remaining:
    """The forecast's figures."""

    known: int | None
    to_be_rejected: int
    at_least: bool
    low: int
    median: int
    high: int
    chance_within_threshold: float | None
    tier: str
    # The names of the forecast's `Difference`s.
    differences: tuple[str, ...]


@dataclass(frozen=True)
class Standing:
    title: str
    as_of: date | None
    # The bug reports of all time, and those that are open or were left unfixed.
    reports: int
    unfixed: int | None
    last_issue: date | None
    # The day on which issues stopped abruptly, and that of the last commit or release that the tracker showed.
    stopped_on: date | None
    last_activity: date | None
    archived: bool
    # The ids of the findings that bar a verdict.
    unfit: tuple[str, ...]
    remaining: Remaining | None
    shortened: bool = False
    # These are set only where the user has a threshold.
    threshold: float | None = None
    verdict: Verdict | None = None
    wait_weeks: int | None = None
    thin: bool = False

    @property
    def is_too_small(self) -> bool:
        return findings.TooFewReports.id in self.unfit and not self.is_partial

    @property
    def is_partial(self) -> bool:
        """Whether too little has been fetched. A few reports in a shortened history do not make a project small."""
        return findings.Partial.id in self.unfit or (self.shortened and findings.TooFewReports.id in self.unfit)


def standing_of(dataset: Dataset, settings: Settings) -> tuple[Standing, Ledger | None]:
    """With the ledger that it was read from."""
    evidence, decision = _decided(dataset, settings)
    ledger, as_of = evidence.ledger, settings.scope.as_of
    active_on = dataset.last_activity
    standing = Standing(
        evidence.title,
        evidence.series.as_of,
        reports=round(ledger.kinds.chances.sum()) if ledger else evidence.series.found,
        unfixed=round(ledger.kinds.chances[np.isin(ledger.fates, (Fate.OPEN, Fate.LEFT))].sum()) if ledger else None,
        last_issue=day_date(ledger.issue_days[-1]) if ledger and len(ledger.issue_days) else None,
        stopped_on=next((found.last_day for found in evidence.unfit if isinstance(found, findings.Stopped)), None),
        last_activity=None if as_of and active_on and active_on > as_of else active_on,
        archived=(ledger.dataset if ledger else dataset).archived,
        unfit=tuple(finding.id for finding in evidence.unfit),
        remaining=_remaining(decision),
        shortened=dataset.complete_from is not None,
    )
    if settings.policy.threshold_is_set and not (standing.is_too_small or standing.is_partial):
        is_thin = Appraisal(dataset.name, settings, evidence).is_thin_adopt
        verdict, weeks = decision.verdict, decision.wait_weeks
        standing = replace(standing, threshold=decision.threshold, verdict=verdict, wait_weeks=weeks, thin=is_thin)
    return standing, ledger


def _decided(dataset: Dataset, settings: Settings) -> tuple[Evidence, Decision]:
    """The growth models are fitted only where they could change the verdict: they can refuse, but never pass."""
    policy = settings.policy
    if not dataset.counts:
        series = series_of(dataset, settings)
        unfitted = MethodRun(settings.method, build_timeline(series.weekly, None, settings.method.holidays))
        forecast = forecast_series(series)
        evidence = Evidence(dataset, series, check_fitness(dataset, series), unfitted, forecast)
        decision = evidence.decide(policy)
        has_failed = decision.verdict == "choose-another" and policy.threshold_share is None
        if has_failed or not policy.threshold_is_set or (forecast and not forecast.drains):
            return evidence, decision
    evidence = evidence_with(dataset, settings)
    return evidence, evidence.decide(policy)


def _remaining(decision: Decision) -> Remaining | None:
    forecast = decision.forecast
    if forecast is None:
        return None
    return Remaining(
        forecast.known,
        forecast.to_be_rejected,
        decision.at_least,
        forecast.low,
        forecast.median,
        forecast.high,
        decision.chance,
        forecast.tier,
        tuple(difference.name for difference in forecast.differences),
    )
