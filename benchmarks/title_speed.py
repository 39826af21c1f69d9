"""The processor time and the memory that invented titles take to score, and the time to adjust the scores."""

import time
import tracemalloc
from functools import partial

import numpy as np
import pyarrow as pa

from benchmarks.timing import median_seconds
from srgm_core.defects.titles.chances import chances_of
from srgm_core.defects.titles.scores import title_scores

_WORDS = (
    "Add support for the kettle crashes when pouring twice ValueError in Teapot.brew() 2.1 how to café does not work"
)
_POOL = 10_000


def invented_titles(count: int, words: int) -> pa.ChunkedArray:
    picks = np.random.default_rng(0).choice(_WORDS.split(), (min(count, _POOL), words))
    return pa.chunked_array([pa.array([" ".join(title) for title in picks.tolist()])] * max(count // _POOL, 1))


def peak_megabytes(titles: pa.ChunkedArray) -> float:
    """Of numpy's arrays, the scores included. Arrow holds only one batch of titles at a time."""
    tracemalloc.start()
    title_scores(titles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


if __name__ == "__main__":
    for count, words in ((100_000, 10), (1_000_000, 10), (10_000, 1000)):
        titles = invented_titles(count, words)
        start = time.process_time()
        title_scores(titles)
        took = time.process_time() - start
        print(f"Scoring {count:,} titles of {words} words: {took:.2f} s, {peak_megabytes(titles):.0f} MB")
    for count in (5_000, 1_000_000):
        random = np.random.default_rng(0)
        marks = random.integers(3, size=count)
        adjust = partial(chances_of, random.normal(marks == 1, 1.5), marks == 1, marks == 2)
        print(f"Adjusting {count:,} scores: {1000 * median_seconds(adjust, 9):.1f} ms")
