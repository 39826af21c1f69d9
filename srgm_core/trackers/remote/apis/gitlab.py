"""GitLab: gitlab.com, and sites of their own."""

import re
from collections.abc import Collection, Iterator
from urllib.parse import SplitResult, quote, unquote

from srgm_core.basics.errors import TrackerError
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_export import dated
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.address import Address, origin_of, unused_parameters
from srgm_core.trackers.remote.apis import gitlab_work_items as work_items
from srgm_core.trackers.remote.apis.forges import FULL_PAGE, ForgeCollector, tag_names
from srgm_core.trackers.remote.collector import SAMPLE, IssueQuery, Page, TrackerApi, iso, read_count, read_moment
from srgm_core.trackers.remote.project import Project
from srgm_core.trackers.remote.refusals import Advice, IssuesOffError, RefusalError, optional
from srgm_core.trackers.remote.retrying import ATTEMPTS, PageSize

_LONGEST_PREFIX = 2
# The share of its numbers that a project may lack. GraphQL leaves out only what is deleted or confidential.
_GAPS_IN_REST, _GAPS_IN_GRAPHQL = 0.15, 0.5


class GitLabCollector(ForgeCollector):
    """Reads GraphQL where the server has work items, and REST elsewhere."""

    identity = "iid"
    seeks_by_date = True
    advice = Advice(
        {
            403: "GitLab answers so when a project's issues are turned off or kept to its members. "
            "See whether its Issues page opens in your browser. If you gave a token, it needs the scope read_api."
        },
        "A free token raises the limit, on gitlab.com from 60 to 5,000 requests an hour: in GitLab, open your "
        "profile's Access tokens, make one with the scope read_api, and give it in the Token field or in "
        "GITLAB_TOKEN (SRGM_TOKEN for a site of your own).",
    )

    def connect(self) -> None:
        if self.api.token:
            self.api.secret_headers["PRIVATE-TOKEN"] = self.api.token
        project = self._find_project()
        self.omits_custom_types = self.has_keyset = True
        self.full_path = text(project.get("path_with_namespace")) or unquote(self.path.removeprefix("/projects/"))
        # REST tells these only to a caller with a token.
        told = self._try_graphql(project.get("archived")) if project else {}
        archived = project.get("archived") or told.get("archived", project.get("archived"))
        archived = archived if isinstance(archived, bool) else None
        self.remarks.archiving_unknown = archived is None
        self.usual_gaps = _GAPS_IN_REST if self.omits_custom_types else _GAPS_IN_GRAPHQL
        self.size = PageSize("per_page" if self.omits_custom_types else "first", FULL_PAGE)
        self.project = Project(
            text(project.get("id")) or None,
            archived,
            read_count(project.get("star_count")),
            read_moment(project.get("last_activity_at")),
            read_count(project.get("open_issues_count")),
        )
        has_issues = project.get("issues_enabled", told.get("issuesenabled"))
        if has_issues is False and project.get("issues_access_level", "disabled") == "disabled":
            raise IssuesOffError(self.address.project, self.project)

    @property
    def repository(self) -> str:
        return f"{self.api.root.removesuffix('/api/v4')}/{quote(self.full_path)}.git"

    def _try_graphql(self, archived: object) -> Json:
        """Find out whether it gives the work items. Returns what it says of the project."""
        with optional():
            try:
                project = self._ask_for_work_items(IssueQuery(), None, PageSize("first", 1), attempts=1)
            except RefusalError as refusal:
                if refusal.status != 400 or archived is not None:  # 400: an older server, which lacks some field
                    raise
                project = nested(
                    self.api.ask_graphql(work_items.ARCHIVED, {"fullPath": self.full_path}, attempts=1), "project"
                )
            self.omits_custom_types = not nested(project, "workitems").get("nodes")
            return project
        return {}

    def _ask_for_work_items(
        self, wanted: IssueQuery, cursor: str | None, size: PageSize, attempts: int = ATTEMPTS
    ) -> Json:
        variables = work_items.variables(self.full_path, wanted, cursor)
        return nested(self.api.ask_graphql(work_items.WORK_ITEMS, variables, size, attempts), "project")

    def _find_project(self) -> Json:
        """A site may be installed under a path, as in host/gitlab/group/name, so try each split of the path."""
        parts, refusals = self.address.project.split("/"), []
        longest = 0 if self.api.home.host == "gitlab.com" else min(_LONGEST_PREFIX, max(len(parts) - 2, 0))
        for prefix in range(longest + 1):
            self._look_under(parts[:prefix], parts[prefix:])
            try:
                return nested(self.api.get(self.path).body)
            except RefusalError as refusal:
                refusals.append(refusal)
        if telling := [refusal for refusal in refusals if refusal.status != 404]:
            raise telling[0]
        self._look_under([], parts)  # the list of issues tells whether the project is missing
        return {}

    def _look_under(self, prefix: list[str], project: list[str]) -> None:
        self.api.root = "/".join([self.address.api.removesuffix("/api/v4"), *map(quote, prefix), "api/v4"])
        self.path = f"/projects/{quote('/'.join(project), safe='')}"

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        # An earlier run's link is REST's, and GraphQL's cursor is no link.
        cursor = cursor if cursor and ("://" in cursor) == self.omits_custom_types else None
        return (self._rest_page if self.omits_custom_types else self._graphql_page)(wanted, cursor)

    def _graphql_page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        size = PageSize("first", SAMPLE) if wanted.is_sample else self.size
        found = nested(self._ask_for_work_items(wanted, cursor, size), "workitems")
        items, paging = list(map(work_items.as_issue, self.items(found, "nodes"))), nested(found, "pageinfo")
        following = text(paging.get("endcursor")) if paging.get("hasnextpage") else None
        if following == "":
            raise TrackerError(f"{self.api.home.host} has more issues, but does not say where. Try again later.")
        return Page(items, following, read_count(found.get("count")))

    def _rest_page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        """Keyset paging has no limit on depth, but older servers lack it."""
        query = {"scope": "all", "order_by": "created_at", "sort": "desc" if wanted.newest_first else "asc"}
        if wanted.changed_since:
            query["updated_after"] = iso(wanted.changed_since)
        if wanted.created_before:
            query["created_before"] = iso(wanted.created_before)
        if wanted.created_after:
            query["created_after"] = iso(wanted.created_after)
        if wanted.open_only:
            query["state"] = "opened"
        if wanted.is_sample:
            return self.linked_page("/issues", query | {"per_page": str(SAMPLE)}, None)
        if self.has_keyset:
            try:
                return self.linked_page("/issues", query | {"pagination": "keyset"}, cursor, size=self.size)
            except RefusalError as refusal:
                if refusal.status != 405 or cursor:
                    raise
                self.has_keyset = False
        return self.linked_page("/issues", query, cursor, size=self.size)

    def read_releases(self, items: list[Json]) -> Releases:
        upcoming = [item for item in items if item.get("upcoming_release")]
        dates = dated((item.get("tag_name"), item.get("released_at")) for item in items if item not in upcoming)
        return Releases(dates, planned=tag_names(upcoming))

    def tag_list(self) -> Page:
        return self.joined_pages("/repository/tags", attempts=2)

    def dated_tags(self, groups: list[list[Json]], known: Collection[str]) -> Iterator[Releases]:
        tags = (tag for group in groups for tag in group)
        # Only an annotated tag has a date of its own.
        days = ((tag.get("name"), tag.get("created_at") or nested(tag, "commit").get("committed_date")) for tag in tags)
        yield Releases(dated(days))


def _read_address(url: SplitResult) -> Address | None:
    """A site under a path cannot be told from a group here. The collector finds that out."""
    path = re.sub(r"(/-/.*|/(issues|merge_requests)(/\d+)?/?|\.git|/)$", "", url.path)
    if not (project := unquote(path.replace("/api/v4/projects/", "/")).strip("/")):
        return None
    kept, name = f"{origin_of(url)}/{project}/-/issues", project.rpartition("/")[2]
    return Address("gitlab", f"{origin_of(url)}/api/v4", project, kept, name, unused=unused_parameters(url.query))


GITLAB = TrackerApi(
    id="gitlab",
    sign=r"^[^/]*gitlab|^[^/]*/gitlab/|/-/|/api/v4/",
    read_address=_read_address,
    example="https://gitlab.com/group/name",
    collector=GitLabCollector,
    hosts={"gitlab.com": ("GITLAB_TOKEN",)},
    forge_host="gitlab.com",
)
