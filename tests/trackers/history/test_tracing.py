"""From invented commits to the tags that hold each fix."""

import hashlib
import random
from dataclasses import replace
from datetime import date, timedelta

import pyarrow as pa
import pytest

from srgm_core.trackers.dataset import ISSUE_SCHEMA, Dataset
from srgm_core.trackers.history.commits import Commit, CommitLog, Tag
from srgm_core.trackers.history.signs import read_signs
from srgm_core.trackers.history.tracing import trace

DAY, START = 86_400, 18_000 * 86_400 + 7
TITLE = "Keep the header when a table is empty"
ADDRESS = "https://example.org/ours/lib"


def day_of(time):
    return date(1970, 1, 1) + timedelta(time // DAY)


class Repository:
    """Each commit comes a day after the last. It starts with v1.0.0, and with the branch 1.0.x there."""

    def __init__(self):
        self.commits, self.tags, self.branches, self.now = [], {}, {}, START
        self.commit("Start", tag="v1.0.0")
        self.branch("1.0.x")

    def branch(self, name, start="main"):
        self.branches[name] = self.branches[start]

    def commit(self, message="Work", on="main", merging=None, tag=None, days=1):
        self.now += int(days * DAY)
        name = hashlib.sha1(str(len(self.commits)).encode()).hexdigest()
        parents = tuple(self.branches[each] for each in (on, merging) if each in self.branches)
        self.commits.append(Commit(name, parents, self.now, read_signs(message)))
        self.branches[on] = name
        if tag:
            self.tags[tag] = Tag(name, day_of(self.now))
        return name

    def merge_pull(self, number, *messages, on="main"):
        self.branch("topic", on)
        inner = [self.commit(message, "topic") for message in messages]
        return self.commit(f"Merge pull request #{number} from bob/topic", on, "topic"), *inner

    def traced(self, closed=None, created=START, repository=ADDRESS, **about):
        """`closed` gives each key its closing time."""
        rows = [{"key": key, "created": created, "resolved": time} for key, time in (closed or {"1": None}).items()]
        dataset = Dataset("Component", "github", "", pa.Table.from_pylist(rows, ISSUE_SCHEMA), **about)
        return trace(CommitLog(repository, self.commits[::-1], self.tags, self.branches, "main"), dataset)

    def release_both(self):
        self.commit(on="1.0.x", tag="v1.0.1")
        self.commit(tag="v1.1.0")


def holders(traces, key="1"):
    return [tag for place, tag in enumerate(traces.tags) if traces.fixes[key].holders >> place & 1]


@pytest.fixture
def repo():
    return Repository()


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("1", "Fixes #1"),
        ("#1", "Fixes #1"),
        ("1", f"Fixes {ADDRESS}/issues/1"),
        ("AMQ-1", "AMQ-1 a crash"),
        ("Ours/Lib#1", "Fixes #1"),
        ("ours/docs#1", "Fixes ours/docs#1"),
    ],
)
def test_a_closing_message_traces_the_fix_to_the_later_tags(repo, key, message):
    repo.commit(message)
    day = day_of(repo.now)
    repo.release_both()
    traces = repo.traced({key: None})
    assert holders(traces, key) == ["v1.1.0"] and traces.off_trunk == {"v1.0.1"}
    assert traces.fixes[key]._replace(holders=0) == (day, 0, True, (), None)


def test_whose_issue_a_link_names(repo):
    repo.commit("Fixes other/lib#1 and ours/lib#2")
    closed = dict.fromkeys("12")
    assert set(repo.traced(closed).fixes) == {"2"}
    assert set(repo.traced(closed, repository="/clones/x", address=ADDRESS).fixes) == {"2"}
    assert not repo.traced(closed, repository="/clones/x").fixes
    assert "2" in repo.traced(closed, repository="/clones/lib.git").fixes


def test_the_closings_show_a_former_name_to_be_ours(repo):
    closed = {}
    for key in "123":
        repo.commit(f"Fixes old/name#{key}, upstream/lib#1{key}")
        closed |= {key: repo.now + 3600, f"1{key}": repo.now + 90 * DAY}
    assert set(repo.traced(closed).fixes) == set("123")


def test_the_closings_show_that_another_trackers_numbers_are_not_ours(repo):
    closed = {}
    for key in range(1, 25):
        repo.commit(f"Fixes #{key}")
        closed[str(key)] = repo.now + 3600
    elsewhere = "https://example.org/ours/reports"
    assert len(repo.traced(closed, address=elsewhere).fixes) == 24
    assert not repo.traced(dict.fromkeys(closed, START + 400 * DAY), address=elsewhere).fixes


def test_a_pull_request_closes_what_its_description_says_and_dates_it_by_the_merge(repo):
    repo.merge_pull(7, "Work", "Fixes #2")
    merged = day_of(repo.now)
    repo.commit("A crash (#8)")
    traces = repo.traced(dict.fromkeys("1234"), pull_links={"7": ("1",), "8": ("3",), "9": ("4",)})
    assert {key: fix.day for key, fix in traces.fixes.items()} == {"1": merged, "2": merged, "3": day_of(repo.now)}


@pytest.mark.parametrize(
    ("message", "key"),
    [
        ("A crash, as in #1", "1"),
        ("Fix issue 1 space causes", "1"),
        ("Help fix #1", "1"),
        ("A crash\n\nAs in AMQ-1", "AMQ-1"),
    ],
)
def test_a_mention_counts_only_if_the_closing_follows(repo, message, key):
    repo.commit(message)
    assert key in repo.traced({key: repo.now + DAY}).fixes
    assert not repo.traced({key: repo.now + 9 * DAY}).fixes


@pytest.mark.parametrize(("later", "is_traced"), [(0, True), (20, True), (21, False), (-1, False)])
def test_a_closing_within_seconds_of_a_commit(repo, later, is_traced):
    repo.commit()
    assert bool(repo.traced({"1": repo.now + later}).fixes) == is_traced


def test_seconds_tell_nothing_off_the_default_branch_or_where_times_are_rounded(repo):
    repo.commit(on="1.0.x", tag="v1.0.1")
    assert not repo.traced({"1": repo.now + 1}).fixes
    repo.now += 50
    repo.commit()
    assert (repo.now + 3) % 60 == 0 and not repo.traced({"1": repo.now + 3}).fixes


@pytest.mark.parametrize("seconds_apart", [0, 1, 45])
def test_a_sweep_that_follows_a_commit_is_not_traced_by_it(repo, seconds_apart):
    repo.commit("Fixes #3")
    assert set(repo.traced({str(key): repo.now + 2 + key * seconds_apart for key in range(12)}).fixes) == {"3"}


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
    ("branch", "counts"),
    [(name, True) for name in ("1.0.x", "release-1.0", "origin/release/v1.0", "v1", "stable", "lib-1.0-maintenance")]
    + [(name, False) for name in ("topic", "fix-1", "backport-7-to-1.0", "release-2.3", "dependabot/pip/six-1.0")],
)
def test_only_a_maintenance_branch_holds_a_fix_that_nothing_else_reaches(repo, branch, counts):
    repo.branch(branch)
    repo.commit("Fixes #1", branch)
    day = day_of(repo.now)
    assert dict(repo.traced().fixes) == ({"1": (day, 0, False, (("v1.0.0", day),), None)} if counts else {})


def test_a_commit_from_before_the_report_is_not_its_fix(repo):
    repo.commit("Fixes #1")
    assert not repo.traced(created=repo.now + DAY).fixes
    assert "1" in repo.traced(created=repo.now + 3600).fixes  # an export's times may be of another zone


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


def test_a_claim_gives_way_to_a_much_later_one_at_the_closing(repo):
    repo.commit("Add a failing test\n\nA later commit will fix #1", tag="v1.1.0")
    repo.commit("Fixes #1", tag="v1.2.0", days=30)
    for closed in (repo.now + 3600, repo.now // DAY * DAY):
        assert holders(repo.traced({"1": closed})) == ["v1.2.0"]
    # A follow-up after the closing, a closing by hand much later, and an open issue.
    for closed in (repo.now - 3600, repo.now + 9 * DAY, None):
        assert holders(repo.traced({"1": closed})) == ["v1.1.0", "v1.2.0"]


def test_a_backported_claim_gives_way_only_to_one_that_was_backported_too(repo):
    repo.commit("One (#7)\n\nFixes #1", tag="v1.1.0")
    repo.commit("Backport #7", "1.0.x", tag="v1.0.1")
    repo.commit("Two (#8)\n\nFixes #1", tag="v1.2.0", days=30)
    closed = {"1": repo.now + 1}
    assert holders(repo.traced(closed)) == ["v1.1.0", "v1.0.1", "v1.2.0"]
    repo.commit("Backport #8", "1.0.x", tag="v1.0.2")
    assert holders(repo.traced(closed)) == ["v1.2.0", "v1.0.2"]


@pytest.mark.parametrize("branches", [("main", "1.0.x"), ("1.0.x", "main")])
@pytest.mark.parametrize("port", [TITLE, "Written anew"])
def test_a_port_at_the_closing_leaves_the_first_fix_standing(repo, branches, port):
    repo.commit(f"{TITLE}\n\nFixes #1", branches[0])
    repo.commit(f"{port}\n\nFixes #1", branches[1], days=30)
    closed = {"1": repo.now + 3600}
    repo.release_both()
    assert holders(repo.traced(closed)) == ["v1.0.1", "v1.1.0"]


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
    draw, repo, carries, undoes, copied = random.Random(seed), Repository(), {}, {}, set()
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
