"""From git's own server, through the store, to the releases that hold each fix."""

import zlib
from dataclasses import replace

import pytest

from srgm_core.store.backing_up import backup_bytes, restore
from srgm_core.store.dataset_import import import_dataset
from srgm_core.trackers.dataset import Releases
from srgm_core.workspace.sources import open_named
from tests.support.data import github, issue, on_day, read
from tests.support.repositories import Repository, git
from tests.support.stores import rows_of


def test_an_imported_file_gets_its_traces_and_its_release_dates(prj, host):
    ran = prj.read(host.address)
    assert f"Traced 2 of 6 fixed bugs, with the repository {host.address}. It has 2 tagged releases." in ran.text
    assert (prj.held("v1.0.0"), prj.held("v1.1.0"), ran.err) == (["1"], ["1", "2"], "")
    assert prj.stored().release_dates == {"v1.0.0": on_day(11), "v1.1.0": on_day(20)}
    assert (len(host.requests), b"filter tree:0" in host.requests[-1].sent) == (3, True)


def test_json_stays_a_list_of_releases(prj, host):
    ran = prj.read(host.address, "--json")
    assert ([row["release"] for row in ran.objects], "Traced 2 of 6" in ran.err) == (["v1.1.0", "v1.0.0"], True)


def test_a_backport_is_in_the_patch_and_not_in_the_line_between(prj, host, repository):
    fix = repository.hash_of(repository.commit("Close the file\n\nFixes #3", 30))
    repository.commit(f"Shut it\n\n(cherry picked from commit {fix})", 31, "1.0.x", after=repository.released)
    repository.tag("v1.0.1", "1.0.x")
    repository.tag("v1.2.0")
    repository.save()
    prj.read(host.address)
    assert [prj.held(tag) for tag in ("v1.0.1", "v1.1.0", "v1.2.0")] == [["1", "3"], ["1", "2"], ["1", "2", "3"]]


def test_a_reverted_fix_is_none(prj, host, repository):
    fix = repository.hash_of(repository.commit("Close the file\n\nFixes #3", 30))
    repository.commit(f'Revert "Close the file"\n\nThis reverts commit {fix}.', 31)
    repository.tag("v1.2.0")
    repository.save()
    prj.read(host.address)
    assert prj.held("v1.2.0") == ["1", "2"]


def test_a_fix_on_a_branch_counts_from_its_merge_and_one_in_a_pull_request_never(prj, host, repository):
    fix = repository.commit("Close the file\n\nFixes #3", 15, "topic", after=repository.released)
    repository.commit("Merge branch 'topic'", 30, merging=fix)
    repository.tag("v1.2.0")
    repository.commit("Propose\n\nFixes #4", 16, "refs/pull/9/head", after=repository.released)
    git(repository.save().folder, "branch", "-D", "topic")
    prj.read(host.address)
    assert (prj.held("v1.1.0"), prj.held("v1.2.0")) == (["1", "2"], ["1", "2", "3"])
    assert "4" not in prj.stored().traces.fixes


def test_each_package_has_its_own_tags(prj, host, repository):
    repository.commit("Close the file\n\nFixes #3", 30)
    repository.tag("helper-v1.0.0")
    repository.save()
    prj.read(host.address)
    assert (prj.held("v1.0.0"), prj.held("helper-v1.0.0")) == (["1"], ["1", "2", "3"])


def test_a_refresh_fetches_only_what_is_new(prj, host, repository, srgm, store):
    repository.chatter(200, 21)
    repository.save()
    prj.read(host.address)
    state, host.requests = store.state, []
    assert "The commits of prj are up to date." in srgm("refresh").text
    assert (len(host.requests), store.state) == (2, state)
    repository.commit("Close the file\n\nFixes #3", 30)
    repository.tag("v1.2.0", made=30)
    repository.save()
    assert srgm("refresh", "--json").json["history_error"] is None
    assert (prj.held("v1.2.0"), host.packs[1] < host.packs[0] / 50) == (["1", "2", "3"], True)


def test_rewritten_history_and_moved_or_deleted_tags(prj, host, repository):
    repository.chatter(200, 5, "old")
    base = repository.commit("Merge branch 'old'", 21, merging=repository.commit("End", 6, "old"))
    repository.commit("Close the file\n\nFixes #3", 30)
    repository.tag("v1.2.0")
    git(repository.save().folder, "branch", "-D", "old")
    prj.read(host.address)
    repository.commit("Free the lock\n\nFixes #4", 40, after=base)
    repository.tag("v1.2.0")
    git(repository.save().folder, "tag", "-d", "v1.1.0")
    git(repository.folder, "gc", "--prune=now")
    prj.read(host.address)
    assert (prj.held("v1.2.0"), sorted(prj.stored().traces.fixes)) == (["1", "2", "4"], ["1", "2", "4"])
    assert prj.stored().release_dates == {"v1.0.0": on_day(11), "v1.2.0": on_day(40)}
    assert host.packs[1] < host.packs[0] / 50


def test_a_tag_of_a_file_or_of_a_tag_and_one_that_was_made_long_after(prj, host, repository):
    git(repository.folder, "tag", "v7.0", git(repository.folder, "rev-parse", "main:file").strip())
    identity = ("-c", "user.name=A", "-c", "user.email=a@example.org")
    git(repository.folder, *identity, "tag", "-m", "A tree", "v8.0", "main^{tree}")
    git(repository.folder, *identity, "tag", "-m", "Again", "v1.0.1", "v1.0.0")
    repository.tag("v0.9.0", made=400, at=repository.first)
    repository.save()
    for source in (host.address, repository.folder):
        assert prj.read(source).status == 0
        days = {"v0.9.0": 0, "v1.0.0": 11, "v1.0.1": 11, "v1.1.0": 20}
        assert prj.stored().release_dates == {tag: on_day(day) for tag, day in days.items()}


def test_the_users_dates_and_marks_outrank_the_tags(prj, host, repository, srgm, store):
    for name in ("v1.2.0", "v1.3.0", "v1.4.0-rc1", "v1"):
        repository.tag(name)
    repository.save()
    listed = Releases({"1.0": on_day(3)}, planned=frozenset({"1.3"}))
    import_dataset(store, replace(read([github(7, 7)]), name="prj"), listed)
    prj.read(host.address)
    srgm("releases", "prj", "--set", "v1.1.0=")
    assert prj.stored().release_dates == {"1.0": on_day(3), "v1.2.0": on_day(20)}


def test_tags_date_the_versions_under_the_names_that_the_issues_give(prj, srgm, store, tmp_path):
    import_dataset(store, replace(read([issue("LANG-1", 1, versions="3.1"), issue("LANG-2", 2)]), name="lang"))
    made = Repository(tmp_path / "lang")
    for day, tag in enumerate(("rel/commons-lang-3.1.0", "rel/commons-lang-3.2.0", "site-9.0"), 5):
        made.commit(f"LANG-{day - 4}: Mend it", day)
        made.tag(tag)
    srgm("releases", "lang", "--repository", made.save().folder)
    assert open_named("lang", store).release_dates == {"3.1": on_day(5), "3.2.0": on_day(6)}
    assert (prj.held("3.1", "lang"), prj.held("3.2.0", "lang")) == (["LANG-1"], ["LANG-1", "LANG-2"])


@pytest.mark.parametrize(("named", "day", "sign"), [(0, 0, "name none of"), (20, 900, "few of the bugs"), (20, 30, "")])
def test_another_projects_repository_is_doubted(store, srgm, tmp_path, named, day, sign):
    import_dataset(
        store,
        replace(read([github(n, 1, closed_after=30) for n in range(1, 21)]), name="prj", observed_until=on_day(999)),
    )
    other = Repository(tmp_path / "other")
    for number in range(named + 1):
        other.commit(f"Fix #{number}", day)
    ran = srgm("releases", "prj", "--repository", other.save().folder)
    assert (ran.status, sign in ran.err, "--forget-repository" in ran.err) == (0, True, bool(sign))


def test_a_new_date_does_not_trace_again_and_new_issues_do(prj, host, srgm, store):
    prj.read(host.address)
    traces = prj.stored().traces
    srgm("releases", "prj", "--set", "v1.0.0=2020-01-20")
    assert (prj.stored().traces is traces, prj.stored().release_dates["v1.0.0"]) == (True, on_day(14))
    import_dataset(store, replace(read([github(2, 40, closed_after=60)]), name="prj"))
    assert list(prj.stored().traces.fixes) == ["1"]


def test_a_forgotten_repository_leaves_nothing(prj, host, srgm):
    prj.read(host.address)
    assert "Forgot the repository" in srgm("releases", "prj", "--forget-repository").err
    srgm("refresh")
    assert (prj.stored().traces, prj.stored().release_dates, len(host.requests)) == (None, {}, 3)
    assert "no repository to forget" in srgm("releases", "prj", "--forget-repository").refusal


def test_the_history_follows_its_component_and_holds_no_author_or_message(on_disk, prj, host, srgm, store):
    import_dataset(store, replace(read([github(1, 1)]), name="bystander"))
    prj.read(host.address)
    srgm("releases", "bystander", "--repository", host.address)
    digest = rows_of(store)["histories"][0]["commits"]
    text = zlib.decompress(digest[4 + 20 * 3 :]).decode().lower()
    assert ("#1" in text, [word for word in ("ada p", "private", "crash", "parser") if word in text]) == (True, [])
    srgm("rename", "prj", "new")
    import_dataset(store, replace(read([github(2, 2, closed_after=70)]), name="new"))
    saved = backup_bytes(store)
    srgm("delete", "new", "--yes")
    assert (len(rows_of(store)["histories"]), prj.held("v1.1.0", "bystander")) == (1, ["1"])
    restore(store, "saved", saved)
    assert prj.held("v1.1.0", "new") == ["1", "2"]
