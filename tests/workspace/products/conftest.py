from contextlib import ExitStack
from dataclasses import dataclass, field
from types import SimpleNamespace

import pytest

from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import own_variable
from tests.support.forge import Forge
from tests.support.package_service import package_service
from tests.support.products import package_lock
from tests.support.trackers import Tracker, answering, running

_USUAL = {"size": 40, "step": 5, "quiet": 2.5, "page_size": 50}


@dataclass
class WorldsForge(Forge):
    world: object = None

    def add(self, name, entry=None, open_issues=None, same_as=None, **settings):
        """A package, with a repository of the same name."""
        project, about = f"own/{name}", {"id": len(self.trackers) + 1, "full_name": f"own/{name}"}
        self.trackers[project] = same_as or Tracker("github", **_USUAL | settings, project=about)
        self.world.add(name, SimpleNamespace(address=self.address_of(project)), **entry or {})
        if open_issues is not None:
            self.world.service.open_issues[f"{self.root.removeprefix('http://')}/{project}"] = open_issues
        return self.trackers[project]


@dataclass
class World:
    """A package service, and a tracker for each package that is added."""

    service: object
    stack: ExitStack
    folder: object
    patch: pytest.MonkeyPatch
    allowed: list = field(default_factory=list)

    def tracker(self, kind="github", allowed=True, **settings):
        """By default 40 bugs, one every five days and fixed in a day."""
        tracker = self.stack.enter_context(running(kind, **(_USUAL | settings)))
        return self._allow(tracker) if allowed else tracker

    def forge(self, token="", **settings):
        forge = self._allow(self.stack.enter_context(answering(WorldsForge(world=self, **settings))))
        self.patch.setenv(own_variable(parse_address(forge.address_of("own/any"))), token)
        return forge

    def _allow(self, server):
        self.allowed.append(server.root.removeprefix("http://"))
        self.patch.setenv("SRGM_FETCH_HOSTS", ",".join(self.allowed))
        return server

    def add(self, name, tracker=None, **entry):
        """Its 1.1.0 fixes the bugs of the 50 days since its 1.0.0."""
        tracker = tracker or self.tracker()
        self.service.add(
            f"npm:{name}", **({"versions": {"1.0.0": 150, "1.1.0": 100}, "tracker": tracker.address} | entry)
        )
        return tracker

    def lock(self, *direct, **others):
        return self.file("package-lock.json", package_lock(direct, **others))

    def file(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name


@pytest.fixture
def world(tmp_path, monkeypatch):
    with ExitStack() as stack:
        yield World(stack.enter_context(package_service()), stack, tmp_path, monkeypatch)
