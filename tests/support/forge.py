"""One GitHub with many trackers, which share its hourly quotas."""

import time
from dataclasses import dataclass, field, replace

from tests.support import github_graphql
from tests.support.trackers import NOT_FOUND, Tracker


@dataclass
class Forge:
    # By owner/name.
    trackers: dict = field(default_factory=dict)
    # An hour's requests, and as many points.
    quota: int = 5000
    # The seconds that each answer takes.
    delay: float = 0
    # A reply that replaces every right one.
    refusal: tuple | None = None
    requests: list = field(default_factory=list)
    most_at_once: int = 0
    git: object = None
    root: str = ""

    def __post_init__(self):
        self._counter, self._in_flight = Tracker("github", graphql="issues"), []
        self._renewal = int(time.time()) + 3600

    @property
    def points(self):
        return self._counter.points_spent

    def address_of(self, project):
        return f"{self.root}/api/v3/repos/{project}"

    def answer(self, request):
        self.requests.append(request)
        self._in_flight.append(request)
        self.most_at_once, until = max(self.most_at_once, len(self._in_flight)), time.monotonic() + self.delay
        is_graphql, by_rest = request.body is not None, sum(asked.body is None for asked in self.requests)
        status, body, headers = self.refusal or (
            self._by_graphql(request) if is_graphql else self._by_rest(request, by_rest)
        )
        limit = {"limit": self.quota, "remaining": max(self.quota - (self.points if is_graphql else by_rest), 0)}
        limit |= {"reset": self._renewal, "resource": "graphql" if is_graphql else "core"}
        time.sleep(max(until - time.monotonic(), 0))
        self._in_flight.pop()
        return status, body, headers | {f"x-ratelimit-{name}": value for name, value in limit.items()}

    def _by_graphql(self, request):
        is_spent = self.points >= self.quota
        return github_graphql.SPENT if is_spent else github_graphql.answer(self._counter, request, self.trackers)

    def _by_rest(self, request, spent):
        _, _, _, _, owner, name, *rest = request.path.split("/")
        if spent > self.quota:
            return 403, {"message": "API rate limit exceeded"}, {}
        if (tracker := self.trackers.get(f"{owner}/{name}")) is None:
            return NOT_FOUND
        tracker.root = self.root
        return tracker.answer(request if rest else replace(request, path="/api/v3/repos/own/prj"))
