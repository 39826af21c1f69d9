"""What a scan has still to fetch, and what it leaves undone. Both are read off the store, which other runs change."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.product.checkup import Question, checkup_with
from srgm_core.dependencies.product.product import Product
from srgm_core.dependencies.product.rows import Row
from srgm_core.store.catalog import catalog_of, now
from srgm_core.store.engine import store_kept_open
from srgm_core.store.products import mark_scanned
from srgm_core.workspace.packages.resolving import Resolution, confirm_hosts, tie_collected
from srgm_core.workspace.products.reviewing import resolutions_of
from srgm_core.workspace.products.tracker_costs import costs_of
from srgm_core.workspace.products.visits import Visits
from srgm_core.workspace.products.wanted_trackers import WantedTracker, wanted_trackers

NOT_REACHED = "The last scan has not got this far. Scan again to resume."


@dataclass
class ScanPlan:
    product: Product
    as_of: date | None
    confirmed_hosts: Collection[str]
    visits: Visits
    # The packages that are still to be looked up, and by package URL why others were not.
    to_come: Collection[Package] = ()
    failures: dict[str, str] = field(default_factory=dict)
    # The day from which each package's row needs every report.
    _needs: dict[Package, date] = field(default_factory=dict)

    def line_up(self, rows: Sequence[Row] = ()) -> bool:
        """Queue the trackers that lack something, and return whether there are any.

        Once all have had a turn, their `rows` may ask for more history, and failed repositories are tried again.
        """
        self._needs |= {row.dependency.package: row.needs_reports_from(self.as_of) for row in rows}
        visits, (trackers, _) = self.visits, self._resolve()
        store, catalog = visits.store, catalog_of(visits.store)

        def is_wanted(tracker: WantedTracker) -> bool:
            if tracker.url in visits.ended:
                is_sound = tracker.url not in visits.errors
                return is_sound and visits.owes(tracker) and tracker.lacks_older_issues(catalog)
            if any(found.package in self.to_come for found in tracker.resolutions):
                return False
            if tracker.lacks_issues(catalog, visits.read_since):
                # Without a token it is the quota that is short, and not the time, so all sizes must be known first.
                return not self.to_come or bool(visits.access.of(tracker).token)
            return bool(rows) and tracker.lacks_repository(store, catalog)

        with store_kept_open():
            wanted = list(filter(is_wanted, trackers))
        # A tracker that the user collected for themselves does not become the scan's.
        mark_scanned(
            store, self.product.name, [it.url for it in trackers if not it.is_held or it.url in catalog.scanned]
        )
        known = {tracker.url: cost for tracker, cost in visits.costs.items()}
        costs = costs_of([it for it in wanted if it.url not in known], catalog, visits.access, visits.patience)
        visits.costs = {tracker: known.get(tracker.url) or costs[tracker] for tracker in wanted}
        return bool(wanted)

    def outcome(self) -> Product:
        """Tie the packages to what has arrived, and give the product a trouble wherever the store falls short."""
        visits, (trackers, resolved), catalog = self.visits, self._resolve(), catalog_of(self.visits.store)
        tie_collected(visits.store, [found for tracker in trackers for found in tracker.resolutions])
        troubles = {it.purl: NOT_REACHED for it in self.to_come if resolved[it].component} | self.failures
        history_troubles: dict[str, str] = {}
        for tracker in trackers:
            error, urls = visits.errors.get(tracker.url), [found.choice.url or "" for found in tracker.resolutions]
            if tracker.is_due(catalog, visits.read_since) or (error and tracker.address.site in visits.dead_tokens):
                if error or tracker.is_refresh:  # or else it shows as not fetched
                    troubles |= dict.fromkeys(urls, error or NOT_REACHED)
            elif tracker.lacks_older_issues(catalog) and (error or visits.owes(tracker)):
                history_troubles |= dict.fromkeys(urls, f"Its older issues were not read. {error or NOT_REACHED}")
        return replace(self.product, scanned_at=now(), troubles=troubles, history_troubles=history_troubles)

    def _resolve(self) -> tuple[list[WantedTracker], Mapping[Package, Resolution]]:
        store, product, agreed = self.visits.store, self.product, {host.lower() for host in self.confirmed_hosts}
        catalog, resolved = catalog_of(store), resolutions_of(store, product)
        if confirmed := [found for found in resolved.values() if found.choice.host in agreed]:
            confirm_hosts(store, confirmed)
            resolved = resolutions_of(store, product)
        for dependency in filter(product.wants, product.listed.dependencies):
            package, found = dependency.package, resolved[dependency.package]
            if package not in self._needs and package not in self.to_come:  # its versions' dates save a second visit
                checkup = checkup_with(Question(package.name, dependency.versions, found.facts, as_of=self.as_of))
                self._needs[package] = Row(dependency, found.choice, None, checkup).needs_reports_from(self.as_of)
        self.visits.access.trackers = trackers = wanted_trackers(product, resolved, self._needs, catalog)
        return trackers, resolved
