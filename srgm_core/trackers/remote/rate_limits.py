"""Tell a rate limit from a refusal, and read how long it lasts."""

from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import NamedTuple

import httpx

_UNSTATED_SECONDS = 60
_RENEWED_SOON_SECONDS = 120


class HourlyQuota(NamedTuple):
    left: int
    size: int | None
    # Until it is renewed.
    seconds: float


def server_time(headers: httpx.Headers) -> datetime:
    """The tracker's own clock, which this machine's may not match."""
    return _moment(headers.get("date", "")) or datetime.now(UTC)


def hourly_quota(headers: httpx.Headers) -> HourlyQuota | None:
    """None without one, for a limit that is soon renewed, and for GitHub's separate count of GraphQL."""
    remaining, size, reset = _quota(headers, "remaining"), _quota(headers, "limit"), _moment(_quota(headers, "reset"))
    if not (remaining.isdecimal() and reset) or _quota(headers, "resource") == "graphql":
        return None
    seconds = (reset - server_time(headers)).total_seconds()
    if seconds <= _RENEWED_SOON_SECONDS:
        return None
    return HourlyQuota(int(remaining[:9]), int(size[:9]) if size.isdecimal() else None, seconds + 1)


def seconds_to_wait(status: int, headers: httpx.Headers, body: bytes, attempt: int) -> float | None:
    """None unless the reply is a rate limit. The status comes first: Jira sends Retry-After with success too."""
    retry_after = headers.get("retry-after", "")
    exhausted = "0" in (headers.get("x-ratelimit-remaining"), headers.get("ratelimit-remaining"))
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
