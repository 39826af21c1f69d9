"""Colours that read on light and on dark. Each comes with a mark, a dash or a word."""

from itertools import cycle

from srgm_core.reliability.growth.models import MODELS

OBSERVED = "#7a8594"
FORECAST = "#3b82f6"
FAN = "rgba(59, 130, 246, 0.22)"
KNOWN, HIDDEN, UNRELEASED = "#2456b3", "#7fb0fb", "#d99a2b"
RANGE = "rgba(122, 133, 148, 0.55)"
THRESHOLD = "#e0483d"

_GOOD, _FAIR, _BAD, _UNKNOWN = "#17804d", "#a86400", "#c2392f", "#667080"
VERDICT_COLOURS = {
    "adopt": _GOOD,
    "wait": _FAIR,
    "choose-another": _BAD,
    "not-enough-data": _UNKNOWN,
    "stop-testing": _GOOD,
    "keep-testing": _FAIR,
    # An adopt on thin evidence, and a figure that has no verdict yet.
    "thin": "#64786b",
    "neutral": "#3d5a80",
}

# None of the method's eight is blue, which is the forecast's.
COLOURS = (
    *("#a1724e", "#6aa832", "#f28e2b", "#1a9e8f", "#c94f7c", "#b06ad0", "#c9a227", "#ee8fc0"),
    *("#17b0cf", "#8585e0", "#4e79a7"),
)
DASHES = ([1, 0], [8, 3], [2, 2], [8, 3, 2, 3])
MODEL_COLOURS = dict(zip(MODELS, cycle(COLOURS)))
MODEL_DASHES = dict(zip(MODELS, cycle(DASHES)))
