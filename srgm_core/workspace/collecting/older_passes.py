"""The passes that follow a component's newest issues: its old open ones, its older history, and a check on the open."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime

import pyarrow as pa

from srgm_core.basics.errors import StoreError
from srgm_core.store.claims import OvertakenError
from srgm_core.store.staging import HistoryStart, add_old_open, add_older
from srgm_core.store.stocktaking import is_clearly_short
from srgm_core.trackers.remote.collector import IssueQuery
from srgm_core.trackers.remote.refusals import RefusalError
from srgm_core.workspace.collecting.session import SAVE_EVERY_SECONDS, Progress, Session


def fetch_older(
    session: Session, may_go_on: Callable[[], bool], follows_verdict: bool, back_to: date = date.min
) -> None:
    """Fetch the issues from before a shortened history, as far as `back_to`. Any page may be the last."""
    collector, component = session.collector, session.component
    start = HistoryStart(component.complete_from, component.older_cursor, component.older_pages)
    if start.day is None or not may_go_on():
        return
    # A date does not drift or expire as a cursor does, while a component lies in the store.
    wanted = IssueQuery(newest_first=True, created_before=_midnight(start.day))
    given, total = 0, None
    with _saving(lambda pages: add_older(session.claim, pages, start, session.facts)) as keep:
        for issues, page in collector.pages(wanted, None if collector.seeks_by_date else start.cursor):
            start = HistoryStart(session.whole_from(page, start.day), page.cursor, collector.pages_before(page))
            given, total = given + len(issues), page.total or total
            if page.cursor is None and collector.seeks_by_date:
                session.compare_count(total, given)
            keep(issues)
            session.watch.progress(Progress(component.size + given, back_to=start.day, is_older=follows_verdict))
            if not may_go_on() or (start.day and start.day <= back_to):
                break


def fetch_old_open(session: Session, may_go_on: Callable[[], bool]) -> None:
    """Fetch the open issues from before a shortened history, of every kind, since an unmarked one may be a bug.

    The oldest come first, so that GitHub, which cannot seek by date, is not asked for the recent ones again.
    """
    collector, component = session.collector, session.component
    if component.complete_from is None or component.has_old_open or not may_go_on():
        return
    until, bookmark, given = _midnight(component.complete_from), component.open_cursor, 0
    with _saving(lambda pages: add_old_open(session.claim, pages, bookmark, session.facts)) as keep:
        for issues, page in collector.pages(IssueQuery(created_before=until, open_only=True), bookmark):
            _require_open(session, issues)
            span = collector.span(page, newest_first=False)
            bookmark, given = (
                None if span and span[0] < span[1] >= until else page.bookmark,
                given + len(issues),
            )
            keep(issues)
            if given:
                session.watch.progress(Progress(component.size + given, is_old_open=True))
            if bookmark is None or not may_go_on():
                break


def listed_open(session: Session, may_go_on: Callable[[], bool]) -> set[str] | None:
    """The keys of all the issues that the tracker lists as open. None unless that list has come whole."""
    keys, rows = set[str](), 0
    for issues, page in session.collector.pages(IssueQuery(open_only=True), None):
        _require_open(session, issues)
        keys.update(issues["key"].to_pylist())
        rows += len(page.items)
        if page.cursor and not may_go_on():
            return None
    counted = session.collector.project.open_listed or 0
    return None if is_clearly_short(counted - rows, counted) else keys


def _require_open(session: Session, issues: pa.Table) -> None:
    """A server that ignores the filter would send its whole history."""
    if issues["resolved"].null_count < len(issues) / 2 and "open" not in issues["category"].to_pylist():
        raise RefusalError(f"{session.collector.api.home.host} does not list the open issues apart.", None)


@contextmanager
def _saving(save: Callable[[list[pa.Table]], None]) -> Iterator[Callable[[pa.Table], None]]:
    """Gives a function that takes a page. The pages are saved now and then, and at the end."""
    unsaved, saved_at = list[pa.Table](), time.monotonic()

    def keep(page: pa.Table) -> None:
        nonlocal saved_at
        unsaved.append(page)
        if time.monotonic() - saved_at > SAVE_EVERY_SECONDS:
            save(unsaved)
            unsaved.clear()
            saved_at = time.monotonic()

    try:
        yield keep
    except (StoreError, OvertakenError):
        unsaved.clear()
        raise
    finally:  # also after Ctrl-C, and Streamlit's stop when the user leaves the page
        if unsaved:
            save(unsaved)


def _midnight(day: date) -> datetime:
    return datetime(day.year, day.month, day.day, tzinfo=UTC)
