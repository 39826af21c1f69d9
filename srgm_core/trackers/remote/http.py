"""One tracker's API: its requests and replies, and a token that never leaves its host."""

import base64
import logging
import re
import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache, partial
from typing import Any
from urllib.parse import quote, quote_plus

import httpx

from srgm_core.basics import limits
from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.trackers.files.formats.json_export import parse_documents
from srgm_core.trackers.files.formats.json_records import Json, nested
from srgm_core.trackers.remote.graphql_errors import status_meant
from srgm_core.trackers.remote.quotas import CallerRecord, Quota, Quotas, server_time
from srgm_core.trackers.remote.refusals import Advice, DeadTokenError, RefusalError, require_data
from srgm_core.trackers.remote.retrying import ATTEMPTS, Answer, PageSize, Patience, RetriedRequest

REDIRECTS = 5
_LOOPBACK = ("127.0.0.1", "localhost", "::1")

# httpx logs each address, and stock Bugzilla takes its key only in the address.
logging.getLogger("httpx").addFilter(lambda record: "api_key" not in record.getMessage())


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
    quotas: Quotas = field(default_factory=Quotas)
    secret_headers: dict[str, str] = field(default_factory=dict, repr=False)
    secret_params: dict[str, str] = field(default_factory=dict, repr=False)
    # The tracker's clock at its first reply.
    started: datetime | None = None
    requests_sent: int = 0
    advice: Advice = field(default_factory=Advice)
    most_bytes: int | None = None
    # Whether the pages come by GitHub's GraphQL.
    spends_points: bool = False
    # Whether the newest issues will be asked for, as in a first collection. They may then come with the project.
    expects_newest: bool = False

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
    def caller(self) -> CallerRecord:
        return self.quotas.at(self.root, self.token)

    @property
    def quota(self) -> Quota:
        """The one that the next page will spend."""
        return self.caller.quota if self.spends_points else self.caller.requests

    @property
    def graphql_endpoint(self) -> str:
        """GitHub and GitLab have it beside their REST APIs."""
        return re.sub(r"/v[34]$", "", self.root) + "/graphql"

    @property
    def _sends_token(self) -> bool:
        return bool(self.secret_headers or self.secret_params)

    @property
    def basic_token(self) -> str:
        return base64.b64encode(self.token.encode()).decode()

    @property
    def token_help(self) -> str:
        return "" if self.token else self.advice.token or "A token may raise the limit."

    def get(
        self,
        target: str,
        params: Mapping[str, Any] | None = None,
        post: Any = None,
        size: PageSize | None = None,
        attempts: int = ATTEMPTS,
        quota: Quota | None = None,
    ) -> Reply:
        """Fetch a path under the root, or a whole address from a Link header."""
        if self.caller.dead_token:
            raise DeadTokenError(self.caller.dead_token, 401)
        url = httpx.URL(target if "://" in target else self.root + target).copy_merge_params(params or {})
        cure, quota = f"Resume after that. {self.token_help}".strip(), quota or self.caller.requests
        for _ in range(REDIRECTS):
            send = partial(self._send, self.at_home(url), post, size)
            response, body = RetriedRequest(self.home, quota, self.patience, cure, attempts, size).answer(send)
            if response.has_redirect_location:
                url = self._join(url, response.headers["location"])
                continue
            try:
                return self._reply(url, response, body)
            except RefusalError as refusal:
                if refusal.status != 401 or not self._is_about_the_token(body, quota):
                    raise
                if not self.caller.token_works:
                    self.caller.dead_token = str(refusal)
                    raise DeadTokenError(str(refusal), 401) from None
                self.caller.token_works = False  # it may be a passing fault, so ask once more
        raise TrackerError(f"{self.home.host} redirects in a circle. Check the address.")

    def _is_about_the_token(self, body: bytes, quota: Quota) -> bool:
        """A good token gets 401 too: from an older GitHub's GraphQL for its kind, and from Jira Cloud for a scope."""
        if quota is self.caller.points:
            return b"Bad credentials" in body
        return self._sends_token and b"scope does not match" not in body

    def ask_graphql(self, query: str, variables: Json, size: PageSize | None = None, attempts: int = ATTEMPTS) -> Json:
        """The data of a query. A refusal comes with status 200."""
        post = {"query": query, "variables": variables}
        body = nested(self.get(self.graphql_endpoint, None, post, size, attempts).body)
        if body.get("errors") or not nested(body, "data"):
            raise RefusalError(f"{self.home.host} did not answer a GraphQL query. Try again later.", 400)
        return nested(body, "data")

    @contextmanager
    def dropping_token(self) -> Iterator[None]:
        """Go on without the token. If what is tried inside fails, the token is back."""
        kept = self.token, self.secret_headers
        self.token, self.secret_headers = "", {}
        try:
            yield
        except BaseException:
            self.token, self.secret_headers = kept
            raise

    def _join(self, url: httpx.URL, link: str) -> httpx.URL:
        try:
            joined = url.join(link)
        except (httpx.InvalidURL, ValueError):
            raise TrackerError(f"{self.home.host} sent a link that cannot be read. Try again later.") from None
        if not self.token or not any(self.token in value for value in joined.params.values()):
            return joined
        return joined.copy_with(params=[pair for pair in joined.params.multi_items() if self.token not in pair[1]])

    def at_home(self, url: httpx.URL) -> httpx.URL:
        if (url.host, url.port) != (self.home.host, self.home.port) or url.scheme not in (self.home.scheme, "https"):
            elsewhere = self._scrubbed(f"{url.scheme}://{url.netloc.decode()}")
            raise TrackerError(
                f"{self.home.host} points to another site, {elsewhere}, which was not contacted. "
                "If the project has moved there, give its new address; if it is a login page, give a token."
            )
        return url

    def _send(self, url: httpx.URL, post: Any, size: PageSize | None) -> Answer:
        if size and post:
            post = post | {"variables": post["variables"] | {size.parameter: size.items}}
        elif size:
            url = size.applied_to(url)
        if self.secret_params:
            url = url.copy_merge_params(self.secret_params)
        self.requests_sent += 1
        with self.client.stream("POST" if post else "GET", url, headers=self.secret_headers, json=post) as response:
            body = bytearray()
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > (self.most_bytes or limits.DOCUMENT_BYTES):
                    raise TrackerError(f"{self.home.host} sent a reply too large to be a page. Check the address.")
        self.started = self.started or server_time(response.headers)
        if post and response.status_code == 200:
            response.status_code = status_meant(bytes(body))
        return response, bytes(body)

    def _reply(self, url: httpx.URL, response: httpx.Response, body: bytes) -> Reply:
        try:
            (document,) = parse_documents("The reply", body)
        except ValueError:
            document = None
        require_data(response, document, self.advice, self._scrubbed)
        self.caller.token_works = self._sends_token
        link = response.links.get("next", {}).get("url")
        return Reply(document, str(self._join(url, link)) if link else None, response.headers)

    def _scrubbed(self, message: str) -> str:
        forms = (self.basic_token, quote(self.token, safe=""), quote_plus(self.token), self.token.partition(":")[2])
        for secret in filter(None, (self.token, *forms)):
            message = message.replace(secret, "[token]")
        return message


def open_client() -> httpx.Client:
    """A client that follows no redirect by itself."""
    headers = {"User-Agent": "srgm-advisor", "Accept": "application/json"}
    return httpx.Client(timeout=60, headers=headers, verify=_certificates())


@cache
def _certificates() -> ssl.SSLContext:
    """Loading them takes longer than a small tracker's collection, and a scan opens a client for each."""
    return httpx.create_ssl_context()
