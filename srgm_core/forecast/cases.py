"""Past releases cut at a week, with what then happened: the material of training and of replay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from srgm_core.arrays import Ints
from srgm_core.collect.bundled import tallied_project, tallied_projects
from srgm_core.series.columns import day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.release import series_from_issues
from srgm_core.series.scope import Rules, Scope
from srgm_core.series.weekly import Fate, Series

# A release must be observed this long after the cut for its true residual to count as known.
FOLLOW_WEEKS = 104


@dataclass(frozen=True)
class Case:
    """`series` holds only what was known at the cut; `later_fixes` is the answer."""

    project: str
    series: Series
    # For each residual defect, the weeks from the cut to its fix.
    later_fixes: Ints

    @property
    def truth(self) -> int:
        """The true residual."""
        return len(self.later_fixes)


def cases_of(project: str, ledger: Ledger, weeks: Sequence[int]) -> Iterator[Case]:
    """Every dated release at each of the weeks, if it has a defect by then and is followed long enough."""
    for release in ledger.releases:
        if release not in ledger.dataset.release_dates:
            continue
        start = day_number(ledger.dataset.release_dates[release])
        observed = (day_number(ledger.latest) - start) // 7
        if observed < min(weeks) + FOLLOW_WEEKS:
            continue
        fates = series_from_issues(ledger, Scope(release)).fates
        for week in (week for week in weeks if observed >= week + FOLLOW_WEEKS):
            series = series_from_issues(ledger, Scope(release, until=week))
            if series.found and fates is not None:
                later = (fates >= Fate.RUNNING_WEEK) & (series.fates != Fate.COUNTED)
                fixed = ledger.resolved[later].clip(min=ledger.created[later])
                yield Case(project, series, (fixed - start) // 7 + 1 - week)


def bundled_cases(weeks: Sequence[int]) -> list[Case]:
    """The cases in the tallies that ship with the product."""
    return [
        case
        for project in tallied_projects()
        for case in cases_of(project, Ledger(tallied_project(project), Rules()), weeks)
    ]
