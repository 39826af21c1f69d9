"""What GitHub and GitLab share: paging by the Link header, and tags behind their releases."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_records import Json, text
from srgm_core.trackers.remote.collector import Collector, Page, ReleaseQuery, read_count
from srgm_core.trackers.remote.http import Reply
from srgm_core.trackers.remote.refusals import FailureError, RefusalError, optional
from srgm_core.trackers.remote.retrying import ATTEMPTS, PageSize

_LONGEST_LIST, MOST_TAG_PAGES = 200, 10
# Releases with many files make a full page time out.
FULL_PAGE, _SMALL_PAGE = 100, 20
# The list of releases is in the order of their commits, which may be this much older than their dates.
_OUT_OF_ORDER = timedelta(days=31)


class ForgeCollector(Collector):
    """`path` is the project's, under the API's root."""

    pages_newest_first = True
    names_versions = False
    path: str
    size: PageSize

    @abstractmethod
    def read_releases(self, items: list[Json]) -> Releases:
        """What a page of releases says."""

    @abstractmethod
    def tag_list(self) -> Page:
        """The tags, each with its `name`. A cursor means that there are more."""

    @abstractmethod
    def dated_tags(self, groups: list[list[Json]], known: Collection[str]) -> Iterator[Releases]:
        """The tags' dates, a request at a time."""

    def get(self, target: str, params: Mapping[str, str] | None = None, **options: Any) -> Reply:
        return self.api.get(target, params, **options)

    def has_no_new_tags(self, query: ReleaseQuery) -> bool:
        """Whether the project shows that without being asked for them."""
        return False

    def linked_page(
        self,
        path: str,
        query: Mapping[str, str],
        cursor: str | None,
        attempts: int = ATTEMPTS,
        size: PageSize | None = None,
    ) -> Page:
        """Follow the Link header, since GitHub refuses bare page numbers on a long list."""
        params = None if cursor else {"per_page": str(FULL_PAGE), **query}
        size = size if params or "per_page=" in str(cursor) else None
        reply = self.get(cursor or self.path + path, params, attempts=attempts, size=size)
        return Page(self.items(reply.body), reply.next_page, read_count(reply.headers.get("x-total")))

    def joined_pages(self, path: str, attempts: int) -> Page:
        return joined(lambda cursor: self.linked_page(path, {}, cursor, attempts))

    def releases(self, query: ReleaseQuery) -> Iterator[Releases]:
        pages = self.release_pages()
        newest = next(pages, None)
        published = self.read_releases(newest.items if newest else [])
        yield replace(published, is_current=newest is not None)
        if query.has_history():
            yield Releases(whole_since=self._whole_since(newest) if newest else None)
            yield from (replace(self.read_releases(page.items), whole_since=self._whole_since(page)) for page in pages)
            return
        if published.dates and set(query.known) == set(published.dates) and self.has_no_new_tags(query):
            yield from (self.read_releases(page.items) for page in pages)
            return
        # Some projects only tag, and some have stopped publishing releases.
        listed, knows_tags = tag_names(newest.items if newest else []), False
        with optional():
            found = self.tag_list()
            tags = {text(tag.get("name")): tag for tag in found.items if text(tag.get("name")) not in listed}
            chosen = [[tags[name] for name in group] for group in query.choose_tags(tags, published.dates)]
            self.remarks.dated_by_tags, knows_tags = bool(chosen), not (found.cursor and chosen)
            since = self._whole_since(newest) if newest and knows_tags else None
            yield Releases(tags=frozenset(tags), whole_since=since)
            yield from self.dated_tags(chosen, query.known)
        for page in pages:
            yield replace(self.read_releases(page.items), whole_since=self._whole_since(page) if knows_tags else None)

    def _whole_since(self, page: Page) -> date | None:
        """The day from which every release has been listed, once this page has."""
        oldest = min(self.read_releases(page.items).dates.values(), default=None)
        return date.min if page.cursor is None else oldest and min(oldest, date.max - _OUT_OF_ORDER) + _OUT_OF_ORDER

    def release_pages(self) -> Iterator[Page]:
        try:
            try:
                yield from self._listed_releases(FULL_PAGE, attempts=1)
            except FailureError:
                yield from self._listed_releases(_SMALL_PAGE, attempts=2)
        except (RefusalError, FailureError):  # GitHub ends even a sound list this way, after 1,000 releases
            self.remarks.release_list_failed = True

    def _listed_releases(self, size: int, attempts: int) -> Iterator[Page]:
        return in_turn(lambda cursor: self.linked_page("/releases", {"per_page": str(size)}, cursor, attempts))


def in_turn(page_at: Callable[[str | None], Page], most: int = _LONGEST_LIST) -> Iterator[Page]:
    """A list's pages, until it ends or goes in a circle."""
    cursor, cursors = None, set[str | None]()
    while cursor not in cursors and len(cursors) < most:
        cursors.add(cursor)
        page = page_at(cursor)
        yield page
        cursor = page.cursor


def joined(page_at: Callable[[str | None], Page]) -> Page:
    """A list's first pages as one."""
    pages = list(in_turn(page_at, MOST_TAG_PAGES))
    return Page([item for page in pages for item in page.items], pages[-1].cursor)


def tag_names(releases: list[Json]) -> frozenset[str]:
    """A draft may have no tag yet."""
    return frozenset(text(release.get("tag_name")) for release in releases) - {""}
