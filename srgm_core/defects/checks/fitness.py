"""Before any verdict: can this data carry one? Each finding here would let silence pass for soundness."""

import math
from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.defects.checks import findings
from srgm_core.defects.checks.findings import Stopped
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.fates import Reports
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import USUAL_AHEAD
from srgm_core.defects.series.weekly import Series
from srgm_core.trackers.dataset import Dataset

LEAST_REPORTS = 10

# Over this many reports, no replayed line or half year of a bundled project had more than a third rejected.
_REJECTED_SHARE, _JUDGED = 0.8, 20
# Labelling has stopped if so many bug labels were due among the unmarked issues, by the project's whole history.
_LABELS_DUE = 8

# A stop is a silence of these days or more, in which so many issues were due, and more for each stray that came.
_SILENT_DAYS, _DUE, _DUE_PER_STRAY = 56, 10, 5
# The pace at a moment is that of the ten issues before it.
_RUN = 10
# A tracker that had already slowed to this share of its year's pace faded; it did not stop.
_FADED = 0.4
# Beyond two strays, each needs this many issues to have been due; fewer, in one bunch after a long silence.
_MOST_STRAYS, _DUE_PER_FURTHER_STRAY = 40, 50
_DUE_IN_A_LONG_SILENCE, _DUE_PER_LATE_STRAY = 40, 10
# A recent release is a sign of life. It is no proof, since a project that moves to another tracker releases too.
_RECENT_RELEASE_DAYS, _DUE_DESPITE_A_RELEASE = 182, 40
_BURST_DAYS = 14


def check_fitness(dataset: Dataset, series: Series, marked_only: bool = False) -> tuple[findings.Unfit, ...]:
    """The findings that bar a verdict, the most basic first. They judge the whole tracker, whatever parts are used.

    `marked_only` is for a verdict that counts no unmarked issue, as the published method's.
    """
    return tuple(_bars(dataset, series, marked_only))


def _bars(dataset: Dataset, series: Series, marked_only: bool) -> Iterator[findings.Unfit]:
    ledger, complete_from = series.ledger, dataset.complete_from
    if dataset.partial:
        yield findings.Partial()
    if ledger is None or series.owned is None:
        yield from _too_few(series.found)
        return
    marked_only = marked_only or ledger.rules.unmarked == "ignore"
    if ledger.dataset.archived:
        yield findings.Archived()
    needed_from = _weeks_back(ledger.as_of, USUAL_AHEAD) if series.subject.basis == "rolling" else series.start
    if complete_from and needed_from and needed_from < complete_from:
        yield findings.HistoryTooShort(complete_from, needed_from)
    yield from _too_few(int(ledger.is_bug.sum()) if marked_only else round(ledger.kinds.most_bugs))
    if stopped := silence_of(ledger):
        yield stopped
    marked = ledger.marked_reports
    yield from _mostly_rejected(marked, marked.where(series.owned[marked.rows]))
    if ledger.rules.severe_only and not ledger.has_priorities:
        yield findings.NoPriorities()
    if marked_only:
        yield from _labelling_stopped(ledger)
    if dataset.missing:
        yield findings.MissingIssues(*dataset.missing)
    if complete_from and not (series.known_within and _weeks_back(ledger.as_of, series.known_within) >= complete_from):
        yield findings.Shortened(complete_from)
    if ledger.rules.title_words:
        yield findings.WordInTitle(ledger.rules.title_words)


def _too_few(reports: int) -> Iterator[findings.Unfit]:
    if reports < LEAST_REPORTS:
        yield findings.TooFewReports(reports, LEAST_REPORTS)


def _weeks_back(as_of: date, weeks: int) -> date:
    """The first day of so many weeks that end on the as-of date."""
    return as_of - timedelta(weeks=weeks, days=-1)


def _mostly_rejected(component: Reports, own: Reports) -> Iterator[findings.Unfit]:
    for reports in (component.within(26), component.within(52), own):
        rejected = reports.count(Fate.REJECTED)
        nearly_all = _REJECTED_SHARE * len(reports) if len(reports) >= _JUDGED else len(reports) - 1
        if rejected >= max(nearly_all, LEAST_REPORTS):
            yield findings.MostlyRejected(rejected, len(reports))
            return


def _labelling_stopped(ledger: Ledger) -> Iterator[findings.Unfit]:
    """Issues still come, but none is marked as a bug any more, though the project's past says that many would be."""
    bugs, unmarked = (np.sort(ledger.created[rows]) for rows in (ledger.is_bug, ledger.kinds.is_unmarked))
    as_of = ledger.day
    if ledger.kinds.all_taken_as_bugs or len(bugs) < _RUN or as_of - bugs[-1] < _SILENT_DAYS:
        return
    since = int((unmarked > bugs[-1]).sum())

    def share_labelled(last_bugs: int) -> float:
        """Among so many of the last bugs and the unmarked issues between them."""
        return last_bugs / (last_bugs + int((unmarked >= bugs[-last_bugs]).sum()) - since)

    if share_labelled(len(bugs)) * since >= _LABELS_DUE and share_labelled(_RUN) * since >= _LABELS_DUE / 2:
        yield findings.LabellingStopped(day_date(bugs[-1]), since)


def silence_of(ledger: Ledger) -> Stopped | None:
    """Has the tracker fallen silent? That would pass for a component without defects.

    Each of the last issues is tried as the final one before a stop, with all after it as strays.
    """
    days, as_of = ledger.issue_days, ledger.day
    last_release = max(map(day_number, ledger.dataset.release_dates.values()), default=NO_DAY)
    least_due = _DUE_DESPITE_A_RELEASE if as_of - last_release <= _RECENT_RELEASE_DAYS else _DUE
    for strays in range(min(len(days) - _RUN, _MOST_STRAYS) + 1):
        before = days[: len(days) - strays]
        last, first_stray = int(before[-1]), int(days[-strays]) if strays else as_of
        if as_of - last < _SILENT_DAYS:
            continue
        year = before[before.searchsorted(last - YEAR_DAYS, "right") :]
        watched = min(last - int(days[0]), YEAR_DAYS)
        usual_pace = len(year) / max(watched, _SILENT_DAYS)
        run_days = last - before[-_RUN] + 1
        pace, fading = min(usual_pace, _RUN / run_days), _fading(year)
        due = pace * _days_at_full_pace(as_of - last, fading)
        due_before_strays = pace * _days_at_full_pace(first_stray - last, fading)

        had_faded = pace < _FADED * usual_pace and run_days > _SILENT_DAYS / 2
        late_bunch = due_before_strays >= _DUE_IN_A_LONG_SILENCE and days[-1] - first_stray <= _SILENT_DAYS
        per_further_stray = _DUE_PER_LATE_STRAY if late_bunch else _DUE_PER_FURTHER_STRAY
        needed = max(least_due, _burstiness(year, watched) * _DUE) + _DUE_PER_STRAY * strays
        if not had_faded and due_before_strays >= _DUE / 2 and due >= max(needed, per_further_stray * (strays - 2)):
            return Stopped(day_date(last), strays, round(due))
    return None


def _burstiness(days: Ints, watched: int) -> float:
    """How many times more issues must be due for a silence to be as unlikely as among steady ones.

    The scatter D is that between neighbouring fortnights, which a trend hardly touches. A negative binomial count
    with that scatter is zero as often as a Poisson count whose mean is (D − 1) / ln D times smaller.
    """
    fortnights = watched // _BURST_DAYS
    counts = np.bincount((days[-1] - days) // _BURST_DAYS, minlength=fortnights)[:fortnights]
    if fortnights < 2:
        return 1.0
    scatter = float(np.mean(np.diff(counts) ** 2) / 2 / counts.mean())
    return (scatter - 1) / math.log(scatter) if scatter > 1 else 1.0


def _fading(days: Ints) -> float:
    """The share of its pace that a tracker was losing each day: its Laplace trend, less a standard error."""
    span = max(days[-1] - days[0], _SILENT_DAYS)
    lead = (days[0] + days[-1]) / 2 - days.mean()
    return float(max(12 * lead / span - math.sqrt(12 / len(days)), 0) / span)


def _days_at_full_pace(days: int, fading: float) -> float:
    return -math.expm1(-fading * days) / fading if fading else days
