import pytest

from tests.support.package_service import package_service
from tests.support.trackers import running


@pytest.fixture
def service(store):
    with package_service() as started:
        yield started


@pytest.fixture
def tracker():
    """On a host that nobody has allowed."""
    with running("github", size=120, page_size=100, releases={"v1.1.0": 90, "v1.0.0": 360}) as started:
        yield started


@pytest.fixture
def allowed(tracker, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
    return tracker
