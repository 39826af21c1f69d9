"""What every tracker's collector provides, and the paging loop that they share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from srgm_core.collect.formats.json_export import read_items
from srgm_core.collect.formats.json_records import Json, nested, text
from srgm_core.collect.issues import Reading
from srgm_core.collect.remote.address import Address
from srgm_core.collect.remote.http import Api, RefusalError
from srgm_core.errors import TrackerError


@dataclass(frozen=True)
class Page:
    """One reply. `cursor` leads to the next; None means that this was the last."""

    items: list[Json]
    cursor: str | None
    total: int | None = None
    context: Json = field(default_factory=dict)


class Collector(ABC):
    """A new tracker is a subclass, and a line in `registry.COLLECTORS`."""

    # The key that tells one item from another.
    identity = "id"

    def __init__(self, api: Api, address: Address) -> None:
        self.api, self.address = api, address
        self.connect()

    def connect(self) -> None:
        """Set how the token is sent, and find out what the server needs."""
        if self.api.token:
            self.api.secret_headers["Authorization"] = f"Bearer {self.api.token}"

    @abstractmethod
    def page(self, since: datetime | None, cursor: str | None) -> Page:
        """The page at a cursor, in an order that edits cannot change, of the issues changed since a time."""

    def releases(self) -> Iterator[dict[str, date]]:
        """The release dates, a page at a time."""
        return iter(())

    def items(self, body: Any, key: str | None = None) -> list[Json]:
        """The list in a reply. A reply without it must not pass for the last page."""
        found = nested(body).get(key) if key else body
        if not isinstance(found, list) or not all(isinstance(item, dict) for item in found):
            raise TrackerError(f"{self.api.home.host} answered with something other than a list. Check the address.")
        return found

    def pages(self, since: datetime | None, cursor: str | None) -> Iterator[tuple[Reading, Page]]:
        """Every page from a cursor on. A short page is not the end, and a loop is an error."""
        cursors, seen = set[str | None](), set[str]()
        page = self._first_page(since, cursor)
        while True:
            identities = {text(item.get(self.identity)) for item in page.items}
            if (identities and identities <= seen) or (page.cursor and page.cursor in cursors):
                raise TrackerError(
                    f"{self.api.home.host} repeats a page instead of moving on. Try later, or export a file."
                )
            seen |= identities
            cursors.add(page.cursor)
            if len(cursors) > len(seen) + 100:
                raise TrackerError(f"{self.api.home.host} sends empty pages without end. Try later, or export a file.")
            yield read_items(f"The reply of {self.api.home.host}", self.address.tracker, page.items, page.context), page
            if page.cursor is None:
                return
            page = self.page(since, page.cursor)

    def _first_page(self, since: datetime | None, cursor: str | None) -> Page:
        try:
            return self.page(since, cursor)
        except RefusalError as refusal:
            if cursor and refusal.status in (400, 410, 422):  # the cursor of an earlier run has expired
                return self.page(since, None)
            raise


def whole(value: Any) -> int | None:
    """A count that a tracker gave, if it is one."""
    return int(value) if isinstance(value, int | str) and str(value).isdecimal() else None


def iso(moment: datetime) -> str:
    """A time in UTC, as the APIs take it."""
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")
