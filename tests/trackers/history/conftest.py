import pytest

from tests.support.invented_history import InventedHistory


@pytest.fixture
def repo():
    return InventedHistory()
