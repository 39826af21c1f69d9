"""Hold what is sent to GitHub, and what its stand-in answers, to the descriptions that GitHub publishes."""

import os
from datetime import timedelta

import pytest

from srgm_core.trackers.remote.apis import github_queries
from srgm_core.trackers.remote.apis.github import GITHUB
from srgm_core.trackers.remote.apis.github_sizes import issue_counts
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.trackers.remote.collector import IssueQuery, ReleaseQuery
from srgm_core.trackers.remote.http import Api, open_client
from srgm_core.workspace.collecting.release_list import tags_worth_dating
from tests.support import github_graphql, github_rest
from tests.support.github_descriptions import GraphQlSchema, RestDescription
from tests.support.github_trackers import VARIED, by_graphql
from tests.support.graphql_queries import CONNECTIONS
from tests.support.server import ROOT
from tests.support.trackers import days_ago

FOLDER = os.environ.get("GITHUB_DESCRIPTIONS")
NOW = days_ago(0)
MANY = {f"v0.{number}": 900 - number for number in reversed(range(101))}
WANTED = IssueQuery(newest_first=True), IssueQuery(days_ago(40)), IssueQuery(open_only=True)
ISSUES = "/api/v3/repos/own/prj/issues"


@pytest.fixture(scope="module")
def folder():
    if not FOLDER:
        reason = "run .ci/github-descriptions FOLDER, and set GITHUB_DESCRIPTIONS to that folder"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return ROOT / FOLDER


@pytest.fixture(scope="module")
def schema(folder):
    return GraphQlSchema(folder / "schema.graphql")


@pytest.fixture(scope="module")
def description(folder):
    return RestDescription(folder / "api.github.com.json")


@pytest.fixture(scope="module")
def tracker(folder):
    """After every kind of request, by both ways. `exchanges` has each with its reply."""

    def record(request):
        tracker.exchanges.append((request, reply := answer(request)))
        return reply

    with (
        pytest.MonkeyPatch.context() as patch,
        by_graphql(**VARIED | {"releases": VARIED["releases"] | MANY}) as tracker,
        open_client() as client,
    ):
        patch.setattr(github_rest, "aged", lambda days: NOW - timedelta(days))
        answer, tracker.answer, tracker.exchanges = tracker.answer, record, []
        address = parse_address(tracker.address)
        assert GITHUB.collector(Api(client, address.api, "key", expects_newest=True), address).overview
        issue_counts(Api(client, address.api, "key"), ["own/prj", "own/gone"], days_ago(40))
        for graphql, replaced in (("issues", {}), ("old", {}), ("old", {"matching-refs/tags": (404, {}, {})})):
            tracker.graphql, tracker.replaced = graphql, replaced
            collector = GITHUB.collector(Api(client, address.api, "key"), address)
            assert all(list(collector.pages(wanted, None)) for wanted in WANTED)
            assert list(collector.releases(ReleaseQuery((), tags_worth_dating)))
        yield tracker


def by_query(tracker):
    return [(request, reply[1]) for request, reply in tracker.exchanges if request.body]


def by_rest(tracker):
    return [(request, reply) for request, reply in tracker.exchanges if not request.body]


def test_every_query_is_valid_and_is_priced_by_all_its_connections(schema, tracker):
    sent = {request.body["query"] for request, _ in by_query(tracker)}
    written = {value for value in vars(github_queries).values() if isinstance(value, str) and value.startswith("query")}
    written |= {query for query, _ in github_queries.LISTS.values()}
    assert (len(written), len(sent - written), written - sent) == (6, 1, set())
    assert [fault for query in sent for fault in schema.faults(query)] == []
    assert set().union(*map(schema.connections, sent)) == CONNECTIONS


def test_the_variables_fit_and_the_stand_in_answers_as_the_schema_does(schema, tracker):
    answered = [(request, reply) for request, reply in by_query(tracker) if "data" in reply]
    assert len(answered) > 15
    for request, reply in answered:
        errors = [error["message"] for error in reply.get("errors", ())]
        assert schema.run(request.body, github_graphql.root(tracker, request)) == (reply["data"], errors)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("stateReason", "closeReason"), ("CLOSED_EVENT", "CLOSE_EVENT"), ("filterBy", "filter"), ("on Pull", "on Merge")],
)
def test_a_wrong_query_is_found(right, wrong, schema):
    assert schema.faults(github_queries.ISSUES.replace(right, wrong))


@pytest.mark.parametrize(
    "wrong",
    [{"direction": "desc"}, {"first": "74"}, {"filter": {"since": "2020-01-01"}}, {"filter": {"state": ["OPEN"]}}],
)
def test_a_wrong_variable_is_found(wrong, schema, tracker):
    request = next(request for request, _ in by_query(tracker) if request.body["query"] == github_queries.ISSUES)
    body = request.body | {"variables": request.body["variables"] | wrong}
    data, errors = schema.run(body, github_graphql.root(tracker, request))
    assert data is None and f"${next(iter(wrong))}" in errors[0]


def test_a_wrong_node_is_found(schema, tracker, monkeypatch):
    monkeypatch.setitem(tracker.details, 29, {"reason": "moved"})
    request = next(request for request, _ in by_query(tracker) if request.body["query"] == github_queries.ISSUES)
    assert "IssueStateReason" in schema.run(request.body, github_graphql.root(tracker, request))[1][0]


def test_every_path_parameter_and_reply_of_rest_is_described(description, tracker):
    links = "".join(headers.get("Link", "") for _, (_, _, headers) in by_rest(tracker))
    for request, (status, body, _) in by_rest(tracker):
        # A link is the server's own word. GitHub's have a cursor, which its description leaves out.
        is_linked = f"{request.target}>" in links
        query = {name: value for name, value in request.query.items() if not (is_linked and name == "after")}
        assert description.request_faults(request.path, query) == []
        assert status != 200 or description.reply_faults(request.path, status, body) == []
    asked = {description.operation(request.path)[0] for request, _ in by_rest(tracker)}
    ends = "", "/issues", "/releases", "/tags", "/commits/{ref}"
    ends += "/git/matching-refs/{ref}", "/git/tags/{tag_sha}", "/git/commits/{commit_sha}"
    assert asked == {"/repos/{owner}/{repo}" + end for end in ends}


@pytest.mark.parametrize(
    ("path", "query"),
    [
        (ISSUES + "s", {}),
        (ISSUES, {"order": "asc"}),
        (ISSUES, {"state": "opened"}),
        (ISSUES, {"since": "yesterday"}),
        (ISSUES, {"per_page": "all"}),
    ],
)
def test_a_wrong_path_or_parameter_is_found(path, query, description):
    assert description.request_faults(path, query)


@pytest.mark.parametrize("wrong", [{"number": "1"}, {"state_reason": "moved"}, {"closed_on": None}, {"title": None}])
def test_a_wrong_reply_is_found(wrong, description, tracker):
    item = github_rest.item(tracker, tracker.issue(1))
    assert description.reply_faults(ISSUES, 200, [item]) == []
    assert description.reply_faults(ISSUES, 200, [item | wrong])
