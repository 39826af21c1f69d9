"""All that the forecast may know of a subject: its reports and its component's past, up to the as-of date."""

import math
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_number
from srgm_core.defects.counting.fates import Reports, is_unfixed
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.known import Known
from srgm_core.defects.series.subject import Subject
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.forecast.distribution import RANGE_SCORE

# Nobody knows how well the bugs that name a part speak for those that name none, so this is an allowance.
_PART_ERROR = 0.3
# Even where nearly every unmarked issue is taken for a bug, there may be fewer.
_LEAST_ERROR = 0.2
# "component" is one release with the rest of its component to learn from; "release" is one on its own.
Tier = Literal["line", "rolling", "component", "release", "counts"]

# Lines further back than these draw hardly any reports, and each costs a search.
_MOST_EARLIER = 6
# A line that began this long before the data does still shows most of its course.
_UNSEEN_DAYS = 182
# So few rejected reports may be strays in an export of fixed bugs.
_STRAYS, _STRAY_SHARE = 2, 0.01
# A report that outlasts these days has passed the first triage.
_TRIAGE_DAYS = 14
# Imagined reports, which steady the habits of a component that has few of its own.
IMAGINED = 10
# Rejections come late, so the open reports hold more of them than a component's record so far shows.
_LATE_REJECTIONS = 1.5
# For this long after its first bug, a project's reports may well multiply within a half year.
_SETTLED_YEARS = 3


@dataclass(frozen=True)
class Estimated:
    """The known defects that are estimated, with the variance of the truth below and above their number."""

    count: float = 0.0
    variance_below: float = 0.0
    variance_above: float = 0.0
    # What rounding each group adds to the known defects, as a page lists them.
    rounding: float = 0.0


def estimated_among(ledger: Ledger, known: Known) -> Estimated:
    """An estimate's error is given for its logarithm. The variances of the count match it at the range's ends."""
    count = below = above = 0.0
    # A team that uses every part has all the bugs that name none.
    part_error = _PART_ERROR if ledger.selection.share < 1 else 0.0
    for reports, error in ((known.unmarked, ledger.kinds.error), (known.unplaced, part_error)):
        total, by_chance = reports.total, float(reports.weights @ (1 - reports.weights))
        fall = -total * math.expm1(-RANGE_SCORE * error)
        rise = min(total * math.expm1(RANGE_SCORE * error), len(reports) - total)
        count += total
        below += by_chance + (fall / RANGE_SCORE) ** 2
        above += by_chance + (rise / RANGE_SCORE) ** 2
    return Estimated(count, below, above, known.unfixed - len(known.marked) - count)


def pace_error(ledger: Ledger, recent: Reports) -> float:
    """The standard deviation that the estimate of kinds adds to the logarithm of the recent pace."""
    unmarked = recent.where(~ledger.kinds.is_sure[recent.rows])
    if not unmarked.total:
        return 0.0
    # There cannot be more bugs than issues.
    most = -math.log(ledger.kinds.chances[unmarked.rows].mean()) / RANGE_SCORE
    return min(ledger.kinds.error, max(most, _LEAST_ERROR)) * unmarked.total / recent.total


@dataclass(frozen=True)
class Earlier:
    """An earlier line or release: its age in days, and its reports."""

    age: int
    reports: Reports


@dataclass(frozen=True)
class Situation:
    """`age` is in days. For a count series `own` holds a fixed report in the middle of each week."""

    tier: Tier
    age: int
    own: Reports
    known: Reports
    component: Reports
    # The marked bugs of the whole tracker, which show how it fixes and rejects whatever parts a team uses.
    habits: Reports
    # For each row of the source: whether it names a version, and the days from its report to its closing.
    has_version: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))
    closing_days: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    # The days of history that the source has.
    span: int = 0
    shows_other_issues_open: bool = False
    earlier: tuple[Earlier, ...] = ()
    # Whether no higher line or release is out.
    is_newest: bool = True
    # The unfixed reports since the subject's release that name no version. No more than it has of its own, since
    # few of them can belong to a subject that few reports name.
    unversioned: float = 0
    # The window of rolling use, in weeks.
    ahead: int = 0
    # On rolling use: from 1 within a year of the first bug, to 0 for a settled project or a shortened history.
    youth: float = 0.0
    # The part of the known defects that rests on an estimate, and the error that estimates add to the pace.
    estimated: Estimated = field(default_factory=Estimated)
    pace_error: float = 0.0

    @property
    def weeks(self) -> float:
        """The age in weeks; a first week counts whole."""
        return max(self.age / 7, 1)

    @property
    def may_lack_open_reports(self) -> bool:
        """Whether it may be an export of fixed bugs alone.

        Open bugs do not rule that out here. If they did, leaving a bug unfixed could lower the forecast.
        """
        rejected = self.habits.count(Fate.REJECTED)
        return not self.shows_other_issues_open and rejected <= min(_STRAYS, _STRAY_SHARE * len(self.habits))

    @cached_property
    def real_share(self) -> float:
        """The share of open reports that will not be rejected, going by those that outlasted the first triage."""
        rejected = self.habits.fates == Fate.REJECTED
        if not rejected.any():
            return 1.0
        lasting = self.days_open(self.habits) > _TRIAGE_DAYS
        return float(1 - (lasting & rejected).sum() / (lasting.sum() + IMAGINED)) ** _LATE_REJECTIONS

    def days_open(self, reports: Reports) -> Ints:
        """How long each report went unfixed and unrejected, up to the as-of date."""
        closing = self.closing_days[reports.rows]
        return np.where(is_unfixed(reports.fates), reports.ages, closing)

    def as_fixed_only(self) -> "Situation":
        """What an export of the fixed bugs alone would show."""
        return replace(
            self,
            own=self.own.fixed,
            known=self.known.fixed,
            component=self.component.fixed,
            habits=self.habits.fixed,
            earlier=tuple(Earlier(line.age, line.reports.fixed) for line in self.earlier),
            shows_other_issues_open=False,
            unversioned=0,
        )

    def on_its_own(self) -> "Situation":
        """What an export of this release alone would show."""
        return replace(self, tier="release", component=self.own, habits=self.own, earlier=(), unversioned=0)


def situation_of(series: Series) -> Situation:
    """The situation on the series' as-of date."""
    ledger = series.ledger
    if ledger is None or series.counted is None or series.unfixed is None or series.known is None:
        return situation_of_counts(series.weekly)
    subject, as_of, own = series.subject, ledger.day, series.counted
    component, whole_from = ledger.reports, ledger.dataset.complete_from
    span = as_of + 1 - ledger.first_day
    age = as_of + 1 - day_number(subject.start) if subject.start else min(int(own.ages.max(initial=0)) + 1, span)
    closing_days = np.where(ledger.resolved == NO_DAY, 0, ledger.resolved - ledger.created).clip(min=0)
    alone = Situation(
        "release",
        age,
        own,
        series.unfixed,
        component,
        ledger.marked_reports,
        ledger.has_version,
        closing_days,
        span,
        ledger.shows_other_issues_open,
        estimated=estimated_among(ledger, series.known),
        pace_error=pace_error(ledger, own.real.within(52)),
    )
    if subject.basis == "rolling":
        youth = 0.0 if whole_from else float(np.interp(span / YEAR_DAYS, [1, _SETTLED_YEARS], [1, 0]))
        return replace(alone, tier="rolling", ahead=subject.ahead, youth=youth)
    if series.ended_by:  # nothing was seen of it since
        unseen = as_of + 1 - day_number(series.ended_by[0])
        return replace(alone, age=age - unseen, own=replace(own, ages=(own.ages - unseen).clip(min=0)))
    if subject.by_time or subject.line is None:
        return alone
    since_release = component.within(age / 7).unfixed
    unversioned = since_release.where(~ledger.has_version[since_release.rows]).total
    alone = replace(alone, unversioned=min(unversioned, own.real.total))
    neighbours = _neighbours(subject)
    lower = [(as_of + 1 - day_number(other.start), other.names) for other in neighbours if not other.is_higher]
    older = sorted((its_age, names) for its_age, names in lower if age < its_age <= span + _UNSEEN_DAYS)
    if subject.basis == "release" and not older:
        return alone
    return replace(
        alone,
        tier="line" if subject.basis == "line" else "component",
        earlier=tuple(Earlier(its_age, ledger.reports_naming(names)) for its_age, names in older[:_MOST_EARLIER][::-1]),
        is_newest=len(lower) == len(neighbours),
    )


def situation_of_counts(weekly: Ints) -> Situation:
    """A count series has nothing but its counts."""
    ages = np.repeat(7 * np.arange(len(weekly))[::-1] + 3, weekly)
    own = Reports(np.arange(len(ages)), ages, np.full(len(ages), Fate.FIXED, dtype=np.int8), np.ones(len(ages)))
    return Situation("counts", 7 * len(weekly), own, own.unfixed, own, own)


class _Neighbour(NamedTuple):
    start: date
    is_higher: bool
    names: tuple[str, ...]


def _neighbours(subject: Subject) -> list[_Neighbour]:
    """Every other line of the component, or for a single release every other release."""
    assert subject.line and subject.lineage
    lines, mine = subject.lineage.released, read_version(subject.release or "")
    if mine is None:
        numbers = subject.line.numbers
        return [
            _Neighbour(line.start, line.numbers > numbers, line.versions) for line in lines if line.numbers != numbers
        ]
    versions = [(patch, read_version(patch.name)) for line in lines for patch in line.patches if patch.sure]
    return [
        _Neighbour(patch.day, version.order > mine.order, (patch.name,))
        for patch, version in versions
        if version and version.order != mine.order
    ]
