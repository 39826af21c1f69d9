"""Bugzilla 5, and Mozilla's fork. Neither has release dates."""

import re
from typing import Any
from urllib.parse import SplitResult, parse_qsl, quote, urlencode

from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.address import Address, origin_of, unused_parameters
from srgm_core.trackers.remote.collector import SAMPLE, Collector, IssueQuery, Page, TrackerApi, iso, read_count
from srgm_core.trackers.remote.refusals import Advice, RefusalError
from srgm_core.trackers.remote.retrying import PageSize

_FIELDS = (
    "id,summary,type,status,resolution,is_open,severity,keywords,component,version,"
    "creation_time,last_change_time,cf_last_resolved"
)
_HISTORIES_IN_A_REQUEST = 200


class BugzillaCollector(Collector):
    """Pages by the last id, which does not drift as an offset does. Ids do not follow dates, so all are fetched."""

    advice = Advice(token="An API key, from your Bugzilla preferences, raises the limit.")

    def connect(self) -> None:
        self.size = PageSize("limit", 1000)
        try:
            self.rest = "/rest"
            version = self._version()
        except RefusalError:
            self.rest = "/rest.cgi"
            version = self._version()
        if self.api.home.host == "bugzilla.redhat.com":
            super().connect()
        elif self.api.token and version.startswith("5."):  # stock Bugzilla has no header for the key
            self.api.secret_params["Bugzilla_api_key"] = self.api.token
        elif self.api.token:
            self.api.secret_headers["X-BUGZILLA-API-KEY"] = self.api.token

    def _version(self) -> str:
        try:
            return text(nested(self.api.get(f"{self.rest}/version").body).get("version"))
        except RefusalError as refusal:
            if refusal.status == 401 and self.api.token:  # a stock site that wants a login even for this
                return "5."
            raise

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        query: dict[str, Any] = {"include_fields": _FIELDS, "order": "bug_id"}
        query |= {"f1": "bug_id", "o1": "greaterthan", "v1": cursor or "0"}
        for term, value in self.address.search:
            query.setdefault(term, []).append(value)
        if wanted.changed_since:
            query["last_change_time"] = iso(wanted.changed_since)
        size = PageSize("limit", SAMPLE) if wanted.is_sample else self.size
        bugs = self.items(self.api.get(f"{self.rest}/bug", query, size=size).body, "bugs")
        last_id = text(bugs[-1].get("id")) if bugs else None
        return Page(bugs if wanted.is_sample else self._with_fix_dates(bugs), last_id)

    def _with_fix_dates(self, bugs: list[Json]) -> list[Json]:
        """Only Mozilla's fork has a field for the time of a resolution. Elsewhere it is in each bug's history."""
        closed = (bug for bug in bugs if text(bug.get("resolution")) and "cf_last_resolved" not in bug)
        ids = list(filter(None, (read_count(bug.get("id")) for bug in closed)))
        resolved: dict[str, str] = {}
        for start in range(0, len(ids), _HISTORIES_IN_A_REQUEST):
            histories = self._histories(ids[start : start + _HISTORIES_IN_A_REQUEST])
            resolved |= {text(bug.get("id")): _last_resolved(bug) for bug in histories}
        return [{"cf_last_resolved": resolved.get(text(bug.get("id"))), **bug} for bug in bugs]

    def _histories(self, ids: list[int]) -> list[Json]:
        if self.remarks.history_refused:
            return []
        try:
            return self.items(self.api.get(f"{self.rest}/bug/{ids[0]}/history", {"ids": ids[1:]}).body, "bugs")
        except RefusalError:
            self.remarks.history_refused = True
            return []


def _last_resolved(bug: Json) -> str:
    """A bug that was reopened counts from its last resolution."""
    times = (
        text(entry.get("when"))
        for entry in _objects(bug.get("history"))
        for change in _objects(entry.get("changes"))
        if change.get("field_name") == "resolution" and change.get("added")
    )
    return max(times, default="")


def _objects(value: Any) -> list[Json]:
    return [nested(item) for item in value] if isinstance(value, list) else []


def _read_address(url: SplitResult) -> Address | None:
    terms = dict.fromkeys(parse_qsl(url.query))
    products, components = ([term for term in terms if term[0] == name] for name in ("product", "component"))
    if not products:
        return None
    base = origin_of(url) + re.sub(r"/(rest(\.cgi)?/bug|\w+\.cgi)?$", "", url.path)
    search = (*products, *components)
    kept = f"{base}/buglist.cgi?{urlencode(search, quote_via=quote, safe='/')}"
    # At Red Hat and Mozilla, the component is the package.
    project = products[0][1]
    name = components[0][1] if len(components) == 1 else project.rpartition("/")[2]
    return Address("bugzilla", base, project, kept, name, search, unused_parameters(url.query, "product", "component"))


BUGZILLA = TrackerApi(
    id="bugzilla",
    sign=r"bugzilla|\.cgi|[?&]product=",
    read_address=_read_address,
    example="https://bugs.example.org/buglist.cgi?product=Name",
    collector=BugzillaCollector,
)
