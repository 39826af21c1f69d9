import atexit
import json
import os
import socket
import sys
from dataclasses import dataclass
from functools import cache

import pytest
from hypothesis import HealthCheck, settings
from xdist.scheduler import LoadFileScheduling

from srgm_core.cli.main import build_parser, main
from srgm_core.store.store_file import Store
from tests.support.memory_store import in_memory  # noqa: F401

# The workers already fill the cores, and the idle threads of BLAS and Arrow spin. Workers and servers inherit this.
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
# A port that this process holds and never listens on, so that no test can reach the real package service.
_DEAD_END = socket.socket()
_DEAD_END.bind(("127.0.0.1", 0))
atexit.register(_DEAD_END.close)
NO_SERVICE = os.environ["SRGM_PACKAGE_SERVICE"] = f"http://127.0.0.1:{_DEAD_END.getsockname()[1]}"
# Nor a repository, unless it serves one itself. The servers and commands that a test starts inherit this.
os.environ["SRGM_SKIP_REPOSITORIES"] = "1"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class BrowserOnOneWorker(LoadFileScheduling):
    """Each file goes to one worker, and all the browser tests to the same, so that Chromium and the app start once."""

    def _split_scope(self, nodeid):
        return "browser" if nodeid.startswith("tests/browser/") else super()._split_scope(nodeid)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    return BrowserOnOneWorker(config, log)


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    """Every test has a store of its own, and none sees the user's tokens or proxies."""
    for name in list(os.environ):
        if name.upper().endswith(("_TOKEN", "_PROXY", "SRGM_FETCH_HOSTS")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SRGM_STORE", str(tmp_path / "store.duckdb"))
    monkeypatch.setenv("SRGM_PACKAGE_SERVICE", NO_SERVICE)
    return Store()


# Building it takes as long as many a command.
_one_parser = cache(build_parser)


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def objects(self):
        assert self.status == 0, self.err
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        (only,) = self.objects
        return only

    @property
    def text(self):
        assert self.status == 0, self.err
        return " ".join(self.out.split())

    @property
    def refusal(self):
        assert (self.status, self.out) == (2, "")
        return self.err


@pytest.fixture
def srgm(capsys, monkeypatch):
    """Run the command in this process."""
    monkeypatch.setattr("srgm_core.cli.main.build_parser", _one_parser)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as __main__, which a later process pool would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
