"""What is fetched after the newest issues, in which order, and for how much of the quota."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from enum import Enum, auto

from srgm_core.basics.errors import TrackerError
from srgm_core.defects.checks.fitness import LEAST_REPORTS
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.store.components import load_dataset
from srgm_core.store.staging import keep_project_facts
from srgm_core.store.stocktaking import drop_departed, open_keys
from srgm_core.trackers.remote.refusals import (
    DeadTokenError,
    FailureError,
    RateLimitError,
    RefusalError,
    optional,
    with_addition,
)
from srgm_core.workspace.collecting.older_passes import fetch_old_open, fetch_older, listed_open
from srgm_core.workspace.collecting.session import Session

# History that nobody asked for is not worth a longer wait.
_SHORT_WAIT_SECONDS = 30
# The first answer comes within GitHub's anonymous hour, also where there is no such limit.
_FIRST_ANSWER_REQUESTS = 60
# So few requests are spent even from the reserve, if they finish a history or a check.
_FEW_PAGES = 5
_ISSUES_IN_A_PAGE = 100
_CHECK_OPEN_EVERY = timedelta(weeks=4)


class Reach(Enum):
    """How much older history follows what a verdict needs."""

    NONE = auto()
    WHILE_QUOTA_LASTS = auto()
    ALL = auto()


class LaterPasses:
    """`spare_seconds` is the time that may be taken after the verdict."""

    def __init__(self, session: Session, reach: Reach, spare_seconds: float, back_to: date = date.min) -> None:
        self.back_to = back_to
        self.session, self.reach, self.spare_seconds = session, reach, spare_seconds
        self.api, self.remarks = session.collector.api, session.collector.remarks
        self.deadline, self.lists_open = math.inf, True

    def run(self) -> str | None:
        """A failure other than the quota is returned as text. A dead token is raised, as is any under `Reach.ALL`."""
        session, published, trouble = self.session, self.session.facts, None
        if self.reach is not Reach.ALL:
            self.api.patience = replace(self.api.patience, longest=min(self.api.patience.longest, _SHORT_WAIT_SECONDS))
        try:
            self._check_open()
            self._complete_the_verdict()
            self._fetch_the_rest()
        except TrackerError as error:
            if self.reach is Reach.ALL or isinstance(error, DeadTokenError):
                raise with_addition(error, "What has arrived is kept; collect again for the rest.") from error
            trouble = None if isinstance(error, RateLimitError) else str(error)
        component = session.component
        self.remarks.old_open_unfinished = bool(component.complete_from) and not component.has_old_open
        if session.facts != published:
            keep_project_facts(session.claim, session.facts)
        return trouble

    def _check_open(self) -> None:
        """A refresh never hears of an issue that was transferred or deleted, which would stay open for good.

        Where a tracker hides issues silently, their absence proves nothing.
        """
        session, component, today = self.session, self.session.component, self.session.began.date()
        is_due = component.open_checked is None or today - component.open_checked >= _CHECK_OPEN_EVERY
        if session.collector.hides_silently or not is_due or not (stored := open_keys(session.claim.store, component)):
            return
        pages = math.ceil(max(session.collector.project.open_listed or 0, len(stored)) / _ISSUES_IN_A_PAGE)
        self.remarks.departed = None
        if self.api.quota.allows(pages, keeping=0 if pages <= _FEW_PAGES else self.api.quota.reserve):
            with optional():
                may_go_on = self._for_requests(_FEW_PAGES)
                listed = listed_open(session, lambda: may_go_on() or self.api.quota.allows(1, self.api.quota.reserve))
                if listed is not None:
                    drop_departed(session.claim, stored - listed, today)
                    self.remarks.departed = len(stored - listed)

    def _complete_the_verdict(self) -> None:
        """A small project's whole history, since only that can pass; or else the old open issues, and enough bugs."""
        pages = self.session.component.older_pages
        if pages is not None and pages <= _FEW_PAGES and self.api.quota.allows(pages):
            # Seeking by date brings a day's issues again.
            fetch_older(self.session, self._for_requests(_FEW_PAGES + 2), follows_verdict=False)
        keeping = self._kept_from_old_open()
        self._fetch_old_open(lambda: self._before_the_answer(keeping))
        requests = 2
        while self._before_the_answer(self.api.quota.reserve // 2) and self._lacks_reports():
            self._fetch_round(requests)
            requests *= 2

    def _fetch_round(self, requests: int) -> None:
        in_round, keeping = self._for_requests(requests), self.api.quota.reserve // 2
        fetch_older(self.session, lambda: in_round() and self._before_the_answer(keeping), follows_verdict=False)

    def _fetch_the_rest(self) -> None:
        session = self.session
        self.deadline = time.monotonic() + self.spare_seconds
        if session.component.complete_from and self._has_spare():
            session.watch.ready(session.name)
            self._fetch_old_open(self._has_spare)
            fetch_older(session, self._has_spare, follows_verdict=True, back_to=self.back_to)
        if not session.releases.finished and self._has_spare():
            session.releases.fetch_while(self._has_spare)

    def _fetch_old_open(self, may_go_on: Callable[[], bool]) -> None:
        try:
            fetch_old_open(self.session, lambda: self.lists_open and may_go_on())
        except (RefusalError, FailureError):  # the older history brings them too
            self.lists_open = False

    def _kept_from_old_open(self) -> int:
        """The old open issues may take the whole reserve if that brings them all, and otherwise half of it."""
        component, counted = self.session.component, self.session.collector.project.open_listed
        if counted is not None and component.complete_from and not component.has_old_open:
            to_come = counted - len(open_keys(self.session.claim.store, component))
            if self.api.quota.allows(math.ceil(to_come / _ISSUES_IN_A_PAGE)):
                return 0
        return self.api.quota.reserve // 2

    def _lacks_reports(self) -> bool:
        component = self.session.component
        if component.complete_from is None:
            return False
        ledger = ledger_of(load_dataset(self.session.claim.store, component), Rules())
        return bool(ledger.kinds.chances.sum() < LEAST_REPORTS)

    def _for_requests(self, requests: int) -> Callable[[], bool]:
        last = self.api.requests_sent + requests
        return lambda: self.api.requests_sent < last and self.api.quota.allows(1)

    def _before_the_answer(self, keeping: int) -> bool:
        return self.api.requests_sent < _FIRST_ANSWER_REQUESTS and self.api.quota.allows(1, keeping)

    def _has_spare(self) -> bool:
        has_quota = self.reach is Reach.ALL or self.api.quota.allows(1, keeping=self.api.quota.reserve)
        return self.reach is not Reach.NONE and time.monotonic() < self.deadline and has_quota
