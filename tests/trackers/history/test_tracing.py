"""Which commits are taken for the fix of an issue."""

import pytest

from tests.support.invented_history import ADDRESS, DAY, START, TITLE, day_of, holders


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
    traces = repo.traced(dict.fromkeys("1234"), pull_links={"7": ("1",), "8#3": ("3",), "9": ("4",)})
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


def test_a_commit_from_before_the_report_is_not_its_fix(repo):
    repo.commit("Fixes #1")
    assert not repo.traced(created=repo.now + DAY).fixes
    assert "1" in repo.traced(created=repo.now + 3600).fixes  # an export's times may be of another zone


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
