"""The evidence on one subject under one policy. `results.Assessment` adds the words."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeVar

from srgm_core.defects.checks.findings import FewBugLabels, FewDefects, FewNameParts, FewWeeks, Finding
from srgm_core.defects.series.subject import Subject
from srgm_core.reliability.assessment.cautions import FixedOnly, cautions_of
from srgm_core.reliability.assessment.evidence import Evidence, gather_evidence
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.decision.verdict import Decision, Verdict
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.trackers.dataset import Dataset

_THIN = (FewDefects, FewNameParts, FewWeeks, FewBugLabels, FixedOnly)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """`source` is the name by which the user asked for the data."""

    source: str
    settings: Settings
    evidence: Evidence

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings, source: str | None = None) -> Self:
        """Run everything on a dataset."""
        return cls(source or dataset.name, settings, gather_evidence(dataset, settings))

    def under(self, settings: Settings) -> Self:
        """The same source under other settings."""
        return self.of(self.evidence.dataset, settings, self.source)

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
    def is_thin_adopt(self) -> bool:
        """Whether it passes on few reports or few weeks, or on a source that may not show its bugs."""
        return self.verdict == "adopt" and any(isinstance(finding, _THIN) for finding in self.findings)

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


# A function that is given an Assessment gives Assessments back.
AnyAppraisal = TypeVar("AnyAppraisal", bound=Appraisal)
