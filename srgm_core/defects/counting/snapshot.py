"""The tracker as it stood on one day. An assessment reads nothing else, so no later fact can reach a verdict."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

import numpy as np
import pyarrow.compute as pc

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.defects.counting.columns import NO_DAY, YEAR_DAYS, Words, day_date, day_number, days_of, today
from srgm_core.defects.titles.scores import title_scores
from srgm_core.trackers.dataset import DATE_FIELDS, Dataset

# Chinese and Japanese put no spaces between words.
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff]")
# What an issue's words were before it was closed.
_WHILE_OPEN = {"status": "Open", "category": "", "resolution": ""}
_WORD_FIELDS = (*_WHILE_OPEN, "type", "priority", "components", "labels", "versions")


@dataclass(frozen=True)
class Titles:
    """The titles of a snapshot's issues. Each is read once for its source, whatever the as-of date."""

    _source: Dataset
    _rows: Ints

    @property
    def scores(self) -> Floats:
        """How much each reads like a bug, as log-odds. NaN for one that is missing or cannot be read."""
        return _scores(self._source)[self._rows]

    @property
    def any(self) -> bool:
        """Whether the source has titles at all."""
        return _has_titles(self._source)

    def with_word(self, word: str) -> Mask:
        """Those that have a word or a phrase, in any letter case: "fits" is in "io.fits", and not in "benefits"."""
        return _with_word(self._source, word)[self._rows]


@lru_cache(maxsize=8)
def _has_titles(source: Dataset) -> bool:
    assert source.issues is not None
    return bool(pc.max(pc.binary_length(source.issues["summary"])).as_py())


@lru_cache(maxsize=8)
def _scores(source: Dataset) -> Floats:
    assert source.issues is not None
    return title_scores(source.issues["summary"])


@lru_cache(maxsize=16)
def _with_word(source: Dataset, word: str) -> Mask:
    assert source.issues is not None
    literal = "".join(rf"\x{{{ord(character):x}}}" for character in word)
    pattern = literal if _UNSPACED.search(word) else rf"(^|[^\pL\pN]){literal}($|[^\pL\pN])"
    return pc.match_substring_regex(source.issues["summary"], pattern, ignore_case=True).to_numpy()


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
    closed_later: Mask
    # Facts on the source, for the cautions: its last day, its size, and its issues with a date after today.
    data_ends: date
    source_size: int
    future_dated: int


@lru_cache(maxsize=8)
def snapshot_of(dataset: Dataset, as_of: date | None = None) -> Snapshot:
    """By default, on the last day of the data. The as-of date is never after today."""
    whole = _everything(dataset)
    as_of = min(as_of or whole.data_ends, today())
    day = day_number(as_of)
    rows = np.flatnonzero(whole.created <= day)
    updated, resolved = whole.updated[rows], whole.resolved[rows]
    closed_later = resolved > day
    words = {field: column.take(rows) for field, column in whole.words.items()}
    for field, word in _WHILE_OPEN.items():
        if not words[field].is_empty:
            words[field] = words[field].replacing(closed_later, word)
    return replace(
        whole,
        as_of=as_of,
        dataset=_described_on(whole, as_of),
        source_rows=rows,
        created=whole.created[rows],
        updated=np.where(updated > day, NO_DAY, updated),
        resolved=np.where(closed_later, NO_DAY, resolved),
        words=words,
        titles=Titles(dataset, rows),
        closed_later=closed_later,
    )


def _described_on(whole: Snapshot, as_of: date) -> Dataset:
    dataset = whole.dataset
    released = {name: day for name, day in dataset.release_dates.items() if day <= as_of}
    # A tracker that lists its planned versions would have listed the later releases among them.
    later = dataset.release_dates.keys() - released.keys() if dataset.unreleased else ()
    still_open_to_reports = ((whole.created > day_number(as_of)) & (whole.created <= day_number(today()))).any()
    if (whole.data_ends - as_of).days > YEAR_DAYS:  # today's use says little of that day's
        dataset = replace(dataset, stars=None, dependents=None)
    return replace(
        dataset,
        release_dates=released,
        unreleased=dataset.unreleased.union(later),
        archived=dataset.archived and not still_open_to_reports,
    )


@lru_cache(maxsize=8)
def _everything(dataset: Dataset) -> Snapshot:
    """The whole source as arrays, which all of its snapshots are cut from."""
    issues = dataset.issues
    assert issues is not None  # a count series has no snapshot
    created, updated, resolved = (days_of(issues[field]) for field in DATE_FIELDS)
    now = day_number(today())
    # A date after today is a mistake, and is passed over.
    last_seen = max(days.max(initial=NO_DAY, where=days <= now) for days in (created, updated, resolved))
    last_day = today() if last_seen == NO_DAY else day_date(last_seen)
    data_ends = min(max(last_day, dataset.observed_until or last_day), today())
    rows = np.arange(len(issues))
    return Snapshot(
        as_of=data_ends,
        dataset=replace(dataset, issues=None),
        source_rows=rows,
        created=created,
        updated=updated,
        resolved=resolved,
        words={field: Words.of(issues[field]) for field in _WORD_FIELDS},
        titles=Titles(dataset, rows),
        closed_later=np.zeros(len(issues), dtype=bool),
        data_ends=data_ends,
        source_size=len(issues),
        # A day's grace, for a tracker in a time zone ahead of ours.
        future_dated=int((np.maximum(created, resolved) > now + 1).sum()),
    )
