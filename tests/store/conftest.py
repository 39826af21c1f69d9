import shutil

import pytest

from srgm_core.store.file import Store
from tests.support.stores import fill


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "store.duckdb"
    fill(Store(path))
    return path


@pytest.fixture
def filled(store, template):
    """A store in which every table has rows of "mine" and of bystanders."""
    shutil.copy(template, store.path)
    return store
