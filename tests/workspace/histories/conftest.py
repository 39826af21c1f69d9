from dataclasses import replace
from types import SimpleNamespace

import pytest

from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.sources import open_named
from tests.support.data import github, read
from tests.support.repositories import Repository, hosting


@pytest.fixture(autouse=True)
def reading_repositories(request, monkeypatch):
    monkeypatch.delenv("SRGM_SKIP_REPOSITORIES")
    if "on_disk" not in request.fixturenames:
        request.getfixturevalue("in_memory")


@pytest.fixture
def on_disk():
    """For a test of the store's real file."""


@pytest.fixture
def repository(tmp_path):
    """Bug 1 is fixed in v1.0.0, and bug 2 in v1.1.0."""
    made = Repository(tmp_path / "served" / "own" / "prj.git")
    made.first = made.commit("Begin", 0)
    made.released = made.commit("Stop the crash on start\n\nFixes #1", 10)
    made.tag("v1.0.0", made=11)
    made.commit("Mend the parser\n\nCloses #2", 20)
    made.tag("v1.1.0")
    return made.save()


@pytest.fixture
def host(repository, tmp_path):
    with hosting(tmp_path / "served") as started:
        started.address = f"{started.root}/own/prj.git"
        yield started


@pytest.fixture
def prj(store, srgm, reading_repositories):
    """An imported file with the bugs 1 to 6, and the ways to look at a component."""
    import_dataset(
        store, replace(read([github(number, number, closed_after=60) for number in range(1, 7)]), name="prj")
    )

    def held(release, name="prj"):
        dataset = open_named(name, store)
        snapshot = ledger_of(dataset, Rules(), dataset.read_on).snapshot
        rows = snapshot.source_rows[snapshot.fixes.held_by(release, dataset.release_dates.get(release))]
        return sorted(dataset.issues["key"].take(rows).to_pylist())

    return SimpleNamespace(
        held=held,
        read=lambda repository, *flags: srgm("releases", "prj", "--repository", repository, *flags),
        stored=lambda: open_named("prj", store),
    )
