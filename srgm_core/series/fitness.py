"""Before any verdict: can this data carry one? Each finding here would let silence pass for soundness."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_core.collect.dataset import Dataset
from srgm_core.series import findings
from srgm_core.series.columns import day_date
from srgm_core.series.fates import Reports
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.silence import silence_of
from srgm_core.series.weekly import Series

LEAST_REPORTS = 10

# Over this many reports, no replayed line or half year of a bundled project had more than a third rejected.
_REJECTED_SHARE, _JUDGED = 0.8, 20
# No bundled project has ever had more than 55% of its defects unfixed for over half a year.
_UNFIXED_SHARE = 0.75
# Labelling has stopped if so many bug labels were due among the unmarked issues, by the project's whole history.
_LABELS_DUE = 8
_RUN, _SILENT_DAYS = 10, 56


def check_fitness(dataset: Dataset, series: Series) -> tuple[findings.Unfit, ...]:
    """The findings that bar a verdict, the most basic first."""
    ledger, partial = series.ledger, [findings.Partial()] if dataset.partial else []
    if ledger is None or series.reports is None:
        return (*partial, *_too_few(series.found))
    return (
        *partial,
        *([findings.Archived()] if ledger.dataset.archived else []),
        *_too_short(dataset.complete_from, series, ledger.as_of),
        *_too_few(int(ledger.is_bug.sum())),
        *filter(None, [silence_of(ledger)]),
        *_mostly_rejected(ledger.reports, series.reports),
        *([findings.NoPriorities()] if ledger.rules.severe_only and not ledger.has_priorities else []),
        *_labelling_stopped(ledger),
        *_mostly_unfixed(series.older_backlog or 0, len(ledger.reports.real)),
    )


def _too_few(reports: int) -> Iterator[findings.Unfit]:
    if reports < LEAST_REPORTS:
        yield findings.TooFewReports(reports, LEAST_REPORTS)


def _too_short(complete_from: date | None, series: Series, as_of: date) -> Iterator[findings.Unfit]:
    rolling = series.subject.basis == "rolling"
    needed_from = as_of - timedelta(weeks=series.subject.ahead, days=-1) if rolling else series.start
    if complete_from and needed_from and needed_from < complete_from:
        yield findings.HistoryTooShort(complete_from, needed_from)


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
    if len(bugs) < _RUN or as_of - bugs[-1] < _SILENT_DAYS:
        return
    *before, through, so_far = unmarked.searchsorted([bugs[0] - 1, bugs[-_RUN] - 1, bugs[-1], as_of], "right").tolist()
    ever, lately = (count / (count + through - then) for count, then in zip((len(bugs), _RUN), before, strict=True))
    since = so_far - through
    if ever * since >= _LABELS_DUE and lately * since >= _LABELS_DUE / 2:
        yield findings.LabellingStopped(day_date(bugs[-1]), since)


def _mostly_unfixed(older: int, defects: int) -> Iterator[findings.Unfit]:
    if defects >= _JUDGED and older >= _UNFIXED_SHARE * defects:
        yield findings.MostlyUnfixed(older, defects)
