"""Lengthen a shortened history. The verdict is there already, so this may stop at any page and lose nothing."""

import time
from collections.abc import Callable
from datetime import UTC, date, datetime

import pyarrow as pa

from srgm_core.basics.errors import StoreError
from srgm_core.collect.remote.collector import Window
from srgm_core.store.staging import add_older
from srgm_core.workspace.session import SAVE_EVERY_SECONDS, Progress, Session


def fetch_older(session: Session, size: int, reached: date, cursor: str | None, may_go_on: Callable[[], bool]) -> None:
    """Go on from the day `reached`, for a component that has `size` issues."""
    collector, saved_at = session.collector, time.monotonic()
    unsaved: list[pa.Table] = []
    # A date does not drift or expire as a cursor does, while a component lies in the store.
    window = Window(newest_first=True, created_before=datetime(reached.year, reached.month, reached.day, tzinfo=UTC))
    try:
        for reading, page in collector.pages(window, None if collector.seeks_by_date else cursor):
            unsaved.append(reading.issues)
            reached, cursor = session.whole_from(page, reached) or reached, page.cursor
            session.watch.progress(Progress(size + sum(map(len, unsaved)), back_to=reached, is_older=True))
            if not may_go_on():
                break
            if time.monotonic() - saved_at > SAVE_EVERY_SECONDS:
                size = add_older(session.store, session.name, unsaved, reached, cursor, session.facts).size
                unsaved, saved_at = [], time.monotonic()
    except StoreError:
        unsaved = []
        raise
    finally:  # also after Ctrl-C, and Streamlit's stop when the user leaves the page
        if unsaved:
            add_older(session.store, session.name, unsaved, reached, cursor, session.facts)
