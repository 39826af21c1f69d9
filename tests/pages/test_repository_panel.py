"""Giving an imported file its repository on Collect."""

from dataclasses import replace

import pytest

from srgm_core.store.dataset_import import import_dataset
from srgm_core.workspace.sources import open_named
from tests.support.data import github, read
from tests.support.pages import MARK, labelled, opened, press, text_of
from tests.support.repositories import Repository, hosting


@pytest.fixture
def folder(store, tmp_path):
    import_dataset(store, replace(read([github(n, n, closed_after=30) for n in range(1, 13)]), name="prj"))
    made = Repository(tmp_path / "served" / f"{MARK}.git")
    made.commit("Fixes #1", 30)
    made.tag("v1.0.0")
    return made.save().folder


def give(app, repository):
    labelled(app.text_input, "Address of the repository").set_value(str(repository))
    return text_of(press(app, "Read the repository"))


def test_a_repository_is_read_with_progress_and_forgotten(folder, store, sent):
    app = opened("collect", component="prj")
    with hosting(folder.parent, secret="s3cret") as host:
        address = f"{host.root}/{folder.name}"
        assert "status 401" in give(app, address)
        labelled(app.text_input, "Token, if it is private").set_value("s3cret")
        assert f"Traced 1 of 12 fixed bugs, with the repository {address}." in give(app, address)
    bars = [message.delta.new_element.progress.text for message in sent]
    assert any(bar.startswith("Reading the repository") for bar in bars)
    assert list(open_named("prj", store).release_dates) == ["v1.0.0"]
    assert "Forgot the repository" in text_of(press(app, "Forget it"))
    assert open_named("prj", store).traces is None


def test_another_projects_folder_is_doubted(folder, tmp_path):
    other = Repository(tmp_path / MARK)
    other.commit("Begin", 0)
    assert "may be another project's" in give(opened("collect", component="prj"), other.save().folder)


def test_a_shared_app_reads_no_folder(folder, store, monkeypatch):
    monkeypatch.setenv("SRGM_FETCH_HOSTS", "")
    assert "A shared app reads no folder" in give(opened("collect", component="prj"), folder)
    assert open_named("prj", store).traces is None
