from contextlib import ExitStack
from dataclasses import dataclass, field

import pytest

from tests.support.package_service import package_service
from tests.support.products import package_lock
from tests.support.trackers import running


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
        usual = {"size": 40, "step": 5, "quiet": 2.5, "page_size": 50}
        tracker = self.stack.enter_context(running(kind, **(usual | settings)))
        if allowed:
            self.allowed.append(tracker.root.removeprefix("http://"))
            self.patch.setenv("SRGM_FETCH_HOSTS", ",".join(self.allowed))
        return tracker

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
