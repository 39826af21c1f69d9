"""Numbers and lists in a manager's words."""

import math
from collections.abc import Sequence
from datetime import date


def plural(count: float, noun: str) -> str:
    """1 defect, 1,200 defects."""
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def number(value: float) -> str:
    """A count or a threshold, with decimals only where it has them."""
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def estimate(value: float, threshold: float | None = None) -> str:
    """A whole number, unless rounding would put it on the wrong side of the threshold."""
    for decimals in range(4):
        if threshold is None or (round(value, decimals) <= threshold) == (value <= threshold):
            break
    return f"{value:,.{decimals}f}"


def percent(share: float) -> str:
    """10%, 10.7%."""
    return f"{share * 100:,.1f}".removesuffix(".0") + "%"


def chances(chance: float, wanted: float | None = None) -> str:
    """A chance in tenths, or in hundredths where tenths would hide that it misses the one wanted."""
    tenths = round(chance * 10)
    if wanted is not None and (tenths / 10 >= wanted) != (chance >= wanted):
        return f"{plural(math.floor(chance * 100), 'chance')} in 100"
    if tenths == 0:
        return "less than 1 chance in 10"
    return "better than 9 chances in 10" if tenths == 10 else f"about {plural(tenths, 'chance')} in 10"


def with_range(median: int, low: int, high: int) -> str:
    """39 (17 to 88)."""
    return f"{median:,} ({low:,} to {high:,})"


def day(value: date) -> str:
    """13 Jun 2013."""
    return f"{value.day} {value:%b %Y}"


def iso(value: date | None) -> str | None:
    """2013-06-13, for JSON."""
    return value.isoformat() if value else None


def listing(items: Sequence[str], most: int = 8, last: str = "and") -> str:
    """a, b and c; a long list ends in a count."""
    shown = [*items[:most], f"{len(items) - most} more"] if len(items) > most else list(items)
    return f" {last} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def duration(seconds: float) -> str:
    """30 seconds; 42 minutes."""
    return plural(math.ceil(seconds), "second") if seconds < 120 else plural(math.ceil(seconds / 60), "minute")


def printable(text: str) -> str:
    """The text with a space for each line break or control character."""
    return "".join(character if character.isprintable() else " " for character in text)


def quoted(text: str, most: int = 80) -> str:
    """A user's text inside a message: marked off, on one line, and cut if it is long."""
    return f"“{printable(text[:most])}{'…' if len(text) > most else ''}”"
