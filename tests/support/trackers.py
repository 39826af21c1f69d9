"""Loopback servers that behave as the trackers are documented to, faults included."""

import json
import re
import socket
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

from tests.support import github_graphql, github_rest
from tests.support import tracker_replies as replies

DROP = "drop"
NOT_FOUND = 404, "<html>Not found</html>", {}
_KINDS = {
    "jira": ("/jira/browse/PRJ-12", replies.jira),
    "jira-cloud": ("/jira/software/c/projects/PRJ/issues", replies.jira),
    "bugzilla": ("/buglist.cgi?product=prj", replies.bugzilla),
    "github": ("/api/v3/repos/own/prj", github_rest.answer),
    "gitlab": ("/own/prj/-/issues", replies.gitlab),
    "sourceforge": ("/p/prj/bugs/", replies.sourceforge),
}
KINDS = list(_KINDS)
# In place of a kind: GitHub with its GraphQL on, and with a `token` for a test to collect it by.
GITHUB_GRAPHQL = "github-graphql"


def days_ago(days):
    return datetime.now(UTC).replace(microsecond=0) - timedelta(days)


@dataclass
class Request:
    path: str
    lists: dict
    headers: dict
    target: str
    body: dict | None = None

    @property
    def query(self):
        return {name: values[-1] for name, values in self.lists.items()}


class Issue(NamedTuple):
    number: int
    created: datetime
    updated: datetime
    is_open: bool


@dataclass
class Tracker:
    """Issues 1 to `size`, `step` days apart; the last is `quiet` days old. Each is a bug that was fixed in a day."""

    kind: str
    size: int = 20
    step: float = 3
    quiet: float = 3
    # The most that a page holds, whatever size is asked for.
    page_size: int = 7
    # From the number of a request for issues, from 1, or from "always", to a reply that replaces the right one.
    faults: dict = field(default_factory=dict)
    # From the end of any other path to such a reply.
    replaced: dict = field(default_factory=dict)
    # The requests left in this hour.
    quota: int | None = None
    # The points left in this hour at GitHub's GraphQL, which spends none of those requests.
    points: int | None = None
    # Without this token, the tracker shows no issues and gives no error.
    secret: str = ""
    # Each release's or tag's age in days, the newest first. By default there is one release, as old as the project.
    releases: dict | None = None
    tags: dict = field(default_factory=dict)
    # More fields of the project, and the path that its site is under.
    project: dict = field(default_factory=dict)
    prefix: str = ""
    # On GitHub, the numbers of which this holds are pull requests.
    is_pull: object = lambda _: False
    # The descriptions of those that were merged, by number.
    merged: dict = field(default_factory=dict)
    # The zone in which the tracker writes its times.
    zone: tzinfo = UTC
    # GitLab's GraphQL: "none", "old" or "work items". Only the last has the `custom` issues.
    # GitHub's: "none", "old", "no types" or "issues". Only the last gives issues; "no types" gives all else.
    graphql: str = "old"
    custom: set = field(default_factory=set)
    # The GitHub issues that became discussions.
    converted: set = field(default_factory=set)
    # By number, what sets a GitHub issue apart: its "title", "labels", "type", state's "reason", or its "closers".
    # By name, more fields of a release.
    details: dict = field(default_factory=dict)
    edited: dict = field(default_factory=dict)
    opened: set = field(default_factory=set)
    deleted: set = field(default_factory=set)
    # The `GitHost` that serves its repository, if it has one.
    git: object = None
    requests: list = field(default_factory=list)
    asked: int = 0
    served: int = 0
    points_spent: int = 0
    # For each issue, the pull request in `merged` that closed it. GitHub's GraphQL works that out.
    closing_pulls: dict = field(default_factory=dict)
    root: str = ""
    token: str = ""

    def __post_init__(self):
        if self.kind == GITHUB_GRAPHQL:
            self.kind, self.graphql, self.token = "github", "issues", "key"
        age = self.quiet + self.step * self.size
        self.start = days_ago(age)
        if self.releases is None:
            self.releases = {"1.10" if self.kind.startswith("jira") else "v1": age}

    @property
    def address(self):
        return self.root + self.prefix + _KINDS[self.kind][0]

    @property
    def rest_requests(self):
        return [request for request in self.requests if not request.path.endswith("/graphql")]

    def created(self, number):
        return self.start + timedelta(seconds=round(86_400 * self.step * number))

    def flood(self):
        """Add three hundred open bugs from the last three weeks."""
        new, earlier = range(self.size + 1, self.size + 301), self.created
        late = {number: days_ago((new.stop - number) / 15) for number in new}
        self.created = lambda number: late.get(number) or earlier(number)
        self.size, self.page_size, self.opened, self.edited = new[-1], 100, set(new), dict.fromkeys(new, days_ago(0))

    def issue(self, number):
        created = self.created(number)
        updated = self.edited.get(number, min(created + timedelta(1), max(created, days_ago(0.1))))
        return Issue(number, created.astimezone(self.zone), updated.astimezone(self.zone), number in self.opened)

    def numbers(self, request, since=None, before=None, newest_first=False, after=None, open_only=False):
        """The issues that a search finds."""
        if self.secret and self.secret not in f"{request.headers} {request.query}":
            return []
        every = range(1, self.size + 1)
        if not (self.deleted or since or before or after or open_only):  # or a long list would take quadratic time
            return every[::-1] if newest_first else every
        found = [
            number
            for number in (sorted(self.opened) if open_only else every)
            if number in every
            and number not in self.deleted
            and (not since or self.issue(number).updated >= since)
            and (not before or self.created(number) <= before)
            and (not after or self.created(number) >= after)
        ]
        return found[::-1] if newest_first else found

    def page(self, numbers, start):
        issues = [self.issue(number) for number in numbers[start : start + self.page_size]]
        self.served += len(issues)
        return issues

    def answer(self, request):
        self.requests.append(request)
        if self.kind == "github" and request.path == "/api/graphql":
            return self._for_points(request)
        if self.quota is None:
            return self._reply(request, _KINDS[self.kind][1])
        allowed, self.quota = self.quota > 0, max(self.quota - 1, 0)
        start = "x-ratelimit" if self.kind == "github" else "ratelimit"
        limit = {f"{start}-remaining": self.quota, f"{start}-reset": int(time.time()) + 3000}
        refusal = 403 if self.kind == "github" else 429, {}, {}
        status, body, headers = self._reply(request, _KINDS[self.kind][1]) if allowed else refusal
        return status, body, headers | limit

    def _for_points(self, request):
        before = self.points_spent
        reply = github_graphql.SPENT if self.points == 0 else self._reply(request, github_graphql.answer)
        if self.points is None or reply == DROP:
            return reply
        self.points = max(self.points - (self.points_spent - before), 0)
        limit = {"remaining": self.points, "reset": int(time.time()) + 3000, "resource": "graphql"}
        return *reply[:2], reply[2] | {f"x-ratelimit-{name}": value for name, value in limit.items()}

    def _reply(self, request, right_answer):
        fault = next((reply for end, reply in self.replaced.items() if request.path.endswith(end)), None)
        queries_issues = self.graphql == "issues" and "stateReason" in str(request.body) and not fault
        if queries_issues or re.search("(search|search/jql|/bug|/issues)$", request.path):
            self.asked += 1
            fault = self.faults.get(self.asked) or self.faults.get("always")
        fault = fault(self, request) if callable(fault) else fault
        return fault or right_answer(self, request) or NOT_FOUND


def running(kind, **settings):
    return answering(Tracker(kind, **settings))


@contextmanager
def answering(tracker):
    """Serve anything that has an `answer` to a request, and set its `root`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if ".git/" in self.path and (git := getattr(tracker, "git", None)):
                git.serve(self)
                return
            sent = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "null")
            url = urlsplit(self.path)
            reply = tracker.answer(Request(url.path, parse_qs(url.query), dict(self.headers), self.path, sent))
            status, body, headers = (200, '{"issues": [', {}) if reply == DROP else reply
            content = (body if isinstance(body, str) else json.dumps(body, default=datetime.isoformat)).encode()
            promised = len(content) + 100 if reply == DROP else len(content)
            with suppress(ConnectionError):  # the client may have been killed
                self.send_response(status)
                for name, value in (headers | {"Content-Length": promised}).items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(content)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        tracker.root = f"http://127.0.0.1:{server.server_port}"
        stopping = threading.Event()

        def serve():  # serve_forever would have to poll, to notice its end soon
            while not stopping.is_set():
                server.handle_request()

        (serving := threading.Thread(target=serve, daemon=True)).start()
        try:
            yield tracker
        finally:
            stopping.set()
            socket.create_connection(server.server_address).close()
            serving.join()
