"""SourceForge, and other Allura sites. They have no closing dates and no release dates."""

import re
from urllib.parse import SplitResult

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.files.formats.json_records import nested, text
from srgm_core.trackers.remote.address import Address, origin_of, unused_parameters
from srgm_core.trackers.remote.collector import SAMPLE, Collector, IssueQuery, Page, TrackerApi, iso, read_count
from srgm_core.trackers.remote.refusals import RefusalError

_PAGE_SIZE = 500


class SourceForgeCollector(Collector):
    """Uses the search, since the plain list has no dates."""

    identity = "ticket_num"

    def connect(self) -> None:
        super().connect()
        self.short_name, _, self.mount = self.address.project.partition("/")
        mounts = self._trackers()
        if mounts is None or self.mount in mounts:
            return
        # "bugs" is only the guess for an address that names no tracker. A new project's is "tickets".
        likely = [name for name in mounts if "bug" in name] or list({"tickets", "issues"}.intersection(mounts))
        if self.mount != "bugs" or len(likely) != 1:
            choices = listing(mounts, last="or")
            cure = f"End its address with one of {choices}." if mounts else "Its issues are elsewhere."
            raise InputError(f"{self.short_name} has no tracker {quoted(self.mount)} that you may read. {cure}")
        self.mount = self.remarks.other_tracker = likely[0]

    def _trackers(self) -> list[str] | None:
        try:
            tools = nested(self.api.get(f"/{self.short_name}").body).get("tools")
        except RefusalError:  # the search says more about what is wrong
            return None
        if not isinstance(tools, list):
            return None
        trackers = (tool for tool in map(nested, tools) if text(tool.get("name")).lower() == "tickets")
        mounts = (text(tool.get("mount_point")) for tool in trackers)
        return [mount for mount in mounts if re.fullmatch(r"[\w-]+", mount)]

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        number, since = read_count(cursor) or 0, wanted.changed_since
        start = f"mod_date_dt:[{iso(since)}" if since else "created_date_dt:[1970-01-01T00:00:00Z"
        query = {
            "q": f"{start} TO 2100-01-01T00:00:00Z]",
            "sort": "ticket_num_i asc",
            "limit": SAMPLE if wanted.is_sample else _PAGE_SIZE,
            "page": number,
        }
        body = self.api.get(f"/{self.short_name}/{self.mount}/search", query).body
        tickets = self.items(body, "tickets")
        count, size = read_count(body.get("count")), read_count(body.get("limit")) or _PAGE_SIZE
        # Private tickets are removed after paging, and from the count, so a page in the middle can be empty.
        more = bool(tickets) or (count or 0) > number * size
        context = {"tracker_config": {"options": {"mount_point": self.mount}}}
        return Page(tickets, str(number + 1) if more else None, count, context)


def _read_address(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:/rest)?/(?:p/([\w-]+)(?:/([\w-]+))?|projects/([\w-]+))", url.path, re.ASCII)):
        return None
    name = match[1] or match[3]
    project = f"{name}/{match[2] or 'bugs'}"
    kept = f"{origin_of(url)}/p/{project}/"
    return Address("sourceforge", f"{origin_of(url)}/rest/p", project, kept, name, unused=unused_parameters(url.query))


SOURCEFORGE = TrackerApi(
    id="sourceforge",
    sign=r"^[^/]*sourceforge\.net/|^[^/]*(/rest)?/p/",
    read_address=_read_address,
    example="https://sourceforge.net/p/name/bugs/",
    collector=SourceForgeCollector,
    hosts={"sourceforge.net": ()},
)
