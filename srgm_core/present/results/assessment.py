"""The answer for one subject, in words and as JSON."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, Self

from srgm_core.present.results.json_result import result_document
from srgm_core.present.results.method_result import MethodResult, with_words
from srgm_core.present.wording import caution_texts
from srgm_core.present.wording.verdict_reasons import Reasons, headline
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.cautions import selection_findings
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import OnProgress, assessable_releases
from srgm_core.reliability.forecast.predict import Forecast
from srgm_core.trackers.dataset import Dataset


class WordedForecast(Forecast):
    @property
    def unlike(self) -> tuple[str, ...]:
        """How the input differs from those that the forecast learned from."""
        return caution_texts.differences(self.differences)


@lru_cache(maxsize=96)
def _worded(evidence: Evidence) -> Evidence:
    forecast = with_words(WordedForecast, evidence.forecast) if evidence.forecast else None
    return replace(evidence, method=MethodResult.of(evidence.method), forecast=forecast)


class Assessment(Appraisal):
    """What `srgm_core.assess` returns. `as_dict()` gives what `srgm assess --json` prints."""

    @classmethod
    def of(cls, dataset: Dataset, settings: Settings, source: str | None = None) -> Self:
        return cls.in_words(Appraisal.of(dataset, settings, source))

    @classmethod
    def in_words(cls, appraisal: Appraisal) -> Self:
        return cls(appraisal.source, appraisal.settings, _worded(appraisal.evidence))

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
        return {
            "source": self.source,
            **result_document(self.evidence, self.decision),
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
