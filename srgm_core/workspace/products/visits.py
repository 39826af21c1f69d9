"""Visit a scan's trackers one at a time, the cheapest first. Their repositories are fetched meanwhile."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import count

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.store.catalog import catalog_of
from srgm_core.store.claims import OvertakenError
from srgm_core.store.store_file import Store
from srgm_core.trackers.history.haul import Haul, Refs
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.refusals import DeadTokenError, FailureError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.collect import collect
from srgm_core.workspace.collecting.head_start import HeadStart
from srgm_core.workspace.collecting.session import Progress, Watch
from srgm_core.workspace.collecting.sighting import look_at
from srgm_core.workspace.packages.resolving import Resolution
from srgm_core.workspace.products.wanted_trackers import ScanAccess, WantedTracker

# After so many trackers in a row without any answer, it is their host that is down.
_SILENCES_OF_A_HOST = 4
# A direct dependency goes before an indirect one, and one without data before a refresh, unless it is so much dearer.
_PRECEDENCE = 4
# A tracker gives way once its rest is so much dearer than the next. Resuming it costs a request or two.
_GIVES_WAY_AT = 2
# Each is held in memory until its tracker's turn.
_HEAD_STARTS = 4


class _TurnIsOverError(Exception):
    """The collection keeps what has arrived, as it does for Ctrl-C."""


@dataclass
class Visits:
    store: Store
    access: ScanAccess
    patience: Patience
    read_since: datetime
    # Those that wait, with about how many requests each will take.
    costs: dict[WantedTracker, float] = field(default_factory=dict)
    # By address: how far back each was asked for in the visits that ended, and what stopped them.
    ended: dict[str, date] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    # By address, for GitHub's: the requests that each took beyond its cost, or None where it failed.
    overruns: dict[str, float | None] = field(default_factory=dict)
    # By host: the refusal of its token, and the errors of the trackers in a row that gave no answer.
    dead_tokens: dict[str, str] = field(default_factory=dict)
    _silences: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    _head_starts: dict[str, HeadStart] = field(default_factory=dict)

    def in_order(self) -> list[WantedTracker]:
        """Of two alike, the one that was read less recently goes first."""
        read = {name: stored.read_at for name, stored in catalog_of(self.store).components.items()}
        return sorted(self.costs, key=lambda it: (self.costs[it] * _weight(it), read.get(it.name, datetime.min)))

    def owes(self, tracker: WantedTracker) -> bool:
        """Whether no visit has yet tried to go as far back as it needs."""
        return tracker.back_to < self.ended.get(tracker.url, date.max)

    def visit(self, tracker: WantedTracker, watch: Watch, on_page: Callable[[], None], rival: float = math.inf) -> bool:
        """Returns whether the packages must be resolved again. `rival` is the cost of a tracker not yet known."""
        cost, pages = self.costs.pop(tracker), count(1)
        following = self.in_order()[:_HEAD_STARTS]
        rival = min([rival, *(self.costs[it] * _weight(it) for it in following)])

        def progress(state: Progress) -> None:
            watch.progress(state)
            on_page()
            if not state.is_commits:
                self._start_ahead([tracker, *following])
                spent = next(pages)
                rest = spent * (1 / state.share - 1) if state.share else spent
                if rest * _weight(tracker) > _GIVES_WAY_AT * rival:
                    self.costs[tracker] = max(rest, cost, 2 * spent)
                    raise _TurnIsOverError

        def hand_over(repository: str, haul: Haul) -> Refs | None:
            head_start = self._head_starts.get(tracker.url)
            return head_start.hand_over(repository, haul, progress) if head_start else None

        request, name = tracker.request(self.read_since), tracker.name
        access = self.access.of(tracker)
        caller = access.caller_at(tracker.address)
        foreseen = caller.sent + cost
        try:
            with self._asking(tracker.address):
                watching = replace(watch, progress=progress)
                name = collect(self.store, request, access, self.patience, watching, hand_over).name
        except _TurnIsOverError:
            return False
        except OvertakenError:  # another run has been at it, and may have left little to do
            name = ""
        except (InputError, TrackerError) as error:
            # Without what a collection adds on resuming it, so that one cause reads the same in every row.
            self.errors[tracker.url] = str(error.__cause__ if isinstance(error.__cause__, TrackerError) else error)
            if isinstance(error, DeadTokenError):
                self.dead_tokens.setdefault(tracker.address.site, self.errors[tracker.url])
        if name:
            self.ended[tracker.url] = tracker.back_to
            if tracker.address.tracker == GITHUB.id:
                self.overruns[tracker.url] = None if tracker.url in self.errors else caller.sent - foreseen
        self.drop_head_starts(tracker.url)
        return name != tracker.name

    def look_at(self, address: Address, lead: Resolution) -> None:
        with suppress(InputError, TrackerError), self._asking(address):
            look_at(self.store, address, self.access.to(address, lead), self.patience)

    def drop_head_starts(self, only: str | None = None) -> None:
        for url in [url for url in self._head_starts if only in (None, url)]:
            self._head_starts.pop(url).is_wanted = False

    def _start_ahead(self, trackers: list[WantedTracker]) -> None:
        """Only once a page has come, so that a spent quota or an outage wastes few."""
        catalog = catalog_of(self.store)
        for it in trackers:
            if it.url not in self._head_starts and it.is_due(catalog, self.read_since):
                linked = it.lead.choice.repository
                self._head_starts[it.url] = HeadStart(self.store, it.name, it.address, linked, self.access.given)

    @contextmanager
    def _asking(self, address: Address) -> Iterator[None]:
        silences = self._silences[address.site]
        if len(silences) >= _SILENCES_OF_A_HOST:
            raise TrackerError(silences[-1])
        earlier, silences[:] = silences[:], []
        try:
            yield
        except FailureError as error:
            silences += [*earlier, str(error)] if error.status is None else []
            raise


def _weight(tracker: WantedTracker) -> float:
    return (1 if tracker.is_direct else _PRECEDENCE) * (_PRECEDENCE if tracker.is_refresh else 1)
