"""Colours that read on light and on dark. Each comes with a mark, a dash or a word."""

from itertools import cycle

from srgm_core.growth.models import MODELS

OBSERVED = "#7a8594"
FORECAST = "#3b82f6"
THRESHOLD = "#d1453b"

_GOOD, _FAIR, _BAD, _UNKNOWN = "#17804d", "#a86400", "#c2392f", "#667080"
VERDICT_COLOURS = {
    "adopt": _GOOD,
    "wait": _FAIR,
    "choose-another": _BAD,
    "not-enough-data": _UNKNOWN,
    "stop-testing": _GOOD,
    "keep-testing": _FAIR,
}

COLOURS = (
    "#a1724e",
    "#f28e2b",
    "#4e79a7",
    "#1a9e8f",
    "#6aa832",
    "#b06ad0",
    "#c9a227",
    "#e56aa8",
    "#17b0cf",
    "#8585e0",
    "#e15759",
)
DASHES = ([1, 0], [8, 3], [2, 2], [8, 3, 2, 3])
MODEL_COLOURS = dict(zip(MODELS, cycle(COLOURS)))
MODEL_DASHES = dict(zip(MODELS, cycle(DASHES)))
