"""Apply the rules to every issue of a component, once, for all of its releases."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pyarrow as pa

from srgm_core.arrays import Mask
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.folding import fold
from srgm_core.collect.trackers import TRACKERS
from srgm_core.series import vocabulary
from srgm_core.series.columns import NO_DAY, Words, day_date, days_of
from srgm_core.series.scope import Rules, decision_key

# Under this many defects, the evidence on a release is thin.
THIN_DEFECTS = 10
# Bugzilla makes every bug name a version, so sites offer one that means "none".
_NO_VERSION = {"", "unspecified", "---", "none"}


@dataclass(frozen=True)
class Ruling:
    """Whether the issues with a word count. `usual` is the filter's own reading; None if it has none."""

    field: str
    word: str
    issues: int
    usual: bool | None
    chosen: bool | None

    @property
    def counts(self) -> bool:
        """A word that nobody has ruled on does not count."""
        return bool(self.usual if self.chosen is None else self.chosen)

    @property
    def undecided(self) -> bool:
        """Whether the user has yet to rule on an unknown word."""
        return self.usual is None and self.chosen is None


class Ledger:
    """Each issue's standing under the rules."""

    def __init__(self, dataset: Dataset, rules: Rules) -> None:
        table: pa.Table = dataset.issues
        self.dataset, self.rules = dataset, rules
        self.created, self.updated, self.resolved = (
            days_of(table[name]) for name in ("created", "updated", "resolved")
        )
        self.versions = Words.of(table["versions"])
        self.rulings: list[Ruling] = []
        decisions = Rules(dataset.count, dataset.ignore).decided(rules.decisions).decisions
        self._chosen = {decision_key(decision): counts for decision, counts in decisions.items()}
        labels = Words.of(table["labels"])
        self.is_bug = self._bugs(Words.of(table["type"]), labels)
        self.is_open, self.is_fixed = self._outcomes(table, labels)
        self.is_wanted = self._wanted(Words.of(table["priority"]), Words.of(table["components"]), labels)
        self.is_defect = self.is_bug & self.is_fixed & self.is_wanted

    def _rule(self, field: str, words: Words, among: Mask, usual: Callable[[str], bool | None]) -> Mask:
        """Rule on each word that the rows `among` have, and give the rows with a word that counts."""
        rulings = [
            Ruling(field, word, issues, usual(word), self._chosen.get((field, word.casefold())))
            for word, issues in words.tally(among).items()
            if word or not field.endswith("label")
        ]
        self.rulings += rulings
        return words.having(ruling.word for ruling in rulings if ruling.counts)

    def _bugs(self, types: Words, labels: Words) -> Mask:
        """The type decides; labels decide for an issue without one."""
        untyped = types.having([""])
        by_label = TRACKERS[self.dataset.tracker].labelled or (
            self.dataset.tracker != "sourceforge" and any(map(vocabulary.label_means_bug, labels.tally(untyped)))
        )
        self.all_taken_as_bugs = types.is_empty and not by_label

        def usual(word: str) -> bool | None:
            if word:
                return vocabulary.type_is_bug(word)
            return False if by_label else types.is_empty or None

        typed = self._rule("type", types, np.ones_like(untyped), usual)
        return typed | (untyped & self._rule("label", labels, untyped, vocabulary.label_means_bug))

    def _outcomes(self, table: pa.Table, labels: Words) -> tuple[Mask, Mask]:
        """Which issues are open, and which are fixed. The rest were closed without a fix."""
        statuses, resolutions = Words.of(table["status"]), Words.of(table["resolution"])
        unresolved = resolutions.where(vocabulary.is_blank_resolution)
        states = self._states(statuses, Words.of(table["category"]))
        done = self._rule("status", statuses, self.is_bug, lambda word: states[word] and states[word] == "done")
        is_open = ~done & statuses.where(lambda word: states[word] in ("open", None))
        if statuses.is_empty:
            closed = ~unresolved | (self.resolved != NO_DAY)
            is_open = ~closed & closed.any()
            done &= ~is_open
        self.closed_means_fixed = TRACKERS[self.dataset.tracker].labelled or bool(unresolved.all())

        def usual(word: str) -> bool | None:
            if vocabulary.is_blank_resolution(word):
                return self.closed_means_fixed or None
            return vocabulary.resolution_is_fixed(word)

        fixed = done & self._rule("resolution", resolutions, self.is_bug & done, usual)
        if self.closed_means_fixed:
            fixed &= ~self._rule("not-fixed-label", labels, self.is_bug & done, vocabulary.label_means_not_fixed)
        return is_open, fixed

    @staticmethod
    def _states(statuses: Words, categories: Words) -> Mapping[str, vocabulary.State | None]:
        """A status that the vocabulary lacks takes the category that the tracker gave it."""
        states: dict[str, vocabulary.State | None] = {}
        for category in categories.cells:
            for word in statuses.tally(categories.having([category])):
                states[word] = vocabulary.state_of(word) or states.get(word) or vocabulary.state_of(category)
        return {"": "done"} if statuses.is_empty else states

    def _wanted(self, priorities: Words, components: Words, labels: Words) -> Mask:
        severe_only = self.rules.severe_only
        self.has_priorities = not priorities.is_empty or any(map(vocabulary.is_severe, labels.cells_by_word))
        wanted = self._rule(
            "priority", priorities, self.is_bug, lambda word: not severe_only or vocabulary.is_severe(word)
        )
        if severe_only and priorities.is_empty:
            wanted |= labels.where(vocabulary.is_severe)
        return wanted & self._rule("component", components, self.is_bug, lambda _: True)

    @property
    def undecided(self) -> list[Ruling]:
        """The unknown words that wait for the user's decision."""
        return [ruling for ruling in self.rulings if ruling.undecided]

    @cached_property
    def unused_decisions(self) -> list[str]:
        """The user's decisions that name no word in the data, as a misspelt one would."""
        used = {(ruling.field, ruling.word.casefold()) for ruling in self.rulings}
        return [one for one in self.rules.decisions if decision_key(one) not in used]

    @cached_property
    def named_versions(self) -> dict[str, int]:
        """The number of fixed defects of every version that an issue names."""
        defects = self.versions.tally(self.is_defect)
        return {name: defects.get(name, 0) for name in self.versions.cells_by_word if fold(name) not in _NO_VERSION}

    @cached_property
    def has_version(self) -> Mask:
        """The issues that name an affected version."""
        return self.versions.having(self.named_versions)

    @cached_property
    def releases(self) -> list[str]:
        """The affected versions, or else the dated releases: the highest first, and those with few defects last."""
        versions = self.named_versions

        def standing(name: str) -> tuple[bool, list[tuple[int, str]]]:
            return versions.get(name, 0) >= THIN_DEFECTS, version_order(name)

        return sorted(versions or self.dataset.release_dates, key=standing, reverse=True)

    @cached_property
    def latest(self) -> date:
        """The latest date in the import."""
        seen = day_date(max(days.max(initial=0) for days in (self.created, self.updated, self.resolved)))
        return max(seen, self.dataset.observed_until or seen)


def version_order(name: str) -> list[tuple[int, str]]:
    """Sorts 1.9 before 1.10."""
    return [(len(part.lstrip("0")), part) if part.isdigit() else (-1, part) for part in re.findall(r"\d+|\D+", name)]
