"""Hold a collected component's issues against the tracker's counts and numbering."""

from datetime import date, datetime
from uuid import uuid4

import numpy as np
from duckdb import DuckDBPyConnection

from srgm_core.store.catalog import Component, component_in, now
from srgm_core.store.claims import Claim
from srgm_core.store.issue_rows import remove_issues
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import MOST_UNREAD_FIXES

# As SQL, for the trackers that are fetched newest first.
IS_OPEN = "(category = 'open' OR (resolved IS NULL AND category <> 'done' AND lower(status) <> 'closed'))"
# Every project has a few deleted or confidential issues, on top of any share.
_FEW = 5
_SHARE_OF_COUNTED = 0.1
# Older numbering is often a migration's, which left out the numbers of the pull requests.
_NUMBERING_DAYS = 730


def is_clearly_short(missing: int, expected: int, usual_share: float = _SHARE_OF_COUNTED) -> bool:
    return missing > _FEW + usual_share * expected


def find_gaps(
    db: DuckDBPyConnection, component: Component, usual_share: float, counted_open: int | None
) -> list[int] | None:
    """How many issues are missing, of how many: by the count of the open ones, or in a run of the newest numbers."""
    if counted_open and (component.has_old_open or not component.complete_from):
        missing = counted_open - len(open_keys_in(db, component))
        if is_clearly_short(missing, counted_open):
            return [missing, counted_open]
    numbers = db.execute(
        """WITH own AS (SELECT try_cast(key AS BIGINT) AS number, created FROM issues WHERE component = ?)
        SELECT number FROM own WHERE number >= ? AND created >= ?
        AND created >= (SELECT max(created) FROM own) - to_days(?::INTEGER) ORDER BY number DESC""",
        [component.id, component.gaps_accepted_to or 0, component.complete_from or date.min, _NUMBERING_DAYS],
    ).fetchnumpy()["number"]
    if not len(numbers):
        return None
    spans = numbers[0] - np.asarray(numbers) + 1
    absent = spans - np.arange(1, len(numbers) + 1)
    worst = int(np.argmax(absent - usual_share * spans))
    gap = [int(absent[worst]), int(spans[worst])]
    return gap if is_clearly_short(gap[0], gap[1], usual_share) else None


def open_keys_in(db: DuckDBPyConnection, component: Component) -> set[str]:
    return {
        key
        for (key,) in db.execute(f"SELECT key FROM issues WHERE component = ? AND {IS_OPEN}", [component.id]).fetchall()
    }


def open_keys(store: Store, component: Component) -> set[str]:
    with store.reading() as db:
        return open_keys_in(db, component)


def has_typed_issues(store: Store, component: Component) -> bool:
    with store.reading() as db:
        return bool(db.execute("FROM issues WHERE component = ? AND type <> '' LIMIT 1", [component.id]).fetchall())


def has_note(store: Store, component: Component, note: str) -> bool:
    with store.reading() as db:
        return bool(db.execute("FROM components WHERE id = ? AND ? IN notes", [component.id, note]).fetchall())


def fix_versions_unread_since(db: DuckDBPyConnection, component: str) -> datetime | None:
    """Where too many closed issues came without their Fix Versions: the earliest last change of those."""
    return db.execute(
        """SELECT if(avg((fix_versions IS NULL)::INTEGER) > ?, min(coalesce(updated, created))
        FILTER (fix_versions IS NULL), NULL) FROM issues WHERE component = ? AND resolved IS NOT NULL""",
        [MOST_UNREAD_FIXES, component],
    ).fetchall()[0][0]


def drop_departed(claim: Claim, departed: set[str], today: date) -> None:
    """Remove the open issues that the tracker's list no longer has, and note that it was checked."""
    with claim.writing() as db:
        component = component_in(db, claim.name).id
        db.execute(
            "UPDATE components SET open_checked = ?, open_pulls = open_pulls + ? WHERE id = ?",
            [today, len(departed), component],
        )
        if departed:
            size = remove_issues(db, component, sorted(departed))
            db.execute(
                "UPDATE components SET size = ?, revision = ?, read_at = ? WHERE id = ?",
                [size, uuid4().hex, now(), component],
            )
