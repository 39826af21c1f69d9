"""Rate limits, failures and refusals."""

import time
from datetime import UTC, datetime

import httpx
import pytest

from srgm_core import AdvisorError
from srgm_core.present.news import fetch_news
from srgm_core.trackers.remote.http import Api
from srgm_core.trackers.remote.retrying import PageSize, Patience
from tests.support.trackers import DROP, running

ISSUE = {"key": "PRJ-1", "fields": {"created": "2020-01-01T00:00:00.000+0000"}}


def iso_reset(*_):
    return 429, "", {"X-RateLimit-Reset": datetime.fromtimestamp(time.time() + 90, UTC).isoformat()}


def epoch_reset(*_):
    return 403, {}, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(time.time()) + 600}


@pytest.mark.parametrize(
    ("kind", "replies", "waits"),
    [
        ("jira", [(429, "", {"Retry-After": 7}), (503, "", {"Retry-After": 9}), iso_reset], [7, 9, 91]),
        ("github", [(403, {"message": "You have exceeded a secondary rate limit"}, {}), epoch_reset], [60, 601]),
        ("bugzilla", [(400, {"error": True, "message": "Rate limit"}, {}), (429, "<p>Slow down", {})], [60, 120]),
    ],
)
def test_rate_limits_are_waited_out_and_announced(kind, replies, waits, fetch):
    with running(kind, faults=dict(enumerate(replies, 2))) as tracker:
        assert fetch(tracker).size == 20
    assert fetch.waits == pytest.approx(waits, abs=2) and [notice.seconds for notice in fetch.said] == fetch.waits
    assert "asks for a wait of" in fetch_news.notice(fetch.said[0])


@pytest.mark.parametrize(("seconds", "said", "waits"), [(7200, "120 minutes", 0), (5, "5 seconds", 6)])
def test_too_long_or_too_many_waits_stop_and_say_how_long(seconds, said, waits, fetch):
    limited = {"always": (429, "", {"Retry-After": seconds})}
    with running("github", faults=limited) as tracker, pytest.raises(AdvisorError, match=f"{said}.*A free token"):
        fetch(tracker)
    assert len(fetch.waits) == waits


def test_a_passing_failure_is_tried_again(fetch):
    with running("gitlab", faults={2: (502, "<html>Bad gateway</html>", {}), 3: DROP}) as tracker:
        assert (fetch(tracker).size, fetch.waits) == (20, [0.5, 1])
    assert list(map(fetch_news.notice, fetch.said)) == [
        "127.0.0.1 failed with status 502. Trying again.",
        "127.0.0.1 did not answer. Trying again.",
    ]


@pytest.mark.parametrize(("kind", "parameter"), [("bugzilla", "limit"), ("jira", "maxResults")])
def test_a_page_that_takes_too_long_is_made_smaller_for_good(kind, parameter, fetch):
    def slow(_, request):
        return (504, "", {}) if int(request.query[parameter]) > 100 else None

    with running(kind, faults={"always": slow}) as tracker:
        assert fetch(tracker).size == 20
    sizes = [int(request.query[parameter]) for request in tracker.requests if parameter in request.query]
    assert sizes[:5] == [1000, 250, 62, 62, 62]


def test_a_timeout_shrinks_the_page_too():
    def answer(request):
        if int(request.url.params["limit"]) > 20:
            raise httpx.ReadTimeout("slow")
        return httpx.Response(200, json=[])

    size, client = PageSize("limit", 1000), httpx.Client(transport=httpx.MockTransport(answer))
    reply = Api(client, "http://127.0.0.1", patience=Patience(sleep=lambda _: None)).get("/bug", size=size)
    assert (reply.body, size.items) == ([], 20)


@pytest.mark.parametrize(
    ("kind", "reply", "message"),
    [
        ("jira", (200, {"issues": []}, {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}), "did not accept the token"),
        ("jira", (200, {"issues": [], "total": 0}, {}), "shows no issues"),
        ("jira", (400, {"errorMessages": ["No such project"]}, {}), "No such project"),
        ("jira", (200, "<html>Log in</html>", {}), "web page instead of data"),
        ("jira", (403, "<html>Checking your browser</html>", {}), "robot check.*unlikely to help. Export a file"),
        ("jira-cloud", (401, "Unauthorized", {}), "token with scopes.*api.atlassian.com/ex/jira"),
        (
            "jira-cloud",
            lambda tracker, _: (200, {"issues": [], "nextPageToken": f"{tracker.asked}"}, {}),
            "without end",
        ),
        ("github", (403, {"message": "Forbidden"}, {}), "Access is denied"),
        ("github", (200, {"hello": 1}, {}), "other than a list"),
        ("gitlab", (403, {"message": "403 Forbidden"}, {}), "turned off or kept to its members"),
        ("bugzilla", (500, "<html>Oops</html>", {}), "status 500"),
        ("bugzilla", (400, {"error": True, "code": 306, "message": "Invalid"}, {}), "did not accept the token"),
        ("sourceforge", (200, {"tickets": [], "solr_error": "Bad query"}, {}), "Bad query"),
    ],
)
def test_failures_name_their_cure_and_store_nothing(kind, reply, message, fetch, store, monkeypatch):
    monkeypatch.setattr("srgm_core.workspace.collecting.passes.SAVE_EVERY_SECONDS", 3600)
    with running(kind, faults={"always": reply}) as tracker, pytest.raises(AdvisorError, match=message):
        fetch(tracker, "s3cret")
    assert store.state is None


@pytest.mark.parametrize(
    "reply",
    [
        lambda tracker, _: (200, {"issues": [ISSUE | {"key": f"PRJ-{tracker.asked}"}], "nextPageToken": "same"}, {}),
        lambda tracker, _: (200, {"issues": [ISSUE], "nextPageToken": f"fresh-{tracker.asked}"}, {}),
    ],
)
def test_a_repeating_cursor_or_page_fails_loudly(reply, fetch):
    with (
        running("jira-cloud", faults={"always": reply}) as tracker,
        pytest.raises(AdvisorError, match="repeats a page"),
    ):
        fetch(tracker)
    assert tracker.asked == 2


def test_a_renamed_repository_is_followed_and_then_asked_by_its_new_name(fetch):
    moved = {1: lambda _, request: (301, "", {"Location": request.target + "&moved=1"})}
    with running("github", faults=moved, project={"full_name": "new/name"}) as tracker:
        assert fetch(tracker).size == 20
    assert all("/new/name/" in request.path for request in tracker.requests[1:])


@pytest.mark.parametrize("kind", ["github", "gitlab"])
def test_a_forges_page_that_times_out_shrinks_too(kind, fetch):
    def slow(_, request):
        return (504, "", {}) if "after" in request.query and int(request.query["per_page"]) > 30 else None

    with running(kind, size=160, step=1, page_size=100, faults={"always": slow}) as tracker:
        assert (fetch(tracker).size, fetch.waits) == (160, [0.5])


@pytest.mark.parametrize(
    ("linked", "sent"),
    [
        ("page=3&per_page=100", "page=9&per_page=25"),
        ("page=3&per_page=100&after=x", "page=3&per_page=25&after=x"),
        ("page=3&per_page=20", "page=3&per_page=20"),
    ],
)
def test_a_smaller_page_starts_where_the_linked_one_would(linked, sent):
    assert PageSize("per_page", 25).applied_to(httpx.URL(f"/issues?{linked}")).query.decode() == sent


def test_a_failing_count_does_not_end_a_collection(fetch):
    with running("jira-cloud", replaced={"approximate-count": (500, "", {})}) as tracker:
        assert (fetch(tracker).size, fetch.waits) == (20, [])


def test_a_blocked_repository_is_not_taken_for_a_private_one(fetch):
    blocked = {"/prj": (451, {"message": "Repository access blocked", "block": {"reason": "dmca"}}, {})}
    with running("github", replaced=blocked) as tracker, pytest.raises(AdvisorError, match="no token will open it"):
        fetch(tracker)


@pytest.mark.parametrize("path", ["", "/issues"])
def test_a_public_repository_that_refuses_a_valid_token_is_read_without_it(path, fetch):
    def allow_list(_, request):
        refusal = 403, {"message": "The organization has an IP allow list enabled."}, {}
        return refusal if "Authorization" in request.headers and request.path.endswith(path) else None

    with running("github", replaced={"": allow_list}, faults={"always": allow_list}) as tracker:
        collected = fetch(tracker, "key")
    assert collected.size == 20 and "refused the token, so it was read without one" in collected.notes[0]
    assert "Authorization" not in tracker.requests[-1].headers


def test_a_private_repository_that_refuses_a_token_gives_that_reason(fetch):
    def private(_, request):
        return (403, {"message": "SAML enforcement"}, {}) if "Authorization" in request.headers else (404, {}, {})

    with running("github", replaced={"": private}) as tracker, pytest.raises(AdvisorError, match="SAML enforcement"):
        fetch(tracker, "key")
