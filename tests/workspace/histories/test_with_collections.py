"""The history comes with a collection, a refresh and a scan."""

import shutil
from datetime import timedelta

import pytest

from srgm_core.dependencies.lists.dependency_list import Link
from srgm_core.dependencies.packages.choosing import choose_tracker
from srgm_core.workspace.sources import open_named
from tests.support.package_service import package, package_service
from tests.support.repositories import GitHost, Repository, git
from tests.support.trackers import days_ago, running

TAGS = {"v1.2.0": 5, "v1.1.0": 20, "v1.0.0": 40}


def moments_after(time):
    """The stand-in closes its issues at this time of day, and a closing just after a commit would be traced to it."""
    return min(time + timedelta(minutes=5), time.replace(hour=23, minute=59, second=59))


@pytest.fixture
def repository(tmp_path):
    """For a stand-in tracker. Each of its three tags has the fix of one more bug."""
    made = Repository(tmp_path / "served" / "own" / "prj.git")
    for number, (tag, age) in enumerate(reversed(TAGS.items()), 1):
        made.commit(f"Fix #{number}, PRJ-{number}\n\nFixes PRJ-{number}", moments_after(days_ago(age)))
        made.tag(tag)
    return made.save()


@pytest.fixture
def forge(repository, tmp_path):
    return lambda kind="github", **more: running(
        kind, **{"tags": TAGS, "releases": {}, "git": GitHost(tmp_path / "served")} | more
    )


def asked_for_tags(tracker):
    return [request.path for request in tracker.requests if "tags" in request.path or "/commits/" in request.path]


def ages(store, name):
    return {tag: (days_ago(0).date() - day).days for tag, day in open_named(name, store).release_dates.items()}


@pytest.mark.parametrize("kind", ["github", "gitlab"])
def test_a_collection_brings_the_history_which_dates_the_tags(forge, srgm, prj, store, kind):
    with forge(kind, releases={"v1.1.0": 18}) as tracker:
        assert "was not read" not in srgm("collect", tracker.address, "--name", "it").text
    assert (prj.held("v1.1.0", "it"), asked_for_tags(tracker)) == (["1", "2"], [])
    assert ages(store, "it") == TAGS | {"v1.1.0": 18}


def test_a_site_under_a_path(forge, srgm, prj, tmp_path):
    shutil.copytree(tmp_path / "served" / "own", tmp_path / "served" / "gitlab" / "own")
    with forge("gitlab", prefix="/gitlab") as tracker:
        srgm("collect", tracker.address, "--name", "it")
    assert (tracker.git.requests[0].path.startswith("/gitlab/own/prj.git/"), prj.held("v1.0.0", "it")) == (True, ["1"])


def test_where_the_history_fails_the_tracker_dates_the_tags_until_it_works(forge, srgm, prj, store):
    with forge(tags={**TAGS, "v1.2.0": 4}) as tracker:
        tracker.git.replaced = {"/": (503, b"", {})}
        said = srgm("collect", tracker.address, "--name", "it").text
        assert ("it holds 20 issues" in said, "so no commit is traced" in said) == (True, True)
        assert (ages(store, "it"), open_named("it", store).traces) == (TAGS | {"v1.2.0": 4}, None)
        tracker.git.replaced, tracker.requests = {}, []
        assert srgm("refresh", "it", "--json").json["history_error"] is None
    assert (ages(store, "it"), asked_for_tags(tracker), open_named("it", store).notes) == (TAGS, [], ())


def test_a_refresh_takes_new_tags_and_fetching_everything_reads_it_all_again(forge, repository, srgm, prj):
    with forge() as tracker:
        srgm("collect", tracker.address, "--name", "it")
        repository.commit("Fix #4", moments_after(days_ago(1)))
        repository.tag("v1.3.0")
        repository.save()
        srgm("refresh", "it")
        assert prj.held("v1.3.0", "it") == ["1", "2", "3", "4"]
        srgm("collect", "it", "--full")
    first, new, again = tracker.git.packs
    assert (new < first < again, prj.held("v1.1.0", "it")) == (True, ["1", "2"])


@pytest.mark.parametrize("secret", ["s3cret", ""])
def test_the_trackers_token_goes_to_its_repository_only_if_that_asks(forge, srgm, prj, monkeypatch, secret):
    monkeypatch.setenv("SRGM_TOKEN", "s3cret")
    with forge() as tracker:
        tracker.git.secret = secret
        srgm("collect", tracker.address, "--name", "it")
    assert ({request.token for request in tracker.git.requests}, prj.held("v1.0.0", "it")) == ({"", secret}, ["1"])


def test_the_users_repository_outranks_the_trackers_and_gets_no_token_of_its(forge, host, srgm, store, monkeypatch):
    with forge() as tracker:
        srgm("collect", tracker.address, "--name", "it")
        srgm("releases", "it", "--repository", host.address)
        host.secret = "s3cret"
        monkeypatch.setenv("SRGM_TOKEN", "s3cret")
        assert "status 401" in srgm("refresh", "it", "--json").json["history_error"]
        assert (len(tracker.git.requests), {request.token for request in host.requests}) == (3, {""})
        srgm("releases", "it", "--forget-repository")
        srgm("refresh", "it")
        assert open_named("it", store).traces.repository == f"{tracker.root}/own/prj.git"


def test_the_trackers_own_stays_forgotten_and_its_tags_are_then_dated_by_the_tracker(forge, srgm, store):
    with forge() as tracker:
        srgm("collect", tracker.address, "--name", "it")
        srgm("releases", "it", "--forget-repository")
        srgm("refresh", "it")
    assert (open_named("it", store).traces, len(tracker.git.requests), ages(store, "it")) == (None, 3, TAGS)


@pytest.mark.parametrize("releases", [{}, {"v1.0.0": 40}])
def test_beside_the_users_repository_the_tracker_still_lists_its_tags(forge, repository, srgm, store, releases):
    with forge(releases=releases) as tracker:
        srgm("collect", tracker.address, "--name", "it")
        git(repository.folder, "tag", "--delete", "v1.2.0")
        srgm("releases", "it", "--repository", repository.folder)
        srgm("refresh", "it")
    assert ages(store, "it") == TAGS


def test_repositories_can_be_skipped(forge, srgm, store, monkeypatch):
    monkeypatch.setenv("SRGM_SKIP_REPOSITORIES", "1")
    with forge() as tracker:
        srgm("collect", tracker.address, "--name", "it")
    assert (tracker.git.requests, ages(store, "it")) == ([], TAGS)


@pytest.mark.parametrize("is_allowed", [True, False])
@pytest.mark.parametrize("way", ["collect", "scan"])
def test_a_package_on_jira_gets_the_repository_that_it_links_to(
    host, srgm, store, tmp_path, monkeypatch, way, is_allowed
):
    (listed := tmp_path / "requirements.txt").write_text("heron==1.0.0")
    with running("jira") as tracker, package_service() as service:
        service.add("pypi:heron", tracker=tracker.address, repository=host.address)
        monkeypatch.setenv("SRGM_FETCH_HOSTS", f"{tracker.root.removeprefix('http://')} {host.site * is_allowed}")
        assert srgm(way, listed if way == "scan" else "pypi:heron").status == 0
        traces = open_named("PRJ", store).traces
        assert (sorted(traces.fixes) if traces else host.requests) == (
            ["PRJ-1", "PRJ-2", "PRJ-3"] if is_allowed else []
        )
        monkeypatch.setenv("SRGM_FETCH_HOSTS", f"{tracker.root.removeprefix('http://')} {host.site}")
        srgm("refresh", "PRJ")
    assert open_named("PRJ", store).traces.repository == host.address


def test_a_scan_brings_the_history_and_offline_sends_nothing(forge, srgm, prj, tmp_path, monkeypatch):
    (listed := tmp_path / "requirements.txt").write_text("heron==1.0.0")
    with forge() as tracker, package_service() as service:
        service.add("pypi:heron", tracker=tracker.address)
        monkeypatch.setenv("SRGM_FETCH_HOSTS", tracker.root.removeprefix("http://"))
        assert (srgm("scan", listed, "--offline").status, tracker.git.requests) == (0, [])
        srgm("scan", listed)
        assert (srgm("scan", listed, "--offline").status, len(tracker.git.requests)) == (0, 3)
    assert prj.held("v1.1.0", "own/prj") == ["1", "2"]


@pytest.mark.parametrize(
    ("link", "meant"),
    [
        ("scm:git:git://github.com/own/prj.git/module", "https://github.com/own/prj.git"),
        ("https://gitbox.apache.org/repos/asf?p=activemq.git", "https://github.com/apache/activemq.git"),
        ("http://gitlab.com/group/sub/prj/-/tree/main", "https://gitlab.com/group/sub/prj.git"),
        ("http://git.allowed.example/prj.git?token=1", "https://git.allowed.example/prj.git"),
        ("https://git.unknown.example/prj.git", None),
        ("https://github.com@unknown.example/own/prj", None),
        ("https://sourceforge.net/p/prj/code", None),
    ],
)
def test_only_a_link_to_a_trusted_or_allowed_host_names_a_repository(link, meant):
    links = [Link("tracker", "https://issues.apache.org/jira/browse/PRJ"), Link("repository", link)]
    assert choose_tracker(package("pypi:heron"), None, links, ["git.allowed.example"]).repository == meant
