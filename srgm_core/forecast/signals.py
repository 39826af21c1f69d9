"""What the forecast reads from a series. Each signal is a logarithm."""

import math

import numpy as np

from srgm_core.arrays import Ints
from srgm_core.series.weekly import Series

# The signals of each tier, the richest first. A series uses the first tier that it can fill.
TIERS = {
    "component": ("defects", "weeks", "fix_pace", "fix_delay", "newer_releases"),
    "release": ("defects", "weeks", "fix_pace"),
    "counts": ("defects", "weeks", "report_pace"),
}
SPREAD_SIGNALS = ("defects", "weeks")

# An event's weight falls by e over this share of the release's age.
_MEMORY = 0.25


def read_signals(series: Series) -> dict[str, float]:
    """Every signal that the series can give."""
    weeks = len(series.weekly)
    signals = {
        "defects": math.log(series.found),
        "weeks": math.log(weeks),
        "report_pace": _pace(np.arange(1, weeks + 1), series.weekly, weeks),
    }
    if series.fix_weeks is not None:
        signals["fix_pace"] = _pace(series.fix_weeks, np.ones_like(series.fix_weeks), weeks)
    if background := series.background:
        # Three imagined fixes of ordinary delay steady a component that has few.
        signals["fix_delay"] = float(np.log1p(background.fix_delays).sum() + 3) / (len(background.fix_delays) + 3)
        signals["newer_releases"] = math.log1p(background.newer_releases)
    return signals


def tier_of(signals: dict[str, float]) -> str:
    """The richest tier that the signals fill."""
    return next(tier for tier, names in TIERS.items() if signals.keys() >= set(names))


def _pace(event_weeks: Ints, counts: Ints, weeks: int) -> float:
    return math.log(0.3 + counts @ np.exp((event_weeks - weeks - 0.5) / (_MEMORY * weeks)))
