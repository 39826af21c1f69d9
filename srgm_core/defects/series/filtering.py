"""Step 2: the defects of one subject, as they were known on the as-of date."""

from dataclasses import replace

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import day
from srgm_core.basics.versions import names_meant
from srgm_core.defects.counting.columns import NO_DAY, day_date, day_number
from srgm_core.defects.counting.ledger import Ledger, ledger_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules, Scope
from srgm_core.defects.series.subject import Subject, subject_of
from srgm_core.defects.series.weekly import Exclusion, Series
from srgm_core.trackers.dataset import Dataset

_CLOCK_FIELDS = {"created": "created", "updated": "updated", "fixed": "resolved"}


def series_from_issues(dataset: Dataset, rules: Rules, scope: Scope) -> Series:
    """Filter the snapshot of the as-of date to one subject, and count by week."""
    _require_clock(dataset, scope.clock)
    if scope.until:
        scope = _with_last_day(ledger_of(dataset, rules), scope)
    ledger = ledger_of(dataset, rules, scope.as_of)
    scope = _with_later_release_date(dataset, ledger, scope)
    subject = subject_of(ledger, scope)
    owned, clock, fates = _owned(ledger, scope, subject), clock_days(ledger, scope.clock), ledger.fates
    start = _start(ledger, scope, subject, owned)
    # The curve of rolling use has every real report; any other, as published, the fixed ones.
    only_fixed = subject.basis != "rolling"
    # Reports after the successor are not this one's, so those weeks are unseen, not quiet.
    ending = subject.successor if scope.clock == "created" else None
    last_day = day_number(ending[0]) - 1 if ending else ledger.day
    weeks = max(last_day - start + 1, 0) // 7

    tests = {
        Exclusion.NOT_A_BUG: ~ledger.is_bug,
        Exclusion.OTHER_RELEASE: ~owned,
        Exclusion.LEFT_OUT: ~(ledger.is_wanted & ledger.selection.named),
        Exclusion.OPEN: (fates == Fate.OPEN) & only_fixed,
        Exclusion.NOT_FIXED: (fates == Fate.REJECTED) | ((fates == Fate.LEFT) & only_fixed),
        Exclusion.NO_DATE: clock == NO_DAY,
        Exclusion.BEFORE_START: clock < start,
        Exclusion.RUNNING_WEEK: clock >= start + 7 * weeks,
    }
    exclusions = np.select(list(tests.values()), list(map(np.int8, tests)), np.int8(Exclusion.COUNTED))
    funnel = dict(zip(Exclusion, np.bincount(exclusions, minlength=len(Exclusion)).tolist(), strict=True))
    funnel[Exclusion.AFTER_AS_OF] = ledger.snapshot.source_size - len(exclusions)

    def week_of(days: Ints) -> Ints:
        return (days - start) // 7 + 1

    since_start = ledger.created[exclusions >= Exclusion.RUNNING_WEEK]
    return Series(
        np.bincount(week_of(clock[exclusions == Exclusion.COUNTED]) - 1, minlength=weeks),
        ledger=ledger,
        subject=subject,
        release_date=subject.released,
        start=day_date(start),
        as_of=ledger.as_of,
        ended_by=ending,
        exclusions=exclusions,
        funnel=funnel,
        first_defect=day_date(since_start.min()) if len(since_start) else None,
        last_defect=day_date(since_start.max()) if len(since_start) else None,
        early_weeks=week_of(clock[exclusions == Exclusion.BEFORE_START]),
        reports=ledger.reports_at(np.flatnonzero(owned & ledger.is_report)),
        owned=owned,
        known_within=scope.known_within,
    )


def clock_days(ledger: Ledger, clock: str) -> Ints:
    """The day by which each issue is counted."""
    return getattr(ledger.snapshot, _CLOCK_FIELDS[clock])


def _require_clock(dataset: Dataset, clock: str) -> None:
    if dataset.issues and dataset.issues[_CLOCK_FIELDS[clock]].null_count == len(dataset.issues):
        raise InputError(f"{dataset.name} has no {clock} dates. Count by another date, or export that column.")


def _with_later_release_date(dataset: Dataset, ledger: Ledger, scope: Scope) -> Scope:
    """Give the scope its release's date where that is after the as-of date, since the snapshot hides such dates."""
    meant = names_meant(scope.release, dataset.release_dates) if scope.release and not scope.release_date else []
    if len(meant) == 1 and meant[0] not in ledger.dataset.release_dates:
        return replace(scope, release_date=dataset.release_dates[meant[0]])
    return scope


def _with_last_day(whole: Ledger, scope: Scope) -> Scope:
    """Turn --until into the as-of date on which that week ends, so that the two options cannot disagree."""
    assert scope.until
    subject = subject_of(whole, scope)
    start = _start(whole, scope, subject, _owned(whole, scope, subject))
    # Week 1 of rolling use would move back with the as-of date.
    kept = day_date(start) if subject.basis == "rolling" else scope.start
    return replace(scope, until=None, as_of=day_date(start + 7 * scope.until - 1), start=kept)


def _owned(ledger: Ledger, scope: Scope, subject: Subject) -> Mask:
    """The issues that are about the subject."""
    if subject.versions:
        return ledger.versions.having(subject.versions)
    owned, start = np.ones_like(ledger.is_bug), scope.start or subject.start
    if subject.by_time and start:
        owned &= ledger.created >= day_number(start)
    if subject.successor:
        owned &= ledger.created < day_number(subject.successor[0])
    return owned


def _start(ledger: Ledger, scope: Scope, subject: Subject, owned: Mask) -> int:
    """The first day of week 1."""
    if given := scope.start or subject.start:
        if scope.as_of and scope.as_of < given:
            raise InputError(
                f"The as-of date, {day(scope.as_of)}, is before the start, {day(given)}. Choose a later one."
            )
        return day_number(given)
    clock, whole_from = clock_days(ledger, scope.clock), ledger.dataset.complete_from
    defects = ledger.is_defect & owned & (clock != NO_DAY)
    if subject.basis == "all" and whole_from:
        defects &= clock >= day_number(whole_from)  # the years before are missing, not quiet
    # Without a fixed defect, a tracker still has its weeks: from the subject's first report, or the first issue.
    candidates = (clock[defects], ledger.created[owned & ledger.is_report], ledger.created)
    return next((int(days.min()) for days in candidates if len(days)), ledger.day + 1)
