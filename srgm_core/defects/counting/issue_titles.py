"""The titles of a snapshot's issues. Each is read once for its source, whatever the as-of date."""

import re
from dataclasses import dataclass
from functools import lru_cache

import pyarrow.compute as pc

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.defects.titles.scores import title_scores
from srgm_core.trackers.dataset import Dataset

# Chinese and Japanese put no spaces between words.
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff]")


@dataclass(frozen=True)
class Titles:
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
