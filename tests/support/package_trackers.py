"""The tracker that a package's link leads to."""

import pytest

from tests.support.trackers import running


@pytest.fixture
def tracker():
    """On a host that nobody has allowed."""
    with running("github", size=120, page_size=100, releases={"v1.1.0": 90, "v1.0.0": 360}) as started:
        yield started


@pytest.fixture
def allowed(tracker, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
    return tracker
