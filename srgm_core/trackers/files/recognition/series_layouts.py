"""The columns of a series: counts in each period, or the times of failures."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import isclose

from srgm_core.basics.folding import fold, folded, word_set
from srgm_core.trackers.fields.headers import COUNT_ALIASES, ISSUE_ALIASES, locate
from srgm_core.trackers.files.recognition.samples import Sample

COUNTS = frozenset({"defects", "cumulative"})
TIMES = frozenset({"failure_time", "time_between"})
_REMARK_WORDS = word_set("comment, comments, note, notes, remark, remarks")
# These number the rows, and do not say that they are builds, modules or the like.
_ROW_NUMBER_WORDS = word_set("no, nr, n, num, number, i, x, index, idx, row, seq, unnamed, 0")
_CALENDAR = re.compile(r"(19|20)\d\d(-?[WMQ]|[-/])\d\d?(-\d\d?)?")
_DEFECT_WORDS = word_set("defects, bugs, faults, failures, errors")
_RUNNING_WORDS = folded("cumulative, cum, running")
# With one of these, the number may be something other than the defects found in the period.
_NOT_FOUND_WORDS = folded("total, open, remaining, left, between, time, per, rate, so, to, expected, predicted")
_BARE_TOTALS = folded("cumulative, cum, running total, cumul, kumuliert, acumulado")
_PERIOD_WORDS = frozenset(COUNT_ALIASES["period"]) | word_set("wk, cycle, run, settimana, tydzień, неделя, 週, 周")
_TIME_WORD = re.compile("time|interval|second|minute|hour|day|cpu|^t$|^secs?$")


def series_columns(samples: Sequence[Sample], mapping: Mapping[str, str]) -> dict[str, list[int]] | None:
    """The columns of each field of a series; None if the table is no series."""
    header = [sample.header for sample in samples]
    named = {field for field, column in mapping.items() if column}
    is_about_issues = "created" in named or {"status", "resolution"} & locate(header, ISSUE_ALIASES, mapping).keys()
    if is_about_issues and named.isdisjoint(COUNTS | TIMES):
        return None

    def suits(field: str, place: int) -> float:
        sample = samples[place]
        if field == "indicator":
            return 1 if "time" in map(fold, header) and sample.share({"0", "1"}) == 1 else 0
        return 0 if field in TIMES and sample.date_share > 0.5 and not sample.numbers else 1

    # Seconds between failures are not defects, even if the user says so.
    timed = locate(header, COUNT_ALIASES, {}, suits)
    timed_headers = {fold(header[timed[field][0]]) for field in TIMES & timed.keys()}
    mapping = {field: name for field, name in mapping.items() if field not in COUNTS or fold(name) not in timed_headers}
    positions = locate(header, COUNT_ALIASES, mapping, suits)
    if not named.isdisjoint(TIMES):
        return {field: places for field, places in positions.items() if field in named or field == "indicator"}
    _add_by_values(samples, positions, mapping)
    if "cumulative" not in named and _totals_the_time(samples, positions):
        del positions["cumulative"]
    if times := _times_of_failures(samples, positions):
        return times
    positions = {field: places for field, places in positions.items() if field not in {*TIMES, "failure_number"}}
    is_asked_for = "period" in mapping or not named.isdisjoint(COUNTS)
    return positions if COUNTS & positions.keys() and (is_asked_for or _runs_in_time(samples, positions)) else None


def _runs_in_time(samples: Sequence[Sample], positions: Mapping[str, list[int]]) -> bool:
    """Without periods, any other column that varies may be what the rows stand for: projects, modules or years."""
    if "period" in positions:
        return True
    used = {place for field, places in positions.items() if field != "year" for place in places}
    varying = [sample for sample in samples if sample.place not in used and len(set(sample.filled)) > 1]
    others = [sample for sample in varying if sample.is_full and sample.header_words.isdisjoint(_REMARK_WORDS)]
    if not all(sample.numbers for sample in others):
        return False
    others = [sample for sample in others if sample.header]
    if not others or not positions.keys().isdisjoint(("effort", "cumulative_effort")):
        return True
    numberings = [sample for sample in others if {after - before for before, after in pairwise(sample.numbers)} == {1}]
    if numberings:
        return all(sample.header_words <= _ROW_NUMBER_WORDS and _counts_up(sample.filled) for sample in numberings)
    return "cumulative" in positions


def _counts_up(cells: Sequence[str]) -> bool:
    numbers = [re.sub(r"^\D*", "", cell) for cell in cells]
    return any(numbers == [str(first + step) for step in range(len(cells))] for first in (0, 1))


def _add_by_values(samples: Sequence[Sample], positions: dict[str, list[int]], mapping: Mapping[str, str]) -> None:
    """Under unknown headers: the one column of numbers that speaks of defects, and a column of calendar periods."""
    used = {place for places in positions.values() for place in places}
    unused = [sample for sample in samples if sample.place not in used and sample.filled]
    periods = [sample for sample in unused if _is_like_periods(sample, stands_alone=len(samples) == 2)]
    counted = [sample for sample in unused if sample.numbers and not _DEFECT_WORDS.isdisjoint(sample.header_words)]
    is_dated = "period" in positions or len(periods) == 1
    if is_dated and len(samples) <= 4 and len(counted) == 1 and (COUNTS | TIMES).isdisjoint({*positions, *mapping}):
        words = counted[0].header_words
        if words.isdisjoint(_NOT_FOUND_WORDS):
            positions["defects" if words.isdisjoint(_RUNNING_WORDS) else "cumulative"] = [counted[0].place]
    if len(periods) == 1 and "period" not in {*positions, *mapping}:
        positions["period"] = [periods[0].place]


def _is_like_periods(sample: Sample, stands_alone: bool) -> bool:
    """Calendar periods under any header; dates or 1, 2, 3 under one such as "Test week"; dates alone beside counts."""
    cells = sample.filled[:-1] or sample.filled  # the last row may be a total
    if all(map(_CALENDAR.fullmatch, cells)):
        return True
    is_named = not sample.header_words.isdisjoint(_PERIOD_WORDS)
    is_numbered = is_named and "hour" not in sample.header_words and _counts_up(cells)
    return is_numbered or ((is_named or stands_alone) and sample.date_share > 0.8)


def _totals_the_time(samples: Sequence[Sample], positions: Mapping[str, list[int]]) -> bool:
    """Whether a column called only "cumulative" adds up the time beside it, and so holds no defects."""
    if "cumulative" not in positions:
        return False
    totals = samples[positions["cumulative"][0]]
    if fold(totals.header) not in _BARE_TOTALS or len(totals.numbers) <= 4:  # a few rows may add up by chance
        return False
    fields = positions.keys() & {"time_between", "effort", "period"}
    timings = [samples[positions[field][0]].numbers for field in fields]
    return any(
        len(times) == len(totals.numbers) and all(map(isclose, accumulate(times), totals.numbers)) for times in timings
    )


def _times_of_failures(samples: Sequence[Sample], positions: Mapping[str, list[int]]) -> dict[str, list[int]] | None:
    """The column of times, if the table has a row for each failure and not for each period."""
    counts = [samples[positions[field][0]] for field in COUNTS & positions.keys()]
    if "indicator" in positions and "period" in positions and not any(any(sample.numbers) for sample in counts):
        return {"time_between": positions["period"], "indicator": positions["indicator"]}
    numbering = [sample for sample in counts if len(sample.numbers) > 4 and _counts_up(sample.filled)]
    if counts and not numbering:
        return None
    if "failure_time" in positions:
        return {"failure_time": positions["failure_time"]}
    if "time_between" in positions:
        timing = samples[positions["time_between"][0]]
        if "tofailure" not in fold(timing.header) and fold(timing.header) != "ttf":  # these are used for both
            return {"time_between": [timing.place]}
    elif numbering or "failure_number" in positions:
        numeric = [sample for sample in samples if sample.numbers and not _counts_up(sample.filled)]
        timings = [sample for sample in numeric if _TIME_WORD.search(fold(sample.header))]
        if not timings:
            return None
        timing = timings[0]
    else:
        return None
    never_falls = all(before <= after for before, after in pairwise(timing.numbers))
    return {"failure_time" if never_falls else "time_between": [timing.place]}
