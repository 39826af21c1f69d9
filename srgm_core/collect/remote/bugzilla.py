"""Bugzilla 5, and Mozilla's fork. Neither has release dates."""

from datetime import datetime

from srgm_core.collect.formats.json_records import nested, text
from srgm_core.collect.remote.collector import Collector, Page, iso
from srgm_core.collect.remote.http import RefusalError

_FIELDS = (
    "id,summary,type,status,resolution,is_open,severity,component,version,"
    "creation_time,last_change_time,cf_last_resolved"
)


class BugzillaCollector(Collector):
    """Pages by the last id, which does not drift as an offset does."""

    def connect(self) -> None:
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

    def page(self, since: datetime | None, cursor: str | None) -> Page:
        query = {"product": self.address.project, "include_fields": _FIELDS, "order": "bug_id", "limit": "1000"}
        query |= {"f1": "bug_id", "o1": "greaterthan", "v1": cursor or "0"}
        if since:
            query["last_change_time"] = iso(since)
        bugs = self.items(self.api.get(f"{self.rest}/bug", query).body, "bugs")
        return Page(bugs, text(bugs[-1].get("id")) if bugs else None)
