"""What we would have said of this component earlier, beside what then happened."""

from dataclasses import dataclass
from functools import lru_cache

from srgm_core.assessment.comparison import assessable_releases, for_release
from srgm_core.assessment.evidence import series_of
from srgm_core.assessment.result import Assessment, assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.forecast.predict import LEAST_WEEKS
from srgm_core.series.columns import day_date
from srgm_core.series.ledger import THIN_DEFECTS

_CHECKPOINTS = (5, 8, 13, 26, 52, 104)
_MOST_RELEASES = 12


@dataclass(frozen=True)
class Hindsight:
    """An assessment at an earlier week, and the defects fixed in the weeks observed after it."""

    assessment: Assessment
    weeks_after: int
    found_after: int

    @property
    def expected(self) -> tuple[int, int] | None:
        """The forecast's range for those weeks."""
        if forecast := self.assessment.forecast:
            found = forecast.found_within(self.weeks_after)
            return int(found.low), int(found.high)
        return None


def range_outcome(found: int, expected: tuple[int, int] | None) -> str | None:
    """ "within", "above" or "below" the range."""
    if expected is None:
        return None
    return "above" if found > expected[1] else "below" if found < expected[0] else "within"


def earlier_weeks(assessment: Assessment) -> list[Hindsight]:
    """This release at set ages, and at the age assessed if the data goes on after it."""
    series = assessment.evidence.series
    age = len(series.weekly)
    settings = assessment.settings
    if series.fates is not None:
        settings = settings.with_options({"start": series.start})
    weeks = sorted({week for week in (*_CHECKPOINTS, age) if LEAST_WEEKS <= week <= age})
    return list(filter(None, (_look_back(assessment, settings, week) for week in weeks)))


def earlier_releases(assessment: Assessment) -> list[Hindsight]:
    """The latest releases before this one, thin ones last, each at this one's age or at a year at most."""
    evidence = assessment.evidence
    if evidence.ledger is None or evidence.series.start is None:
        return []
    age = min(max(len(evidence.series.weekly), LEAST_WEEKS), 52)
    before = evidence.series.start if evidence.series.release else evidence.ledger.latest
    ledger = evidence.ledger
    starts = {name: day_date(first) for name, first in ledger.versions.least(ledger.created, ledger.is_defect).items()}
    starts |= evidence.dataset.release_dates
    standing = {
        release: (ledger.named_versions.get(release, 0) >= THIN_DEFECTS, starts[release])
        for release in assessable_releases(evidence.dataset, _whole(assessment.settings))
        if release != evidence.series.release and starts[release] < before
    }
    latest = sorted(standing, key=standing.__getitem__, reverse=True)[:_MOST_RELEASES]
    return list(filter(None, (_look_back(assessment, for_release(assessment.settings, one), age) for one in latest)))


def _whole(settings: Settings) -> Settings:
    return settings.with_options({"as_of": None, "until": None})


@lru_cache(maxsize=64)
def _extent(dataset: Dataset, settings: Settings) -> tuple[int, int]:
    series = series_of(dataset, settings)
    return len(series.weekly), series.defects


def _look_back(assessment: Assessment, settings: Settings, week: int) -> Hindsight | None:
    dataset = assessment.evidence.dataset
    weeks, defects = _extent(dataset, _whole(settings).without_policy)
    if weeks <= week:
        return None
    then = assess_dataset(dataset, settings.with_options({"until": week}), assessment.source)
    return Hindsight(then, weeks - week, defects - then.evidence.series.found)
