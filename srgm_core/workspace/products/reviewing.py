"""Take a dependency list into the store, and give a product's rows from what the store holds. Nothing is sent."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from srgm_core.basics.formatting import printable
from srgm_core.basics.resources import software_digest
from srgm_core.defects.counting.columns import today
from srgm_core.dependencies.lists.dependency_list import Dependency, DependencyList
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.checkup import Checkup, Question, check_up
from srgm_core.dependencies.product.product import Product, change_between
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row, in_order
from srgm_core.store.catalog import LONGEST_NAME, Component, catalog_of, checked_name, now
from srgm_core.store.components import load_each
from srgm_core.store.faults import UnwritableStoreError
from srgm_core.store.packages import stored_facts, stored_ties
from srgm_core.store.products import (
    KeptCheckup,
    keep_checkups,
    kept_checkups,
    kept_key,
    load_product,
    update_product,
)
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.workspace.collecting.access import hosts_for_server
from srgm_core.workspace.examples import example_dataset
from srgm_core.workspace.packages.resolving import Resolution, resolve
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT, example_product, example_ties

OnProgress = Callable[[int, int], None]


def _quietly(_done: int, _total: int) -> None:
    pass


def name_for(listed: DependencyList, otherwise: str) -> str:
    """The list's own name for its product, made fit for the store."""
    name = printable(listed.product or otherwise)
    return " ".join(name.replace("example:", "example ").split())[:LONGEST_NAME].strip() or "product"


def keep_list(store: Store, listed: DependencyList, file_name: str, name: str, **changes: Any) -> Product:
    """`changes` sets other fields of the product in the same write."""
    name, file_name = checked_name(name), file_name.encode(errors="replace").decode()

    def with_list(earlier: Product | None) -> Product:
        if earlier is None:
            return Product(name, listed, file_name, now())
        if earlier.listed == listed:
            return earlier
        change = change_between(earlier.listed, listed)
        return replace(earlier, listed=listed, file_name=file_name, read_at=now(), change=change)

    return update_product(store, name, lambda earlier: replace(with_list(earlier), **changes))


def resolutions_of(store: Store, product: Product) -> dict[Package, Resolution]:
    """A private package has only the tracker that the user gave it: what the service knows may be a stranger's."""
    dependencies, ties = product.listed.dependencies, stored_ties(store)
    private = {dependency.package for dependency in dependencies if product.in_force.is_private(dependency.package)}
    facts = stored_facts(
        store, [dependency.package for dependency in dependencies if dependency.package not in private]
    )
    resolved = resolve(store, {dependency.package: dependency.links for dependency in dependencies}, facts)
    for package in private:
        if not (package in ties and ties[package].by_user):
            resolved[package] = Resolution(package, None, TrackerChoice("unresolved"))
    return resolved


@dataclass(frozen=True)
class _Entry:
    """One dependency, with all that its checkup depends on."""

    dependency: Dependency
    resolution: Resolution
    question: Question
    stored: Component | None = None

    def key(self, day: date) -> str:
        """For the checkup as it is on a day: a release or an issue counts from its date on."""
        question, facts, stored = self.question, self.question.facts, self.stored
        parts = (
            software_digest(),
            self.dependency.package.purl,
            (question.versions, sorted(question.options.items()), question.shared, question.as_of),
            facts and (facts.versions.text, facts.newest, facts.deprecated, facts.archived),
            (stored.id, stored.revision) if stored else self.resolution.component,
        )
        return f"{day} {sha256(repr(parts).encode()).hexdigest()[:32]}"


def review(store: Store, product: Product | str, as_of: date | None = None, progress: OnProgress = _quietly) -> Review:
    """The rows of a run's own product, or of the one that is stored under a name.

    Only the trackers whose rows are not kept are loaded; `progress` counts those rows.
    """
    if isinstance(product, str):
        return kept_review(store, product, as_of) or review(store, load_product(store, product), as_of, progress)
    name, day, as_of = product.name, today(), as_of and min(as_of, today())
    entries = {entry.key(day): entry for entry in _entries(store, product, as_of)}
    checkups = kept_checkups(store, name, as_of is not None, entries)
    due, reused = [entry for key, entry in entries.items() if key not in checkups], len(checkups)
    try:
        for entry, checkup in _checkups(store, due):
            checkups[entry.key(day)] = KeptCheckup(entry.stored.id if entry.stored else None, checkup)
            progress(len(checkups) - reused, len(due))
    finally:  # also after Ctrl-C, and Streamlit's stop when the user leaves the page
        with suppress(UnwritableStoreError):
            if due:
                keep_checkups(store, name, as_of is not None, checkups)
    found = [(entry, checkups[key].checkup if key in checkups else Checkup()) for key, entry in entries.items()]
    return _in_rows(product, found, as_of)


def kept_review(store: Store, name: str, as_of: date | None = None) -> Review | None:
    """The rows if all of them are kept and still true, or else None. No stored tracker is loaded."""
    if name == EXAMPLE_PRODUCT:
        return _example_review(as_of and min(as_of, today()), today())
    return _kept_review(store.path, store.state, name, as_of and min(as_of, today()), today(), _surroundings())


def last_review(store: Store, name: str) -> tuple[Review, date] | None:
    """As `kept_review`, but the rows may have been worked out on an earlier day, which is given with them."""
    if name == EXAMPLE_PRODUCT:
        return _example_review(None, today()), today()
    try:
        day = date.fromisoformat((kept_key(store, name) or "").partition(" ")[0])
    except ValueError:  # there are no rows, or only an earlier version's
        day = today()
    kept = _kept_review(store.path, store.state, name, None, day, _surroundings())
    return (kept, day) if kept else None


def _surroundings() -> object:
    """What rows depend on outside the store: a waiver's end, and the hosts that are allowed."""
    return today(), hosts_for_server(None)


@lru_cache(maxsize=8)
def _kept_review(
    path: Path, _state: object, name: str, as_of: date | None, day: date, _others: object
) -> Review | None:
    store = Store(path)
    product = load_product(store, name)
    entries = {entry.key(day): entry for entry in _entries(store, product, as_of)}
    kept = kept_checkups(store, name, as_of is not None, entries)
    if len(kept) < len(entries):
        return None
    return _in_rows(product, [(entry, kept[key].checkup) for key, entry in entries.items()], as_of)


@lru_cache(maxsize=2)
def _example_review(as_of: date | None, _today: date) -> Review:
    product, ties = example_product(), example_ties()
    as_of, sharing = as_of or product.as_of, Counter(ties.values())
    found = []
    for dependency in product.listed.dependencies:
        package, source = dependency.package, ties.get(dependency.package)
        dataset = example_dataset(source) if source else None
        choice = TrackerChoice("chosen", None, dataset.address, "user") if dataset else TrackerChoice("unresolved")
        options = product.in_force.options_for(package, {})
        question = Question(package.name, dependency.versions, None, options, sharing[source or ""] > 1, as_of)
        (checkup,) = check_up(dataset, [question])
        found.append((_Entry(dependency, Resolution(package, None, choice, source, source), question), checkup))
    return _in_rows(product, found, as_of)


def _entries(store: Store, product: Product, as_of: date | None) -> Iterator[_Entry]:
    resolved, components = resolutions_of(store, product), catalog_of(store).components
    trackers = {package: tie.component for package, tie in stored_ties(store).items()}
    trackers |= {package: found.name or found.choice.url for package, found in resolved.items()}
    sharing = Counter(filter(None, trackers.values()))
    for dependency in product.listed.dependencies:
        package = dependency.package
        found = resolved[package]
        stored = components.get(found.component or "")
        options = product.in_force.options_for(package, stored.options if stored else {})
        shared = found.choice.shared or sharing[trackers[package] or ""] > 1
        question = Question(package.name, dependency.versions, found.facts, options, shared, as_of)
        yield _Entry(dependency, found, question, stored)


def _checkups(store: Store, entries: Sequence[_Entry]) -> Iterator[tuple[_Entry, Checkup]]:
    by_component = defaultdict(list)
    for entry in entries:
        by_component[entry.resolution.component].append(entry)
    stored = {group[0].stored.id: group for group in by_component.values() if group[0].stored}

    def checked(group: Sequence[_Entry], dataset: Dataset | None) -> Iterator[tuple[_Entry, Checkup]]:
        return zip(group, check_up(dataset, [entry.question for entry in group]), strict=True)

    for source, group in by_component.items():
        if group[0].stored is None:
            yield from checked(group, example_dataset(source) if source else None)
    for component, dataset in load_each(store, [group[0].stored for group in stored.values() if group[0].stored]):
        yield from checked(stored[component.id], dataset)


def _in_rows(product: Product, found: Sequence[tuple[_Entry, Checkup]], as_of: date | None) -> Review:
    return Review(product, in_order(_row(product, *pair) for pair in found), as_of)


def _row(product: Product, entry: _Entry, checkup: Checkup) -> Row:
    package, resolution = entry.dependency.package, entry.resolution
    waiver = product.in_force.waiver_for(package)
    return Row(
        entry.dependency,
        resolution.choice,
        resolution.component,
        checkup,
        wanted=product.wants(entry.dependency),
        private=product.in_force.is_private(package),
        looked_up=resolution.facts is not None,
        trouble=_trouble(product, entry),
        waiver=waiver,
        waived=waiver is not None and today() <= waiver.until,
    )


def _trouble(product: Product, entry: _Entry) -> str | None:
    """What the last scan met, unless the package has another tracker now, or that one has been read since."""
    stored, package = entry.stored, entry.dependency.package
    is_mended = stored and not stored.partial and product.scanned_at and stored.read_at > product.scanned_at
    of_tracker = None if is_mended else product.troubles.get(entry.resolution.choice.url or "")
    return of_tracker or (None if product.in_force.is_private(package) else product.troubles.get(package.purl))
