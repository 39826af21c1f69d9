"""Look a product's packages up, and fetch their trackers. Only this sends anything about a product."""

import math
import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.product import Product, is_direct_at_run_time
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row
from srgm_core.store.catalog import catalog_of, now
from srgm_core.store.packages import forget_tie, keep_ties, stored_ties
from srgm_core.store.products import keep_outcome, load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.packages.looking_up import look_up
from srgm_core.workspace.packages.resolving import Resolution, users_tie
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT
from srgm_core.workspace.products.reviewing import review
from srgm_core.workspace.products.scan_plan import NOT_REACHED, ScanPlan
from srgm_core.workspace.products.scan_watch import AnonymousHour, ScanWatch, Stage, Step
from srgm_core.workspace.products.tracker_costs import USUAL_COST, hour_for
from srgm_core.workspace.products.visits import Visits
from srgm_core.workspace.products.wanted_trackers import ScanAccess, WantedTracker

# What was read so lately is not asked for again, so that a scan resumes where it stopped.
FRESH_FOR = timedelta(hours=6)
# A build should not stand still for the rest of an hour.
PATIENCE_SECONDS = 90
# Showing the rows so far takes at most one part in so many of the time.
_TIME_PER_SHOWING = 8
# After so long without an answer, the packages still to come wait until the others' trackers have been read.
_STRAGGLING_SECONDS = 15.0


class _StragglingError(Exception):
    """The look-up keeps what has arrived, as it does for Ctrl-C."""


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
        return review(store, product, request.as_of, lambda *rows: watch.step(Step("judging", *rows)))

    if request.offline or request.product == EXAMPLE_PRODUCT:
        return reviewed(request.product)
    product = load_product(store, request.product) if isinstance(request.product, str) else request.product
    read_since = request.read_since or now() - FRESH_FOR
    visits = Visits(store, ScanAccess(access or Access()), patience or Patience(PATIENCE_SECONDS), read_since)
    # A kill must leave it said that names were sent, and which rows were not brought up to date.
    keep_outcome(store, ScanPlan(product, request.as_of, request.confirmed_hosts, visits).outcome())
    plan = ScanPlan(product, request.as_of, request.confirmed_hosts, visits)
    run = _Run(store, plan, visits, watch)
    try:
        stragglers = run.look_up(_public_packages(product), _STRAGGLING_SECONDS)
        run.fetch("fetching")
        if stragglers:
            run.look_up(stragglers, math.inf)
            run.fetch("fetching")
        while plan.line_up(rows := reviewed(plan.outcome()).wanted.rows):
            run.fetch("older-history")
        run.look_elsewhere(rows)
    finally:  # also after Ctrl-C, and Streamlit's stop when the user leaves the page
        visits.drop_head_starts()
        keep_outcome(store, product := plan.outcome())
    return replace(reviewed(product), dead_tokens=list(visits.dead_tokens.values()))


def keep_users_ties(store: Store, sources: Mapping[Package, str]) -> None:
    """Each source is an address, a stored component or an example. An empty one takes the user's tie back."""
    earlier = stored_ties(store)
    keep_ties(store, [users_tie(store, package, source) for package, source in sources.items() if source])
    for package, source in sources.items():
        if not source and package in earlier:
            forget_tie(store, package)


def _public_packages(product: Product) -> list[Package]:
    wanted = sorted(filter(product.wants, product.listed.dependencies), key=is_direct_at_run_time, reverse=True)
    return [dependency.package for dependency in wanted if not product.in_force.is_private(dependency.package)]


@dataclass
class _Run:
    store: Store
    plan: ScanPlan
    visits: Visits
    watch: ScanWatch
    # How many packages were still to be looked up when the trackers were lined up.
    unplanned: int = 0
    done: int = 0
    told: AnonymousHour | None = None
    has_new_rows: bool = False
    shows_rows_at: float = 0

    def look_up(self, public: Sequence[Package], longest_silence: float) -> list[Package]:
        """Returns the packages that it has stopped waiting for."""
        plan, visits, heard_at, stragglers = self.plan, self.visits, time.monotonic(), list[Package]()
        plan.to_come, self.unplanned, self.shows_rows_at = set(public), len(public), 0
        self._show_rows()
        for package in public:
            plan.failures.pop(package.purl, None)

        def meanwhile(to_come: Sequence[Package]) -> None:
            nonlocal heard_at
            if len(to_come) < len(plan.to_come):
                self.has_new_rows, heard_at = True, time.monotonic()
            elif time.monotonic() - heard_at > longest_silence:
                stragglers.extend(to_come)
                raise _StragglingError
            plan.to_come = set(to_come)
            self.watch.step(Step("looking-up", len(public) - len(to_come), len(public)))
            self._show_rows()
            self._fetch_early()

        with suppress(_StragglingError):
            look_up(
                self.store,
                public,
                visits.access.given,
                visits.patience,
                now() - visits.read_since,
                lambda done, due: self.watch.step(Step("looking-up", len(public) - due + done, len(public))),
                lambda package, message: plan.failures.update({package.purl: message}),
                meanwhile,
            )
        plan.failures |= {package.purl: NOT_REACHED for package in stragglers}
        plan.to_come, self.unplanned, self.has_new_rows, self.shows_rows_at = (), 0, True, 0
        self._show_rows()
        plan.line_up()
        return stragglers

    def _fetch_early(self) -> None:
        """One small tracker, while packages are still being looked up. A large one might be the last of all."""
        visits, to_come = self.visits, len(self.plan.to_come)
        if to_come < self.unplanned and min(visits.costs.values(), default=math.inf) > USUAL_COST:
            self.unplanned = to_come
            self.plan.line_up()
        if small := [tracker for tracker in visits.in_order() if visits.costs[tracker] <= USUAL_COST]:
            self._visit(small[0], "fetching")

    def fetch(self, stage: Stage) -> None:
        while self.visits.costs:
            if stage == "fetching":
                self._tell_the_hour()
            self._visit(self.visits.in_order()[0], stage)
        if self.done:
            self.watch.step(Step(stage, self.done, self.done))
        self.done = 0

    def _visit(self, tracker: WantedTracker, stage: Stage) -> None:
        visits, total = self.visits, self.done + len(self.visits.costs) + self.unplanned
        if stage == "fetching" and not tracker.lacks_issues(catalog_of(self.store), visits.read_since):
            del visits.costs[tracker]  # another run has been there meanwhile
            return
        self.watch.step(Step(stage, self.done, total, tracker.name))
        rival = USUAL_COST if self.plan.to_come else math.inf
        if visits.visit(tracker, self.watch.tracker(tracker.name), self._show_rows, rival):
            self.plan.line_up()
        self.done += tracker.url in visits.ended and tracker not in visits.costs
        self.has_new_rows = True
        self._show_rows()

    def look_elsewhere(self, rows: Sequence[Row]) -> None:
        """Where a tracker is in doubt or cannot be read, see whether the repository has issues of its own."""
        doubted = [row for row in rows if row.tracker_in_doubt or row.tracker.state == "unsupported"]
        places = {own.url.lower(): (own, row) for row in doubted if (own := row.tracker.own_issues)}
        for url, (own, row) in places.items():
            seen = catalog_of(self.store).sighting_of(url)
            if seen is None or seen.seen_at < self.visits.read_since:
                link = TrackerChoice("chosen", own, own.url, "repository")
                self.visits.look_at(own, Resolution(row.dependency.package, None, link))

    def _tell_the_hour(self) -> None:
        visits, told = self.visits, self.told
        hour = hour_for({it: visits.costs[it] for it in visits.in_order()}, visits.access, visits.overruns)
        is_news = told and abs(hour.in_reach - told.in_reach) > max(told.in_reach / 5, bool(hour.in_reach))
        if is_news or (not told and (hour.in_reach < hour.due or not hour.has_token)):
            self.told = hour
            self.watch.hour(hour)

    def _show_rows(self) -> None:
        if self.watch.rows and self.has_new_rows and (began := time.monotonic()) >= self.shows_rows_at:
            self.watch.rows(review(self.store, self.plan.outcome(), self.plan.as_of))
            self.has_new_rows, self.shows_rows_at = False, began + _TIME_PER_SHOWING * (time.monotonic() - began)
