"""Before any verdict: can this data carry one? Each finding here would let silence pass for soundness."""

from collections.abc import Iterator
from datetime import date, timedelta

from srgm_core.basics.arrays import Ints
from srgm_core.collect.dataset import Dataset
from srgm_core.series import findings
from srgm_core.series.bug_reports import Reports, component_reports
from srgm_core.series.columns import day_date, day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.subject import YEAR_DAYS
from srgm_core.series.weekly import Series

LEAST_REPORTS = 10

# A stop is a silence of these days or more, in which so many issues were due, and more for each stray that came.
_SILENT_DAYS, _DUE, _DUE_PER_STRAY = 56, 10, 5
# The pace at a moment is that of the ten issues before it.
_RUN = 10
# A tracker that had already slowed to this share of its year's pace faded; it did not stop.
_FADED = 0.4
# Beyond two strays, each needs this many issues to have been due.
_MOST_STRAYS, _DUE_PER_FURTHER_STRAY = 8, 50

# Over this many reports, no replayed line or half year of a bundled project had more than a third rejected.
_REJECTED_SHARE, _JUDGED = 0.8, 20


def check_fitness(dataset: Dataset, series: Series, ledger: Ledger | None) -> tuple[findings.Unfit, ...]:
    """The findings that bar a verdict, the most basic first."""
    found: list[findings.Unfit] = [findings.Partial()] if dataset.partial else []
    if ledger is None or series.as_of is None or series.reports is None:
        return (*found, *_too_few(series.found))
    as_of = day_number(series.as_of)
    days = ledger.issue_days[: ledger.issue_days.searchsorted(as_of, "right")]
    if dataset.archived and len(days) == len(ledger.issue_days):  # it was not yet, while issues still came
        found.append(findings.Archived())
    return (
        *found,
        *_too_short(dataset.complete_from, series, series.as_of),
        *_too_few(int((ledger.is_bug & (ledger.created <= as_of)).sum())),
        *_stopped(days, as_of),
        *_mostly_rejected(component_reports(ledger, as_of), series.reports),
    )


def _too_few(reports: int) -> Iterator[findings.Unfit]:
    if reports < LEAST_REPORTS:
        yield findings.TooFewReports(reports, LEAST_REPORTS)


def _too_short(complete_from: date | None, series: Series, as_of: date) -> Iterator[findings.Unfit]:
    rolling = series.subject.basis == "rolling"
    needed_from = as_of - timedelta(weeks=series.subject.ahead, days=-1) if rolling else series.start
    if complete_from and needed_from and needed_from < complete_from:
        yield findings.HistoryTooShort(complete_from, needed_from)


def _stopped(days: Ints, as_of: int) -> Iterator[findings.Unfit]:
    """Try each of the last issues as the final one before a stop, with all after it as strays."""
    for strays in range(min(len(days) - _RUN + 1, _MOST_STRAYS + 1)):
        place = len(days) - 1 - strays
        last, following = int(days[place]), int(days[place + 1]) if strays else as_of
        if as_of - last < _SILENT_DAYS:
            continue
        year_begins = days.searchsorted(last - YEAR_DAYS, "right")
        usual = (place + 1 - year_begins) / max(last - days[year_begins], _SILENT_DAYS)
        run_days = last - days[place + 1 - _RUN] + 1
        pace = min(usual, _RUN / run_days)
        due = pace * (as_of - last)
        abrupt = (pace >= _FADED * usual or run_days <= _SILENT_DAYS / 2) and pace * (following - last) >= _DUE / 2
        if abrupt and due >= max(_DUE + _DUE_PER_STRAY * strays, _DUE_PER_FURTHER_STRAY * (strays - 2)):
            yield findings.Stopped(day_date(last), strays, round(due))
            return


def _mostly_rejected(component: Reports, own: Reports) -> Iterator[findings.Unfit]:
    for reports in (component.within(26), component.within(52), own):
        if len(reports) >= _JUDGED and (rejected := reports.count(Fate.REJECTED)) >= _REJECTED_SHARE * len(reports):
            yield findings.MostlyRejected(rejected, len(reports))
            return
