"""A product's rows: each dependency's state and advice, their order, and the totals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, get_args

from srgm_core.dependencies.lists.dependency_list import Dependency
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.checkup import Checkup, Flag
from srgm_core.dependencies.product.choices import Waiver
from srgm_core.dependencies.product.fixes import counted_once

State = Literal["judged", "too-small", "not-fetched", "unresolved", "unsupported", "private"]
Advice = Literal["replace", "upgrade", "keep", "unknown"]
STATES: tuple[State, ...] = get_args(State)
ADVICE: tuple[Advice, ...] = get_args(Advice)
# Most defects that a version carries were reported in this time before it, or after.
_BEFORE_A_VERSION = timedelta(weeks=26)
_BEFORE_AN_AS_OF_DATE = timedelta(weeks=53)


@dataclass(frozen=True, eq=False)
class Row:
    dependency: Dependency
    tracker: TrackerChoice
    # The stored component or the example that holds its defects.
    component: str | None
    checkup: Checkup
    # Whether a scan is about it, whether it fits a private pattern, and whether the service has been asked.
    wanted: bool = True
    private: bool = False
    looked_up: bool = False
    # Whether the service should know it and does not, so that nothing tells if it is deprecated.
    is_unknown_package: bool = False
    # What went wrong for it in the last scan.
    trouble: str | None = None
    # Why its older issues or its repository were not read. What it says may still stand without them.
    history_trouble: str | None = None
    waiver: Waiver | None = None
    # False for a waiver whose last day is over.
    waived: bool = False
    # Where its tracker is in doubt: the address of its repository's own issues, if that was seen to have some.
    other_tracker: str | None = None

    @property
    def name(self) -> str:
        return self.dependency.package.full_name

    @property
    def purl(self) -> str:
        return self.dependency.package.purl

    @property
    def flags(self) -> tuple[Flag, ...]:
        return self.checkup.flags

    @property
    def fixed_since(self) -> int | None:
        return self.checkup.fixes.count if self.checkup.fixes else None

    @property
    def verdict(self) -> str | None:
        return self.checkup.standing.verdict if self.checkup.standing else None

    @property
    def is_abandoned(self) -> bool:
        return "archived" in self.flags or "deprecated" in self.flags

    @cached_property
    def state(self) -> State:
        standing = self.checkup.standing
        if standing and not standing.is_partial:
            return "too-small" if standing.is_too_small else "judged"
        if self.checkup.issues == "none":
            return "too-small"
        if self.checkup.error or self.checkup.issues == "off" or self.tracker.state == "unsupported":
            return "unsupported"
        if self.private and self.tracker.state != "chosen":
            return "private"
        return "unresolved" if self.tracker.state == "unresolved" and self.looked_up else "not-fetched"

    @cached_property
    def advice(self) -> Advice:
        standing, fixes = self.checkup.standing, self.checkup.fixes
        if self.is_abandoned or self.verdict == "choose-another":
            return "replace"
        if self.fixed_since or self.has_patch:
            return "upgrade"
        has_figure = standing is not None and standing.remaining is not None and "silent" not in self.flags
        gains_nothing = fixes is not None and fixes.doubt is None and not self.tracker_in_doubt
        gains_nothing = gains_nothing and not (self.history_trouble and self.checkup.gap.behind)
        return "keep" if has_figure and gains_nothing and self.verdict != "not-enough-data" else "unknown"

    @property
    def has_patch(self) -> bool:
        """Whether a patch of our own line has something for us. It is the cheapest upgrade."""
        return bool(self.checkup.fixes and self.checkup.fixes.by_patch)

    @property
    def has_doubt(self) -> bool:
        """Whether evidence is missing on what an upgrade would fix."""
        return bool(self.checkup.fixes and self.checkup.fixes.doubt)

    @property
    def may_need_upgrade(self) -> bool:
        """The dates alone would advise an upgrade, and the tracing is too weak to say otherwise."""
        fixes = self.checkup.fixes
        return self.advice == "unknown" and bool(fixes and fixes.closed and fixes.doubt)

    @property
    def needs_attention(self) -> bool:
        """Being behind is ordinary, and is no alarm."""
        return (self.advice == "replace" or "silent" in self.flags) and not self.waived

    @property
    def has_to_do(self) -> bool:
        return self.needs_attention or (self.advice == "upgrade" and not self.waived)

    @property
    def is_unchecked(self) -> bool:
        """Whether the scan was meant to bring its data, or newer data, and has not."""
        return self.wanted and (self.state == "not-fetched" or bool(self.trouble or self.checkup.error))

    @property
    def awaits_fetching(self) -> bool:
        """Whether it has no data yet, and needs no word from the user to get it."""
        return self.state == "not-fetched" and self.tracker.state != "unconfirmed"

    @property
    def lacks_something(self) -> bool:
        """Whether its reason tells of missing evidence."""
        is_troubled = self.history_trouble or self.checkup.data_ends or self.is_unknown_package
        return self.advice == "unknown" or self.is_unchecked or self.tracker_in_doubt or bool(is_troubled)

    @property
    def tracker_in_doubt(self) -> bool:
        return self.checkup.elsewhere is not None

    @property
    def may_hide_replace(self) -> bool:
        """Whether evidence is missing that could show it to be abandoned, or to fail its threshold."""
        checkup = self.checkup
        if self.is_unknown_package or (checkup.standing is None and checkup.issues is None):
            return True
        is_unsure = self.verdict == "not-enough-data" or self.tracker_in_doubt
        is_unsure = is_unsure or bool(self.history_trouble or checkup.data_ends)
        return checkup.has_threshold and is_unsure

    @property
    def may_hide_upgrade(self) -> bool:
        """Whether evidence is missing that could show a fix in a newer version."""
        if self.checkup.gap.behind == 0:  # without the service, old data may lack the newer versions too
            return bool(self.checkup.data_ends) and not self.looked_up
        if self.tracker_in_doubt or self.history_trouble:
            return True
        if self.checkup.issues == "none":
            return False
        is_unsure = self.checkup.fixes is None or self.has_doubt
        return is_unsure or (self.state == "judged" and self.advice == "unknown")

    def needs_reports_from(self, as_of: date | None) -> date:
        """The day from which it needs every report. Only a whole history can pass a threshold, or show no fix."""
        standing, gap = self.checkup.standing, self.checkup.gap
        needs = [as_of - _BEFORE_AN_AS_OF_DATE] if as_of else []
        if gap.behind and gap.in_use_on:
            needs.append(gap.in_use_on - _BEFORE_A_VERSION)
        usual = min(needs, default=date.max)
        if standing and (standing.is_partial or (standing.verdict == "not-enough-data" and standing.remaining)):
            return date.min
        has_usual = standing and standing.complete_from and standing.complete_from <= usual
        shows_no_fix = self.advice == "unknown" and self.has_doubt and not self.may_need_upgrade
        return date.min if self.checkup.error or (has_usual and shows_no_fix) else usual


def in_order(rows: Iterable[Row]) -> list[Row]:
    """What needs attention first. Counts follow a project's size, so within a kind the longest neglect leads."""

    def urgency(row: Row) -> tuple[object, ...]:
        return (
            not row.needs_attention,
            not row.has_to_do,
            not row.wanted and not row.has_to_do,
            not (row.has_to_do or row.tracker_in_doubt),
            ADVICE.index(row.advice),
            not row.is_abandoned,
            "silent" not in row.flags,
            not (row.advice == "upgrade" and row.has_patch),
            row.dependency.dev,
            row.dependency.direct is False,
            STATES.index(row.state),
            -(row.checkup.gap.days or 0),
            row.purl,
        )

    return sorted(rows, key=urgency)


@dataclass(frozen=True)
class Totals:
    """Over some rows. A defect that several packages share counts once."""

    rows: Sequence[Row]

    @cached_property
    def coverage(self) -> dict[State, int]:
        counts = Counter(row.state for row in self.rows)
        return {state: counts[state] for state in STATES}

    @cached_property
    def advice(self) -> dict[Advice, int]:
        counts = Counter(row.advice for row in self.rows)
        return {advice: counts[advice] for advice in ADVICE}

    @property
    def abandoned(self) -> int:
        return sum(row.is_abandoned for row in self.rows)

    @property
    def failing(self) -> int:
        """Those that are maintained, and fail their threshold."""
        return self.advice["replace"] - self.abandoned

    @property
    def silent(self) -> int:
        return sum("silent" in row.flags and not row.is_abandoned for row in self.rows)

    @property
    def trackers(self) -> int:
        return len({row.component for row in self.rows if row.component})

    def by_upgrading(self, traced: bool) -> int:
        """The fixes that the traced upgrades bring; or, of the other upgrades, the reports that were closed since."""
        by_tracker = defaultdict(list)
        for row in self.rows:
            if row.advice == "upgrade" and row.checkup.fixes and row.checkup.fixes.is_traced == traced:
                by_tracker[row.component].append(row.checkup.fixes)
        return sum(map(counted_once, by_tracker.values()))
