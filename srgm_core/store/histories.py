"""Each component's repository, and the digest of its commits."""

from collections.abc import Collection, Sequence
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple
from weakref import WeakValueDictionary

from duckdb import DuckDBPyConnection

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.store.catalog import AMONG, Component, mark_changed, mark_touched
from srgm_core.store.claims import Claim
from srgm_core.store.packages import TiedPackages, with_packages
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.history.digest import read_digest, write_digest
from srgm_core.trackers.history.haul import Haul, Refs
from srgm_core.trackers.history.tag_dates import dates_of_tags
from srgm_core.trackers.history.tracing import trace
from srgm_core.trackers.traces import Traces

# A new release date or rule changes the revision, but not the traces.
_TRACES_IN_USE: WeakValueDictionary[tuple[object, ...], Traces] = WeakValueDictionary()


@dataclass(frozen=True)
class Upkeep:
    """Where a component's history is refreshed from, and how the last try went."""

    repository: str | None = None
    by_user: bool = False
    # Too large, or forgotten by the user: it is read again only when they give it.
    paused: bool = False
    note: str | None = None
    # The repository of the whole history that is kept, if there is one, and the fingerprint of its refs.
    traced_from: str | None = None
    refs: str | None = None
    # Whether any of its tags is a final version.
    has_releases: bool = False

    @property
    def is_current(self) -> bool:
        return self.traced_from is not None and self.note is None


class StoredHistory(NamedTuple):
    note: str | None
    repository: str
    refs: str | None
    digest: bytes | None
    # The releases whose dates the user has removed.
    removed: Collection[str] | None


def completed(
    dataset: Dataset, component: Component, history: StoredHistory | None, tied: TiedPackages | None
) -> Dataset:
    """The dataset with its history and its packages. The tags' dates lie under all others."""
    if history and history.note:
        dataset = replace(dataset, notes=(*dataset.notes, history.note))
    if history is None or history.digest is None:
        return with_packages(dataset, tied)
    key = component.id, component.name, component.read_at, history.repository, history.refs
    if (traces := _TRACES_IN_USE.get(key)) is None:
        haul, refs = read_digest(history.digest)
        traces = _TRACES_IN_USE[key] = trace(haul.log(history.repository, refs), dataset)
    tagged = dates_of_tags({**traces.tags, **traces.untraced}, dataset, history.removed or ())
    return with_packages(replace(dataset, release_dates={**tagged, **dataset.release_dates}, traces=traces), tied)


def histories_in(db: DuckDBPyConnection, components: Sequence[str]) -> dict[str, StoredHistory]:
    """For those of the components, given by id, that have one. The digests stay packed until each is read."""
    rows = db.execute(
        f"""SELECT component, note, traced_from, refs, commits,
        (SELECT list(version) FROM release_dates dates WHERE dates.component = histories.component AND released IS NULL)
        FROM histories WHERE component {AMONG}""",
        [" ".join(components)],
    ).fetchall()
    return {component: StoredHistory(*rest) for component, *rest in rows}


def history_notes(store: Store) -> dict[str, str]:
    """Why repositories were not read, by their components' names."""
    with store.reading() as db:
        query = "SELECT name, note FROM histories JOIN components ON id = component WHERE note IS NOT NULL"
        return dict(db.execute(query).fetchall())


def upkeep_of(store: Store, component: Component) -> Upkeep:
    with store.reading() as db:
        return _upkeep_in(db, component.id)


def _upkeep_in(db: DuckDBPyConnection, component: str) -> Upkeep:
    query = "SELECT * EXCLUDE (component, commits, arrived) FROM histories WHERE component = ?"
    return Upkeep(*db.execute(query, [component]).fetchone() or ())


def stored_haul(store: Store, component: Component) -> Haul:
    """The whole history, and what has arrived of a later one."""
    with store.reading() as db:
        digests = db.execute("SELECT commits, arrived FROM histories WHERE component = ?", [component.id]).fetchone()
    haul = Haul()
    for part, _ in map(read_digest, filter(None, digests or ())):
        haul.commits |= part.commits
        haul.annotations |= part.annotations
    return haul


def keep_history(claim: Claim, upkeep: Upkeep, haul: Haul | None = None, refs: Refs | None = None) -> None:
    """With `refs` the haul is whole, and replaces the history. Without, it is only kept for the next try."""
    digest = None if haul is None else write_digest(haul, refs or Refs({}, {}, ()))
    with claim.writing() as db:
        component = mark_changed(db, claim.name)
        if upkeep.by_user:
            mark_touched(db, claim.name)
        query = "DELETE FROM histories WHERE component = ? RETURNING commits, arrived"
        whole, arrived = db.execute(query, [component]).fetchone() or (None, None)
        digests = (digest, None) if refs else (whole, digest or arrived)
        _insert(db, component, upkeep, *digests)


def forget_history(store: Store, name: str) -> None:
    """A repository that the user gave makes way for the tracker's own. One that was found is not read again."""
    with store.writing(erasing=True) as db:
        component = mark_changed(db, name)
        mark_touched(db, name)
        upkeep = _upkeep_in(db, component)
        if not (upkeep.repository or upkeep.note):
            raise InputError(f"{quoted(name)} has no repository to forget. Give one with --repository.")
        db.execute("DELETE FROM histories WHERE component = ?", [component])
        if upkeep.repository and not upkeep.by_user:
            _insert(db, component, Upkeep(paused=True), None, None)


def _insert(db: DuckDBPyConnection, component: str, upkeep: Upkeep, whole: bytes | None, arrived: bytes | None) -> None:
    row = [component, *astuple(upkeep), whole, arrived]
    db.execute(f"INSERT INTO histories VALUES ({', '.join('?' * len(row))})", row)
