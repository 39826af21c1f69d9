"""Tell an issue's own columns from those of a related thing: its fix, its parent, its milestone or its author."""

import re
from collections.abc import Sequence

from srgm_core.collect import telltales as tell
from srgm_core.collect.folding import fold, word_set
from srgm_core.collect.recognition.samples import Sample

_PULL_WORDS = word_set("pr, prs, mr, pull, pulls, pullrequest, merge, mergerequest")
_OTHER_THINGS = _PULL_WORDS | word_set(
    "patch, commit, changeset, review, parent, child, subtask, epic, linked, related, milestone, sprint, comment,"
    "attachment, event, user, author, assignee, account, repo, repository"
)
_PULL_LINK = re.compile(r"/(?:pulls?|pull-?requests|merge_requests)/(\d+)")
_PULL_NUMBER = re.compile(r"^[#!]?(\d+)(?:\.0)?$")
_NUMBERING = word_set("number, num, no, nr, id, iid, by, fix, fixing, closing, linked")
_ROWS_COMPARED = 20


def is_of_another(sample: Sample) -> bool:
    """Whether the header names a related thing, as "PR state" and "milestone.closed_at" do."""
    return not sample.header_words.isdisjoint(_OTHER_THINGS)


def names_fixes(samples: Sequence[Sample]) -> bool:
    """Whether the table gives each issue's pull request. Then "merged" and the like describe that, not the row."""
    # Some data sets give a pull request a second, site-wide id under this header.
    about_pulls = [sample for sample in samples if fold(sample.header) != "pullrequestid"]
    return any(
        names_own_rows(sample, samples) is False
        for sample in about_pulls
        if not sample.header_words.isdisjoint(_PULL_WORDS) or (_holds_links(sample) and not sample.is_full)
    )


def names_own_rows(sample: Sample, samples: Sequence[Sample]) -> bool | None:
    """Whether the pull requests that a column names have the numbers of their rows. None if it names none."""
    is_numbering = sample.header_words - {"request"} <= _PULL_WORDS | _NUMBERING and not sample.is_flag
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
    if sample.share(tell.PULLS | tell.ISSUES) == 1 or "is" in sample.header_words:
        return True
    if names_fixes(samples):
        return False
    is_mark = sample.is_flag or sample.date_share == 1 or all(map(_is_object, sample.filled))
    return is_mark or bool(names_own_rows(sample, samples))


def links_own_pulls(sample: Sample, samples: Sequence[Sample]) -> bool:
    """Whether a column under any header links to pull requests, each with the number of its own row."""
    return _holds_links(sample) and bool(names_own_rows(sample, samples))


def _holds_links(sample: Sample) -> bool:
    return all("/" in cell and " " not in cell for cell in sample.filled)


def _is_own_number(sample: Sample) -> bool:
    return fold(sample.header) in ("number", "issuenumber", "iid")


def _is_object(cell: str) -> bool:
    return cell.startswith(("{", "<", "[object"))
