"""A weekly series, and what is known of how it came about."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.fates import Reports, is_unfixed
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.defects.counting.parts import Part, parts_of
from srgm_core.defects.counting.rulings import Fate
from srgm_core.defects.counting.scope import Rules, Scope
from srgm_core.defects.series.known import Known, known_among
from srgm_core.defects.series.subject import Subject
from srgm_core.defects.series.unreleased import Unreleased, unreleased_on
from srgm_core.trackers.dataset import Counts


class Exclusion(IntEnum):
    """Why an issue is off the curve: the first test that it failed, in this order, or COUNTED."""

    AFTER_AS_OF = 0
    NOT_A_BUG = 1
    OTHER_RELEASE = 2
    LEFT_OUT = 3
    OPEN = 4
    NOT_FIXED = 5
    NO_DATE = 6
    BEFORE_START = 7
    RUNNING_WEEK = 8
    COUNTED = 9


@dataclass(frozen=True)
class Series:
    """The defects of each complete week. What a count series cannot know is None."""

    weekly: Ints
    unit: str = "week"
    effort: tuple[float, ...] | None = None
    ledger: Ledger | None = None
    subject: Subject = field(default_factory=Subject)
    release_date: date | None = None
    start: date | None = None
    as_of: date | None = None
    # Set where the subject owns its reports by time, and a higher line has ended that time: its date and name.
    ended_by: tuple[date, str] | None = None
    # What became of each issue of the snapshot, and how many of the source's each exclusion took.
    exclusions: NDArray[np.int8] | None = None
    funnel: dict[Exclusion, int] = field(default_factory=dict)
    first_defect: date | None = None
    last_defect: date | None = None
    # The weeks, 0 and below, of the defects reported before the start.
    early_weeks: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    # The subject's marked bug reports of every fate, whenever they were made.
    reports: Reports | None = None
    # The issues of the snapshot that are about the subject, whatever their kind or part.
    owned: Mask | None = None
    known_within: int | None = None

    @property
    def release(self) -> str | None:
        """The exact version, where one is judged."""
        return self.subject.release

    @cached_property
    def counted(self) -> Reports | None:
        """The subject's reports as the forecast counts them, with the probable bugs."""
        if self.ledger is None or self.owned is None:
            return None
        return self.ledger.reports.where(self.owned[self.ledger.reports.rows])

    @cached_property
    def unfixed(self) -> Reports | None:
        """Those that are open or left, whatever their age, unless the user limits it."""
        return None if self.counted is None else self.counted.unfixed.within(self.known_within or math.inf)

    @cached_property
    def unreleased(self) -> Unreleased | None:
        """Only rolling use has a release to take whose fixes count apart."""
        return unreleased_on(self.ledger, self.ledger.day) if self.ledger and self.subject.basis == "rolling" else None

    @cached_property
    def known(self) -> Known | None:
        ledger, counted, unfixed = self.ledger, self.counted, self.unfixed
        if ledger is None or counted is None or unfixed is None:
            return None
        waiting = counted.where(self.unreleased.waiting[counted.rows] if self.unreleased else counted.rows[:0])
        unreleased = waiting.within(self.known_within or math.inf)
        left_out = counted.unfixed.total + waiting.total - unfixed.total - unreleased.total
        return known_among(ledger, unfixed, unreleased, round(left_out))

    @cached_property
    def parts(self) -> list[Part]:
        """The parts that the component offers, each with the subject's known defects in it."""
        ledger = self.ledger
        if ledger is None or self.owned is None:
            return []
        is_young = ledger.day - ledger.created < 7 * (self.known_within or math.inf)
        is_there = is_unfixed(ledger.fates) | (self.unreleased.waiting if self.unreleased else False)
        is_known = self.owned & ledger.is_wanted & is_young & is_there
        return parts_of(ledger.snapshot, ledger.may_be_bug, ledger.kinds.chances * is_known)

    @property
    def found(self) -> int:
        """The defects on the curve."""
        return int(self.weekly.sum())

    @property
    def defects(self) -> int:
        """The defects since the start, those of a week still running included."""
        return self.found + self.funnel.get(Exclusion.RUNNING_WEEK, 0)

    @property
    def open_reports(self) -> int | None:
        """The subject's bug reports that were open on the as-of date."""
        return None if self.reports is None else self.reports.count(Fate.OPEN)

    def dropped(self) -> Iterator[tuple[Exclusion, int, int]]:
        """Each reason that dropped issues, with how many it dropped and how many it left."""
        left = sum(self.funnel.values())
        for exclusion, count in self.funnel.items():
            if count and exclusion != Exclusion.COUNTED:
                left -= count
                yield exclusion, count, left

    def after_waiting(self, weeks: int) -> date | None:
        """The day on which a wait ends, where the series has dates."""
        return self.as_of + timedelta(weeks=weeks) if self.as_of else None

    def end_of_week(self, week: int) -> date | None:
        """The last day of a week, where the series has dates."""
        return self.start + timedelta(days=7 * week - 1) if self.start else None


def series_from_counts(name: str, counts: Counts, scope: Scope, rules: Rules) -> Series:
    """A count series up to the last week or the as-of date."""
    picks_issues = scope.release or scope.line or scope.rolling or scope.clock != "created"
    if picks_issues or rules.decisions or rules.only or rules.severe_only:
        raise InputError(
            f"{name} is a series of counts, with no releases, parts, priorities or dates to choose from. "
            "Leave those options out, or import the issues."
        )
    start = (scope.release_date or counts.start) if counts.unit == "week" else None
    periods = scope.until or len(counts.defects)
    if scope.as_of:
        if start is None:
            raise InputError(f"{name} has no dates. End it with --until, or give --release-date with --as-of.")
        periods = max((scope.as_of - start).days + 1, 0) // 7
    if periods > len(counts.defects):
        raise InputError(
            f"{name} ends at {counts.unit} {len(counts.defects)}, before {periods}. Choose an earlier end."
        )
    return Series(
        np.array(counts.defects[:periods], dtype=np.int64),
        counts.unit,
        None if counts.effort is None else counts.effort[:periods],
        release_date=start,
        start=start,
        as_of=start + timedelta(days=7 * periods - 1) if start else None,
    )
