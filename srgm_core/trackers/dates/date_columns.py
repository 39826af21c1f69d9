"""Read whole columns of dates, deciding the order of day, month and year from all of them together."""

import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Ints
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dates.date_forms import DAY, YEAR, is_plausible
from srgm_core.trackers.dates.stamps import Place, Stamps, is_read
from srgm_core.trackers.fields.read_options import DATE_ORDERS, SWAP_ANSWERS, AmbiguousDatesError

_BLANKS = ["", "-", "--", "---", "n/a", "N/A", "NA", "null", "NULL", "None", "none", "NaN", "nan", "NaT", "<NA>", r"\N"]
_BLANKS += ["–", "—", "#N/A", "#NV", "(null)", "nil", "undefined"]
_BLANKS += ["Invalid Date", "Invalid date", "Not closed", "Never"]
_LONG_COLUMN = 50_000
_TELLING_ROWS = 300

# Each column's seconds, under one order of day, month and year.
Readings = Mapping[str, Ints]


def read_dates(
    columns: Mapping[str, pa.Array], place: Place, order: str | None, keys: pa.Array | None = None
) -> tuple[dict[str, pa.Array], list[str]]:
    """Timestamps in UTC for each text column, null where a cell is blank, and notes on what was decided."""
    order, _, on_swaps = (order or "").partition("-")
    # Arrow works on several columns at once, which only pays for long ones.
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        each = pool.map if any(len(text) > _LONG_COLUMN for text in columns.values()) else map
        read = dict(zip(columns, each(_read_column, columns.values()), strict=True))
    parts = {name: column for name, column in read.items() if isinstance(column, Stamps)}
    dates: dict[str, pa.Array] = {name: column for name, column in read.items() if name not in parts}
    readings = {way: {name: part.seconds(way) for name, part in parts.items()} for way in DATE_ORDERS}
    for name, part in parts.items():
        best = np.maximum.reduce([readings[way][name] for way in ([order] if order else readings)])
        if cell := part.first_unread(name, best, place):
            raise InputError(f"{cell} cannot be read. Write it like 2021-02-03 16:05.")
    chosen, notes = (order, []) if order else _choose_order(parts, readings, place)
    for name, seconds in readings[chosen].items():
        dates[name] = pa.array(seconds, pa.timestamp("s"), mask=~is_read(seconds))
    swapped, sign = _swapped_columns(dates, readings, keys) if on_swaps != "keep" and chosen != "ymd" else ([], "")
    for name in swapped:
        mended = _swapped_back(dates[name])
        if not on_swaps and (row := pc.index(pc.not_equal(mended, dates[name]), True).as_py()) >= 0:
            held, meant = (f"{day.day} {day:%B %Y}" for day in (dates[name][row].as_py(), mended[row].as_py()))
            raise AmbiguousDatesError(
                f"{place(row)}: the {name} date is {held}, but may have been {meant}. A spreadsheet seems to have "
                f"swapped day and month wherever it could, since {sign}.",
                {f"{chosen}-{answer}": words for answer, words in SWAP_ANSWERS.items()},
            )
        dates[name] = mended
    clocks = [clock for part in parts.values() for clock in part.clocks if clock]
    zones = sorted({quoted(clock.unclear) for clock in clocks if clock.unclear})
    if zones:
        notes.append(f"Times in the zone {listing(zones)} were taken as written: the name gives no one offset.")
    return dates, notes


def is_placeholder(dates: pa.Array) -> pa.Array:
    """The dates that stand for "no date": those of 1970, which the other placeholders also read as."""
    return pc.less(dates.cast(pa.int64()), YEAR).fill_null(False)


def _read_column(column: pa.Array) -> "pa.Array | Stamps":
    text = pc.if_else(pc.is_in(column, pa.array(_BLANKS)), None, column)
    iso = _read_iso(text)
    return Stamps.of(text) if iso is None else iso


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


def _swapped_columns(
    dates: Mapping[str, pa.Array], readings: Mapping[str, Readings], keys: pa.Array | None
) -> tuple[list[str], str]:
    """The columns that a spreadsheet of the other locale seems to have swapped, and what shows it."""
    rows = slice(None, None, max(map(len, dates.values())) // _TELLING_ROWS + 1)
    some = {name: column[rows] for name, column in sorted(dates.items())}
    # Such a spreadsheet swaps 01/03/2024, and leaves just the days after the 12th as text.
    differing = {name: seconds[rows] != readings["mdy"][name][rows] for name, seconds in readings["dmy"].items()}
    as_text = {name: is_text for name, is_text in differing.items() if is_text.any()}
    is_late = {name: pc.greater(pc.day(column), 12) for name, column in some.items() if as_text}
    agreement = {name: pc.mean(pc.equal(late, as_text.get(name, False))).as_py() for name, late in is_late.items()}
    suspects = [name for name, share in agreement.items() if share and share > 0.85]  # some rows may be typed in
    if as_text.keys() & suspects:
        return suspects, "it left the days after the 12th as text"
    created = some.get("created", ())
    is_swapped = len(created) > 6 and _is_in_order_swapped(created, keys[rows].to_pylist() if keys else [])
    return list(some) if is_swapped else [], "the issues are in order of time only once the two are put back"


def _is_in_order_swapped(dates: pa.Array, keys: list[str]) -> bool:
    """Whether the dates run one way, down the rows or by key, far better with day and month swapped."""
    year, month, day = (part(dates).to_numpy(zero_copy_only=False) for part in (pc.year, pc.month, pc.day))
    days = 372 * year + np.array([31 * month + day, np.where(day > 12, 31 * month + day, 31 * day + month)])
    steps = np.diff(days), np.diff(days[:, sorted(range(len(keys)), key=lambda row: (len(keys[row]), keys[row]))])
    wrong_ways = (np.minimum((step > 1).sum(axis=1), (step < -1).sum(axis=1)) for step in steps)
    return any(as_read > 2 + 3 * swapped for as_read, swapped in wrong_ways)


def _swapped_back(dates: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(dates.cast(pa.string()), r"-(\d\d)-(0\d|1[012]) ", r"-\2-\1 ").cast(dates.type)


def _choose_order(parts: Mapping[str, Stamps], readings: Mapping[str, Readings], place: Place) -> tuple[str, list[str]]:
    def first_difference(order: str, other: str) -> str | None:
        if order not in fitting or other not in fitting:
            return None
        for name, part in parts.items():
            rows = np.flatnonzero(readings[order][name] != readings[other][name])
            if len(rows):
                return part.describe(name, int(rows[0]), place)
        return None

    def first_fault(order: str) -> str | None:
        cells = (part.first_unread(name, readings[order][name], place) for name, part in parts.items())
        return next(filter(None, cells), None)

    fitting = [order for order in readings if not first_fault(order)]
    if not fitting:
        raise InputError(
            f"{first_fault('mdy')} is day first, but {first_fault('dmy')} is month first. "
            "Export again without opening the file in a spreadsheet, or write every date like 2021-02-03."
        )
    chosen = fitting[0]
    if cell := first_difference("dmy", "mdy"):
        raise AmbiguousDatesError(f"{cell} may be day first or month first, and no date in the file settles it.")
    if cell := first_difference(chosen, "ymd"):
        has_names = any(any(part.months) for part in parts.values())
        if _year_may_be_first(readings[chosen], readings["ymd"], has_names):
            raise AmbiguousDatesError(f"{cell} may have its year first or last, and no date in the file settles it.")
    if fitting[:2] == ["dmy", "mdy"]:
        return chosen, []
    return chosen, [f"Dates were read {DATE_ORDERS[chosen].lower()}: no other order fits them all."]


def _year_may_be_first(year_last: Readings, year_first: Readings, has_names: bool) -> bool:
    """23/04/16 reads both ways. Only a date yet to come, or fixes before their reports, rule one out."""
    columns = (np.concatenate(list(reading.values())) for reading in (year_last, year_first))
    last, first = (seconds[seconds > 2 * DAY] for seconds in columns)  # without blanks and placeholders
    if not len(last) or not len(first):
        return False
    next_year = time.time() + YEAR
    if last.max() > next_year:
        return True
    if first.max() > next_year or _reversed_share(year_first) > 0.1 + 2 * _reversed_share(year_last):
        return False
    # 16/Apr/23 is Jira's own form, so it is doubted only where it would scatter a short history over many years.
    return not has_names or int(np.ptp(last)) > max(4 * int(np.ptp(first)), 5 * YEAR)


def _reversed_share(reading: Readings) -> float:
    """The share of later dates that precede their issue's creation."""
    created = reading.get("created")
    if created is None or len(reading) == 1:
        return 0
    later = [seconds for name, seconds in reading.items() if name != "created"]
    gaps = np.concatenate([(seconds - created)[is_read(seconds)] for seconds in later])
    return float(np.mean(gaps < -DAY)) if len(gaps) else 0
