"""One tracker's API: retries, rate limits, and a token that never leaves its host."""

import base64
import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote, quote_plus

import httpx

from srgm_core.collect import limits
from srgm_core.collect.formats.json_export import parse_documents
from srgm_core.collect.formats.json_records import nested, text
from srgm_core.collect.remote.rate_limits import seconds_to_wait, server_time
from srgm_core.errors import InputError, TrackerError
from srgm_core.words import duration, quoted

_ATTEMPTS = 4
_RATE_LIMIT_ATTEMPTS = 6
_REDIRECTS = 5
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_CURES = {
    401: "The token is missing, wrong or expired: give a valid one.",
    403: "Access is denied: give a token that may read the project.",
    404: "Check the address; a private project needs a token.",
}

# httpx logs each address, and stock Bugzilla takes its key only in the address.
logging.getLogger("httpx").addFilter(lambda record: "api_key" not in record.getMessage())


class RefusalError(TrackerError):
    """The tracker answered, and the answer was no."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Patience:
    """How waiting is done. A rate limit longer than `longest` seconds stops the collection instead."""

    longest: float = 3700
    announce: Callable[[str], None] = lambda _: None
    sleep: Callable[[float], None] = time.sleep


@dataclass(frozen=True)
class Reply:
    """A JSON reply, and the address of the next page if its Link header has one."""

    body: Any
    next_page: str | None
    headers: httpx.Headers


@dataclass
class Api:
    """Requests go to `root`'s host and nowhere else. The collector says how the token is sent."""

    client: httpx.Client
    root: str
    token: str = field(default="", repr=False)
    patience: Patience = field(default_factory=Patience)
    secret_headers: dict[str, str] = field(default_factory=dict, repr=False)
    secret_params: dict[str, str] = field(default_factory=dict, repr=False)
    # The tracker's clock at its first reply.
    started: datetime | None = None

    def __post_init__(self) -> None:
        self.home = httpx.URL(self.root)
        if not (self.token.isascii() and self.token.isprintable()):
            raise InputError("The token has characters that no token has. Copy it again.")
        if self.token and self.home.scheme == "http" and self.home.host not in _LOOPBACK:
            raise InputError("A token is not sent over plain http. Use the https address.")

    @property
    def began(self) -> datetime:
        """When this run began, by the tracker's clock."""
        return self.started or datetime.now(UTC)

    @property
    def basic_token(self) -> str:
        """The token as Basic authentication has it."""
        return base64.b64encode(self.token.encode()).decode()

    def get(self, target: str, params: Mapping[str, Any] | None = None, post: Any = None) -> Reply:
        """Fetch a path under the root, or a whole address from a Link header."""
        url = httpx.URL(target if "://" in target else self.root + target).copy_merge_params(params or {})
        for _ in range(_REDIRECTS):
            response, body = self._answer(self._at_home(url), post)
            if not response.has_redirect_location:
                return self._reply(url, response, body)
            url = self._join(url, response.headers["location"])
        raise TrackerError(f"{self.home.host} redirects in a circle. Check the address.")

    def _join(self, url: httpx.URL, link: str) -> httpx.URL:
        try:
            joined = url.join(link)
        except (httpx.InvalidURL, ValueError):
            raise TrackerError(f"{self.home.host} sent a link that cannot be read. Try again later.") from None
        if not self.token or not any(self.token in value for value in joined.params.values()):
            return joined
        return joined.copy_with(params=[pair for pair in joined.params.multi_items() if self.token not in pair[1]])

    def _at_home(self, url: httpx.URL) -> httpx.URL:
        if (url.host, url.port) != (self.home.host, self.home.port) or url.scheme not in (self.home.scheme, "https"):
            elsewhere = self._scrubbed(f"{url.scheme}://{url.netloc.decode()}")
            raise TrackerError(
                f"{self.home.host} points to another site, {elsewhere}, which was not contacted. "
                "If the project has moved there, give its new address; if it is a login page, give a token."
            )
        return url

    def _answer(self, url: httpx.URL, post: Any) -> tuple[httpx.Response, bytes]:
        failures = limited = 0
        while True:
            try:
                response, body = self._send(url, post)
            except (httpx.HTTPError, httpx.InvalidURL) as error:
                trouble = f"could not be reached, or dropped the connection ({type(error).__name__})"
            else:
                if (seconds := seconds_to_wait(response.status_code, response.headers, body, limited)) is not None:
                    limited += 1
                    self._obey_limit(seconds, limited)
                    continue
                if response.status_code < 500:
                    return response, body
                trouble = f"failed with status {response.status_code}"
            failures += 1
            if failures == _ATTEMPTS:
                raise TrackerError(f"{self.home.host} {trouble}. Check the address and the network, and try again.")
            self.patience.announce(f"{self.home.host} {trouble}. Trying again.")
            self.patience.sleep(2 ** (failures - 2))

    def _send(self, url: httpx.URL, post: Any) -> tuple[httpx.Response, bytes]:
        url = url.copy_merge_params(self.secret_params) if self.secret_params else url
        with self.client.stream("POST" if post else "GET", url, headers=self.secret_headers, json=post) as response:
            body = bytearray()
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > limits.DOCUMENT_BYTES:
                    raise TrackerError(f"{self.home.host} sent a reply too large to be a page. Check the address.")
        self.started = self.started or server_time(response.headers)
        return response, bytes(body)

    def _obey_limit(self, seconds: float, times: int) -> None:
        said = f"{self.home.host} limits the rate of requests and asks for a wait of {duration(seconds)}."
        if seconds > self.patience.longest or times > _RATE_LIMIT_ATTEMPTS:
            raise TrackerError(f"{said} Resume after that.{'' if self.token else ' A token raises the limit.'}")
        self.patience.announce(f"{said} Waiting.")
        self.patience.sleep(seconds)

    def _reply(self, url: httpx.URL, response: httpx.Response, body: bytes) -> Reply:
        status = response.status_code
        # Jira answers a dead token with 200 and no issues.
        if response.headers.get("x-seraph-loginreason", "").startswith(
            ("AUTHENTICATED_FAILED", "AUTHENTICATION_DENIED")
        ):
            raise RefusalError(f"{self.home.host} did not accept the token. {_CURES[401]}", 401)
        try:
            (document,) = parse_documents("The reply", body)
        except ValueError:
            document = None
        said = nested(document)
        if status >= 300 or said.get("error") or said.get("solr_error"):
            words = text(
                said.get("errormessages") or said.get("message") or said.get("solr_error") or said.get("error")
            )
            detail = f": {quoted(self._scrubbed(words), 200)}" if words else ""
            cure = _CURES.get(status, _CURES[404])
            raise RefusalError(f"{self.home.host} refused the request with status {status}{detail}. {cure}", status)
        if not isinstance(document, dict | list):
            raise RefusalError(
                f"{self.home.host} answered with a web page instead of data, perhaps a login or a robot check. "
                "Check the address, give a token, or export a file.",
                status,
            )
        link = response.links.get("next", {}).get("url")
        return Reply(document, str(self._join(url, link)) if link else None, response.headers)

    def _scrubbed(self, message: str) -> str:
        forms = (self.basic_token, quote(self.token, safe=""), quote_plus(self.token), self.token.partition(":")[2])
        for secret in filter(None, (self.token, *forms)):
            message = message.replace(secret, "[token]")
        return message


def open_client() -> httpx.Client:
    """A client that follows no redirect by itself."""
    return httpx.Client(timeout=60, headers={"User-Agent": "srgm-advisor", "Accept": "application/json"})
