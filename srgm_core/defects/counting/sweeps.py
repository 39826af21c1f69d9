"""Old reports that were closed in bulk. Few of those have a fix, so each needs evidence of one."""

import numpy as np

from srgm_core.basics.arrays import Mask
from srgm_core.basics.folding import fold
from srgm_core.basics.versions import finals_in_order
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import NO_DAY, day_number
from srgm_core.defects.counting.rulings import Rulebook
from srgm_core.defects.counting.snapshot import Snapshot

_LEAST_IN_A_DAY, _OLD_DAYS = 10, 365
# Bots close the bugs that a release has shipped within these days.
DAYS_AFTER_A_RELEASE = 2


def closed_in_a_sweep(snapshot: Snapshot, book: Rulebook) -> Mask:
    """The issues of over a year that were closed with nine or more such in a day, and show no sign of a fix."""
    closed = snapshot.resolved
    is_old = (closed != NO_DAY) & (closed - snapshot.created > _OLD_DAYS)
    days, counts = np.unique(closed[is_old], return_counts=True)
    bulk_days = set(days[counts >= _LEAST_IN_A_DAY].tolist())
    if not bulk_days:
        return np.zeros_like(is_old)
    return is_old & np.isin(closed, list(bulk_days - _days_excused(snapshot))) & ~_shows_a_fix(snapshot, book)


def _days_excused(snapshot: Snapshot) -> set[int]:
    """An import from another tracker stamps its own day on all earlier closings. A release excuses its days only
    where no history can tell what it shipped."""
    dataset, closed = snapshot.dataset, snapshot.resolved
    releases = [] if dataset.traces else finals_in_order(dataset.release_dates)
    released = [day_number(dataset.release_dates[release.name]) for release in releases]
    import_day = int(closed[closed != NO_DAY].min())
    return {import_day, *(day + later for day in released for later in range(DAYS_AFTER_A_RELEASE + 1))}


def _shows_a_fix(snapshot: Snapshot, book: Rulebook) -> Mask:
    by_user = snapshot.words["resolution"].where(lambda word: book.chosen("resolution", word) == "count")
    return snapshot.fixes.is_traced | is_called_fixed(snapshot) | by_user


def is_called_fixed(snapshot: Snapshot) -> Mask:
    """By a word that somebody chose. GitHub's "completed" is its default, and a status such as Done gives no reason."""

    def means_fixed(word: str) -> bool:
        return vocabulary.resolution_fate(word) == "fixed" and fold(word) != "completed"

    by_status = snapshot.words["status"].where(lambda word: means_fixed(word) and "fix" in fold(word))
    return snapshot.words["resolution"].where(means_fixed) | by_status
