"""The collectors, over real HTTP against loopback servers."""

import base64
import logging
import time
import traceback
from datetime import UTC, date, datetime

import pytest

from srgm_core import AdvisorError, assess
from srgm_core.collect.remote.address import parse_address
from srgm_core.collect.remote.http import Patience
from srgm_core.sharing import hosts_for_server
from srgm_core.store.catalog import catalog_of
from srgm_core.store.components import keep_release_dates
from srgm_core.workspace.access import Access
from srgm_core.workspace.collecting import Request, collect
from srgm_core.workspace.sources import open_named
from tests.support.trackers import DROP, KINDS, running

TOKEN = "s3cret+token"


@pytest.fixture
def fetch(store):
    def run(tracker, token="", hosts=None, target=None, full=False, progress=None):
        patience = Patience(3600, run.said.append, run.waits.append)
        return collect(
            store, Request(target or tracker.address, "prj", full=full), Access(token, hosts), patience, progress
        )

    run.said, run.waits = [], []
    return run


@pytest.mark.parametrize("kind", KINDS)
def test_every_issue_arrives_through_shortened_pages(kind, fetch, store):
    steps = []
    with running(kind) as tracker:
        fetch(tracker, progress=lambda fetched, _: steps.append(fetched))
    result = assess("prj").as_dict()
    assert (result["issues"], result["defects"], result["partial"], steps[:3]) == (20, 20, False, [7, 14, 20])
    release = {"jira": "1.10", "jira-cloud": "1.10", "github": "v1", "gitlab": "v1"}.get(kind)
    assert open_named("prj", store).release_dates == ({release: date(2020, 1, 6)} if release else {})
    assert fetch.waits == []


@pytest.mark.parametrize("kind", KINDS)
def test_a_refresh_fetches_only_what_changed_and_a_full_one_drops_the_deleted(kind, fetch):
    with running(kind) as tracker:
        fetch(tracker)
        assert fetch(tracker, target="prj").size == 20
        tracker.size, tracker.served, tracker.deleted = 21, 0, {1}
        tracker.edited = dict.fromkeys((5, 21), datetime.now(UTC))
        refreshed = fetch(tracker, target="prj")
        assert (tracker.served, refreshed.added, refreshed.updated, refreshed.size) == (2, 1, 1, 21)
        assert fetch(tracker, full=True).size == 20


@pytest.mark.parametrize("kind", KINDS)
def test_an_interrupted_collection_is_partial_and_resumes(kind, fetch, store, srgm):
    with running(kind, size=40, faults=dict.fromkeys(range(5, 9), DROP)) as tracker:
        with pytest.raises(AdvisorError, match=r"dropped the connection.*partial"):
            fetch(tracker)
        partial = assess("prj", threshold=1000)
        assert (partial.verdict, partial.as_dict()["partial"]) == ("not-enough-data", True)
        assert "partial" in srgm("list").text
        assert fetch(tracker).size == tracker.served == 40
    assert (assess("prj").as_dict()["partial"], catalog_of(store).collections) == (False, {})


def test_a_failed_refresh_leaves_the_whole_collection_and_its_mark(fetch, store):
    with running("jira", faults={5: (403, "<html>Denied</html>", {})}) as tracker:
        fetch(tracker)
        before = catalog_of(store).components["prj"]
        tracker.edited = dict.fromkeys(range(1, 15), datetime.now(UTC))
        with pytest.raises(AdvisorError, match="status 403"):
            fetch(tracker)
        assert catalog_of(store).components["prj"] == before
        assert fetch(tracker).updated == 14


def test_an_expired_cursor_starts_again(fetch):
    with running(
        "jira-cloud", faults={2: (404, {}, {}), 3: (400, {"errorMessages": ["Expired token"]}, {})}
    ) as tracker:
        with pytest.raises(AdvisorError):
            fetch(tracker)
        assert fetch(tracker).size == 20


@pytest.mark.parametrize(
    ("kind", "reply", "wait"),
    [
        ("jira", (429, "", {"Retry-After": 7}), 7),
        ("jira-cloud", (503, "", {"Retry-After": 9}), 9),
        (
            "jira-cloud",
            lambda *_: (429, "", {"X-RateLimit-Reset": datetime.fromtimestamp(time.time() + 90, UTC).isoformat()}),
            91,
        ),
        (
            "github",
            lambda *_: (403, {}, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(time.time()) + 600}),
            601,
        ),
        ("github", (403, {"message": "You have exceeded a secondary rate limit"}, {}), 60),
        ("bugzilla", (400, {"error": True, "message": "You have exceeded the rate limit"}, {}), 60),
        ("bugzilla", (429, "<html>Slow down</html>", {}), 60),
    ],
)
def test_rate_limits_are_waited_out_and_announced(kind, reply, wait, fetch):
    with running(kind, faults={2: reply}) as tracker:
        assert fetch(tracker).size == 20
    assert fetch.waits == [pytest.approx(wait, abs=2)]
    assert "asks for a wait of" in fetch.said[0]


def test_too_long_a_wait_stops_and_says_how_long(fetch):
    with (
        running("github", faults={2: (429, "", {"Retry-After": 7200})}) as tracker,
        pytest.raises(AdvisorError, match="120 minutes"),
    ):
        fetch(tracker)


def test_a_passing_failure_is_tried_again(fetch):
    with running("gitlab", faults={3: (502, "<html>Bad gateway</html>", {}), 4: DROP}) as tracker:
        assert fetch(tracker).size == 20


ISSUE = {"key": "PRJ-1", "fields": {"created": "2020-01-01T00:00:00.000+0000"}}


@pytest.mark.parametrize(
    ("kind", "reply", "message"),
    [
        (
            "jira",
            (200, {"issues": [], "total": 0}, {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}),
            "did not accept the token",
        ),
        ("jira", (200, {"issues": [], "total": 0}, {}), "shows no issues"),
        ("jira", (400, {"errorMessages": ["No such project"]}, {}), "No such project"),
        ("jira", (200, "<html>Log in</html>", {}), "web page instead of data"),
        ("github", (403, {"message": "Forbidden"}, {}), "Access is denied"),
        ("github", (200, {"hello": 1}, {}), "other than a list"),
        ("bugzilla", (500, "<html>Oops</html>", {}), "status 500"),
        ("sourceforge", (200, {"tickets": [], "solr_error": "Bad query"}, {}), "Bad query"),
        (
            "jira-cloud",
            lambda tracker, _: (200, {"issues": [], "nextPageToken": str(tracker.asked)}, {}),
            "without end",
        ),
    ],
)
def test_failures_are_errors_and_store_no_component(kind, reply, message, fetch, store):
    with running(kind, faults={"always": reply}) as tracker, pytest.raises(AdvisorError, match=message):
        fetch(tracker, TOKEN)
    assert catalog_of(store).components == {}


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


@pytest.mark.parametrize(
    ("kind", "token", "sent"),
    [
        ("jira", TOKEN, f"Bearer {TOKEN}"),
        ("jira-cloud", f"me:{TOKEN}", "Basic " + base64.b64encode(f"me:{TOKEN}".encode()).decode()),
        ("gitlab", TOKEN, TOKEN),
        ("bugzilla", TOKEN, TOKEN),
    ],
)
def test_a_token_is_sent_but_never_stored_logged_or_shown(kind, token, sent, fetch, store, caplog):
    def echo(_, request):
        return 401, {"message": f"Bad key {TOKEN} in {request.target[-40:]} {request.headers.get('Authorization')}"}, {}

    caplog.set_level(logging.DEBUG)
    with running(kind, faults={3: echo}) as tracker, pytest.raises(AdvisorError, match="401") as refusal:
        fetch(tracker, token)
    assert sent in (*tracker.requests[-1].headers.values(), *tracker.requests[-1].query.values())
    with store.reading() as db:
        kept = [db.execute(f"FROM {table}").fetchall() for (table,) in db.execute("SHOW TABLES").fetchall()]
    everything = f"{''.join(traceback.format_exception(refusal.value))} {caplog.text} {kept} {fetch.said}"
    assert "s3cret" not in everything and sent not in everything


@pytest.mark.parametrize("how", ["Location", "Link"])
def test_another_host_is_never_contacted(how, fetch):
    with running("github") as elsewhere:
        target = f"{elsewhere.root}/api/v3/repos/own/prj/issues?state=all"
        reply = (302, "", {how: target}) if how == "Location" else (200, [], {how: f'<{target}>; rel="next"'})
        with running("github", faults={1: reply}) as tracker, pytest.raises(AdvisorError, match="another site"):
            fetch(tracker, TOKEN)
    assert elsewhere.requests == []


def test_a_renamed_repository_is_followed(fetch):
    with running(
        "github", faults={1: lambda _, request: (301, "", {"Location": request.target + "&moved=1"})}
    ) as tracker:
        assert fetch(tracker).size == 20


def test_the_command_takes_only_its_own_token_from_the_environment(srgm, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", "for-github-only")
    with running("github") as tracker:
        assert "prj holds 20 issues" in srgm("collect", tracker.address).text
        assert "Authorization" not in tracker.requests[-1].headers
        monkeypatch.setenv("SRGM_TOKEN", TOKEN)
        assert srgm("collect", "prj").status == 0
        assert tracker.requests[-1].headers["Authorization"] == f"Bearer {TOKEN}"


def test_a_shared_app_fetches_only_from_listed_hosts(fetch, monkeypatch):
    assert (hosts_for_server("127.0.0.1"), hosts_for_server("0.0.0.0"), hosts_for_server(None)) == (None, (), ())
    monkeypatch.setenv("SRGM_TOKEN", TOKEN)
    with running("jira") as tracker:
        for hosts in ((), ("127.0.0.1",)):
            with pytest.raises(AdvisorError, match="shared app may fetch"):
                fetch(tracker, hosts=hosts)
        assert tracker.requests == []
        monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
        assert fetch(tracker, hosts=hosts_for_server("127.0.0.1")).size == 20
        assert "Authorization" not in tracker.requests[-1].headers


def test_the_users_release_date_outlives_a_refresh(fetch, store):
    with running("jira") as tracker:
        fetch(tracker)
        keep_release_dates(store, "prj", {"1.10": date(2020, 2, 2)})
        fetch(tracker)
    assert open_named("prj", store).release_dates == {"1.10": date(2020, 2, 2)}


@pytest.mark.parametrize(
    ("text", "tracker", "api", "project"),
    [
        ("own/my.repo", "github", "https://api.github.com", "own/my.repo"),
        ("github.com/own/repo.git", "github", "https://api.github.com", "own/repo"),
        ("https://github.com/own/jira/issues?q=bug", "github", "https://api.github.com", "own/jira"),
        ("https://gitlab.com/a/b/c/-/issues/4", "gitlab", "https://gitlab.com/api/v4", "a/b/c"),
        ("https://issues.example.org/jira/projects/KAFKA/issues", "jira", "https://issues.example.org/jira", "KAFKA"),
        ("https://x.atlassian.net/jira/software/projects/AB/boards/1", "jira", "https://x.atlassian.net", "AB"),
        (
            "https://bz.example.org/ooo/buglist.cgi?product=My%20App&Bugzilla_api_key=k",
            "bugzilla",
            "https://bz.example.org/ooo",
            "My App",
        ),
        (
            "https://t.example.org/issues/?jql=project%20%3D%20AB%20AND%20type%3DBug",
            "jira",
            "https://t.example.org",
            "AB",
        ),
        ("https://sourceforge.net/projects/name/", "sourceforge", "https://sourceforge.net/rest/p", "name/bugs"),
    ],
)
def test_addresses(text, tracker, api, project):
    address = parse_address(text)
    assert (address.tracker, address.api, address.project) == (tracker, api, project)
    assert parse_address(address.url, tracker) == address and "api_key" not in address.url


@pytest.mark.parametrize(
    "text", ["", "file:///tmp/x", "https://me:s3cret@example.org/browse/A", "https://example.org/", "http://[x"]
)
def test_bad_addresses_are_refused_without_being_repeated(text):
    with pytest.raises(AdvisorError) as refusal:
        parse_address(text)
    assert "s3cret" not in str(refusal.value)
