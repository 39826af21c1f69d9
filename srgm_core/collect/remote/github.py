"""GitHub, and GitHub Enterprise."""

import re
from collections.abc import Collection, Iterator

from srgm_core.collect.dataset import Releases
from srgm_core.collect.formats.json_export import dated
from srgm_core.collect.formats.json_records import Json, nested, text
from srgm_core.collect.release_dates import release_day
from srgm_core.collect.remote.collector import IssueQuery, Page, iso, read_count, read_moment
from srgm_core.collect.remote.forges import ForgeCollector, tag_names
from srgm_core.collect.remote.project import Project
from srgm_core.collect.remote.refusals import Advice, RefusalError

# Each tag's date costs a request.
_MOST_TAGS = 20


class GitHubCollector(ForgeCollector):
    """Pull requests come mixed in, and the reader drops them."""

    identity = "number"
    hides_silently = False
    advice = Advice(
        token="A free token raises the limit to 5,000 requests an hour: make one with no permissions at "
        "https://github.com/settings/tokens, and give it in the Token field or in GITHUB_TOKEN."
    )

    def connect(self) -> None:
        super().connect()
        self.path = f"/repos/{self.address.project}"
        try:
            repository = nested(self.api.get(self.path).body)
        except RefusalError as refusal:
            if refusal.status != 404:  # the list of issues tells whether the project is missing
                raise
            return
        if repository.get("has_issues") is False:
            raise self.issues_are_off()
        self.project = Project(
            text(repository.get("id")) or None,
            repository.get("archived") is True,
            read_count(repository.get("stargazers_count")),
            read_moment(repository.get("pushed_at")),
            read_count(repository.get("open_issues_count")),
        )
        # After a rename, every request under the old name would cost two.
        name = text(repository.get("full_name"))
        if re.fullmatch(r"[\w.-]+/[\w.-]+", name, re.ASCII):
            self.path = f"/repos/{name}"

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        query = {"state": "all", "sort": "created", "direction": "desc" if wanted.newest_first else "asc"}
        if wanted.changed_since:
            query["since"] = iso(wanted.changed_since)
        return self.linked_page("/issues", query, cursor)

    def read_releases(self, items: list[Json]) -> Releases:
        drafts = [item for item in items if item.get("draft") or item.get("prerelease")]
        dates = dated(
            (item.get("tag_name"), release_day(text(item.get("published_at")), text(item.get("created_at"))))
            for item in items
            if item not in drafts
        )
        return Releases(dates, drafts=tag_names(drafts))

    def tag_list(self) -> list[Json]:
        return self.linked_page("/tags", {}, None, attempts=2).items

    def dated_tags(self, tags: list[Json], known: Collection[str]) -> Iterator[Releases]:
        self.remarks.undated_tags = sum(text(tag.get("name")) not in known for tag in tags)
        for tag in tags[:_MOST_TAGS]:
            if text(tag.get("name")) not in known and (link := text(nested(tag, "commit").get("url"))):
                commit = self.api.get(link, attempts=2).body
                self.remarks.undated_tags -= 1
                yield Releases(dated([(tag.get("name"), nested(commit, "commit", "committer").get("date"))]))
