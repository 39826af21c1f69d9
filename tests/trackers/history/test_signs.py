"""What is kept of a commit's message."""

import random
import re

import pytest

from srgm_core.trackers.history.signs import read_signs

PICKED = "3f2a9c1" * 5 + "abcde"
TITLE = "Keep the header when a table is empty"


def signs(message, *kinds):
    return {sign for sign in read_signs(message).split() if sign.startswith(kinds)}


def closed(message):
    return {sign for sign in read_signs(message).split() if sign[0] not in "~!@=-"}


@pytest.mark.parametrize(
    ("message", "issues"),
    [
        ("Fixes #12", "#12"),
        ("parser: keep going\n\nCloses #1, #2 and #3.\nSee #4", "#1 #2 #3"),
        ("fix(#12): a crash", "#12"),
        ("Fix for issue 12, resolved gh-13", "#12 #13"),
        ("Bug 1234 - a crash", "#1234"),
        ("Fixes Other/Repo#12", "other/repo#12"),
        ("Fixes: https://github.com/ours/lib/issues/12", "ours/lib#12"),
        ("Closes https://gitlab.com/group/sub/lib/-/issues/12", "group/sub/lib#12"),
        ("[AMQ-12] AMQ-13: a crash", "AMQ-12 AMQ-13"),
        ("https://issues.example.org/browse/AMQ-12\nhttps://issues.example.org/browse/AMQ-13", "AMQ-12 AMQ-13"),
        ("AMQ-12 a crash\n\nIt came in with AMQ-3.", "AMQ-12"),
        ("Refs #12, and a prefix #13", ""),
        ("This does not fix #12, and is a partial fix for #13", ""),
        ("Prepare for fixing #2. It does not really fix #3. Part of the fix for #4, to help fix #5", ""),
        ("A step towards fixing #2, which doesn\u2019t completely resolve #3", ""),
        ("This not only fixes #2, but will really fix #3", "#2 #3"),
        ("Fixes [#3](https://github.com/other/foo/issues/3)", "other/foo#3"),
        ("Fixes [issue 3](https://github.com/ours/lib/issues/3) and [#4]", "ours/lib#3 #4"),
        ("Fix issue 4 spaces indentation, fix bug 1.2 had", ""),
        ("Fix issue 4 by waiting, fix bug 5: a crash", "#4 #5"),
        ("Fix\n\n#12 is another matter", ""),
        ('Revert "Fix #12 and AMQ-3"\n\n* Revert "Fix #12"', ""),
        ('Revert "Cache the header"\n\nFixes #14', "#14"),
        ("Revert to the old parser, fixes #14", "#14"),
        ('Merge pull request #5 from bob/revert-4-AMQ-3\n\nRevert "Fix #12"', ""),
        ("", ""),
    ],
)
def test_what_a_message_closes(message, issues):
    assert closed(message) == set(issues.split())


@pytest.mark.parametrize(
    ("message", "pulls"),
    [
        ("Merge pull request #12 from bob/fix-34\n\nAfter #56", "!12"),
        ("A crash (#12) (#34)", "!12 !34"),
        ("Merged in topic (pull request #12)", "!12"),
        ("Merge branch 'topic' into 'main'\n\nA crash\n\nSee merge request group/lib!12", "!12"),
        ("Backport PR #12: A regression from #7", "!12"),
        ("Merge pull request #34 from bot/auto-backport-of-pr-12-on-v6.1.x", "!34 !12"),
        ("Automated cherry pick of #12: One #13: Two (#34)", "!12 !13 !34"),
        ("A crash\n\nThis is a backport of #12", "!12"),
        ("A regression from #7", ""),
    ],
)
def test_the_pull_requests_that_a_commit_belongs_to(message, pulls):
    assert signs(message, "!") == set(pulls.split())


@pytest.mark.parametrize(
    "copy",
    [
        f"{TITLE} (#12) (#34)",
        f"[release-1.2] {TITLE}",
        f"Backport PR #12: {TITLE}",
        f"Cherrypick: {TITLE} [1.2] (#34)",
        f"1.2.x: {TITLE.lower()}.",
        f'Reapply "{TITLE} (#12)"',
        f"Merge pull request #12 from bob/topic\n\n{TITLE}",
    ],
)
def test_a_backport_has_the_subject_of_its_original(copy):
    assert signs(copy, "=") == signs(TITLE, "=") != set()


def test_only_a_distinctive_subject_is_hashed():
    for subject in ("Fix typo", "Fix a typo in the docs", "Update the changelog", "Merge branch 'main' into topic"):
        assert not signs(subject, "=")
    assert signs(f"[reader] {TITLE}", "=") & signs(f"[writer] {TITLE}", "=") == signs(TITLE, "=")
    assert signs("Fix cursor overflow", "=")


def test_a_revert_names_what_it_undoes_and_not_what_that_undid():
    revert = f'Revert "{TITLE} (#12)" (#13)'
    (title,), (own,) = signs(TITLE, "="), signs(revert, "=")
    assert signs(f"{revert}\n\nThis reverts commit {PICKED}.", "-", "!") == {f"-@{PICKED}", "-!12", f"-{title}", "!13"}
    assert signs(f'Revert "{revert}"', "-") == {"-!13", f"-{own}"}
    assert signs(f"{TITLE}\n\n(cherry picked from commit {PICKED})", "@", "-") == {f"@{PICKED}"}
    assert not signs(f"{TITLE}\n\nThis partially reverts commit {PICKED}.", "-")


def test_no_message_leaves_its_words_or_its_people_behind():
    pieces = ["Fixes ", "#12", 'Revert "', '"', "\n", "Merge pull request ", " from ", "secret ", "ann@example.org "]
    pieces += ["Signed-off-by: Ann ", "AMQ-1 ", "(", ")", "[", "]", "backport of ", PICKED, "\ud800", "\0", ": "]
    draw = random.Random(24)
    for _ in range(3000):
        for sign in read_signs("".join(draw.choices(pieces, k=draw.randrange(14)))).split():
            assert re.fullmatch(r"-?(?:[#~!]\d+|[@=][\da-f]+|~?AMQ-\d+)", sign)


@pytest.mark.parametrize("piece", ["fix ", "fixes a/", "[", "(#1)", "A", "A-", "revert ", "\n", "backport ", "http://"])
def test_a_long_repetition_is_read_to_its_end(piece):
    assert "#7" in closed(f"{piece * 500}\n\n{piece * 50_000}\nFixes #7")
