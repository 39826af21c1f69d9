"""Write a component's issues, and keep its weekly counts in step."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.trackers.dataset import ISSUE_SCHEMA, Dataset


@dataclass(frozen=True)
class Merge:
    """What became of the incoming rows. `size` is what the component now holds."""

    added: int
    updated: int
    size: int
    # Issues of which the store had a later state, and issues whose creation date changed.
    stale: int = 0
    redated: int = 0
    # The fields that the source lacks, and that kept their stored values.
    kept_fields: tuple[str, ...] = ()


def replace_issues(db: DuckDBPyConnection, component: str, dataset: Dataset) -> Merge:
    """The component then holds these issues and no others."""
    db.register("incoming", dataset.issues)
    known, _, _ = _overlap(db, component)
    db.execute("DELETE FROM issues WHERE component = ?", [component])
    db.execute("INSERT INTO issues BY NAME SELECT ? AS component, * FROM incoming", [component])
    size = _recount(db, component, dataset.absent)
    return Merge(size - known, known, size)


def merge_issues(db: DuckDBPyConnection, component: str, dataset: Dataset) -> Merge:
    """Add and update by key. The later state wins, and what one side does not hold comes from the other."""
    db.register("incoming", dataset.issues)
    _require_matchable(db, component, len(dataset.issues or ()))
    known, stale, redated = _overlap(db, component)
    lacking = frozenset(db.execute("SELECT absent FROM components WHERE id = ?", [component]).fetchall()[0][0])
    for field, keys in dataset.gaps.items():
        db.register(f"without_{field}", pa.table({"key": keys}))
    values = ", ".join(_merged_value(field, dataset, lacking) for field in ISSUE_SCHEMA.names)
    db.execute(
        f"""CREATE TEMP TABLE merged AS SELECT {values} FROM incoming
        LEFT JOIN (FROM issues WHERE component = ?) kept ON kept.key = incoming.key ORDER BY incoming.created, 1""",
        [component],
    )
    db.execute("DELETE FROM issues WHERE component = ? AND key IN (SELECT key FROM incoming)", [component])
    db.execute("INSERT INTO issues BY NAME SELECT ? AS component, * FROM merged", [component])
    db.execute("DROP TABLE merged")
    for field in dataset.gaps:
        db.unregister(f"without_{field}")
    size = _recount(db, component, dataset.absent & lacking)
    kept = tuple(field for field in ISSUE_SCHEMA.names if known and field in dataset.absent - lacking)
    return Merge(len(dataset.issues or ()) - known, known - stale, size, stale, redated, kept)


def remove_issues(db: DuckDBPyConnection, component: str, keys: Sequence[str]) -> int:
    """Returns the number of issues that remain."""
    db.register("incoming", pa.table({"key": pa.array(keys, pa.string())}))
    db.execute("DELETE FROM issues WHERE component = ? AND key IN (SELECT key FROM incoming)", [component])
    absent = db.execute("SELECT absent FROM components WHERE id = ?", [component]).fetchall()[0][0]
    return _recount(db, component, frozenset(absent))


def _require_matchable(db: DuckDBPyConnection, component: str, rows: int) -> None:
    """Rows without keys get keys that start with their creation time. Beside real keys, they would count twice."""
    twins = db.execute(
        """SELECT count(*) FROM incoming WHERE starts_with(key, created::VARCHAR) AND created IN (
            SELECT created FROM issues WHERE component = ? AND NOT starts_with(key, created::VARCHAR))""",
        [component],
    ).fetchall()[0][0]
    if twins > rows / 2:
        raise InputError(
            "The file has no issue keys, so its rows cannot be matched to the stored issues and would count twice. "
            "Nothing was changed. Export it with the key column, or import it under another name (--name)."
        )


def _merged_value(field: str, dataset: Dataset, not_kept: frozenset[str]) -> str:
    """SQL that picks a field from the stored or the incoming row. `not_kept` names the fields that the store lacks."""
    use_kept = "kept.updated > incoming.updated"
    # A category describes its status, and says nothing about another.
    is_bound = field == "category" and "status" not in dataset.absent
    still_true = "kept.status = incoming.status" if is_bound else "kept.key IS NOT NULL"
    if field == "fix_versions":  # a null says of each issue that its source lacked them
        use_kept = f"kept.{field} IS NOT NULL AND ({use_kept} OR incoming.{field} IS NULL)"
    elif field in not_kept:
        if field not in dataset.absent:
            return f"incoming.{field}"
        use_kept += f" OR (kept.key IS NOT NULL AND coalesce(incoming.{field}::VARCHAR, '') = '')"
    elif field in dataset.absent:
        use_kept += f" OR {still_true}"
    elif field in dataset.gaps:
        use_kept += f" OR ({still_true} AND incoming.key IN (FROM without_{field}))"
    return f"CASE WHEN {use_kept} THEN kept.{field} ELSE incoming.{field} END AS {field}"


def _overlap(db: DuckDBPyConnection, component: str) -> tuple[int, int, int]:
    """Count the incoming issues that are stored, that are stored in a later state, and whose creation date differs."""
    return db.execute(
        """SELECT count(*), count(*) FILTER (kept.updated > incoming.updated),
        count(*) FILTER (abs(date_diff('day', kept.created, incoming.created)) > 2)
        FROM issues kept JOIN incoming USING (key) WHERE component = ?""",
        [component],
    ).fetchall()[0]


def _recount(db: DuckDBPyConnection, component: str, absent: frozenset[str]) -> int:
    """Update the weekly counts and the absent fields. Returns the number of issues that the component has."""
    db.unregister("incoming")
    db.execute("UPDATE components SET absent = ? WHERE id = ?", [sorted(absent), component])
    db.execute("DELETE FROM weekly_counts WHERE component = ?", [component])
    db.execute(
        """INSERT INTO weekly_counts SELECT $1, date_trunc('week', day), sum(reported), sum(closed) FROM (
            SELECT created::DATE AS day, count(*) AS reported, 0 AS closed FROM issues WHERE component = $1 GROUP BY 1
            UNION ALL SELECT resolved::DATE, 0, count(*) FROM issues WHERE component = $1 GROUP BY 1
        ) WHERE day IS NOT NULL GROUP BY 2""",
        [component],
    )
    return db.execute("SELECT count(*) FROM issues WHERE component = ?", [component]).fetchall()[0][0]
