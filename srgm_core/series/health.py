"""Signs that the data may bend the answer, short of barring one."""

from collections.abc import Iterator

import numpy as np

from srgm_core.collect.dataset import Dataset
from srgm_core.series import findings
from srgm_core.series.columns import day_date, day_number, today
from srgm_core.series.findings import Finding
from srgm_core.series.ledger import THIN_DEFECTS, Ledger
from srgm_core.series.subject import YEAR_DAYS
from srgm_core.series.weekly import Exclusion, Series

_FEW_WEEKS = 8
_SPIKE_ISSUES = 10
# Among this many issues, bug labels on under this share are too few to be all the bugs.
_LABELLED_ISSUES, _LABELLED_SHARE = 50, 0.06
# A run of issues without a bug label is no chance if this many were due.
_LABELS_DUE = 8


def check_health(dataset: Dataset, series: Series, ledger: Ledger | None) -> list[Finding]:
    """Every finding, those that matter first."""
    found = [*_incomplete(dataset), *_thin(series)]
    if ledger is not None and series.as_of is not None:
        as_of = day_number(series.as_of)
        found += [*_undecided_words(ledger), *_missing_fields(ledger, series), *_bug_labels(ledger, series, as_of)]
        found += [*_ownership(ledger, series, as_of), *_backlog(series), *_spike(ledger, series, as_of)]
        found += _dates(ledger, as_of)
    return sorted(found, key=lambda finding: (not finding.matters, -finding.weight))


def _incomplete(dataset: Dataset) -> Iterator[Finding]:
    if dataset.cut_short:
        yield findings.RowLimit(dataset.cut_short)
    if dataset.complete_from:
        yield findings.Shortened(dataset.complete_from)


def _thin(series: Series) -> Iterator[Finding]:
    if len(series.weekly) < _FEW_WEEKS and series.subject.basis != "rolling":
        yield findings.FewWeeks(len(series.weekly), series.unit)
    defects = series.found
    if series.reports is not None:
        defects = len((series.reports.within(52) if series.subject.basis == "rolling" else series.reports).real)
    if defects < THIN_DEFECTS and (defects or series.subject.basis in ("line", "rolling")):
        yield findings.FewDefects(defects)


def _undecided_words(ledger: Ledger) -> Iterator[Finding]:
    if unknown := ledger.undecided:
        yield findings.UnknownWords(tuple(unknown), int(ledger.is_defect.sum()))
    if unused := ledger.unused_decisions:
        yield findings.UnusedRules(tuple(unused))


def _missing_fields(ledger: Ledger, series: Series) -> Iterator[Finding]:
    if ledger.all_taken_as_bugs:
        yield findings.NoTypes()
    elif not ledger.is_bug.any():
        yield findings.NoBugs()
    if series.undated_fixes and series.as_of and series.as_of < ledger.latest:
        yield findings.NoFixDates(series.undated_fixes)


def _bug_labels(ledger: Ledger, series: Series, as_of: int) -> Iterator[Finding]:
    """Where labels tell the bugs, a project that labels little looks sound."""
    if not ledger.sorted_by_label or not len(bugs := ledger.created[ledger.is_bug & (ledger.created <= as_of)]):
        return
    days, first, last = ledger.issue_days, bugs.min(), bugs.max()
    before, through, issues = days.searchsorted([first - 1, last, as_of], "right").tolist()
    if issues >= _LABELLED_ISSUES and len(bugs) < _LABELLED_SHARE * issues:
        yield findings.FewBugLabels(len(bugs), issues)
        return
    share, year = len(bugs) / (through - before), as_of - YEAR_DAYS
    recent_bugs, recent = int((bugs > year).sum()), issues - int(days.searchsorted(year, "right"))
    if share * (issues - through) >= _LABELS_DUE and as_of - last >= 28:
        yield findings.BugLabelsStop(day_date(last), issues - through)
    elif recent >= _LABELLED_ISSUES and recent_bugs < _LABELLED_SHARE * recent:
        yield findings.FewBugLabels(recent_bugs, recent)
    if share * before >= _LABELS_DUE:
        judged_from = year if series.subject.basis == "rolling" else day_number(series.subject.start or day_date(0))
        yield findings.BugLabelsBegin(day_date(first), before, bool(first > judged_from))


def _ownership(ledger: Ledger, series: Series, as_of: int) -> Iterator[Finding]:
    subject = series.subject
    if subject.by_time:
        yield findings.OwnedByTime(series.ended_by[1] if series.ended_by else None)
    elif subject.versions and series.start:
        bugs = ledger.is_bug & (ledger.created >= day_number(series.start)) & (ledger.created <= as_of)
        unnamed = int((bugs & ~ledger.has_definite_version).sum())
        if unnamed >= 5 and (share := unnamed / bugs.sum()) >= 0.25:
            yield findings.NoVersion(float(share))
    if subject.basis in ("release", "line") and not series.release_date and series.first_defect:
        yield findings.NoReleaseDate()


def _backlog(series: Series) -> Iterator[Finding]:
    waiting = series.open_reports or 0
    if series.subject.basis != "rolling" and waiting >= 5 and waiting >= 0.25 * (waiting + series.defects):
        yield findings.ManyOpen(waiting, series.defects)


def _spike(ledger: Ledger, series: Series, as_of: int) -> Iterator[Finding]:
    """A day that holds a large share of the tracker's issues, or of the subject's defects."""
    counted = ledger.created[series.exclusions == Exclusion.COUNTED]
    for days, share in ((ledger.created[ledger.created <= as_of], 0.1), (counted, 0.25)):
        counts = np.bincount(days.clip(min=0), minlength=1)
        if counts[peak := int(counts.argmax())] < max(_SPIKE_ISSUES, share * len(days)):
            continue
        others = np.delete(counts, peak)
        if not others.any() or counts[peak] >= 5 * np.median(others[others > 0]):
            yield findings.Spike(day_date(peak), int(counts[peak]), bool((counted == peak).sum() > 0.1 * len(counted)))
            return


def _dates(ledger: Ledger, as_of: int) -> Iterator[Finding]:
    # A day's grace, for a tracker in a time zone ahead of ours.
    if early := int((np.maximum(ledger.created, ledger.resolved) > day_number(today()) + 1).sum()):
        yield findings.FutureDates(early)
    latest, read_on = day_number(ledger.latest), ledger.dataset.read_on
    if as_of - latest >= 7:
        yield findings.PastTheData(ledger.latest)
    elif as_of == latest and read_on and day_number(read_on) - latest > YEAR_DAYS:
        yield findings.Stale(ledger.latest)
