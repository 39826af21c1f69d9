"""Fetch the commits and tags that a haul lacks from a repository's address."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from itertools import repeat
from typing import Any

import httpx
from dulwich.errors import ApplyDeltaError, GitProtocolError
from tenacity import Retrying, retry_if_exception_type, retry_if_not_exception_type, stop_after_attempt

from srgm_core.trackers.history.git_http import GitOverHttp
from srgm_core.trackers.history.haul import Haul, Refs, named_under
from srgm_core.trackers.history.packs import PackReader
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.refusals import FailureError, RefusalError
from srgm_core.trackers.remote.retrying import TryingAgain

_ATTEMPTS, _ROUNDS, _MOST_CHECKS = 2, 6, 20
# dulwich checks a reply by assertions, and by whatever fails on it.
_GARBLED = (GitProtocolError, ApplyDeltaError, zlib.error, ValueError, LookupError, AssertionError, httpx.InvalidURL)


class _HasArrivedError(Exception):
    """Ends a download in which only files are still to come."""


class _SilenceError(FailureError):
    """A second try would only double the wait."""


class _Haves:
    """What the server need not send, as dulwich asks for it."""

    def __init__(self, haul: Haul) -> None:
        whole = sorted(_with_all_ancestors(haul), key=lambda name: -haul.commits[name].time)
        # Ever older commits, in case the newest were rewritten.
        spaced = [whole[2**power - 1] for power in range(len(whole).bit_length())]
        self._names = iter([*spaced, *_ends(haul, whole)])
        # A cut leaves holes all through a history. Called shallow, a commit stops the server's walk down from a hole.
        loose = haul.commits.keys() - whole
        merges = (name for name in loose if len(haul.commits[name].parents) > 1)
        self.shallow = {name.encode() for name in (*_ends(haul, loose), *merges)}

    def __next__(self) -> bytes | None:
        return next(self._names, "").encode() or None

    def ack(self, _name: bytes) -> None: ...

    def nak(self) -> None: ...


class RemoteRepository:
    """`progress` gets the number of commits that have arrived, and about how many will."""

    def __init__(self, api: Api, progress: Callable[[int, int | None], None]) -> None:
        self.api, self._progress = api, progress
        self._git, self._pack = GitOverHttp(api, self._pulse), PackReader(Haul(), lambda: None)

    @property
    def has_answered(self) -> bool:
        return self._git.has_answered

    def refs(self) -> Refs:
        listed, symbolic = self._retried(self._listing)
        trunk = symbolic.get(b"HEAD", b"").removeprefix(b"refs/heads/").decode(errors="replace")
        return Refs(named_under(b"refs/heads/", listed), named_under(b"refs/tags/", listed), (trunk,))

    def fill(self, haul: Haul, refs: Refs) -> None:
        """Whatever stops it, the haul keeps what has arrived."""
        self._retried(lambda: self._fill(haul, refs))

    def _listing(self) -> Any:
        with self._explained():
            return self._git.listing()

    def _fill(self, haul: Haul, refs: Refs) -> None:
        for _ in range(_ROUNDS):
            size = len(haul)
            # After a cut the holes are filled first, since any ref would bring all its ancestors again.
            if gaps := {parent for commit in haul.commits.values() for parent in commit.parents} - haul.commits.keys():
                try:
                    self._fetch(haul, gaps)
                except (RefusalError, FailureError) as error:
                    # They may have been rewritten since, and an old server gives only what a ref names.
                    if error.status is None:
                        raise
                if len(haul) > size:
                    continue
                haul.commits = {name: haul.commits[name] for name in _with_all_ancestors(haul)}
                size = len(haul)
            if missing := haul.reach(refs.hashes)[1]:
                self._fetch(haul, missing)
            if len(haul) == size:
                return

    def _fetch(self, haul: Haul, wanted: Collection[str]) -> None:
        checks = repeat(True, _MOST_CHECKS)

        def stop_if_whole() -> None:
            """A server that ignores the filter still sends the commits and tags before the files' contents."""
            if next(checks, False) and not haul.reach(wanted)[1]:
                raise _HasArrivedError

        def wants(refs: object, depth: object = None) -> Any:
            return sorted(name.encode() for name in wanted)

        self._pack = pack = PackReader(haul, stop_if_whole)
        with self._explained(), suppress(_HasArrivedError):
            haves: Any = _Haves(haul)
            self._git.fetch_pack("", wants, haves, pack.feed, filter_spec=b"tree:0")
            if pack.done < pack.count:
                raise GitProtocolError("cut short")

    def _pulse(self) -> None:
        if self._pack.count:
            self._progress(self._pack.done, self._pack.count if self._git.has_filter else None)
        else:
            self._progress(0, None)

    def _retried(self, work: Callable[[], Any]) -> Any:
        patience = self.api.patience
        return Retrying(
            retry=retry_if_exception_type(FailureError) & retry_if_not_exception_type(_SilenceError),
            stop=stop_after_attempt(_ATTEMPTS),
            before_sleep=lambda _: patience.announce(TryingAgain(self.api.home.host, None)),
            reraise=True,
        )(work)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """The library's own errors may hold what the server chose to say, so none is repeated."""
        host = self.api.home.host
        try:
            yield
        except (httpx.HTTPError, *_GARBLED) as error:
            if self._pack.count:
                cure = "What has arrived is kept, and the next try goes on from there."
                raise FailureError(f"{host} stopped half way. {cure}", None) from None
            if isinstance(error, httpx.HTTPError):
                trouble = f"could not be reached, or dropped the connection ({type(error).__name__})"
                failure = _SilenceError if isinstance(error, httpx.TimeoutException) else FailureError
                raise failure(f"{host} {trouble}. Check the address and the network.", None) from None
            cure = "Try again later, or clone the repository and give the folder."
            raise RefusalError(f"{host} gave an answer that is not a git history. {cure}", 200) from None
        finally:
            self._pack = PackReader(Haul(), lambda: None)


def _with_all_ancestors(haul: Haul) -> list[str]:
    """The commits whose whole past has arrived."""
    children = defaultdict(list)
    for commit in haul.commits.values():
        for parent in commit.parents:
            children[parent].append(commit.id)
    waiting, broken = [name for name in children if name not in haul.commits], set()
    while waiting:
        later = [child for child in children.get(waiting.pop(), ()) if child not in broken]
        broken.update(later)
        waiting += later
    return [name for name in haul.commits if name not in broken]


def _ends(haul: Haul, names: Collection[str]) -> list[str]:
    """Those of the commits that none of the others follows."""
    parents = {parent for name in names for parent in haul.commits[name].parents}
    return [name for name in names if name not in parents]
