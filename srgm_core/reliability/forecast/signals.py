"""What the forecast reads from a situation. Training gives each signal its weight.

No signal tells a fixed report from an unfixed one, and none may get a negative weight. So neither neglect nor one
more report can make a subject look better. Counts enter as logarithms, so that the weights act as powers.
"""

import math

import numpy as np

from srgm_core.defects.counting.columns import YEAR_DAYS
from srgm_core.defects.counting.fates import Reports
from srgm_core.reliability.forecast.situation import Situation

# Added to a count, so that no reports at all read as a slow pace, and have a logarithm.
_HALF_A_REPORT = 0.5
# No capped pace counts for more than this many times that of the last half year.
_CEILING = 1.5
# A young line's pace changes within a month. An old one's changes slowly, and needs more weeks to be seen at all.
_LEAST_MEMORY_WEEKS, _MEMORY_PER_WEEK = 4, 0.15
# Older lines than these come from a project of another size.
_LINES_COMPARED = 4
# The weight, in lines, of what the component's traffic alone suggests: less than one real line.
_PRIOR_LINES = 0.7
# That suggestion is a year's traffic for a new line, and falls with the root of the age plus these weeks.
_PRIOR_WEEKS = 2
# A tracker's first few days would give any pace at all.
_LEAST_WEEKS_SEEN = 4


def read_signals(situation: Situation) -> dict[str, float]:
    """The signals of the situation's tier, by name."""
    if situation.tier == "rolling":
        return _rolling(situation)
    since_release = situation.own.real.where(situation.own.real.ages < situation.age)
    memory = _LEAST_MEMORY_WEEKS + _MEMORY_PER_WEEK * situation.weeks
    own = {"pace": math.log(situation.real_share * _capped_pace(since_release, memory, situation.weeks))}
    if situation.tier in ("line", "component"):
        return own | _from_earlier_lines(situation)
    return own | {"reports": math.log(since_release.total + _HALF_A_REPORT)}


def _fading(reports: Reports, memory: float) -> float:
    """A count in which a report's weight falls by e over `memory` weeks."""
    return float(np.exp(-reports.ages / (7 * memory)) @ reports.weights)


def _pace(reports: Reports, memory: float, weeks_seen: float) -> float:
    """Reports a week, the latest weighing most."""
    fading_weeks = memory * -math.expm1(-weeks_seen / memory)
    return (_fading(reports, memory) + _HALF_A_REPORT) / fading_weeks


def _capped_pace(reports: Reports, memory: float, weeks_seen: float) -> float:
    """A release's first burst of reports does not come back, so it must not live on through a quiet half year."""
    last_half_year = (reports.within(26).total + _HALF_A_REPORT) / min(weeks_seen, 26)
    return min(_pace(reports, memory, weeks_seen), _CEILING * last_half_year)


def _from_earlier_lines(situation: Situation) -> dict[str, float]:
    """How long this component's lines go on drawing reports, which differs tenfold between projects."""
    earlier = [(line.age, line.reports.real) for line in situation.earlier]
    past_this_age = [reports.where(reports.ages < age - situation.age) for age, reports in earlier]
    past_a_year = [reports.where(reports.ages < age - YEAR_DAYS) for age, reports in earlier]

    reports = situation.component.real
    a_year = 52 * _capped_pace(reports.where(situation.has_version[reports.rows]), 26, math.inf)
    suggested = math.log1p(a_year * math.sqrt((1 + _PRIOR_WEEKS) / (situation.weeks + _PRIOR_WEEKS)))
    compared = [math.log1p(later.total) for later in past_this_age[-_LINES_COMPARED:]]
    usual = (sum(compared) + _PRIOR_LINES * suggested) / (len(compared) + _PRIOR_LINES)

    def lately(groups: list[Reports]) -> float:
        return math.log1p(sum(_fading(group, 52) for group in groups))

    return {
        "earlier": usual + math.log(situation.real_share),
        "long_lived": lately(past_a_year),
        "newest": float(situation.is_newest),
        "staying_behind": 0.0 if situation.is_newest else lately(past_this_age),
    }


def _rolling(situation: Situation) -> dict[str, float]:
    """Paces per half year. They read the last year alone, so a collection of one year gives the same."""
    reports = situation.own.real.within(52)
    weeks_seen = min(max(situation.span / 7, _LEAST_WEEKS_SEEN), 52)
    # The long memory sets the level, and the short one follows a project that is speeding up.
    return {f"last_{memory}": math.log(26 * _pace(reports, memory, weeks_seen)) for memory in (26, 8)}
