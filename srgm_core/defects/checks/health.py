"""Signs that the data may bend the answer, short of barring one."""

from collections.abc import Iterator

import numpy as np

from srgm_core.defects.checks import findings
from srgm_core.defects.checks.findings import Finding
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, day_date, day_number
from srgm_core.defects.counting.ledger import THIN_DEFECTS, Ledger
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.series.subject import Subject
from srgm_core.defects.series.unreleased import dates_stopped_on
from srgm_core.defects.series.weekly import Exclusion, Series
from srgm_core.trackers.dataset import Dataset

_FEW_WEEKS = 8
_SPIKE_ISSUES = 10
# Among this many issues, bug labels on under this share are too few to be all the bugs.
_LABELLED_ISSUES, _LABELLED_SHARE = 50, 0.06
_UNMARKED_SHARE, _MOST_UNPLACED = 0.25, 2 / 3


def check_health(dataset: Dataset, series: Series) -> list[Finding]:
    """Every finding, those that matter first."""
    found = list(_extent(dataset, series))
    if ledger := series.ledger:
        found += [*_undecided_words(ledger), *_undated_fixes(ledger, series), *_kinds(ledger), *_parts(ledger)]
        found += [*_ownership(ledger, series), *_backlog(series), *_spike(ledger, series)]
        found += [
            *_undated_versions(series.subject),
            *_dates(ledger),
            *_sweeps(ledger, series),
            *_late_fixes(ledger, series),
        ]
    return sorted(found, key=lambda finding: (not finding.matters, -finding.weight))


def _extent(dataset: Dataset, series: Series) -> Iterator[Finding]:
    if dataset.cut_short:
        yield findings.RowLimit(dataset.cut_short)
    if len(series.weekly) < _FEW_WEEKS and series.subject.basis != "rolling":
        yield findings.FewWeeks(len(series.weekly), series.unit)
    defects = series.found
    if series.ledger and series.owned is not None:
        # A quiet part of a lively project rests on good evidence, so all parts count here.
        ledger, reach = series.ledger, YEAR_DAYS if series.subject.basis == "rolling" else np.inf
        seen = series.owned & ledger.is_wanted & (ledger.fates != Fate.REJECTED) & (ledger.day - ledger.created < reach)
        defects = round(ledger.kinds.chances[seen].sum())
    if defects < THIN_DEFECTS and (defects or series.subject.basis in ("line", "rolling")):
        yield findings.FewDefects(defects)


def _undecided_words(ledger: Ledger) -> Iterator[Finding]:
    if unknown := ledger.undecided:
        yield findings.UnknownWords(tuple(unknown), int(ledger.is_defect.sum()))
    if unused := ledger.unused_decisions:
        yield findings.UnusedRules(tuple(unused))


def _undated_fixes(ledger: Ledger, series: Series) -> Iterator[Finding]:
    if series.reports is not None and ledger.as_of < ledger.snapshot.data_ends:
        fix_days = ledger.resolved[series.reports.fixed.rows]
        if undated := int((fix_days == NO_DAY).sum()):
            yield findings.NoFixDates(undated)


def _kinds(ledger: Ledger) -> Iterator[Finding]:
    """How far the count of bugs rests on an estimate, and whether it is too low to believe."""
    kinds, last_year = ledger.kinds, ledger.created > ledger.day - YEAR_DAYS
    if kinds.all_taken_as_bugs and not kinds.by_titles:
        yield findings.NoTypes()
        return
    if not ledger.may_be_bug.any():
        yield findings.NoBugs()
    periods = [period for period in (np.ones_like(last_year), last_year) if period.any()]
    if any(kinds.is_unmarked[period].mean() >= _UNMARKED_SHARE for period in periods):
        unmarked, probable = int(kinds.is_unmarked.sum()), round(kinds.counts["probable_bugs"])
        yield findings.ManyUnmarked(unmarked, len(last_year), probable, ledger.rules.unmarked, kinds.by_titles)
    for period in periods if kinds.sorted_by_label else ():
        bugs, issues = round(kinds.chances[period].sum()), int(period.sum())
        if issues >= _LABELLED_ISSUES and bugs < _LABELLED_SHARE * issues:
            yield findings.FewBugLabels(bugs, issues)
            return


def _parts(ledger: Ledger) -> Iterator[Finding]:
    unplaced, bugs = int((ledger.is_bug & ledger.selection.unplaced).sum()), int(ledger.is_bug.sum())
    if unplaced > _MOST_UNPLACED * bugs:
        yield findings.FewNameParts(unplaced, bugs, ledger.selection.share)


def _ownership(ledger: Ledger, series: Series) -> Iterator[Finding]:
    subject = series.subject
    if subject.by_time:
        yield findings.OwnedByTime(series.ended_by[1] if series.ended_by else None)
    elif subject.versions and series.start:
        bugs = ledger.is_bug & (ledger.created >= day_number(series.start))
        unnamed = (bugs & ~ledger.has_version).sum()
        if unnamed >= max(5, 0.25 * bugs.sum()):
            yield findings.NoVersion(float(unnamed / bugs.sum()))
    if subject.basis in ("release", "line") and not series.release_date and series.first_defect:
        yield findings.NoReleaseDate()


def _undated_versions(subject: Subject) -> Iterator[Finding]:
    if subject.basis in ("line", "rolling") and subject.line and not subject.line.patches[-1].dated:
        yield findings.PerhapsNotOut(subject.line.take)
    higher = subject.lineage.perhaps_out if subject.lineage else None
    if higher and subject.line and subject.line.numbers < higher.numbers:
        yield findings.PerhapsOut(higher.name)


def _backlog(series: Series) -> Iterator[Finding]:
    waiting = series.open_reports or 0
    if series.subject.basis != "rolling" and waiting >= 5 and waiting >= 0.25 * (waiting + series.defects):
        yield findings.ManyOpen(waiting, series.defects)


def _spike(ledger: Ledger, series: Series) -> Iterator[Finding]:
    """A day that holds a large share of the tracker's issues, or of the subject's defects."""
    counted = ledger.created[series.exclusions == Exclusion.COUNTED]
    for days, share in ((ledger.created, 0.1), (counted, 0.25)):
        counts = np.bincount(days.clip(min=0), minlength=1)
        peak = int(counts.argmax())
        if counts[peak] < max(_SPIKE_ISSUES, share * len(days)):
            continue
        others = np.delete(counts, peak)
        if not others.any() or counts[peak] >= 5 * np.median(others[others > 0]):
            yield findings.Spike(day_date(peak), int(counts[peak]), bool((counted == peak).sum() > 0.1 * len(counted)))
            return


def _dates(ledger: Ledger) -> Iterator[Finding]:
    if future_dated := ledger.snapshot.future_dated:
        yield findings.FutureDates(future_dated)
    data_ends, read_on = ledger.snapshot.data_ends, ledger.dataset.read_on
    if (ledger.as_of - data_ends).days >= 7:
        yield findings.PastTheData(data_ends)
    elif ledger.as_of == data_ends and read_on and (read_on - data_ends).days > YEAR_DAYS:
        yield findings.Stale(data_ends)


def _sweeps(ledger: Ledger, series: Series) -> Iterator[Finding]:
    assert series.counted is not None
    rows = series.counted.within(series.known_within or np.inf).rows
    rows = rows[ledger.is_swept[rows]]
    days, counts = np.unique(ledger.resolved[rows], return_counts=True)
    if len(days):
        in_order = days[-1], *days[np.argsort(-counts[:-1], kind="stable")]
        defects = max(round(ledger.weights[rows].sum()), 1)
        yield findings.Sweep(tuple(map(day_date, in_order)), defects, ledger.rules.sweeps == "fixed")


def _late_fixes(ledger: Ledger, series: Series) -> Iterator[Finding]:
    last_day = dates_stopped_on(ledger) if series.subject.basis == "rolling" else None
    if last_day and (fixes := int((ledger.is_defect & (ledger.resolved > day_number(last_day))).sum())):
        yield findings.ReleaseDatesStop(last_day, fixes, bool(series.known and series.known.awaiting_release))
