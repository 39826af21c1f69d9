"""GitLab: gitlab.com, and sites of their own."""

from collections.abc import Collection, Iterator
from urllib.parse import quote

from srgm_core.collect.dataset import Releases
from srgm_core.collect.formats.json_export import dated
from srgm_core.collect.formats.json_records import Json, nested, text
from srgm_core.collect.remote.collector import SAMPLE, IssueQuery, Page, iso, read_count, read_moment
from srgm_core.collect.remote.forges import ForgeCollector, tag_names
from srgm_core.collect.remote.project import Project
from srgm_core.collect.remote.refusals import Advice, RefusalError

_LONGEST_PREFIX = 2


class GitLabCollector(ForgeCollector):
    """Keyset paging has no limit on depth, but older servers lack it."""

    identity = "iid"
    seeks_by_date = True
    advice = Advice(
        {
            403: "GitLab answers so when a project's issues are turned off or kept to its members. "
            "See whether its Issues page opens in your browser. If you gave a token, it needs the scope read_api."
        },
        "A free token raises the limit: in GitLab, open your profile's Access tokens, make one with the scope "
        "read_api, and give it in the Token field or in GITLAB_TOKEN (SRGM_TOKEN for a site of your own).",
    )

    def connect(self) -> None:
        if self.api.token:
            self.api.secret_headers["PRIVATE-TOKEN"] = self.api.token
        project = self._find_project()
        if project.get("issues_enabled") is False and project.get("issues_access_level", "disabled") == "disabled":
            raise self.issues_are_off()
        self.project = Project(
            text(project.get("id")) or None,
            project.get("archived") is True,
            read_count(project.get("star_count")),
            read_moment(project.get("last_activity_at")),
            read_count(project.get("open_issues_count")),
        )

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
        query = {"scope": "all", "order_by": "created_at", "sort": "desc" if wanted.newest_first else "asc"}
        if wanted.changed_since:
            query["updated_after"] = iso(wanted.changed_since)
        if wanted.created_before:
            query["created_before"] = iso(wanted.created_before)
        if wanted.is_sample:
            return self.linked_page("/issues", query | {"per_page": str(SAMPLE)}, None)
        try:
            return self.linked_page("/issues", query | {"pagination": "keyset"}, cursor)
        except RefusalError as refusal:
            if refusal.status != 405 or cursor:
                raise
            return self.linked_page("/issues", query, None)

    def read_releases(self, items: list[Json]) -> Releases:
        upcoming = [item for item in items if item.get("upcoming_release")]
        dates = dated((item.get("tag_name"), item.get("released_at")) for item in items if item not in upcoming)
        return Releases(dates, planned=tag_names(upcoming))

    def tag_list(self) -> list[Json]:
        return self.linked_page("/repository/tags", {}, None, attempts=2).items

    def dated_tags(self, tags: list[Json], known: Collection[str]) -> Iterator[Releases]:
        # Only an annotated tag has a date of its own.
        days = ((tag.get("name"), tag.get("created_at") or nested(tag, "commit").get("committed_date")) for tag in tags)
        yield Releases(dated(days))
