"""Ask again after a failure, wait out a rate limit, and tell whoever is waiting."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NoReturn

import httpx
from tenacity import RetryCallState, Retrying, retry_if_exception_type, stop_after_attempt, wait_exponential

from srgm_core.basics.formatting import day, duration
from srgm_core.trackers.remote.quotas import Quota, seconds_to_wait
from srgm_core.trackers.remote.refusals import FailureError, RateLimitError

ATTEMPTS = 4
_RATE_LIMIT_ATTEMPTS = 7
_SMALLEST_PAGE = 20
# In seconds. A longer wait might end beyond the calendar.
_LONGEST_TOLD = 10**9

Answer = tuple[httpx.Response, bytes]
Send = Callable[[], Answer]


@dataclass(frozen=True)
class TryingAgain:
    """A request failed. `status` is None where no answer came."""

    host: str
    status: int | None


@dataclass(frozen=True)
class Waiting:
    host: str
    seconds: float


@dataclass(frozen=True)
class QuotaTooSmall:
    """At the pace seen so far, the requests left in this hour will not reach a verdict."""

    host: str
    tracker: str
    needed: int
    remaining: int
    # How to get a token; empty if one is in use.
    token_help: str


Notice = TryingAgain | Waiting | QuotaTooSmall


@dataclass(frozen=True)
class Patience:
    """How to wait out rate limits. One longer than `longest` seconds stops the collection instead."""

    longest: float = 3700
    announce: Callable[[Notice], None] = lambda _: None
    sleep: Callable[[float], None] = time.sleep


@dataclass
class PageSize:
    """A page's size, and the parameter that asks for it. It shrinks for good when the server runs out of time."""

    parameter: str
    items: int

    def shrink(self) -> None:
        self.items = min(self.items, max(self.items // 4, _SMALLEST_PAGE))

    def applied_to(self, url: httpx.URL) -> httpx.URL:
        """A link that counts in pages must count in the smaller ones. A link's own size is never raised."""
        linked, page = (read[:9] for read in (url.params.get(self.parameter, ""), url.params.get("page", "")))
        if linked.isdecimal() and int(linked) <= self.items:
            return url
        if linked.isdecimal() and page.isdecimal() and "after" not in url.params:
            url = url.copy_set_param("page", (int(page) - 1) * int(linked) // self.items + 1)
        return url.copy_set_param(self.parameter, self.items)


@dataclass(frozen=True)
class RetriedRequest:
    """One request, sent until it is answered. `cure` ends the error for too long a rate limit."""

    home: httpx.URL
    quota: Quota
    patience: Patience
    cure: str
    attempts: int = ATTEMPTS
    size: PageSize | None = None

    @property
    def host(self) -> str:
        return self.home.host

    def answer(self, send: Send) -> Answer:
        """A reply that is neither a failure nor a rate limit."""
        if self.quota.is_spent:
            self.await_renewal()
        return Retrying(
            retry=lambda state: self._seconds_to_wait(state) > 0,
            wait=self._seconds_to_wait,
            stop=self._out_of_patience,
            before_sleep=lambda state: self.patience.announce(Waiting(self.host, self._seconds_to_wait(state))),
            sleep=self._sit_out,
            retry_error_callback=self._give_up,
        )(self._despite_failures, send)

    def await_renewal(self) -> None:
        """GitHub may ban a client that goes on asking."""
        seconds = self.quota.seconds_to_renewal
        if seconds > self.patience.longest:
            self._refuse(seconds)
        self.patience.announce(Waiting(self.host, seconds))
        self._sit_out(seconds)

    def _sit_out(self, seconds: float) -> None:
        self.patience.sleep(seconds)
        self.quota.note_renewal()

    def _despite_failures(self, send: Send) -> Answer:
        return Retrying(
            retry=retry_if_exception_type(FailureError),
            wait=wait_exponential(multiplier=0.5),
            stop=stop_after_attempt(self.attempts),
            sleep=self.patience.sleep,
            before_sleep=self._announce_failure,
            reraise=True,
        )(self._once, send)

    def _once(self, send: Send) -> Answer:
        try:
            response, body = send()
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            trouble = f"could not be reached, or dropped the connection ({type(error).__name__})"
            status, out_of_time = None, isinstance(error, httpx.ReadTimeout)
        else:
            status = response.status_code
            self.quota.note_reply(response.headers)
            if status < 500 or seconds_to_wait(status, response.headers, body, 0):
                return response, body
            trouble, out_of_time = f"failed with status {status}", status in (502, 504, 524)
        if self.size and out_of_time:
            self.size.shrink()
        # Raised out here, since the library's own error may hold the address, and with it a key.
        raise FailureError(f"{self.host} {trouble}. Check the address and the network, and try again.", status)

    def _announce_failure(self, state: RetryCallState) -> None:
        failure = state.outcome and state.outcome.exception()
        if isinstance(failure, FailureError):
            self.patience.announce(TryingAgain(self.host, failure.status))

    @staticmethod
    def _seconds_to_wait(state: RetryCallState) -> float:
        """The seconds to wait after an attempt; 0 unless it met a rate limit."""
        if state.outcome is None or state.outcome.failed:
            return 0
        response, body = state.outcome.result()
        return seconds_to_wait(response.status_code, response.headers, body, state.attempt_number - 1) or 0

    def _out_of_patience(self, state: RetryCallState) -> bool:
        return state.attempt_number == _RATE_LIMIT_ATTEMPTS or self._seconds_to_wait(state) > self.patience.longest

    def _give_up(self, state: RetryCallState) -> None:
        self.quota.note_refusal(self._seconds_to_wait(state))
        self._refuse(self._seconds_to_wait(state))

    def _refuse(self, seconds: float) -> NoReturn:
        until = datetime.now(UTC) + timedelta(seconds=min(seconds, _LONGEST_TOLD))  # a scan stores the message
        wait = f"a wait of {duration(seconds)}, until {until:%H:%M} UTC on {day(until)}"
        message = f"{self.host} limits the rate of requests and asks for {wait}. {self.cure}"
        raise RateLimitError(message, self.home.netloc.decode())
