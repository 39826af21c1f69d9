"""A repository in a folder."""

import subprocess
import sys

from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.refreshing import refresh
from tests.support.repositories import git


def clone(repository, tmp_path, *flags):
    git(repository.folder, "config", "uploadpack.allowFilter", "true")
    git(tmp_path, "clone", *flags, repository.folder.as_uri(), "clone")
    return tmp_path / "clone"


def test_in_a_clone_the_remotes_branches_count_and_its_pull_requests_do_not(prj, repository, tmp_path):
    repository.commit("Close the file\n\nFixes #3", 30, "1.0.x", after=repository.released)
    repository.commit("Propose\n\nFixes #4", 31, "refs/pull/9/head", after=repository.released)
    repository.commit("Free the lock\n\nFixes #5", 32)
    folder = clone(repository.save(), tmp_path)
    git(folder, "fetch", "origin", "refs/pull/9/head:refs/remotes/origin/pr/9", "refs/pull/9/head:refs/pull/9/head")
    git(folder, "reset", "--hard", "v1.0.0")
    git(folder, "switch", "1.0.x")
    git(folder, "worktree", "add", tmp_path / "second", "v1.0.0")
    for given in (folder, folder / ".git", tmp_path / "second"):
        assert prj.read(given).status == 0
        on_trunk = {key: trace.on_trunk for key, trace in prj.stored().traces.fixes.items()}
        assert on_trunk == {"1": True, "2": True, "3": False, "5": True}


def test_a_partial_clone_without_files_or_configuration(prj, repository, tmp_path):
    folder = clone(repository, tmp_path, "--bare", "--filter=tree:0")
    (folder / "config").unlink()
    assert (prj.read(folder).status, prj.held("v1.1.0")) == (0, ["1", "2"])


def test_the_folder_is_not_changed_and_its_configuration_not_read(prj, repository):
    (repository.folder / "config").write_text("[not a configuration")
    before = {path: path.stat().st_mtime_ns for path in repository.folder.rglob("*")}
    assert prj.read(repository.folder).status == 0
    assert {path: path.stat().st_mtime_ns for path in repository.folder.rglob("*")} == before


def test_a_shallow_clone_is_not_traced_until_it_is_whole(prj, repository, tmp_path):
    folder = clone(repository, tmp_path, "--depth=1")
    assert ("git fetch --unshallow" in prj.read(folder).refusal, prj.stored().traces) == (True, None)
    git(folder, "fetch", "--unshallow", "--tags")
    assert (prj.read(folder).status, prj.held("v1.1.0")) == (0, ["1", "2"])


def test_a_shallow_clone_does_not_replace_a_stored_history(prj, repository, tmp_path):
    prj.read(repository.folder)
    assert "git fetch --unshallow" in prj.read(clone(repository, tmp_path, "--depth=1")).refusal
    assert (sorted(prj.stored().release_dates), prj.held("v1.0.0")) == (["v1.0.0", "v1.1.0"], ["1"])


def test_a_tag_that_cannot_be_traced_dates_its_release_and_holds_the_fixes_by_then(prj, repository):
    repository.commit("Close the file\n\nFixes #3", 30)
    repository.commit("Release 1.2.0 (#70)", 40, "release", after=repository.released)
    repository.tag("v1.2.0", "release")
    repository.commit("Free the lock\n\nFixes #4", 45)
    repository.commit("Build", 50, "dist")
    repository.tag("v1.3.0", "dist")
    assert "4 tagged releases" in prj.read(repository.save().folder).text
    assert (prj.held("v1.2.0"), prj.held("v1.3.0")) == (["1", "2", "3"], ["1", "2", "3", "4"])


def test_a_folder_that_is_no_repository_or_is_damaged(prj, repository, tmp_path):
    assert "not a git repository" in prj.read(tmp_path).refusal
    tip = git(repository.folder, "rev-parse", "main").strip()
    loose = repository.folder / "objects" / tip[:2] / tip[2:]
    loose.unlink()
    loose.write_bytes(b"damaged")
    assert "git fsck" in prj.read(repository.folder).refusal


def test_a_relative_folder_is_kept_whole_and_may_be_gone_later(prj, repository, monkeypatch, srgm, store):
    monkeypatch.chdir(repository.folder.parent)
    prj.read("prj.git")
    assert prj.stored().traces.repository == str(repository.folder)
    (shared,) = refresh(store, access=Access(hosts=()))
    assert "A shared app reads no folder" in shared.history_error
    repository.folder.rename(repository.folder.with_name("moved"))
    assert ("not a git repository" in srgm("refresh").text, prj.held("v1.0.0")) == (True, ["1"])


def test_dulwich_is_not_imported_until_a_repository_is_read():
    modules = "srgm_core.cli.fetching, srgm_core.cli.storing, pages.collect_panels.repository"
    check = f"import sys, {modules}; print('dulwich' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, text=True).stdout == "False\n"
