"""Servers that fail, and the rule on hosts and tokens."""

import os
import socket

import pytest

from srgm_core.basics import limits
from srgm_core.basics.errors import AdvisorError
from srgm_core.trackers.remote.retrying import Patience
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.repositories import read_repository
from srgm_core.workspace.collecting.session import Watch
from tests.support.repositories import Repository, git, hosting
from tests.support.stores import rows_of

GIT_REFS = {"Content-Type": "application/x-git-upload-pack-advertisement"}


def dead_end():
    """A port that this process holds, and never listens on."""
    return os.environ["SRGM_PACKAGE_SERVICE"]


@pytest.fixture
def long(repository):
    """The fix of bug 3 is among the first commits to arrive. Git sends last those that it keeps as deltas."""
    for number in range(30):
        repository.chatter(49, 21)
        repository.commit(f"Say the same {'again ' * 99}{number}", 21)
    repository.commit("Close the file\n\nFixes #3", 30)
    repository.tag("v1.2.0", made=30)
    git(repository.save().folder, "repack", "-adf", "--window=200", "--no-write-bitmap-index")
    return repository


@pytest.mark.parametrize("version_2", [True, False])
def test_from_a_server_that_ignores_the_filter_only_the_commits_are_taken(
    prj, host, repository, monkeypatch, version_2
):
    for number in range(40):  # alike, so that they come as deltas
        repository.commit(f"Say the same {'again ' * 99}{number}", 21)
    repository.commit("Add a large file\n\nFixes #3", 30, file=os.urandom(2_000_000))
    git(repository.save().folder, "repack", "-adf", "--no-write-bitmap-index")
    host.allows_filter, host.speaks_version_2 = False, version_2
    monkeypatch.setattr(limits, "HISTORY_BYTES", 500_000)
    assert (prj.read(host.address).err, host.packs[0] > 2_000_000) == ("", True)
    assert (prj.held("v1.1.0"), "3" in prj.stored().traces.fixes) == (["1", "2"], True)


def test_a_history_that_stops_half_way_is_not_traced_and_then_resumes(prj, host, long, srgm):
    host.cuts = [0.6, 0.5]
    assert "stopped half way. What has arrived is kept" in prj.read(host.address).refusal
    assert (prj.stored().traces, prj.stored().release_dates) == (None, {})
    assert "so no commit is traced" in prj.stored().notes[-1]
    long.commit("Free the lock\n\nFixes #4", 40)
    long.tag("v1.3.0", made=40)
    long.save()
    assert srgm("refresh", "--json").json["history_error"] is None
    assert (prj.held("v1.3.0"), prj.stored().notes) == (["1", "2", "3", "4"], ())
    assert sum(host.packs[2:]) < 0.5 * host.packs[0] / 0.6


def test_one_cut_is_got_over_at_once(prj, host, long):
    host.cuts = [0.6]
    assert "Trying again" in prj.read(host.address).err
    assert prj.held("v1.2.0") == ["1", "2", "3"]


@pytest.mark.parametrize("version_2", [True, False])
def test_what_arrived_before_a_rewrite_is_dropped(prj, host, long, version_2):
    host.cuts, host.speaks_version_2 = [0.5, 0.1, 0.1], version_2
    prj.read(host.address)
    long.commit("Free the lock\n\nFixes #4", 40, after=long.released)
    long.tag("v1.2.0")
    git(long.save().folder, "gc", "--prune=now")
    host.cuts = []
    assert (prj.read(host.address).status, prj.held("v1.2.0")) == (0, ["1", "4"])


def test_leaving_keeps_what_has_arrived_and_progress_is_told(prj, host, long, store):
    told = []

    def leave(state):
        told.append(state)
        if state.fetched > 700:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_repository(store, "prj", host.address, Access(), Patience(), Watch(leave))
    assert (told[-1].is_commits, told[-1].total, prj.stored().traces) == (True, 1506, None)
    prj.read(host.address)
    assert (prj.held("v1.2.0"), sum(host.packs[1:]) < 0.6 * host.packs[0]) == (["1", "2", "3"], True)


@pytest.mark.parametrize(
    ("limit", "size", "said"),
    [
        ("HISTORY_BYTES", limits.MEGABYTE // 4, "0.25 MB to fetch"),
        ("UNPACKED_HISTORY_BYTES", limits.MEGABYTE // 4, "0.25 MB unpacked"),
        ("COMMITS", 1000, "1,000 commits"),
    ],
)
@pytest.mark.parametrize("filtering", [True, False])
def test_past_a_limit_the_earlier_history_stays(prj, host, repository, srgm, monkeypatch, limit, size, said, filtering):
    prj.read(host.address)
    repository.chatter(1500, 21)
    repository.save()
    host.allows_filter = filtering
    with monkeypatch.context() as lower:
        lower.setattr(limits, limit, size)
        assert f"read earlier stays in use. It is larger than the limit of {said}." in srgm("refresh").text
    srgm("refresh")
    assert (prj.held("v1.1.0"), len(host.packs), said in prj.stored().notes[-1]) == (["1", "2"], 2, True)
    assert (prj.read(repository.folder).status, prj.stored().notes) == (0, ())


def test_a_small_pack_that_unpacks_to_much_is_past_the_limit(prj, host, repository, monkeypatch):
    repository.commit("x" * 5_000_000, 30)
    repository.save()
    monkeypatch.setattr(limits, "UNPACKED_HISTORY_BYTES", limits.MEGABYTE)
    assert ("1 MB unpacked" in prj.read(host.address).refusal, host.packs[0] < 20_000) == (True, True)


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        ((404, b"", {}), "status 404. Check the address; if it is private, give a token"),
        ((429, b"", {}), "limits the rate of requests"),
        ((503, b"", {}), "failed with status 503"),
        ((200, b"<html>", {"Content-Type": "text/html"}), "answered with a web page"),
        ((200, b"nonsense", GIT_REFS), "not a git history"),
        ((200, b"000eversion 2\n0000", GIT_REFS), "not a git history"),
        ((302, b"", {"Location": "/own/prj.git/info/refs"}), "redirects in a circle"),
        ((302, b"", {"Location": "file:///tmp/prj.git"}), "points to another site"),
    ],
)
def test_a_failure_leaves_a_note_and_the_earlier_history(prj, host, srgm, reply, said):
    prj.read(host.address)
    verdict, host.replaced = srgm("assess", "prj", "--json").json["verdict"], {"/": reply}
    assert said in srgm("refresh", "--json").json["history_error"]
    assessed = srgm("assess", "prj", "--json").json
    assert (prj.held("v1.1.0"), assessed["verdict"], said in " ".join(assessed["notes"])) == (["1", "2"], verdict, True)
    host.replaced = {}
    srgm("refresh")
    assert prj.stored().notes == ()


def test_a_mistyped_address_does_not_replace_a_good_one(prj, host, srgm):
    prj.read(host.address)
    assert "status 404" in prj.read(f"{host.root}/own/typo.git").refusal
    assert "could not be reached" in prj.read(f"{dead_end()}/prj.git").refusal
    assert (srgm("refresh", "--json").json["history_error"], prj.stored().traces.repository) == (None, host.address)


def test_a_run_stops_asking_a_host_that_does_not_answer(prj, store):
    access, said = Access(), []
    for _ in range(4):
        with pytest.raises(AdvisorError, match="could not be reached"):
            read_repository(store, "prj", f"{dead_end()}/prj.git", access, Patience(announce=said.append), Watch())
    assert len(said) == 2


def test_a_silent_server_is_asked_once_and_briefly(prj, monkeypatch):
    monkeypatch.setattr("srgm_core.trackers.history.git_http.LISTING_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        answer = prj.read(f"http://127.0.0.1:{silent.getsockname()[1]}/prj.git")
    assert ("ReadTimeout" in answer.refusal, "Trying again" in answer.err) == (True, False)


def test_an_empty_repository(prj, host):
    Repository(host.folder / "empty.git")
    assert "It has no branch" in prj.read(f"{host.root}/empty.git").refusal


def test_a_token_is_given_when_asked_for_and_never_kept(prj, host, monkeypatch, store):
    host.secret = "s3cret"
    assert f"SRGM_TOKEN_{host.site.replace('.', '_').replace(':', '_')}" in prj.read(host.address).refusal
    monkeypatch.setenv("SRGM_TOKEN", "wrong")
    assert "must be one that may read its code" in prj.read(host.address).refusal
    monkeypatch.setenv("SRGM_TOKEN", "s3cret")
    assert (prj.read(f"{host.address}/?private_token=s3cret#s3cret").status, prj.held("v1.0.0")) == (0, ["1"])
    assert "s3cret" not in str(rows_of(store))


def test_a_refresh_sends_only_the_hosts_own_token(prj, host, monkeypatch, srgm):
    prj.read(host.address)
    host.secret = "s3cret"
    for variable in ("SRGM_TOKEN", "GITHUB_TOKEN"):
        monkeypatch.setenv(variable, "s3cret")
    assert "status 401" in srgm("refresh").text
    assert not any(request.token for request in host.requests)
    monkeypatch.setenv(f"SRGM_TOKEN_{host.site.replace('.', '_').replace(':', '_')}", "s3cret")
    assert srgm("refresh", "--json").json["history_error"] is None


def test_a_redirect_is_followed_only_on_the_same_host(prj, host, monkeypatch):
    monkeypatch.setenv("SRGM_TOKEN", "s3cret")
    refs = "/own/prj.git/info/refs?service=git-upload-pack"
    with hosting(host.folder) as other:
        host.replaced = {
            "/old.git": (301, b"", {"Location": refs}),
            "/away.git": (301, b"", {"Location": other.root + refs}),
        }
        assert f"{other.root}, which was not contacted" in prj.read(f"{host.root}/away.git").refusal
        assert (prj.read(f"{host.root}/old.git").status, prj.held("v1.0.0"), other.requests) == (0, ["1"], [])


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("http://me:s3cret@{site}/own/prj.git", "holds a user name or password"),
        ("ssh://me:s3cret@{site}/own/prj.git", "Only http and https"),
        ("git@{site}:s3cret.git", "Only http and https"),
        ("git://{site}/own/prj.git", "Only http and https"),
        ("ext::s3cret", "Only http and https"),
        ("http://", "not a web address"),
        ("", "No repository is given"),
        ("~nobody-at-all/" + "x" * 300, "There is no folder"),
    ],
)
def test_what_is_no_address_or_folder_is_refused_and_not_kept(prj, host, given, said):
    refusal = prj.read(given.format(site=host.site)).refusal
    assert (said in refusal, "s3cret" in refusal, host.requests, prj.stored().notes) == (True, False, [], ())


def test_a_shared_app_reads_only_its_hosts_and_no_folder(prj, host, repository, store):
    def read(given, *hosts):
        read_repository(store, "prj", str(given), Access(hosts=hosts), Patience(), Watch())

    for folder in (repository.folder, repository.folder / "missing"):
        with pytest.raises(AdvisorError, match="reads no folder"):
            read(folder, host.site)
    with pytest.raises(AdvisorError, match="may fetch from no host"):
        read(host.address)
    assert host.requests == []
    read(host.address, host.site)
    assert prj.held("v1.0.0") == ["1"]


def test_an_example_or_an_unknown_name_is_refused(prj, host, srgm):
    assert "example cannot be changed" in srgm("releases", "example:math", "--repository", host.address).refusal
    assert "no component" in srgm("releases", "nothing", "--repository", host.address).refusal
