"""How far back a history must reach before it can carry a verdict on what a team would adopt today."""

from collections.abc import Mapping
from datetime import date, timedelta

from srgm_core.series.versions import read_version

# Rolling use reads the last 52 whole weeks.
_A_GOOD_YEAR = timedelta(weeks=53)
# A line is forecast from the three before it, and reports against each begin before its release.
_LINES = 4
_BEFORE_A_LINE = timedelta(weeks=26)


def history_needed(today: date, names_versions: bool, release_dates: Mapping[str, date]) -> date | None:
    """The day from which every report is needed. None where only the whole history will do."""
    year = today - _A_GOOD_YEAR
    if not names_versions:
        return year
    starts: dict[str, dict[tuple[int, ...], date]] = {}
    for name, released in sorted(release_dates.items(), key=lambda release: release[1]):
        if (version := read_version(name)) and version.final:
            starts.setdefault(version.package, {}).setdefault(version.line_numbers, released)
    # Only the reports will tell which package the project is about, so any with a recent line may be.
    live = [lines for lines in starts.values() if max(lines.values()) >= year] or list(starts.values())
    if not live or any(len(lines) < _LINES for lines in live):
        return None
    earliest = min(lines[numbers] for lines in live for numbers in sorted(lines)[-_LINES:])
    return min(year, earliest - _BEFORE_A_LINE)
