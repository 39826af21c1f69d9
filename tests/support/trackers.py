"""Loopback servers that behave as the trackers are documented to, faults included."""

import json
import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

# Whatever page size is asked for.
PAGE = 7
DROP = "drop"


@dataclass
class Request:
    path: str
    query: dict
    headers: dict
    target: str


@dataclass
class Tracker:
    """`faults` maps the number of a request for issues, from 1, to a reply that replaces the right one."""

    kind: str
    size: int = 20
    faults: dict = field(default_factory=dict)
    requests: list = field(default_factory=list)
    edited: dict = field(default_factory=dict)
    deleted: set = field(default_factory=set)
    asked: int = 0
    served: int = 0
    root: str = ""

    @property
    def address(self):
        return self.root + _KINDS[self.kind][0]

    def issues(self, since):
        """(number, created, updated) of the issues changed since a time."""
        start = datetime(2020, 1, 6, tzinfo=UTC)
        stamps = [
            (n, start + timedelta(3 * n), self.edited.get(n, start + timedelta(3 * n + 1)))
            for n in range(1, self.size + 1)
        ]
        return [
            (n, made, changed)
            for n, made, changed in stamps
            if n not in self.deleted and (not since or changed >= since)
        ]

    def page(self, issues, start):
        self.served += len(issues[start : start + PAGE])
        return issues[start : start + PAGE]

    def answer(self, request):
        self.requests.append(request)
        if re.search("(search|search/jql|/bug|/issues)$", request.path):
            self.asked += 1
            if fault := self.faults.get(self.asked) or self.faults.get("always"):
                return fault(self, request) if callable(fault) else fault
        return _KINDS[self.kind][1](self, request) or (404, "<html>Not found</html>", {})


def _time(text):
    return text and datetime.fromisoformat(text)


def _jira(tracker, request):
    cloud = tracker.kind == "jira-cloud"
    if request.path.endswith("/serverInfo"):
        return 200, {"deploymentType": "Cloud" if cloud else "Server"}, {}
    if request.path.endswith("/project/PRJ/versions"):
        return (
            200,
            [
                {"name": "1.10", "released": True, "releaseDate": "2020-01-06"},
                {"name": "2", "released": False, "releaseDate": "2030-01-01"},
            ],
            {},
        )
    if request.path.endswith("approximate-count"):
        return 200, {"count": tracker.size}, {}
    if cloud and request.path.endswith("/search"):
        return 410, {"errorMessages": ["The requested API has been removed."]}, {}
    since = re.search(r"updated >= (\d+)", request.query["jql"])
    issues = tracker.issues(since and datetime.fromtimestamp(int(since[1]) / 1000, UTC))
    start = int(request.query.get("nextPageToken" if cloud else "startAt", 0))
    named = {
        "issuetype": {"name": "Bug"},
        "status": {"name": "Closed"},
        "resolution": {"name": "Fixed"},
        "priority": None,
        "versions": [{"name": "1.10"}],
    }
    stamp = "%Y-%m-%dT%H:%M:%S.000%z"
    body = {
        "issues": [
            {"key": f"PRJ-{n}", "fields": named | {"created": f"{made:{stamp}}", "updated": f"{changed:{stamp}}"}}
            for n, made, changed in tracker.page(issues, start)
        ]
    }
    if cloud:
        return (
            200,
            body | {"nextPageToken": str(start + PAGE) if start + PAGE < len(issues) else None, "isLast": True},
            {},
        )
    return 200, body | {"startAt": start, "total": len(issues)}, {"Retry-After": "0"}


def _bugzilla(tracker, request):
    if request.path == "/rest.cgi/version":
        return 200, {"version": "5.0.4"}, {}
    if request.path != "/rest.cgi/bug":
        return None
    issues = [
        one for one in tracker.issues(_time(request.query.get("last_change_time"))) if one[0] > int(request.query["v1"])
    ]
    fixed = {"status": "RESOLVED", "resolution": "FIXED", "severity": "normal", "version": "1.10"}
    return (
        200,
        {
            "bugs": [
                fixed | {"id": n, "creation_time": made.isoformat(), "last_change_time": changed.isoformat()}
                for n, made, changed in tracker.page(issues, 0)
            ]
        },
        {},
    )


def _forge(tracker, request):
    github = tracker.kind == "github"
    if request.path.endswith("/releases"):
        final = {"tag_name": "v1", "published_at": "2020-01-06T10:00:00Z", "released_at": "2020-01-06T10:00:00Z"}
        return 200, [final, final | {"tag_name": "v2-rc", "prerelease": True, "upcoming_release": True}], {}
    if request.query.get("pagination") == "keyset":
        return 405, {"error": "Keyset pagination is not yet available"}, {}
    if request.path not in ("/api/v3/repos/own/prj/issues", "/api/v4/projects/own%2Fprj/issues"):
        return None
    assert not github or request.query["state"] == "all"
    issues, start = (
        tracker.issues(_time(request.query.get("since" if github else "updated_after"))),
        int(request.query.get("after", 0)),
    )
    body = [
        {
            "number" if github else "iid": n,
            "state": "closed",
            "labels": [{"name": "bug"} if github else "bug"],
            "created_at": made.isoformat(),
            "updated_at": changed.isoformat(),
        }
        for n, made, changed in tracker.page(issues, start)
    ]
    pull = [body[0] | {"number": 9000 + start, "pull_request": {}}] if github and body else []
    following = f'<{tracker.root}{request.path}?{urlencode(request.query | {"after": start + PAGE})}>; rel="next"'
    return 200, body + pull, {"Link": following} if start + PAGE < len(issues) else {}


def _sourceforge(tracker, request):
    since = re.match(r"mod_date_dt:\[(\S+)", request.query["q"])
    issues = tracker.issues(since and _time(since[1]))
    tickets = [
        {
            "ticket_num": n,
            "status": "closed-fixed",
            "created_date": f"{made:%Y-%m-%d %H:%M:%S}",
            "mod_date": f"{changed:%Y-%m-%d %H:%M:%S}",
        }
        for n, made, changed in tracker.page(issues, PAGE * int(request.query["page"]))
    ]
    return 200, {"tickets": tickets, "count": len(issues), "limit": PAGE}, {}


_KINDS = {
    "jira": ("/jira/browse/PRJ-12", _jira),
    "jira-cloud": ("/jira/software/c/projects/PRJ/issues", _jira),
    "bugzilla": ("/buglist.cgi?product=prj", _bugzilla),
    "github": ("/api/v3/repos/own/prj", _forge),
    "gitlab": ("/own/prj/-/issues", _forge),
    "sourceforge": ("/p/prj/bugs/", _sourceforge),
}
KINDS = list(_KINDS)


@contextmanager
def running(kind, **settings):
    tracker = Tracker(kind, **settings)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            url = urlsplit(self.path)
            reply = tracker.answer(Request(url.path, dict(parse_qsl(url.query)), dict(self.headers), self.path))
            status, body, headers = (200, '{"issues": [', {}) if reply == DROP else reply
            content = (body if isinstance(body, str) else json.dumps(body)).encode()
            with suppress(ConnectionError):  # the client may have been killed
                self.send_response(status)
                for name, value in (headers | {"Content-Length": len(content) + 100 * (reply == DROP)}).items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(content)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        tracker.root = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield tracker
        finally:
            server.shutdown()
