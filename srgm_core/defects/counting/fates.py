"""What became of each issue, and sets of bug reports with their fates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from srgm_core.basics.arrays import Floats, Ints, Mask
from srgm_core.basics.folding import fold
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
_CHOICES: dict[vocabulary.Meaning, Choice] = {
    "fixed": "count",
    "open": "ignore",
    "left": "left",
    "rejected": "rejected",
}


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
        return "count" if vocabulary.is_blank_resolution(word) else _CHOICES.get(vocabulary.resolution_fate(word))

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

    no_reason = give(statuses, *_rule_on_statuses(snapshot, book, is_bug, unresolved))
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


def _rule_on_statuses(snapshot: Snapshot, book: Rulebook, is_bug: Mask, unresolved: Mask) -> tuple[list[Ruling], Mask]:
    """The rulings, and the bugs that they decide. A closed status of unknown meaning is asked about, unless
    resolutions explain it or it is the only way to close an issue."""
    statuses, meanings = snapshot.words["status"], status_meanings(snapshot)
    closed = [word for word, meaning in meanings.items() if meaning == "closed"]
    # Where no status means fixed, the commonest is taken to. A mere number says no more than a closing date.
    commonest = [] if "fixed" in meanings.values() else closed[:1]
    usual = commonest + [word for word in closed if fold(word).isdigit()]
    unexplained = statuses.tally(is_bug & ~snapshot.words["resolution"].where(vocabulary.is_chosen_reason))
    meanings |= {word: "fixed" for word in closed if word not in unexplained or closed == commonest}
    rulings = book.rule("status", statuses, is_bug, lambda word: _CHOICES.get(meanings[word]))
    waiting = statuses.having(ruling.word for ruling in rulings if ruling.undecided and ruling.word in closed)
    return rulings, is_bug & ~(waiting & (~unresolved | statuses.having(usual)))


def status_meanings(snapshot: Snapshot) -> dict[str, vocabulary.Meaning]:
    """Each status, the commonest first, by the category and the closings that most of its issues have."""
    statuses, categories, resolutions = (snapshot.words[field] for field in ("status", "category", "resolution"))
    if statuses.is_empty:
        return {"": "fixed"}
    in_category = {name: statuses.totals(categories.having([name])) for name in categories.cells if name}
    closings = statuses.totals((snapshot.resolved != NO_DAY) | resolutions.where(vocabulary.resolution_fate))
    meanings = {}
    for status, issues in statuses.tally(snapshot.created != NO_DAY).items():
        _, category = max([(0.5, ""), *((totals[status], name) for name, totals in in_category.items())])
        meanings[status] = vocabulary.status_meaning(status, category, closings[status] > issues / 2)
    # With codes, or in another language, the closings are all that there is to go by.
    by_closings = "closed" in meanings.values() and "fixed" not in meanings.values()
    return {status: meaning or "open" for status, meaning in meanings.items()} if by_closings else meanings
