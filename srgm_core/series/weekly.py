"""A weekly series, and what is known of how it came about."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from srgm_core.basics.arrays import Ints
from srgm_core.basics.errors import InputError
from srgm_core.collect.dataset import Counts
from srgm_core.series.fates import Reports
from srgm_core.series.ledger import Ledger
from srgm_core.series.rulings import Fate
from srgm_core.series.scope import Rules, Scope
from srgm_core.series.subject import Subject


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
    # The subject's bug reports of every fate, whenever they were made.
    reports: Reports | None = None

    @property
    def release(self) -> str | None:
        """The exact version, where one is judged."""
        return self.subject.release

    @cached_property
    def known(self) -> Reports | None:
        """The known defects: open or left. For rolling use, those of its window."""
        if self.reports is None:
            return None
        unfixed = self.reports.unfixed
        return unfixed.within(self.subject.ahead) if self.subject.basis == "rolling" else unfixed

    @property
    def older_backlog(self) -> int | None:
        """For rolling use, the unfixed defects from before its window."""
        if self.reports is None or self.known is None or self.subject.basis != "rolling":
            return None
        return len(self.reports.unfixed) - len(self.known)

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
        return self.as_of and self.as_of + timedelta(weeks=weeks)

    def end_of_week(self, week: int) -> date | None:
        """The last day of a week, where the series has dates."""
        return self.start and self.start + timedelta(days=7 * week - 1)


def series_from_counts(name: str, counts: Counts, scope: Scope, rules: Rules) -> Series:
    """A count series up to the last week or the as-of date."""
    if scope.release or scope.line or scope.rolling or scope.clock != "created" or rules != Rules():
        raise InputError(
            f"{name} is a series of counts, with no releases, priorities or other dates to choose from. "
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
        counts.effort and counts.effort[:periods],
        release_date=start,
        start=start,
        as_of=start and start + timedelta(days=7 * periods - 1),
    )
