"""A refresh does not spend the hour's requests on releases that the store has."""

from types import SimpleNamespace

import pytest

from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.remote.project import Remarks
from srgm_core.workspace.collecting.release_list import ReleaseList


@pytest.mark.parametrize(("known", "asked"), [(range(0), 8), (range(10), 2), (range(1, 10), 3)])
def test_the_list_stops_at_what_is_known(known, asked):
    pages = (Releases({f"v{number}": None}) for number in range(10))
    collector = SimpleNamespace(remarks=Remarks(), releases=lambda _: pages)
    releases = ReleaseList(collector, {f"v{number}" for number in known})
    releases.fetch_newest()
    assert len(releases.listed.dates) == asked
