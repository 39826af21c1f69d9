"""What became of each issue, and sets of bug reports with their fates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import NO_DAY, Words
from srgm_core.defects.counting.rulings import Fate, Rulebook, Ruling
from srgm_core.defects.counting.scope import Choice
from srgm_core.defects.counting.snapshot import Snapshot
from srgm_core.trackers.fields.dialects import TRACKERS

Fates = NDArray[np.int8]

# A report that stood open for longer was not thrown out at triage: closing it for no reason sweeps the backlog.
_SWEPT_AFTER_DAYS = 90
# Where closings seldom have a reason, its lack says nothing.
_CLOSINGS_OF_A_HABIT, _MOST_WITHOUT_REASON = 10, 0.05


def is_unfixed(fates: Fates) -> Mask:
    """Which are real defects that are still there: open, or left."""
    return (fates == Fate.OPEN) | (fates == Fate.LEFT)


@dataclass(frozen=True)
class Reports:
    """Each report's row in the snapshot, its age in days, its fate, and how much of a defect it counts for."""

    rows: Ints
    ages: Ints
    fates: Fates
    weights: Floats

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, chosen: Mask | Ints) -> "Reports":
        return Reports(self.rows[chosen], self.ages[chosen], self.fates[chosen], self.weights[chosen])

    def within(self, weeks: float) -> "Reports":
        """Those that are younger than so many weeks."""
        return self.where(self.ages < 7 * weeks)

    def count(self, fate: Fate) -> int:
        return int((self.fates == fate).sum())

    @property
    def total(self) -> float:
        """The number of defects that they are expected to hold."""
        return float(self.weights.sum())

    @property
    def oldest_first(self) -> "Reports":
        return self.where(np.argsort(-self.ages, kind="stable"))

    @property
    def real(self) -> "Reports":
        """Those that were not rejected."""
        return self.where(self.fates != Fate.REJECTED)

    @property
    def unfixed(self) -> "Reports":
        return self.where(is_unfixed(self.fates))

    @property
    def fixed(self) -> "Reports":
        return self.where(self.fates == Fate.FIXED)


def fates_of(snapshot: Snapshot, book: Rulebook, is_bug: Mask, swept_are_left: bool) -> Fates:
    """Each issue's fate, by its status and then its resolution. Labels decide where those give no reason."""
    statuses, resolutions, labels = (snapshot.words[field] for field in ("status", "resolution", "labels"))
    unresolved = resolutions.where(vocabulary.is_blank_resolution)
    closed_means_fixed = unresolved | TRACKERS[snapshot.dataset.tracker].labelled

    def usual_resolution(word: str) -> Choice | None:
        if vocabulary.is_blank_resolution(word):
            return "count"
        fate = vocabulary.resolution_fate(word)
        return "count" if fate == "fixed" else fate

    def usual_label(label: str) -> Choice:
        fate = vocabulary.label_fate(label)
        return "ignore" if fate is None or fate == "fixed" else fate

    fates = np.full(len(is_bug), Fate.FIXED, dtype=np.int8)
    is_swept = swept_are_left & (snapshot.resolved - snapshot.created > _SWEPT_AFTER_DAYS)

    def give(words: Words, rulings: Sequence[Ruling], among: Mask) -> Mask:
        """Give the rulings' fates, rejected outweighing left. Returns the rows whose word gives no reason."""
        vague = [ruling.word for ruling in rulings if _rejects_for_no_reason(ruling)]
        no_reason = words.having(vague) & among
        fates[no_reason] = np.where(is_swept[no_reason], Fate.LEFT, Fate.REJECTED)
        for fate in (Fate.OPEN, Fate.LEFT, Fate.REJECTED):
            giving = [ruling.word for ruling in rulings if ruling.fate is fate and ruling.word not in vague]
            fates[words.having(giving) & among] = fate
        return no_reason

    no_reason = give(statuses, book.rule("status", statuses, is_bug, usual_statuses(snapshot).__getitem__), is_bug)
    has_closing = ~unresolved | (snapshot.resolved != NO_DAY)
    if statuses.is_empty and (has_closing | snapshot.closed_later).any():
        fates[~has_closing] = Fate.OPEN

    closed = (is_bug & (fates == Fate.FIXED)) | (no_reason & ~unresolved)
    no_reason &= unresolved
    no_reason |= give(resolutions, book.rule("resolution", resolutions, closed, usual_resolution), closed)
    says_fixed = statuses.where(lambda word: vocabulary.resolution_fate(word) == "fixed")
    swept = closed & unresolved & is_swept & ~says_fixed
    if not book.chosen("resolution", "") and _gives_reasons(snapshot, closed & ~swept, unresolved, swept):
        fates[swept] = Fate.LEFT
    open_to_labels = no_reason | swept | (closed & (fates == Fate.FIXED) & closed_means_fixed)
    give(labels, book.rule("not-fixed-label", labels, open_to_labels, usual_label), open_to_labels)
    return fates


def _gives_reasons(snapshot: Snapshot, others: Mask, unresolved: Mask, suspects: Mask) -> bool:
    """Whether closings nearly always had a resolution before the first of the `suspects` was closed without one."""
    if not suspects.any():
        return False
    earlier = others & (snapshot.resolved != NO_DAY) & (snapshot.resolved <= snapshot.resolved[suspects].min())
    return bool(earlier.sum() >= _CLOSINGS_OF_A_HABIT and unresolved[earlier].mean() <= _MOST_WITHOUT_REASON)


def _rejects_for_no_reason(ruling: Ruling) -> bool:
    return ruling.fate is Fate.REJECTED and not ruling.chosen and vocabulary.gives_no_reason(ruling.word)


def usual_statuses(snapshot: Snapshot) -> Mapping[str, Choice | None]:
    """The reading of each status. One that the vocabulary lacks takes the category that the tracker gave it."""
    statuses, categories = snapshot.words["status"], snapshot.words["category"]
    if statuses.is_empty:
        return {"": "count"}
    states: dict[str, vocabulary.State | None] = {}
    for category in sorted(categories.cells):
        for word in statuses.tally(categories.having([category])):
            states[word] = vocabulary.state_of(word) or states.get(word) or vocabulary.state_of(category)
    choices: dict[vocabulary.State | None, Choice] = {"done": "count", "open": "ignore", "declined": "rejected"}
    return {
        word: "left" if state == "declined" and vocabulary.resolution_fate(word) == "left" else choices.get(state)
        for word, state in states.items()
    }
