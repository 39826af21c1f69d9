"""How each word of a tracker is read: by the vocabulary, or as the user chose."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from srgm_core.basics.arrays import Mask
from srgm_core.defects.counting.columns import Words
from srgm_core.defects.counting.scope import Choice, Rules, decision_key


class Fate(IntEnum):
    """What became of a bug report. All but a rejected one are real defects."""

    FIXED = 0
    OPEN = 1
    # Closed with the defect still there.
    LEFT = 2
    REJECTED = 3


@dataclass(frozen=True)
class Ruling:
    """The reading of one word. `usual` is the filter's own, None if it has none; `chosen` is the user's."""

    field: str
    word: str
    issues: int
    usual: Choice | None
    chosen: Choice | None

    @property
    def key(self) -> str:
        """As a decision names it: "field:word"."""
        return f"{self.field}:{self.word}"

    @property
    def choice(self) -> Choice | None:
        """The reading that applies."""
        return self.chosen or self.usual

    @property
    def counts(self) -> bool:
        """A word that nobody has ruled on does not count."""
        return self.choice == "count"

    @property
    def undecided(self) -> bool:
        """Whether the user has yet to rule on an unknown word."""
        return self.choice is None

    @property
    def fate(self) -> Fate | None:
        """What a status, a resolution or a label says of a report. None leaves it to the report's other words."""
        unfixed = Fate.LEFT if self.usual == "left" else Fate.REJECTED
        match self.field, self.choice:
            case _, "left":
                return Fate.LEFT
            case _, "rejected":
                return Fate.REJECTED
            case "status", "count":
                return None
            case "status", _:
                return Fate.OPEN
            case "resolution", _:
                return Fate.FIXED if self.counts else unfixed
            case "not-fixed-label", "count":
                return unfixed
        return None


class Rulebook:
    """The user's decisions, and a record of every word that was read."""

    def __init__(self, rules: Rules) -> None:
        self._chosen = {decision_key(decision): choice for decision, choice in rules.decisions.items()}
        self.rulings: list[Ruling] = []

    def chosen(self, field: str, word: str) -> Choice | None:
        """The user's decision on a word."""
        return self._chosen.get((field, word.strip().casefold()))

    def rule(self, field: str, words: Words, among: Mask, usual: Callable[[str], Choice | None]) -> list[Ruling]:
        """Rule on each word that the rows `among` have."""
        rulings = [
            Ruling(field, word, issues, usual(word), self.chosen(field, word))
            for word, issues in words.tally(among).items()
            if word or not field.endswith("label")
        ]
        self.rulings += rulings
        return rulings

    def counting(self, field: str, words: Words, among: Mask, counts: Callable[[str], bool | None]) -> Mask:
        """The rows with a word that counts."""
        choices: dict[bool | None, Choice] = {True: "count", False: "ignore"}
        rulings = self.rule(field, words, among, lambda word: choices.get(counts(word)))
        return words.having(ruling.word for ruling in rulings if ruling.counts)
