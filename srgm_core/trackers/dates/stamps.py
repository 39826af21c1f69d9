"""Cut a column of dates into days and clock times.

A million stamps share few days and few clock times, so each distinct part is read once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Ints
from srgm_core.basics.formatting import quoted
from srgm_core.trackers.dates.clock_forms import Clock, read_clock
from srgm_core.trackers.dates.date_forms import named_months, read_day

# Names a row for a message, such as "export.csv, row 12".
Place = Callable[[int], str]

_UNREADABLE = -(2**60)
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?"
_HALF = r"(?: ?[AaPp]\.?[Mm]\.?)?"
# Each turns a rarer spelling into "day, then clock".
_RESPELLINGS = (
    (r"^['=]?\x22?(.*?)\x22?$", r"\1"),  # guarded against a spreadsheet
    (r"^\\?/Date\((-?\d+)(?:[+-]\d{4})?\)\\?/$", r"\1"),  # .NET
    (r"^<DateTime '([^']+)'.*>$", r"\1"),  # Python's XML-RPC client
    (r"^((?:19|20)\d\d)([01]\d)([0-3]\d)([0-2]\d)([0-5]\d)(?:[0-5]\d)?(?:\.\d+)?($|\D)", r"\1-\2-\3 \4:\5\6"),
    (r"^(\d{4})(\d\d)(\d\d)[T _-]", r"\1-\2-\3 "),  # ISO 8601 without hyphens, as in XML-RPC
    (r"^(\d{4}):(\d\d):(\d\d)", r"\1-\2-\3"),
    (r"^(\d{4}-\d\d-\d\d)[T _-](\d\d)[.-]?(\d\d)[.-]?(\d\d)", r"\1 \2:\3:\4"),
    (r"^(\d{4}-\d\d-\d\d)[T ](\d\d)(\d\d)($|[Z+-])", r"\1 \2:\3\4"),
    (r"^(\d\d?/?\pL{3}/?\d{4}):", r"\1 "),  # web servers and SAS
    (r"^([^:]{6,}\s)(\d\d?)\.(\d\d)\.(\d\d)(\.\d+)?($|\s)", r"\1\2:\3:\4\6"),  # Finnish, Danish, Oracle
    (r"^([^:]{6,}\s)(\d\d?)(?:\.| ?h ?)(\d\d)($|\s)", r"\1\2:\3\4"),
    (r"([時时시]) ?(\d[分분])", r"\10\2"),
    (r"(\d\d?)[時时시] ?(\d\d)[分분] ?(?:\d\d?[秒초])?", r" \1:\2"),
    (r"^([^:]{6,}\s\d\d?)( ?[AaPp][Mm])$", r"\1:00\2"),
    (rf"(上午|下午|午前|午後|오전|오후) ?({_TIME})", r" \2 \1"),
    (rf"^({_TIME}{_HALF}),? (.*\d.*\d)$", r"\2 \1"),  # the clock first
    (rf"({_TIME}{_HALF}(?: [A-Za-z]*(?:[+-][\d:]+)?)?) ((?:19|20)\d\d)($|\s)", r"\2 \1\3"),  # Java, git, ctime
)
_RUN_TOGETHER = r"^(19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d$"
_HALF_FIRST = ("上午", "下午", "午前", "午後", "오전", "오후")


@dataclass(frozen=True)
class Stamps:
    """A column of dates, held as its distinct days and clock times and each row's index into them."""

    text: pa.Array
    days: list[str]
    day_of_row: Ints
    clocks: list[Clock | None]
    clock_of_row: Ints

    @classmethod
    def of(cls, text: pa.Array) -> "Stamps":
        """Split a column. Rewriting the rarer spellings is slow, so it is done only where the usual ones fail."""
        stamps = _split(text, text)
        # Twelve digits would pass for Unix milliseconds of the 1970s.
        if stamps.is_usual and not pc.any(pc.match_substring_regex(text.slice(0, 200), _RUN_TOGETHER)).as_py():
            return stamps
        respelt = text
        for pattern, replacement in _RESPELLINGS:
            respelt = pc.replace_substring_regex(respelt, pattern, replacement, max_replacements=1)
        return _split(text, respelt)

    @cached_property
    def months(self) -> list[int | None]:
        return named_months(self.days)

    @property
    def is_usual(self) -> bool:
        """Whether every stamp is a day and then a clock time."""
        return None not in self.clocks and all(
            not day or (not day.rstrip().endswith(_HALF_FIRST) and max(readings) > _UNREADABLE)
            for day, *readings in zip(self.days, *self._days_by_order.values(), strict=True)
        )

    @cached_property
    def _days_by_order(self) -> dict[str, Ints]:
        return {
            order: _or_unreadable(
                [read_day(day, order, month) for day, month in zip(self.days, self.months, strict=True)]
            )
            for order in ("dmy", "mdy", "ymd")
        }

    def seconds(self, order: str) -> Ints:
        """Each row's seconds since 1970 in UTC. `is_read` tells which rows have a date at all."""
        clocks = _or_unreadable([clock.seconds if clock else None for clock in self.clocks])
        seconds = self._days_by_order[order][self.day_of_row] + clocks[self.clock_of_row]
        zones = [clock.zone if clock else None for clock in self.clocks]
        if any(zones):
            for row in np.flatnonzero(is_read(seconds)):
                if zone := zones[self.clock_of_row[row]]:
                    local = datetime(1970, 1, 1, tzinfo=zone) + timedelta(seconds=int(seconds[row]))
                    seconds[row] = local.timestamp()
        return seconds

    def describe(self, name: str, row: int, place: Place) -> str:
        """Point out a cell in a message."""
        return f"{place(row)}: the {name} date {quoted(self.text[row].as_py())}"

    def first_unread(self, name: str, seconds: Ints, place: Place) -> str | None:
        """Describe the first cell that has text but gave no date."""
        rows = np.flatnonzero(~is_read(seconds) & self.text.is_valid().to_numpy(zero_copy_only=False))
        return self.describe(name, int(rows[0]), place) if len(rows) else None


def is_read(seconds: Ints) -> np.ndarray:
    return seconds > _UNREADABLE // 2


def _or_unreadable(values: list[int | None]) -> Ints:
    return np.array([_UNREADABLE if value is None else value for value in values], dtype=np.int64)


def _split(written: pa.Array, text: pa.Array) -> Stamps:
    """Cut each stamp at its first colon: the day and the hour stand before it."""
    halves = pc.split_pattern(pc.binary_join_element_wise(text.fill_null(""), "", ":"), ":", max_splits=1)
    heads, tails = (pc.list_element(halves, side).dictionary_encode() for side in (0, 1))
    # The distinct halves are far fewer than the rows, so text is cut in those, and the rows only combine indices.
    bare_days = pc.ascii_rtrim(heads.dictionary, "0123456789")
    hours = pc.replace_substring_regex(heads.dictionary, r"(?s)^.*\D", "").dictionary_encode()
    head_of_row, tail_of_row = heads.indices.to_numpy(), tails.indices.to_numpy().astype(np.int64)
    has_clock = pc.not_equal(tails.dictionary, "").to_numpy(zero_copy_only=False)[tail_of_row]
    all_days = pa.concat_arrays([heads.dictionary, bare_days]).dictionary_encode()
    day_codes = all_days.indices.to_numpy()[np.where(has_clock, head_of_row + len(bare_days), head_of_row)]
    days = pa.array(day_codes).dictionary_encode()
    hour_of_row = np.where(has_clock, hours.indices.to_numpy()[head_of_row], 0)
    pairs = pa.array(tail_of_row * len(hours.dictionary) + hour_of_row).dictionary_encode()
    hour_texts, tail_texts = hours.dictionary.to_pylist(), tails.dictionary.to_pylist()
    clocks = [
        read_clock(f"{hour_texts[hour]}:{tail_texts[tail][:-1]}") if tail_texts[tail] else Clock(0)
        for tail, hour in (divmod(pair, len(hour_texts)) for pair in pairs.dictionary.to_pylist())
    ]
    day_texts = all_days.dictionary.take(days.dictionary).to_pylist()
    return Stamps(written, day_texts, days.indices.to_numpy(), clocks, pairs.indices.to_numpy())
