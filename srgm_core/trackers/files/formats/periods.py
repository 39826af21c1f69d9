"""The periods of a series: numbered, dated, or named by the calendar, as in 2022-W45 and Nov 2022."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import pyarrow as pa

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold
from srgm_core.basics.formatting import quoted
from srgm_core.trackers.dates.date_columns import read_dates
from srgm_core.trackers.dates.month_names import months_named, words_of
from srgm_core.trackers.dates.stamps import Place
from srgm_core.trackers.fields.read_options import UnclearColumnError, column_flag

_NUMBERED = re.compile(r"[a-zé]{0,9}\.? ?(\d{1,9})(?:[.,]0+)?", re.ASCII | re.IGNORECASE)
_DECIMAL = re.compile(r"\d{1,12}([.,]\d{1,20})?", re.ASCII)
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)(\d\d)", re.ASCII)
_ISO_WEEKDAY = re.compile(r"(?<=W\d\d)-[1-7]$")
_SHORT_YEARS = (
    (re.compile(r"(\d\d)[ -]?([CKW]?W|[MQ])(\d\d?)"), r"20\1 \2\3"),
    (re.compile(r"([CKW]?W|[MQ]) ?(\d\d?)[ /'-]+(\d\d)"), r"20\3 \1\2"),
)
_TWO_PAIRS = re.compile(r"(\d\d)[/-](\d\d)")
_UNIT_WORDS = {
    "week": re.compile("^(w|wk|cw|kw|ww|s)$|week|woche|semaine|semana|[周週]"),
    "month": re.compile("^(m|mes|mois)$|month|monat"),
    "quarter": re.compile("^q$|quarter"),
    "day": re.compile("^days?$"),
    "period": re.compile("^years?$"),
}
_IN_A_YEAR = {"week": (52, 53), "month": (12,), "quarter": (4,)}
_UNITS_BY_DAYS = {1: "day", 7: "week"} | dict.fromkeys(range(28, 32), "month") | dict.fromkeys(range(90, 93), "quarter")
_TEST_TIME = ("t", "time", "interval")
_IS_TEST_TIME = "It is test time: keep each row as a period, with its test time as effort"
_LACKS_PERIODS = "It numbers the periods: I will add the missing ones, with 0 where nothing was found, and upload again"


@dataclass(frozen=True)
class Periods:
    """The rows in order of time, the unit of a period, and the first week's date."""

    rows: Sequence[int]
    unit: str = "week"
    start: date | None = None


def read_periods(
    cells: Sequence[str], years: Sequence[str] | None, header: str, place: Place, date_order: str | None
) -> Periods:
    """Every period must be there once: a missing row might be a zero or a loss."""
    unit = _unit_named(fold(header))
    in_years = [f"{year} {cell}" for year, cell in zip(years, cells, strict=True)] if years else cells
    if named := _by_calendar(_with_centuries(in_years, unit), unit, place):
        times, unit = named
        start = date.fromordinal(7 * min(times) + 1) if unit == "week" else None
        return Periods(_in_order(times, {1}, in_years, unit, place), unit, start)
    numbers = [_NUMBERED.fullmatch(cell) for cell in cells]
    is_compact_date = all(len(cell) == 8 and cell.startswith(("19", "20")) for cell in cells)
    if fold(header.partition("(")[0]) in _TEST_TIME and all(map(_DECIMAL.fullmatch, cells)) and not is_compact_date:
        return _by_test_time([float(cell.replace(",", ".")) for cell in cells], header, place)
    words = [words_of(cell) for cell in cells]
    months = months_named(words) if all(map(str.isalpha, cells)) else {}
    if months and months.keys() >= set(words):
        times = _unwrapped([months[name] for name in words], "month")
        return Periods(_in_order(times, {1}, cells, "month", place), "month")
    if sum(map(bool, numbers)) >= len(cells) / 2 and not is_compact_date:
        if None in numbers:
            row = numbers.index(None)
            raise InputError(f"{place(row)}: {quoted(cells[row])} is not a period. Number the periods 1, 2, 3.")
        unit = unit or "week"
        times = _unwrapped([int(match[1]) for match in numbers if match], unit)
        return Periods(_in_order(times, {1}, cells, unit, place), unit)
    stamps = read_dates({"period": pa.array(cells)}, place, date_order)[0]["period"].to_pylist()
    if None in stamps:
        raise InputError(f"{place(stamps.index(None))} has no period. Fill it in, or remove the row.")
    times = [stamp.toordinal() for stamp in stamps]
    steps = [after - before for before, after in pairwise(sorted(set(times)))]
    unit = _UNITS_BY_DAYS.get(min(steps, default=7), "week")
    rows = _in_order(times, {days for days, name in _UNITS_BY_DAYS.items() if name == unit}, cells, unit, place)
    first_day = min(times) - (6 if "ending" in fold(header) else 0)
    return Periods(rows, unit, date.fromordinal(first_day) if unit == "week" else None)


def _unit_named(word: str) -> str | None:
    return next((unit for unit, names in _UNIT_WORDS.items() if names.search(word)), None)


def _with_centuries(cells: Sequence[str], unit: str | None) -> Sequence[str]:
    """Write two-digit years in full. In 22W45 the week is marked; in 07/22 the year is the part that varies less."""
    for form, whole in _SHORT_YEARS:
        if all(map(form.fullmatch, cells)):
            return [form.sub(whole, cell) for cell in cells]
    pairs = [match.groups() for match in map(_TWO_PAIRS.fullmatch, cells) if match]
    if unit not in _IN_A_YEAR or len(pairs) < max(len(cells), 3):
        return cells
    years, parts = sorted(zip(*pairs, strict=True), key=lambda numbers: len(set(numbers)))
    return [f"20{year} {part}" for year, part in zip(years, parts, strict=True)]


def _by_calendar(cells: Sequence[str], unit: str | None, place: Place) -> tuple[list[int], str] | None:
    """Each cell's number of weeks, months or quarters since year 1, if all are a year and a part of it."""
    texts = [
        _YEAR_AND_NUMBER.sub(r"\1 \2", _ISO_WEEKDAY.sub("", cell)) if len(cell) != 8 or not cell.isdigit() else cell
        for cell in cells
    ]
    numbers = [re.findall("[0-9]+", text) for text in texts]
    words = [words_of(text) for text in texts]
    unit_in_cell = _unit_named("".join(words[0]))
    unit = unit_in_cell or unit
    if all(len(found) == 2 and sorted(map(len, found)) in ([1, 4], [2, 4]) for found in numbers):
        if any(words) and not unit_in_cell and words[0][:1] != ("年",):
            return None
        pairs = [[int(number) for number in sorted(found, key=len, reverse=True)] for found in numbers]
        unit = unit or ("month" if all(part <= 12 for _, part in pairs) else "week")
    elif not unit_in_cell and all(words) and all(len(found) == 1 and len(found[0]) in (2, 4) for found in numbers):
        months = months_named(words)
        if not months.keys() >= set(words):
            return None
        years = [int(year) + (2000 if len(year) == 2 else 0) for (year,) in numbers]
        pairs = [[year, months[name]] for year, name in zip(years, words, strict=True)]
        unit = "month"
    else:
        return None
    if unit not in _IN_A_YEAR or not all(1900 < year < 2100 for year, _ in pairs):
        return None
    times = []
    for row, (year, part) in enumerate(pairs):
        # 28 December is always in a year's last ISO week.
        most = date(year, 12, 28).isocalendar().week if unit == "week" else _IN_A_YEAR[unit][0]
        if not 1 <= part <= most:
            raise InputError(f"{place(row)}: {year} has no {unit} {part}. Mend it, or number the periods 1, 2, 3.")
        times.append(date.fromisocalendar(year, part, 1).toordinal() // 7 if unit == "week" else year * most + part)
    return times, unit


def _unwrapped(numbers: list[int], unit: str) -> list[int]:
    """Renumber periods that run past the end of a year, so that weeks 51, 52, 1, 2 become 0, 1, 2, 3."""
    year_ends = _IN_A_YEAR.get(unit, ())
    runs_on = all(after == before + 1 or (after == 1 and before in year_ends) for before, after in pairwise(numbers))
    return list(range(len(numbers))) if runs_on else numbers


def _by_test_time(times: list[float], header: str, place: Place) -> Periods:
    """A column called time may number the periods, or give the length of each, or the test time so far."""
    rows = sorted(range(len(times)), key=times.__getitem__)
    steps = {round(times[after] - times[before], 9) for before, after in pairwise(rows)}
    if steps <= {1} or (steps == {0} and times[0] == 1):
        return Periods(rows)
    if steps == {0} or steps == {round(times[rows[0]], 9)}:
        return Periods(rows, "period")
    field, meaning = ("cumulative_effort", "so far") if times == sorted(set(times)) else ("effort", "of each row")
    row = next(row for row in range(1, len(times)) if times[row] - times[row - 1] != 1)
    raise UnclearColumnError(
        f"{place(row)}: the column {quoted(header)} goes from {times[row - 1]:g} to {times[row]:g}, so the rows "
        f"are not equal periods. It looks like the test time {meaning}.",
        f"If it is test time, read it as effort with {column_flag(field, header)}, and fit against it with "
        "--use-effort. If it numbers the periods, give each once, with 0 where nothing was found.",
        {_IS_TEST_TIME: {"period": "", field: header}, _LACKS_PERIODS: {}},
    )


def _in_order(times: Sequence[int], steps: set[int], cells: Sequence[str], unit: str, place: Place) -> list[int]:
    rows = sorted(range(len(times)), key=times.__getitem__)
    for before, row in pairwise(rows):
        if times[row] - times[before] not in steps:
            raise InputError(
                f"{place(row)}: period {quoted(cells[row])} follows {quoted(cells[before])}. "
                f"Give every {unit} once, with 0 where nothing was found. "
                "If the column is the test time so far, name it with --column cumulative_effort=HEADER."
            )
    return rows
