"""Which tags and branches hold a commit, in histories of every shape."""

import random
from dataclasses import replace
from datetime import date

import pytest

from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.history.commits import CommitLog, Tag
from srgm_core.trackers.history.tracing import trace
from tests.support.invented_history import ADDRESS, TITLE, InventedHistory, day_of, holders


@pytest.mark.parametrize(
    ("branch", "counts"),
    [(name, True) for name in ("1.0.x", "release-1.0", "origin/release/v1.0", "v1", "stable", "lib-1.0-maintenance")]
    + [(name, False) for name in ("topic", "fix-1", "backport-7-to-1.0", "release-2.3", "dependabot/pip/six-1.0")],
)
def test_only_a_maintenance_branch_holds_a_fix_that_nothing_else_reaches(repo, branch, counts):
    repo.branch(branch)
    repo.commit("Fixes #1", branch)
    day = day_of(repo.now)
    assert dict(repo.traced().fixes) == ({"1": (day, 0, False, (("v1.0.0", day),), None)} if counts else {})


def test_tags_of_an_orphan_or_a_rewritten_history_are_left_out(repo):
    repo.branch("before-the-rewrite")
    repo.commit()
    repo.commit(on="orphan", tag="v1.1.0")
    repo.commit(on="before-the-rewrite", tag="v1.2.0", days=400)
    repo.commit(tag="v2.0.0")
    repo.commit(on="1.0.x", tag="v1.0.1")
    repo.commit(on="1.0.x", tag="v1.3.0")
    repo.commit(tag="nightly")
    repo.tags["v9.0"] = Tag("f" * 40, date(2020, 1, 1))
    del repo.branches["1.0.x"]
    assert list(repo.traced().tags) == ["v1.0.0", "v2.0.0", "v1.0.1", "v1.3.0"]
    assert repo.traced().untraced == {name: repo.tags[name].day for name in ("v1.1.0", "v1.2.0")}


@pytest.mark.parametrize("message", ["Release 1.1.0 (#70)", f"Release 1.1.0 (#70)\n\n* {TITLE} (#7)\n\nFixes #1"])
@pytest.mark.parametrize("is_merged_back", [False, True])
def test_a_squashed_release_and_what_builds_on_it_are_left_out(repo, message, is_merged_back):
    repo.branch("release")
    fix = repo.commit(f"{TITLE} (#7)\n\nFixes #1")
    repo.commit(message, "release", tag="v1.1.0")
    repo.commit(merging="release" if is_merged_back else None, tag="v2.0.0")
    repo.commit(f"{TITLE}\n\n(cherry picked from commit {fix})", "release", tag="v1.1.1")
    repo.commit(on="release", merging="main", tag="v2.1.0")
    traces = repo.traced()
    assert (list(traces.untraced), holders(traces)) == (["v1.1.0", "v1.1.1"], ["v2.0.0", "v2.1.0"])


@pytest.mark.parametrize(
    "work", [[TITLE], ["Backport #7"], ["Work\n\n(cherry picked from commit {fix})"], ["Fixes #2"], ["Work"] * 5]
)
def test_a_new_line_on_an_old_lines_branch_is_no_squash(repo, work):
    fix = repo.commit(f"{TITLE} (#7)")
    repo.commit("Fixes #1")
    for message in work:
        repo.commit(message.format(fix=fix), "1.0.x")
    repo.commit(on="1.0.x", tag="v1.1.0")
    traces = repo.traced()
    assert (traces.untraced, holders(traces)) == ({}, [])


def test_a_release_beside_a_default_branch_that_stood_still_is_no_squash(repo):
    repo.commit(on="1.0.x", tag="v1.1.0")
    repo.commit("Fixes #1")
    assert not repo.traced().untraced


def test_a_line_opens_from_the_default_branch_even_after_its_candidates(repo):
    repo.commit()
    repo.branch("1.1.x")
    repo.commit(tag="v1.2.dev")
    for tag in ("v1.1.0rc1", "v1.1.0", "v1.1.1", "cli-v0.1.0"):
        repo.commit(on="1.1.x", tag=tag)
    repo.commit(on="1.1.x", merging="main", tag="v1.1.2")
    assert repo.traced().off_trunk == {"v1.1.1"}


def test_a_maintenance_branch_that_is_merged_upwards(repo):
    repo.commit(tag="v1.1.0")
    repo.commit("Fixes #1", "1.0.x", tag="v1.0.1")
    repo.commit("Merge branch '1.0.x'", merging="1.0.x", tag="v1.1.1")
    traces = repo.traced()
    assert holders(traces) == ["v1.0.1", "v1.1.1"] and traces.off_trunk == {"v1.0.1"}


def test_a_long_shallow_or_empty_history_and_a_source_of_counts(repo):
    repo.commit("Fixes #1")
    for _ in range(5000):
        repo.commit(days=0.01)
    repo.commit(tag="v2.0.0")
    del repo.commits[0]
    assert holders(repo.traced()) == ["v2.0.0"]
    log, counts = CommitLog(ADDRESS, repo.commits, repo.tags, repo.branches, "main"), Dataset("Counts", "counts", "")
    assert not trace(log, counts).fixes and not trace(replace(log, commits=[]), counts).tags


def test_a_damaged_history_that_runs_in_a_circle_is_traced_all_the_same(repo):
    repo.commit("Fixes #1", tag="v2.0.0")
    repo.commits[0] = repo.commits[0]._replace(parents=(repo.commits[1].id,))
    assert holders(repo.traced()) == ["v2.0.0"]


@pytest.mark.parametrize("seed", range(60))
def test_tracing_agrees_with_walking_a_random_history(seed):
    """Each tag's own ancestors say what it holds: a fix or a copy of it, unless a standing revert names that."""
    draw, repo, carries, undoes, copied = random.Random(seed), InventedHistory(), {}, {}, set()
    keys = [str(number) for number in range(1, 9)]
    del repo.branches["1.0.x"]
    for step in range(1, 90):
        on, other = (draw.choice(["main", *repo.branches]) for _ in range(2))
        kind, tag = draw.choice("fffprmmbw"), f"v1.{step}.0" if draw.random() < 0.2 else None
        if kind == "b":
            repo.branch(f"topic{step}x", on)
        elif kind == "f":
            key = draw.choice(keys)
            carries[repo.commit(f"Fixes #{key}", on, tag=tag)] = key
        elif kind == "p" and (originals := [each for each in carries if each in ancestors(repo, "main")]):
            original = draw.choice(originals)
            if original not in undoes.values() and original not in ancestors(repo, on):
                copy = repo.commit(f"Work\n\n(cherry picked from commit {original})", on, tag=tag)
                carries[copy] = carries[original]
                copied |= {original, copy}
        elif kind == "r" and (targets := [each for each in (*carries, *undoes) if each in ancestors(repo, on)]):
            if (target := draw.choice(targets)) not in copied:
                undoes[repo.commit(f"Go back\n\nThis reverts commit {target}.", on, tag=tag)] = target
        else:
            repo.commit("Work", on, other if kind == "m" and other != on else None, tag)

    def held(tip):
        reached, fallen = ancestors(repo, tip), set()
        for commit in reversed(repo.commits):
            if commit.id in reached - fallen and commit.id in undoes:
                fallen.add(undoes[commit.id])
        return {carries[commit] for commit in carries.keys() & reached - fallen}

    traces = repo.traced(dict.fromkeys(keys))
    assert {*traces.tags, *traces.untraced} == repo.tags.keys()
    for name in traces.tags:
        assert {key for key in traces.fixes if name in holders(traces, key)} == held(repo.tags[name].commit)
    assert {key for key, fix in traces.fixes.items() if fix.on_trunk} == held("main")


def ancestors(repo, tip):
    reached = {repo.branches.get(tip, tip)}
    for commit in reversed(repo.commits):
        if commit.id in reached:
            reached.update(commit.parents)
    return reached
