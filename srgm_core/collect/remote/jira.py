"""Jira Server, Data Center and Cloud."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime

from srgm_core.collect.formats.json_export import jira_release_dates
from srgm_core.collect.formats.json_records import nested, text
from srgm_core.collect.remote.collector import Collector, Page, whole
from srgm_core.collect.remote.http import RefusalError

_FIELDS = "summary,issuetype,status,resolution,priority,components,labels,versions,created,updated,resolutiondate"


class JiraCollector(Collector):
    """Cloud takes its token as e-mail:token."""

    identity = "key"

    def connect(self) -> None:
        super().connect()
        if ":" in self.api.token:
            self.api.secret_headers["Authorization"] = f"Basic {self.api.basic_token}"
        self.is_cloud = self.api.home.host.endswith(".atlassian.net")
        with suppress(RefusalError):  # the search says more about what is wrong
            self.is_cloud = nested(self.api.get("/rest/api/2/serverInfo").body).get("deploymenttype") == "Cloud"

    def page(self, since: datetime | None, cursor: str | None) -> Page:
        # Epoch milliseconds, since JQL reads a date in the account's time zone.
        changed = f" AND updated >= {int(since.timestamp() * 1000)}" if since else ""
        jql = f'project = "{self.address.project}"{changed}'
        query = {"jql": f"{jql} ORDER BY created ASC, key ASC", "fields": _FIELDS}
        if not self.is_cloud:
            try:
                return self._server_page(query, whole(cursor) or 0)
            except RefusalError as refusal:
                if refusal.status != 410:  # Cloud's answer to the old search
                    raise
                self.is_cloud = True
        token = {"nextPageToken": cursor} if cursor else {}
        body = self.api.get("/rest/api/3/search/jql", query | token | {"maxResults": "100"}).body
        issues = self.items(body, "issues")
        return Page(issues, text(body.get("nextpagetoken")) or None, None if cursor else self._rough_count(jql))

    def _server_page(self, query: dict[str, str], start: int) -> Page:
        body = self.api.get("/rest/api/2/search", query | {"startAt": str(start), "maxResults": "1000"}).body
        issues, total = self.items(body, "issues"), whole(body.get("total") if isinstance(body, dict) else None)
        reached = start + len(issues)
        return Page(issues, str(reached) if issues and (total is None or reached < total) else None, total)

    def _rough_count(self, jql: str) -> int | None:
        with suppress(RefusalError):
            return whole(
                nested(self.api.get("/rest/api/3/search/approximate-count", post={"jql": jql}).body).get("count")
            )
        return None

    def releases(self) -> Iterator[dict[str, date]]:
        yield jira_release_dates(self.items(self.api.get(f"/rest/api/2/project/{self.address.project}/versions").body))
