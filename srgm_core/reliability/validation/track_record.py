"""What we said of a component earlier, or would have said, beside what then happened."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, Generic, Literal

from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.columns import day_date, day_number
from srgm_core.defects.counting.ledger import THIN_DEFECTS, ledger_of
from srgm_core.reliability.assessment.appraisal import AnyAppraisal, Appraisal
from srgm_core.reliability.assessment.evidence import pinned, series_of
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.reliability.assessment.siblings import assessable_releases
from srgm_core.reliability.forecast.cases import remaining_at
from srgm_core.reliability.forecast.predict import LEAST_WEEKS
from srgm_core.trackers.dataset import Dataset

RangeOutcome = Literal["within", "above", "below"]

_CHECKPOINTS = (5, 8, 13, 26, 52, 104)
_MOST_EARLIER = 8


@dataclass(frozen=True)
class Hindsight(Generic[AnyAppraisal]):
    """An assessment at an earlier week, and the defects that joined its curve in the weeks observed after it."""

    assessment: AnyAppraisal
    weeks_after: int
    found_after: int

    @property
    def expected(self) -> tuple[int, int] | None:
        """The forecast's range for those weeks."""
        if forecast := self.assessment.forecast:
            found = forecast.found_within(self.weeks_after)
            return int(found.low), int(found.high)
        return None


def range_outcome(found: int, expected: tuple[int, int] | None) -> RangeOutcome | None:
    """Where the truth fell against the range."""
    if expected is None:
        return None
    low, high = expected
    if low <= found <= high:
        return "within"
    return "above" if found > high else "below"


def earlier_weeks(assessment: AnyAppraisal) -> list[Hindsight[AnyAppraisal]]:
    """This subject at set ages, and at the age assessed if the data goes on after it."""
    series = assessment.evidence.series
    if series.subject.basis == "rolling":
        return _earlier_windows(assessment)
    age, settings = len(series.weekly), pinned(assessment.settings, series)
    weeks = sorted({week for week in (*_CHECKPOINTS, age) if LEAST_WEEKS <= week <= age})
    return list(filter(None, (_look_back(assessment, settings, week) for week in weeks)))


def earlier_releases(assessment: AnyAppraisal) -> list[Hindsight[AnyAppraisal]]:
    """The latest lines or releases before this one, each at this one's age or at a year at most."""
    evidence, subject = assessment.evidence, assessment.subject
    if evidence.ledger is None or evidence.series.start is None or subject.basis == "rolling":
        return []
    age = min(max(len(evidence.series.weekly), LEAST_WEEKS), 52)
    if subject.basis == "line" and subject.line and subject.lineage:
        lines = [line for line in reversed(subject.lineage.released) if line.start < subject.line.start]
        others = [assessment.settings.on_subject(line=line.patches[0].name) for line in lines[:_MOST_EARLIER]]
    else:
        others = [assessment.settings.on_subject(release=release) for release in _releases_before(assessment)]
    return list(filter(None, (_look_back(assessment, settings, age) for settings in others)))


def _releases_before(assessment: Appraisal) -> list[str]:
    """The newest first, and those with few defects after all the others."""
    evidence, ledger = assessment.evidence, assessment.evidence.ledger
    assert ledger and evidence.series.start
    before = evidence.series.start if evidence.series.release else ledger.as_of
    starts = {name: day_date(days[0]) for name, days in ledger.report_days.items() if len(days)}
    starts |= ledger.dataset.release_dates
    order = {
        release: (ledger.named_versions.get(release, 0) >= THIN_DEFECTS, starts[release])
        for release in assessable_releases(evidence.dataset, assessment.settings.with_options({"as_of": ledger.as_of}))
        if release != evidence.series.release and starts[release] < before
    }
    return sorted(order, key=order.__getitem__, reverse=True)[:_MOST_EARLIER]


def _earlier_windows(assessment: AnyAppraisal) -> list[Hindsight[AnyAppraisal]]:
    """Rolling use on earlier days, a window apart, where the data has seen the window through."""
    as_of, ahead = assessment.evidence.series.as_of, assessment.subject.ahead
    assert as_of
    whole, looks = ledger_of(assessment.evidence.dataset, assessment.settings.rules), []
    for back in range(_MOST_EARLIER + 1):
        cut = day_number(as_of) - 7 * ahead * back
        if whole.issue_days[0] < cut <= whole.day - 7 * ahead:
            with suppress(InputError):  # on that day no issue named the chosen part yet
                then = assessment.under(assessment.settings.on_subject(rolling=True, as_of=day_date(cut)))
                if then.forecast:
                    looks.append(Hindsight(then, ahead, remaining_at(whole, cut, (), ahead).hidden))
    return looks[:_MOST_EARLIER]


@lru_cache(maxsize=64)
def _extent(dataset: Dataset, settings: Settings) -> tuple[int, int]:
    series = series_of(dataset, settings)
    return len(series.weekly), series.defects


def _look_back(assessment: AnyAppraisal, settings: Settings, week: int) -> Hindsight[AnyAppraisal] | None:
    dataset = assessment.evidence.dataset
    try:
        weeks, defects = _extent(dataset, settings.with_options({"as_of": None, "until": None}).without_policy)
        if weeks <= week:
            return None
        then = assessment.under(settings.with_options({"until": week}))
    except InputError:  # on that day the line did not yet show as released
        return None
    return Hindsight(then, weeks - week, defects - then.evidence.series.found)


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
    def is_by_earlier_definition(self) -> bool:
        return not self.now.settings.rules.unreleased_are_known and self.now.evidence.ledger is not None

    @property
    def outcome(self) -> RangeOutcome | None:
        """Whether the defects since are "within", "above" or "below" the forecast's range."""
        return range_outcome(self.found_since, self.expected)


def follow_up(frozen: Mapping[str, Any], dataset: Dataset) -> FollowUp:
    """The clock starts where it did then, whatever has become of the release's date."""
    dates = {"release_date": frozen["release_date"], "as_of": None, "until": None}
    settings = Settings().with_options(frozen.get("pinned", frozen["settings"])).with_options(dates)
    if "history" not in frozen:  # every closing then counted as a fix in the user's hands
        settings = replace(settings, rules=replace(settings.rules, sweeps="fixed", unreleased_are_known=False))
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
    return FollowUp(now, weeks, series.found - sum(frozen["weekly"]), tuple(expected) if expected else None)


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
