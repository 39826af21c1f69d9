import pytest

from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, collect
from srgm_core.workspace.collecting.session import Watch
from tests.support.stores import filled  # noqa: F401


@pytest.fixture(autouse=True)
def quick_store(request):
    """The tests that take a `filled` store use its real file."""
    if "filled" not in request.fixturenames:
        request.getfixturevalue("in_memory")


@pytest.fixture
def fetch(store):
    """Collect as "prj". What was announced, and the waits that were skipped, are kept on the function."""

    def run(tracker, /, token="", hosts=None, target=None, longest=3600, sleep=None, watch=None, **request):
        patience = Patience(longest, run.said.append, sleep or run.waits.append)
        wanted = Request(target or tracker.address, "prj", **request)
        access = Access(token or tracker.token, hosts)
        collected = collect(store, wanted, access, patience, watch or Watch(run.steps.append))
        assert not (tracker.token and tracker.rest_requests), "it fell back on REST"
        return collected

    run.said, run.waits, run.steps = [], [], []
    return run
