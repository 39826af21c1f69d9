"""Replay the verdict and its simple rivals on subjects whose future is known, and score them against it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from srgm_core.defects.counting.scope import Scope
from srgm_core.reliability.assessment.evidence import Evidence, evidence_with
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.policy import Policy
from srgm_core.reliability.forecast.calibration import Calibration
from srgm_core.reliability.forecast.cases import Case
from srgm_core.reliability.forecast.predict import forecast_of
from srgm_core.reliability.forecast.situation import situation_of_counts

_CALIBRATION_BINS = 5
RELEASE_WEEKS = (13, 26, 52)
LINE_WEEKS = (4, 13, 26, 52)
SECOND_THRESHOLD = 30
# The rival rules' constants: the share of the fixed defects that is yet to come, and the weeks of "today's pace".
_FIXED_SHARE = 0.5
_PACE_WEEKS = 13

# What an estimator says, whatever the threshold: evidence with a forecast, a single figure, or nothing.
Claim = Evidence | float | None


@dataclass(frozen=True)
class Estimate:
    """One estimator's answer for one case."""

    residual: float
    chance: float
    adopts: bool
    span: tuple[float, float] | None = None


@dataclass(frozen=True)
class Trial:
    """An estimate, or the lack of one, beside the truth."""

    project: str
    estimate: Estimate | None
    truth: int


def mean(values: Iterable[float]) -> float | None:
    """The mean to four decimals, or None if there are no values."""
    listed = list(values)
    return round(float(sum(listed) / len(listed)), 4) if listed else None


def _mean_over_projects(values: Iterable[tuple[str, float]]) -> float | None:
    by_project = defaultdict(list)
    for project, value in values:
        by_project[project].append(value)
    return mean(sum(own) / len(own) for own in by_project.values())


def score(trials: Sequence[Trial], threshold: float) -> dict[str, float | None]:
    """Shares of answers, except `answered` and `adopts` (of cases) and `missed_adopts` (of sound subjects).

    `close_adopts` is a count: the adopts whose estimate was at least half the threshold.
    """
    answers = [(trial.project, trial.estimate, trial.truth) for trial in trials if trial.estimate]
    errors = [(project, abs(math.log((said.residual + 1) / (truth + 1)))) for project, said, truth in answers]
    spans = [(project, *said.span, truth) for project, said, truth in answers if said.span]
    held = [(project, low <= truth <= high) for project, low, high, truth in spans]
    adopted = [(bool(trial.estimate and trial.estimate.adopts), trial.truth <= threshold) for trial in trials]
    # A tiny subject passes any test, so the adopts that were near the threshold are also scored alone.
    close_calls = [truth for _, said, truth in answers if said.adopts and said.residual >= threshold / 2]
    return {
        "answered": mean(trial.estimate is not None for trial in trials),
        "too_low": mean(said.residual < truth for _, said, truth in answers),
        "error": mean(error for _, error in errors),
        "error_by_project": _mean_over_projects(errors),
        "coverage": mean(holds for _, holds in held),
        "coverage_by_project": _mean_over_projects(held),
        "above_range": mean(truth > high for _, _, high, truth in spans),
        "brier": mean((said.chance - (truth <= threshold)) ** 2 for _, said, truth in answers),
        "adopts": mean(adopts for adopts, _ in adopted),
        "wrong_adopts": mean(not sound for adopts, sound in adopted if adopts),
        "missed_adopts": mean(not adopts for adopts, sound in adopted if sound),
        "close_adopts": len(close_calls),
        "wrong_close_adopts": mean(truth > threshold for truth in close_calls),
    }


def calibration_bins(trials: Sequence[Trial], threshold: float) -> list[dict[str, Any]]:
    """For cases given about the same chance of staying within the threshold, how often they did."""
    bins: dict[int, list[tuple[float, bool]]] = defaultdict(list)
    for trial in trials:
        if trial.estimate:
            place = min(int(trial.estimate.chance * _CALIBRATION_BINS), _CALIBRATION_BINS - 1)
            bins[place].append((trial.estimate.chance, trial.truth <= threshold))
    return [
        {"said": mean(said for said, _ in cases), "happened": mean(held for _, held in cases), "cases": len(cases)}
        for _, cases in sorted(bins.items())
    ]


@dataclass(frozen=True)
class Outcome:
    """One case at one threshold: a trial for each estimator, by name."""

    trials: Mapping[str, Trial]
    # After a "wait" verdict: whether the subject was within the threshold on the promised date.
    wait_held: bool | None


@dataclass(frozen=True)
class Replayed:
    """What came of one case. The evidence is not kept, since each holds a whole tracker."""

    project: str
    scope: Scope
    week: int | None
    # The subject's reports by the cut, and its fixed defects on the curve.
    reports: int
    found: int
    by_threshold: Mapping[float, Outcome]


def replay(case: Case, settings: Settings, calibration: Calibration) -> Replayed:
    """Assess a case as `srgm assess` does, but with constants that have not seen its family."""
    evidence = evidence_with(case.dataset, replace(settings, rules=case.rules, scope=case.scope), calibration)
    # Each estimator is scored on what it claims to estimate.
    contests = [(_on_remaining(case, evidence, calibration), case.truth.total)]
    if case.scope.release:
        contests.append((_on_later_fixes(case, evidence, calibration), len(case.later_fixes)))
    outcomes = {}
    for threshold in (settings.policy.threshold, SECOND_THRESHOLD):
        policy = replace(settings.policy, threshold=threshold, forecast=True)
        trials = {
            name: Trial(case.project, _estimate(claim, policy), truth)
            for claims, truth in contests
            for name, claim in claims.items()
        }
        weeks = evidence.decide(policy).wait_weeks
        wait_held = bool(case.truth.weights @ (case.truth.fixed > weeks) <= threshold) if weeks else None
        outcomes[threshold] = Outcome(trials, wait_held)
    return Replayed(case.project, case.scope, case.week, len(case.situation.own), evidence.series.found, outcomes)


def _on_remaining(case: Case, evidence: Evidence, calibration: Calibration) -> dict[str, Claim]:
    """The estimators of known plus hidden."""
    situation = case.situation
    known, reports = situation.known.total, situation.own.real
    claims: dict[str, Claim] = {"forecast": evidence}
    if case.scope.release:
        claims["forecast_release"] = replace(evidence, forecast=forecast_of(situation.on_its_own(), calibration))
    if case.scope.rolling:
        return claims | {"known_and_again": known + reports.within(situation.ahead).total}
    window = min(_PACE_WEEKS, situation.weeks)
    return claims | {
        "method_on_remaining": evidence.method.residual,
        "known_and_pace": known + 26 * reports.within(window).total / window,
        "known_and_last_half": known + reports.within(situation.weeks / 2).total,
        "known_alone": known,
    }


def _on_later_fixes(case: Case, evidence: Evidence, calibration: Calibration) -> dict[str, Claim]:
    """The estimators of the papers' residual, from sources that show fixed defects alone."""
    series = evidence.series
    assert series.reports is not None and series.ledger
    fix_days = series.ledger.resolved[series.reports.fixed.rows]
    half_its_age = 7 * len(series.weekly) / 2
    return {
        "method": evidence.method.residual,
        "forecast_fixed_only": replace(evidence, forecast=forecast_of(case.situation.as_fixed_only(), calibration)),
        "forecast_counts": replace(evidence, forecast=forecast_of(situation_of_counts(series.weekly), calibration)),
        "fixed_in_last_half": int((fix_days > series.ledger.day - half_its_age).sum()),
        "share": _FIXED_SHARE * series.found,
        "zero": 0,
    }


def _estimate(claim: Claim, policy: Policy) -> Estimate | None:
    if claim is None:
        return None
    if not isinstance(claim, Evidence):  # a single figure is sure of its side of the threshold
        return Estimate(claim, float(claim <= policy.threshold), claim <= policy.threshold)
    decision = claim.decide(replace(policy, max_wait=0))
    forecast = decision.forecast
    if forecast is None or decision.chance is None:
        return None
    return Estimate(forecast.median, decision.chance, decision.verdict == "adopt", (forecast.low, forecast.high))


def figures_of(rows: Sequence[Replayed], threshold: float) -> dict[str, Any]:
    """Every estimator's scores over some cases."""
    trials = [row.by_threshold[threshold].trials for row in rows]
    names = trials[0] if trials else ()
    scores = {name: score([by_name[name] for by_name in trials], threshold) for name in names}
    return {"cases": len(rows), "projects": len({row.project for row in rows})} | scores


def summary_of(rows: Sequence[Replayed], threshold: float) -> dict[str, Any]:
    """The scores, with those at a second threshold, the calibration, and how the waits turned out."""
    second = figures_of(rows, SECOND_THRESHOLD) | {"waits": _waits(rows, SECOND_THRESHOLD)}
    return figures_of(rows, threshold) | {
        "second_threshold": {"threshold": SECOND_THRESHOLD} | second,
        "calibration": calibration_bins([row.by_threshold[threshold].trials["forecast"] for row in rows], threshold),
        "waits": _waits(rows, threshold),
    }


def _waits(rows: Sequence[Replayed], threshold: float) -> dict[str, Any]:
    """How often a "wait" was within the threshold on its promised date, and how often it was so from the start."""
    outcomes = [row.by_threshold[threshold] for row in rows]
    promised = [outcome for outcome in outcomes if outcome.wait_held is not None]
    return {
        "cases": len(promised),
        "held": mean(bool(outcome.wait_held) for outcome in promised),
        "held_already": mean(outcome.trials["forecast"].truth <= threshold for outcome in promised),
    }
