"""What each host still allows, as its replies tell. A run's collections share it, so a spent host is asked no more."""

import math
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from hashlib import sha256
from typing import NamedTuple

import httpx

# The share of an hour's requests that history which nobody asked for must leave.
_RESERVED_SHARE = 1 / 3
_UNSTATED_SECONDS = 60
_RENEWED_SOON_SECONDS = 120


@dataclass
class Quota:
    """One host's limit for one caller, as far as its replies have shown it."""

    # What this run has spent.
    requests: int = 0
    _left: int | None = None
    size: int = 0
    # By the monotonic clock.
    _renewal: float = -math.inf

    @property
    def left(self) -> int | None:
        """The requests left. None before the first reply, after the renewal, and where the host names no quota."""
        return self._left if self.seconds_to_renewal else None

    @property
    def seconds_to_renewal(self) -> float:
        return max(self._renewal - time.monotonic(), 0)

    @property
    def is_spent(self) -> bool:
        return self.left == 0

    @property
    def reserve(self) -> int:
        return round(self.size * _RESERVED_SHARE)

    def allows(self, requests: int, keeping: int = 0) -> bool:
        return self.left is None or self.left - requests >= keeping

    def note_reply(self, headers: httpx.Headers) -> None:
        self.requests += 1
        if told := hourly_quota(headers):
            self._left, self._renewal = told.left, time.monotonic() + told.seconds
            self.size = told.size or max(self.size, told.left + 1)

    def note_refusal(self, seconds: float) -> None:
        """The host has asked for a wait that nobody will sit out."""
        self._left, self._renewal = 0, time.monotonic() + seconds

    def note_renewal(self) -> None:
        self._renewal = -math.inf


@dataclass
class CallerRecord:
    """What a run has learnt of one caller at one host."""

    requests: Quota = field(default_factory=Quota)
    # GitHub's GraphQL has a quota of its own. Each of our queries costs one point.
    points: Quota = field(default_factory=Quota)
    # The GraphQL queries that the host takes for no repository.
    refused_queries: set[str] = field(default_factory=set)
    # How often each has failed since GraphQL last answered. A collection goes on by REST after one failure.
    failed_queries: Counter[str] = field(default_factory=Counter)
    # Whether the host has accepted the token since it last refused it.
    token_works: bool = False
    # The error with which the host refused the token. Sending it again could lock its owner out.
    dead_token: str = ""

    @property
    def sent(self) -> int:
        return self.requests.requests + self.points.requests

    @property
    def requests_left(self) -> int:
        """On GitHub. Until REST has been asked, it is taken to allow as many as GraphQL does."""
        return self.points.size if self.requests.left is None else self.requests.left

    @property
    def has_graphql(self) -> bool:
        """As far as is known."""
        return not (self.refused_queries or self.points.is_spent)

    @property
    def quota(self) -> Quota:
        """The one that the next collection will spend."""
        return self.points if self.points.requests and self.has_graphql else self.requests


@dataclass
class Quotas:
    """Each token has a record of its own at a host, and so has the caller without one."""

    _known: dict[tuple[bytes, bytes], CallerRecord] = field(default_factory=dict, repr=False)

    def at(self, root: str, token: str = "") -> CallerRecord:
        """`root` is any address on the host."""
        key = httpx.URL(root).netloc, sha256(token.encode(errors="replace")).digest()
        return self._known.setdefault(key, CallerRecord())


class HourlyQuota(NamedTuple):
    left: int
    size: int | None
    # Until it is renewed.
    seconds: float


def server_time(headers: httpx.Headers) -> datetime:
    """The tracker's own clock, which this machine's may not match."""
    return _moment(headers.get("date", "")) or datetime.now(UTC)


def hourly_quota(headers: httpx.Headers) -> HourlyQuota | None:
    """None without one, and for a limit that is soon renewed."""
    remaining, size, reset = _quota(headers, "remaining"), _quota(headers, "limit"), _moment(_quota(headers, "reset"))
    if not (remaining.isdecimal() and reset):
        return None
    seconds = (reset - server_time(headers)).total_seconds()
    if seconds <= _RENEWED_SOON_SECONDS:
        return None
    return HourlyQuota(int(remaining[:9]), int(size[:9]) if size.isdecimal() else None, seconds + 1)


def seconds_to_wait(status: int, headers: httpx.Headers, body: bytes, attempt: int) -> float | None:
    """None unless the reply is a rate limit. The status comes first: Jira sends Retry-After with success too."""
    retry_after = headers.get("retry-after", "")
    exhausted = "0" in (headers.get("x-ratelimit-remaining"), headers.get("ratelimit-remaining"))
    if exhausted and not retry_after and _quota(headers, "resource") == "graphql":  # REST goes on meanwhile
        return None
    # Mozilla's Bugzilla says so in a 400, and GitHub's secondary limit in a 403.
    says_so = status in (400, 403) and b"rate limit" in body[:2000].lower()
    if not (status == 429 or says_so or (status in (403, 503) and (retry_after or exhausted))):
        return None
    if retry_after.isdecimal():
        return max(int(retry_after[:9]), 1)
    reset = _quota(headers, "reset") if exhausted or status == 429 else ""
    if until := _moment(retry_after or reset):
        return max((until - server_time(headers)).total_seconds(), 0) + 1
    return _UNSTATED_SECONDS * 2**attempt


def _quota(headers: httpx.Headers, name: str) -> str:
    """GitHub's and Jira's headers start with "x-", and GitLab's do not."""
    return headers.get(f"x-ratelimit-{name}", headers.get(f"ratelimit-{name}", ""))


def _moment(text: str) -> datetime | None:
    """From epoch seconds, ISO 8601 or an HTTP date."""
    with suppress(ValueError, OverflowError, OSError):
        return datetime.fromtimestamp(float(text), UTC)
    for read in (datetime.fromisoformat, parsedate_to_datetime):
        with suppress(ValueError, OverflowError):
            moment = read(text)
            return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None
