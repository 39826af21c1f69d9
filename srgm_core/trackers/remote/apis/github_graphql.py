"""Ask GitHub's GraphQL, on its own quota, and remember for the run what it refuses."""

from collections.abc import Set

from srgm_core.trackers.files.formats.json_records import Json, nested, text
from srgm_core.trackers.remote.collector import Page, read_count
from srgm_core.trackers.remote.graphql_errors import errors_in
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.refusals import FailureError, RateLimitError, RefusalError
from srgm_core.trackers.remote.retrying import ATTEMPTS, PageSize, RetriedRequest

# The types of error. One without a type is about the query itself, such as a field that an older server lacks.
_FOR_ANY_REPOSITORY, _SPENT = {"", "INSUFFICIENT_SCOPES"}, {"RATE_LIMITED", "RATE_LIMIT"}
_HOUR = 3600
_NOT_THERE, _FAILURES_OF_A_HOST = (404, 405, 501), 2


def ask(
    api: Api,
    query: str,
    variables: Json,
    size: PageSize | None = None,
    attempts: int = ATTEMPTS,
    harmless: Set[str] = frozenset(),
) -> Json:
    """The data of a query. Data that comes with errors is not whole, and is refused unless they are `harmless`."""
    caller, message = api.caller, f"{api.home.host} did not answer a GraphQL query."
    if query in caller.refused_queries or caller.points.is_spent:
        raise RefusalError(message, None)
    try:
        post = {"query": query, "variables": variables}
        body = api.get(api.graphql_endpoint, None, post, size, attempts, caller.points).body
    except RateLimitError:  # the secondary limit, which REST shares
        caller.requests.note_refusal(caller.points.seconds_to_renewal)
        raise
    except (RefusalError, FailureError) as failure:
        caller.failed_queries[query] += not caller.points.is_spent
        if failure.status in _NOT_THERE or caller.failed_queries[query] >= _FAILURES_OF_A_HOST:
            caller.refused_queries.add(query)
        raise
    caller.failed_queries.clear()
    kinds = {text(error.get("type")) for error in errors_in(body) if not _hides_an_event(error)} - harmless
    if kinds & _SPENT:
        caller.points.note_refusal(caller.points.seconds_to_renewal or _HOUR)
    elif kinds & _FOR_ANY_REPOSITORY and not nested(body, "data"):
        caller.refused_queries.add(query)
    if kinds or not nested(body, "data"):
        raise RefusalError(message, 400 if "INVALID_CURSOR_ARGUMENTS" in kinds else None)
    return nested(body, "data")


def _hides_an_event(error: Json) -> bool:
    """What closed an issue may lie where the token cannot see. The issue itself is whole."""
    path = error.get("path")
    return error.get("type") == "FORBIDDEN" and isinstance(path, list) and "timelineItems" in path[:-2]


def await_points(api: Api) -> None:
    """For what REST cannot take over. Too long a wait is a rate limit."""
    RetriedRequest(api.home, api.caller.points, api.patience, "Resume after that.").await_renewal()


def page_of(parent: Json, connection: str) -> Page:
    """Refuses a list with a hole, or one that goes on and does not say where: either would lose items unnoticed."""
    found, paging = nested(parent, connection), nested(parent, connection, "pageinfo")
    nodes, cursor = found.get("nodes"), text(paging.get("endcursor")) if paging.get("hasnextpage", True) else None
    if cursor == "" or not isinstance(nodes, list) or not all(map(nested, nodes)):
        raise RefusalError(f"GraphQL gave only a part of the {connection}.", None)
    return Page(nodes, cursor, read_count(found.get("totalcount")))
