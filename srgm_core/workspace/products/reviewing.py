"""Give a product's rows from what the store holds. Nothing is sent."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from srgm_core.basics.resources import software_digest
from srgm_core.defects.counting.columns import today
from srgm_core.dependencies.lists.dependency_list import Dependency
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.packages.service import SERVED
from srgm_core.dependencies.product.checkup import Checkup, Question, check_up
from srgm_core.dependencies.product.product import Product
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row, in_order
from srgm_core.store.catalog import Catalog, Component, catalog_of
from srgm_core.store.components import load_each
from srgm_core.store.faults import UnwritableStoreError
from srgm_core.store.histories import history_notes
from srgm_core.store.packages import TiedPackages, stored_facts, stored_ties
from srgm_core.store.products import (
    KeptCheckup,
    keep_checkups,
    kept_checkups,
    kept_key,
    load_product,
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
    for dependency in dependencies:
        if (found := resolved[dependency.package]).choice.from_list and not dependency.links:  # another product's link
            resolved[dependency.package] = Resolution(found.package, found.facts, TrackerChoice("unresolved"))
    return resolved


@dataclass(frozen=True)
class _Entry:
    """One dependency, with all that its checkup depends on."""

    dependency: Dependency
    resolution: Resolution
    question: Question
    stored: Component | None = None
    # The packages whose versions date its tracker's releases.
    siblings: Sequence[Resolution] = ()
    # Why its repository was not read, and where it may have other issues.
    history_note: str | None = None
    other_tracker: str | None = None

    def key(self, day: date) -> str:
        """For the checkup as it is on a day: a release or an issue counts from its date on."""
        question, facts, stored = self.question, self.question.facts, self.stored
        parts = (
            software_digest(),
            self.dependency.package.purl,
            (question.versions, sorted(question.options.items()), question.shared, question.as_of),
            (question.sighting, question.is_users_choice),
            [(it.package.purl, it.facts and len(it.facts.versions.text)) for it in self.siblings],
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
    """Only this product's packages share a tracker, and of those in the scan none depends on one outside it."""
    resolved, catalog, notes = resolutions_of(store, product), catalog_of(store), history_notes(store)
    listed, wanted = (defaultdict[str | None, list[Resolution]](list) for _ in range(2))
    for dependency in product.listed.dependencies:
        found = resolved[dependency.package]
        listed[found.tracker].append(found)
        wanted[found.tracker] += [found] if product.wants(dependency) else []
    for dependency in product.listed.dependencies:
        package = dependency.package
        found = resolved[package]
        choice, stored = found.choice, catalog.components.get(found.component or "")
        sharing = (wanted if product.wants(dependency) else listed)[found.tracker]
        question = Question(
            package.name,
            dependency.versions,
            found.facts,
            product.in_force.options_for(package, stored.options if stored else {}),
            choice.shared or bool(found.tracker and len(sharing) > 1),
            as_of,
            catalog.sighting_of(choice.url, found.component),
            choice.reason == "user",
        )
        siblings = (wanted[found.tracker] or sharing) if stored else ()
        note = notes.get(found.component or "")
        yield _Entry(dependency, found, question, stored, siblings, note, _other_tracker(catalog, choice))


def _other_tracker(catalog: Catalog, choice: TrackerChoice) -> str | None:
    own = choice.own_issues if catalog.sightings else None
    return own.url if own and (seen := catalog.sighting_of(own.url)) and seen.issues == "some" else None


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
    packages = {component: _tied(group[0].siblings) for component, group in stored.items()}
    components = [group[0].stored for group in stored.values() if group[0].stored]
    for component, dataset in load_each(store, components, packages):
        yield from checked(stored[component.id], dataset)


def _tied(siblings: Sequence[Resolution]) -> TiedPackages:
    is_shared = len(siblings) > 1 or any(found.choice.shared for found in siblings)
    return TiedPackages({found.package: found.facts for found in siblings}, is_shared)


def _in_rows(product: Product, found: Sequence[tuple[_Entry, Checkup]], as_of: date | None) -> Review:
    return Review(product, in_order(_row(product, *pair) for pair in found), as_of)


def _row(product: Product, entry: _Entry, checkup: Checkup) -> Row:
    package, resolution = entry.dependency.package, entry.resolution
    waiver, facts, choice = product.in_force.waiver_for(package), resolution.facts, resolution.choice
    return Row(
        entry.dependency,
        resolution.choice,
        resolution.component,
        checkup,
        wanted=product.wants(entry.dependency),
        private=product.in_force.is_private(package),
        looked_up=facts is not None,
        is_unknown_package=bool(facts and not facts.known and package.type in SERVED),
        trouble=_trouble(product, entry),
        history_trouble=entry.history_note or _older_trouble(product, entry),
        waiver=waiver,
        waived=waiver is not None and today() <= waiver.until,
        other_tracker=entry.other_tracker if checkup.elsewhere or choice.state == "unsupported" else None,
    )


def _older_trouble(product: Product, entry: _Entry) -> str | None:
    is_shortened = entry.stored and entry.stored.complete_from
    return product.history_troubles.get(entry.resolution.choice.url or "") if is_shortened else None


def _trouble(product: Product, entry: _Entry) -> str | None:
    """What the last scan met, unless the package has another tracker now, or that one has been read since."""
    stored, package = entry.stored, entry.dependency.package
    is_mended = stored and not stored.partial and product.scanned_at and stored.read_at > product.scanned_at
    of_tracker = None if is_mended else product.troubles.get(entry.resolution.choice.url or "")
    return of_tracker or (None if product.in_force.is_private(package) else product.troubles.get(package.purl))
