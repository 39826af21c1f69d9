"""A version, whichever rules it was read by."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

# One word or number of what follows a version's numbers: its stage, its number and its text.
# A stage below 0 comes before the release, and one above 0 after it.
Step = tuple[int, int, str]
RELEASE: Step = (0, 0, "")
# A number this large is a date or a build's serial number.
BUILD_STAMP = 100_000
_FIRST_YEAR = 1990


class Order(NamedTuple):
    """Where a version stands among its package's. Two spellings of one version, as 3.0 and v3.0.0, are equal."""

    epoch: int
    numbers: tuple[int, ...]
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, numbers: tuple[int, ...], steps: Iterable[Step], epoch: int = 0) -> "Order":
        while numbers[-1:] == (0,):
            numbers = numbers[:-1]
        return cls(epoch, numbers, tuple(steps))

    @property
    def line(self) -> tuple[int, ...]:
        """The epoch, the major and the minor."""
        return (self.epoch, *self.numbers, 0, 0)[:3]

    @property
    def is_final(self) -> bool:
        return all(stage >= 0 for stage, _, _ in self.steps)


@dataclass(frozen=True)
class Version:
    """A name that places itself on a release line. Only a final version starts its line, or can be taken."""

    name: str
    numbers: tuple[int, ...]
    order: Order
    final: bool
    # The major.minor, as it is written.
    line: str
    # What a tag has before its numbers, such as "core" in core@2.0.0.
    package: str = ""
    # Which of a release's several builds it is, such as "android" or "jre11". They share one place in the order.
    build: str = ""
    # Whether it is final only because its ecosystem calls any word so. It may be a draft or a vendor's fork.
    has_unknown_word: bool = False

    @property
    def line_numbers(self) -> tuple[int, ...]:
        """Major and minor."""
        return (*self.numbers, 0)[:2]

    @property
    def is_a_day(self) -> bool:
        """Whether it reads as year.month.day, which names a nightly build as often as a release."""
        year, month, day = (*self.numbers, 0, 0)[:3]
        return year >= _FIRST_YEAR and 1 <= month <= 12 and 1 <= day <= 31


def natural_order(name: str) -> tuple[tuple[int, str], ...]:
    """For names that need not be versions. It sorts 1.9 before 1.10."""
    parts = re.findall(r"\d+|\D+", name)
    return tuple((len(part.lstrip("0")), part) if part.isdigit() else (-1, part) for part in parts)
