"""What a quiet tracker means: a project that has stopped, or one whose bugs are tracked in another place."""

from datetime import date, timedelta
from typing import Literal

from srgm_core.defects.counting.columns import day_number
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.dependencies.product.releases import History
from srgm_core.dependencies.product.standing import Standing

# Its issues are turned off; or they have stopped, or were always few, while the package goes on releasing.
Elsewhere = Literal["off", "silent", "tiny"]

# A tracker is quiet after so long without any issue. A release or a commit shows life for so long.
_QUIET, _FRESH = timedelta(days=728), timedelta(days=364)
# A project's last release often follows its last issue closely.
_LAST_WORDS = timedelta(weeks=8)
# In two years, so many releases make a busy package, and fewer issues a tiny tracker.
_BUSY, _TINY = 4, 10
# A silence of this length tells if so many issues were due. A short one needs more, as issues come in bursts.
_OVERDUE = {timedelta(weeks=26): 10, timedelta(weeks=13): 20}


def is_silent(standing: Standing, history: History) -> bool:
    """Whether its issues have stopped, and nothing else shows life."""
    sign_of_life = max(filter(None, (history.last_release, standing.last_activity)), default=date.min)
    since = _quiet_since(standing)
    return bool(since and standing.as_of and sign_of_life <= max(since, standing.as_of - _FRESH))


def looks_wrong(standing: Standing, ledger: Ledger, history: History) -> Elsewhere | None:
    """Whether it is silent or tiny while its package goes on releasing. Only the time that its data covers tells."""
    until = min(ledger.as_of, ledger.snapshot.data_ends)
    since, released = (
        _quiet_since(standing) or _overdue_since(standing, ledger, until),
        _released_lately(history, until),
    )
    if since and released and max(released) > since + _LAST_WORDS:
        return "silent"
    issues = int((ledger.issue_days > day_number(until - _QUIET)).sum())
    is_outnumbered = standing.is_too_small or issues < len(released)
    return "tiny" if is_outnumbered and not standing.is_partial and outgrows(history, issues, until) else None


def outgrows(history: History, issues: int, until: date) -> bool:
    """Whether a package releases too often for a tracker that got so few issues in two years."""
    return len(_released_lately(history, until)) >= _BUSY and issues < _TINY


def _quiet_since(standing: Standing) -> date | None:
    if standing.as_of is None or standing.is_partial:
        return None
    is_long_ago = standing.last_issue and standing.as_of - standing.last_issue > _QUIET
    return standing.stopped_on or (standing.last_issue if is_long_ago else None)


def _overdue_since(standing: Standing, ledger: Ledger, until: date) -> date | None:
    """Fresh releases make the checks of a verdict slow to call a stop. Here they are the very sign of a move."""
    last = standing.last_issue
    if last is None or standing.is_partial:
        return None
    due = int((ledger.issue_days > day_number(last - _FRESH)).sum()) * ((until - last) / _FRESH)
    return last if any(until - last >= silence and due >= least for silence, least in _OVERDUE.items()) else None


def _released_lately(history: History, until: date) -> list[date]:
    """The days with a release in the last two years. None of them, unless one is fresh."""
    days = {release.day for release in history.finals if release.day and not release.guessed}
    recent = [day for day in days if until - _QUIET < day <= until]
    return recent if max(recent, default=date.min) > until - _FRESH else []
