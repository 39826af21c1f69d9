import pytest

from srgm_core.reliability.assessment.evidence import series_of
from srgm_core.reliability.assessment.settings import Settings
from tests.support.data import read


@pytest.fixture
def counted():
    """A file's issues and defects, as the filter counts them."""

    def count(content, release=None, **options):
        dataset = read(content, **options)
        return len(dataset.issues), series_of(dataset, Settings().with_options({"release": release})).defects

    return count
