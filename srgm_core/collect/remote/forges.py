"""What GitHub and GitLab share: paging by the Link header, and tags behind their releases."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from srgm_core.basics.errors import InputError
from srgm_core.collect.dataset import Releases
from srgm_core.collect.formats.json_records import Json, text
from srgm_core.collect.remote.collector import Collector, Page, ReleaseQuery, read_count
from srgm_core.collect.remote.refusals import FailureError, RefusalError
from srgm_core.collect.remote.retrying import ATTEMPTS

_LONGEST_LIST = 200
# Releases with many files make a full page time out.
_FULL_PAGE, _SMALL_PAGE = 100, 20


class ForgeCollector(Collector):
    """`path` is the project's, under the API's root."""

    pages_newest_first = True
    names_versions = False
    path: str

    @abstractmethod
    def read_releases(self, items: list[Json]) -> Releases:
        """What a page of releases says."""

    @abstractmethod
    def tag_list(self) -> list[Json]:
        """The latest tags."""

    @abstractmethod
    def dated_tags(self, tags: list[Json], known: Collection[str]) -> Iterator[Releases]:
        """The tags' dates, a request at a time."""

    def issues_are_off(self) -> InputError:
        return InputError(
            f"{self.address.project} has its issues turned off, so its bugs are tracked elsewhere. "
            "Its README or web site usually says where: give that address."
        )

    def linked_page(self, path: str, query: Mapping[str, str], cursor: str | None, attempts: int = ATTEMPTS) -> Page:
        """Follow the Link header exactly, since GitHub refuses bare page numbers on a long list."""
        params = None if cursor else {"per_page": str(_FULL_PAGE), **query}
        reply = self.api.get(cursor or self.path + path, params, attempts=attempts)
        return Page(self.items(reply.body), reply.next_page, read_count(reply.headers.get("x-total")))

    def releases(self, query: ReleaseQuery) -> Iterator[Releases]:
        pages = self._release_pages()
        newest = next(pages, [])
        published = self.read_releases(newest)
        yield replace(published, is_current=not self.remarks.release_list_failed)
        # Some projects only tag, and some have stopped publishing releases.
        listed = tag_names(newest)
        with suppress(RefusalError, FailureError):
            tags = {text(tag.get("name")): tag for tag in self.tag_list() if text(tag.get("name")) not in listed}
            chosen = [tags[name] for name in query.choose_tags(tags, published.dates)]
            self.remarks.dated_by_tags = bool(chosen)
            yield from self.dated_tags(chosen, query.known)
        yield from map(self.read_releases, pages)

    def _release_pages(self) -> Iterator[list[Json]]:
        try:
            try:
                yield from self._listed_releases(_FULL_PAGE, attempts=1)
            except FailureError:
                yield from self._listed_releases(_SMALL_PAGE, attempts=2)
        except (RefusalError, FailureError):  # GitHub ends even a sound list this way, after 1,000 releases
            self.remarks.release_list_failed = True

    def _listed_releases(self, size: int, attempts: int) -> Iterator[list[Json]]:
        cursor, cursors = None, set[str | None]()
        while cursor not in cursors and len(cursors) < _LONGEST_LIST:
            cursors.add(cursor)
            page = self.linked_page("/releases", {"per_page": str(size)}, cursor, attempts)
            yield page.items
            cursor = page.cursor


def tag_names(releases: list[Json]) -> frozenset[str]:
    """A draft may have no tag yet."""
    return frozenset(text(release.get("tag_name")) for release in releases) - {""}
