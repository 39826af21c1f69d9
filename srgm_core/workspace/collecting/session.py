"""What the passes of one collection share: the tracker, the store, and whoever is watching."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from srgm_core.store.catalog import Component
from srgm_core.store.claims import Claim
from srgm_core.store.staging import ProjectFacts
from srgm_core.trackers.remote.collector import Collector, Page
from srgm_core.trackers.remote.project import notes_on
from srgm_core.workspace.collecting.release_list import ReleaseList

# Each save copies the store, so pages are saved in groups.
SAVE_EVERY_SECONDS = 2.0
_LEAST_SHARE_GIVEN = 0.9


@dataclass(frozen=True)
class Progress:
    fetched: int
    # The tracker's count of all that the pass could bring, if it gives one.
    total: int | None = None
    # Where the newest come first: the day reached, and the share of the days that a verdict needs.
    back_to: date | None = None
    share: float | None = None
    # Whether the verdict is there already, and this is older history.
    is_older: bool = False
    is_old_open: bool = False
    # Whether these are the repository's commits, and not issues.
    is_commits: bool = False


@dataclass(frozen=True)
class Watch:
    """`ready` gets the component's name when it can carry a verdict, and older history is about to follow."""

    progress: Callable[[Progress], None] = lambda _: None
    ready: Callable[[str], None] = lambda _: None


@dataclass(frozen=True)
class Session:
    """One visit to a tracker, for one component."""

    claim: Claim
    collector: Collector
    releases: ReleaseList
    watch: Watch

    @property
    def name(self) -> str:
        return self.claim.name

    @property
    def component(self) -> Component:
        return self.claim.component

    @property
    def began(self) -> datetime:
        """When the collection began, by the tracker's clock, in UTC."""
        return self.collector.api.began.astimezone(UTC).replace(tzinfo=None)

    @property
    def facts(self) -> ProjectFacts:
        collector = self.collector
        notes = notes_on(collector.remarks, collector.address.unused)
        return ProjectFacts(
            self.releases.listed,
            tuple(notes),
            collector.project,
            collector.remarks.shortfall,
            collector.usual_gaps,
            collector.pull_links,
        )

    def compare_count(self, counted: int | None, given: int) -> None:
        """At the end of a list, note it if the tracker counted far more than it gave."""
        if counted and given < _LEAST_SHARE_GIVEN * counted:
            self.collector.remarks.shortfall = counted, given

    def whole_from(self, page: Page, so_far: date | None) -> date | None:
        """The day from which all issues have arrived. The page's oldest day may be incomplete, so it is left out."""
        span = self.collector.span(page)
        return min(filter(None, (so_far, span and span[1].date() + timedelta(1))), default=None)
