"""An assessment: the evidence under one policy."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from srgm_core.assessment.document import result_document
from srgm_core.assessment.evidence import Evidence, gather_evidence
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.decision.outlook import Verdict
from srgm_core.decision.reasons import Reasons, headline, no_model_reason
from srgm_core.decision.verdict import Decision, decide
from srgm_core.forecast.predict import Forecast
from srgm_core.series.health import Finding
from srgm_core.words import estimate, listing, plural

TREND_SENTENCES = {
    "growing": "Reliability is growing: defects are coming in more slowly than before.",
    "flat": "Reliability is not clearly growing: defects keep coming at about the same rate, "
    "so any total is a guess at where the curve will bend.",
    "declining": "Reliability is not growing: defects are coming in faster than before, so no total can be trusted.",
}


@dataclass(frozen=True, eq=False)
class Assessment:
    """The answer for one release. `as_dict()` gives what `srgm assess --json` prints."""

    source: str
    settings: Settings
    evidence: Evidence

    @cached_property
    def decision(self) -> Decision:
        """The verdict and its grounds."""
        evidence = self.evidence
        return decide(evidence.method, evidence.forecast, self.settings.policy, evidence.dataset.partial)

    @cached_property
    def reasons(self) -> Reasons:
        """The decision's sentences."""
        return Reasons(self.decision, self.evidence.series, self.evidence.dataset.partial)

    @property
    def verdict(self) -> Verdict:
        """adopt, wait, choose-another or not-enough-data; or stop-testing or keep-testing."""
        return self.decision.verdict

    @property
    def wait_weeks(self) -> int | None:
        """For `wait`, how long."""
        return self.decision.wait_weeks

    @property
    def headline(self) -> str:
        """The verdict as it is shown."""
        return headline(self.verdict, self.wait_weeks, self.evidence.series.unit)

    @property
    def reason(self) -> str:
        """Why, in plain words."""
        return self.reasons.text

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
    def cautions(self) -> list[str]:
        """What a reader must know beside the verdict."""
        return [*self._answer_cautions(), *(finding.text for finding in self._findings_that_matter())]

    def _findings_that_matter(self) -> Iterator[Finding]:
        said = {"many-open"} if self._open_reports_exceed else set()
        return (finding for finding in self.evidence.health if finding.matters and finding.id not in said)

    @property
    def _open_reports_exceed(self) -> bool:
        return (self.evidence.series.open_reports or 0) > self.decision.threshold

    def _answer_cautions(self) -> Iterator[str]:
        method = self.evidence.method
        if self.forecast and not self.selected:
            yield no_model_reason(method, self.evidence.series.unit)
        if self._open_reports_exceed:
            reports = plural(self.evidence.series.open_reports or 0, "open bug report")
            yield f"The release has {reports}, which the method does not count. These alone exceed your threshold."
        if method.models and self.evidence.trend in ("flat", "declining"):
            yield TREND_SENTENCES[self.evidence.trend]
        yield from self.selection_cautions
        if self.forecast and self.forecast.unlike:
            yield (
                f"This input is unlike the releases that the forecast learned from: {listing(self.forecast.unlike)}. "
                "Take its range as rough."
            )

    @property
    def selection_cautions(self) -> Iterator[str]:
        """What to know about the selected model."""
        method = self.evidence.method
        if method.survivors_disagree:
            low, high = (estimate(end(method.survivors.values())) for end in (min, max))
            yield f"The surviving models disagree widely: their totals run from {low} to {high}."
        if method.fit and method.fit.model.caveat:
            yield f"{method.fit.model.name} was selected. {method.fit.model.caveat}"

    def as_dict(self) -> dict[str, Any]:
        """The result as JSON values."""
        return (
            {"source": self.source}
            | result_document(self.evidence, self.decision)
            | {
                "reason": self.reason,
                "flips": self.reasons.flips or None,
                "cautions": self.cautions,
                "settings": self.settings.as_text(),
            }
        )


def assess_dataset(dataset: Dataset, settings: Settings, source: str | None = None) -> Assessment:
    """Run everything on a dataset."""
    return Assessment(source or dataset.name, settings, gather_evidence(dataset, settings))
