"""Find each package's tracker, and tie it to the component that holds its defects. Nothing is sent."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import printable, quoted
from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.choosing import TrackerChoice, choose_tracker, same_project, same_tracker
from srgm_core.dependencies.packages.facts import PackageFacts, Tie
from srgm_core.store.catalog import Catalog, catalog_of
from srgm_core.store.packages import keep_ties, stored_facts, stored_ties
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import Access, hosts_for_server
from srgm_core.workspace.collecting.collect import Reach, Request
from srgm_core.workspace.examples import example_names

_LONGEST_NAME = 100


@dataclass(frozen=True)
class Resolution:
    """Where a package's defects are. Packages that share a tracker have the same `name`."""

    package: Package
    facts: PackageFacts | None
    choice: TrackerChoice
    # The stored component or the example that holds them, if there is one.
    component: str | None = None
    # That name, or else a free one to collect the tracker under. None without a tracker that can be read.
    name: str | None = None

    @property
    def tracker(self) -> str | None:
        """Equal for the packages that share one, even where it cannot be read."""
        return self.name or self.choice.url

    def request(self, store: Store) -> Request:
        """What to give `collect`, for a chosen tracker. One that is in the store is resumed or refreshed."""
        address = self.choice.address
        if self.choice.state != "chosen" or address is None or self.name is None:
            raise InputError(f"{self.package.full_name} has no tracker that may be fetched. Give its address.")
        return request_for(self.name, address, self.name in catalog_of(store).held, self.choice.repository)

    def access(self, access: Access) -> Access:
        """What to collect it with: a host that was only confirmed gets no token.

        SRGM_TOKEN names no site, so it goes only to one that the user chose, never to one that a link did.
        """
        if self.choice.confirmed:
            return replace(access, anonymous=True)
        return access if self.choice.reason == "user" else replace(access, general_token=False)

    @property
    def tie(self) -> Tie:
        choice, address = self.choice, self.choice.address
        url, tracker = (address.url, address.tracker) if address else (None, None)
        return Tie(self.package, url, tracker, self.component, choice.reason == "user", choice.confirmed, choice.shared)


def request_for(name: str, address: Address, is_held: bool, repository: str | None) -> Request:
    """For a package's tracker: by its name if the store holds that, and else by its address."""
    request = Request(name) if is_held else Request(address.url, name, address.tracker, name_is_suggested=True)
    return replace(request, reach=Reach.NONE, repository=repository)


def resolve(
    store: Store,
    links: Mapping[Package, Iterable[Link]],
    facts: Mapping[Package, PackageFacts] | None = None,
    allowed: Iterable[str] = (),
    ties: Mapping[Package, Tie] | None = None,
) -> dict[Package, Resolution]:
    """Each package's tracker and component, from the store and the `links` of the user's list. Nothing is sent.

    `allowed` adds hosts to the trusted ones and to those of SRGM_FETCH_HOSTS. `ties` take the place of stored ones.
    """
    facts = stored_facts(store, links) if facts is None else facts
    ties, names = {**stored_ties(store), **(ties or {})}, _Names(catalog_of(store))
    hosts = {*(hosts_for_server(None) or ()), *(host.lower() for host in allowed)}
    resolved = {}
    for package, listed in links.items():
        tie = ties.get(package)
        choice = _with_tie(choose_tracker(package, facts.get(package), listed, hosts), tie)
        name = tie.component if tie and (tie.by_user or tie.address == choice.url) else None
        if name is None and choice.address:
            name = names.of(choice.address)
        name = name if tie and tie.by_user else names.twins.get(name or "", name)
        is_there = name in names.catalog.components or name in example_names()
        resolved[package] = Resolution(package, facts.get(package), choice, name if is_there else None, name)
    return resolved


def _with_tie(choice: TrackerChoice, tie: Tie | None) -> TrackerChoice:
    if tie is None:
        return choice
    address = parse_address(tie.address, tie.tracker) if tie.address else None
    is_same = bool(address and choice.address and same_tracker(address) == same_tracker(choice.address))
    if tie.by_user:
        shared = is_same and choice.shared
        return TrackerChoice("chosen", address, tie.address, "user", shared=shared, repository=choice.repository)
    if choice.state == "unconfirmed" and is_same and tie.confirmed:
        return replace(choice, state="chosen", confirmed=True, alternative=None)
    if choice.state == "unresolved" and address and tie.component:  # an earlier list had the link
        return TrackerChoice("chosen", address, tie.address, "tracker", True, tie.shared, tie.confirmed)
    return choice


class _Names:
    """One name for each tracker: the one that it is stored under, or a free one."""

    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self._taken = set(catalog.held)
        self._by_tracker, by_project = dict[object, str](), dict[object, str]()
        # Where a scan's component repeats a project under its other name, the user's or the later one stands for both.
        self.twins: dict[str, str] = {}
        for name, kept in sorted(catalog.held.items(), key=lambda held: held[0] in catalog.only_serving):
            if kept.address:
                address = parse_address(kept.address, kept.tracker)
                first = by_project.setdefault(same_project(address, kept.project_id), name)
                self.twins[name] = first if name in catalog.only_serving else name
                self._by_tracker.setdefault(same_tracker(address), self.twins[name])
        for seen in catalog.sightings.values():
            address = parse_address(seen.address, seen.tracker)
            if twin := by_project.get(same_project(address, seen.project_id)):
                self._by_tracker.setdefault(same_tracker(address), twin)

    def of(self, address: Address) -> str:
        key = same_tracker(address)
        if key not in self._by_tracker:
            short, long = (_usable(name) for name in (address.name, address.project))
            numbered = (f"{long} {number}" for number in range(2, len(self._taken) + 3))
            free = next((name for name in (short, long) if name not in self._taken), None)
            self._by_tracker[key] = free or next(name for name in numbered if name not in self._taken)
            self._taken.add(self._by_tracker[key])
        return self._by_tracker[key]


def _usable(name: str) -> str:
    """A link chooses this name, so it must not pass for an example's or a package's."""
    return " ".join(printable(name[:_LONGEST_NAME]).replace(":", " ").split()) or "tracker"


def tie_collected(store: Store, resolutions: Iterable[Resolution]) -> None:
    """Record, in one write, that these packages lead to their components. Those not collected are passed over."""
    components = catalog_of(store).components
    collected = [replace(it, component=it.name) if it.name in components else it for it in resolutions]
    keep_ties(store, [resolution.tie for resolution in collected if resolution.component])


def confirm_hosts(store: Store, resolutions: Iterable[Resolution]) -> None:
    """Keep the user's agreement to these packages' unconfirmed trackers. Resolve them again afterwards."""
    keep_ties(store, [replace(it.tie, confirmed=True) for it in resolutions if it.choice.state == "unconfirmed"])


def users_tie(store: Store, package: Package, source: str, tracker: str | None = None) -> Tie:
    """The tie of a package to a stored component, an example or an address, for `keep_ties`."""
    catalog = catalog_of(store)
    if component := catalog.components.get(source):
        kind = component.tracker if component.address else None
        return Tie(package, component.address, kind, source, by_user=True)
    if source in example_names():
        return Tie(package, component=source, by_user=True)
    try:
        address = parse_address(source, tracker)
    except InputError as error:
        cure = str(error) if "/" in source else _no_such_component(source, catalog)
        raise InputError(f"{package.full_name} must be tied to a stored component or an address. {cure}") from None
    name = _Names(catalog).of(address)
    return Tie(package, address.url, address.tracker, name if name in catalog.components else None, by_user=True)


def _no_such_component(name: str, catalog: Catalog) -> str:
    close = get_close_matches(name, [*catalog.components, *example_names()], 1)
    cure = f"Did you mean {quoted(close[0])}?" if close else "srgm list shows their names."
    return f"No component is called {quoted(name)}. {cure}"


def packages_of(store: Store, component: str) -> list[Tie]:
    """The ties of the packages that lead to a component."""
    return [tie for tie in stored_ties(store).values() if tie.component == component]
