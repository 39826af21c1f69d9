"""The time axis of a series: calendar weeks, working weeks or effort."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.basics.errors import InputError
from srgm_core.reliability.method.presets import MOST_PERIODS


@dataclass(frozen=True)
class Timeline:
    """The weeks in which the clock ran: their calendar numbers, times and cumulative counts."""

    weeks: Ints
    times: Floats
    cumulative: Floats
    calendar_weeks: int

    @property
    def found(self) -> float:
        return float(self.cumulative[-1]) if len(self.cumulative) else 0.0

    def time_at(self, weeks: Floats | Ints) -> Floats:
        """The clock at the end of calendar weeks. In the future it runs at its average working pace."""
        calendar = np.arange(self.calendar_weeks + 1)
        clock = np.concatenate([[0], self.times])[self.weeks.searchsorted(calendar, side="right")]
        pace = self.times[-1] / len(self.times)
        return np.interp(weeks, calendar, clock) + pace * np.maximum(weeks - self.calendar_weeks, 0)


def build_timeline(counts: ArrayLike, effort: ArrayLike | None = None, holidays: Collection[int] = ()) -> Timeline:
    """A week without effort leaves the axis; its defects go to the next working week, or the last."""
    defects = _checked("counts", counts)
    spent = np.ones(len(defects)) if effort is None else _checked("efforts", effort)
    if len(spent) != len(defects):
        raise InputError(f"There are {len(defects)} counts but {len(spent)} efforts. Give one effort for each count.")
    spent[[week - 1 for week in holidays if week <= len(spent)]] = 0
    working = np.flatnonzero(spent)
    cumulative = np.cumsum(defects)[working]
    cumulative[-1:] = defects.sum()
    return Timeline(working + 1, np.cumsum(spent)[working], cumulative, len(defects))


def _checked(name: str, values: ArrayLike) -> Floats:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} are not all numbers. Give one number for each week.") from error
    if array.ndim != 1 or not np.isfinite(array).all() or (array < 0).any():
        raise InputError(f"The {name} must be a flat list of numbers, none negative or missing.")
    if len(array) > MOST_PERIODS:
        raise InputError(
            f"The series has {len(array):,} periods and the limit is {MOST_PERIODS:,}. "
            "Check the dates, or use longer periods."
        )
    return array
