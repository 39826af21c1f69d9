"""Replay the verdict and its simple rivals on subjects whose future is known."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from srgm_core.assessment.evidence import Evidence, evidence_with
from srgm_core.assessment.settings import Settings
from srgm_core.decision.policy import Policy
from srgm_core.forecast.calibration import Calibration
from srgm_core.forecast.cases import Case
from srgm_core.forecast.predict import forecast_of
from srgm_core.forecast.situation import Situation, situation_of_counts
from srgm_core.series.columns import day_number
from srgm_core.series.rulings import Fate
from srgm_core.validation.scoring import Estimate, Trial, calibration_bins, mean, score

RELEASE_WEEKS = (13, 26, 52)
LINE_WEEKS = (4, 13, 26, 52)
SECOND_THRESHOLD = 30
_FIXED_SHARE = 0.5
_PACE_WEEKS = 13


@dataclass(frozen=True, eq=False)
class Replayed:
    """A case as the product assesses it, with constants that have not seen its family."""

    case: Case
    evidence: Evidence
    calibration: Calibration

    @classmethod
    def of(cls, case: Case, settings: Settings, calibration: Calibration) -> "Replayed":
        """By the same way as `srgm assess`."""
        return cls(case, evidence_with(case.dataset, replace(settings, scope=case.scope), calibration), calibration)

    def on_remaining(self, policy: Policy) -> dict[str, Estimate | None]:
        """The estimates of known plus hidden."""
        situation, limit, residual = self.case.situation, policy.threshold, self.evidence.method.residual
        known, reports = len(situation.known), situation.own.real
        estimates = {"forecast": self._verdict(self.evidence, policy)}
        if self.case.scope.release:
            estimates["forecast_release"] = self._shown(situation.on_its_own(), policy)
        if self.case.scope.rolling:
            return estimates | {"known_and_again": Estimate.single(known + len(reports.within(situation.ahead)), limit)}
        window = min(_PACE_WEEKS, situation.weeks)
        return estimates | {
            "method_on_remaining": None if residual is None else Estimate.single(residual, limit),
            "known_and_pace": Estimate.single(known + 26 * len(reports.within(window)) / window, limit),
            "known_and_last_half": Estimate.single(known + len(reports.within(situation.weeks / 2)), limit),
            "known_alone": Estimate.single(known, limit),
        }

    def on_later_fixes(self, policy: Policy) -> dict[str, Estimate | None]:
        """The estimates of the papers' residual, from sources that show fixed defects alone."""
        series, limit, residual = self.evidence.series, policy.threshold, self.evidence.method.residual
        assert series.reports is not None and series.as_of and series.ledger
        fixes = series.ledger.resolved[series.reports.rows[series.reports.fates == Fate.FIXED]]
        lately = int((fixes > day_number(series.as_of) - 3.5 * len(series.weekly)).sum())
        return {
            "method": None if residual is None else Estimate.single(residual, limit),
            "forecast_fixed_only": self._shown(self.case.situation.as_fixed_only(), policy),
            "forecast_counts": self._shown(situation_of_counts(series.weekly), policy),
            "fixed_in_last_half": Estimate.single(lately, limit),
            "share": Estimate.single(_FIXED_SHARE * series.found, limit),
            "zero": Estimate.single(0, limit),
        }

    def _shown(self, situation: Situation, policy: Policy) -> Estimate | None:
        return self._verdict(replace(self.evidence, forecast=forecast_of(situation, self.calibration)), policy)

    @staticmethod
    def _verdict(evidence: Evidence, policy: Policy) -> Estimate | None:
        decision = evidence.decide(replace(policy, max_wait=0))
        if (forecast := decision.forecast) is None or decision.chance is None:
            return None
        return Estimate(forecast.median, decision.chance, decision.verdict == "adopt", (forecast.low, forecast.high))


Trials = Mapping[str, Trial]


def trials_of(rows: Iterable[Replayed], policy: Policy) -> dict[Replayed, Trials]:
    """Each estimator is scored on what it claims to estimate."""
    trials: dict[Replayed, Trials] = {}
    for row in rows:
        case = row.case
        found = {name: Trial(case.project, one, case.truth) for name, one in row.on_remaining(policy).items()}
        if case.scope.release:
            truth = len(case.later_fixes)
            found |= {name: Trial(case.project, one, truth) for name, one in row.on_later_fixes(policy).items()}
        trials[row] = found
    return trials


def figures_of(
    trials: Mapping[Replayed, Trials], threshold: float, chosen: Callable[[Replayed], object] = lambda _: True
) -> dict[str, Any]:
    """Every estimator's scores over the chosen cases."""
    rows = list(filter(chosen, trials))
    scores = {name: score([trials[row][name] for row in rows], threshold) for name in next(iter(trials.values()), ())}
    return {"cases": len(rows), "projects": len({row.case.project for row in rows})} | scores


def summary_of(trials: Mapping[Replayed, Trials], policy: Policy) -> dict[str, Any]:
    """The scores, with those at a second threshold, the calibration, and how the waits turned out."""
    looser = replace(policy, threshold=SECOND_THRESHOLD)
    second = figures_of(trials_of(trials, looser), SECOND_THRESHOLD) | {"waits": _waits(list(trials), looser)}
    return figures_of(trials, policy.threshold) | {
        "second_threshold": {"threshold": SECOND_THRESHOLD} | second,
        "calibration": calibration_bins([one["forecast"] for one in trials.values()], policy.threshold),
        "waits": _waits(list(trials), policy),
    }


def _waits(rows: Sequence[Replayed], policy: Policy) -> dict[str, Any]:
    """`held` is on the promised date. `held_already` is on the day of the promise, so the gap is waiting's skill."""
    promised = [(row.case, weeks) for row in rows if (weeks := row.evidence.decide(policy).wait_weeks)]
    return {
        "cases": len(promised),
        "held": mean((case.fixed > weeks).sum() <= policy.threshold for case, weeks in promised),
        "held_already": mean(case.truth <= policy.threshold for case, _ in promised),
    }
