"""Step 2: the defects of one release, as they were known on the as-of date."""

from datetime import date
from difflib import get_close_matches

import numpy as np

from srgm_core.arrays import Ints, Mask
from srgm_core.collect.folding import tokens
from srgm_core.errors import InputError
from srgm_core.series.columns import NO_DAY, day_date, day_number
from srgm_core.series.ledger import Ledger
from srgm_core.series.scope import LATEST, Scope
from srgm_core.series.weekly import Background, Fate, Series
from srgm_core.words import day, listing, quoted

_RECENT_DAYS = 728
_NEVER = day_number(LATEST) + 1


def series_from_issues(ledger: Ledger, scope: Scope) -> Series:
    """Filter to one release and count by week."""
    release = _find_release(ledger, scope)
    release_date = scope.release_date or ledger.dataset.release_dates.get(release or "")
    by_time = release is not None and not ledger.named_versions
    owned, successor = _owned(ledger, scope, release, release_date)
    clock = _clock(ledger, scope.clock)
    candidates = ledger.is_defect & owned & (clock != NO_DAY)
    start, as_of = _span(ledger, scope, release_date, clock, candidates)

    tests = {
        Fate.NOT_A_BUG: ~ledger.is_bug,
        Fate.OTHER_RELEASE: ~owned,
        Fate.LEFT_OUT: ~ledger.is_wanted,
        Fate.AFTER_AS_OF: (ledger.created > as_of) | ((clock > as_of) & (scope.clock == "updated")),
        Fate.OPEN: ledger.is_open | (ledger.resolved > as_of),
        Fate.NOT_FIXED: ~ledger.is_fixed,
        Fate.NO_DATE: clock == NO_DAY,
        Fate.BEFORE_START: clock < start,
    }
    # Reports after the next release are not this one's, so those weeks are unseen, not quiet.
    ended = successor is not None and scope.clock == "created" and day_number(successor[0]) <= as_of
    last_day = day_number(successor[0]) - 1 if successor and ended else as_of
    weeks = max(last_day - start + 1, 0) // 7
    tests[Fate.RUNNING_WEEK] = clock >= start + 7 * weeks
    fates = np.select(list(tests.values()), [np.int8(fate) for fate in tests], np.int8(Fate.COUNTED))

    def week_of(days: Ints) -> Ints:
        return (days - start) // 7 + 1

    known = fates >= Fate.BEFORE_START
    since_start = ledger.created[fates >= Fate.RUNNING_WEEK]
    fixes = ledger.resolved[known]
    undated = int((fixes == NO_DAY).sum())
    # The forecast's pace of fixing needs nearly every fix dated, and a series that runs to the as-of date.
    has_pace = scope.clock == "created" and not ended and undated <= 0.25 * len(fixes)
    fix_days = np.maximum(fixes, ledger.created[known])
    return Series(
        np.bincount(week_of(clock[fates == Fate.COUNTED]) - 1, minlength=weeks),
        release=release,
        release_date=release_date,
        start=day_date(start),
        as_of=day_date(as_of),
        next_release=successor[1] if successor and ended else None,
        by_time=by_time,
        fates=fates,
        funnel=dict(zip(Fate, np.bincount(fates, minlength=len(Fate)).tolist(), strict=True)),
        first_defect=day_date(since_start.min()) if len(since_start) else None,
        last_defect=day_date(since_start.max()) if len(since_start) else None,
        early_weeks=week_of(clock[fates == Fate.BEFORE_START]),
        undated_fixes=undated,
        fix_weeks=np.minimum(week_of(fix_days), weeks) if has_pace else None,
        background=_background(ledger, release, owned, start, as_of) if has_pace and not by_time else None,
    )


def _find_release(ledger: Ledger, scope: Scope) -> str | None:
    wanted, name = scope.release, ledger.dataset.name
    known = [*ledger.releases, *ledger.dataset.release_dates]
    if wanted is None or wanted in known:
        return wanted
    if len(alike := {release for release in known if tokens(release) == tokens(wanted)}) == 1:
        return alike.pop()
    if ledger.named_versions:
        close = [release for release in known if wanted in release] or get_close_matches(wanted, known, 5) or known
        choices = listing([quoted(release) for release in dict.fromkeys(close)], last="or")
        raise InputError(f"{name} has no release {quoted(wanted)}. Choose one such as {choices}.")
    if scope.release_date is None:
        raise InputError(
            f"{name} names no affected versions and has no date for {quoted(wanted)}. "
            "Give the release's date (--release-date), or leave the release out to count all defects."
        )
    return wanted


def _owned(
    ledger: Ledger, scope: Scope, release: str | None, release_date: date | None
) -> tuple[Mask, tuple[date, str] | None]:
    """The release's issues and, where it owns them by time, the next release."""
    if release is None:
        return np.ones_like(ledger.is_bug), None
    if ledger.named_versions or release_date is None:
        return ledger.versions.having([release]), None
    dates = ledger.dataset.release_dates
    later = [(released, name) for name, released in dates.items() if released > release_date and name != release]
    successor = None if scope.to_end else min(later, default=None)
    end = day_number(successor[0]) if successor else _NEVER
    return (ledger.created >= day_number(scope.start or release_date)) & (ledger.created < end), successor


def _clock(ledger: Ledger, clock: str) -> Ints:
    days = {"created": ledger.created, "updated": ledger.updated, "fixed": ledger.resolved}[clock]
    if clock != "created" and (days == NO_DAY).all():
        raise InputError(f"{ledger.dataset.name} has no {clock} dates. Count by another date, or export that column.")
    return days


def _span(ledger: Ledger, scope: Scope, release_date: date | None, clock: Ints, candidates: Mask) -> tuple[int, int]:
    """The first day of week 1, and the as-of day."""
    as_of = day_number(scope.as_of or ledger.latest)
    if given := scope.start or release_date:
        start = day_number(given)
        if scope.as_of and as_of < start:
            raise InputError(
                f"The as-of date, {day(scope.as_of)}, is before the start, {day(given)}. Choose a later one."
            )
    else:
        start = int(clock[candidates & (ledger.resolved <= as_of)].min(initial=as_of + 1))
        if not candidates.any():  # a silent tracker still has its weeks
            start = min(start, int(ledger.created.min(initial=start)))
    return start, start + 7 * scope.until - 1 if scope.until else as_of


def _background(ledger: Ledger, release: str | None, owned: Mask, start: int, as_of: int) -> Background | None:
    """None where the source shows nothing but this release, as an export of one version does."""
    fixed = ledger.is_defect & (ledger.resolved != NO_DAY) & (ledger.resolved <= as_of) & (ledger.created <= as_of)
    if not (fixed & ~owned & ledger.has_version).any():
        return None
    first_reports = ledger.versions.least(ledger.created, fixed)
    newer = sum(
        first >= start for name, first in first_reports.items() if name != release and name in ledger.named_versions
    )
    recent = fixed & (ledger.resolved > as_of - _RECENT_DAYS)
    return Background(newer, np.maximum(ledger.resolved[recent] - ledger.created[recent] + 3, 0) // 7)
