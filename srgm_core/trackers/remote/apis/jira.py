"""Jira Server, Data Center and Cloud."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from urllib.parse import SplitResult, parse_qs, quote

from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_export import jira_releases
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.address import Address, origin_of, unused_parameters
from srgm_core.trackers.remote.apis.jql import read_jql
from srgm_core.trackers.remote.collector import (
    SAMPLE,
    Collector,
    IssueQuery,
    Page,
    ReleaseQuery,
    TrackerApi,
    read_count,
)
from srgm_core.trackers.remote.refusals import BAD_TOKEN, Advice, RefusalError, optional
from srgm_core.trackers.remote.retrying import PageSize

_FIELDS = (
    "summary,issuetype,status,resolution,priority,components,labels,versions,fixVersions,created,updated,resolutiondate"
)
_CLOUD_ADVICE = Advice(
    {
        401: f"{BAD_TOKEN} For Jira Cloud, write e-mail:token. A token with scopes works only with the address "
        "https://api.atlassian.com/ex/jira/CLOUD-ID/projects/KEY."
    }
)


class JiraCollector(Collector):
    """Cloud takes its token as e-mail:token."""

    identity = "key"
    pages_newest_first = seeks_by_date = names_fix_versions = True

    @property
    def resumes_by_date(self) -> bool:
        return not self.is_cloud

    def connect(self) -> None:
        super().connect()
        self.size = PageSize("maxResults", 1000)
        self.last_total: int | None = None
        if ":" in self.api.token:
            self.api.secret_headers["Authorization"] = f"Basic {self.api.basic_token}"
        self.is_cloud = self.api.home.host.endswith((".atlassian.net", "api.atlassian.com"))
        self.api.advice = _CLOUD_ADVICE if self.is_cloud else self.advice
        with suppress(RefusalError):  # the search says more about what is wrong
            self.is_cloud = nested(self.api.get("/rest/api/2/serverInfo").body).get("deploymenttype") == "Cloud"
        if self.is_cloud:
            self.api.advice = _CLOUD_ADVICE

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        jql, order = self._jql(wanted), "DESC" if wanted.newest_first else "ASC"
        query = {"jql": f"{jql} ORDER BY created {order}, key {order}", "fields": _FIELDS}
        if not self.is_cloud:
            size = PageSize("maxResults", SAMPLE) if wanted.is_sample else self.size
            try:
                return self._server_page(query, read_count(cursor) or 0, size)
            except RefusalError as refusal:
                if refusal.status != 410:  # Cloud's answer to the old search
                    raise
                self.is_cloud = True
        token = {"nextPageToken": cursor} if cursor else {}
        body = self.api.get("/rest/api/3/search/jql", query | token | {"maxResults": "100"}).body
        issues, following = self.items(body, "issues"), text(body.get("nextpagetoken")) or None
        return Page(issues, following, self._rough_count(jql) if following and not cursor else None)

    def _jql(self, wanted: IssueQuery) -> str:
        clauses = [f'project = "{self.address.project}"', *(clause for _, clause in self.address.search)]
        if wanted.changed_since:
            clauses.append(f"updated >= {_milliseconds(wanted.changed_since)}")
        if wanted.created_before:
            clauses.append(f"created <= {_milliseconds(wanted.created_before)}")
        if wanted.created_after:
            clauses.append(f"created >= {_milliseconds(wanted.created_after)}")
        if wanted.open_only:
            clauses.append("statusCategory != Done")
        return " AND ".join(clauses)

    def _server_page(self, query: dict[str, str], start: int, size: PageSize) -> Page:
        body = self.api.get("/rest/api/2/search", query | {"startAt": str(start)}, size=size).body
        issues, total = self.items(body, "issues"), read_count(body.get("total") if isinstance(body, dict) else None)
        earlier, self.last_total = self.last_total, total
        if start and earlier and total and total < earlier:  # issues have left, and others moved up past the offset
            return self._server_page(query, max(start - (earlier - total), 0), size)
        reached = start + len(issues)
        return Page(issues, str(reached) if issues and (total is None or reached < total) else None, total)

    def _rough_count(self, jql: str) -> int | None:
        with optional():
            reply = self.api.get("/rest/api/3/search/approximate-count", post={"jql": jql}, attempts=1)
            return read_count(nested(reply.body).get("count"))
        return None

    def created(self, item: Json) -> str:
        return text(nested(item, "fields").get("created"))

    def releases(self, query: ReleaseQuery) -> Iterator[Releases]:
        reply = self.api.get(f"/rest/api/2/project/{self.address.project}/versions", attempts=2)
        yield replace(jira_releases(self.items(reply.body)), is_current=True, whole_since=date.min)


def _milliseconds(moment: datetime) -> int:
    """Since the epoch, because JQL reads a date in the account's time zone."""
    return int(moment.timestamp() * 1000)


def _read_address(url: SplitResult) -> Address | None:
    match = re.match(
        r"(.*?)(?:/jira/(?:software|core|servicedesk)(?:/c)?)?/(?:browse|projects)/(\w+)", url.path, re.ASCII
    )
    jql = read_jql(" ".join(parse_qs(url.query).get("jql", ())), match[2] if match else None)
    match = match or re.match(r"(.*?)/(?:issues|browse)/?$", url.path)
    if not (jql.project and match):
        return None
    base, key = origin_of(url) + match[1], jql.project.upper()
    unused = (*jql.unused, *unused_parameters(url.query, "jql"))
    if not jql.narrowing:
        return Address("jira", base, key, f"{base}/projects/{key}", key, unused=unused)
    query = quote(f'project = "{key}" AND {jql.narrowing}')
    return Address("jira", base, key, f"{base}/issues/?jql={query}", key, (("jql", jql.narrowing),), unused)


JIRA = TrackerApi(
    id="jira",
    sign=r"jira|atlassian\.net|/browse/|/projects/[A-Z]|jql=",
    read_address=_read_address,
    example="https://issues.apache.org/jira/projects/KAFKA",
    collector=JiraCollector,
    hosts={"issues.apache.org": ()},
)
