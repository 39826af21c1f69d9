"""Refresh stored components from their trackers, and tell which verdicts changed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import listing
from srgm_core.dependencies.product.review import Review, RowChange, changes_between
from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import on_current_subject
from srgm_core.reliability.assessment.settings import Settings
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of, named, now
from srgm_core.store.claims import Claim
from srgm_core.store.components import keep_as_users
from srgm_core.store.histories import upkeep_of
from srgm_core.store.products import NewerProductError
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.trackers.remote.refusals import RateLimitError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access, own_token
from srgm_core.workspace.collecting.collect import Collected, Reach, Request, collect
from srgm_core.workspace.collecting.repositories import HistoryVisit, skips_repositories
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.packages.package_sources import VersionRefresher
from srgm_core.workspace.products.reviewing import review
from srgm_core.workspace.products.scanning import ScanRequest, ScanWatch, scan_product
from srgm_core.workspace.sources import kept_options, open_named


@dataclass(frozen=True)
class VerdictChange:
    """One question, before and after a refresh. Without a scenario, it is about what a team would adopt today."""

    scenario: str | None
    before: Appraisal | None
    after: Appraisal

    @property
    def changed(self) -> bool:
        """A component's first verdict counts as a change."""
        return self.before is None or self.before.verdict != self.after.verdict


@dataclass(frozen=True)
class ProductRefresh:
    review: Review
    changes: Sequence[RowChange]


@dataclass(frozen=True)
class Refresh:
    """Of a component, or with `product` set, of a product."""

    name: str
    collected: Collected | None = None
    error: str | None = None
    verdicts: tuple[VerdictChange, ...] = ()
    # The host whose spent quota is the error.
    spent_site: str | None = None
    # Why its packages' versions are still the old ones.
    versions_error: str | None = None
    product: ProductRefresh | None = None
    # Why its repository was not read, and whether it is a file that has one.
    history_error: str | None = None
    has_repository: bool = False

    @property
    def is_file(self) -> bool:
        """Whether it was imported from a file, and so has no tracker to ask."""
        return self.collected is None and self.error is None and self.product is None


def current_appraisal(store: Store, name: str) -> Appraisal:
    """The verdict on what a team would adopt today, or on the whole of a count series."""
    dataset = open_named(name, store)
    settings = Settings().with_options(kept_options(name, store))
    return Appraisal.of(dataset, on_current_subject(dataset, settings), name)


def refresh(
    store: Store,
    names: Sequence[str] = (),
    access: Access | None = None,
    patience: Patience | None = None,
    watch: Callable[[str], Watch] = lambda _: Watch(),
) -> Iterator[Refresh]:
    """The named components and products, or all. One that fails does not stop the rest.

    A product's scan fetches the components that only serve it, after the user's own.
    """
    catalog, access, began = catalog_of(store), access or Access(), now()
    products = [name for name in catalog.products if name in names or not names]
    chosen = _chosen(catalog, names)
    before = {}
    for name in products:
        try:
            before[name] = review(store, name)
        except NewerProductError as refusal:
            yield Refresh(name, error=str(refusal))
    yield from _refresh_components(store, chosen, access, patience, watch)
    for name, earlier in before.items():
        # A product that the user has never scanned online has not agreed to disclose its packages.
        request = ScanRequest(name, offline=earlier.product.scanned_at is None, read_since=began)
        later = scan_product(store, request, access, patience, ScanWatch(tracker=watch))
        failed = [row for row in later.rows if row.trouble]
        error = f"For {listing([row.name for row in failed], 5)}: {failed[0].trouble}" if failed else None
        yield Refresh(name, error=error, product=ProductRefresh(later, changes_between(earlier, later)))


def _refresh_components(
    store: Store,
    chosen: Sequence[Component | Collection],
    access: Access,
    patience: Patience | None,
    watch: Callable[[str], Watch],
) -> Iterator[Refresh]:
    """None spends quota on old history."""
    general_site, scanned = _site_of_general_token(chosen), catalog_of(store).scanned
    versions = VersionRefresher(store, access, patience)
    for stored in chosen:
        if not stored.address:
            yield _refresh_imported(store, stored.name, access, patience or Patience(), watch)
            continue
        site = parse_address(stored.address, stored.tracker).site
        is_from_a_link = stored.address in scanned and not stored.used_token
        own = replace(access, general_token=site == general_site and not is_from_a_link)
        before = _appraisals(store, stored.name)
        try:
            collected = collect(store, Request(stored.name, reach=Reach.NONE), own, patience, watch(stored.name))
        except (InputError, TrackerError) as error:
            yield Refresh(
                stored.name, error=str(error), spent_site=error.site if isinstance(error, RateLimitError) else None
            )
            continue
        keep_as_users(store, stored.name)
        versions_error = versions.refresh(stored.name)
        changes, trouble = _changes(store, stored.name, before), collected.history_trouble
        yield Refresh(stored.name, collected, verdicts=changes, versions_error=versions_error, history_error=trouble)


def _refresh_imported(
    store: Store, name: str, access: Access, patience: Patience, watch: Callable[[str], Watch]
) -> Refresh:
    """Its issues stay as they are, but the repository that the user gave it is read again."""
    claim = Claim(store, name, catalog_of(store))
    try:
        if skips_repositories() or not upkeep_of(store, claim.component).repository:
            return Refresh(name)
        before = _appraisals(store, name)
        upkeep = HistoryVisit(claim, access, patience, watch(name), token_site="").refresh()
    except InputError as error:
        return Refresh(name, error=str(error))
    return Refresh(name, verdicts=_changes(store, name, before), history_error=upkeep.note, has_repository=True)


def _changes(store: Store, name: str, before: Mapping[str | None, Appraisal]) -> tuple[VerdictChange, ...]:
    after = _appraisals(store, name)
    return tuple(VerdictChange(scenario, before.get(scenario), found) for scenario, found in after.items())


def _chosen(catalog: Catalog, names: Sequence[str]) -> list[Component | Collection]:
    """The named components. With no names, all, the least recently read first in case the quota runs out."""
    held = dict[str, Component | Collection](reversed([*catalog.collections.items(), *catalog.components.items()]))
    wanted = names or [name for name in held if name not in catalog.only_serving]
    return [named(held, name) for name in dict.fromkeys(wanted) if name in held or name not in catalog.products]


def _site_of_general_token(chosen: Sequence[Component | Collection]) -> str | None:
    """The one site that SRGM_TOKEN can be meant for. None if it could be meant for several."""
    addresses = [(parse_address(kept.address, kept.tracker), kept.used_token) for kept in chosen if kept.address]
    sites = {address.site for address, used_token in addresses if used_token and not own_token(address)}
    sites = sites or {address.site for address, _ in addresses}
    return sites.pop() if len(sites) == 1 else None


def _appraisals(store: Store, name: str) -> dict[str | None, Appraisal]:
    """The current verdict and each scenario's, as far as the data allows them."""
    catalog, found = catalog_of(store), dict[str | None, Appraisal]()
    with suppress(InputError):  # a collection that was killed has no component yet
        found[None] = current_appraisal(store, name)
    for scenario in catalog.scenarios.values():
        if scenario.source == name:
            with suppress(InputError):  # its release may have been renamed in the tracker
                settings = Settings().with_options(scenario.options)
                found[scenario.name] = Appraisal.of(open_named(name, store), settings, name)
    return found
