"""Before any verdict: can this data carry one? Each finding here would let silence pass for soundness."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_core.defects.checks import findings
from srgm_core.defects.checks.silence import silence_of
from srgm_core.defects.counting.columns import day_date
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
_RUN, _SILENT_DAYS = 10, 56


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
