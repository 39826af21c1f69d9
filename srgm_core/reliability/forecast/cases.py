"""Past subjects cut at a day, with what then happened: the material of training and of replay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.basics.versions import read_version
from srgm_core.defects.counting.columns import YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import THIN_DEFECTS, Ledger, ledger_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import USUAL_AHEAD, Rules, Scope
from srgm_core.defects.series.filtering import series_from_issues
from srgm_core.defects.series.lines import lineage_of
from srgm_core.defects.series.unreleased import unreleased_on
from srgm_core.defects.series.weekly import Series
from srgm_core.reliability.forecast.situation import Situation, situation_of
from srgm_core.trackers.dataset import Dataset

# A line or a release must be observed this long after the cut for its truth to count as known.
FOLLOW_WEEKS = 104
# A line must begin this far into the data, or its first reports may be missing.
_LEAD_DAYS = 182
_ROLLING_STEP_DAYS = 91
# An estimated bug has no truth to be scored against, and a fix that is not released needs no forecast.
MARKED_BUGS = Rules(unmarked="ignore", unreleased_are_known=False)


@dataclass(frozen=True)
class Truth:
    """The defects that truly remained on an earlier day."""

    # Weeks from that day to the report, 0 and below for a known defect; and to the fix, infinite if none came.
    reported: Floats
    fixed: Floats
    weights: Floats

    @property
    def total(self) -> int:
        return round(self.weights.sum())

    @property
    def hidden(self) -> int:
        """Those that were reported later."""
        return round(self.weights[self.reported > 0].sum())


@dataclass(frozen=True)
class Case:
    """`rules` and `scope` ask what a user would have asked, and `truth` is the answer."""

    project: str
    dataset: Dataset
    rules: Rules
    scope: Scope
    truth: Truth
    week: int | None = None

    @property
    def later_fixes(self) -> Floats:
        """The papers' residual: the weeks to each later fix of a defect that was reported since the release."""
        fixed = self.truth.fixed
        return fixed[np.isfinite(fixed) & (self.truth.reported > -(self.week or np.inf))]

    @property
    def series(self) -> Series:
        """What was known at the cut, by the same filter as any import."""
        return series_from_issues(self.dataset, self.rules, self.scope)

    @cached_property
    def situation(self) -> Situation:
        """What the forecast may know."""
        return situation_of(self.series)


def remaining_at(
    ledger: Ledger, cut: int, versions: Sequence[str], ahead: int = USUAL_AHEAD, known_within: int | None = None
) -> Truth:
    """What truly remained on an earlier day, as far as the ledger has seen. Without versions, of rolling use."""
    reports = (ledger.reports_naming(versions) if versions else ledger.reports).real
    created, resolved = ledger.created[reports.rows], ledger.resolved[reports.rows]
    in_reach = (created > cut - 7 * (known_within or np.inf)) & (created <= cut + (np.inf if versions else 7 * ahead))
    was_there = (ledger.fates_on(cut, reports.rows) != Fate.FIXED) | (created > cut)
    if not versions and (unreleased := unreleased_on(ledger, cut)):
        was_there |= unreleased.waiting[reports.rows]
    remained = in_reach & was_there
    fixes = np.where(reports.fates == Fate.FIXED, np.maximum(resolved, created), np.inf)
    return Truth((created[remained] - cut) / 7, (fixes[remained] - cut) / 7, reports.weights[remained])


def case_of(
    project: str, dataset: Dataset, rules: Rules, scope: Scope, versions: Sequence[str] = (), week: int | None = None
) -> Case:
    """A subject on its as-of date, with the truth that the whole of the data shows."""
    assert scope.as_of
    truth = remaining_at(ledger_of(dataset, rules), day_number(scope.as_of), versions, scope.ahead, scope.known_within)
    return Case(project, dataset, rules, scope, truth, week)


def line_cases(project: str, dataset: Dataset, rules: Rules, weeks: Sequence[int]) -> Iterator[Case]:
    """Each dated x.y.0 of a tracker that names versions, at each of the weeks."""
    whole = ledger_of(dataset, rules)
    if not whole.named_versions:
        return
    for line in lineage_of(whole).released:
        opening, start = read_version(line.patches[0].name), day_number(line.start)
        if line.patches[0].dated and opening and not any(opening.numbers[2:]) and start >= whole.first_day + _LEAD_DAYS:
            for week, cut in _cuts(whole, start, weeks):
                scope = Scope(line=line.patches[0].name, as_of=day_date(cut))
                if dataset.release_dates[line.patches[0].name] <= day_date(cut):
                    case = case_of(project, dataset, rules, scope, line.versions, week)
                    # A line that owns its reports by time is not forecast by the reports that name it.
                    if case.situation.tier == "line":
                        yield case


def release_cases(project: str, dataset: Dataset, rules: Rules, weeks: Sequence[int]) -> Iterator[Case]:
    """Each dated release that bugs name, at each of the weeks, if it has a report by then."""
    whole = ledger_of(dataset, rules)
    for release, released in dataset.release_dates.items():
        if release in whole.report_days:
            for week, cut in _cuts(whole, day_number(released), weeks):
                if (whole.report_days[release] <= cut).any():
                    yield case_of(project, dataset, rules, Scope(release, as_of=day_date(cut)), [release], week)


def rolling_cases(project: str, dataset: Dataset, rules: Rules, ahead: int = USUAL_AHEAD) -> Iterator[Case]:
    """Every 13 weeks, from a year after the first bug to a year before the data ends, with ten reports by then.

    Only the known defects of one window count, since an old backlog would make any forecast look good.
    """
    whole, scope = ledger_of(dataset, rules), Scope(rolling=True, ahead=ahead, known_within=ahead)
    days = np.sort(whole.created[whole.is_report])
    last = whole.day - max(YEAR_DAYS, 7 * ahead)
    for cut in range(whole.first_day + YEAR_DAYS, last + 1, _ROLLING_STEP_DAYS):
        if days.searchsorted(cut, "right") >= THIN_DEFECTS:
            yield case_of(project, dataset, rules, replace(scope, as_of=day_date(cut)))


def _cuts(whole: Ledger, start: int, weeks: Sequence[int]) -> Iterator[tuple[int, int]]:
    observed = (whole.day + 1 - start) // 7
    return ((week, start + 7 * week - 1) for week in weeks if observed >= week + FOLLOW_WEEKS)
