"""What has happened since a decision was recorded."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from srgm_core.defects.counting.columns import day_number
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.forecast.cases import remaining_at
from srgm_core.reliability.validation.track_record import RangeOutcome, range_outcome
from srgm_core.trackers.dataset import Dataset


@dataclass(frozen=True)
class FollowUp:
    """The same question on today's data."""

    now: Appraisal
    weeks_since: int
    # The change in the count of fixed defects; for rolling use, all the defects that its window turned out to hold.
    found_since: int
    expected: tuple[int, int] | None
    # For rolling use: the last day of its window, until which the forecast cannot be judged.
    due: date | None = None

    @property
    def outcome(self) -> RangeOutcome | None:
        """Whether the defects since are "within", "above" or "below" the forecast's range."""
        return range_outcome(self.found_since, self.expected)


def follow_up(frozen: Mapping[str, Any], dataset: Dataset) -> FollowUp:
    """The clock starts where it did then, whatever has become of the release's date."""
    dates = {"release_date": frozen["release_date"], "as_of": None, "until": None}
    settings = Settings().with_options(frozen.get("pinned", frozen["settings"])).with_options(dates)
    if "kinds" not in frozen:
        settings = _as_first_defined(settings, frozen.get("ahead"))
    if frozen.get("basis") == "rolling":
        return _follow_rolling(frozen, Appraisal.of(dataset, settings.on_subject(rolling=True), frozen["source"]))
    if not dataset.counts:
        settings = settings.with_options({"start": frozen["start"]})
    now = Appraisal.of(dataset, settings, frozen["source"])
    series = now.evidence.series
    weeks = max(len(series.weekly) - len(frozen["weekly"]), 0)
    expected = frozen["course"][min(weeks, len(frozen["course"]) - 1)] if frozen["course"] and weeks else None
    return FollowUp(now, weeks, series.found - sum(frozen["weekly"]), expected and (expected[0], expected[1]))


def _as_first_defined(settings: Settings, ahead: int | None) -> Settings:
    """Older decisions counted marked bugs alone, none that was swept away, and on rolling use only one window's."""
    settings = settings.with_options({"unmarked": "ignore", "known_within": ahead})
    return replace(settings, rules=replace(settings.rules, swept_are_left=False))


def _follow_rolling(frozen: Mapping[str, Any], now: Appraisal) -> FollowUp:
    ledger, then, forecast = now.evidence.ledger, date.fromisoformat(frozen["as_of"]), frozen["forecast"]
    assert ledger  # a count series has no rolling use
    due = then + timedelta(weeks=frozen["ahead"])
    judged = forecast and ledger.as_of >= due and not ledger.dataset.partial
    truth = remaining_at(ledger, day_number(then), (), frozen["ahead"], now.settings.scope.known_within)
    weeks = max((ledger.as_of - then).days // 7, 0)
    return FollowUp(now, weeks, truth.total, (forecast["low"], forecast["high"]) if judged else None, due)
