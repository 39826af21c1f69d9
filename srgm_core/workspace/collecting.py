"""Collect a project from its tracker into the store, resuming or refreshing where it can."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, date, timedelta

import pyarrow as pa

from srgm_core.collect.remote.address import Address, parse_address
from srgm_core.collect.remote.collector import Collector
from srgm_core.collect.remote.http import Api, Patience, RefusalError, open_client
from srgm_core.collect.remote.registry import COLLECTORS
from srgm_core.errors import AdvisorError, InputError, StoreError, TrackerError
from srgm_core.store.catalog import Catalog, Collection, Component, catalog_of, checked_name
from srgm_core.store.collections import publish, stage_pages
from srgm_core.store.file import Store
from srgm_core.store.importing import Imported
from srgm_core.words import plural, quoted
from srgm_core.workspace.access import Access

# Search indexes lag behind edits, so a refresh starts before the last run did.
_OVERLAP = timedelta(minutes=30)
# Each save copies the store, so pages are saved in groups.
_SAVE_EVERY_SECONDS = 2.0

# The issues fetched so far, and the tracker's count of all of them if it gives one.
Progress = Callable[[int, int | None], None]


@dataclass(frozen=True)
class Request:
    """`target` is an address, or the name of a component that was collected before."""

    target: str
    name: str | None = None
    tracker: str | None = None
    # Fetch everything again: a refresh cannot see deleted, moved or hidden issues.
    full: bool = False


def collect(
    store: Store,
    request: Request,
    access: Access | None = None,
    patience: Patience | None = None,
    progress: Progress | None = None,
) -> Imported:
    """If it is interrupted, what has arrived is kept, and the same request goes on from there."""
    catalog, access = catalog_of(store), access or Access()
    address, name = _identify(catalog, request)
    access.require_allowed(address)
    with open_client() as client:
        api = Api(client, address.api, access.token_for(address), patience or Patience())
        collector = COLLECTORS[address.tracker](api, address)
        return _Run(store, catalog, collector, name, request.full).finish(progress)


def _identify(catalog: Catalog, request: Request) -> tuple[Address, str]:
    earlier: dict[str, Component | Collection] = {**catalog.components, **catalog.collections}
    if (named := earlier.get(request.target)) and named.address:
        return parse_address(named.address, named.tracker), named.name
    if named:
        raise InputError(f"{quoted(named.name)} was imported from a file. Import a newer file, or give its address.")
    address = parse_address(request.target, request.tracker)
    same_address = (one.name for one in earlier.values() if one.address == address.url)
    name = checked_name(request.name or next(same_address, address.name))
    if (taken := earlier.get(name)) and taken.address != address.url:
        raise InputError(f"The store already has {quoted(name)} from another source. Choose another name (--name).")
    return address, name


class _Run:
    """One attempt at a collection."""

    def __init__(self, store: Store, catalog: Catalog, collector: Collector, name: str, full: bool) -> None:
        self.store, self.collector, self.name = store, collector, name
        component, unfinished = catalog.components.get(name), catalog.collections.get(name)
        self.has_whole = bool(component and not component.partial)
        self.state = None if full else unfinished
        self.afresh = self.state is None
        mark = component.collected_from if component and not full else None
        self.since = self.state.since if self.state else mark and mark - _OVERLAP
        self.unsaved: list[pa.Table] = []
        self.notes: list[str] = []

    def finish(self, progress: Progress | None) -> Imported:
        try:
            state = self._fetch_issues(progress)
            if not state.fetched and state.since is None:
                self.unsaved.clear()
                raise InputError(
                    "The tracker shows no issues for this project. Check the address; a private one needs a token."
                )
            dates = self._fetch_releases()
        except BaseException as error:  # also Ctrl-C, and Streamlit's stop when the user leaves the page
            kept = not isinstance(error, StoreError) and self._keep_what_arrived()
            if kept and isinstance(error, AdvisorError):
                raise TrackerError(f"{error} {kept}") from None
            raise
        self._save()
        return publish(self.store, state, dates, self.notes, whole=True)

    def _fetch_issues(self, progress: Progress | None) -> Collection:
        state, saved_at, total = self.state, 0.0, None
        if state and state.cursor is None:  # only the releases were left
            return state
        address = self.collector.address
        since, cursor = self.since and self.since.replace(tzinfo=UTC), state.cursor if state else None
        for reading, page in self.collector.pages(since, cursor):
            began = self.collector.api.began.astimezone(UTC).replace(tzinfo=None)
            state = state or Collection(self.name, address.tracker, address.url, self.since, began, None, 0)
            state = replace(state, cursor=page.cursor, fetched=state.fetched + len(reading.issues or ()))
            self.unsaved.append(reading.issues)
            self.state, total = state, page.total or total
            if page.cursor and time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
                self._save()
                saved_at = time.monotonic()
            if progress:
                progress(state.fetched, total)
        assert state is not None  # there is always a first page
        if total and state.fetched < 0.9 * total:
            self.notes.append(
                f"The tracker counted {total:,} issues but gave {state.fetched:,}; the rest may be private."
            )
        return state

    def _fetch_releases(self) -> dict[str, date]:
        dates: dict[str, date] = {}
        try:
            for page in self.collector.releases():
                dates |= page
        except RefusalError as refusal:  # GitHub ends a long list this way
            self.notes.append(f"Release dates may be missing: their list ended with status {refusal.status}.")
        return dates

    def _save(self) -> None:
        if self.state and self.unsaved:
            stage_pages(self.store, self.state, self.unsaved, self.afresh)
            self.unsaved, self.afresh = [], False

    def _keep_what_arrived(self) -> str:
        """A whole earlier collection stays as it is; without one, the component is marked partial."""
        if not (self.state and self.state.fetched):
            return ""
        self._save()
        if not self.has_whole:
            publish(self.store, self.state, {}, self.notes, whole=False)
        return f"The collection is partial, with {plural(self.state.fetched, 'issue')} kept; collect again to resume."
