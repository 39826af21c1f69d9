"""Which issues are bugs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.rulings import Rulebook
from srgm_core.defects.counting.snapshot import Snapshot
from srgm_core.defects.titles.chances import chances_of
from srgm_core.trackers.fields.dialects import TRACKERS

# Of the marked issues of a typical GitHub project; and the standard score at which an 80% range ends.
_USUAL_BUG_SHARE, _END_OF_RANGE = 0.4, 1.28


@dataclass(frozen=True)
class Kinds:
    """Whether each issue of a snapshot is a bug, and how that was told."""

    # By the papers' filter, which the seven steps keep to.
    is_bug: Mask
    # Whether neither a type nor a label says what it is.
    is_unmarked: Mask
    # The chance of being a bug with which it counts in the forecast.
    chances: Floats
    sorted_by_label: bool = False
    # Set where neither types nor labels tell the bugs, so that the papers' filter lets every issue through.
    all_taken_as_bugs: bool = False
    # Whether titles gave the chances, and the standard deviation of the logarithm of their sum.
    by_titles: bool = False
    error: float = 0.0

    @cached_property
    def is_sure(self) -> Mask:
        """The bugs that need no estimate."""
        return self.is_bug & (self.chances == 1)

    @property
    def most_bugs(self) -> float:
        """The bugs at the upper end of the estimate's range."""
        estimated = self.chances[~self.is_sure].sum() * math.exp(_END_OF_RANGE * self.error)
        return float(self.is_sure.sum() + min(estimated, (self.chances[~self.is_sure] > 0).sum()))

    @property
    def counts(self) -> dict[str, float]:
        return {
            "marked_bugs": int((self.is_bug & ~self.is_unmarked).sum()),
            "marked_other": int((~self.is_bug & ~self.is_unmarked).sum()),
            "unmarked": int(self.is_unmarked.sum()),
            "probable_bugs": round(float(self.chances[self.is_unmarked].sum()), 2),
        }


KindRule = Callable[[Snapshot, Rulebook], Kinds]


def kinds_as_marked(snapshot: Snapshot, book: Rulebook) -> Kinds:
    """The type decides. For an issue without one the labels do, if the project sorts its issues by them."""
    types, labels, tracker = snapshot.words["type"], snapshot.words["labels"], snapshot.dataset.tracker
    untyped = types.having([""])
    in_series = vocabulary.kinds_in_series(labels.cells_by_word)
    sorted_by_label = (TRACKERS[tracker].labelled and not types.is_empty) or any(
        book.chosen("label", label) == "count"
        or (not TRACKERS[tracker].labels_are_topics and (in_series.get(label) or vocabulary.label_marks_kind(label)))
        for label in labels.tally(untyped)
    )
    all_taken_as_bugs = types.is_empty and not sorted_by_label

    def type_is_bug(word: str) -> bool | None:
        return vocabulary.type_is_bug(word) if word else all_taken_as_bugs

    def names_a_bug(label: str) -> bool:
        chosen = book.chosen("label", label)
        return chosen == "count" if chosen else vocabulary.label_marks_kind(label)

    def means_bug(label: str) -> bool:
        return in_series.get(label) or vocabulary.label_means_bug(label)

    other_kind = labels.where(vocabulary.label_means_other_kind)
    # An unknown kind matters only on an issue that has no known one.
    undecided = untyped & ~other_kind & ~labels.where(means_bug)
    unknown = in_series.keys() & labels.tally(undecided)
    other_kind |= labels.having(label for label in unknown if book.chosen("label", label) == "ignore")
    by_type = book.counting("type", types, np.ones_like(untyped), type_is_bug)
    if all_taken_as_bugs and tracker != "sourceforge":  # there the list is one of bugs, whatever its labels say
        by_type &= ~other_kind
    by_label = untyped & book.counting(
        "label", labels, untyped, lambda label: None if label in unknown else means_bug(label)
    )
    # A kind that is named outweighs a symptom: "enhancement" with "crash" is a request.
    is_bug = by_type | (by_label & (labels.where(names_a_bug) | ~other_kind))
    ruled_out = other_kind | labels.where(lambda label: book.chosen("label", label) == "ignore")
    is_unmarked = untyped & ~by_label & ~ruled_out
    # The user has said what an empty type means; or the tracker is one of bugs alone, as SourceForge's are.
    if book.chosen("type", "") or (all_taken_as_bugs and TRACKERS[tracker].holds_only_bugs):
        is_unmarked = np.zeros_like(untyped)
    return Kinds(is_bug, is_unmarked, is_bug.astype(float), sorted_by_label, all_taken_as_bugs)


def kinds_with_estimate(snapshot: Snapshot, book: Rulebook) -> Kinds:
    """An unmarked issue counts by its title, adjusted to the project's own marked issues."""
    kinds = kinds_as_marked(snapshot, book)
    if not kinds.is_unmarked.any():
        return kinds
    scores, is_marked = snapshot.titles.scores, ~kinds.is_unmarked
    estimate = chances_of(scores, kinds.is_bug & is_marked, ~kinds.is_bug & is_marked)
    by_titles = not np.isnan(scores[kinds.is_unmarked]).all()
    if kinds.all_taken_as_bugs and not by_titles:
        return kinds  # nothing to estimate from: a bare table of issues is most often one of bugs
    error = estimate.error if by_titles else max(estimate.error, _error_of_a_low_share(estimate.values[~is_marked]))
    return replace(kinds, chances=estimate.values, by_titles=by_titles, error=error)


def _error_of_a_low_share(chances: Floats) -> float:
    """A project that marks few bugs may just not mark them, so the range must reach up to the usual share."""
    return math.log(_USUAL_BUG_SHARE / max(float(chances.mean()), 1e-3)) / _END_OF_RANGE


def kinds_counting_all(snapshot: Snapshot, book: Rulebook) -> Kinds:
    """Every unmarked issue is taken for a bug."""
    kinds = kinds_as_marked(snapshot, book)
    return replace(kinds, chances=(kinds.is_bug | kinds.is_unmarked).astype(float))


# By the choice for --unmarked.
KIND_RULES: dict[str, KindRule] = {
    "estimate": kinds_with_estimate,
    "ignore": kinds_as_marked,
    "count": kinds_counting_all,
}
