"""The tracker as it stood on one day. An assessment reads nothing else, so no later fact can reach a verdict."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, Words, day_date, day_number, days_of, today
from srgm_core.defects.counting.fix_record import FixRecord
from srgm_core.defects.counting.fix_versions import FixVersions
from srgm_core.defects.titles.scores import title_scores
from srgm_core.trackers.dataset import DATE_FIELDS, MOST_UNREAD_FIXES, Dataset
from srgm_core.trackers.traces import Trace

# Chinese and Japanese put no spaces between words.
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff]")
# What an issue's words were before it was closed.
_WHILE_OPEN = {"status": "Open", "category": "", "resolution": ""}
_WORD_FIELDS = (*_WHILE_OPEN, "type", "priority", "components", "labels", "versions")


class _Source:
    """A dataset's issues as arrays. They are worked out once, and every snapshot is cut from them."""

    def __init__(self, dataset: Dataset) -> None:
        issues = dataset.issues
        assert issues is not None  # a count series has no snapshot
        self.titles = issues["summary"]
        self.words = {field: Words.of(issues[field]) for field in _WORD_FIELDS}
        dates = [days_of(issues[field]) for field in DATE_FIELDS]
        self.created, self.updated, self.resolved = dates
        self.fix_versions = _fix_versions(issues["fix_versions"], self.resolved != NO_DAY)
        self.traces = _traces_by_row(dataset, issues["key"])
        now = day_number(today())
        # A date after today is a mistake, and is passed over.
        last_seen = max(days.max(initial=NO_DAY, where=days <= now) for days in dates)
        last_day = today() if last_seen == NO_DAY else day_date(last_seen)
        self.data_ends = min(max(last_day, dataset.observed_until or last_day), today())
        # A day's grace, for a tracker in a time zone ahead of ours.
        self.future_dated = int((np.maximum(self.created, self.resolved) > now + 1).sum())

    @cached_property
    def has_titles(self) -> bool:
        return bool(pc.max(pc.binary_length(self.titles)).as_py())

    @cached_property
    def title_scores(self) -> Floats:
        return title_scores(self.titles)


def _fix_versions(column: pa.ChunkedArray, is_closed: Mask) -> Words:
    if (column.is_null().to_numpy() & is_closed).sum() > MOST_UNREAD_FIXES * is_closed.sum():
        return Words([""], np.zeros(len(column), dtype=np.int8))
    return Words.of(column.fill_null(""))


def _traces_by_row(dataset: Dataset, keys: pa.ChunkedArray) -> dict[int, Trace]:
    fixes = dataset.traces.fixes if dataset.traces else {}
    rows = pc.index_in(pa.array(list(fixes), pa.string()), value_set=keys).to_pylist() if fixes else []
    return {row: trace for row, trace in zip(rows, fixes.values(), strict=True) if row is not None}


_source_of = lru_cache(maxsize=8)(_Source)


@lru_cache(maxsize=16)
def _titles_with_word(source: _Source, word: str) -> Mask:
    literal = "".join(rf"\x{{{ord(character):x}}}" for character in word)
    pattern = literal if _UNSPACED.search(word) else rf"(^|[^\pL\pN]){literal}($|[^\pL\pN])"
    return pc.match_substring_regex(source.titles, pattern, ignore_case=True).to_numpy()


@dataclass(frozen=True)
class Titles:
    """The titles of a snapshot's issues."""

    _source: _Source
    _rows: Ints

    @property
    def scores(self) -> Floats:
        """How much each reads like a bug, as log-odds. NaN for one that is missing or cannot be read."""
        return self._source.title_scores[self._rows]

    @property
    def any(self) -> bool:
        """Whether the source has titles at all."""
        return self._source.has_titles

    def tell_of_harm(self, rows: Ints) -> Mask:
        """Which of these issues' titles tell of a crash, a hang, lost data or a wrong result."""
        return vocabulary.tell_of_harm(self._source.titles.take(self._rows[rows]))

    def with_word(self, word: str) -> Mask:
        """Those that have a word or a phrase, in any letter case: "fits" is in "io.fits", and not in "benefits"."""
        return _titles_with_word(self._source, word)[self._rows]


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The issues reported by the as-of date, with the closings and the releases that had happened by then.

    Trackers export no history of an issue's labels, priority or versions, so those are today's.
    """

    as_of: date
    # The source without its issues, and with the releases that were out.
    dataset: Dataset
    # Each issue's row in the source.
    source_rows: Ints
    # As day numbers, with NO_DAY for what had not happened.
    created: Ints
    updated: Ints
    resolved: Ints
    words: Mapping[str, Words]
    titles: Titles
    fixes: FixRecord
    closed_later: Mask
    # Facts on the source, for the cautions: its last day, its size, and its issues with a date after today.
    data_ends: date
    source_size: int
    future_dated: int


@lru_cache(maxsize=8)
def snapshot_of(dataset: Dataset, as_of: date | None = None) -> Snapshot:
    """By default, on the last day of the data. The as-of date is never after today."""
    source = _source_of(dataset)
    as_of = min(as_of or source.data_ends, today())
    day = day_number(as_of)
    rows = np.flatnonzero(source.created <= day)
    updated, resolved = source.updated[rows], source.resolved[rows]
    closed_later = resolved > day
    words = {field: column.take(rows) for field, column in source.words.items()}
    for field, word in _WHILE_OPEN.items():
        if not words[field].is_empty:
            words[field] = words[field].replacing(closed_later, word)
    described, resolved = _described_on(dataset, source, as_of), np.where(closed_later, NO_DAY, resolved)
    fix_versions = FixVersions(described, source.fix_versions.take(rows), resolved)
    return Snapshot(
        as_of=as_of,
        dataset=described,
        source_rows=rows,
        created=source.created[rows],
        updated=np.where(updated > day, NO_DAY, updated),
        resolved=resolved,
        words=words,
        titles=Titles(source, rows),
        fixes=FixRecord(described, fix_versions, *_committed_by(as_of, source, rows)),
        closed_later=closed_later,
        data_ends=source.data_ends,
        source_size=len(source.created),
        future_dated=source.future_dated,
    )


def _committed_by(as_of: date, source: _Source, rows: Ints) -> tuple[Ints, list[Trace]]:
    """The places among `rows` of the issues that had a fixing commit by then, and their traces as they stood."""
    day = day_number(as_of)
    stood = {row: _as_it_stood(trace, as_of) for row, trace in source.traces.items() if source.created[row] <= day}
    traces = {row: trace for row, trace in stood.items() if trace}
    return rows.searchsorted(np.fromiter(traces, np.int64)), list(traces.values())


def _as_it_stood(trace: Trace, as_of: date) -> Trace | None:
    """None before its first commit, and once it is reverted with no release that holds it."""
    if trace.reverted and trace.reverted > as_of:
        trace = trace._replace(on_trunk=True, reverted=None)
    if trace.day > as_of or (trace.reverted and not trace.holders):
        return None
    return trace._replace(backports=tuple(backport for backport in trace.backports if backport[1] <= as_of))


def _described_on(dataset: Dataset, source: _Source, as_of: date) -> Dataset:
    released = {name: day for name, day in dataset.release_dates.items() if day <= as_of}
    # A tracker that lists its planned versions would have listed the later releases among them.
    later = dataset.release_dates.keys() - released.keys() if dataset.unreleased else ()
    still_open_to_reports = ((source.created > day_number(as_of)) & (source.created <= day_number(today()))).any()
    if (source.data_ends - as_of).days > YEAR_DAYS:  # today's use says little of that day's
        dataset = replace(dataset, stars=None, dependents=None)
    return replace(
        dataset,
        issues=None,
        release_dates=released,
        unreleased=dataset.unreleased.union(later),
        archived=dataset.archived and not still_open_to_reports,
    )
