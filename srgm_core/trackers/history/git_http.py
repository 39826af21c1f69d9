"""Git's protocol, spoken by dulwich over our own client: so the rule on hosts and tokens holds, and git's
configuration, credential helpers and proxy commands play no part."""

import base64
from collections.abc import Callable, Iterator
from typing import Any

import httpx
from dulwich.client import AbstractHttpGitClient

from srgm_core.basics import limits
from srgm_core.basics.errors import TrackerError
from srgm_core.trackers.history.haul import HistoryTooLargeError
from srgm_core.trackers.remote.http import REDIRECTS, Api
from srgm_core.trackers.remote.refusals import FailureError, RefusalError

_REFS = (b"HEAD", b"refs/heads/", b"refs/tags/")
# Forges answer so for a private repository, and when callers without a token have asked too often.
_MAY_NEED_A_TOKEN = (401, 403, 404, 429)
# Refs are listed at once, whereas a server may take a minute to make a pack.
LISTING_SECONDS = 15


class _GitReply:
    """A response, as dulwich reads it."""

    def __init__(self, response: httpx.Response, chunks: Iterator[bytes], was_redirected: bool) -> None:
        self.content_type, self.close = response.headers.get("content-type"), response.close
        self.redirect_location = str(response.url) if was_redirected else ""
        self._chunks, self._buffer = chunks, bytearray()

    def read(self, size: int) -> bytes:
        while len(self._buffer) < size and (chunk := next(self._chunks, None)) is not None:
            self._buffer += chunk
        data = bytes(self._buffer[:size])
        del self._buffer[:size]
        return data


class GitOverHttp(AbstractHttpGitClient):
    """`pulse` is called whenever something arrives."""

    def __init__(self, api: Api, pulse: Callable[[], None]) -> None:
        # A thin pack builds on the text of earlier commits, which is not kept.
        super().__init__(api.root, thin_packs=False)
        self.api, self._pulse = api, pulse
        self._received, self._login = 0, dict[str, str]()
        self._discovered: Any = None
        self.has_answered = False

    def listing(self) -> tuple[dict[bytes, bytes | None], dict[bytes, bytes]]:
        """Each ref's hash, and the ref that each symbolic one names."""
        refs, _, _, symbolic, _ = self._discover_references()
        return refs, symbolic

    @property
    def has_filter(self) -> bool:
        return any(offer.startswith(b"fetch=") and b"filter" in offer for offer in self._discover_references()[1])

    def _discover_references(self, *_: Any, **__: Any) -> Any:
        """Once, so that every round of a fetch works towards the same refs."""
        if self._discovered is None:
            self._discovered = super()._discover_references(b"git-upload-pack", self._base_url, 2, _REFS)
        return self._discovered

    @staticmethod
    def _warn_filter_objects() -> None:
        """A server without the filter only costs more."""

    def _http_request(
        self, url: str, headers: dict[str, str] | None = None, data: Any = None, raise_for_status: bool = True
    ) -> tuple[Any, Callable[[int], bytes]]:
        target = httpx.URL(url)
        for redirects in range(REDIRECTS):
            response = self._send(self.api.at_home(target), headers or {}, data)
            if not response.has_redirect_location:
                self._require_git(response)
                reply = _GitReply(response, self._counted(response), was_redirected=redirects > 0)
                return reply, reply.read
            response.close()
            target = target.join(response.headers["location"])
        raise TrackerError(f"{self.api.home.host} redirects in a circle. Check the address.")

    def _send(self, url: httpx.URL, headers: dict[str, str], data: bytes | None) -> httpx.Response:
        """Like git, it gives the token only when asked: one that may read issues alone would be refused."""
        client, token = self.api.client, self.api.token
        method, timeout = "POST" if data else "GET", client.timeout if self._discovered else LISTING_SECONDS
        request = client.build_request(method, url, headers=headers | self._login, content=data, timeout=timeout)
        response = client.send(request, stream=True)
        self.has_answered = True
        if response.status_code in _MAY_NEED_A_TOKEN and token and not self._login:
            response.close()
            pair = token if ":" in token else f"x-access-token:{token}"
            self._login = {"Authorization": f"Basic {base64.b64encode(pair.encode()).decode()}"}
            return self._send(url, headers, data)
        return response

    def _require_git(self, response: httpx.Response) -> None:
        host, status = self.api.home.host, response.status_code
        if status == 200 and response.headers.get("content-type", "").startswith("application/x-git-"):
            return
        response.close()
        if status >= 500:
            raise FailureError(f"{host} failed with status {status}. Try again later.", status)
        if status == 429:
            raise RefusalError(f"{host} limits the rate of requests. Try again later.", status)
        if status == 200:
            cure = "Give the address that git clone takes, or clone it and give the folder."
            raise RefusalError(f"{host} answered with a web page, or as a plain file server. {cure}", status)
        cure = "the token must be one that may read its code" if self._login else self.api.advice.token
        raise RefusalError(f"{host} refused with status {status}. Check the address; if it is private, {cure}.", status)

    def _counted(self, response: httpx.Response) -> Iterator[bytes]:
        for chunk in response.iter_bytes():
            self._received += len(chunk)
            if self._received > limits.HISTORY_BYTES:
                raise HistoryTooLargeError(f"{limits.HISTORY_BYTES / limits.MEGABYTE:,g} MB to fetch")
            self._pulse()
            yield chunk
