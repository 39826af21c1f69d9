"""GitHub, and GitHub Enterprise: through GraphQL with a token, and through REST wherever that fails."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from urllib.parse import SplitResult

import pyarrow as pa

from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.files.formats.json_export import dated
from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.address import Address, origin_of, unused_parameters
from srgm_core.trackers.remote.apis import github_queries as queries
from srgm_core.trackers.remote.apis.forges import FULL_PAGE, MOST_TAG_PAGES, in_turn, joined
from srgm_core.trackers.remote.apis.github_graphql import ask, await_points, page_of
from srgm_core.trackers.remote.apis.github_rest import GitHubRestCollector
from srgm_core.trackers.remote.collector import IssueQuery, Page, TrackerApi, read_count, read_moment
from srgm_core.trackers.remote.refusals import optional
from srgm_core.trackers.remote.retrying import ATTEMPTS, PageSize

# REST's cursor is a link. GraphQL's is kept with the issues to come, about how many items REST lists up to there, and
# the last one's number and time. While REST is catching up with that place, its link follows.
_PLACE = re.compile(r"(?P<to_come>\d{1,9}) (?P<behind>\d{1,18}) (?P<number>\d+) (?P<second>\d{1,12}) (?P<cursor>\S+)")
_NEWEST = IssueQuery(newest_first=True)


class GitHubCollector(GitHubRestCollector):
    """GraphQL leaves the pull requests out, and names the one that closed each issue."""

    def describe(self) -> Json:
        self.overview: Json = {}
        self.issue_sizes = {is_open: PageSize("first", size) for is_open, size in queries.ISSUES_IN_A_POINT.items()}
        if self.api.token and self.api.caller.has_graphql:
            with optional():
                self.overview = self._ask_for_overview()
        self.api.spends_points = self.lists_issues = bool(self.overview)
        return queries.as_repository(self.overview) if self.overview else super().describe()

    def _ask_for_overview(self) -> Json:
        if not self.api.expects_newest:
            return self._ask(queries.OVERVIEW, {}, attempts=2)
        size = PageSize("first", queries.ISSUES_WITH_THE_OVERVIEW)
        return self._ask(queries.OVERVIEW_AND_ISSUES, queries.issue_variables(_NEWEST, None), size, attempts=2)

    def _ask(self, query: str, variables: Json, size: PageSize | None = None, attempts: int = ATTEMPTS) -> Json:
        _, _, owner, name = self.path.split("/")
        return nested(ask(self.api, query, {"owner": owner, "name": name, **variables}, size, attempts), "repository")

    def pages(self, wanted: IssueQuery, bookmark: str | None) -> Iterator[tuple[pa.Table, Page]]:
        """REST cannot take up GraphQL's place, so it starts the list again, if its quota can get that far."""
        place, awaited, caller = _PLACE.match(bookmark or ""), None, self.api.caller
        link = bookmark.rpartition(" ")[2] if bookmark and "://" in bookmark else None
        while True:
            if self.lists_issues and (place or not link):
                self._go_by(graphql=True)
                with optional():
                    for issues, page in super().pages(wanted, place[0] if place else None):
                        place, link = _PLACE.match(page.cursor or ""), None
                        yield issues, page
                    return
                self.lists_issues = False
            is_too_far = place and int(place["behind"]) >= (caller.requests_left - 1) * FULL_PAGE
            if not (is_too_far and caller.points.is_spent) or place is awaited:
                break
            awaited, self.lists_issues = place, True
            await_points(self.api)
        self._go_by(graphql=False)
        for issues, page in super().pages(wanted, link):
            known = {text(item.get("number")) for item in page.items if place and _is_behind(item, place, wanted)}
            cursor = (
                f"{place[0]} {page.cursor}" if place and page.cursor and len(known) == len(page.items) else page.cursor
            )
            is_new = pa.array([key not in known for key in issues["key"].to_pylist()], pa.bool_())
            yield issues.filter(is_new), replace(page, cursor=cursor, bookmark=cursor)

    def _go_by(self, graphql: bool) -> None:
        self.api.spends_points = graphql
        if self.overview:
            listed = ("openissues",) if graphql else ("openissues", "pullrequests")
            counts = (read_count(nested(self.overview, name).get("totalcount")) or 0 for name in listed)
            self.project = replace(self.project, open_listed=sum(counts))

    def page(self, wanted: IssueQuery, cursor: str | None) -> Page:
        if not self.api.spends_points:
            return super().page(wanted, cursor)
        place = _PLACE.match(cursor or "")
        variables = queries.issue_variables(wanted, place["cursor"] if place else None)
        size = self.issue_sizes[wanted.open_only]
        has_come = self.api.expects_newest and wanted == _NEWEST and not cursor
        found = page_of(self.overview if has_come else self._ask(queries.ISSUES, variables, size), "issues")
        items = list(map(queries.as_issue, found.items))
        self.pull_links |= queries.closers(found.items, self.project.id)
        to_come = max((int(place["to_come"]) if place else found.total or 0) - len(items), 1)
        numbers, last = [read_count(item["number"]) or 0 for item in items] or [0], items[-1] if items else {}
        # The pull requests have the numbers in between.
        listed = len(items) if wanted.changed_since or wanted.open_only else abs(numbers[0] - numbers[-1]) + 1
        reached = f"{listed + (int(place['behind']) if place else 0)} {numbers[-1]} {_second_of(last)}"
        return Page(items, found.cursor and f"{to_come} {reached} {found.cursor}", found.total)

    def pages_before(self, page: Page) -> int | None:
        place = _PLACE.match(page.cursor or "")
        return math.ceil(int(place["to_come"]) / max(len(page.items), 1)) if place else super().pages_before(page)

    def _listed(self, name: str, cursor: str | None) -> Page:
        """A page of releases or of tags. The first of each came with the overview."""
        query, as_item = queries.LISTS[name]
        found = page_of(self._ask(query, {"after": cursor}, attempts=2) if cursor else self.overview, name)
        return replace(found, items=list(map(as_item, found.items)))

    def release_pages(self) -> Iterator[Page]:
        if self.overview:
            with optional():
                yield from in_turn(partial(self._listed, "releases"))
                return
        yield from super().release_pages()

    def tag_list(self) -> Page:
        counted = read_count(nested(self.overview, "refs").get("totalcount")) or 0
        if self.overview and counted <= MOST_TAG_PAGES * FULL_PAGE:
            with optional():
                tags = joined(partial(self._listed, "refs"))
                if tags.cursor is None:  # their order is no promise that the newest have come
                    return tags
        return super().tag_list()

    def dated_tags(self, groups: list[list[Json]], known: Collection[str]) -> Iterator[Releases]:
        tags = [tag for group in groups for tag in group]
        if tags and "date" in tags[0]:
            return iter([Releases(dated((tag["name"], tag["date"]) for tag in tags if text(tag["name"]) not in known))])
        return super().dated_tags(groups, known)


def _second_of(item: Json) -> int:
    """When it was created; 0 if that is unknown."""
    created = read_moment(item.get("created_at"))
    return max(int(created.timestamp()), 0) if created else 0


def _is_behind(item: Json, place: re.Match[str], wanted: IssueQuery) -> bool:
    """Whether GraphQL has given it already. The numbers do not tell, since a transferred issue gets a new one."""
    reached, own = int(place["second"]), _second_of(item)
    return text(item.get("number")) == place["number"] or (0 < reached < own if wanted.newest_first else own < reached)


def _read_address(url: SplitResult) -> Address | None:
    if not (match := re.match(r"(?:((?:/api/v3)?)(/repos))?/([\w.-]+/[\w.-]+?)(?:\.git)?(?:/|$)", url.path, re.ASCII)):
        return None
    project, name, unused = match[3], match[3].partition("/")[2], unused_parameters(url.query)
    if url.hostname in ("github.com", "www.github.com", "api.github.com"):
        return Address(
            "github", "https://api.github.com", project, f"https://github.com/{project}", name, unused=unused
        )
    api = origin_of(url) + (match[1] if match[2] else "/api/v3")
    return Address("github", api, project, f"{api}/repos/{project}", name, unused=unused)


GITHUB = TrackerApi(
    id="github",
    sign=r"^(www\.|api\.)?github\.|^[^/]*(/api/v3)?/repos/",
    read_address=_read_address,
    example="owner/name",
    collector=GitHubCollector,
    hosts={"github.com": ("GITHUB_TOKEN", "GH_TOKEN")},
    forge_host="github.com",
    takes_token_of_gh=True,
)
