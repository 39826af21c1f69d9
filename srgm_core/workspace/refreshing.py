"""Refresh stored components from their trackers, and tell which verdicts changed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from srgm_core.assessment.settings import Settings
from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import quoted
from srgm_core.collect.remote.address import parse_address
from srgm_core.collect.remote.retrying import Patience
from srgm_core.results.assessment import Assessment
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of
from srgm_core.store.store_file import Store
from srgm_core.workspace.access import Access, own_token, site_of
from srgm_core.workspace.collecting import Collected, Reach, Request, collect
from srgm_core.workspace.session import Watch
from srgm_core.workspace.sources import open_named


@dataclass(frozen=True)
class VerdictChange:
    """One question, before and after a refresh. Without a scenario, it is about what a team would adopt today."""

    scenario: str | None
    before: Assessment | None
    after: Assessment

    @property
    def changed(self) -> bool:
        """A component's first verdict is news too."""
        return self.before is None or self.before.verdict != self.after.verdict


@dataclass(frozen=True)
class Refresh:
    """What became of one component."""

    name: str
    collected: Collected | None = None
    error: str | None = None
    verdicts: tuple[VerdictChange, ...] = ()

    @property
    def is_file(self) -> bool:
        """Whether it was imported from a file, and so has no tracker to ask."""
        return self.collected is None and self.error is None


def current_assessment(store: Store, name: str) -> Assessment:
    """The verdict on what a team would adopt today. A count series has only itself."""
    dataset = open_named(name, store)
    return Assessment.of(dataset, Settings().with_options({} if dataset.counts else {"current": True}), name)


def refresh(
    store: Store,
    names: Sequence[str] = (),
    access: Access | None = None,
    patience: Patience | None = None,
    watch: Callable[[str], Watch] = lambda _: Watch(),
) -> Iterator[Refresh]:
    """The named components, or all. One that fails does not stop the rest, and none spends quota on old history."""
    chosen = _chosen(catalog_of(store), names)
    general_site = _site_of_general_token(chosen)
    for one in chosen:
        if not one.address:
            yield Refresh(one.name)
            continue
        own = replace(access or Access(), general_token=_site(one) == general_site)
        before = _assessments(store, one.name)
        try:
            collected = collect(store, Request(one.name, reach=Reach.NONE), own, patience, watch(one.name))
        except (InputError, TrackerError) as error:
            yield Refresh(one.name, error=str(error))
            continue
        after = _assessments(store, one.name)
        yield Refresh(
            one.name, collected, None, tuple(VerdictChange(key, before.get(key), after[key]) for key in after)
        )


def _chosen(catalog: Catalog, names: Sequence[str]) -> list[Component | Collection]:
    """The one that has waited longest first, in case the quota does not last."""
    held: dict[str, Component | Collection] = dict(
        reversed([*catalog.collections.items(), *catalog.components.items()])
    )
    for name in names:
        if name not in held:
            raise InputError(f"The store has no component {quoted(name)}. See what it has with srgm list.")
    return [held[name] for name in dict.fromkeys(names or held)]


def _site(one: Component | Collection) -> str | None:
    return site_of(parse_address(one.address, one.tracker)) if one.address else None


def _site_of_general_token(chosen: Sequence[Component | Collection]) -> str | None:
    """SRGM_TOKEN names no site, so it goes only where no other can be meant."""
    open_to_it = [one for one in chosen if one.address and not own_token(parse_address(one.address, one.tracker))]
    sites = {_site(one) for one in open_to_it if one.used_token}
    sites = sites or {_site(one) for one in chosen if one.address}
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
