"""A history that is built in memory, for the tests of tracing that need no git."""

import hashlib
from datetime import date, timedelta

import pyarrow as pa

from srgm_core.trackers.dataset import ISSUE_SCHEMA, Dataset
from srgm_core.trackers.history.commits import Commit, CommitLog, Tag
from srgm_core.trackers.history.signs import read_signs
from srgm_core.trackers.history.tracing import trace

DAY, START = 86_400, 18_000 * 86_400 + 7
TITLE = "Keep the header when a table is empty"
ADDRESS = "https://example.org/ours/lib"


def day_of(time):
    return date(1970, 1, 1) + timedelta(time // DAY)


class InventedHistory:
    """Each commit comes a day after the last. It starts with v1.0.0, and with the branch 1.0.x there."""

    def __init__(self):
        self.commits, self.tags, self.branches, self.now = [], {}, {}, START
        self.commit("Start", tag="v1.0.0")
        self.branch("1.0.x")

    def branch(self, name, start="main"):
        self.branches[name] = self.branches[start]

    def commit(self, message="Work", on="main", merging=None, tag=None, days=1):
        self.now += int(days * DAY)
        name = hashlib.sha1(str(len(self.commits)).encode()).hexdigest()
        parents = tuple(self.branches[each] for each in (on, merging) if each in self.branches)
        self.commits.append(Commit(name, parents, self.now, read_signs(message)))
        self.branches[on] = name
        if tag:
            self.tags[tag] = Tag(name, day_of(self.now))
        return name

    def merge_pull(self, number, *messages, on="main"):
        self.branch("topic", on)
        inner = [self.commit(message, "topic") for message in messages]
        return self.commit(f"Merge pull request #{number} from bob/topic", on, "topic"), *inner

    def traced(self, closed=None, created=START, repository=ADDRESS, **about):
        """`closed` gives each key its closing time."""
        rows = [{"key": key, "created": created, "resolved": time} for key, time in (closed or {"1": None}).items()]
        dataset = Dataset("Component", "github", "", pa.Table.from_pylist(rows, ISSUE_SCHEMA), **about)
        return trace(CommitLog(repository, self.commits[::-1], self.tags, self.branches, "main"), dataset)

    def release_both(self):
        self.commit(on="1.0.x", tag="v1.0.1")
        self.commit(tag="v1.1.0")


def holders(traces, key="1"):
    return [tag for place, tag in enumerate(traces.tags) if traces.fixes[key].holders >> place & 1]
