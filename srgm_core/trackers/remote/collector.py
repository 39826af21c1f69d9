"""What every tracker's collector provides, and the paging loop that they share."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from typing import Any
from urllib.parse import SplitResult

import pyarrow as pa

from srgm_core.basics.errors import TrackerError
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_export import read_items
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.project import Project, Remarks
from srgm_core.trackers.remote.refusals import Advice, RefusalError

# Enough issues to tell whether any can be seen.
SAMPLE = 20
# In digits. The store holds no longer one.
_LONGEST_COUNT = 18
# A bookmark that is a creation time. It is resumed a little early, since trackers round times.
_BY_DATE, _MARGIN = "created:", timedelta(minutes=1)


@dataclass(frozen=True)
class IssueQuery:
    """Which issues to ask for, and in which order. Times are in UTC."""

    changed_since: datetime | None = None
    newest_first: bool = False
    # For a collector that `seeks_by_date`.
    created_before: datetime | None = None
    is_sample: bool = False
    created_after: datetime | None = None
    # For a collector that `pages_newest_first`.
    open_only: bool = False


@dataclass(frozen=True)
class ReleaseQuery:
    """`choose_tags` takes the tags and the published releases, and gives the tags to date, the most wanted first.

    They come in groups, each of which is dated whole or not at all.
    """

    # The releases that have their dates already.
    known: Collection[str]
    choose_tags: Callable[[Iterable[str], Iterable[str]], list[tuple[str, ...]]]
    # When the releases were last read.
    last_read: datetime | None = None
    # Whether the repository's history dates the tags. It is asked only after the first batch.
    has_history: Callable[[], bool] = lambda: False


@dataclass(frozen=True)
class Page:
    """One reply. `cursor` leads to the next; None means that this was the last. A later run resumes at `bookmark`."""

    items: list[Json]
    cursor: str | None
    total: int | None = None
    context: Json = field(default_factory=dict)
    bookmark: str | None = None


class Collector(ABC):
    """Reads one project from its tracker. Each tracker has a subclass, which its `TrackerApi` names."""

    # The key that tells one item from another.
    identity = "id"
    advice = Advice()
    # Whether it can page in the order of creation, from the newest back, and whether it can start that at a date.
    pages_newest_first = False
    seeks_by_date = False
    names_versions = True
    names_fix_versions = False
    # Whether it leaves out what the caller may not see, where others refuse.
    hides_silently = True
    # Whether it leaves out the issues of a custom type.
    omits_custom_types = False
    # Where the issues are numbered one by one: the share of the numbers that a sound project may lack.
    usual_gaps: float | None = None

    def __init__(self, api: Api, address: Address) -> None:
        self.api, self.address = api, address
        self.remarks, self.project = Remarks(), Project()
        # Those of every page so far.
        self.pull_links: dict[str, tuple[str, ...]] = {}
        api.advice = self.advice
        self.connect()

    @property
    def resumes_by_date(self) -> bool:
        """An offset drifts when issues leave the pages before it, and would then skip others for good."""
        return self.seeks_by_date

    @property
    def repository(self) -> str | None:
        """The address that git would clone, where the tracker belongs to a repository."""
        return None

    def connect(self) -> None:
        """Set how the token is sent, and find out what the server needs and how the project stands."""
        if self.api.token:
            self.api.secret_headers["Authorization"] = f"Bearer {self.api.token}"

    @abstractmethod
    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        """The page at a cursor, in an order that edits cannot change."""

    def releases(self, query: ReleaseQuery) -> Iterator[Releases]:
        """The list of releases, a request at a time. The newest come first, and with them all that are planned."""
        return iter(())

    def created(self, item: Json) -> str:
        """An item's creation time. Only a collector that `pages_newest_first` needs it."""
        return text(item.get("created_at"))

    def span(self, page: Page, newest_first: bool = True) -> tuple[datetime, datetime] | None:
        """When a page's first and last items were created. None unless the server kept to the order."""
        moments = list(filter(None, map(read_moment, map(self.created, page.items))))
        in_order = len(moments) == len(page.items) and moments == sorted(moments, reverse=newest_first)
        return (moments[0], moments[-1]) if moments and in_order else None

    def pages_before(self, page: Page) -> int | None:
        """Where the newest come first: about how many pages follow, by the number that this one has reached."""
        number = re.search(r"\d{1,9}$", text(page.items[-1].get(self.identity))) if page.items else None
        return math.ceil((int(number[0]) - 1) / len(page.items)) if number else None

    def shows_issues(self) -> bool:
        sample = self.page(IssueQuery(is_sample=True), None)
        return bool(sample.items or sample.cursor)

    def items(self, body: Any, key: str | None = None) -> list[Json]:
        """The list in a reply. A reply without one is an error, since it would pass for an empty last page."""
        found = nested(body).get(key) if key else body
        if not isinstance(found, list) or not all(isinstance(item, dict) for item in found):
            raise TrackerError(f"{self.api.home.host} answered with something other than a list. Check the address.")
        return found

    def pages(self, wanted: IssueQuery, bookmark: str | None) -> Iterator[tuple[pa.Table, Page]]:
        """Every page from a bookmark on. A short page is not the end, and a loop is an error."""
        cursors, seen = set[str | None](), set[str]()
        wanted, page = self._first_page(wanted, bookmark)
        while True:
            identities = {text(item.get(self.identity)) for item in page.items}
            # A new issue moves every offset, so the last page may hold only what the one before it did.
            if page.cursor and (page.cursor in cursors or (identities and identities <= seen)):
                raise TrackerError(
                    f"{self.api.home.host} repeats a page instead of moving on. Try later, or export a file."
                )
            seen |= identities
            cursors.add(page.cursor)
            if len(cursors) > len(seen) + 100:
                raise TrackerError(f"{self.api.home.host} sends empty pages without end. Try later, or export a file.")
            page = replace(page, bookmark=self._bookmark(wanted, page))
            reading = read_items(f"The reply of {self.api.home.host}", self.address.tracker, page.items, page.context)
            self.pull_links |= reading.pull_links
            yield reading.issues, page
            if page.cursor is None:
                return
            page = self.page(wanted, page.cursor)

    def _bookmark(self, wanted: IssueQuery, page: Page) -> str | None:
        span = self.span(page, wanted.newest_first) if page.cursor and self.resumes_by_date else None
        return _BY_DATE + iso(span[1]) if span else page.cursor

    def _first_page(self, wanted: IssueQuery, bookmark: str | None) -> tuple[IssueQuery, Page]:
        """The page at a bookmark, and the query that the pages after it belong to."""
        rest, cursor = wanted, bookmark
        if reached := bookmarked_time(bookmark):
            newer, older = (
                replace(wanted, created_after=reached - _MARGIN),
                replace(wanted, created_before=reached + _MARGIN),
            )
            rest, cursor = older if wanted.newest_first else newer, None
        try:
            return rest, self.page(rest, cursor)
        except RefusalError as refusal:
            if bookmark and refusal.status in (400, 410, 422):  # the cursor of an earlier run has expired
                return wanted, self.page(wanted, None)
            raise


@dataclass(frozen=True)
class TrackerApi:
    """All that it takes to fetch from one kind of tracker. A new one is this definition and a line in `APIS`."""

    # Its key in `TRACKERS`, which names it and describes its exports.
    id: str
    # A pattern on an address's host, path and query that gives the tracker away.
    sign: str
    # None for an address that names no project.
    read_address: Callable[[SplitResult], Address | None]
    example: str
    collector: type[Collector]
    # The public sites that a package's link may lead to unasked, each with the variables that may hold its token.
    # Other tools set those too, so each goes only to its own site.
    hosts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Set where the tracker belongs to a repository: the site that a bare owner/name stands for.
    forge_host: str | None = None
    takes_token_of_gh: bool = False


def bookmarked_time(bookmark: str | None) -> datetime | None:
    """None for a bookmark that is the tracker's own cursor."""
    return read_moment(bookmark.removeprefix(_BY_DATE)) if bookmark and bookmark.startswith(_BY_DATE) else None


def read_count(value: Any) -> int | None:
    """A count that a tracker gave, if it is one."""
    is_count = isinstance(value, int | str) and str(value).isdecimal() and len(str(value)) <= _LONGEST_COUNT
    return int(value) if is_count else None


def read_moment(value: Any) -> datetime | None:
    """A time that a tracker gave, in UTC, if it is one."""
    try:
        return datetime.fromisoformat(text(value)).astimezone(UTC)
    except (ValueError, OverflowError):
        return None


def iso(moment: datetime) -> str:
    """A time in UTC, as the APIs take it."""
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")
