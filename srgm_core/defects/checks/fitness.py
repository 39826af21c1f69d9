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
    ledger, partial = series.ledger, [findings.Partial()] if dataset.partial else []
    if ledger is None or series.owned is None:
        return (*partial, *_too_few(series.found))
    marked_only = marked_only or ledger.rules.unmarked == "ignore"
    marked = ledger.marked_reports
    return (
        *partial,
        *([findings.Archived()] if ledger.dataset.archived else []),
        *_too_short(dataset.complete_from, series, ledger.as_of),
        *_too_few(int(ledger.is_bug.sum()) if marked_only else round(ledger.kinds.most_bugs)),
        *filter(None, [silence_of(ledger)]),
        *_mostly_rejected(marked, marked.where(series.owned[marked.rows])),
        *([findings.NoPriorities()] if ledger.rules.severe_only and not ledger.has_priorities else []),
        *(_labelling_stopped(ledger) if marked_only else ()),
        *([findings.MissingIssues(*dataset.missing)] if dataset.missing else []),
        *_shortened(dataset.complete_from, series.known_within, ledger.as_of),
    )


def _too_few(reports: int) -> Iterator[findings.Unfit]:
    if reports < LEAST_REPORTS:
        yield findings.TooFewReports(reports, LEAST_REPORTS)


def _too_short(complete_from: date | None, series: Series, as_of: date) -> Iterator[findings.Unfit]:
    needed_from = _weeks_back(as_of, USUAL_AHEAD) if series.subject.basis == "rolling" else series.start
    if complete_from and needed_from and needed_from < complete_from:
        yield findings.HistoryTooShort(complete_from, needed_from)


def _shortened(complete_from: date | None, known_within: int | None, as_of: date) -> Iterator[findings.Unfit]:
    if complete_from and not (known_within and _weeks_back(as_of, known_within) >= complete_from):
        yield findings.Shortened(complete_from)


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
    """Issues still come and nobody says what they are. Where the bugs had faded first, few labels were due."""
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
