"""Bring a component's commits and tags up to date. Whatever goes wrong with them, its issues stay as they are."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.basics.versions import finals_in_order
from srgm_core.dependencies.packages.choosing import choose_tracker
from srgm_core.store.catalog import catalog_of, named
from srgm_core.store.claims import Claim, OvertakenError
from srgm_core.store.engine import store_left_free
from srgm_core.store.histories import Upkeep, keep_history, stored_haul, upkeep_of
from srgm_core.store.packages import stored_facts, stored_ties
from srgm_core.store.store_file import Store
from srgm_core.trackers.history.haul import SHALLOW, Haul, HistoryTooLargeError, Refs
from srgm_core.trackers.remote.address import Address, origin_of
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.registry import APIS, TRUSTED_HOSTS, parse_address, web_address
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.trackers.remote.refusals import Advice, FailureError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access, hosts_for_server, own_variable
from srgm_core.workspace.collecting.session import Progress, Watch

if TYPE_CHECKING:
    from srgm_core.trackers.history.local_repository import LocalRepository
    from srgm_core.trackers.history.remote_repository import RemoteRepository

SKIP_VARIABLE = "SRGM_SKIP_REPOSITORIES"
# After so many repositories in a row without any answer, a run asks their host no more.
_SILENCES_OF_A_HOST = 2
_NO_FOLDERS = "A shared app reads no folder. Give the repository's address."

# Adds to a haul what was fetched of a repository beforehand, and gives the refs if that was all.
HandOver = Callable[[str, Haul], Refs | None]


def skips_repositories() -> bool:
    """Whether only a repository that the user gives there and then is read."""
    return os.environ.get(SKIP_VARIABLE, "0") not in ("", "0")


@dataclass(frozen=True)
class HistoryVisit:
    """One visit to a component's repository. If `token_site` is set, the token in `access` is for that site alone."""

    claim: Claim
    access: Access
    patience: Patience
    watch: Watch
    token_site: str | None = None
    hand_over: HandOver | None = None

    @property
    def upkeep(self) -> Upkeep:
        return upkeep_of(self.claim.store, self.claim.component)

    def refresh(self, own: str | None = None, linked: str | None = None, afresh: bool = False) -> Upkeep:
        kept = self.upkeep
        repository = self.repository_for(kept, own, linked)
        return self.read(kept, repository, kept.by_user, afresh) if repository else kept

    def repository_for(self, kept: Upkeep, own: str | None, linked: str | None) -> str | None:
        """The user's repository comes first, then the tracker's `own`, then one that a package links to."""
        if kept.paused or skips_repositories():
            return None
        # Packages that share a tracker may link to several repositories, so the first that was read stays.
        found = own or kept.traced_from or linked or self._linked() or kept.repository
        return kept.repository if kept.by_user else found

    def read(self, kept: Upkeep, repository: str, by_user: bool, afresh: bool = False) -> Upkeep:
        """A failure becomes the note. Only a whole history takes the place of an earlier one."""
        wanted = replace(kept, repository=repository, by_user=by_user, paused=False, note=None)
        haul, size = Haul(), 0
        try:
            with self.opened(repository) as source:
                refs = (self.hand_over and self.hand_over(repository, haul)) or source.refs()
                read = replace(wanted, traced_from=repository, refs=refs.fingerprint)
                read = replace(read, has_releases=bool(finals_in_order(refs.tags)))
                if refs.fingerprint == kept.refs and not afresh:
                    return kept if read == kept else self._keep(read)
                if not (afresh or haul):  # a head start has begun from the stored haul
                    haul = stored_haul(self.claim.store, self.claim.component)
                    size = len(haul)
                source.fill(haul, refs)
            return self._keep(read, _whole(haul, refs), refs)
        except OvertakenError:
            raise
        except (InputError, TrackerError) as error:
            is_too_large = isinstance(error, HistoryTooLargeError)
            has_more = len(haul) > size and not is_too_large
            # An address that the user has mistyped must not take the place of a good one.
            is_taken = has_more or not by_user or repository == kept.repository
            failed = replace(wanted, paused=is_too_large) if is_taken else kept
            failed = replace(failed, note=_note(repository, kept, str(error)))
            return kept if failed == kept and not has_more else self._keep(failed, haul if has_more else None)
        except BaseException:  # Ctrl-C, or the user has left the page
            stopped = "It was stopped half way. What has arrived is kept, and the next try goes on from there."
            if len(haul) > size:
                self._keep(replace(wanted, note=_note(repository, kept, stopped)), haul)
            elif self.hand_over:  # or a scan would take the old history for as fresh as the issues
                self._keep(replace(kept, note=_note(repository, kept, stopped)))
            raise

    def _keep(self, upkeep: Upkeep, haul: Haul | None = None, refs: Refs | None = None) -> Upkeep:
        keep_history(self.claim, upkeep, haul, refs)
        return upkeep

    @contextmanager
    def opened(self, repository: str) -> Iterator["LocalRepository | RemoteRepository"]:
        # Not at the top, since dulwich would slow every start.
        from srgm_core.trackers.history.local_repository import LocalRepository
        from srgm_core.trackers.history.remote_repository import RemoteRepository

        def progress(arrived: int, total: int | None) -> None:
            self.watch.progress(Progress(arrived, total, is_commits=True))

        if not repository.startswith(("http://", "https://")):
            if self.access.hosts is not None:
                raise InputError(_NO_FOLDERS)
            yield LocalRepository(Path(repository), progress)
            return
        site = urlsplit(repository).netloc
        address = Address(TRUSTED_HOSTS.get(site, GITHUB.id), repository, "", repository, "")
        self.access.require_allowed(address, "Ask its operator to add the host.")
        silences = self.access.silences.setdefault(site, [])
        if len(silences) >= _SILENCES_OF_A_HOST:
            raise TrackerError(silences[-1])
        advice = Advice(token=f"give a token, in the Token field or in {own_variable(address)}")
        with store_left_free(), open_client() as client:
            api = Api(client, repository, self._token(address), self.patience, advice=advice)
            source = RemoteRepository(api, progress)
            try:
                yield source
            except FailureError as error:
                silences[:] = [] if source.has_answered else [*silences, str(error)]
                raise
        silences.clear()

    def _token(self, address: Address) -> str:
        """The token of a component's tracker never goes to a repository on another site."""
        if self.token_site is None:
            return self.access.token_for(address)
        if self.token_site == address.site:
            return self.access.token
        return replace(self.access, token="", ask_gh=False, general_token=False).token_for(address)

    def _linked(self) -> str | None:
        store, allowed = self.claim.store, hosts_for_server(None) or ()
        tied = stored_facts(
            store, [tie.package for tie in stored_ties(store).values() if tie.component == self.claim.name]
        )
        links = (choose_tracker(package, facts, (), allowed).repository for package, facts in tied.items())
        return next(filter(None, links), None)


def read_repository(store: Store, name: str, given: str, access: Access, patience: Patience, watch: Watch) -> None:
    """Read the address or the folder that the user gives for a component, and keep it for later refreshes."""
    catalog = catalog_of(store)
    if name.startswith(EXAMPLE_PREFIX):
        raise InputError("An example cannot be changed. Import or collect the project, and give its repository then.")
    component, repository = named(catalog.components, name), _repository_meant(given.strip(), access)
    visit = HistoryVisit(Claim(store, name, catalog), access, patience, watch)
    if component.tracker == "counts":
        raise InputError(f"{name} is a series of counts, which has no bugs to trace. Import its issues instead.")
    if note := visit.read(upkeep_of(store, component), repository, by_user=True).note:
        raise TrackerError(note)


def _repository_meant(given: str, access: Access) -> str:
    """An address that holds no secret, or a folder's whole path. No error repeats an address."""
    if not given:
        raise InputError("No repository is given. Give its address; or to be rid of one, forget it.")
    if given.lower().startswith(("http://", "https://")):
        url = web_address(given, "the address that git clone takes")
        tracker = TRUSTED_HOSTS.get(url.netloc.lower().removeprefix("www."))
        if tracker and (forge := APIS[tracker].forge_host):  # any page of the project will do
            return f"https://{forge}/{parse_address(given, tracker).project}.git"
        return origin_of(url) + url.path.rstrip("/")
    if access.hosts is not None:
        raise InputError(_NO_FOLDERS)
    folder = os.path.expanduser(given)  # noqa: PTH111 (pathlib raises for an unknown user)
    if os.path.isdir(folder):  # noqa: PTH112 (and for too long a name)
        return str(Path(folder).resolve())
    if re.search(r"://|@|::", given):
        raise InputError("Only http and https are fetched. Give the https address, or clone it and give the folder.")
    raise InputError(f"There is no folder {quoted(given, 200)}. Give a clone's folder, or an address with https://.")


def _whole(haul: Haul, refs: Refs) -> Haul:
    """What the refs lead to, without what was rewritten. A tag that names a file leads to nothing, and may."""
    if not refs.branches:
        raise TrackerError("It has no branch, or its hashes are not SHA-1. Check that it is the right repository.")
    whole, _ = haul.reach(refs.hashes)
    parents = {parent for commit in whole.commits.values() for parent in commit.parents}
    if not parents.union(refs.branches.values()) <= whole.commits.keys():
        raise TrackerError(SHALLOW)
    return whole


def _note(repository: str, kept: Upkeep, cause: str) -> str:
    effect = "so the history that was read earlier stays in use" if kept.traced_from else "so no commit is traced"
    return f"The repository {repository} was not read, {effect}. {cause}"
