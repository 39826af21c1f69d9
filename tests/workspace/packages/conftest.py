import pytest

from tests.support.package_service import package_service
from tests.support.package_trackers import allowed, tracker  # noqa: F401


@pytest.fixture
def service(store):
    with package_service() as started:
        yield started
