"""Before any verdict: can this data carry one? Each finding here would let silence pass for soundness."""

import math
from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.collect.dataset import Dataset
from srgm_core.series import findings
from srgm_core.series.columns import YEAR_DAYS, day_date
from srgm_core.series.fates import Reports
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.weekly import Series

LEAST_REPORTS = 10

# A stop is a silence of these days or more, in which so many issues were due, and more for each stray that came.
_SILENT_DAYS, _DUE, _DUE_PER_STRAY = 56, 10, 5
# The pace at a moment is that of the ten issues before it.
_RUN = 10
# A tracker that had already slowed to this share of its year's pace faded; it did not stop.
_FADED = 0.4
# Beyond two strays, each needs this many issues to have been due; fewer, in one bunch after a long silence.
_MOST_STRAYS, _DUE_PER_FURTHER_STRAY = 40, 50
_DUE_IN_A_LONG_SILENCE, _DUE_PER_LATE_STRAY = 40, 10

# Over this many reports, no replayed line or half year of a bundled project had more than a third rejected.
_REJECTED_SHARE, _JUDGED = 0.8, 20
# No bundled project has ever had more than 55% of its defects unfixed for over half a year.
_UNFIXED_SHARE = 0.75
# Labelling has stopped if so many bug labels were due among the unmarked issues, by the project's whole history.
_LABELS_DUE = 8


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
        *_stopped(ledger.issue_days, ledger.day),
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
        fading = _fading(days[year_begins : place + 1])
        due, due_in_silence = (pace * _days_at_full_pace(end - last, fading) for end in (as_of, following))
        abrupt = (pace >= _FADED * usual or run_days <= _SILENT_DAYS / 2) and due_in_silence >= _DUE / 2
        late_bunch = due_in_silence >= _DUE_IN_A_LONG_SILENCE and days[-1] - following <= _SILENT_DAYS
        per_stray = _DUE_PER_LATE_STRAY if late_bunch else _DUE_PER_FURTHER_STRAY
        if abrupt and due >= max(_DUE + _DUE_PER_STRAY * strays, per_stray * (strays - 2)):
            yield findings.Stopped(day_date(last), strays, round(due))
            return


def _fading(days: Ints) -> float:
    """The share of its pace that a tracker was losing each day: its Laplace trend, less a standard error."""
    span = max(days[-1] - days[0], _SILENT_DAYS)
    lead = (days[0] + days[-1]) / 2 - days.mean()
    return float(max(12 * lead / span - math.sqrt(12 / len(days)), 0) / span)


def _days_at_full_pace(days: int, fading: float) -> float:
    return -math.expm1(-fading * days) / fading if fading else days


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
