"""What the forecast may read from a situation. Training chooses among these.

No signal tells a fixed report from an unfixed one, and each that counts reports may only raise the forecast.
So neither neglect nor one more report can make a subject look better.
"""

import math
from collections.abc import Mapping

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.forecast.situation import Situation, Tier

_OWN = ("pace", "age", "reports")
_COMPONENT = ("earlier", "newest", "old_traffic", "traffic", "newest_for", "newer", "unstable", "opens_series")
# The first of each tier is always used.
CANDIDATES: Mapping[Tier, tuple[str, ...]] = {
    "line": (*_OWN, *_COMPONENT),
    "component": (*_OWN, *_COMPONENT),
    "release": _OWN,
    "counts": _OWN,
    "rolling": ("last_26", "last_8", "last_52", "issues"),
}
RISING = {"pace", "reports", "earlier", "old_traffic", "traffic", "last_8", "last_26", "last_52", "issues"}

# No pace counts for more than this many times that of the last half year.
_CEILING = 1.5
_LINES_COMPARED = 4
# The weight, in lines, of what the component's traffic alone suggests.
_PRIOR_LINES = 0.7


def read_signals(situation: Situation) -> dict[str, float]:
    """Every candidate signal of the situation's tier."""
    if situation.tier == "rolling":
        return _rolling(situation)
    return _own(situation) | (_component(situation) if situation.tier in ("line", "component") else {})


def _fading(ages: Ints, weeks: float) -> float:
    """A count in which a report's weight falls by e over so many weeks."""
    return float(np.exp(-ages / (7 * weeks)).sum())


def _ceiling(ages: Ints, weeks: float) -> float:
    """The most that a weekly pace may be. A fading count alone would keep an old burst alive through a quiet year."""
    return _CEILING * ((ages < 182).sum() + 0.5) / min(weeks, 26)


def _own(situation: Situation) -> dict[str, float]:
    weeks, ages = situation.weeks, situation.own.real.ages
    ages, memory = ages[ages < situation.age], 4 + 0.15 * weeks
    per_week = (_fading(ages, memory) + 0.4) / (memory * -math.expm1(-weeks / memory) + 1)
    return {
        "pace": math.log(situation.real_share * min(per_week, _ceiling(ages, weeks))),
        "age": math.log(weeks + 2),
        "reports": math.log(len(ages) + 0.5),
    }


def _component(situation: Situation) -> dict[str, float]:
    reports = situation.component.real
    named = reports.ages[situation.has_version[reports.rows]]
    traffic = math.log1p(min(2 * _fading(named, 26), 52 * _ceiling(named, 26)))
    # What each earlier line went on to get after it was as old as this one is now.
    later = [(ages := one.reports.real.ages)[ages < one.age - situation.age] for one in situation.earlier]
    compared = [math.log1p(len(ages)) for ages in later[-_LINES_COMPARED:]]
    suggested = traffic - math.log(situation.weeks + 2) / 2 + 0.5
    usual = (sum(compared) + _PRIOR_LINES * suggested) / (len(compared) + _PRIOR_LINES)
    return {
        "earlier": usual + math.log(situation.real_share),
        "newest": 0.0 if situation.newer else 1.0,
        "old_traffic": math.log1p(sum(_fading(ages, 52) for ages in later)) if situation.newer else 0.0,
        "traffic": traffic,
        "newer": math.log1p(len(situation.newer)),
        "newest_for": 0.0 if situation.newer else math.log(situation.weeks + 2),
        "unstable": 1.0 if situation.numbers[0] == 0 else 0.0,
        "opens_series": 0.0 if any(situation.numbers[1 if situation.tier == "line" else 2 :]) else 1.0,
    }


def _rolling(situation: Situation) -> dict[str, float]:
    """Reports per half year, at three lengths of memory. A year is all that is read, so a year is enough."""
    ages, seen = situation.own.real.within(52).ages, min(max(situation.span / 7, 4), 52)
    paces = {}
    for memory in (8, 26, 52):
        per_week = (_fading(ages, memory) + 0.5) / (memory * -math.expm1(-seen / memory))
        paces[f"last_{memory}"] = math.log(26 * min(per_week, _ceiling(ages, seen) + 1 / 26))
    return paces | {"issues": math.log(1 + 26 * situation.issues / seen)}
