"""GitHub and GitLab, which both page by the Link header."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from urllib.parse import quote

from srgm_core.collect.formats.json_export import dated
from srgm_core.collect.formats.json_records import Json
from srgm_core.collect.remote.collector import Collector, Page, iso, whole
from srgm_core.collect.remote.http import RefusalError


class _LinkedCollector(Collector):
    def _linked_page(self, path: str, query: Mapping[str, str], cursor: str | None) -> Page:
        reply = self.api.get(cursor) if cursor else self.api.get(path, {**query, "per_page": "100"})
        return Page(self.items(reply.body), reply.next_page, whole(reply.headers.get("x-total")))

    def _all_pages(self, path: str) -> Iterator[list[Json]]:
        cursor, cursors = None, set[str | None]()
        while cursor not in cursors and len(cursors) < 200:
            cursors.add(cursor)
            page = self._linked_page(path, {}, cursor)
            yield page.items
            cursor = page.cursor


class GitHubCollector(_LinkedCollector):
    """Pull requests come mixed in, and the reader drops them."""

    identity = "number"

    def page(self, since: datetime | None, cursor: str | None) -> Page:
        query = {"state": "all", "sort": "created", "direction": "asc"} | ({"since": iso(since)} if since else {})
        return self._linked_page(f"/repos/{self.address.project}/issues", query, cursor)

    def releases(self) -> Iterator[dict[str, date]]:
        for items in self._all_pages(f"/repos/{self.address.project}/releases"):
            final = (item for item in items if not item.get("draft") and not item.get("prerelease"))
            yield dated((item.get("tag_name"), item.get("published_at")) for item in final)


class GitLabCollector(_LinkedCollector):
    """Keyset paging has no limit on depth, but older servers lack it."""

    identity = "iid"

    def connect(self) -> None:
        self.path = f"/projects/{quote(self.address.project, safe='')}"
        if self.api.token:
            self.api.secret_headers["PRIVATE-TOKEN"] = self.api.token

    def page(self, since: datetime | None, cursor: str | None) -> Page:
        query = {"scope": "all", "order_by": "created_at", "sort": "asc"}
        if since:
            query["updated_after"] = iso(since)
        try:
            return self._linked_page(f"{self.path}/issues", query | {"pagination": "keyset"}, cursor)
        except RefusalError as refusal:
            if refusal.status != 405 or cursor:
                raise
            return self._linked_page(f"{self.path}/issues", query, None)

    def releases(self) -> Iterator[dict[str, date]]:
        for items in self._all_pages(f"{self.path}/releases"):
            yield dated(
                (item.get("tag_name"), item.get("released_at")) for item in items if not item.get("upcoming_release")
            )
