"""Titles as hashed words, pairs of words and runs of letters. The hashes are the same on every machine."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from srgm_core.basics.arrays import Floats, Ints
from srgm_core.defects.titles.forms import matching

# Words that say the same thing share a feature, so that a rare word is weighed with its common fellows.
_GROUPS = (
    # A collapse.
    r"crash\w*|segfault\w*|segmentation|sig(segv|abrt|bus|ill|fpe)|panic\w*|abort(s|ed)|core dump\w*|ice|npe|oom|fatal"
    r"|traceback|assertion|overflows?|underflow|out of (bounds|range|memory)|use.after.free|double.free|dies|explodes",
    r"hangs?|hanging|freez\w+|frozen|stuck|deadlock\w*|infinite|endless|forever|unresponsive|stalls?|leak\w*|race"
    r"|times out|timed out",
    r"\w*(error|exception)s?|throws?|throwing|thrown|raises|raised",
    r"fail|fails|failed|failing|failures?|broken?|breaks|regress\w+|flaky|buggy|bugs?|glitch\w*|corrupt\w*",
    # A wrong result.
    r"wrong\w*|incorrect\w*|invalid|unexpected\w*|inconsisten\w+|improper\w*|erroneous\w*|spurious\w*|inaccurate\w*"
    r"|bad|badly|bogus|weird\w*|strange\w*|odd|garbled|malformed|mismatch\w*|mis(align|plac|handl|pars|lead|calc)\w+"
    r"|false (positive|negative)s?|properly|correctly|as expected",
    r"ignored|ignores|lost|loses|disappear\w*|vanish\w*|dropped|drops|truncated|duplicated|twice|blank|empty|cut off"
    r"|flicker\w*|overlap\w*|overwrit(es|ten)|resets|skipped|skips|swallow\w+|silently|stale|undefined|null|nil|nan",
    r"(does|do|did|is|are|was|wo|will)( not|n.?t)|not (work|show|be|load|updat|render|display|appl|respect|found)\w*"
    r"|no longer|anymore|never|stop(s|ped)|no effect",
    r"can.?t|can ?not|could( not|n.?t)|unable|impossible",
    r"when|after|while|if|causes?|causing|results in|leads to|since|despite|even (if|when|though)|sometimes|randomly",
    r"problems?|issues?|trouble",
    r"^\W*fix\w*",
    # A request, by its opening verb or by its words.
    r"(^\W*|[:\]] +)(add|allow|support|implement|provide|expose|enable|introduce|create|offer|let|make|extend|include"
    r"|integrate|publish|accept|permit|show|export|generate|new)",
    r"(^\W*|[:\]] +)(remove|refactor|rename|move|migrate|replace|deprecate|drop|clean ?up|simplify|split|merge|unify"
    r"|update|upgrade|bump|switch|convert|port|rewrite|improve|optimi[sz]e|reduce|use|consider|investigate|evaluate"
    r"|revisit|rework|redesign|extract|consolidate|standardi[sz]e|speed up|document|clarify|write|release|prepare)",
    r"features?|requests?|proposals?|suggest\w+|ideas?|enhanc\w+|improvements?|rfc|wish\w*|ability|option to|way to"
    r"|support for|please|would|nice|better|easier|configurable|customi[sz]\w+|optional\w*|roadmap|tracking",
    r"how (to|do|can|does|should|i)|questions?|possible to|best (way|practice)s?|help|advice|plans?"
    r"|(^\W*|[:\]] +)(how|what|where|which|is|are|does|any|should|can (i|we|you))",
    r"docs?|documentation|readme|tutorials?|examples?|guides?|typos?|changelog|license|website|wiki",
)
CUES = (*(rf"(?i)\b({group})\b" for group in _GROUPS), r"\?\s*$")
BUCKETS = 60_000

_Hashes = NDArray[np.uint64]
_Bytes = NDArray[np.uint8]

_RUN_LENGTHS = (3, 4, 5)
_CUE_VALUE = 1.0
_SPACE = ord(" ")
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_FOLDED = np.frombuffer(
    bytes(range(256)).lower().translate(bytes.maketrans(b"123456789" + bytes(range(32)), b"0" * 9 + b" " * 32)),
    dtype=np.uint8,
)
_IN_WORD = np.array([chr(byte).isalnum() or byte > 127 for byte in range(256)])


@dataclass(frozen=True)
class Features:
    """One sort of feature: each occurrence's title and bucket, and for each title the value of one occurrence."""

    rows: Ints
    buckets: Ints
    values: Floats


def features_of(titles: pa.Array) -> Iterator[Features]:
    """The features of titles that hold no null. Takes memory in proportion to their text, so pass a batch at a time."""
    text, rows = _padded_bytes(titles)
    folded = _FOLDED[text]
    words, starts = _words(text, folded)
    word_rows = rows[starts]
    follows = word_rows[1:] == word_rows[:-1]
    pairs = (_mixed(words[:-1]) + words[1:])[follows]
    opens = np.diff(word_rows, prepend=-1) > 0
    yield _features(words, word_rows, len(titles))
    yield _features(pairs, word_rows[1:][follows], len(titles))
    # "Add" and "Support" mean most at the start.
    yield _features(~words[opens], word_rows[opens], len(titles), weight=0.5)
    for length in _RUN_LENGTHS:
        yield _features(*_runs(folded, rows, length), len(titles))
    for bucket, cue in enumerate(CUES):
        cued = np.flatnonzero(matching(titles, cue))
        yield Features(cued, np.full(len(cued), bucket), np.full(len(titles), _CUE_VALUE))


def _padded_bytes(titles: pa.Array) -> tuple[_Bytes, Ints]:
    """The titles' UTF-8 in one array with a space on either side of each, and the title of every byte."""
    titles = titles.cast(pa.large_string())
    _, offset_buffer, text_buffer = titles.buffers()
    offsets = np.frombuffer(offset_buffer, dtype=np.int64)[titles.offset : titles.offset + len(titles) + 1]
    text = np.frombuffer(text_buffer or b"", dtype=np.uint8)[offsets[0] : offsets[-1]]
    edges = np.repeat(offsets - offsets[0], 2)[1:-1]
    return np.insert(text, edges, _SPACE), np.repeat(np.arange(len(titles)), np.diff(offsets) + 2)


def _words(text: _Bytes, folded: _Bytes) -> tuple[_Hashes, Ints]:
    """Each word's hash and where it starts. "ValueError" is two words, and each mark of punctuation is one."""
    in_word = _IN_WORD[text]
    is_small = (text >= ord("a")) & (text <= ord("z"))
    is_capital = (text >= ord("A")) & (text <= ord("Z"))
    continues = np.zeros(len(text), dtype=bool)
    continues[1:] = in_word[1:] & in_word[:-1] & ~(is_capital[1:] & is_small[:-1])
    places = np.flatnonzero(folded != _SPACE)
    is_first = ~continues[places]
    firsts = np.flatnonzero(is_first)
    depths = np.arange(len(places)) - firsts[np.cumsum(is_first) - 1]
    letters = _mixed((depths * 256 + folded[places]).astype(np.uint64))
    return np.add.reduceat(_mixed(letters), firsts), places[firsts]


def _runs(folded: _Bytes, rows: Ints, length: int) -> tuple[_Hashes, Ints]:
    """Every run of so many bytes within a title, packed into one number, and its title."""
    count = max(len(folded) - length + 1, 0)
    packed = np.zeros(count, dtype=np.uint64)
    for step in range(length):
        packed <<= np.uint64(8)
        packed |= folded[step : step + count]
    within = rows[:count] == rows[length - 1 :]
    return packed[within], rows[:count][within]


def _mixed(hashes: _Hashes) -> _Hashes:
    product = hashes * _MIXER
    return product ^ (product >> np.uint64(29))


def _features(hashes: _Hashes, rows: Ints, titles: int, weight: float = 1.0) -> Features:
    """Features scaled by each title's count of them, so that a long title is no surer than a short one."""
    buckets = ((hashes * _MIXER) >> np.uint64(32)) * np.uint64(BUCKETS - len(CUES)) >> np.uint64(32)
    counts = np.bincount(rows, minlength=titles)
    return Features(rows, len(CUES) + buckets.view(np.int64), weight / np.sqrt(np.maximum(counts, 1)))
