"""Which issues are bugs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from srgm_core.basics.arrays import Mask
from srgm_core.collect.trackers import TRACKERS
from srgm_core.series import vocabulary
from srgm_core.series.rulings import Rulebook
from srgm_core.series.snapshot import Snapshot

# Here a label such as "ui-bug" on one issue says nothing of the others.
_LABELS_ARE_TOPICS = ("sourceforge", "jira")


@dataclass(frozen=True)
class Kinds:
    """For each issue of a snapshot, whether it is a bug, and whether nothing says what kind it is."""

    is_bug: Mask
    is_unmarked: Mask
    sorted_by_label: bool
    # Set where neither types nor labels tell the bugs.
    all_taken_as_bugs: bool


KindRule = Callable[[Snapshot, Rulebook], Kinds]


def kinds_as_marked(snapshot: Snapshot, book: Rulebook) -> Kinds:
    """The type decides. For an issue without one the labels do, if the project sorts its issues by them."""
    types, labels, tracker = snapshot.words["type"], snapshot.words["labels"], snapshot.dataset.tracker
    untyped = types.having([""])
    sorted_by_label = (TRACKERS[tracker].labelled and not types.is_empty) or any(
        book.chosen("label", label) == "count"
        or (tracker not in _LABELS_ARE_TOPICS and vocabulary.label_marks_kind(label))
        for label in labels.tally(untyped)
    )
    all_taken_as_bugs = types.is_empty and not sorted_by_label

    def type_is_bug(word: str) -> bool | None:
        if word:
            return vocabulary.type_is_bug(word)
        return False if sorted_by_label else types.is_empty or None

    def names_a_bug(label: str) -> bool:
        chosen = book.chosen("label", label)
        return chosen == "count" if chosen else vocabulary.label_marks_kind(label)

    def means_bug(label: str) -> bool | None:
        return None if label in unknown else vocabulary.label_means_bug(label)

    other_kind = labels.where(vocabulary.label_means_other_kind)
    # An unknown kind matters only on an issue that has no known one.
    undecided = untyped & ~other_kind & ~labels.where(vocabulary.label_means_bug)
    unknown = vocabulary.unknown_kinds(labels.cells_by_word).intersection(labels.tally(undecided))
    other_kind |= labels.having(label for label in unknown if book.chosen("label", label) == "ignore")
    by_type = book.counting("type", types, np.ones_like(untyped), type_is_bug)
    if all_taken_as_bugs and tracker != "sourceforge":
        by_type &= ~other_kind
    by_label = untyped & book.counting("label", labels, untyped, means_bug)
    # A kind that is named outweighs a symptom: "enhancement" with "crash" is a request.
    is_bug = by_type | (by_label & (labels.where(names_a_bug) | ~other_kind))
    is_unmarked = untyped & ~is_bug & ~other_kind & sorted_by_label
    return Kinds(is_bug, is_unmarked, sorted_by_label, all_taken_as_bugs)
