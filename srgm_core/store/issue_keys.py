"""Match stored issues to imported ones whose keys differ: moved issues, or #12 against owner/name#12."""

from collections.abc import Collection
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from srgm_core.store.catalog import Component
from srgm_core.trackers.dataset import Dataset

_DIGITS = "0123456789"
_PLAIN = frozenset({"", "#"})
# Two exports may give one moment in different zones.
_SAME_ISSUE = """kept.summary = offered.summary AND abs(date_diff('minute', kept.created, offered.created)) <= 24 * 60
    AND (date_diff('minute', kept.created, offered.created) % 15 = 0
        OR kept.created = kept.created::DATE OR offered.created = offered.created::DATE)"""


def with_matching_keys(db: DuckDBPyConnection, existing: Component, dataset: Dataset) -> tuple[Dataset, int]:
    """The dataset with the store's keys, and the number of moved issues. Stored keys may change too."""
    assert dataset.issues is not None
    component, keys = existing.id, dataset.issues["key"]
    # The usual case of one project shows in the first and the last key, which are far quicker to find.
    ends = db.execute("SELECT min(key), max(key) FROM issues WHERE component = ?", [component]).fetchall()[0]
    if len({key.rstrip(_DIGITS) for key in (*ends, *pc.min_max(keys).as_py().values()) if key}) < 2:
        return dataset, 0
    offered = set(pc.ascii_rtrim(keys, _DIGITS).unique().to_pylist())
    query = "SELECT DISTINCT rtrim(key, ?) FROM issues WHERE component = ?"
    stored = {stem for (stem,) in db.execute(query, [_DIGITS, component]).fetchall()}
    db.register("offered", dataset.issues)
    moved = 0
    if offered <= _PLAIN and (stem := _repository(db, component, stored, dataset.address)):
        dataset = _qualified(dataset, stem)
    elif stored <= _PLAIN and (stem := _repository(db, component, offered, existing.web_address)):
        db.execute("UPDATE issues SET key = ? || ltrim(key, '#') WHERE component = ?", [stem, component])
        db.execute("UPDATE components SET web_address = NULL WHERE id = ?", [component])
    elif sum(stem.endswith("-") for stem in offered | stored) > 1:
        moved = _follow_moves(db, component)
    db.unregister("offered")
    return dataset, moved


def _repository(db: DuckDBPyConnection, component: str, stems: Collection[str], address: str | None) -> str | None:
    """Which of several repositories, each a stem such as owner/name#, the side with plain numbers belongs to."""
    if not (repositories := [stem for stem in stems if stem.endswith("#") and stem not in _PLAIN]):
        return None
    home = (address or "").lower().removesuffix("/-/issues")
    if named := [stem for stem in repositories if home.endswith(f"/{stem[:-1].lower()}")]:
        return max(named, key=len)
    shared = db.execute(
        f"""SELECT rtrim(if(kept.key LIKE '_%#%', kept.key, offered.key), ?) FROM issues kept JOIN offered
        ON split_part(kept.key, '#', -1) = split_part(offered.key, '#', -1) AND {_SAME_ISSUE}
        WHERE component = ? GROUP BY 1 ORDER BY count(*) DESC, 1""",
        [_DIGITS, component],
    ).fetchall()
    return next((stem for (stem,) in shared if stem in repositories), None)


def _qualified(dataset: Dataset, stem: str) -> Dataset:
    def qualify(keys: pa.Array) -> pa.Array:
        return pc.binary_join_element_wise(stem, pc.ascii_ltrim(keys, "#"), "")

    assert dataset.issues is not None
    issues = dataset.issues.set_column(0, "key", qualify(dataset.issues["key"]))
    gaps = {field: qualify(keys) for field, keys in dataset.gaps.items()}
    # One repository's address would give wrong links to the others' issues.
    return replace(dataset, issues=issues, gaps=gaps, address=None)


def _follow_moves(db: DuckDBPyConnection, component: str) -> int:
    """The store keeps no ids. A moved issue is the only one with its title and its minute of creation."""
    return db.execute(
        """UPDATE issues SET key = moves.new FROM (
            SELECT kept.key AS old, offered.key AS new
            FROM (FROM issues WHERE component = $1 AND key NOT IN (SELECT key FROM offered)) kept
            JOIN (FROM offered WHERE key NOT IN (SELECT key FROM issues WHERE component = $1)) offered
            ON kept.summary = offered.summary
                AND date_trunc('minute', kept.created) = date_trunc('minute', offered.created)
            WHERE kept.summary != '' AND kept.created != kept.created::DATE
                AND rtrim(kept.key, $2) != rtrim(offered.key, $2)
            QUALIFY count(*) OVER (PARTITION BY kept.key) = 1 AND count(*) OVER (PARTITION BY offered.key) = 1
        ) moves WHERE component = $1 AND key = moves.old""",
        [component, _DIGITS],
    ).fetchall()[0][0]
