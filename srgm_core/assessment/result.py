"""An assessment: the evidence under one policy."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from srgm_core import wording
from srgm_core.assessment.cautions import cautions_of, selection_findings
from srgm_core.assessment.evidence import Evidence, gather_evidence
from srgm_core.assessment.json_result import result_document
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.decision.outlook import Verdict
from srgm_core.decision.verdict import Decision
from srgm_core.forecast.predict import Forecast
from srgm_core.series.findings import Finding
from srgm_core.series.subject import Subject


@dataclass(frozen=True, eq=False)
class Assessment:
    """The answer for one subject. `as_dict()` gives what `srgm assess --json` prints."""

    source: str
    settings: Settings
    evidence: Evidence

    @cached_property
    def decision(self) -> Decision:
        """The verdict and its grounds."""
        return self.evidence.decide(self.settings.policy)

    @cached_property
    def findings(self) -> list[Finding]:
        """What a reader must know beside the verdict, the heaviest first."""
        return cautions_of(self.evidence, self.decision, self.settings)

    @property
    def subject(self) -> Subject:
        """What the verdict is about."""
        return self.evidence.series.subject

    @property
    def verdict(self) -> Verdict:
        """adopt, wait, choose-another or not-enough-data; or stop-testing or keep-testing."""
        return self.decision.verdict

    @property
    def wait_weeks(self) -> int | None:
        """For `wait`, how long."""
        return self.decision.wait_weeks

    @property
    def selected(self) -> str | None:
        """The id of the model that the method selected."""
        return self.evidence.method.selected

    @property
    def total(self) -> float | None:
        """The selected model's prediction of all the defects."""
        return self.evidence.method.total

    @property
    def residual(self) -> float | None:
        """The method's total less the defects found."""
        return self.evidence.method.residual

    @property
    def forecast(self) -> Forecast | None:
        """The calibrated range, where it takes part."""
        return self.decision.forecast

    @cached_property
    def reasons(self) -> "wording.verdict_reasons.Reasons":
        """The decision's sentences."""
        return wording.verdict_reasons.Reasons(self.decision, self.evidence.series)

    @property
    def headline(self) -> str:
        """The verdict as it is shown."""
        return wording.verdict_reasons.headline(self.verdict, self.wait_weeks, self.evidence.series.unit)

    @property
    def reason(self) -> str:
        """Why, in plain words."""
        return self.reasons.text

    @cached_property
    def cautions(self) -> list[str]:
        """The findings in words."""
        return list(map(wording.caution_texts.caution, self.findings))

    @property
    def selection_cautions(self) -> Iterator[str]:
        """What to know about the selected model."""
        return map(wording.caution_texts.caution, selection_findings(self.evidence.method))

    def as_dict(self) -> dict[str, Any]:
        """The result as JSON values."""
        return (
            {"source": self.source}
            | result_document(self.evidence, self.decision)
            | {
                "reason": self.reason,
                "other_estimate": self.reasons.other_estimate or None,
                "flips": self.reasons.flips or None,
                "cautions": self.cautions,
                "settings": self.settings.as_text(),
            }
        )


def assess_dataset(dataset: Dataset, settings: Settings, source: str | None = None) -> Assessment:
    """Run everything on a dataset."""
    return Assessment(source or dataset.name, settings, gather_evidence(dataset, settings))
