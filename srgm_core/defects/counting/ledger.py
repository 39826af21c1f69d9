"""A snapshot under the rules: each issue's kind, fate and versions, worked out once for all subjects."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.folding import fold
from srgm_core.basics.versions import is_moving_target, natural_order
from srgm_core.defects import vocabulary
from srgm_core.defects.counting.columns import YEAR_DAYS, Words, day_number
from srgm_core.defects.counting.fates import Fates, Reports, fates_of, status_meanings
from srgm_core.defects.counting.kinds import KIND_RULES, KindRule
from srgm_core.defects.counting.parts import select_parts
from srgm_core.defects.counting.rulings import Fate, Rulebook, Ruling
from srgm_core.defects.counting.scope import Rules, decision_key
from srgm_core.defects.counting.snapshot import Snapshot, snapshot_of
from srgm_core.defects.counting.sweeps import closed_in_a_sweep
from srgm_core.trackers.dataset import SEPARATOR, Dataset

# Under this many defects, the evidence on a release is thin.
THIN_DEFECTS = 10
# Bugzilla makes every bug name a version, so sites offer one that means "none".
_NO_VERSION = {"", "unspecified", "---", "none"}
# Versions on fewer bugs than this share, and than ten, are strays: a milestone, or an example ticket.
_STRAY_SHARE = 0.1
_NEWEST_BUGS = 500
_ORDINARY_RANK = vocabulary.severity_rank("normal") or 0


class Ledger:
    """Every array has one entry for each issue of the snapshot. `kind_rule` tells the bugs from other issues."""

    def __init__(self, snapshot: Snapshot, rules: Rules, kind_rule: KindRule) -> None:
        self.snapshot, self.rules = snapshot, rules
        self.dataset, self.as_of, self.day = snapshot.dataset, snapshot.as_of, day_number(snapshot.as_of)
        self.created, self.resolved = snapshot.created, snapshot.resolved
        self.versions = snapshot.words["versions"]
        self._book = Rulebook(Rules.kept_with(self.dataset).decided(rules.decisions))
        self.rulings = self._book.rulings
        self.kinds = kind_rule(snapshot, self._book)
        self.is_bug = self.kinds.is_bug
        self.may_be_bug = self.is_bug | (self.kinds.chances > 0)
        self.fates = fates_of(snapshot, self._book, self.may_be_bug, rules.swept_are_left)
        # The reports that would count as fixed but for a sweep.
        self.is_swept = closed_in_a_sweep(snapshot, self._book) & self.may_be_bug & (self.fates == Fate.FIXED)
        if rules.sweeps == "left":
            self.fates[self.is_swept] = Fate.LEFT
        if rules.unreleased_are_known:
            is_undone = snapshot.fixes.undone_since(self.resolved) & self.may_be_bug & (self.fates == Fate.FIXED)
            self.fates[is_undone] = Fate.LEFT
        self.is_wanted = self._wanted()
        self.selection = select_parts(snapshot, rules.only, self.kinds.chances)
        # What each issue counts for in the forecast.
        self.weights = self.kinds.chances * self.is_wanted * self.selection.weights
        self.is_report = self.is_bug & self.is_wanted & self.selection.named
        self.is_defect = self.is_report & (self.fates == Fate.FIXED)

    def _wanted(self) -> Mask:
        """The issues of a priority and a component that count."""
        words, severe_only = self.snapshot.words, self.rules.severe_only
        wanted = self._book.counting(
            "priority", words["priority"], self.may_be_bug, lambda word: not severe_only or vocabulary.is_severe(word)
        )
        if severe_only and words["priority"].is_empty:
            wanted |= words["labels"].where(vocabulary.is_severe)
        return wanted & self._book.counting("component", words["components"], self.may_be_bug, lambda _: True)

    @cached_property
    def reports(self) -> Reports:
        """All that counts in the forecast, whatever version it names."""
        return self.reports_at(np.flatnonzero(self.weights))

    @cached_property
    def marked_reports(self) -> Reports:
        """The marked bugs of the whole tracker, which show its habits whatever parts a team uses."""
        rows = np.flatnonzero(self.is_bug & self.is_wanted)
        return replace(self.reports_at(rows), weights=np.ones(len(rows)))

    def reports_at(self, rows: Ints) -> Reports:
        return Reports(rows, self.day - self.created[rows], self.fates[rows], self.weights[rows])

    def reports_naming(self, versions: Iterable[str]) -> Reports:
        """Those of `reports` that name any of the versions."""
        rows = self.versions.rows_with(versions)
        return self.reports_at(rows[self.weights[rows] > 0])

    def fates_on(self, earlier_day: int, rows: Ints) -> Fates:
        """The fates in hindsight. Where a closing has no date, the fate on the as-of date stands in."""
        return np.where(self.resolved[rows] > earlier_day, np.int8(Fate.OPEN), self.fates[rows])

    @property
    def traced_of_fixed(self) -> tuple[int, int]:
        """Of the marked bugs of the whole tracker: how many have a traced fix, and how many are fixed."""
        is_fixed = self.is_bug & (self.fates == Fate.FIXED)
        return int((is_fixed & self.snapshot.fixes.is_traced).sum()), int(is_fixed.sum())

    @cached_property
    def shows_other_issues_open(self) -> bool:
        """Whether a task or a request is open, which an export of fixed issues would not show."""
        open_statuses = [word for word, meaning in status_meanings(self.snapshot).items() if meaning == "open"]
        is_open = self.snapshot.words["status"].having(open_statuses) | self.snapshot.closed_later
        return bool((is_open & ~self.may_be_bug).any())

    @cached_property
    def first_day(self) -> int:
        """The day from which the bug reports are whole."""
        first = int(self.created.min(initial=self.day, where=self.may_be_bug & self.is_wanted))
        whole_from = self.dataset.complete_from
        return day_number(whole_from) if whole_from else first

    @cached_property
    def issue_days(self) -> Ints:
        """The day of every issue, bug or not, in order."""
        return np.sort(self.created)

    @property
    def undecided(self) -> list[Ruling]:
        """The unknown words that wait for the user's decision."""
        return [ruling for ruling in self.rulings if ruling.undecided]

    @cached_property
    def unused_decisions(self) -> list[str]:
        """The user's decisions that name no word in the data, as a misspelt one would."""
        used = {(ruling.field, ruling.word.casefold()) for ruling in self.rulings}
        return [decision for decision in self.rules.decisions if decision_key(decision) not in used]

    @cached_property
    def severity_ranks(self) -> Ints:
        """From 0, the worst, by the priority or else by the labels. An unranked issue counts as an ordinary one."""

        def worst_rank(cell: str) -> int:
            ranks = map(vocabulary.severity_rank, cell.split(SEPARATOR))
            return min((rank for rank in ranks if rank is not None), default=-1)

        def ranks(words: Words, otherwise: Ints | int) -> Ints:
            found = np.array([worst_rank(cell) for cell in words.cells], dtype=np.int64)[words.codes]
            return np.where(found < 0, otherwise, found)

        return ranks(self.snapshot.words["priority"], ranks(self.snapshot.words["labels"], _ORDINARY_RANK))

    @cached_property
    def has_priorities(self) -> bool:
        """Whether the newest bugs are rated so that the severe can be told: most of them, or ten as severe."""

        def rated(word: str) -> bool:
            return vocabulary.severity_rank(word) is not None or self._book.chosen("priority", word) is not None

        bugs = np.flatnonzero(self.is_bug)
        newest = bugs[np.argsort(self.created[bugs], kind="stable")[-_NEWEST_BUGS:]]
        priorities = self.snapshot.words["priority"]
        words = self.snapshot.words["labels"] if priorities.is_empty else priorities
        severe = words.where(vocabulary.is_severe)[newest].sum()
        return bool(severe >= THIN_DEFECTS or 2 * words.where(rated)[newest].sum() > len(newest))

    @cached_property
    def named_versions(self) -> dict[str, int]:
        """The number of fixed defects of every version that an issue names. Empty where there are only strays."""
        names = [name for name in sorted(self.versions.cells_by_word) if fold(name) not in _NO_VERSION]
        naming = (self.versions.having(names) & self.is_bug).sum()
        if naming < min(_STRAY_SHARE * self.is_bug.sum(), THIN_DEFECTS):
            return {}
        defects = self.versions.tally(self.is_defect)
        return {name: defects.get(name, 0) for name in names}

    @cached_property
    def report_days(self) -> dict[str, Ints]:
        """For each named version, the days of the bug reports that name it, in order."""
        rows = {name: self.versions.rows_with([name]) for name in self.named_versions}
        return {name: np.sort(self.created[found[self.is_bug[found]]]) for name, found in rows.items()}

    @cached_property
    def has_version(self) -> Mask:
        """The issues that name an affected version. "Latest" and "2.x" name none."""
        return self.versions.having(name for name in self.named_versions if not is_moving_target(name))

    @cached_property
    def names_versions(self) -> bool:
        """Whether half or more of the last year's bugs name a version; after a year without any, of all the bugs."""
        recent = self.is_bug & (self.created > self.day - YEAR_DAYS)
        bugs = recent if recent.any() else self.is_bug
        return bool(self.named_versions) and bool(2 * (bugs & self.has_version).sum() >= bugs.sum())

    @cached_property
    def releases(self) -> list[str]:
        """The affected versions, or else the dated releases: the highest first, and those with few defects last."""
        defects = self.named_versions
        names = defects or self.dataset.release_dates
        return sorted(names, key=lambda name: (defects.get(name, 0) >= THIN_DEFECTS, natural_order(name)), reverse=True)


def ledger_of(dataset: Dataset, rules: Rules, as_of: date | None = None) -> Ledger:
    """The ledger on a day, by default the last of the data. All subjects of that day share it."""
    return _cached_ledger(snapshot_of(dataset, as_of), rules, KIND_RULES[rules.unmarked])


_cached_ledger = lru_cache(maxsize=8)(Ledger)
