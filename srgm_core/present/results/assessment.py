"""The answer for one subject, in words and as JSON. Keys may be added, but never renamed or removed."""

import math
from collections.abc import Iterator
from dataclasses import asdict, replace
from functools import cached_property
from typing import Any, Self

from srgm_core.basics.formatting import iso
from srgm_core.defects.checks.findings import Finding
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.known import Known
from srgm_core.defects.series.weekly import Exclusion
from srgm_core.present.wording import caution_texts, finding_texts
from srgm_core.present.wording.verdict_reasons import Reasons, headline
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.cautions import selection_findings
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import OnProgress, assessable_releases
from srgm_core.reliability.decision.planning import costs_of, expectations
from srgm_core.reliability.decision.verdict import Decision
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.reliability.method.run import MethodResult, ModelResult
from srgm_core.trackers.dataset import Dataset


class Assessment(Appraisal):
    """What `srgm_core.assess` returns. `as_dict()` gives what `srgm assess --json` prints."""

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings, source: str | None = None) -> Self:
        """Unlike an appraisal it fits the models at once, so that a progress bar or a spinner covers that wait."""
        assessment = super().of(dataset, settings, source)
        MethodResult.of(assessment.evidence.method)
        return assessment

    @classmethod
    def in_words(cls, appraisal: Appraisal) -> Self:
        return cls(appraisal.source, appraisal.settings, appraisal.evidence)

    @cached_property
    def reasons(self) -> Reasons:
        """The decision's sentences."""
        return Reasons(self.decision, self.evidence.series)

    @cached_property
    def reasons_before_a_threshold(self) -> Reasons:
        """The sentences for the figure alone, before the user has set a threshold.

        They use a threshold of 0, since data that may hide defects gives no figure where it would pass.
        """
        policy = replace(self.settings.policy, threshold=0, threshold_share=None, max_wait=0)
        return Reasons(self.evidence.decide(policy), self.evidence.series)

    @property
    def headline(self) -> str:
        """The verdict as it is shown."""
        return headline(self)

    @property
    def reason(self) -> str:
        """Why, in plain words."""
        return self.reasons.text

    @cached_property
    def cautions(self) -> list[str]:
        """The findings in words."""
        return list(map(caution_texts.caution, self.findings))

    @property
    def selection_cautions(self) -> Iterator[str]:
        """What to know about the selected model."""
        return map(caution_texts.caution, selection_findings(self.evidence.method))

    def as_dict(self) -> dict[str, Any]:
        """What does not apply is None."""
        evidence, decision = self.evidence, self.decision
        dataset, series, method, forecast = evidence.dataset, evidence.series, evidence.method, decision.forecast
        subject, reports, known = series.subject, series.reports, series.known
        costs, miss = costs_of(decision), method.nearest_miss
        undecided = evidence.ledger.undecided if evidence.ledger else []
        wait_until = series.after_waiting(decision.wait_weeks) if decision.wait_weeks else None
        return {
            "source": self.source,
            "component": dataset.name,
            "basis": subject.basis,
            "line": subject.line.name if subject.line else None,
            "take": subject.take,
            "superseded_by": subject.superseded_by,
            "ahead": subject.ahead if subject.basis == "rolling" else None,
            "release": series.release,
            "release_date": iso(series.release_date),
            "start": iso(series.start),
            "as_of": iso(series.as_of),
            "partial": dataset.partial,
            "complete_from": iso(dataset.complete_from),
            "issues": None if dataset.issues is None else len(dataset.issues),
            "defects": series.defects,
            "defects_before_release": series.funnel.get(Exclusion.BEFORE_START),
            "open_reports": series.open_reports,
            "fates": None if reports is None else {fate.name.lower(): reports.count(fate) for fate in Fate},
            "older_backlog": known.left_out if known and (subject.basis == "rolling" or series.known_within) else None,
            "known": _known(known) if known else None,
            "history": _history(evidence.ledger) if evidence.ledger else None,
            "kinds": evidence.ledger.kinds.counts if evidence.ledger else None,
            "parts": [asdict(part) | {"last_used": part.last_used.isoformat()} for part in series.parts],
            "first_defect": iso(series.first_defect),
            "last_defect": iso(series.last_defect),
            "funnel": {exclusion.name.lower(): count for exclusion, count in series.funnel.items()} or None,
            "unknown_words": [
                {"field": ruling.field, "word": ruling.word, "issues": ruling.issues} for ruling in undecided
            ],
            "unit": series.unit,
            "weekly": series.weekly.tolist(),
            "method": method.settings.method,
            "estimator": method.settings.estimator,
            "models": {model_id: _model(result, evidence) for model_id, result in method.models.items()},
            "selected": method.selected,
            "nearest_miss": asdict(miss) if miss else None,
            "total": method.total,
            "residual": method.residual,
            "forecast": _forecast(forecast, decision) if forecast else None,
            "threshold": decision.threshold,
            "threshold_is_set": decision.policy.threshold_is_set,
            "verdict": decision.verdict,
            "wait_weeks": decision.wait_weeks,
            "wait_until": iso(wait_until),
            "method_verdict": decision.method_alone[0],
            "overruled": decision.overruled,
            "trend": evidence.trend,
            "laplace": [finite(factor) for factor in evidence.laplace.tolist()],
            "expect": [asdict(expectation) for expectation in expectations(decision)],
            "costs": {"by_week": costs.total.tolist(), "cheapest_week": costs.cheapest_week} if costs else None,
            "health": [_finding(finding) for finding in evidence.health],
            "unfit": [_finding(finding) for finding in decision.unfit],
            "notes": list(dataset.notes),
            "reason": self.reason,
            "other_estimate": self.reasons.other_estimate or None,
            "flips": self.reasons.flips or None,
            "thin": self.is_thin_adopt,
            "cautions": self.cautions,
            "settings": self.settings.as_text(),
        }


def assess_releases(
    dataset: Dataset, settings: Settings, source: str | None = None, progress: OnProgress | None = None
) -> list[Assessment]:
    """Every release of a component."""
    releases, assessments = assessable_releases(dataset, settings), []
    for release in releases:
        assessments.append(Assessment.of(dataset, settings.on_subject(release=release), source))
        if progress:
            progress(len(assessments), len(releases))
    return assessments


def _known(known: Known) -> dict[str, int]:
    return {
        "open": known.open,
        "left": known.left,
        "unreleased": known.awaiting_release,
        "unreleased_estimated": known.closed_since_release,
        "probable": round(known.unmarked.total),
        "unplaced": round(known.unplaced.total),
        "unplaced_reports": len(known.unplaced),
    }


def _history(ledger: Ledger) -> dict[str, Any] | None:
    if not ledger.snapshot.fixes.can_trace:
        return None
    traces, (traced, fixed) = ledger.dataset.traces, ledger.traced_of_fixed
    return {"repository": traces.repository if traces else None, "traced": traced, "fixed": fixed}


def _forecast(forecast: Forecast, decision: Decision) -> dict[str, Any]:
    return {
        "known": forecast.known,
        "to_be_rejected": forecast.to_be_rejected,
        "at_least": decision.at_least,
        "low": forecast.low,
        "median": forecast.median,
        "high": forecast.high,
        "chance_within_threshold": decision.chance,
        "tier": forecast.tier,
        "unlike": list(forecast.unlike),
    }


def _finding(finding: Finding) -> dict[str, Any]:
    problem, effect = finding_texts.describe(finding)
    return {"id": finding.id, "problem": problem, "effect": effect, "matters": finding.matters}


def _model(result: ModelResult, evidence: Evidence) -> dict[str, Any]:
    likelihood = evidence.likelihoods.get(result.model.id)
    return {
        "outcome": result.outcome,
        "reason": result.reason,
        "parameters": result.fit and {name: finite(value) for name, value in result.fit.parameters.items()},
        "reduces_to": result.fit.model.id if result.fit and result.fit.model is not result.model else None,
        "aic": likelihood and likelihood.aic,
        "bic": likelihood and likelihood.bic,
        "total_interval": likelihood and [likelihood.total_low, likelihood.total_high],
        "weeks": [
            {
                "week": check.prediction.week,
                "total": check.prediction.total,
                "r2": check.prediction.r2,
                "loglik": fit and fit.loglik,
                "flag": check.flag,
            }
            for check, fit in zip(result.checks, result.fits, strict=True)
        ],
    }


def finite(value: float | None) -> float | None:
    """JSON has no NaN and no infinity."""
    return value if value is None or math.isfinite(value) else None
