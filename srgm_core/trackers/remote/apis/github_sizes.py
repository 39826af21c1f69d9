"""How large GitHub's trackers are, before any is fetched."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

from srgm_core.trackers.files.formats.json_records import Json, nested
from srgm_core.trackers.remote.apis.github_graphql import ask
from srgm_core.trackers.remote.collector import iso, read_count
from srgm_core.trackers.remote.graphql_errors import OF_ONE_THING
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.refusals import RateLimitError, optional

_IN_A_QUERY = 50


def issue_counts(api: Api, projects: Sequence[str], since: datetime) -> dict[str, int]:
    """The issues touched since then, by owner/name, as far as GraphQL tells. Only a dead token is raised."""
    counts = dict[str, int]()
    if not (api.token and api.caller.has_graphql):
        return counts
    api.secret_headers["Authorization"] = f"Bearer {api.token}"
    with suppress(RateLimitError), optional():
        for start in range(0, len(projects), _IN_A_QUERY):
            batch = projects[start : start + _IN_A_QUERY]
            data = ask(api, *_query(batch, since), attempts=2, harmless=OF_ONE_THING)
            for place, project in enumerate(batch):
                if (count := read_count(nested(data, f"r{place}", "issues").get("totalcount"))) is not None:
                    counts[project] = count
    return counts


def _query(projects: Sequence[str], since: datetime) -> tuple[str, Json]:
    variables, fields = {}, []
    for place, project in enumerate(projects):
        variables[f"owner{place}"], _, variables[f"name{place}"] = project.partition("/")
        counted = "issues(filterBy: {since: $since}) { totalCount }"
        fields.append(f"r{place}: repository(owner: $owner{place}, name: $name{place}) {{ {counted} }}")
    declared = "".join(f", ${name}: String!" for name in variables)
    moment = iso(since.astimezone(UTC) if since.tzinfo else since)
    return f"query($since: DateTime!{declared}) {{ {' '.join(fields)} }}", variables | {"since": moment}
