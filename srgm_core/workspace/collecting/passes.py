"""Page through a tracker's issues into the store: a first collection, or a refresh."""

import math
import time
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pyarrow as pa

from srgm_core.basics.errors import AdvisorError, InputError, StoreError
from srgm_core.basics.formatting import plural, quoted
from srgm_core.store.catalog import Collection, Component
from srgm_core.store.claims import OvertakenError
from srgm_core.store.dataset_import import Imported
from srgm_core.store.staging import AnotherProjectError, abandon, publish, publish_partial, stage_pages
from srgm_core.store.stocktaking import fix_versions_unread_since
from srgm_core.trackers.remote.collector import IssueQuery, Page, bookmarked_time
from srgm_core.trackers.remote.refusals import with_addition
from srgm_core.trackers.remote.retrying import QuotaTooSmall
from srgm_core.workspace.collecting.session import SAVE_EVERY_SECONDS, Progress, Session

# Search indexes lag behind edits, so a refresh starts before the last run did.
OVERLAP = timedelta(minutes=30)
# A tracker that gives less than this share of what it gave before is hiding some.
_SHARE_OF_STORED = 0.5
_BEFORE_GITHUB = date(2000, 1, 1)


class HiddenIssuesError(InputError):
    """The tracker answers as if all were well, but leaves out issues. Nothing of such a pass is kept."""


class IssuePass:
    """One run through the tracker's pages. `stored` is the finished component that it updates, if any."""

    def __init__(self, session: Session, stored: Component | None, unfinished: Collection | None = None) -> None:
        self.session, self.stored, self.afresh = session, stored, unfinished is None
        collector = session.collector
        address = collector.address
        state = unfinished or Collection(
            session.name, address.tracker, address.url, None, session.began, None, 0, collector.pages_newest_first
        )
        used_token = state.used_token or bool(collector.api.token)
        self.state = replace(state, used_token=used_token, project_id=collector.project.id or state.project_id)
        self.unsaved: list[pa.Table] = []
        self.spans: list[tuple[datetime, datetime]] = []
        self.warned = False

    def refresh(self) -> Imported:
        """Fetch what has changed since the component was last collected."""
        mark = self.stored.collected_from if self.stored else None
        if mark and self.stored and self.session.collector.names_fix_versions:
            with self.session.claim.store.reading() as db:  # earlier releases of the product stored none
                mark = min(mark, fix_versions_unread_since(db, self.stored.id) or mark)
        collector = self.session.collector
        if self.stored and collector.remarks.discussions_unchecked and collector.api.spends_points:
            collector.remarks.discussions_unchecked = False
            mark = datetime.combine(self.stored.complete_from or _BEFORE_GITHUB, datetime.min.time())
        self.state = replace(self.state, since=mark - OVERLAP if mark else None, newest_first=False)
        return self.run(None)

    def run(self, needed: date | None) -> Imported:
        """Fetch until every issue from the day `needed` on has arrived, or to the end."""
        try:
            if self.afresh or self.state.cursor:
                self._fetch(needed)
            self._require_plausible()
        except HiddenIssuesError:
            if not self.afresh and self.state.cursor is None:  # resuming it would only fail again
                abandon(self.session.claim)
            raise
        except BaseException as error:  # also Ctrl-C, and Streamlit's stop when the user leaves the page
            kept = not isinstance(error, StoreError | OvertakenError) and self._keep_what_arrived()
            if kept and isinstance(error, AdvisorError):
                raise with_addition(error, kept) from error
            raise
        try:
            return publish(self.session.claim, self.state, self.unsaved, self.afresh, self.session.facts)
        except AnotherProjectError:
            if not self.afresh:
                abandon(self.session.claim)
            raise

    def _fetch(self, needed: date | None) -> None:
        collector, saved_at, total = self.session.collector, time.monotonic(), None
        since = self.state.since and self.state.since.replace(tzinfo=UTC)
        # Resumed at a date, the tracker counts only the rest.
        uncounted = self.state.fetched if bookmarked_time(self.state.cursor) else 0
        pages = collector.pages(IssueQuery(since, self.state.newest_first), self.state.cursor)
        for number, (issues, page) in enumerate(pages):
            if number == 0 and not (page.items or page.cursor):
                self._require_visible()
            self._take(issues, page)
            total = page.total or total
            self.session.watch.progress(self._progress(total and total + uncounted, needed))
            if self._is_enough(needed):
                break
            self._warn_of_quota(page, needed)
            if time.monotonic() - saved_at > SAVE_EVERY_SECONDS:
                self._save()
                saved_at = time.monotonic()
        if not self.state.cursor:
            self.session.compare_count(total, self.state.fetched - uncounted)

    def _take(self, issues: pa.Table, page: Page) -> None:
        state = self.state
        reached = self.session.whole_from(page, state.complete_from) if state.newest_first else None
        self.unsaved.append(issues)
        self.state = replace(
            state,
            cursor=page.bookmark,
            fetched=state.fetched + len(issues),
            complete_from=reached,
            older_pages=self.session.collector.pages_before(page),
        )

    def _is_enough(self, needed: date | None) -> bool:
        state = self.state
        far_enough = needed and state.complete_from and state.complete_from <= needed
        return state.cursor is None or bool(far_enough and state.fetched)

    def _progress(self, total: int | None, needed: date | None) -> Progress:
        reached, today = self.state.complete_from, self.state.began.date()
        share = min(max((today - reached) / (today - needed), 0), 1) if reached and needed else None
        return Progress(self.state.fetched, total, reached, share)

    def _warn_of_quota(self, page: Page, needed: date | None) -> None:
        """Warn once if, at the project's pace so far, the quota will run out before a verdict."""
        collector, reached = self.session.collector, self.state.complete_from
        api, span, left = collector.api, collector.span(page), collector.api.quota.left
        # When the points run out, REST's quota is still to come.
        if self.warned or left is None or api.spends_points or not (needed and reached and span):
            return
        self.spans.append(span)
        time_in_a_page = max((self.spans[0][0] - span[1]) / len(self.spans), timedelta(hours=1))
        requests = math.ceil((max(reached, span[1].date()) - needed) / time_in_a_page)
        if requests > left:
            self.warned = True
            tracker = collector.address.tracker
            api.patience.announce(QuotaTooSmall(api.home.host, tracker, requests, left, api.token_help))

    def _require_visible(self) -> None:
        """An empty page may mean that nothing is new, or that the project has become private. Tell them apart."""
        collector = self.session.collector
        if (self.state.since or self.state.cursor) and collector.hides_silently and not collector.shows_issues():
            raise HiddenIssuesError(
                f"{collector.api.home.host} now shows none of the issues of {quoted(self.state.name)}, as it does "
                "when a project is private. Nothing was changed. Give a token that may read the project."
            )

    def _require_plausible(self) -> None:
        state = self.state
        if state.since is None and self.stored and state.fetched < _SHARE_OF_STORED * self.stored.size:
            raise HiddenIssuesError(
                f"The tracker now shows {plural(state.fetched, 'issue')}, where the store has {self.stored.size:,}. "
                "Nothing was changed. Give a token that may read them all, or collect the address under a new name."
            )
        if state.since is None and not state.fetched:
            raise HiddenIssuesError(
                "The tracker shows no issues for this project. Check the address; a private one needs a token."
            )

    def _save(self) -> None:
        if self.unsaved:
            stage_pages(self.session.claim, self.state, self.unsaved, self.afresh, self.session.collector.pull_links)
            self.unsaved, self.afresh = [], False

    def _keep_what_arrived(self) -> str:
        """Save the pages of an interrupted pass, and return a sentence that says what was kept."""
        if not self.state.fetched:
            return ""
        self._save()
        kept = plural(self.state.fetched, "issue")
        if self.stored:
            return f"The earlier data stays in use, with {kept} kept beside it; collect again to resume."
        publish_partial(self.session.claim, self.state, self.session.facts)
        return f"The collection is partial, with {kept} kept; collect again to resume."
