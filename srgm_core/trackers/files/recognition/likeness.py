"""How much a column looks like a field, by its values and by the words in its header."""

import re
from collections import Counter
from enum import IntEnum

from srgm_core.basics.folding import fold, folded, tokens
from srgm_core.trackers.fields import telltales as tell
from srgm_core.trackers.fields.headers import ISSUE_ALIASES
from srgm_core.trackers.files.recognition.samples import Sample
from srgm_core.trackers.issues.issue_links import read_link
from srgm_core.trackers.issues.list_cells import part_labels


class Likeness(IntEnum):
    """The user is asked about a MAYBE. SURE is told by the values alone, and NAMED by the header as well."""

    NO = 0
    MAYBE = 1
    SURE = 2
    NAMED = 3


_HINTS = {
    "type": folded("type, kind, category, class, classification, nature, sort, art, genre, issuetype, typ, tipo, тип"),
    "status": folded("status, state, stage, phase, workflow, column, progress"),
    "resolution": folded("reason, resolution, outcome, disposition, closure, verdict, substatus, grund, motif, motivo"),
}
_AROUND_A_CODE = re.compile("^(fk|id|cod(e|igo)?)|(id|code|cd|key|fk|nr|no|ref)$")
# Columns about something other than the issue's own kind and fate.
_BESIDE_THE_POINT = folded(
    "assignee, assigned, reporter, author, creator, owner, user, by, contact, project, product, repository, repo, team,"
    "parent, epic, link, linked, sprint, iteration, milestone, version, build, os, platform, hardware, browser, cause,"
    "environment, description, body, comment, comments, note, notes, lock, view, reproducibility, security, sla, mime,"
    "reproduzierbarkeit, reproductibilité, risk, approval, approvals, attachment, branch, module, area, language, found"
)
_PULL_NODES = ("PR_", "MDExOlB1bGxSZXF1ZXN0")


def is_beside_the_point(sample: Sample) -> bool:
    """Whether the header shows that a column cannot change the count."""
    return not sample.header_words.isdisjoint(_BESIDE_THE_POINT)


def _hints(sample: Sample, field: str) -> bool:
    """Whether the header has a word of the field's hints, or ends in one of the first two, as "bugtype" does."""
    return not sample.header_words.isdisjoint(_HINTS[field]) or fold(sample.header).endswith(_HINTS[field][:2])


def _holds_codes(sample: Sample, field: str) -> bool:
    """Whether a few values of any shape stand under a header such as tracker_id, workflow_state_id or kind."""
    name = _AROUND_A_CODE.sub("", fold(sample.header))
    is_named = _hints(sample, field) if name != fold(sample.header) else name in _HINTS[field][:3]
    return 1 < len(sample.words) < max(len(sample.filled), 3) and (is_named or name in ISSUE_ALIASES[field])


def like_type(sample: Sample) -> Likeness:
    """A type holds words such as bug, task and feature, or yes and no under a header such as "Is bug"."""
    is_hinted = _hints(sample, "type")
    if sample.is_flag:
        return Likeness.NAMED if fold(sample.header).removeprefix("is") in tell.BUGS else Likeness.NO
    if sample.has(tell.BUGS) or (is_hinted and sample.has({"error"}) and sample.has(tell.TYPES)):
        by_values = Likeness.SURE if sample.share(tell.TYPES) > 0.5 else Likeness.MAYBE
        return Likeness.NAMED if is_hinted else by_values
    if not sample.is_choice:
        return Likeness.NO
    is_likely = names_a_bug(sample) or sample.has(tell.REQUESTS) or sample.share(tell.TYPES) >= 0.3
    return Likeness.MAYBE if is_likely else Likeness.NO


def names_a_bug(sample: Sample) -> bool:
    """Whether "bug" or the like is a word of any cell."""
    return any(not tell.BUGS.isdisjoint(tokens(cell[:500])) for cell in set(sample.filled))


def is_named_as_type(sample: Sample) -> bool:
    """Whether a column such as Kind holds unknown words or codes. "Defect category" only classifies defects."""
    is_named = (sample.is_choice and _hints(sample, "type")) or _holds_codes(sample, "type")
    return is_named and tell.BUGS.isdisjoint(sample.header_words)


def like_status(sample: Sample) -> Likeness:
    """A status holds words such as open and closed, or yes and no under a header such as "Closed"."""
    if sample.is_flag:
        return like_state_flag(sample)
    is_hinted = _hints(sample, "status")
    share = sample.share(tell.OPEN | tell.CLOSED | tell.FIXED | tell.NOT_FIXED)
    if sample.has(tell.OPEN | {"closed"}) and (is_hinted or share >= 0.8):
        return Likeness.NAMED if is_hinted else Likeness.SURE
    is_likely = sample.is_choice and (is_hinted or sample.has(tell.OPEN | tell.CLOSED))
    return Likeness.MAYBE if is_likely or _holds_codes(sample, "status") else Likeness.NO


def like_state_flag(sample: Sample) -> Likeness:
    """Beside a status in the project's own words, such a flag says which of them mean closed."""
    return Likeness.NAMED if sample.is_flag and tell.flagged_state(sample.header) else Likeness.NO


def like_resolution(sample: Sample) -> Likeness:
    """A resolution holds words such as fixed, duplicate and won't fix."""
    is_hinted = _hints(sample, "resolution")
    if is_hinted and sample.has(tell.NOT_FIXED | tell.FIXED):
        return Likeness.NAMED
    if sample.has(tell.NOT_FIXED):
        is_mostly = sample.share(tell.NOT_FIXED | tell.FIXED | tell.OPEN) > 0.5
        return Likeness.SURE if is_mostly else Likeness.MAYBE
    if sample.is_flag:
        is_up = sample.has(tell.YES) and fold(sample.header).removeprefix("is") in tell.NOT_FIXED
        return Likeness.NAMED if is_up else Likeness.NO
    declines = sample.is_choice and any(word.endswith(tuple(tell.NOT_FIXED)) for word in sample.words)
    is_wordy = sample.filled and not sample.numbers and not sample.date_share
    is_reason = (is_hinted and is_wordy) or _holds_codes(sample, "resolution")
    return Likeness.MAYBE if declines or is_reason or sample.has({"fixed"}) else Likeness.NO


def like_labels(sample: Sample) -> Likeness:
    """Labels are lists of short names, with bug or duplicate among them."""
    cells = Counter(sample.filled[:300])
    lists = {cell: [name.strip() for name in part_labels(cell[:2000])] for cell in cells}
    if all(names == [cell] for cell, names in lists.items()):
        return Likeness.NO
    known = tell.BUGS | tell.NOT_FIXED
    telling = sum(
        count
        for cell, count in cells.items()
        if any(fold(re.split("[:/]", name)[-1]) in known for name in lists[cell] if len(name) < 40)
    )
    return Likeness.SURE if telling > 0.1 * cells.total() else Likeness.NO


def has_a_label_in_each_row(sample: Sample, keys: Sample) -> bool:
    """Whether a column names bugs in a word or two, and differs between the rows that repeat an issue."""
    pairs = {(key, cell) for key, cell in zip(keys.cells, sample.cells, strict=True) if key}
    varies = len(pairs) > 1.1 * len({key for key, _ in pairs})
    return varies and any(fold(re.split("[:/]", cell)[-1]) in tell.BUGS for cell in set(sample.filled))


def like_link(sample: Sample) -> Likeness:
    """Each row's link to itself. A column of other links, such as Bugzilla's URL, has gaps or unknown forms."""
    if not sample.is_full or not all(cell[:4] == "http" for cell in sample.filled):
        return Likeness.NO
    links = [read_link(stem) for stem in {cell.rstrip("0123456789") for cell in sample.filled}]
    if not links or not all(link.home for link in links) or len(set(sample.filled)) < len(sample.filled) / 3:
        return Likeness.NO
    kinds = {link.is_pull for link in links}
    if kinds == {True}:  # only pull requests: these may be the fixes of the issues
        return Likeness.MAYBE
    return Likeness.SURE if kinds == {False} else Likeness.NAMED


def like_pull_flag(sample: Sample) -> Likeness:
    """Issue or pull request in words, GitHub's node ids, or a yes or no under a header that names pull requests."""
    if sample.has(tell.PULLS) and sample.is_issue_or_pull:
        return Likeness.NAMED
    if "node" in fold(sample.header) and any(cell.startswith(_PULL_NODES) for cell in sample.filled):
        return Likeness.SURE
    name, has_gaps = fold(sample.header), 0 < len(sample.filled) < len(sample.cells)
    if sample.share({"true", "false"}) == 1 and (name == "isissue" or (name in tell.OF_PULLS_ONLY and has_gaps)):
        return Likeness.SURE
    if name == "pullrequestid" and has_gaps:
        return Likeness.MAYBE
    is_hinted = not sample.header_words.isdisjoint(tell.PULLS) or "pullrequest" in fold(sample.header)
    is_about_a_fix = not sample.header_words.isdisjoint(("has", "with", "linked", "fixed", "closed"))
    if is_hinted and sample.is_flag and sample.has(tell.YES) and not is_about_a_fix:
        return Likeness.MAYBE
    return Likeness.MAYBE if sample.has(tell.PULLS) and sample.has(tell.ISSUES) else Likeness.NO
