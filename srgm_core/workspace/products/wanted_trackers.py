"""The trackers that a product's packages lead to, and the token that each may get."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.product.product import Product, is_direct_at_run_time
from srgm_core.store.catalog import Catalog, now
from srgm_core.store.histories import Upkeep, upkeep_of
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.workspace.collecting.access import Access, own_token
from srgm_core.workspace.collecting.collect import Request, falls_short, was_read_since
from srgm_core.workspace.collecting.repositories import skips_repositories
from srgm_core.workspace.packages.resolving import Resolution, request_for


@dataclass(frozen=True, eq=False)
class WantedTracker:
    """One tracker, with the wanted packages that lead to it."""

    name: str
    address: Address
    resolutions: Sequence[Resolution]
    is_direct: bool
    # The day from which its rows need every report.
    back_to: date
    # Whether its name was in the store already. A free one may be taken by another run at any time.
    is_held: bool
    # Whether its rows have figures already.
    is_refresh: bool

    @property
    def url(self) -> str:
        return self.address.url

    @property
    def lead(self) -> Resolution:
        """The package whose link decides which token the tracker may get.

        A tracker that the user chose is trusted. Otherwise one link to an unknown host is enough to send none.
        """
        return min(self.resolutions, key=lambda found: (found.choice.reason != "user", not found.choice.confirmed))

    def request(self, read_since: datetime) -> Request:
        request = request_for(self.name, self.address, self.is_held, self.lead.choice.repository)
        return replace(request, back_to=self.back_to, read_since=read_since)

    def is_due(self, catalog: Catalog, read_since: datetime) -> bool:
        sighting = catalog.sighting_of(self.url, self.name)
        has_no_issues = sighting and sighting.issues != "some" and sighting.seen_at >= read_since
        return not (has_no_issues or was_read_since(catalog, self.name, read_since))

    def lacks_older_issues(self, catalog: Catalog) -> bool:
        stored = catalog.components.get(self.name)
        return bool(stored and falls_short(stored, self.back_to) and not catalog.sighting_of(self.url, self.name))

    def lacks_issues(self, catalog: Catalog, read_since: datetime) -> bool:
        return self.is_due(catalog, read_since) or self.lacks_older_issues(catalog)

    def lacks_repository(self, store: Store, catalog: Catalog) -> bool:
        """Whether it failed the last time, or a kill came between the issues and the commits."""
        if self.name not in catalog.components or skips_repositories():
            return False
        upkeep = upkeep_of(store, catalog.components[self.name])
        has_one = APIS[self.address.tracker].forge_host or self.lead.choice.repository
        return not upkeep.paused and bool(upkeep.note or (has_one and upkeep == Upkeep()))


def wanted_trackers(
    product: Product, resolved: Mapping[Package, Resolution], needs: Mapping[Package, date], catalog: Catalog
) -> list[WantedTracker]:
    """`catalog` must be from before the packages were resolved."""
    by_name, direct = defaultdict(list), set()
    for dependency in filter(product.wants, product.listed.dependencies):
        found = resolved[dependency.package]
        if found.choice.state == "chosen" and found.name and found.choice.address:
            by_name[found.name].append(found)
            direct |= {found.name} if is_direct_at_run_time(dependency) else set()
    trackers = []
    for name, group in by_name.items():
        back_to = min(now().date(), *(needs.get(found.package, date.max) for found in group))
        in_store = name in catalog.held, name in catalog.components and not catalog.components[name].partial
        if address := group[0].choice.address:
            trackers.append(WantedTracker(name, address, group, name in direct, back_to, *in_store))
    return trackers


@dataclass
class ScanAccess:
    """A token in `given` goes to github.com alone. Other sites get only those that the environment has for them."""

    given: Access
    trackers: Sequence[WantedTracker] = ()
    # Asking gh for its token starts a program.
    _known: dict[tuple[str, str, Access], Access] = field(default_factory=dict, repr=False)

    def to(self, address: Address, lead: Resolution) -> Access:
        site, access = address.site, self.given
        is_github = site in GITHUB.hosts
        access = replace(
            access,
            token=access.token if is_github else "",
            ask_gh=access.ask_gh and (is_github or lead.choice.reason == "user"),
            general_token=access.general_token and self._site_of_general_token() == site,
        )
        if (key := (site, address.tracker, access := lead.access(access))) not in self._known:
            self._known[key] = replace(access, token=access.token_for(address))
        return self._known[key]

    def of(self, tracker: WantedTracker) -> Access:
        return self.to(tracker.address, tracker.lead)

    def _site_of_general_token(self) -> str | None:
        """SRGM_TOKEN names no site, so it is meant for one only if the user's ties leave just one without a token."""
        addresses = [tracker.address for tracker in self.trackers if tracker.lead.choice.reason == "user"]
        sites = {address.site for address in addresses if not own_token(address)}
        return sites.pop() if len(sites) == 1 else None
