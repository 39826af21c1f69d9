"""Apply the rules to every issue of a component, once, for all of its releases."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.collect.dataset import SEPARATOR, Dataset
from srgm_core.collect.folding import fold
from srgm_core.collect.trackers import TRACKERS
from srgm_core.series import vocabulary
from srgm_core.series.columns import NO_DAY, Words, day_date, day_number, days_of, today
from srgm_core.series.rulings import Fate, Rulebook, Ruling
from srgm_core.series.scope import Choice, Rules, decision_key
from srgm_core.series.versions import NaturalOrder, is_moving_target, natural_order

Fates = NDArray[np.int8]

# Under this many defects, the evidence on a release is thin.
THIN_DEFECTS = 10
# Bugzilla makes every bug name a version, so sites offer one that means "none".
_NO_VERSION = {"", "unspecified", "---", "none"}
# Below this share of bugs with a version, the field is not in use, whatever a stray ticket holds.
_VERSIONS_IN_USE = 0.1
# Here a label such as "ui-bug" on one issue says nothing of the others.
_LABELS_ARE_TOPICS = ("sourceforge", "jira")
_NEWEST_BUGS = 500
_ORDINARY_RANK = vocabulary.severity_rank("normal") or 0


class Ledger:
    """Each issue's standing under the rules, as of the end of the data."""

    def __init__(self, dataset: Dataset, rules: Rules) -> None:
        self.dataset, self.rules = dataset, rules
        assert dataset.issues is not None  # a count series has no ledger
        self._table = dataset.issues
        self.created, self.updated, self.resolved = (
            days_of(self._table[name]) for name in ("created", "updated", "resolved")
        )
        self.versions, self._labels = self._words("versions"), self._words("labels")
        self._priorities = self._words("priority")
        self._book = Rulebook(Rules.kept_with(dataset).decided(rules.decisions))
        self.rulings = self._book.rulings
        self.is_bug = self._bugs()
        self.fates = self._fates()
        self.is_wanted = self._wanted()
        self.is_report = self.is_bug & self.is_wanted
        self.is_defect = self.is_report & (self.fates == Fate.FIXED)

    def _words(self, field: str) -> Words:
        return Words.of(self._table[field])

    def _bugs(self) -> Mask:
        """The type decides. For an issue without one labels do, if the project sorts its issues by them."""
        types, labels, tracker = self._words("type"), self._labels, self.dataset.tracker
        untyped = types.having([""])
        self.sorted_by_label = (TRACKERS[tracker].labelled and not types.is_empty) or any(
            self._book.chosen("label", label) == "count"
            or (tracker not in _LABELS_ARE_TOPICS and vocabulary.label_marks_kind(label))
            for label in labels.tally(untyped)
        )
        self.all_taken_as_bugs = types.is_empty and not self.sorted_by_label

        def usual(word: str) -> bool | None:
            if word:
                return vocabulary.type_is_bug(word)
            return False if self.sorted_by_label else types.is_empty or None

        typed = self._book.counting("type", types, np.ones_like(untyped), usual)
        if self.all_taken_as_bugs and tracker != "sourceforge":
            typed &= ~labels.where(vocabulary.label_means_other_kind)
        labelled = untyped & self._book.counting("label", labels, untyped, vocabulary.label_means_bug)
        # A kind that is named outweighs a symptom: "enhancement" with "crash" is a request.
        named = labels.where(self._names_a_bug)
        return typed | (labelled & (named | ~labels.where(vocabulary.label_means_other_kind)))

    def _names_a_bug(self, label: str) -> bool:
        chosen = self._book.chosen("label", label)
        return chosen == "count" if chosen else vocabulary.label_marks_kind(label)

    def _fates(self) -> Fates:
        """The status speaks first, then the resolution, and then, where that says little, the labels."""
        statuses, resolutions = self._words("status"), self._words("resolution")
        unresolved = resolutions.where(vocabulary.is_blank_resolution)
        closed_means_fixed = TRACKERS[self.dataset.tracker].labelled or bool(unresolved.all())

        def usual_resolution(word: str) -> Choice | None:
            if vocabulary.is_blank_resolution(word):
                return "count" if closed_means_fixed else None
            fate = vocabulary.resolution_fate(word)
            return "count" if fate == "fixed" else fate

        def usual_label(label: str) -> Choice:
            fate = vocabulary.label_fate(label)
            return "ignore" if fate is None or fate == "fixed" else fate

        fates = np.full(len(unresolved), Fate.FIXED, dtype=np.int8)
        usual_statuses = _usual_statuses(statuses, self._words("category"))
        self._open_others = ~self.is_bug & statuses.where(lambda word: usual_statuses[word] == "ignore")
        _give_fates(fates, statuses, self._book.rule("status", statuses, self.is_bug, usual_statuses.__getitem__))
        if statuses.is_empty and (closed := ~unresolved | (self.resolved != NO_DAY)).any():
            fates[~closed] = Fate.OPEN
        done = self.is_bug & (fates == Fate.FIXED)
        rulings = self._book.rule("resolution", resolutions, done, usual_resolution)
        _give_fates(fates, resolutions, rulings, done)
        vague = resolutions.having(
            one.word for one in rulings if vocabulary.gives_no_reason(one.word) and not one.chosen
        )
        open_to_labels = done & (vague | ((fates == Fate.FIXED) & closed_means_fixed))
        rulings = self._book.rule("not-fixed-label", self._labels, open_to_labels, usual_label)
        _give_fates(fates, self._labels, rulings, open_to_labels)
        return fates

    def _wanted(self) -> Mask:
        priorities, severe_only = self._priorities, self.rules.severe_only
        wanted = self._book.counting(
            "priority", priorities, self.is_bug, lambda word: not severe_only or vocabulary.is_severe(word)
        )
        if severe_only and priorities.is_empty:
            wanted |= self._labels.where(vocabulary.is_severe)
        return wanted & self._book.counting("component", self._words("components"), self.is_bug, lambda _: True)

    def fates_on(self, day: int, rows: Ints | slice = slice(None)) -> Fates:
        """The fates as they stood on a day. Where a closing has no date, today's fate stands in."""
        return np.where(self.resolved[rows] > day, np.int8(Fate.OPEN), self.fates[rows])

    def shows_other_issues_open(self, day: int) -> bool:
        """Whether a task or a request was open on a day, which an export of fixed issues would not show."""
        return bool(((self._open_others | (~self.is_bug & (self.resolved > day))) & (self.created <= day)).any())

    def reports_naming(self, versions: Iterable[str], day: int) -> Ints:
        """The rows of the bug reports, made by a day, that name any of the versions."""
        rows = self.versions.rows_with(versions)
        return rows[self.is_report[rows] & (self.created[rows] <= day)]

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
    def report_days(self) -> dict[str, Ints]:
        """For each named version, the days of the bug reports that name it, in order."""
        rows = {name: self.versions.rows_with([name]) for name in self.named_versions}
        return {name: np.sort(self.created[found[self.is_bug[found]]]) for name, found in rows.items()}

    @cached_property
    def issue_days(self) -> Ints:
        """The day of every issue, bug or not, in order."""
        return np.sort(self.created)

    @cached_property
    def severity_ranks(self) -> Ints:
        """From 0, the worst, by the priority or else by the labels. An unranked issue counts as an ordinary one."""

        def ranks(words: Words, otherwise: Ints | int) -> Ints:
            found = ([*map(vocabulary.severity_rank, cell.split(SEPARATOR))] for cell in words.cells)
            worst = np.array([min((rank for rank in cell if rank is not None), default=-1) for cell in found])
            return np.where((each := worst[words.codes]) < 0, otherwise, each)

        return ranks(self._priorities, ranks(self._labels, _ORDINARY_RANK))

    @cached_property
    def has_priorities(self) -> bool:
        """Whether the newest bugs are rated so that the severe can be told: most of them, or ten as severe."""

        def rated(word: str) -> bool:
            return vocabulary.severity_rank(word) is not None or self._book.chosen("priority", word) is not None

        bugs = np.flatnonzero(self.is_bug)
        newest = bugs[np.argsort(self.created[bugs])[-_NEWEST_BUGS:]]
        words = self._labels if self._priorities.is_empty else self._priorities
        severe = words.where(vocabulary.is_severe)[newest].sum()
        return bool(severe >= THIN_DEFECTS or 2 * words.where(rated)[newest].sum() > len(newest))

    @cached_property
    def is_unmarked(self) -> Mask:
        """Where labels tell the bugs: the issues of which nothing says what kind they are."""
        told = self.is_bug | ~self._words("type").having([""]) | self._labels.where(vocabulary.label_means_other_kind)
        return ~told & self.sorted_by_label

    @cached_property
    def has_definite_version(self) -> Mask:
        """The issues that name an affected version, and not just "latest"."""
        return self.versions.having(name for name in self.named_versions if not is_moving_target(name))

    @cached_property
    def has_version(self) -> Mask:
        """The issues that name an affected version."""
        return self.versions.having(self.named_versions)

    @cached_property
    def names_versions(self) -> bool:
        """Whether this tracker's bugs say which version they are in."""
        named = int((self.has_version & self.is_bug).sum())
        return bool(self.named_versions) and named >= min(_VERSIONS_IN_USE * self.is_bug.sum(), THIN_DEFECTS)

    @cached_property
    def releases(self) -> list[str]:
        """The affected versions, or else the dated releases: the highest first, and those with few defects last."""
        versions = self.named_versions

        def standing(name: str) -> tuple[bool, NaturalOrder]:
            return versions.get(name, 0) >= THIN_DEFECTS, natural_order(name)

        names = versions if self.names_versions else {**versions, **self.dataset.release_dates}
        return sorted(names, key=standing, reverse=True)

    @cached_property
    def latest(self) -> date:
        """The latest date in the import. One after today is a mistake, and is passed over."""
        now = day_number(today())
        seen = max(days.max(initial=NO_DAY, where=days <= now) for days in (self.created, self.updated, self.resolved))
        last = today() if seen == NO_DAY else day_date(seen)
        return min(max(last, self.dataset.observed_until or last), today())


@lru_cache(maxsize=8)
def ledger_of(dataset: Dataset, rules: Rules) -> Ledger:
    """Kept, since every release and as-of date of a component shares it."""
    return Ledger(dataset, rules)


def _usual_statuses(statuses: Words, categories: Words) -> Mapping[str, Choice | None]:
    """A status that the vocabulary lacks takes the category that the tracker gave it."""
    if statuses.is_empty:
        return {"": "count"}
    states: dict[str, vocabulary.State | None] = {}
    for category in categories.cells:
        for word in statuses.tally(categories.having([category])):
            states[word] = vocabulary.state_of(word) or states.get(word) or vocabulary.state_of(category)
    choices: dict[vocabulary.State | None, Choice] = {"done": "count", "open": "ignore", "declined": "rejected"}
    return {
        word: "left" if state == "declined" and vocabulary.resolution_fate(word) == "left" else choices.get(state)
        for word, state in states.items()
    }


def _give_fates(fates: Fates, words: Words, rulings: Sequence[Ruling], among: Mask | bool = True) -> None:
    """Where a report has several words, rejected outweighs left: a stale duplicate is a duplicate."""
    for fate in (Fate.OPEN, Fate.LEFT, Fate.REJECTED):
        if giving := [ruling.word for ruling in rulings if ruling.fate is fate]:
            fates[words.having(giving) & among] = fate
