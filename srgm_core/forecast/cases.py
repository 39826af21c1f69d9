"""Past subjects cut at a day, with what then happened: the material of training and of replay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.forecast.situation import Situation, situation_of
from srgm_core.series.columns import day_date, day_number
from srgm_core.series.filtering import series_from_issues
from srgm_core.series.ledger import THIN_DEFECTS, Ledger
from srgm_core.series.lines import lineage_of
from srgm_core.series.rulings import Fate
from srgm_core.series.scope import USUAL_AHEAD, Scope
from srgm_core.series.subject import YEAR_DAYS
from srgm_core.series.versions import read_version
from srgm_core.series.weekly import Series

# A line or a release must be observed this long after the cut for its truth to count as known.
FOLLOW_WEEKS = 104
# A line must begin this far into the data, or its first reports may be missing.
_LEAD_DAYS = 182
_ROLLING_STEP_DAYS = 91


@dataclass(frozen=True)
class Case:
    """`scope` asks what a user would have asked. The rest is the answer, one entry for each remaining defect."""

    project: str
    ledger: Ledger
    scope: Scope
    # Weeks from the cut to the report, 0 and below for a known defect; and to the fix, infinite if none came.
    reported: Floats
    fixed: Floats
    week: int | None = None

    @property
    def truth(self) -> int:
        """The real defects that were not fixed at the cut."""
        return len(self.reported)

    @property
    def hidden(self) -> int:
        """Those of them that were reported later."""
        return int((self.reported > 0).sum())

    @property
    def later_fixes(self) -> Floats:
        """The papers' residual: the weeks to each later fix of a defect that was reported since the release."""
        return self.fixed[np.isfinite(self.fixed) & (self.reported > -(self.week or np.inf))]

    @property
    def series(self) -> Series:
        """What was known at the cut, by the same filter as any import."""
        return series_from_issues(self.ledger, self.scope)

    @cached_property
    def situation(self) -> Situation:
        """What the forecast may know."""
        return situation_of(self.series, self.ledger)


def remaining_at(project: str, ledger: Ledger, scope: Scope, versions: Sequence[str], week: int | None = None) -> Case:
    """The case of a subject on its as-of date, in hindsight. Without versions it is rolling use."""
    assert scope.as_of
    cut = day_number(scope.as_of)
    if versions:
        rows = ledger.reports_naming(versions, day_number(ledger.latest))
    else:
        window = 7 * scope.ahead
        rows = np.flatnonzero(ledger.is_report & (ledger.created > cut - window) & (ledger.created <= cut + window))
    unfixed = (ledger.fates_on(cut, rows) != Fate.FIXED) | (ledger.created[rows] > cut)
    rows = rows[unfixed & (ledger.fates[rows] != Fate.REJECTED)]
    fixes = np.where(ledger.fates[rows] == Fate.FIXED, np.maximum(ledger.resolved[rows], ledger.created[rows]), np.inf)
    return Case(project, ledger, scope, (ledger.created[rows] - cut) / 7, (fixes - cut) / 7, week)


def line_cases(project: str, ledger: Ledger, weeks: Sequence[int]) -> Iterator[Case]:
    """Each dated x.y.0 of a tracker that names versions, at each of the weeks."""
    if not ledger.names_versions:
        return
    first = _first_day(ledger)
    for line in lineage_of(ledger, ledger.latest).released:
        opening = read_version(line.patches[0].name)
        if line.patches[0].dated and opening and not any(opening.numbers[2:]):
            for week, cut in _cuts(ledger, day_number(line.start), weeks):
                if day_number(line.start) >= first + _LEAD_DAYS:
                    scope = Scope(line=line.patches[0].name, as_of=day_date(cut))
                    yield remaining_at(project, ledger, scope, line.versions, week)


def release_cases(project: str, ledger: Ledger, weeks: Sequence[int]) -> Iterator[Case]:
    """Each dated release that bugs name, at each of the weeks, if it has a report by then."""
    for release, released in ledger.dataset.release_dates.items():
        if release in ledger.report_days:
            for week, cut in _cuts(ledger, day_number(released), weeks):
                if (ledger.report_days[release] <= cut).any():
                    yield remaining_at(project, ledger, Scope(release, as_of=day_date(cut)), [release], week)


def rolling_cases(project: str, ledger: Ledger, ahead: int = USUAL_AHEAD) -> Iterator[Case]:
    """Every 13 weeks, from a year after the first bug to a year before the data ends, with ten reports by then."""
    days = np.sort(ledger.created[ledger.is_report])
    last = day_number(ledger.latest) - max(YEAR_DAYS, 7 * ahead)
    for cut in range(_first_day(ledger) + YEAR_DAYS, last + 1, _ROLLING_STEP_DAYS):
        if days.searchsorted(cut, "right") >= THIN_DEFECTS:
            yield remaining_at(project, ledger, Scope(rolling=True, as_of=day_date(cut), ahead=ahead), ())


def _first_day(ledger: Ledger) -> int:
    first = int(ledger.created.min(initial=day_number(ledger.latest), where=ledger.is_report))
    return max(first, day_number(whole_from)) if (whole_from := ledger.dataset.complete_from) else first


def _cuts(ledger: Ledger, start: int, weeks: Sequence[int]) -> Iterator[tuple[int, int]]:
    observed = (day_number(ledger.latest) + 1 - start) // 7
    return ((week, start + 7 * week - 1) for week in weeks if observed >= week + FOLLOW_WEEKS)
