"""Which defects make the series, and from when to when."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from srgm_core.checks import require_between, require_one_of
from srgm_core.errors import InputError

CLOCKS = {"created": "Reported", "updated": "Last updated", "fixed": "Fixed"}
RULE_FIELDS = ("type", "label", "status", "resolution", "not-fixed-label", "priority", "component")
EARLIEST, LATEST = date(1970, 1, 1), date(2099, 12, 31)


@dataclass(frozen=True)
class Rules:
    """Changes to the filter's own reading of words, each as "field:word"."""

    count: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    severe_only: bool = False

    def __post_init__(self) -> None:
        for decision in (*self.count, *self.ignore):
            field, colon, _ = decision.partition(":")
            if not colon:
                raise InputError(f"{decision!r} does not name its field. Write it as field:word, like type:Incident.")
            require_one_of("field", field, RULE_FIELDS)

    @property
    def decisions(self) -> dict[str, bool]:
        """Whether each "field:word" counts."""
        return dict.fromkeys(self.count, True) | dict.fromkeys(self.ignore, False)

    def decided(self, decisions: Mapping[str, bool]) -> "Rules":
        """These rules with further decisions, which replace any on the same words."""
        merged = {decision_key(one): (one, counts) for one, counts in [*self.decisions.items(), *decisions.items()]}
        count, ignore = (tuple(one for one, counts in merged.values() if counts == side) for side in (True, False))
        return Rules(count, ignore, self.severe_only)


def decision_key(decision: str) -> tuple[str, str]:
    """A decision's field and word, regardless of letter case."""
    field, _, word = decision.partition(":")
    return field, word.strip().casefold()


@dataclass(frozen=True)
class Scope:
    """The release and its dates. None leaves each to the data."""

    release: str | None = None
    release_date: date | None = None
    as_of: date | None = None
    until: int | None = None
    # Starts the clock on another day than the release's.
    start: date | None = None
    # Without affected versions: the release owns all later reports, not only those before the next release.
    to_end: bool = False
    clock: str = "created"

    def __post_init__(self) -> None:
        require_one_of("clock", self.clock, CLOCKS)
        require_between("The last week (--until)", self.until, 1, 5000)
        if self.as_of and self.until:
            raise InputError("Both an as-of date and a last week end the series. Give --as-of or --until, not both.")
        for day in filter(None, (self.release_date, self.as_of, self.start)):
            if not EARLIEST <= day <= LATEST:
                raise InputError(f"The date {day} is out of range. Give one from {EARLIEST.year} to {LATEST.year}.")
