"""How much a title reads like a bug's: a logistic regression on its hashed features."""

from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from srgm_core.basics.arrays import Floats
from srgm_core.basics.resources import DATA
from srgm_core.defects.titles import forms
from srgm_core.defects.titles.features import features_of

# A weight for each bucket, and then the intercept.
WEIGHTS = DATA / "title_weights.npy"
# A title that names its own kind scores at least this far from nought.
OUTSPOKEN = 4.0

_CHARACTERS_READ = 200
_BATCH = 2048


def title_scores(titles: pa.Array | pa.ChunkedArray) -> Floats:
    """Each title's log-odds of being a bug's. NaN if it is empty or in another script; -inf for bots' housekeeping."""
    scores = np.full(len(titles), np.nan)
    if not pc.max(pc.binary_length(titles.cast(pa.large_string()))).as_py():
        return scores
    for start in range(0, len(titles), _BATCH):
        scores[start : start + _BATCH] = scores_by(_shipped_weights(), openings(titles.slice(start, _BATCH)))
    return scores


def openings(titles: pa.Array | pa.ChunkedArray) -> pa.Array:
    """As much of each title as is read, in one array without nulls."""
    cut = pc.utf8_slice_codeunits(titles.cast(pa.large_string()), 0, _CHARACTERS_READ)
    trimmed = pc.utf8_trim_whitespace(cut).fill_null("")
    return trimmed.combine_chunks() if isinstance(trimmed, pa.ChunkedArray) else trimmed


def scores_by(weights: Floats, titles: pa.Array) -> Floats:
    """The scores of a batch of `openings` under any weights, as the evaluation needs them."""
    scores = np.full(len(titles), weights[-1])
    for features in features_of(titles):
        scores += features.values * np.bincount(features.rows, weights[features.buckets], len(titles))
    scores[~forms.is_readable(titles)] = np.nan
    # What follows a template may be in any script, and fmin and fmax pass over its NaN.
    np.fmin(scores, -OUTSPOKEN, out=scores, where=forms.declares_other(titles))
    np.fmax(scores, OUTSPOKEN, out=scores, where=forms.declares_bug(titles))
    scores[forms.is_housekeeping(titles)] = -np.inf
    return scores


@cache
def _shipped_weights() -> Floats:
    return np.load(WEIGHTS, allow_pickle=False).astype(np.float64)
