"""A tracker's refusals and failures, as errors that name the cure."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import httpx

from srgm_core.basics.errors import InputError, TrackerError
from srgm_core.basics.formatting import quoted
from srgm_core.trackers.files.formats.json_records import nested, text
from srgm_core.trackers.remote.project import Project

BAD_TOKEN = "The token is missing, wrong or expired: give a valid one."
_CURES = {
    401: BAD_TOKEN,
    403: "Access is denied: give a token that may read the project.",
    404: "Check the address; a private project needs a token.",
    451: "The project is blocked for legal reasons, and no token will open it. Look for its new home.",
}
# Bugzilla's codes for a wrong or revoked key. It sends them with status 400.
_BAD_KEY_CODES = (306, 307)


class _StatusError(TrackerError):
    def __init__(self, message: str, status: int | None) -> None:
        super().__init__(message)
        self.status = status


class RefusalError(_StatusError):
    """The tracker refused the request. A bad token has status 401, whatever the tracker sent."""


class DeadTokenError(_StatusError):
    """The tracker does not accept the token that was sent. Only the user can mend that, so nothing works round it."""


class IssuesOffError(InputError):
    """The repository keeps no issues. `project` is what it says of itself all the same."""

    def __init__(self, name: str, project: Project) -> None:
        super().__init__(
            f"{name} has its issues turned off, so its bugs are tracked elsewhere. "
            "Its README or web site usually says where: give that address."
        )
        self.project = project


class FailureError(_StatusError):
    """The tracker failed or did not answer, however often it was asked. `status` is None without an answer."""


class RateLimitError(TrackerError):
    """The tracker asks for a longer wait than the user allows. `site` is its host, with the port if it has one."""

    def __init__(self, message: str, site: str) -> None:
        super().__init__(message)
        self.site = site


@contextmanager
def optional() -> Iterator[None]:
    """For requests that a collection can do without. Only a rate limit and a dead token get through."""
    try:
        yield
    except (RateLimitError, DeadTokenError):
        raise
    except TrackerError:
        pass


def with_addition(error: Exception, sentence: str) -> TrackerError:
    """The error with one more sentence. A rate limit or a dead token stays one, so that a run can act on it."""
    message = f"{error} {sentence}"
    if isinstance(error, DeadTokenError):
        return DeadTokenError(message, error.status)
    return RateLimitError(message, error.site) if isinstance(error, RateLimitError) else TrackerError(message)


@dataclass(frozen=True)
class Advice:
    """One tracker's own cures, by status, and how to get a token for it."""

    cures: Mapping[int, str] = field(default_factory=dict)
    token: str = ""

    def cure(self, status: int) -> str:
        return self.cures.get(status) or _CURES.get(status, _CURES[404])


def require_data(response: httpx.Response, document: Any, advice: Advice, scrubbed: Callable[[str], str]) -> None:
    """Raise unless the reply holds what was asked for. Status 200 does not show that."""
    host, status, said = response.url.host, response.status_code, nested(document)
    # Jira answers a dead token with 200 and no issues.
    login = response.headers.get("x-seraph-loginreason", "")
    login_failed = login.startswith(("AUTHENTICATED_FAILED", "AUTHENTICATION_DENIED"))
    if login_failed or (said.get("error") is True and said.get("code") in _BAD_KEY_CODES):
        raise RefusalError(f"{host} did not accept the token. {advice.cure(401)}", 401)
    is_data = isinstance(document, dict | list)
    if status == 403 and not is_data:
        raise RefusalError(
            f"{host} refused the request with status 403 and a web page, as a robot check or a firewall does. "
            "A token is unlikely to help. Export a file in your browser and import that, or try from another network.",
            status,
        )
    if status >= 300 or said.get("error") or said.get("solr_error"):
        words = text(said.get("errormessages") or said.get("message") or said.get("solr_error") or said.get("error"))
        detail = f": {quoted(scrubbed(words), 200)}" if words else ""
        raise RefusalError(f"{host} refused the request with status {status}{detail}. {advice.cure(status)}", status)
    if not is_data:
        raise RefusalError(
            f"{host} answered with a web page instead of data, perhaps a login or a robot check. "
            "Check the address, give a token, or export a file.",
            status,
        )
