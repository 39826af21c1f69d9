"""Look a product's packages up, and fetch their trackers. Only this sends anything about a product."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Literal

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.product.product import Product, is_direct_at_run_time
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row
from srgm_core.store.catalog import Catalog, catalog_of, now
from srgm_core.store.packages import forget_tie, keep_ties, stored_ties
from srgm_core.store.products import keep_outcome, load_product, mark_scanned
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.refusals import FailureError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access, own_token
from srgm_core.workspace.collecting.collect import Reach, collect
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.packages.looking_up import look_up
from srgm_core.workspace.packages.resolving import Resolution, confirm_hosts, tie_collected, users_tie
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT
from srgm_core.workspace.products.reviewing import resolutions_of, review

Stage = Literal["looking-up", "fetching", "judging", "older-history"]

# What was read so lately is not asked for again, so that a scan resumes where it stopped.
FRESH_FOR = timedelta(hours=6)
# A build should not stand still for the rest of an hour.
PATIENCE_SECONDS = 90
# GitHub's 60 anonymous requests, at about 7 for each tracker.
TRACKERS_IN_AN_HOUR = 8
# After so many trackers in a row without any answer, it is their host that is down.
_SILENCES_OF_A_HOST = 4


@dataclass(frozen=True)
class Step:
    stage: Stage
    done: int
    total: int
    # The tracker that is about to be fetched.
    name: str | None = None


@dataclass(frozen=True)
class AnonymousHour:
    """How many of GitHub's trackers are due without a token, and about how many this hour's quota will reach."""

    due: int
    in_reach: int


@dataclass(frozen=True)
class ScanWatch:
    """All of them are called in the scan's own thread. An exception from one stops it, and loses nothing."""

    step: Callable[[Step], None] = lambda _: None
    # Once, before the first tracker is asked.
    hour: Callable[[AnonymousHour], None] = lambda _: None
    # For the pages within one tracker.
    tracker: Callable[[str], Watch] = lambda _: Watch()


@dataclass(frozen=True)
class ScanRequest:
    # A run's own product, which no other run can replace meanwhile; or the name of a stored one.
    product: Product | str
    as_of: date | None = None
    # Send nothing, and use what the store holds.
    offline: bool = False
    # Hosts that links name and that the user agrees to. They get no token.
    confirmed_hosts: Collection[str] = ()
    # What was read before this moment is asked for again. By default, what is no longer fresh.
    read_since: datetime | None = None


def scan_product(
    store: Store,
    request: ScanRequest,
    access: Access | None = None,
    patience: Patience | None = None,
    watch: ScanWatch | None = None,
) -> Review:
    """Scan a stored product. Whatever stops it, what has arrived is kept, and the same request resumes it.

    A token in `access` goes to github.com alone. Other sites get only the tokens that the environment has for them.
    """
    watch = watch or ScanWatch()

    def reviewed(product: Product | str) -> Review:
        return review(store, product, request.as_of, lambda *count: watch.step(Step("judging", *count)))

    if request.offline or request.product == EXAMPLE_PRODUCT:
        return reviewed(request.product)
    product = load_product(store, request.product) if isinstance(request.product, str) else request.product
    run = _Run(store, product, request, access or Access(), patience or Patience(PATIENCE_SECONDS), watch)
    try:
        run.look_up()
        run.fetch_recent()
    finally:  # also after Ctrl-C, and Streamlit's stop when the user leaves the page
        run.keep_outcome()
    run.fetch_older(reviewed(run.product).rows)
    return reviewed(run.product)


def keep_users_ties(store: Store, sources: Mapping[Package, str]) -> None:
    """Each source is an address, a stored component or an example. An empty one takes the user's tie back."""
    earlier = stored_ties(store)
    keep_ties(store, [users_tie(store, package, source) for package, source in sources.items() if source])
    for package, source in sources.items():
        if not source and package in earlier:
            forget_tie(store, package)


@dataclass(frozen=True)
class _WantedTracker:
    """One tracker, with the wanted packages that lead to it."""

    name: str
    address: Address
    resolutions: Sequence[Resolution]
    is_direct: bool

    @property
    def lead(self) -> Resolution:
        """The package whose link decides which token the tracker may get.

        A tracker that the user chose is trusted. Otherwise one link to an unknown host is enough to send none.
        """
        return min(self.resolutions, key=lambda found: (found.choice.reason != "user", not found.choice.confirmed))


@dataclass
class _Run:
    store: Store
    product: Product
    request: ScanRequest
    access: Access
    patience: Patience
    watch: ScanWatch
    trackers: list[_WantedTracker] = field(default_factory=list)
    troubles: dict[str, str] = field(default_factory=dict)
    # For each host: the errors of the trackers in a row that gave no answer.
    silences: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @cached_property
    def read_since(self) -> datetime:
        return self.request.read_since or now() - FRESH_FOR

    def look_up(self) -> None:
        product, store = self.product, self.store
        wanted = sorted(filter(product.wants, product.listed.dependencies), key=is_direct_at_run_time, reverse=True)
        look_up(
            store,
            [dependency.package for dependency in wanted if not product.in_force.is_private(dependency.package)],
            self.access,
            self.patience,
            now() - self.read_since,
            lambda *count: self.watch.step(Step("looking-up", *count)),
            lambda package, message: self.troubles.update({package.purl: message}),
        )
        resolved, agreed = resolutions_of(store, product), {host.lower() for host in self.request.confirmed_hosts}
        if confirmed := [found for found in resolved.values() if found.choice.host in agreed]:
            confirm_hosts(store, confirmed)
            resolved = resolutions_of(store, product)
        by_name, direct = defaultdict(list), set()
        for dependency in wanted:
            found = resolved[dependency.package]
            if found.choice.state == "chosen" and found.name:
                by_name[found.name].append(found)
                direct |= {found.name} if is_direct_at_run_time(dependency) else set()
        for name, group in by_name.items():
            if address := next((found.choice.address for found in group if found.choice.address), None):
                with_address = [found for found in group if found.choice.address]
                self.trackers.append(_WantedTracker(name, address, with_address, name in direct))

    def fetch_recent(self) -> None:
        """Direct run-time dependencies first; among them those with no data, then the least recently read."""
        catalog = catalog_of(self.store)
        due = sorted(
            (tracker for tracker in self.trackers if self._is_due(catalog, tracker)),
            key=lambda tracker: (not tracker.is_direct, _read_on(catalog, tracker.name)),
        )
        # A tracker that the user collected for themselves does not become the scan's.
        brought = [
            it.address.url for it in self.trackers if it.name not in catalog.held or it.address.url in catalog.scanned
        ]
        mark_scanned(self.store, self.product.name, brought)
        self._tell_the_hour(due)
        for done, tracker in enumerate(due):
            self.watch.step(Step("fetching", done, len(due), tracker.name))
            if trouble := self._collect(tracker, Reach.NONE):
                self.troubles[tracker.address.url] = trouble
        if due:
            self.watch.step(Step("fetching", len(due), len(due)))

    def keep_outcome(self) -> None:
        tie_collected(self.store, [found for tracker in self.trackers for found in tracker.resolutions])
        self.product = replace(self.product, scanned_at=now(), troubles=dict(self.troubles))
        keep_outcome(self.store, self.product)

    def fetch_older(self, rows: Sequence[Row]) -> None:
        """Once every tracker has had its turn, the history that rows still need, while the quota has room."""
        components, needed = catalog_of(self.store).components, dict[str, date]()
        for row in rows:
            stored = components.get(row.component or "")
            back_to = row.needs_reports_from(self.request.as_of)
            if row.wanted and stored and stored.complete_from and back_to < stored.complete_from:
                needed[stored.name] = min(back_to, needed.get(stored.name, back_to))
        due = [it for it in self.trackers if it.name in needed and it.address.url not in self.troubles]
        for done, tracker in enumerate(due):
            self.watch.step(Step("older-history", done, len(due), tracker.name))
            quota = self._access(tracker).quota_for(tracker.address)
            if quota.allows(1, keeping=quota.reserve):  # a failure here leaves the row as a least figure
                self._collect(tracker, Reach.WHILE_QUOTA_LASTS, needed[tracker.name])
        if due:
            self.watch.step(Step("older-history", len(due), len(due)))

    def _is_due(self, catalog: Catalog, tracker: _WantedTracker) -> bool:
        stored = catalog.components.get(tracker.name)
        if stored is None or stored.partial or tracker.name in catalog.collections:
            return True
        return stored.read_at < self.read_since

    def _tell_the_hour(self, due: Sequence[_WantedTracker]) -> None:
        on_github = [tracker for tracker in due if tracker.address.tracker == GITHUB.id]
        if anonymous := [tracker for tracker in on_github if not self._access(tracker).token_for(tracker.address)]:
            in_reach = self._access(anonymous[0]).quota_for(anonymous[0].address).trackers_in_reach
            self.watch.hour(AnonymousHour(len(anonymous), TRACKERS_IN_AN_HOUR if in_reach is None else in_reach))

    def _collect(self, tracker: _WantedTracker, reach: Reach, back_to: date = date.min) -> str | None:
        """Returns what went wrong."""
        silences = self.silences[tracker.address.site]
        if len(silences) >= _SILENCES_OF_A_HOST:
            return silences[-1]
        try:
            request = replace(tracker.lead.request(self.store, reach), back_to=back_to)
            collect(self.store, request, self._access(tracker), self.patience, self.watch.tracker(tracker.name))
        except (InputError, TrackerError) as error:
            is_silence = isinstance(error, FailureError) and error.status is None
            silences[:] = [*silences, str(error)] if is_silence else []
            return str(error)
        silences.clear()
        return None

    def _access(self, tracker: _WantedTracker) -> Access:
        site, access = tracker.address.site, self.access
        is_github = site in GITHUB.hosts
        access = replace(
            access,
            token=access.token if is_github else "",
            ask_gh=access.ask_gh and (is_github or tracker.lead.choice.reason == "user"),
            general_token=access.general_token and self._site_of_general_token() == site,
        )
        return tracker.lead.access(access)

    def _site_of_general_token(self) -> str | None:
        """SRGM_TOKEN names no site, so it is meant for one only if the user's ties leave just one without a token."""
        addresses = [tracker.address for tracker in self.trackers if tracker.lead.choice.reason == "user"]
        sites = {address.site for address in addresses if not own_token(address)}
        return sites.pop() if len(sites) == 1 else None


def _read_on(catalog: Catalog, name: str) -> tuple[int, object]:
    """An unfinished collection goes first, since its quota is half spent."""
    stored = catalog.components.get(name)
    if name in catalog.collections:
        return 0, name
    return (2, stored.read_at) if stored else (1, name)
