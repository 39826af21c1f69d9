"""GitHub through REST, which needs no token."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any
from urllib.parse import urlsplit

from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_export import dated
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.files.release_dates import release_day
from srgm_core.trackers.remote.address import origin_of
from srgm_core.trackers.remote.apis.forges import FULL_PAGE, ForgeCollector, joined, tag_names
from srgm_core.trackers.remote.apis.github_graphql import ask, await_points
from srgm_core.trackers.remote.apis.github_queries import CONVERSIONS
from srgm_core.trackers.remote.collector import IssueQuery, Page, ReleaseQuery, iso, read_count, read_moment
from srgm_core.trackers.remote.http import Reply
from srgm_core.trackers.remote.project import Project
from srgm_core.trackers.remote.refusals import Advice, IssuesOffError, RefusalError, optional
from srgm_core.trackers.remote.retrying import PageSize

# Each tag's date costs a request.
_MOST_TAGS, _MOST_TAGS_WITH_A_TOKEN = 20, 60


class GitHubRestCollector(ForgeCollector):
    """Pull requests come mixed in, and the reader keeps only which issues they close."""

    identity = "number"
    hides_silently = False
    advice = Advice(
        token="A free token raises the limit to 5,000 requests an hour: make one with no permissions at "
        "https://github.com/settings/tokens, and give it in the Token field or in GITHUB_TOKEN."
    )

    def connect(self) -> None:
        super().connect()
        self.path, self.size = f"/repos/{self.address.project}", PageSize("per_page", FULL_PAGE)
        repository = self.describe()
        self.seeks_discussions = repository.get("has_discussions") is True
        if not repository:
            return
        self.project = Project(
            text(repository.get("id")) or None,
            repository.get("archived") is True,
            read_count(repository.get("stargazers_count")),
            read_moment(repository.get("pushed_at")),
            open_listed=read_count(repository.get("open_issues_count")),
        )
        if repository.get("has_issues") is False:
            raise IssuesOffError(self.address.project, self.project)
        # After a rename, every request under the old name would cost two.
        name = text(repository.get("full_name"))
        if re.fullmatch(r"[\w.-]+/[\w.-]+", name, re.ASCII):
            self.path = f"/repos/{name}"

    def describe(self) -> Json:
        try:
            return nested(self.get(self.path).body)
        except RefusalError as refusal:
            if refusal.status != 404:  # the list of issues tells whether the project is missing
                raise
            return {}

    @property
    def repository(self) -> str:
        return f"{origin_of(urlsplit(self.address.url))}/{self.path.removeprefix('/repos/')}.git"

    def get(self, target: str, params: Mapping[str, str] | None = None, **options: Any) -> Reply:
        """An organisation's rules can refuse a valid token where a caller without one is let in."""
        try:
            return self.api.get(target, params, **options)
        except RefusalError as refusal:
            if refusal.status == 403 and self.api.token:
                with suppress(RefusalError), self.api.dropping_token():
                    reply = self.api.get(target, params, **options)
                    self.remarks.token_refused = True
                    return reply
            raise

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        state = "open" if wanted.open_only else "all"
        query = {"state": state, "sort": "created", "direction": "desc" if wanted.newest_first else "asc"}
        if wanted.changed_since:
            query["since"] = iso(wanted.changed_since)
        page = self.linked_page("/issues", query, cursor, size=self.size)
        converted = self._converted(page.items)
        items = [{**item, "state_reason": "moved"} if item.get("number") in converted else item for item in page.items]
        return replace(page, items=items)

    def _converted(self, items: list[Json]) -> list[int]:
        """The issues that became discussions. REST shows them only as closed and locked, and GraphQL needs a token."""
        locked = (item for item in items if item.get("locked") and item.get("state") == "closed")
        ids = [item["node_id"] for item in locked if item.get("node_id") and "pull_request" not in item]
        if not (ids and self.seeks_discussions and self.api.token):
            return []
        for has_waited in (False, True):
            with optional():
                nodes = self.items(ask(self.api, CONVERSIONS, {"ids": ids}, attempts=2), "nodes")
                return [it["number"] for it in nodes if nested(it, "timelineitems").get("nodes") and "number" in it]
            if has_waited or not self.api.caller.points.is_spent:
                break
            await_points(self.api)
        self.seeks_discussions, self.remarks.discussions_unchecked = False, True
        return []

    def read_releases(self, items: list[Json]) -> Releases:
        drafts = [item for item in items if item.get("draft") or item.get("prerelease")]
        dates = dated(
            (item.get("tag_name"), release_day(text(item.get("published_at")), text(item.get("created_at"))))
            for item in items
            if item not in drafts
        )
        return Releases(dates, drafts=tag_names(drafts))

    def has_no_new_tags(self, query: ReleaseQuery) -> bool:
        pushed = self.project.last_activity
        return bool(pushed and query.last_read and pushed < query.last_read)

    def tag_list(self) -> Page:
        """The refs come all at once, while /tags is paged and runs backwards by name, not by date."""
        with optional():
            first = f"{self.path}/git/matching-refs/tags"  # as a cursor, since it takes no page size
            refs = joined(lambda cursor: self.linked_page("", {}, cursor or first, attempts=1))
            names = ((text(ref.get("ref")).removeprefix("refs/tags/"), ref.get("object")) for ref in refs.items)
            return replace(refs, items=[{"name": name, "commit": target} for name, target in names])
        return self.joined_pages("/tags", attempts=2)

    def dated_tags(self, groups: list[list[Json]], known: Collection[str]) -> Iterator[Releases]:
        self.remarks.undated_tags = sum(text(tag.get("name")) not in known for group in groups for tag in group)
        room = _MOST_TAGS_WITH_A_TOKEN if self.api.token else _MOST_TAGS
        for group in groups:
            room -= len(group)
            if room < 0:
                return
            undated, dates = [tag for tag in group if text(tag.get("name")) not in known], dict[str, date]()
            for tag in undated:
                dates |= dated([(tag.get("name"), self._tag_time(tag))])
                if tag is undated[-1]:
                    self.remarks.undated_tags -= len(undated)
                yield Releases(dates if tag is undated[-1] else {})

    def _tag_time(self, tag: Json) -> Any:
        """The link leads to an annotated tag, to a bare commit, or to a commit with its changes."""
        link = text(nested(tag, "commit").get("url"))
        body = self.get(link, attempts=2).body if link else {}
        return (nested(body, "commit", "committer") or nested(body, "tagger") or nested(body, "committer")).get("date")
