"""Fetch a project's release dates. Whatever goes wrong with them, short of a dead token, the issues still come."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime

from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.versions import above_all
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.remote.collector import Collector, ReleaseQuery
from srgm_core.trackers.remote.refusals import DeadTokenError

# The share of an hour's 60 requests that releases may take before the issues have had theirs.
_FIRST_REQUESTS = 8
# The tags come after the first page of releases, so one page with nothing new is too early to stop.
_KNOWN_BATCHES = 2


class ReleaseList:
    """Fetches the newest releases before the issues, and the rest after them.

    Tags are dated by the tracker only if `has_history` is still false after the first page.
    """

    def __init__(self, collector: Collector, known: Collection[str], last_read: datetime | None = None) -> None:
        self.listed = Releases()
        self._collector, self._known = collector, known
        self.has_history = self.has_tagged_releases = False
        self._batches = collector.releases(ReleaseQuery(known, tags_worth_dating, last_read, lambda: self.has_history))
        self.finished, self._batches_read, self._known_batches = False, 0, 0

    def fetch_first_page(self) -> None:
        self.fetch_while(lambda: not self._batches_read)

    def fetch_newest(self) -> None:
        """Fetch the first few pages, which a verdict needs. Stop early once they bring only known releases."""
        self.fetch_while(lambda: self._batches_read < _FIRST_REQUESTS and self._known_batches < _KNOWN_BATCHES)

    def fetch_while(self, may_go_on: Callable[[], bool]) -> None:
        remarks = self._collector.remarks
        try:
            while not self.finished and may_go_on():
                batch = next(self._batches, None)
                self.finished, self._batches_read = batch is None, self._batches_read + 1
                self.listed |= batch or Releases()
                if batch and batch.dates and all(name in self._known for name in batch.dates):
                    self._known_batches += 1
        except DeadTokenError:
            raise
        except AdvisorError:
            self.finished = remarks.release_list_failed = True
        remarks.release_list_unfinished = not self.finished and len(self.listed.dates) > len(self._known)
        remarks.no_release_dates = not (self.listed.dates or self._known or self.has_tagged_releases)


def tags_worth_dating(tags: Iterable[str], published: Iterable[str]) -> list[tuple[str, ...]]:
    """The final versions above every published release, the highest first: each line's two ends, then the rest.

    With only one end dated, a line would seem to start late, or its newest patch would be an old one.
    """
    lines: dict[tuple[str, tuple[int, ...]], list[str]] = {}
    for version in reversed(above_all(tags, published)):
        lines.setdefault((version.package, version.line_numbers), []).append(version.name)
    ends = [tuple(dict.fromkeys((names[0], names[-1]))) for names in lines.values()]
    return [*ends, *((name,) for names in lines.values() for name in names[1:-1])]
