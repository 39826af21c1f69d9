"""The warning that an export stopped at a row limit. It stays until an import shows that the rest has come."""

from dataclasses import dataclass
from datetime import timedelta

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.trackers.dataset import Dataset

# Fewer rows may be a passing update, and a batch that starts later may have skipped one.
_LEAST_BATCH = 10
_WIDEST_GAP = timedelta(days=31)
# The share of its rows that must be in order, for an export to count as sorted by date.
_SORTED = 0.9


@dataclass(frozen=True)
class _CutShort:
    """`end` is "old" or "new" where the order of the rows shows which are missing."""

    warning: str = ""
    end: str | None = None
    claimed: int | None = None


def weigh_row_limit(db: DuckDBPyConnection, component: str, dataset: Dataset) -> str:
    """Store and return the warning that applies after this import. Call it before the issues are written."""
    query = "SELECT coalesce(cut_short, ''), cut_end, claimed FROM components WHERE id = ?"
    earlier = _CutShort(*db.execute(query, [component]).fetchall()[0])
    if not (earlier.warning or dataset.cut_short):
        return ""
    db.register("batch", dataset.issues)
    cut = _after_import(db, component, earlier, dataset)
    db.unregister("batch")
    db.execute(
        "UPDATE components SET cut_short = ?, cut_end = ?, claimed = ? WHERE id = ?",
        [cut.warning, cut.end, cut.claimed, component],
    )
    return cut.warning


def _after_import(db: DuckDBPyConnection, component: str, earlier: _CutShort, dataset: Dataset) -> _CutShort:
    stored, known = db.execute(
        "SELECT count(*), count(*) FILTER (key IN (SELECT key FROM batch)) FROM issues WHERE component = ?", [component]
    ).fetchall()[0]
    added = len(dataset.issues or ()) - known
    if not added:
        return earlier
    if dataset.cut_short:
        cut = _CutShort(dataset.cut_short, _missing_end(dataset.issues), dataset.claimed)
        return _CutShort() if cut.claimed and stored + added >= cut.claimed else cut
    if earlier.claimed:
        return _CutShort() if stored + added >= earlier.claimed else earlier
    return _CutShort() if known == stored or _continues(db, component, earlier.end) else earlier


def _missing_end(issues: pa.Table) -> str | None:
    steps = np.sign(np.diff(issues["created"].cast(pa.int64()).to_numpy()))
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if max(forward, backward) <= _SORTED * (forward + backward):
        return None
    return "new" if forward > backward else "old"


def _continues(db: DuckDBPyConnection, component: str, end: str | None) -> bool:
    """Whether the imported issues start where the stored ones stop."""
    if end is None:
        return False
    before, after = "(SELECT min(created) FROM kept) - created", "created - (SELECT max(created) FROM kept)"
    beyond = before if end == "old" else after
    rows, gap = db.execute(
        f"""WITH kept AS (FROM issues WHERE component = ?)
        SELECT count(*), min(gap) FROM (SELECT {beyond} AS gap FROM batch WHERE key NOT IN (SELECT key FROM kept))
        WHERE gap >= INTERVAL 0 DAY""",
        [component],
    ).fetchall()[0]
    return rows >= _LEAST_BATCH and gap <= _WIDEST_GAP
