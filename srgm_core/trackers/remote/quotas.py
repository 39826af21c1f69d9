"""What each host still allows. A run shares it between its collections, so that a spent host is asked no more."""

import math
import time
from dataclasses import dataclass, field
from hashlib import sha256

import httpx

from srgm_core.trackers.remote.rate_limits import hourly_quota

# The share of an hour's requests that history which nobody asked for must leave.
_RESERVED_SHARE = 1 / 3
# The project, its releases, its tags, three pages of issues and the old open ones.
_USUAL_REQUESTS = 7


@dataclass
class Quota:
    """One host's limit for one caller, as far as its replies have shown it."""

    # What this run has spent, and on how many collections.
    requests: int = 0
    collections: int = 0
    _left: int | None = None
    _size: int = 0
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
    def trackers_in_reach(self) -> int | None:
        """About how many more projects the requests left will collect, at this run's cost so far."""
        each = (self.requests + _USUAL_REQUESTS) / (self.collections + 1)
        return None if self.left is None else int(self.left / each)

    @property
    def reserve(self) -> int:
        return round(self._size * _RESERVED_SHARE)

    def allows(self, requests: int, keeping: int = 0) -> bool:
        return self.left is None or self.left - requests >= keeping

    def note_reply(self, headers: httpx.Headers) -> None:
        self.requests += 1
        if told := hourly_quota(headers):
            self._left, self._renewal = told.left, time.monotonic() + told.seconds
            self._size = told.size or max(self._size, told.left + 1)

    def note_refusal(self, seconds: float) -> None:
        """The host has asked for a wait that nobody will sit out."""
        self._left, self._renewal = 0, time.monotonic() + seconds

    def note_renewal(self) -> None:
        self._renewal = -math.inf


@dataclass
class Quotas:
    """Each token has a quota of its own at a host, and so has the caller without one."""

    _known: dict[tuple[bytes, bytes], Quota] = field(default_factory=dict, repr=False)

    def at(self, root: str, token: str = "") -> Quota:
        """`root` is any address on the host."""
        key = httpx.URL(root).netloc, sha256(token.encode(errors="replace")).digest()
        return self._known.setdefault(key, Quota())
