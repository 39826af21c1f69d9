"""The times of single failures, counted in equal periods of test time."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import plural, quoted
from srgm_core.trackers.dataset import Counts
from srgm_core.trackers.dates.stamps import Place
from srgm_core.trackers.fields.read_options import FailureTimesError
from srgm_core.trackers.issues.issue_table import Reading

# 1,234 could be a thousand or one, and is refused.
_TIME = re.compile(r"-?\d{1,15}(?:\.\d{0,20}|,(?!\d{3}$)\d{1,20})?(?:[eE][+-]?\d\d?)?", re.ASCII)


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
