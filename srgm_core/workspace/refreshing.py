"""Refresh stored components from their trackers, and tell which verdicts changed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from srgm_core.assessment.settings import Settings
from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.collect.remote.address import parse_address
from srgm_core.collect.remote.refusals import RateLimitError
from srgm_core.collect.remote.retrying import Patience
from srgm_core.results.assessment import Assessment
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of, named
from srgm_core.store.store_file import Store
from srgm_core.workspace.access import Access, own_token, site_of
from srgm_core.workspace.collecting import Collected, Reach, Request, collect
from srgm_core.workspace.package_sources import VersionRefresher
from srgm_core.workspace.session import Watch
from srgm_core.workspace.sources import kept_options, open_named


@dataclass(frozen=True)
class VerdictChange:
    """One question, before and after a refresh. Without a scenario, it is about what a team would adopt today."""

    scenario: str | None
    before: Assessment | None
    after: Assessment

    @property
    def changed(self) -> bool:
        """A component's first verdict counts as a change."""
        return self.before is None or self.before.verdict != self.after.verdict


@dataclass(frozen=True)
class Refresh:
    name: str
    collected: Collected | None = None
    error: str | None = None
    verdicts: tuple[VerdictChange, ...] = ()
    # The host whose spent quota is the error.
    spent_site: str | None = None
    # Why its packages' versions are still the old ones.
    versions_error: str | None = None

    @property
    def is_file(self) -> bool:
        """Whether it was imported from a file, and so has no tracker to ask."""
        return self.collected is None and self.error is None


def current_assessment(store: Store, name: str) -> Assessment:
    """The verdict on what a team would adopt today, or on the whole of a count series."""
    dataset = open_named(name, store)
    options = kept_options(name, store) | ({} if dataset.counts else {"current": ["true"]})
    return Assessment.of(dataset, Settings().with_options(options), name)


def refresh(
    store: Store,
    names: Sequence[str] = (),
    access: Access | None = None,
    patience: Patience | None = None,
    watch: Callable[[str], Watch] = lambda _: Watch(),
) -> Iterator[Refresh]:
    """The named components, or all. One that fails does not stop the rest, and none spends quota on old history."""
    chosen, access = _chosen(catalog_of(store), names), access or Access()
    general_site = _site_of_general_token(chosen)
    versions = VersionRefresher(store, access, patience)
    for stored in chosen:
        if not stored.address:
            yield Refresh(stored.name)
            continue
        site = site_of(parse_address(stored.address, stored.tracker))
        own = replace(access, general_token=site == general_site)
        before = _assessments(store, stored.name)
        try:
            collected = collect(store, Request(stored.name, reach=Reach.NONE), own, patience, watch(stored.name))
        except (InputError, TrackerError) as error:
            yield Refresh(
                stored.name, error=str(error), spent_site=error.site if isinstance(error, RateLimitError) else None
            )
            continue
        versions_error = versions.refresh(stored.name)
        after = _assessments(store, stored.name)
        changes = tuple(VerdictChange(scenario, before.get(scenario), now) for scenario, now in after.items())
        yield Refresh(stored.name, collected, verdicts=changes, versions_error=versions_error)


def _chosen(catalog: Catalog, names: Sequence[str]) -> list[Component | Collection]:
    """The named components. With no names, all, the least recently read first in case the quota runs out."""
    held = dict[str, Component | Collection](reversed([*catalog.collections.items(), *catalog.components.items()]))
    return [named(held, name) for name in dict.fromkeys(names or held)]


def _site_of_general_token(chosen: Sequence[Component | Collection]) -> str | None:
    """The one site that SRGM_TOKEN can be meant for. None if it could be meant for several."""
    addresses = [(parse_address(kept.address, kept.tracker), kept.used_token) for kept in chosen if kept.address]
    sites = {site_of(address) for address, used_token in addresses if used_token and not own_token(address)}
    sites = sites or {site_of(address) for address, _ in addresses}
    return sites.pop() if len(sites) == 1 else None


def _assessments(store: Store, name: str) -> dict[str | None, Assessment]:
    """The current verdict and each scenario's, as far as the data allows them."""
    catalog, found = catalog_of(store), dict[str | None, Assessment]()
    with suppress(InputError):  # a collection that was killed has no component yet
        found[None] = current_assessment(store, name)
    for scenario in catalog.scenarios.values():
        if scenario.source == name:
            with suppress(InputError):  # its release may have been renamed in the tracker
                settings = Settings().with_options(scenario.options)
                found[scenario.name] = Assessment.of(open_named(name, store), settings, name)
    return found
