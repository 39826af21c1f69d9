"""A series of defects per period, or of cumulative defects."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

import pyarrow as pa

from srgm_core.collect.dataset import Counts
from srgm_core.collect.dates import Place, read_dates
from srgm_core.collect.folding import fold, folded
from srgm_core.collect.headers import Layout
from srgm_core.collect.issues import Reading
from srgm_core.errors import InputError
from srgm_core.words import quoted

_WHOLE = re.compile(r"(\d{1,9})(?:[.,]0{1,2})?", re.ASCII)
# 1,000 could be one or a thousand, and is refused; 1,234 is a whole number in only one way.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:[ \u00a0\u202f']\d{3}){1,2}|(?:[.,](?!000$)\d{3}){1,2})", re.ASCII)
_NUMBERED_PERIOD = re.compile(r"[a-zé]{0,9}\.? ?(\d{1,9})(?:[.,]0+)?", re.ASCII | re.IGNORECASE)
_EFFORT = re.compile(r"\d{1,12}(?:\.\d{1,20}|,(?!\d{3}$)\d{1,20})?", re.ASCII)
_EXPONENT = re.compile(r"\d(\.\d{1,20})?[eE][+-]?\d\d?", re.ASCII)
_TOTAL_WORDS = folded("total, totals, sum, grand total, Summe, Gesamt, somme")
_UNITS_BY_DAYS = {1: "day", 7: "week", 28: "month", 29: "month", 30: "month", 31: "month"}


def read_counts(layout: Layout, columns: Mapping[str, pa.Array], place: Place, date_order: str | None) -> Reading:
    """Every period must be there once: a missing row might be a zero or a loss."""
    cells = {field: list(map(_without_exponent, column.to_pylist())) for field, column in columns.items()}
    notes = []
    if len(cells.get("period", ())) > 1 and fold(cells["period"][-1]) in _TOTAL_WORDS:
        notes.append(f"{place(len(cells['period']) - 1)} is a total and did not count as a period.")
        cells = {field: column[:-1] for field, column in cells.items()}
    values: dict[str, list[int]] = {
        field: [_whole(cell, place(row)) for row, cell in enumerate(cells[field])]
        for field in ("defects", "cumulative")
        if field in cells
    }
    rows, unit, start = list(range(len(next(iter(values.values()))))), "week", None
    if "period" in cells:
        rows, unit, start = _periods(cells["period"], fold(layout.header_of("period")), place, date_order)
    if "cumulative" in values:
        defects = _from_cumulative(values, rows, place)
    else:
        defects = [values["defects"][row] for row in rows]
        if len(defects) > 5 and defects == sorted(defects) and defects[0] < defects[-1]:
            notes.append("The counts never fall. If they are running totals, name their column cumulative.")
    effort = _effort(cells, rows)
    if effort is None and cells.keys() & {"effort", "cumulative_effort"}:
        notes.append("The effort column was left out: it is not all plain numbers, such as 1234.5.")
    return Reading("counts", counts=Counts(tuple(defects), effort, unit, start), notes=notes)


def _without_exponent(cell: str) -> str:
    """A spreadsheet may write 12 as 1.2E+01."""
    return f"{float(cell):.12g}" if _EXPONENT.fullmatch(cell) else cell


def _whole(cell: str, where: str) -> int:
    if match := _WHOLE.fullmatch(cell):
        return int(match[1])
    if _GROUPED.fullmatch(cell):
        return int(re.sub(r"\D", "", cell))
    raise InputError(f"{where}: {quoted(cell)} is not a count. Write a whole number such as 0 or 1234.")


def _periods(cells: list[str], header: str, place: Place, date_order: str | None) -> tuple[list[int], str, date | None]:
    """The rows in order of time, the unit of a period, and the first period's date."""
    matches = [_NUMBERED_PERIOD.fullmatch(cell) for cell in cells]
    unit, start = header if header in _UNITS_BY_DAYS.values() else "week", None
    if sum(map(bool, matches)) >= len(cells) / 2:
        if None in matches:
            row = matches.index(None)
            raise InputError(f"{place(row)}: {quoted(cells[row])} is not a period. Number the periods 1, 2, 3.")
        times, steps = [int(match[1]) for match in matches if match], {1}
    else:
        stamps = read_dates({"period": pa.array(cells)}, place, date_order)[0]["period"].to_pylist()
        if None in stamps:
            raise InputError(f"{place(stamps.index(None))} has no period. Fill it in, or remove the row.")
        times, start = [stamp.toordinal() for stamp in stamps], min(stamps).date()
        unit = _UNITS_BY_DAYS.get(min((b - a for a, b in pairwise(sorted(set(times)))), default=7), "week")
        steps = {days for days, name in _UNITS_BY_DAYS.items() if name == unit}
    rows = sorted(range(len(times)), key=times.__getitem__)
    for before, row in pairwise(rows):
        if times[row] - times[before] not in steps:
            raise InputError(
                f"{place(row)}: period {quoted(cells[row])} follows {quoted(cells[before])}. "
                f"Give every {unit} once, with 0 where nothing was found."
            )
    return rows, unit, start if unit == "week" else None


def _from_cumulative(values: Mapping[str, list[int]], rows: Sequence[int], place: Place) -> list[int]:
    defects = [after - before for before, after in pairwise([0, *(values["cumulative"][row] for row in rows)])]
    for row, count in zip(rows, defects, strict=True):
        if count < 0:
            raise InputError(f"{place(row)}: the cumulative count falls. Mend it, or name the column defects.")
        if "defects" in values and values["defects"][row] != count:
            raise InputError(f"{place(row)}: the count and the cumulative count disagree. Mend or remove one of them.")
    return defects


def _effort(cells: Mapping[str, list[str]], rows: Sequence[int]) -> tuple[float, ...] | None:
    column = cells.get("effort") or cells.get("cumulative_effort")
    if not column or not all(map(_EFFORT.fullmatch, column)):
        return None
    effort = [float(column[row].replace(",", ".")) for row in rows]
    if "effort" not in cells:
        effort = [after - before for before, after in pairwise([0.0, *effort])]
    return tuple(effort) if min(effort) >= 0 else None
