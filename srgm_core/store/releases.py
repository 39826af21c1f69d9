"""A component's release dates, and its versions that are not out yet. A version with a date is always out."""

from collections.abc import Container, Iterable, Mapping
from datetime import date

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.versions import above_all, read_version
from srgm_core.trackers.dataset import Releases


def still_unreleased(earlier: Iterable[str], dated: Iterable[str], listed: Releases) -> frozenset[str]:
    """The versions that are not out, from those marked `earlier`, those `dated` earlier, and a new list."""
    out = {*dated, *listed.dates, *listed.undated}
    # An old draft's final release may be on a page of the list that was not read.
    drafts = {version.name for version in above_all(listed.drafts, out)}
    same_as_out = set(map(_identity, out))
    return frozenset(name for name in {*earlier, *listed.planned, *drafts} if _identity(name) not in same_as_out)


def _identity(name: str) -> object:
    """Equal for 2.0 and v2.0.0."""
    version = read_version(name)
    return (version.package, version.order) if version else name


def write_releases(db: DuckDBPyConnection, component: str, listed: Releases, by_user: bool) -> None:
    """The tracker's dates never replace the user's, and go when it withdraws their releases."""
    if listed.whole_since:
        db.execute(
            """DELETE FROM release_dates WHERE component = ? AND NOT by_user AND released >= ?
            AND version NOT IN (SELECT unnest(?::VARCHAR[]))""",
            [component, listed.whole_since, [*listed.dates, *listed.undated, *listed.tags]],
        )
    _write_dates(db, component, listed.dates, by_user)
    marks = db.execute("DELETE FROM unreleased WHERE component = ? RETURNING version, by_user", [component]).fetchall()
    users = {version for version, is_users in marks if is_users}
    # A plan that the tracker no longer lists was dropped or renamed.
    earlier = users if listed.is_current else dict(marks)
    unreleased = sorted(still_unreleased(earlier, dates_in(db, component), listed))
    if by_user:
        users |= listed.planned | listed.drafts
    if unreleased:
        owners = [version in users for version in unreleased]
        db.execute("INSERT INTO unreleased SELECT ?, unnest(?), unnest(?)", [component, unreleased, owners])


def forget_releases(db: DuckDBPyConnection, component: str, versions: Iterable[str], dated: Container[str]) -> None:
    """Remove the versions' marks as not out yet, and their dates. An empty row keeps any but the user's date away."""
    for version in versions:
        chosen = [component, version]
        db.execute("DELETE FROM unreleased WHERE component = ? AND version = ?", chosen)
        if version in dated:
            db.execute("DELETE FROM release_dates WHERE component = ? AND version = ?", chosen)
            db.execute("INSERT INTO release_dates VALUES (?, ?, NULL, true)", chosen)


def dates_in(db: DuckDBPyConnection, component: str) -> dict[str, date]:
    query = "SELECT version, released FROM release_dates WHERE component = ? AND released IS NOT NULL"
    return dict(db.execute(query, [component]).fetchall())


def _write_dates(db: DuckDBPyConnection, component: str, dates: Mapping[str, date], by_user: bool) -> None:
    if not dates:
        return
    db.register("dates", pa.table({"version": list(dates), "released": pa.array(dates.values(), pa.date32())}))
    db.execute(
        """DELETE FROM release_dates WHERE component = ? AND version IN (SELECT version FROM dates)
        AND (? OR NOT by_user)""",
        [component, by_user],
    )
    db.execute(
        """INSERT INTO release_dates SELECT $1, version, released, $2 FROM dates
        WHERE version NOT IN (SELECT version FROM release_dates WHERE component = $1)""",
        [component, by_user],
    )
    db.unregister("dates")
