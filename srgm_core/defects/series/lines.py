"""A component's release lines, as they were known on a day."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np

from srgm_core.basics.arrays import Ints
from srgm_core.basics.versions import Version, read_versions
from srgm_core.defects.counting.columns import day_date, day_number
from srgm_core.defects.counting.ledger import Ledger

# A line that had a patch within these days still gets them.
MAINTAINED_DAYS = 182
_RECENT_DAYS = 728
# Developers file bugs against a version before it is out, so an undated one needs more than a stray report.
_REPORTS_OF_A_RELEASE = 5
_REPORTS_OF_A_VERSION = 3
_SHARE_OF_A_RELEASE = 1 / 3
# A burst of reports within these days may be one tester's, on a version that is not out.
_BURST_DAYS, _MOST_IN_A_BURST = 14, 20
_HINDSIGHT_SHARE, _HINDSIGHT_DAYS = 0.1, 182
# A list of dates this long follows the releases, unless its newest date is older than two years.
_DATES_OF_A_LIST, LAPSED_DAYS = 3, 728
_NO_REPORTS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Patch:
    """A final version of a line. Without a release date, `day` is that of its first report."""

    name: str
    day: date
    dated: bool
    # Whether a date, or several reports, show that it is a release and not somebody's build.
    sure: bool


@dataclass(frozen=True)
class Line:
    """All versions of one major.minor."""

    name: str
    numbers: tuple[int, ...]
    # Every name that belongs to it, pre-releases included.
    versions: tuple[str, ...]
    # The final versions that were out, the lowest first. Empty for a line that has only pre-releases.
    patches: tuple[Patch, ...]

    @cached_property
    def start(self) -> date:
        """The day of its first release."""
        first = self.patches[0]
        return min(patch.day for patch in self.patches if patch.dated or not first.dated)

    @property
    def dated(self) -> bool:
        """Whether its start is a release date, and not its first report."""
        return any(patch.dated and patch.day == self.start for patch in self.patches)

    @property
    def take(self) -> str:
        """Its newest final release."""
        return self.patches[-1].name


@dataclass(frozen=True)
class Lineage:
    """The lines of one package on a day, the lowest first."""

    as_of: date
    released: tuple[Line, ...]
    planned: tuple[Line, ...]
    # A planned line that the reports alone would show as released, and that only its lack of a date holds back.
    perhaps_out: Line | None

    @property
    def current(self) -> Line | None:
        """The newest released line."""
        return self.released[-1] if self.released else None

    def find(self, numbers: tuple[int, ...]) -> Line | None:
        """The line of a major.minor. One that only looks planned is there for a user who asks for it."""
        return next(
            (line for line in (*self.released, *self.planned) if line.numbers == numbers and line.patches), None
        )

    def above(self, numbers: tuple[int, ...]) -> list[Line]:
        """The higher lines. A backport to a lower one is no successor."""
        return [line for line in self.released if line.numbers > numbers]

    def is_maintained(self, line: Line) -> bool:
        """Whether it is the newest line, or has lately had a patch although a higher line was out."""
        higher = self.above(line.numbers)
        if not higher:
            return True
        last = max(patch.day for patch in line.patches)
        return last >= min(other.start for other in higher) and (self.as_of - last).days <= MAINTAINED_DAYS


@lru_cache(maxsize=16)
def lineage_of(ledger: Ledger, package: str | None = None) -> Lineage:
    """The lines of a package; by default, of the one that the component is about."""
    reports, dates = ledger.report_days, ledger.dataset.release_dates
    known = {name for name, days in reports.items() if len(days)} | dates.keys()
    packages: dict[str, list[Version]] = defaultdict(list)
    for version in read_versions(sorted(known)):
        is_published = version.name in ledger.dataset.published_finals
        packages[ledger.dataset.package_of(version.package)].append(
            replace(version, final=True) if is_published else version
        )
    main = _main_package(ledger, packages)
    package = main if package is None else ledger.dataset.package_of(package)

    by_line: dict[tuple[int, ...], list[Version]] = defaultdict(list)
    for version in sorted(_without_nightlies(packages[package], dates), key=lambda version: version.order):
        by_line[version.line_numbers].append(version)
    prefix = f"{package} " if package not in (main, "") else ""
    days_dated = [day_number(dates[version.name]) for version in packages[package] if version.name in dates]
    dates_lapsed = ledger.day - max(days_dated, default=0) > LAPSED_DAYS
    lines = []
    for numbers, members in sorted(by_line.items()):
        names = tuple(member.name for member in members)
        lines.append(Line(prefix + members[-1].line, numbers, names, _patches(ledger, members, dates_lapsed)))

    candidates = [line for line in lines if line.patches]
    newest = by_reports = _newest_released(candidates, reports)
    dated = [line for line in candidates if any(patch.dated for patch in line.patches)]
    if dated and len(days_dated) >= _DATES_OF_A_LIST and not dates_lapsed:
        newest = dated[-1]
    released = [line for line in candidates if newest and line.numbers <= newest.numbers]
    planned = [line for line in lines if line not in released]
    return Lineage(ledger.as_of, tuple(released), tuple(planned), None if by_reports is newest else by_reports)


def _main_package(ledger: Ledger, packages: Mapping[str, Sequence[Version]]) -> str:
    """The one that recent reports name most; failing those, bare versions, or else the one released most."""
    recent, dates = ledger.day - _RECENT_DAYS, ledger.dataset.release_dates

    def weight(package: str) -> tuple[int, int, bool, int, int]:
        finals = [version.name for version in packages[package] if version.final]
        days = np.concatenate([_NO_REPORTS, *(ledger.report_days.get(name, _NO_REPORTS) for name in finals)])
        releases = sum(name in dates and day_number(dates[name]) > recent for name in finals)
        return int((days > recent).sum()), len(days), bool(releases and not package), releases, len(finals)

    return max(sorted(packages), key=weight, default="")


def _without_nightlies(versions: Sequence[Version], dates: Mapping[str, date]) -> list[Version]:
    """Among ordinary numbers, an undated 2024.01.05 is a nightly build."""
    numbered = any(version.final and version.numbers[0] < 1000 for version in versions)
    return [version for version in versions if not (numbered and version.is_a_day and version.name not in dates)]


def _patches(ledger: Ledger, versions: Sequence[Version], dates_lapsed: bool) -> tuple[Patch, ...]:
    """The final versions of one line that were out."""
    dates = ledger.dataset.release_dates
    finals = [version for version in versions if version.final]
    dated = {version.order for version in finals if version.name in dates}
    patches = []
    for version in finals:
        name = version.name
        if name in dates:
            patches.append(Patch(name, dates[name], dated=True, sure=True))
        elif version.order not in dated and name not in ledger.dataset.unreleased:
            days = ledger.report_days[name]
            # A patch above the dated ones would have a date too if it were out.
            if not dated or version.order < max(dated) or (dates_lapsed and len(days) >= _REPORTS_OF_A_RELEASE):
                patches.append(Patch(name, _first_day(days), dated=False, sure=len(days) >= _REPORTS_OF_A_VERSION))
    # A stray report that is older than a lower patch was given its version in hindsight.
    while len(patches) > 1 and not patches[-1].sure and patches[-1].day < patches[-2].day:
        patches.pop()
    return tuple(patches)


def _first_day(days: Ints) -> date:
    """The day of a version's first report, passing over a few old ones that were given its name in hindsight."""
    few = days[: int(_HINDSIGHT_SHARE * len(days)) + 1]
    long_before = np.flatnonzero(days[len(few) - 1] - few > _HINDSIGHT_DAYS)
    return day_date(days[long_before[-1] + 1 if len(long_before) else 0])


def _newest_released(lines: Sequence[Line], reports: Mapping[str, Ints]) -> Line | None:
    """The highest line that has a release date, or whose reports show that people run it."""
    days = {line: np.concatenate([reports.get(patch.name, _NO_REPORTS) for patch in line.patches]) for line in lines}
    for place, line in reversed(list(enumerate(lines))):
        if any(patch.dated for patch in line.patches):
            return line
        if len(days[line]) < _REPORTS_OF_A_RELEASE or not any(patch.sure for patch in line.patches):
            continue
        has_patch, in_use = sum(patch.sure for patch in line.patches) > 1, _is_in_use(line, lines[:place], days)
        # A lower line that began later shows it to be a trunk for the future, or named in hindsight.
        real = [lower for lower in lines[:place] if lower.dated or len(days[lower]) >= _REPORTS_OF_A_RELEASE]
        in_order = all(lower.start <= line.start for lower in real)
        # Where the line before has its date, this one would have one too if it were out.
        date_is_due = place > 0 and any(patch.dated for patch in lines[place - 1].patches)
        if (has_patch and (in_order or in_use)) or (in_use and in_order and not date_is_due):
            return line
    return lines[0] if lines else None


def _is_in_use(line: Line, lower: Sequence[Line], days: Mapping[Line, Ints]) -> bool:
    """Whether it has drawn a fair share of the reports since its first, or since its fifth last."""
    own = np.sort(days[line])
    if own[-1] - own[0] < _BURST_DAYS and len(own) < _MOST_IN_A_BURST:
        return False
    others = np.concatenate([_NO_REPORTS, *(days[other] for other in lower)])

    def share_since(day: int) -> float:
        mine = (own >= day).sum()
        return mine / (mine + (others >= day).sum())

    return max(share_since(own[0]), share_since(own[-_REPORTS_OF_A_RELEASE])) >= _SHARE_OF_A_RELEASE
