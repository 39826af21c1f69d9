"""What a tracker's Fix Versions say of the releases that hold each fix."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from srgm_core.basics.arrays import Ints, Mask
from srgm_core.basics.folding import fold, tokens
from srgm_core.basics.versions import Order, Version, read_versions
from srgm_core.defects.counting.columns import NO_DAY, Words, day_number
from srgm_core.trackers.dataset import Dataset

# "5.1.x" and "5.0 Backlog" hold issues that are meant for some release of a line.
_PLACEHOLDERS = {"x", "backlog", "next", "future", "later", "tbd", "triage", "wishlist"}


@dataclass(frozen=True, eq=False)
class FixVersions:
    """Every array has one entry for each issue. An open issue's Fix Version is only a plan, and counts for nothing."""

    dataset: Dataset
    names: Words
    resolved: Ints

    def where(self, test: Callable[[Version], object] = bool, package: str | None = None) -> Mask:
        """The closed issues with a version of the package that passes the test. By default, of the main package."""
        package = self._main_package if package is None else package
        chosen = (fix.name for fix in self._versions if self.dataset.package_of(fix.package) == package and test(fix))
        return self.names.having(chosen) & (self.resolved != NO_DAY)

    def package_for(self, release: Version | None, package: str) -> str:
        """The package whose versions tell of a release, where the tracker names those of several."""
        wanted = (release.package if release else "", fold(package))
        return next((name for name in wanted if name and name in self._issues_by_package), self._main_package)

    def held_by(self, release: Version, released: date | None, package: str) -> Mask:
        """A line holds a fix from the patch that is named for it, and what 2.8.0 has, 2.9 has too. A line above all
        those named took the fix from the trunk, if it was made by then."""
        ours, day, dates = release.order, released or date.max, self.dataset.release_dates
        surely = self.where(lambda fix: _leads_to(fix.order, ours), package)
        is_above_all = self.where(package=package) & ~self.where(lambda fix: fix.order.line >= ours.line, package)
        # A report may be closed long after the release that it names.
        was_out = self.where(lambda fix: fix.name in dates and dates[fix.name] <= day, package)
        return surely | (is_above_all & (was_out | (self.resolved <= day_number(day))))

    @cached_property
    def _versions(self) -> list[Version]:
        # A word before a single number is no package: "Phase 2", "M1", or a feature's branch such as "HDFS-7285".
        return [
            fix
            for fix in read_versions(self.names.cells_by_word)
            if not (fix.package and len(fix.numbers) == 1) and _PLACEHOLDERS.isdisjoint(tokens(fix.name)[-1:])
        ]

    @cached_property
    def _issues_by_package(self) -> Counter[str]:
        issues, counts = self.names.totals(self.resolved != NO_DAY), Counter[str]()
        for fix in self._versions:
            counts[self.dataset.package_of(fix.package)] += int(issues[fix.name])
        return +counts

    @cached_property
    def _main_package(self) -> str:
        return max(sorted(self._issues_by_package), key=self._issues_by_package.__getitem__, default="")


def _leads_to(fix: Order, release: Order) -> bool:
    opens_its_line = len(fix.numbers) <= 2
    return fix <= release and (fix.line == release.line or (opens_its_line and fix.line[:2] == release.line[:2]))
