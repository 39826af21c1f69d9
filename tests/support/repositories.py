"""Invented repositories, and git's own http-backend on loopback, faults included."""

import base64
import os
import subprocess
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from pathlib import Path
from types import SimpleNamespace

from tests.support.data import on_day
from tests.support.trackers import answering

_NO_CONFIG = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
AUTHOR = "Ada Private <ada@private.example>"


def git(folder, *arguments, sent=b""):
    environment = {"PATH": os.environ["PATH"], **_NO_CONFIG}
    command = ["git", "-C", str(folder), *map(str, arguments)]
    return subprocess.run(command, input=sent, env=environment, capture_output=True, check=True).stdout.decode()


def _stamp(when):
    """`when` is a day from START, a date or a time."""
    when = when if isinstance(when, date) else on_day(when)
    return f"{int((when if isinstance(when, datetime) else datetime.combine(when, time(12), UTC)).timestamp())} +0000"


class Repository:
    """A bare repository. Commits and tags are gathered, and written by `save`."""

    def __init__(self, folder):
        self.folder, self._script, self._marks = Path(folder), [], 0
        self.folder.mkdir(parents=True)
        git(self.folder, "init", "--bare", "--initial-branch=main", "--template=")
        self._tips = {}

    def commit(self, message, when, branch="main", after=None, merging=None, file=b""):
        """Returns its mark. It follows `after`, or else the branch's last commit."""
        self._marks += 1
        mark, after, text = f":{self._marks}", after or self._tips.get(branch), message.encode()
        ref = branch if branch.startswith("refs/") else f"refs/heads/{branch}"
        head = f"commit {ref}\nmark {mark}\ncommitter {AUTHOR} {_stamp(when)}\ndata {len(text)}\n"
        parents = (f"from {after}\n" if after else "") + (f"merge {merging}\n" if merging else "")
        content = file or mark.encode()
        change = b"M 644 inline file\ndata %d\n%s\n" % (len(content), content)
        self._script.append(head.encode() + text + b"\n" + parents.encode() + change)
        self._tips[branch] = mark
        return mark

    def tag(self, name, branch="main", made=None, at=None):
        """With the time at which it was `made`, it is an annotated tag."""
        target = at or self._tips[branch]
        annotated = f"tag {name}\nfrom {target}\ntagger {AUTHOR} {_stamp(made or 0)}\ndata 8\nRelease.\n"
        self._script.append((annotated if made else f"reset refs/tags/{name}\nfrom {target}\n").encode())

    def save(self):
        marks = (f"--import-marks-if-exists={self.folder}/marks", f"--export-marks={self.folder}/marks")
        git(self.folder, "fast-import", "--quiet", "--force", *marks, sent=b"".join(self._script))
        self._script.clear()
        return self

    def hash_of(self, mark):
        self.save()
        return dict(line.split() for line in (self.folder / "marks").read_text().splitlines())[mark]

    def chatter(self, count, when, branch="main"):
        """Commits that fix nothing, and that do not pack well."""
        for number in range(count):
            self.commit(f"Tidy up {number}\n\n{os.urandom(200).hex()}", when, branch)


@dataclass
class GitHost:
    """Serves the repositories under a folder."""

    folder: Path
    allows_filter: bool = True
    speaks_version_2: bool = True
    # Without this token, it answers 401. With any other, it always does.
    secret: str = ""
    # For each pack in turn: the share of it after which the connection drops.
    cuts: list = field(default_factory=list)
    # From the start of a path to the status, the body and the headers that replace the right reply.
    replaced: dict = field(default_factory=dict)
    requests: list = field(default_factory=list)
    # The size of each reply that held a pack, as far as it was sent.
    packs: list = field(default_factory=list)
    root: str = ""

    def serve(self, handler):
        sent = handler.rfile.read(int(handler.headers.get("Content-Length", 0)))
        login = handler.headers.get("Authorization", "")
        token = base64.b64decode(login.removeprefix("Basic ")).decode().partition(":")[2]
        self.requests.append(SimpleNamespace(path=handler.path, token=token, sent=sent))
        fault = next((reply for start, reply in self.replaced.items() if handler.path.startswith(start)), None)
        status, body, headers = fault or (self._backend(handler, sent) if token == self.secret else (401, b"", {}))
        promised = len(body)
        if status == 200 and b"want " in sent:
            body = body[: int(self.cuts.pop(0) * promised)] if self.cuts else body
            self.packs.append(len(body))
        with suppress(ConnectionError):  # the client may have had enough
            handler.send_response(status)
            for name, value in (headers | {"Content-Length": promised}).items():
                handler.send_header(name, str(value))
            handler.end_headers()
            handler.wfile.write(body)

    def _backend(self, handler, sent):
        path, _, query = handler.path.partition("?")
        environment = {
            "PATH": os.environ["PATH"],
            "GIT_PROJECT_ROOT": str(self.folder),
            "GIT_HTTP_EXPORT_ALL": "1",
            "GIT_PROTOCOL": handler.headers.get("Git-Protocol", "") if self.speaks_version_2 else "",
            "REQUEST_METHOD": handler.command,
            "PATH_INFO": path,
            "QUERY_STRING": query,
            "CONTENT_TYPE": handler.headers.get("Content-Type", ""),
            **_NO_CONFIG,
        }
        command = ["git", "-c", f"uploadpack.allowFilter={self.allows_filter}", "http-backend"]
        reply = subprocess.run(command, input=sent, env=environment, capture_output=True).stdout
        head, _, body = reply.partition(b"\r\n\r\n")
        headers = dict(line.split(": ", 1) for line in head.decode().splitlines())
        return int(headers.pop("Status", "200")[:3]), body, headers

    @property
    def site(self):
        return self.root.removeprefix("http://")


@contextmanager
def hosting(folder, **settings):
    host = GitHost(Path(folder), **settings)
    with answering(SimpleNamespace(git=host)) as server:
        host.root = server.root
        yield host
