"""A scan fetches repositories while it reads the trackers."""

import threading
from types import SimpleNamespace

import pytest

import srgm_core
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.collecting.access import own_variable
from srgm_core.workspace.collecting.session import Watch
from srgm_core.workspace.products.scan_watch import ScanWatch
from srgm_core.workspace.sources import open_named
from tests.support.package_service import package_service
from tests.support.repositories import GitHost
from tests.support.trackers import days_ago, running
from tests.workspace.histories.test_with_collections import TAGS, ages, asked_for_tags, repository  # noqa: F401

PATIENCE = 30
FIRST, SECOND = "own/prj", "own/prj 2"


@pytest.fixture
def two(repository, prj, tmp_path, monkeypatch):  # noqa: F811
    """Two trackers, and the scan of their packages."""
    (listed := tmp_path / "requirements.txt").write_text("first==1.0.0\nsecond==1.0.0")
    settings = {"tags": TAGS, "releases": {}}
    with (
        running("github", git=GitHost(tmp_path / "served"), **settings) as first,
        running("github", git=GitHost(tmp_path / "served"), **settings) as second,
        package_service() as service,
    ):
        service.add("pypi:first", tracker=first.address), service.add("pypi:second", tracker=second.address)
        monkeypatch.setenv("SRGM_FETCH_HOSTS", f"{first.root} {second.root}".replace("http://", ""))
        yield SimpleNamespace(first=first, second=second, scan=lambda **more: srgm_core.scan(listed, **more))


def before_serving(tracker, action):
    serve = tracker.git.serve
    tracker.git.serve = lambda handler: (action(), serve(handler))


def test_the_next_repository_comes_while_this_tracker_is_read_and_gives_what_a_collection_would(two, srgm, prj, store):
    was_asked, overlapped = threading.Event(), []
    before_serving(two.second, was_asked.set)
    two.first.faults = {2: lambda *_: overlapped.append(was_asked.wait(PATIENCE))}
    two.scan()
    assert (overlapped, len(two.second.git.requests), asked_for_tags(two.second)) == ([True], 3, [])
    by_scan = open_named(SECOND, store)
    srgm("delete", SECOND, "--yes"), srgm("collect", two.second.address, "--name", SECOND)
    alone = open_named(SECOND, store)
    assert (by_scan.issues, by_scan.traces.fixes, by_scan.notes) == (alone.issues, alone.traces.fixes, alone.notes)
    assert (prj.held("v1.1.0", FIRST), ages(store, SECOND)) == (["1", "2"], TAGS)


@pytest.mark.parametrize("is_accepted", [True, False])
def test_a_repository_gets_the_token_only_after_its_api_has_taken_it(two, monkeypatch, is_accepted):
    monkeypatch.setenv(own_variable(parse_address(two.second.address)), "s3cret")
    two.second.git.secret = "s3cret"
    two.second.replaced = {} if is_accepted else {"": (401, {"message": "Bad credentials"}, {})}
    second = next(row for row in two.scan().rows if row.name == "second")
    assert any(request.token for request in two.second.git.requests) == is_accepted
    assert (second.history_trouble, second.trouble is None) == (None, is_accepted)


def test_a_failed_repository_leaves_the_tags_to_the_tracker_and_is_tried_again_without_the_issues(two, prj, store):
    two.first.git.replaced = {"/": (503, b"", {})}
    assert [row.name for row in two.scan().rows if row.history_trouble] == ["first"]
    assert asked_for_tags(two.first) and ages(store, FIRST)["v1.2.0"] == 5
    two.first.git.replaced, asked, two.second.requests = {}, two.first.asked, []
    assert not any(row.history_trouble for row in two.scan().rows)
    assert (two.first.asked, two.second.requests, prj.held("v1.1.0", FIRST)) == (asked, [], ["1", "2"])


def test_a_repository_that_was_never_read_is_read_by_the_next_scan(two, prj, monkeypatch):
    """A kill between the issues and the commits leaves the store like this."""
    monkeypatch.setenv("SRGM_SKIP_REPOSITORIES", "1")
    two.scan()
    monkeypatch.delenv("SRGM_SKIP_REPOSITORIES")
    two.scan()
    assert prj.held("v1.1.0", FIRST) == ["1", "2"]


def test_a_stop_does_not_wait_for_a_repository_and_the_row_says_what_it_lacks(two, prj):
    released, answered = threading.Event(), []
    before_serving(two.first, lambda: answered.append(released.wait(PATIENCE)))

    def stop(progress):
        if progress.is_commits:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        two.scan(watch=ScanWatch(tracker=lambda _: Watch(stop)))
    assert answered == []
    released.set()
    first = next(row for row in two.scan(offline=True).rows if row.name == "first")
    assert "stopped half way" in first.history_trouble
    two.scan()
    assert prj.held("v1.1.0", FIRST) == ["1", "2"]


def test_a_later_scan_fetches_only_the_new_commits(two, repository, srgm, store):  # noqa: F811
    two.scan()
    repository.commit("Fix #4", days_ago(1))
    repository.tag("v1.3.0")
    repository.save()
    srgm("refresh")
    whole, new = two.first.git.packs
    assert (new < whole, "v1.3.0" in open_named(FIRST, store).traces.tags) == (True, True)
