"""What the user has decided about a product. It outlasts each list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fnmatch import fnmatchcase
from functools import lru_cache
from urllib.parse import unquote

from srgm_core.dependencies.lists.package import SYSTEMS, Package

THRESHOLDS = ("threshold", "threshold_share")


@dataclass(frozen=True)
class Waiver:
    """It keeps the packages that fit a pattern from failing the gate, through its last day."""

    packages: str
    reason: str
    until: date


@dataclass(frozen=True)
class Choices:
    # Patterns for the packages that are never looked up.
    private: tuple[str, ...] = ()
    # From a pattern to a threshold and parts, as text options. They outrank those that are kept with a component.
    needs: Mapping[str, Mapping[str, tuple[str, ...]]] = field(default_factory=dict)
    waivers: tuple[Waiver, ...] = ()
    # Whether a dependency that could not be fetched fails the gate.
    require_fetched: bool = False

    def __or__(self, later: "Choices") -> "Choices":
        return Choices(
            tuple(dict.fromkeys((*self.private, *later.private))),
            {**self.needs, **later.needs},
            (*self.waivers, *later.waivers),
            self.require_fetched or later.require_fetched,
        )

    def is_private(self, package: Package) -> bool:
        return any(fits(package, pattern) for pattern in self.private)

    def options_for(self, package: Package, kept: Mapping[str, list[str]]) -> dict[str, list[str]]:
        """The component's `kept` options, then those of patterns in their order, and last the package's own."""
        options = dict(kept)
        for pattern in sorted(self.needs, key=lambda pattern: "*" not in pattern):
            if fits(package, pattern):
                own = self.needs[pattern]
                if not own.keys().isdisjoint(THRESHOLDS):
                    options = {name: value for name, value in options.items() if name not in THRESHOLDS}
                options |= {name: list(value) for name, value in own.items()}
        return {name: value for name, value in options.items() if value}

    def waiver_for(self, package: Package) -> Waiver | None:
        """The one that lasts longest, which may have expired."""
        fitting = [waiver for waiver in self.waivers if fits(package, waiver.packages)]
        return max(fitting, key=lambda waiver: waiver.until, default=None)


def fits(package: Package, pattern: str) -> bool:
    """Whether a pattern such as @acme/*, maven:com.acme:* or pkg:pypi/acme-* covers the package, in any letter case."""
    wanted = _plain(package.type, pattern)
    return any(fnmatchcase(spelling, wanted) for spelling in _spellings(package))


@lru_cache(maxsize=4096)
def _plain(system: str, text: str) -> str:
    text = unquote(text).strip().lower()
    return re.sub(r"[-_.]+", "-", text) if system == "pypi" else text


@lru_cache(maxsize=16_384)
def _spellings(package: Package) -> tuple[str, ...]:
    names = {package.full_name, package.full_name.replace(":", "/")}
    prefixed = (f"{prefix}:{name}" for prefix in SYSTEMS[package.type].prefixes for name in names)
    return tuple(_plain(package.type, spelling) for spelling in (package.purl, *names, *prefixed))
