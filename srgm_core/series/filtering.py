"""Step 2: the defects of one subject, as they were known on the as-of date."""

from dataclasses import replace

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import day
from srgm_core.series.bug_reports import Reports
from srgm_core.series.columns import NO_DAY, day_date, day_number, today
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.scope import Scope
from srgm_core.series.subject import Subject, subject_of
from srgm_core.series.weekly import Exclusion, Series


def series_from_issues(ledger: Ledger, scope: Scope) -> Series:
    """Filter to one subject and count by week."""
    scope = _with_last_day(ledger, scope) if scope.until else scope
    as_of_date = min(scope.as_of or ledger.latest, today())
    subject, as_of = subject_of(ledger, scope, as_of_date), day_number(as_of_date)
    owned, clock, fates = _owned(ledger, scope, subject), clock_days(ledger, scope.clock), ledger.fates_on(as_of)
    start = _start(ledger, scope, subject, owned, as_of)
    # The curve of rolling use has every real report; any other, as published, the fixed ones.
    off_curve = [Fate.REJECTED] if subject.basis == "rolling" else [Fate.OPEN, Fate.LEFT, Fate.REJECTED]
    # Reports after the successor are not this one's, so those weeks are unseen, not quiet.
    ending = subject.successor if scope.clock == "created" else None
    ending = ending if ending and ending[0] <= as_of_date else None
    last_day = day_number(ending[0]) - 1 if ending else as_of
    weeks = max(last_day - start + 1, 0) // 7

    tests = {
        Exclusion.NOT_A_BUG: ~ledger.is_bug,
        Exclusion.OTHER_RELEASE: ~owned,
        Exclusion.LEFT_OUT: ~ledger.is_wanted,
        Exclusion.AFTER_AS_OF: (ledger.created > as_of) | ((clock > as_of) & (scope.clock == "updated")),
        Exclusion.OPEN: (fates == Fate.OPEN) & (Fate.OPEN in off_curve),
        Exclusion.NOT_FIXED: (fates == Fate.REJECTED) | ((fates == Fate.LEFT) & (Fate.LEFT in off_curve)),
        Exclusion.NO_DATE: (clock == NO_DAY) | (clock > as_of),
        Exclusion.BEFORE_START: clock < start,
        Exclusion.RUNNING_WEEK: clock >= start + 7 * weeks,
    }
    exclusions = np.select(list(tests.values()), [np.int8(one) for one in tests], np.int8(Exclusion.COUNTED))

    def week_of(days: Ints) -> Ints:
        return (days - start) // 7 + 1

    since_start = ledger.created[exclusions >= Exclusion.RUNNING_WEEK]
    rows = np.flatnonzero(exclusions > Exclusion.AFTER_AS_OF)
    reports = Reports(rows, as_of - ledger.created[rows], fates[rows])
    return Series(
        np.bincount(week_of(clock[exclusions == Exclusion.COUNTED]) - 1, minlength=weeks),
        subject=subject,
        release_date=subject.released,
        start=day_date(start),
        as_of=as_of_date,
        ended_by=ending,
        exclusions=exclusions,
        funnel=dict(zip(Exclusion, np.bincount(exclusions, minlength=len(Exclusion)).tolist(), strict=True)),
        first_defect=day_date(since_start.min()) if len(since_start) else None,
        last_defect=day_date(since_start.max()) if len(since_start) else None,
        early_weeks=week_of(clock[exclusions == Exclusion.BEFORE_START]),
        undated_fixes=int(((ledger.resolved[rows] == NO_DAY) & (reports.fates == Fate.FIXED)).sum()),
        reports=reports,
    )


def _with_last_day(ledger: Ledger, scope: Scope) -> Scope:
    """A last week becomes its last day here, so that the two ways of ending a series cannot disagree."""
    assert scope.until
    subject = subject_of(ledger, scope, ledger.latest)
    start = _start(ledger, scope, subject, _owned(ledger, scope, subject), day_number(ledger.latest))
    # Week 1 of rolling use would move back with the as-of date.
    kept = day_date(start) if subject.basis == "rolling" else scope.start
    return replace(scope, until=None, as_of=day_date(start + 7 * scope.until - 1), start=kept)


def _owned(ledger: Ledger, scope: Scope, subject: Subject) -> Mask:
    if subject.versions:
        return ledger.versions.having(subject.versions)
    owned = np.ones_like(ledger.is_bug)
    if subject.by_time and (start := scope.start or subject.start):
        owned &= ledger.created >= day_number(start)
    if subject.successor:
        owned &= ledger.created < day_number(subject.successor[0])
    return owned


def clock_days(ledger: Ledger, clock: str) -> Ints:
    """The day by which each issue is counted."""
    days = {"created": ledger.created, "updated": ledger.updated, "fixed": ledger.resolved}[clock]
    if clock != "created" and (days == NO_DAY).all():
        raise InputError(f"{ledger.dataset.name} has no {clock} dates. Count by another date, or export that column.")
    return days


def _start(ledger: Ledger, scope: Scope, subject: Subject, owned: Mask, as_of: int) -> int:
    """The first day of week 1."""
    if given := scope.start or subject.start:
        if scope.as_of and scope.as_of < given:
            raise InputError(
                f"The as-of date, {day(scope.as_of)}, is before the start, {day(given)}. Choose a later one."
            )
        return day_number(given)
    clock = clock_days(ledger, scope.clock)
    candidates = ledger.is_defect & owned & (clock != NO_DAY)
    if subject.basis == "all" and (whole_from := ledger.dataset.complete_from):
        candidates &= clock >= day_number(whole_from)  # the years before are missing, not quiet
    if not candidates.any():  # a silent tracker still has its weeks
        reports = ledger.created[owned & ledger.is_report]
        return int((reports if len(reports) else ledger.created).min(initial=as_of + 1))
    return int(clock[candidates & (ledger.resolved <= as_of)].min(initial=as_of + 1))
