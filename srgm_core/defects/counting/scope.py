"""Which defects make the series, and from when to when."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from srgm_core.basics.errors import InputError, require_between, require_one_of
from srgm_core.basics.formatting import listing, quoted
from srgm_core.trackers.dataset import Dataset

CLOCKS = {"created": "Reported", "updated": "Last updated", "fixed": "Fixed"}
RULE_FIELDS = ("type", "label", "status", "resolution", "not-fixed-label", "priority", "component")
PART_FIELDS = ("label", "component", "title")
UNMARKED = ("estimate", "ignore", "count")
SWEEPS = ("left", "fixed")
EARLIEST, LATEST = date(1970, 1, 1), date(2099, 12, 31)
Choice = Literal["count", "ignore", "left", "rejected"]
# The fields whose words can say why a report was closed.
CLOSING_FIELDS = ("status", "resolution", "not-fixed-label")
USUAL_AHEAD = 26
SUBJECT_OPTIONS = ("release", "line", "rolling", "current")


@dataclass(frozen=True)
class Rules:
    """Which issues count. The lists change the filter's own reading of words, each as "field:word"."""

    count: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    severe_only: bool = False
    left: tuple[str, ...] = ()
    rejected: tuple[str, ...] = ()
    # The parts that the team uses, each as "field:word". With none, the whole component counts.
    only: tuple[str, ...] = ()
    # What the forecast does with the issues that have no kind.
    unmarked: str = "estimate"
    # What old reports count as, where they were closed in bulk with no sign of a fix.
    sweeps: str = "left"
    # No option sets these. They are off to follow up a decision that was recorded under another definition,
    # and the second also in the replay of the hidden defects.
    swept_are_left: bool = True
    unreleased_are_known: bool = True

    def __post_init__(self) -> None:
        require_one_of("choice for --unmarked", self.unmarked, UNMARKED)
        require_one_of("choice for --sweeps", self.sweeps, SWEEPS)
        for field, word in map(decision_key, self.only):
            if not word:
                raise InputError(f"{field!r} does not name a part. Write it as field:word, like label:io.fits.")
            require_one_of("field of a part", field, PART_FIELDS)
        for decision, choice in self.decisions.items():
            field, colon, _ = decision.partition(":")
            if not colon:
                raise InputError(f"{decision!r} does not name its field. Write it as field:word, like type:Incident.")
            gives_fate = choice in ("left", "rejected")
            require_one_of("field", field, (*CLOSING_FIELDS, "label") if gives_fate else RULE_FIELDS)

    @classmethod
    def kept_with(cls, dataset: Dataset) -> "Rules":
        """The rules that are stored with a component."""
        return cls(dataset.count, dataset.ignore, left=dataset.left, rejected=dataset.rejected)

    @property
    def title_words(self) -> tuple[str, ...]:
        """The parts in use that are only a word of the titles."""
        return tuple(word for field, word in map(decision_key, self.only) if field == "title")

    @property
    def parts_named(self) -> str:
        """The parts in use, for a title: io.fits, table and “cube”. A word of the titles stands in quotes."""
        parts = [part.partition(":") for part in self.only]
        return listing([quoted(word, 30) if field == "title" else word for field, _, word in parts], most=5)

    @property
    def lists(self) -> dict[Choice, tuple[str, ...]]:
        """The words under each choice."""
        return {"count": self.count, "ignore": self.ignore, "left": self.left, "rejected": self.rejected}

    @property
    def decisions(self) -> dict[str, Choice]:
        """The choice for each "field:word"."""
        return {_in_full(word, choice): choice for choice, words in self.lists.items() for word in words}

    def decided(self, decisions: Mapping[str, Choice]) -> "Rules":
        """These rules with further decisions, which replace any on the same words."""
        merged = {decision_key(word): (word, choice) for word, choice in [*self.decisions.items(), *decisions.items()]}
        count, ignore, left, rejected = (
            tuple(word for word, choice in merged.values() if choice == side) for side in self.lists
        )
        return replace(self, count=count, ignore=ignore, left=left, rejected=rejected)


def _in_full(decision: str, choice: Choice) -> str:
    """A label that is given a fate is one that means "not fixed"."""
    return f"not-fixed-{decision}" if choice in ("left", "rejected") and decision.startswith("label:") else decision


def decision_key(decision: str) -> tuple[str, str]:
    """A decision's field and word, regardless of letter case."""
    field, _, word = decision.partition(":")
    return field, word.strip().casefold()


@dataclass(frozen=True)
class Scope:
    """What the verdict is about, and its dates. None leaves each to the data."""

    release: str | None = None
    release_date: date | None = None
    as_of: date | None = None
    until: int | None = None
    # Starts the clock on another day than the release's.
    start: date | None = None
    # Without affected versions: the release owns all later reports, not only those before the next release.
    to_end: bool = False
    clock: str = "created"
    line: str | None = None
    rolling: bool = False
    current: bool = False
    # On rolling use, the hidden defects are those of so many coming weeks.
    ahead: int = USUAL_AHEAD
    # Leaves out the known defects that are older than so many weeks.
    known_within: int | None = None

    def __post_init__(self) -> None:
        given = [f"--{name}" for name in SUBJECT_OPTIONS if getattr(self, name)]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} each say what to judge. Give one of them.")
        require_between("The weeks ahead (--ahead)", self.ahead, 4, 104)
        require_between("The age of the known defects in weeks (--known-within)", self.known_within, 1, 5000)
        require_one_of("clock", self.clock, CLOCKS)
        require_between("The last week (--until)", self.until, 1, 5000)
        if self.as_of and self.until:
            raise InputError("Both an as-of date and a last week end the series. Give --as-of or --until, not both.")
        for day in filter(None, (self.release_date, self.as_of, self.start)):
            if not EARLIEST <= day <= LATEST:
                raise InputError(f"The date {day} is out of range. Give one from {EARLIEST.year} to {LATEST.year}.")
