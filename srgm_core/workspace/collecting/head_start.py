"""Download a repository in the background, so that its collection finds the commits there."""

import re
from collections.abc import Callable
from concurrent.futures import CancelledError, wait
from dataclasses import replace

from srgm_core.store.catalog import catalog_of
from srgm_core.store.claims import Claim
from srgm_core.store.histories import Upkeep, stored_haul, upkeep_of
from srgm_core.store.store_file import Store
from srgm_core.trackers.history.haul import Haul, HistoryTooLargeError, Refs
from srgm_core.trackers.remote.address import Address
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.background import PULSE_SECONDS, in_background
from srgm_core.workspace.collecting.repositories import HistoryVisit
from srgm_core.workspace.collecting.session import Progress, Watch


class HeadStart:
    """It has no token and writes nothing. Where it fails, the collection goes on from there, by its own rules."""

    def __init__(self, store: Store, name: str, address: Address, linked: str | None, access: Access) -> None:
        catalog = catalog_of(store)
        self._component, self._haul = catalog.components.get(name), Haul()
        self._kept = upkeep_of(store, self._component) if self._component else Upkeep()
        self._progress, self.is_wanted = Progress(0, is_commits=True), True
        silences = {site: list(errors) for site, errors in access.silences.items()}
        anonymous = replace(access, anonymous=True, silences=silences)
        self._visit = HistoryVisit(Claim(store, name, catalog), anonymous, Patience(), Watch(self._note))
        repository = self._visit.repository_for(self._kept, _own_repository(address), linked) or ""
        downloads = in_background(self._download, [repository] if "://" in repository else [], 1)
        # A link may spell a forge's project in another case.
        self._downloads = {spelling.lower(): download for spelling, download in downloads.items()}

    def hand_over(self, repository: str, haul: Haul, progress: Callable[[Progress], None]) -> Refs | None:
        """Wait for its end, and give its refs unless it failed. Whatever stops that, the haul gets what has arrived."""
        if (download := self._downloads.get(repository.lower())) is None:
            return None
        try:
            while not wait([download], PULSE_SECONDS).done:
                progress(self._progress)
        finally:
            haul.commits |= self._haul.commits
            haul.annotations |= self._haul.annotations
        failure = download.exception()
        return None if failure and not isinstance(failure, HistoryTooLargeError) else download.result()

    def _download(self, repository: str) -> Refs:
        with self._visit.opened(repository) as source:
            refs = source.refs()
            if refs.fingerprint != self._kept.refs:
                if self._component:
                    self._haul = stored_haul(self._visit.claim.store, self._component)
                source.fill(self._haul, refs)
        return refs

    def _note(self, progress: Progress) -> None:
        if not self.is_wanted:
            raise CancelledError
        self._progress = progress


def _own_repository(address: Address) -> str | None:
    """What the forge will name, unless the project has been renamed."""
    page = re.sub(r"/api/v3/repos(?=/)|/-/issues$", "", address.url)
    return f"{page}.git" if APIS[address.tracker].forge_host else None
