"""The copies of a fix on other branches, and the reverts that undo it."""

import pytest

from tests.support.invented_history import TITLE, day_of, holders


@pytest.mark.parametrize(
    "backport", ["Backport PR #7: Other words", "Other words\n\n(cherry picked from commit {inner})", f"[1.0] {TITLE}"]
)
@pytest.mark.parametrize("sign", ["message", "description", "seconds"])
def test_a_backport_brings_the_fix_to_a_patch(repo, backport, sign):
    _, inner = repo.merge_pull(7, f"{TITLE}\n\nFixes #1" if sign == "message" else TITLE)
    closed = {"1": repo.now + 1 if sign == "seconds" else None}
    repo.commit(backport.format(inner=inner[:9]), "1.0.x")
    day = day_of(repo.now)
    repo.release_both()
    traces = repo.traced(closed, pull_links={"7": ("1",)} if sign == "description" else {})
    assert holders(traces) == ["v1.0.1", "v1.1.0"] and traces.fixes["1"].backports == (("v1.0.0", day),)


def test_a_backport_of_a_backport_counts_and_a_sibling_commit_does_not(repo):
    _, fix, _ = repo.merge_pull(7, "Fixes #1", "Fixes #2")
    first = repo.commit(f"Work\n\n(cherry picked from commit {fix})", "1.0.x", tag="v1.0.1")
    repo.branches["old"] = repo.commits[0].id
    repo.commit(f"Work\n\n(cherry picked from commit {first})", "old", tag="v0.9.1")
    traces = repo.traced(dict.fromkeys("12"))
    assert holders(traces) == ["v1.0.1", "v0.9.1"] and holders(traces, "2") == []


@pytest.mark.parametrize(("subject", "times"), [("Fix typo", 1), (TITLE, 2)])
def test_a_common_subject_makes_no_backport(repo, subject, times):
    for message in [subject, f"{subject}\n\nFixes #1"][-times:]:
        repo.commit(message)
    repo.commit(subject, "1.0.x")
    repo.release_both()
    assert holders(repo.traced()) == ["v1.1.0"]


@pytest.mark.parametrize(
    "revert",
    [
        "Go back\n\nThis reverts commit {merge}.",
        "AMQ-1 Go back\n\nThis reverts commit {inner}.",
        f'Revert "{TITLE}"',
        "Go back\n\nReverts ours/lib#7",
    ],
)
@pytest.mark.parametrize("again", ["Again\n\nThis reverts commit {revert}.", TITLE])
def test_a_reverted_fix_is_none_until_it_is_applied_again(repo, revert, again):
    merge, inner = repo.merge_pull(7, f"{TITLE}\n\nAMQ-1")
    repo.commit(tag="v1.1.0")
    reverted = repo.commit(revert.format(merge=merge, inner=inner), tag="v1.2.0")
    traces = repo.traced({"AMQ-1": None}, pull_links={"7": ("AMQ-1",)})
    assert holders(traces, "AMQ-1") == ["v1.1.0"] and not traces.fixes["AMQ-1"].on_trunk
    repo.commit(again.format(revert=reverted), tag="v1.3.0")
    assert holders(repo.traced({"AMQ-1": None}), "AMQ-1") == ["v1.1.0", "v1.3.0"]


@pytest.mark.parametrize(
    ("merge", "revert"),
    [
        ("Merge branch 'topic'", "Revert \"Merge branch 'topic'\"\n\nThis reverts commit {merge}, reversing"),
        ("Merge branch 'topic'\n\nSee merge request ours/lib!50", "Go back\n\nThis reverts merge request !50"),
        ("Merge pull request #50 from bob/topic", "Go back\n\nThis reverts commit {merge}, reversing"),
    ],
)
def test_the_revert_of_a_merge_undoes_all_that_it_brought_in(repo, merge, revert):
    repo.branch("topic")
    repo.commit("Fixes #3")
    repo.commit("Fixes #1", "topic")
    repo.branch("inner", "topic")
    repo.commit("Fixes #2", "inner")
    repo.commit("Merge pull request #40 from ann/inner", "topic", "inner")
    repo.commit("Merge branch 'main' into topic", "topic", "main")
    merged = repo.commit(merge, merging="topic", tag="v1.1.0")
    reverted = repo.commit(revert.format(merge=merged), tag="v1.2.0")
    repo.commit(f"Again\n\nThis reverts commit {reverted}.", tag="v1.3.0")
    traces = repo.traced(dict.fromkeys("123"))
    assert [holders(traces, key) for key in "12"] == [["v1.1.0", "v1.3.0"]] * 2 and len(holders(traces, "3")) == 3


@pytest.mark.parametrize("again", ["Merge pull request #52 from ours/revert-51-revert-50-topic", "Reverts {inner}"])
def test_githubs_revert_button_is_known_by_its_branch(repo, again):
    repo.merge_pull(50, "Fixes #1")
    repo.branch("back")
    inner = repo.commit('Revert "Fix crash"', "back")
    repo.commit('Merge pull request #51 from ours/revert-50-topic\n\nRevert "Fix crash"', merging="back", tag="v1.1.0")
    repo.commit(again.format(inner=inner), tag="v1.2.0")
    assert holders(repo.traced()) == ["v1.2.0"]


def test_a_revert_undoes_only_its_own_branch_and_its_own_commit(repo):
    fix = repo.commit(f"{TITLE}\n\nFixes #1")
    repo.commit(TITLE, "1.0.x", tag="v1.0.1")
    repo.commit(f'Revert "{TITLE}"\n\nThis reverts commit {fix}.', "1.0.x", tag="v1.0.2")
    namesake = repo.commit(TITLE)
    repo.commit(f'Revert "{TITLE}"\n\nThis reverts commit {namesake}.', tag="v1.1.0")
    assert holders(repo.traced()) == ["v1.0.1", "v1.1.0"]
    repo.commit("Go back\n\nThis reverts commit " + repo.commit("Fixes #2"))
    undone = repo.traced({"2": None}).fixes["2"]
    assert (undone.holders, undone.on_trunk) == (0, False) and undone.reverted >= undone.day
