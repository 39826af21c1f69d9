"""A recorded decision, frozen on its day, and what has happened since."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from srgm_core.assessment.result import Assessment, assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.decision.outlook import WAITS
from srgm_core.validation.track_record import range_outcome


def freeze(assessment: Assessment) -> dict[str, Any]:
    """The result, with the forecast's course, so that a later version of the product judges today's forecast."""
    found = assessment.forecast.found_within(WAITS) if assessment.forecast else None
    ranges = found and [[int(low), int(high)] for low, high in zip(found.low, found.high, strict=True)]
    return assessment.as_dict() | {
        "title": assessment.evidence.title,
        "headline": assessment.headline,
        "course": ranges,
    }


@dataclass(frozen=True)
class FollowUp:
    """The same question on today's data."""

    now: Assessment
    weeks_since: int
    found_since: int
    expected: tuple[int, int] | None

    @property
    def outcome(self) -> str | None:
        """Whether the defects since are "within", "above" or "below" the forecast's range."""
        return range_outcome(self.found_since, self.expected)


def follow_up(frozen: Mapping[str, Any], dataset: Dataset) -> FollowUp:
    """The clock starts where it did then, whatever has become of the release's date."""
    pinned = {"release_date": frozen["release_date"], "as_of": None, "until": None}
    settings = Settings().with_options(frozen["settings"]).with_options(pinned)
    if not dataset.counts:
        settings = settings.with_options({"start": frozen["start"]})
    now = assess_dataset(dataset, settings, frozen["source"])
    series = now.evidence.series
    weeks = max(len(series.weekly) - len(frozen["weekly"]), 0)
    expected = frozen["course"][min(weeks, len(frozen["course"]) - 1)] if frozen["course"] and weeks else None
    return FollowUp(now, weeks, series.found - sum(frozen["weekly"]), expected and (expected[0], expected[1]))
