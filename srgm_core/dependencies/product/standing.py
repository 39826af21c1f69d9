"""What a row keeps of an appraisal: its figure, its verdict, and a few facts on the tracker."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from srgm_core.defects.checks import findings
from srgm_core.defects.counting.columns import day_date
from srgm_core.defects.counting.rulings import Fate
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.decision.verdict import Decision, Verdict
from srgm_core.reliability.overview.care import care_of
from srgm_core.reliability.overview.peers import Placing, placing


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
    # Set for a shortened history.
    complete_from: date | None = None
    years_of_fixing: Placing | None = None
    # These are set only where the user has a threshold.
    threshold: float | None = None
    verdict: Verdict | None = None
    wait_weeks: int | None = None
    awaits_release: bool = False
    thin: bool = False

    @property
    def years(self) -> float | None:
        return self.years_of_fixing.value if self.years_of_fixing else None

    @property
    def is_too_small(self) -> bool:
        return findings.TooFewReports.id in self.unfit and not self.is_partial

    @property
    def is_partial(self) -> bool:
        """Whether too little has been fetched. A few reports in a shortened history do not make a project small."""
        return findings.Partial.id in self.unfit or (
            bool(self.complete_from) and findings.TooFewReports.id in self.unfit
        )


def standing_from(appraisal: Appraisal) -> Standing:
    evidence, decision, settings = appraisal.evidence, appraisal.decision, appraisal.settings
    dataset, ledger, as_of = evidence.dataset, evidence.ledger, settings.scope.as_of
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
        complete_from=dataset.complete_from,
    )
    if standing.is_too_small or standing.is_partial:
        return standing
    if ledger and (care := care_of(ledger)).years_of_fixing is not None:
        standing = replace(standing, years_of_fixing=placing(care, dataset.name, "years_of_fixing"))
    if not settings.policy.threshold_is_set:
        return standing
    return replace(
        standing,
        threshold=decision.threshold,
        verdict=decision.verdict,
        wait_weeks=decision.wait_weeks,
        awaits_release=decision.awaits_release,
        thin=appraisal.is_thin_adopt,
    )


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
