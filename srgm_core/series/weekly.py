"""A weekly series, and what is known of how it came about."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from srgm_core.arrays import Ints
from srgm_core.collect.dataset import Counts
from srgm_core.errors import InputError
from srgm_core.series.scope import Rules, Scope


class Fate(IntEnum):
    """What became of an issue: the first test that it failed, in this order, or COUNTED."""

    NOT_A_BUG = 0
    OTHER_RELEASE = 1
    LEFT_OUT = 2
    AFTER_AS_OF = 3
    OPEN = 4
    NOT_FIXED = 5
    NO_DATE = 6
    BEFORE_START = 7
    RUNNING_WEEK = 8
    COUNTED = 9


@dataclass(frozen=True)
class Background:
    """The rest of the component, from the defects fixed by the as-of date."""

    # Versions whose first defect was reported after this release's clock started.
    newer_releases: int
    # Weeks from report to fix, for the component's recent fixes.
    fix_delays: Ints


@dataclass(frozen=True)
class Series:
    """The defects of each complete week. What a count series cannot know is None."""

    weekly: Ints
    unit: str = "week"
    effort: tuple[float, ...] | None = None
    release: str | None = None
    release_date: date | None = None
    start: date | None = None
    as_of: date | None = None
    # Set where the release owns the reports up to the next one: that release's name.
    next_release: str | None = None
    by_time: bool = False
    # Each issue's fate, and how many met each.
    fates: NDArray[np.int8] | None = None
    funnel: dict[Fate, int] = field(default_factory=dict)
    first_defect: date | None = None
    last_defect: date | None = None
    # The weeks, 0 and below, of the defects reported before the start.
    early_weeks: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    undated_fixes: int = 0
    # The week of each fix by the as-of date, early defects' included.
    fix_weeks: Ints | None = None
    background: Background | None = None

    @property
    def found(self) -> int:
        """The defects on the curve."""
        return int(self.weekly.sum())

    @property
    def defects(self) -> int:
        """The defects since the start, those of a week still running included."""
        return self.found + self.funnel.get(Fate.RUNNING_WEEK, 0)

    @property
    def open_reports(self) -> int | None:
        """The release's bug reports that were open on the as-of date."""
        return self.funnel.get(Fate.OPEN)

    def exclusions(self) -> Iterator[tuple[Fate, int, int]]:
        """Each reason that dropped issues, with how many it dropped and how many it left."""
        left = sum(self.funnel.values())
        for fate, count in self.funnel.items():
            if count and fate != Fate.COUNTED:
                left -= count
                yield fate, count, left

    def title(self, component: str) -> str:
        """The component and the release."""
        return " ".join(filter(None, [component, self.release]))

    def end_of_week(self, week: int) -> date | None:
        """The last day of a week, where the series has dates."""
        return self.start and self.start + timedelta(days=7 * week - 1)


def series_from_counts(name: str, counts: Counts, scope: Scope, rules: Rules) -> Series:
    """A count series up to the last week or the as-of date."""
    if scope.release or scope.clock != "created" or rules != Rules():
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
