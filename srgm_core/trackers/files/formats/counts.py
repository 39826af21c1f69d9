"""A series: defects per period, cumulative defects, or the times of single failures, counted in equal periods."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa

from srgm_core.basics.errors import InputError
from srgm_core.basics.folding import fold, folded
from srgm_core.basics.formatting import plural, quoted
from srgm_core.trackers.dataset import Counts
from srgm_core.trackers.dates.stamps import Place
from srgm_core.trackers.fields.headers import Layout
from srgm_core.trackers.fields.read_options import FailureTimesError, ReadOptions, UnclearColumnError, column_flag
from srgm_core.trackers.files.formats.periods import Periods, read_periods
from srgm_core.trackers.issues.issue_table import Reading

_WHOLE = re.compile(r"(\d{1,9})(?:[.,]0{1,2})?", re.ASCII)
# 1,000 could be one or a thousand, and is refused; 1,234 is a whole number in only one way.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:[ \u00a0\u202f']\d{3}){1,2}|(?:[.,](?!000$)\d{3}){1,2})", re.ASCII)
_EXPONENT = re.compile(r"\d(\.\d{1,20})?[eE][+-]?\d\d?", re.ASCII)
_MEANINGS = {"cumulative": "Running totals of all defects so far", "defects": "Counts of each period alone"}
_TOTAL_WORDS = folded("total, totals, sum, grand total, Summe, Gesamt, somme")
# 1,234 could be a thousand or one, and is refused.
_TIME = re.compile(r"-?\d{1,15}(?:\.\d{0,20}|,(?!\d{3}$)\d{1,20})?(?:[eE][+-]?\d\d?)?", re.ASCII)


def read_counts(layout: Layout, columns: Mapping[str, pa.Array], place: Place, options: ReadOptions) -> Reading:
    cells = {field: list(map(_without_exponent, column.to_pylist())) for field, column in columns.items()}
    notes = []
    if len(cells.get("period", ())) > 1 and fold(cells["period"][-1]) in _TOTAL_WORDS:
        notes.append(f"{place(len(cells['period']) - 1)} is a total and did not count as a period.")
        cells = {field: column[:-1] for field, column in cells.items()}
    fields = [field for field in _MEANINGS if field in cells]
    values = {field: [_whole(cell, place(row)) for row, cell in enumerate(cells[field])] for field in fields}
    periods = Periods(range(len(values[fields[0]])))
    if labels := cells.get("period"):
        periods = read_periods(labels, cells.get("year"), layout.header_of("period"), place, options.date_order)
    rows, field = periods.rows, fields[0]
    defects, header = [values[field][row] for row in rows], layout.header_of(field)
    if doubt := _doubt_on_totals(field, defects, header, lambda at: place(rows[at])):
        # An earlier import's mapping is no answer: it was about other numbers.
        if len(values) == 1 and field not in options.columns:
            others = {**options.mapping_for(layout.header), "defects": "", "cumulative": ""}
            cures = [f"{column_flag(name, header)} for {words.lower()}" for name, words in _MEANINGS.items()]
            answers = {words: others | {name: header} for name, words in _MEANINGS.items()}
            raise UnclearColumnError(doubt, f"Say {', or '.join(cures)}.", answers)
        if field == "cumulative":
            raise InputError(f"{doubt} Mend it, or name the column defects.")
        notes.append(f"{doubt} They were read as counts for each period.")
    if field == "cumulative":
        defects = [after - before for before, after in pairwise([0, *defects])]
    for row, count in zip(rows, defects, strict=True):
        if "defects" in values and values["defects"][row] != count:
            raise InputError(f"{place(row)}: the count and the cumulative count disagree. Mend or remove one of them.")
    if "indicator" in cells:
        at_end = [_whole(cells["indicator"][row], place(row)) for row in rows]
        defects = [count + extra for count, extra in zip(defects, at_end, strict=True)]
    effort = _effort(cells, rows)
    if effort is None and cells.keys() & {"effort", "cumulative_effort"}:
        notes.append("The effort column was left out: it is not all plain numbers, such as 1234.5.")
    return Reading("counts", counts=Counts(tuple(defects), effort, periods.unit, periods.start), notes=notes)


def _without_exponent(cell: str) -> str:
    """A spreadsheet may write 12 as 1.2E+01."""
    return f"{float(cell):.12g}" if _EXPONENT.fullmatch(cell) else cell


def _whole(cell: str, where: str) -> int:
    if match := _WHOLE.fullmatch(cell):
        return int(match[1])
    if _GROUPED.fullmatch(cell):
        return int(re.sub(r"\D", "", cell))
    raise InputError(f"{where}: {quoted(cell)} is not a count. Write a whole number such as 0 or 1234.")


def _doubt_on_totals(field: str, numbers: list[int], header: str, place: Place) -> str:
    """Why a series' numbers do not look like their field, or ""."""
    found = numbers if field == "cumulative" else np.trim_zeros(numbers, "b") or [0]  # zeros may be periods to come
    falls = {at: before - after for at, (before, after) in enumerate(pairwise(found), 1) if after < before}
    if field == "cumulative":
        return f"{place(min(falls))}: the cumulative count falls." if falls else ""
    # A running total dips where someone corrected it. A few counts may rise by chance, but seldom by ten.
    rise, filled = found[-1] - found[0], sum(map(bool, found))
    is_telling = (filled > 3 and rise >= 10) or (filled > 5 and found == numbers)
    if not is_telling or len(falls) > len(found) // 7 or 10 * sum(falls.values()) >= rise:
        return ""
    doubt = f"{place(0)}: from here the numbers under {quoted(header)} keep rising, as running totals do."
    return f"{doubt} That would make {found[-1]:,} defects in all, and not {sum(numbers):,}."


def _effort(cells: Mapping[str, list[str]], rows: Sequence[int]) -> tuple[float, ...] | None:
    column = cells.get("effort") or cells.get("cumulative_effort")
    if not column or not all(map(_TIME.fullmatch, column)):
        return None
    effort = [float(column[row].replace(",", ".")) for row in rows]
    if "effort" not in cells:
        effort = [after - before for before, after in pairwise([0.0, *effort])]
    return tuple(effort) if min(effort) >= 0 else None


def read_failure_times(name: str, columns: Mapping[str, pa.Array], place: Place, periods: int | None) -> Reading:
    """Cut the whole test into `periods` equal parts, and count the failures in each."""
    is_running = "failure_time" in columns
    cells = columns["failure_time" if is_running else "time_between"].to_pylist()
    is_failure = np.ones(len(cells), dtype=bool)
    if "indicator" in columns:
        is_failure = np.array([cell != "0" for cell in columns["indicator"].to_pylist()])
    # Musa's data ends with a negative time: the test ran that much longer without a failure.
    if not is_running and cells[-1].startswith("-"):
        cells[-1], is_failure[-1] = cells[-1][1:], False
    if periods is None:
        raise FailureTimesError(name, int(is_failure.sum()))
    for row, cell in enumerate(cells):
        if not _TIME.fullmatch(cell) or cell.startswith("-"):
            raise InputError(f"{place(row)}: {quoted(cell)} is not a time. Write a plain number such as 1234.5.")
    values = np.array([float(cell.replace(",", ".")) for cell in cells])
    times = values if is_running else np.cumsum(values)
    falls = np.flatnonzero(np.diff(times) < 0)
    if len(falls):
        raise InputError(
            f"{place(int(falls[0]) + 1)}: the failure time falls. Sort the rows; or, if the column holds the times "
            "between failures, name it with --column time_between=HEADER."
        )
    if not times[-1]:
        raise InputError(f"{name}: every failure is at time 0. Give the test time of each.")
    # A failure at the very end of a period belongs to that period.
    period_of = np.ceil(np.round(times[is_failure] / times[-1] * periods, 9)).astype(np.int64).clip(1, periods) - 1
    counts = Counts(tuple(np.bincount(period_of, minlength=periods).tolist()), unit="period")
    note = (
        f"The times of {plural(int(is_failure.sum()), 'failure')} were counted in {periods:,} equal periods. "
        f"A period is {times[-1] / periods:,.6g} in the file's own unit of time."
    )
    return Reading("counts", counts=counts, notes=[note])
