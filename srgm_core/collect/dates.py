"""Read whole columns of dates, deciding day-first or month-first from all of them together.

A million stamps share few days and few clock times, so each distinct part is read once.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.arrays import Ints
from srgm_core.collect.date_forms import DAY, is_plausible, read_clock, read_day
from srgm_core.collect.options import DATE_ORDERS, AmbiguousDatesError
from srgm_core.errors import InputError
from srgm_core.words import quoted

Place = Callable[[int], str]

_UNREADABLE = -(2**60)
_BLANKS = ["", "-", "--", "---", "n/a", "N/A", "NA", "null", "NULL", "None", "none", "NaN", "nan", "NaT"]


@dataclass(frozen=True)
class _Parts:
    """A column as distinct day texts, each row's choice among them, and each row's clock."""

    text: pa.Array
    days: list[str]
    day_of_row: Ints
    clock: Ints

    def seconds(self, order: str) -> Ints:
        return _read_each(self.days, lambda day: read_day(day, order))[self.day_of_row] + self.clock

    def describe(self, name: str, row: int, place: Place) -> str:
        return f"{place(row)}: the {name} date {quoted(self.text[row].as_py())}"

    def first_fault(self, seconds: Ints) -> int | None:
        faults = np.flatnonzero((seconds < _UNREADABLE // 2) & self.text.is_valid().to_numpy(zero_copy_only=False))
        return int(faults[0]) if len(faults) else None


def read_dates(
    columns: Mapping[str, pa.Array], place: Place, order: str | None
) -> tuple[dict[str, pa.Array], list[str]]:
    """Timestamps in UTC for each text column, null where a cell is blank, and a note on the order."""
    texts = {name: pc.if_else(pc.is_in(text, pa.array(_BLANKS)), None, text) for name, text in columns.items()}
    stamps = {name: iso for name, text in texts.items() if (iso := _read_iso(text)) is not None}
    parts = {name: _split(text) for name, text in texts.items() if name not in stamps}
    readings = {
        candidate: {name: part.seconds(candidate) for name, part in parts.items()}
        for candidate in ([order] if order else ["dmy", "mdy"])
    }
    chosen, notes = _choose_order(parts, readings, place)
    for name, seconds in readings[chosen].items():
        if not order:
            _doubt_future_years(name, parts[name], seconds, place)
        stamps[name] = pa.array(seconds, pa.timestamp("s"), mask=seconds < _UNREADABLE // 2)
    return stamps, notes


def _read_iso(text: pa.Array) -> pa.Array | None:
    """The quick way, for a column that is wholly ISO 8601."""
    for form in (pa.timestamp("us", "UTC"), pa.timestamp("us")):
        try:
            text.slice(0, 200).cast(form)  # a cast reads on after its first failure
            stamps = text.cast(form).cast(pa.timestamp("us")).cast(pa.timestamp("s"), safe=False)
        except pa.ArrowInvalid:
            continue
        if all(end is None or is_plausible(end) for end in pc.min_max(stamps.cast(pa.int64())).as_py().values()):
            return stamps
    return None


def _split(text: pa.Array) -> _Parts:
    """Cut each stamp at its first colon: the day and the hour stand before it."""
    halves = pc.split_pattern(pc.binary_join_element_wise(text.fill_null(""), "", ":"), ":", max_splits=1)
    heads, tails = (pc.list_element(halves, side).dictionary_encode() for side in (0, 1))
    has_clock = pc.not_equal(tails.dictionary, "").take(tails.indices)
    head = heads.dictionary.take(heads.indices)
    days = pc.if_else(has_clock, pc.ascii_rtrim(heads.dictionary, "0123456789").take(heads.indices), head)
    hours = pc.replace_substring_regex(heads.dictionary, r"(?s)^.*\D", "").take(heads.indices)
    clocks = pc.binary_join_element_wise(hours, tails.dictionary.take(tails.indices), ":")
    clocks = pc.if_else(has_clock, clocks, "0:00:").dictionary_encode()
    days = days.dictionary_encode()
    seconds = _read_each(clocks.dictionary.to_pylist(), lambda clock: read_clock(clock[:-1]))
    return _Parts(text, days.dictionary.to_pylist(), days.indices.to_numpy(), seconds[clocks.indices.to_numpy()])


def _read_each(texts: list[str], read: Callable[[str], int | None]) -> Ints:
    return np.array([_UNREADABLE if (value := read(text)) is None else value for text in texts], dtype=np.int64)


def _choose_order(
    parts: Mapping[str, _Parts], readings: Mapping[str, Mapping[str, Ints]], place: Place
) -> tuple[str, list[str]]:
    def cell(name: str, row: int) -> str:
        return parts[name].describe(name, row, place)

    for name, part in parts.items():
        best = np.max([reading[name] for reading in readings.values()], axis=0)
        if (row := part.first_fault(best)) is not None:
            raise InputError(f"{cell(name, row)} cannot be read. Write it like 2021-02-03 16:05.")
    faults = {
        order: [cell(name, row) for name, part in parts.items() if (row := part.first_fault(reading[name])) is not None]
        for order, reading in readings.items()
    }
    fitting = [order for order in readings if not faults[order]]
    if not fitting:
        raise InputError(
            f"{faults['mdy'][0]} is day first, but {faults['dmy'][0]} is month first. "
            "Export again without opening the file in a spreadsheet, or write every date like 2021-02-03."
        )
    if len(fitting) == 1:
        decided = len(readings) > 1
        return fitting[0], [
            f"Dates were read {DATE_ORDERS[fitting[0]].lower()}: no other order fits them all."
        ] * decided
    for name in parts:
        if len(differing := np.flatnonzero(readings["dmy"][name] != readings["mdy"][name])):
            raise AmbiguousDatesError(
                f"{cell(name, int(differing[0]))} may be day first or month first, and no date in the file settles it."
            )
    return fitting[0], []


def _doubt_future_years(name: str, part: _Parts, seconds: Ints, place: Place) -> None:
    """21/05/31 read day first is in 2031. If that is yet to come, the year is more likely first."""
    if len(future := np.flatnonzero(seconds > time.time() + 365 * DAY)):
        year_first, row = part.seconds("ymd"), int(future[0])
        if part.first_fault(year_first) is None and year_first[row] != seconds[row]:
            raise AmbiguousDatesError(f"{part.describe(name, row, place)} is in the future, unless the year is first.")
