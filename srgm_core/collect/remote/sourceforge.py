"""SourceForge, and other Allura sites. They have no closing dates and no release dates."""

from datetime import datetime

from srgm_core.collect.remote.collector import Collector, Page, iso, whole

_PAGE_SIZE = 500


class SourceForgeCollector(Collector):
    """Uses the search, since the plain list has no dates."""

    identity = "ticket_num"

    def page(self, since: datetime | None, cursor: str | None) -> Page:
        number = whole(cursor) or 0
        start = f"mod_date_dt:[{iso(since)}" if since else "created_date_dt:[1970-01-01T00:00:00Z"
        query = {
            "q": f"{start} TO 2100-01-01T00:00:00Z]",
            "sort": "ticket_num_i asc",
            "limit": _PAGE_SIZE,
            "page": number,
        }
        body = self.api.get(f"/{self.address.project}/search", query).body
        tickets = self.items(body, "tickets")
        count, size = whole(body.get("count")), whole(body.get("limit")) or _PAGE_SIZE
        # Private tickets are removed after paging, and from the count, so a page in the middle can be empty.
        more = bool(tickets) or (count or 0) > number * size
        context = {"tracker_config": {"options": {"mount_point": self.address.project.rpartition("/")[2]}}}
        return Page(tickets, str(number + 1) if more else None, count, context)
