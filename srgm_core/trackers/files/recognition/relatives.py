"""Tell an issue's own columns from those of a related thing: its fix, its parent, its milestone or its author."""

import re
from collections.abc import Sequence

from srgm_core.basics.folding import fold, word_set
from srgm_core.trackers.files.recognition.samples import Sample

_PULL_WORDS = word_set("pr, mr, pull, pullrequest, merge, mergerequest")
_FIX_WORDS = _PULL_WORDS | word_set("prs, pulls, fix, fixed, fixing, patch")
_OTHER_THINGS = _PULL_WORDS | word_set(
    "prs, pulls, patch, commit, changeset, review, parent, child, subtask, epic, linked, related, milestone, sprint,"
    "comment, attachment, event, user, author, assignee, account, repo, repository, project, release"
)
_NUMBERING = word_set("request, number, num, no, nr, id, iid, by, fix, fixing, closing, linked")
_PULL_LINK = re.compile(r"/(?:pulls?|pull-?requests|merge_requests)/(\d+)")
_PULL_NUMBER = re.compile(r"\[?[#!]?([1-9]\d*)(?:\.0)?(?:$|[,;\]])")
# GitHub's API gives a pull request such an address too.
_ISSUE_PAGE = re.compile(r"https?://(?!api\.)(?!.*/api/).*/issues/\d+")
_ROWS_COMPARED = 20


def is_of_another(sample: Sample) -> bool:
    """Whether the header names a related thing, as "PR state" and "milestone.closed_at" do."""
    return not sample.header_words.isdisjoint(_OTHER_THINGS)


def may_be_own(sample: Sample) -> bool:
    """Whether a header may still be about the issue itself, as "Event date created" and "Created by user on" are."""
    makers = {"user", "author"} if "by" in sample.header_words else set()
    return sample.header_words & _OTHER_THINGS <= {"event", *makers}


def is_about_fixes(samples: Sequence[Sample]) -> bool:
    """Whether "merged" and the like describe a fix: the table names each issue's, or every row links to an issue."""
    # Beside a flag, some data sets give a pull request's site-wide id.
    has_flag = any(fold(sample.header) == "pullrequest" and sample.is_flag for sample in samples)
    for sample in samples:
        is_named = not sample.header_words.isdisjoint(_FIX_WORDS)
        if "commit" in sample.header_words and not sample.header_words.isdisjoint(_FIX_WORDS - _PULL_WORDS):
            return True
        if is_named and not (has_flag and "id" in sample.header_words) and names_own_rows(sample, samples) is False:
            return True
    own = [sample for sample in samples if sample.filled and sample.is_full and not is_of_another(sample)]
    are_issues = any(all(map(_ISSUE_PAGE.fullmatch, sample.filled)) for sample in own)
    return are_issues and not any(links_own_pulls(sample, samples) for sample in samples)


def names_own_rows(sample: Sample, samples: Sequence[Sample]) -> bool | None:
    """Whether the pull requests that a column names have the numbers of their rows. None if it names none."""
    words = sample.header_words
    is_numbering = words <= _PULL_WORDS | _NUMBERING and not words.isdisjoint(_PULL_WORDS) and not sample.is_flag
    matches = (_PULL_LINK.search(cell) or (is_numbering and _PULL_NUMBER.match(cell)) for cell in sample.cells)
    numbered = [(row, match[1]) for row, match in enumerate(matches) if match]
    if not numbered:
        return None
    # What identifies the rows is filled in every one of them.
    own = [other for other in samples if other is not sample and other.is_full and not is_of_another(other)]
    # With only the site-wide id beside it, the number cannot be compared; GitHub's own header then decides.
    has_long_ids = any(fold(other.header) == "id" and min(other.numbers, default=0) > 100_000 for other in own)
    if has_long_ids and sample.header.startswith("pull_request") and not any(map(_is_own_number, own)):
        return True
    return all(
        any(other.cells[row].rpartition("/")[2].lstrip("#") == number for other in own)
        for row, number in numbered[:_ROWS_COMPARED]
    )


def marks_own_rows(sample: Sample, samples: Sequence[Sample]) -> bool:
    """Whether a column called "pull request" or "merged" says that its row is one, and not that one fixed it."""
    if sample.is_issue_or_pull or "is" in sample.header_words:
        return True
    by_numbers = names_own_rows(sample, samples)
    if by_numbers is not None:
        return by_numbers
    if sample.header in ("pull_request.url", "pull_request.html_url"):  # GitHub's own
        return True
    are_objects = all(cell.startswith(("{", "<", "[object")) for cell in sample.filled)
    is_mark = sample.is_flag or sample.date_share == 1 or are_objects
    return is_mark and not is_about_fixes(samples)


def links_own_pulls(sample: Sample, samples: Sequence[Sample]) -> bool:
    """Whether a column under any header links to pull requests, each with the number of its own row."""
    holds_links = all("/" in cell and " " not in cell for cell in sample.filled)
    return holds_links and bool(names_own_rows(sample, samples))


def _is_own_number(sample: Sample) -> bool:
    return fold(sample.header) in ("number", "issuenumber", "iid")
