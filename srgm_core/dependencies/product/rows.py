"""A product's rows: each dependency's state and advice, their order, and the totals."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, get_args

from srgm_core.dependencies.lists.dependency_list import Dependency
from srgm_core.dependencies.packages.choosing import TrackerChoice
from srgm_core.dependencies.product.checkup import Checkup, Flag
from srgm_core.dependencies.product.choices import Waiver
from srgm_core.dependencies.product.fixes import counted_once
from srgm_core.dependencies.product.product import Product

State = Literal["judged", "too-small", "not-fetched", "unresolved", "unsupported", "private"]
Advice = Literal["replace", "upgrade", "keep", "unknown"]
STATES: tuple[State, ...] = get_args(State)
ADVICE: tuple[Advice, ...] = get_args(Advice)
# What fails a gate at each level.
FAILING: dict[str, tuple[Advice, ...]] = {"replace": ("replace",), "upgrade": ("replace", "upgrade")}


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
    # What went wrong for it in the last scan.
    trouble: str | None = None
    waiver: Waiver | None = None
    # False for a waiver whose last day is over.
    waived: bool = False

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
        if self.checkup.error or self.tracker.state == "unsupported":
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
        gains_nothing = fixes is not None and fixes.doubt is None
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


def in_order(rows: Iterable[Row]) -> list[Row]:
    """What needs attention first. Counts follow a project's size, so within a kind the longest neglect leads."""

    def urgency(row: Row) -> tuple[object, ...]:
        return (
            not row.needs_attention,
            not row.has_to_do,
            not row.wanted and not row.has_to_do,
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


@dataclass(frozen=True)
class Gate:
    """What a build is told. A dependency that nothing is known of neither passes nor fails, unless that is asked."""

    level: str
    failing: Sequence[Row]
    waived: Sequence[Row]
    unchecked: Sequence[Row]
    require_fetched: bool
    # How many more of the scan have no advice.
    unknown: int
    # How many entries of the list could not be read.
    unreadable: int

    @property
    def passed(self) -> bool:
        return not self.failing and not (self.require_fetched and self.unchecked)


@dataclass(frozen=True, eq=False)
class Review:
    """A product with its rows in order. `results.Scan` adds the words."""

    product: Product
    rows: Sequence[Row]
    as_of: date | None = None

    @cached_property
    def wanted(self) -> Totals:
        """Over the dependencies that a scan is about."""
        return Totals([row for row in self.rows if row.wanted])

    @cached_property
    def listed(self) -> Totals:
        """Over every dependency."""
        return Totals(self.rows)

    def gate(self, level: str) -> Gate:
        """`level` is replace or upgrade. The second fails on both."""
        failing = FAILING[level]
        # A history that traces little must not pass what would fail without one.
        met = [row for row in self.rows if row.advice in failing or ("upgrade" in failing and row.may_need_upgrade)]
        return Gate(
            level,
            [row for row in met if not row.waived],
            [row for row in met if row.waived],
            [row for row in self.rows if row.is_unchecked and not row.waived],
            self.product.in_force.require_fetched,
            sum(row.advice == "unknown" and not row.is_unchecked and row not in met for row in self.wanted.rows),
            len(self.product.listed.unreadable),
        )


@dataclass(frozen=True)
class RowChange:
    before: Row
    after: Row


def changes_between(earlier: Review, later: Review) -> list[RowChange]:
    """The rows that now say something else. A figure that only drifted is no news."""

    def gist(row: Row) -> tuple[object, ...]:
        return row.advice, row.verdict, row.flags, row.checkup.gap.newest, row.fixed_since

    before = {row.purl: row for row in earlier.rows}
    pairs = [RowChange(before[row.purl], row) for row in later.rows if row.purl in before]
    return [pair for pair in pairs if gist(pair.before) != gist(pair.after)]
