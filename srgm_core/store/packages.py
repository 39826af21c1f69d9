"""The package service's answers, and the ties between packages and components."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

import pyarrow as pa
from duckdb import DuckDBPyConnection

from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.basics.versions import names_meant
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.choosing import choose_tracker
from srgm_core.dependencies.packages.dating import finals_among, release_dates_with
from srgm_core.dependencies.packages.facts import PackageFacts, Sighting, Tie, Versions
from srgm_core.store.catalog import AMONG, components_in, named
from srgm_core.store.releases import still_unreleased
from srgm_core.store.store_file import UPGRADING, Store
from srgm_core.trackers.dataset import Dataset, PackageNote, Releases


def stored_facts(store: Store, packages: Iterable[Package]) -> dict[Package, PackageFacts]:
    """What has been looked up, however long ago. Nothing is sent."""
    purls = [package.purl for package in packages]
    if not purls or store.state is None:
        return {}
    with store.reading() as db:
        return facts_in(db, purls)


def facts_in(db: DuckDBPyConnection, purls: Sequence[str]) -> dict[Package, PackageFacts]:
    # As one text, since DuckDB binds a long list slowly. A package URL has no space.
    query = f"SELECT * EXCLUDE (purl) FROM packages WHERE purl {AMONG}"
    found = [_facts(*row) for row in db.execute(query, [" ".join(purls)]).fetchall()]
    return {facts.package: facts for facts in found}


def _facts(kind: str, namespace: str, name: str, versions: str, links: str, *plain: Any) -> PackageFacts:
    looked_up, known, newest, deprecated, reason, archived, dependents = plain
    package, linked = Package(kind, namespace, name), tuple(Link(*link) for link in json.loads(links))
    return PackageFacts(
        package, looked_up, known, Versions(versions), newest, deprecated, reason, archived, dependents, linked
    )


def keep_facts(store: Store, found: Collection[PackageFacts]) -> None:
    """One write for all of them. A component is marked as changed only if something about its packages has."""
    if not found:
        return
    with store.writing() as db:
        earlier = facts_in(db, [facts.package.purl for facts in found])
        found = [facts.after(earlier.get(facts.package)) for facts in found]
        as_if_new = {replace(earlier[it.package], looked_up=it.looked_up) for it in found if it.package in earlier}
        _replace_rows(db, "packages", list(map(_row, found)))
        _mark_components(db, [facts.package for facts in found if facts not in as_if_new])


def _row(facts: PackageFacts) -> tuple[object, ...]:
    links = json.dumps([(link.kind, link.url) for link in facts.links])
    retired = facts.deprecated, facts.deprecation_reason, facts.archived
    plain = facts.looked_up, facts.known, facts.newest, *retired, facts.dependents
    return *_identity(facts.package), facts.versions.text, links, *plain


def keep_sighting(store: Store, sighting: Sighting) -> None:
    with store.writing() as db:
        db.execute("DELETE FROM sightings WHERE address = ?", [sighting.address])
        db.execute("INSERT INTO sightings VALUES (?, ?, ?, ?, ?, ?, ?)", astuple(sighting))


def stored_ties(store: Store) -> Mapping[Package, Tie]:
    """Every tie, without opening the file if it has not changed."""
    state = store.state
    return {} if state is None else _ties(store.path, state, UPGRADING.get().on_reading)


@lru_cache(maxsize=4)
def _ties(path: Path, _state: object, _upgrades: bool) -> dict[Package, Tie]:
    with Store(path).reading() as db:
        rows = db.execute(
            """SELECT type, namespace, tie.name, tie.address, tie.tracker, coalesce(components.name, component),
            by_user, confirmed, shared FROM package_ties tie LEFT JOIN components ON id = component ORDER BY purl"""
        ).fetchall()
    ties = [Tie(Package(*row[:3]), *row[3:]) for row in rows]
    return {tie.package: tie for tie in ties}


def keep_ties(store: Store, ties: Iterable[Tie]) -> None:
    """One write for all of them, and none if they are kept already. Each replaces its package's earlier tie."""
    earlier = stored_ties(store)
    changed = {tie.package: tie for tie in ties if earlier.get(tie.package) != tie}
    if not changed:
        return
    with store.writing() as db:
        components, rows = components_in(db), []
        for package, tie in changed.items():
            owner = tie.component
            if owner and not owner.startswith(EXAMPLE_PREFIX):
                owner = named(components, owner).id
            rows.append((*_identity(package), tie.address, tie.tracker, owner, tie.by_user, tie.confirmed, tie.shared))
        _mark_components(db, changed)
        _replace_rows(db, "package_ties", rows)
        _mark_components(db, changed)
        db.execute(
            """INSERT INTO confirmed_trackers
            SELECT address FROM package_ties WHERE confirmed EXCEPT FROM confirmed_trackers"""
        )


def was_only_confirmed(store: Store, address: str) -> bool:
    """Whether a package's link brought this address from an unknown host. That outlasts the package's tie."""
    if store.state is None:
        return False
    with store.reading() as db:
        return bool(db.execute("FROM confirmed_trackers WHERE address = ?", [address]).fetchall())


def forget_tie(store: Store, package: Package) -> None:
    with store.writing() as db:
        _mark_components(db, [package])
        db.execute("DELETE FROM package_ties WHERE purl = ?", [package.purl])


def untie_component(db: DuckDBPyConnection, component: str) -> None:
    """For a component that is deleted. An address that the user gave for a package is still theirs."""
    db.execute("DELETE FROM package_ties WHERE component = ? AND (address IS NULL OR NOT by_user)", [component])
    db.execute("UPDATE package_ties SET component = NULL WHERE component = ?", [component])


class TiedPackages(NamedTuple):
    """The packages that lead to a component, and its releases that the user has dated."""

    facts: dict[Package, PackageFacts | None]
    shared: bool
    dated_by_user: Sequence[str] = ()


def tied_packages(
    db: DuckDBPyConnection, components: Sequence[str], given: Mapping[str, TiedPackages] | None = None
) -> dict[str, TiedPackages]:
    """For those of the components, given by id, that a package leads to: by the store's ties, unless they are given."""
    ids = [" ".join(components)]
    if not (tied := _tied_in(db, ids) if given is None else given):
        return {}
    query = f"SELECT component, list(version) FROM release_dates WHERE component {AMONG} AND by_user GROUP BY component"
    typed = dict(db.execute(query, ids).fetchall())
    return {component: it._replace(dated_by_user=typed.get(component, ())) for component, it in tied.items()}


def _tied_in(db: DuckDBPyConnection, ids: list[str]) -> dict[str, TiedPackages]:
    query = f"SELECT component, type, namespace, name, shared FROM package_ties WHERE component {AMONG} ORDER BY purl"
    tied: dict[str, dict[Package, bool]] = defaultdict(dict)
    for component, kind, namespace, name, shared in db.execute(query, ids).fetchall():
        tied[component][Package(kind, namespace, name)] = shared
    known = facts_in(db, [package.purl for packages in tied.values() for package in packages]) if tied else {}
    return {
        component: TiedPackages({it: known.get(it) for it in packages}, len(packages) > 1 or any(packages.values()))
        for component, packages in tied.items()
    }


def with_packages(dataset: Dataset, tied: TiedPackages | None) -> Dataset:
    """The dataset with what the service says of the packages that lead to it."""
    if tied is None or dataset.counts:
        return dataset
    known = list(filter(None, tied.facts.values()))
    dates = release_dates_with(known, tied.shared, dataset.name, dataset.release_dates, tied.dated_by_user)
    removed = set(tied.dated_by_user).difference(dataset.release_dates)
    dates = {
        release: day for release, day in dates.items() if not any(names_meant(gone, [release]) for gone in removed)
    }
    return replace(
        dataset,
        release_dates=dates,
        published_finals=finals_among(dates, known),
        dated_by_registry=not tied.shared and any(facts.versions.dates for facts in known),
        unreleased=still_unreleased(dataset.unreleased, dates, Releases()),
        dependents=max((facts.dependents for facts in known if facts.dependents is not None), default=None),
        packages=tuple(_note(package, facts, tied.shared, dataset) for package, facts in tied.facts.items()),
    )


def _note(package: Package, facts: PackageFacts | None, shared: bool, dataset: Dataset) -> PackageNote:
    if facts is None:
        return PackageNote(package.full_name, shared=shared)
    own = choose_tracker(package, facts)
    # An imported file may well be that tracker's own export.
    is_stand_in = own.state == "unsupported" and dataset.address is not None and own.host not in dataset.address
    retired = facts.deprecated or facts.archived
    return PackageNote(package.full_name, retired, facts.deprecation_reason, shared, own.url if is_stand_in else None)


def _identity(package: Package) -> tuple[str, str, str, str]:
    return package.purl, package.type, package.namespace, package.name


def _replace_rows(db: DuckDBPyConnection, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
    """Each row starts with its package URL."""
    columns = {f"c{place}": pa.array(values) for place, values in enumerate(zip(*rows, strict=True))}
    db.register("incoming", pa.table(columns))
    db.execute(f"DELETE FROM {table} WHERE purl IN (SELECT c0 FROM incoming)")
    db.execute(f"INSERT INTO {table} FROM incoming")
    db.unregister("incoming")


def _mark_components(db: DuckDBPyConnection, packages: Iterable[Package]) -> None:
    db.execute(
        f"""UPDATE components SET revision = md5(? || id) WHERE id IN (
            SELECT component FROM package_ties WHERE purl {AMONG})""",
        [uuid4().hex, " ".join(package.purl for package in packages)],
    )
