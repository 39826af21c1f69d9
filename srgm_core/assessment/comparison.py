"""Set candidates side by side, and recommend one."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from srgm_core.assessment.evidence import ledger_of
from srgm_core.assessment.result import Assessment, assess_dataset
from srgm_core.assessment.settings import Settings
from srgm_core.collect.dataset import Dataset
from srgm_core.decision.outlook import Verdict
from srgm_core.errors import InputError
from srgm_core.words import day, estimate, listing

MOST_CANDIDATES = 20
USAGE_CAVEAT = (
    "A much-used project gets more reports than a little-used one, so fewer defects can also mean fewer users. "
    "Weigh the share found and the open reports too."
)

_RANKS = {"adopt": 0, "stop-testing": 0, "wait": 1, "choose-another": 2, "keep-testing": 2, "not-enough-data": 3}
# The best must be this likely to have fewer defects than the next, or they are too close to call.
_CLEAR_CHANCE = 0.65
_CLEAR_MARGIN = 0.15
_NEIGHBOURS = 12

Progress = Callable[[int, int], object]


def expected_left(assessment: Assessment) -> float | None:
    """The forecast's median, or else the method's residual."""
    return assessment.forecast.median if assessment.forecast else assessment.residual


def share_found(assessment: Assessment) -> float | None:
    """The defects found, as a share of all that are expected."""
    left, found = expected_left(assessment), assessment.evidence.series.found
    return None if left is None else found / (found + left)


def _standing(assessment: Assessment) -> tuple[int, int, float, float]:
    left = expected_left(assessment)
    centre = float(assessment.forecast.residual.centre) if assessment.forecast else 0.0
    return _RANKS[assessment.verdict], assessment.wait_weeks or 0, math.inf if left is None else left, centre


def _too_close(best: Assessment, other: Assessment) -> bool:
    if best.verdict != other.verdict:
        return False
    if best.forecast and other.forecast:
        both_clean = best.forecast.high == other.forecast.high == 0
        return both_clean or best.forecast.residual.chance_below(other.forecast.residual) < _CLEAR_CHANCE
    mine, theirs = expected_left(best) or 0, expected_left(other) or 0
    return abs(theirs - mine) <= max(1, _CLEAR_MARGIN * theirs)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two to twenty assessments under one policy."""

    candidates: Sequence[Assessment]

    def __post_init__(self) -> None:
        if not 2 <= len(self.candidates) <= MOST_CANDIDATES:
            raise InputError(f"A comparison takes 2 to {MOST_CANDIDATES} candidates, not {len(self.candidates)}.")

    @cached_property
    def names(self) -> dict[Assessment, str]:
        """A different name for each candidate."""
        titles = Counter(candidate.evidence.title for candidate in self.candidates)
        names: dict[Assessment, str] = {}
        for number, candidate in enumerate(self.candidates, 1):
            name, as_of = candidate.evidence.title, candidate.evidence.series.as_of
            if titles[name] > 1 and as_of:
                name += f", {day(as_of)}"
            names[candidate] = f"{name} ({number})" if name in names.values() else name
        return names

    @cached_property
    def ranked(self) -> list[Assessment]:
        """By verdict, then the wait, then the defects expected."""
        return sorted(self.candidates, key=_standing)

    @cached_property
    def leaders(self) -> list[Assessment]:
        """The best candidate that passes, with any that are too close to it to call."""
        best, *others = self.ranked
        return [best, *(one for one in others if _too_close(best, one))] if _RANKS[best.verdict] < 2 else []

    @property
    def recommended(self) -> Assessment | None:
        """None where none passes, or the best are too close to call."""
        return self.leaders[0] if len(self.leaders) == 1 else None

    @property
    def verdict(self) -> Verdict:
        """The best candidate's."""
        return self.ranked[0].verdict

    @property
    def headline(self) -> str:
        """The recommendation in a few words."""
        if self.recommended:
            return f"Choose {self.names[self.recommended]}"
        return "Too close to call" if self.leaders else "None passes"

    @property
    def reason(self) -> str:
        """Why."""
        best, runner_up = self.ranked[:2]
        name, other = self.names[best], self.names[runner_up]
        if (left := expected_left(best)) is None or best.verdict == "not-enough-data":
            return "No candidate has enough data for a verdict. Open each one to see what it lacks."
        if not self.leaders:
            return f"{name} comes closest, with about {estimate(left)} defects left. {best.reasons.flips}".strip()
        if not self.recommended:
            return (
                f"{listing([self.names[one] for one in self.leaders])} get the same verdict, and their estimates "
                "overlap too much to tell them apart. Decide between them on other grounds."
            )
        if best.verdict != runner_up.verdict:
            return (
                f"{name} has the best verdict, “{best.headline.lower()}”, with about {estimate(left)} defects left. "
                f"The next best, {other}, gets “{runner_up.headline.lower()}”."
            )
        theirs = estimate(expected_left(runner_up) or 0)
        return (
            f"{name} gets “{best.headline.lower()}”, "
            f"with about {estimate(left)} defects left against {theirs} for {other}."
        )

    def as_dict(self) -> dict[str, Any]:
        """The comparison as JSON values."""
        return {
            "recommended": self.recommended and self.names[self.recommended],
            "too_close": [self.names[one] for one in self.leaders] if len(self.leaders) > 1 else [],
            "reason": self.reason,
            "caveat": USAGE_CAVEAT,
            "candidates": [
                {"name": self.names[one], "share_found": share_found(one)} | one.as_dict() for one in self.candidates
            ],
        }


def for_release(settings: Settings, release: str | None) -> Settings:
    """The same settings on another release, which has its own dates."""
    return settings.with_options({"release": release, "release_date": None, "start": None})


def assessable_releases(dataset: Dataset, settings: Settings) -> list[str]:
    """The releases that have a defect and were out by the as-of date."""
    if dataset.counts:
        return []
    ledger, as_of = ledger_of(dataset, settings.rules), settings.scope.as_of
    dates = dataset.release_dates
    return [
        release
        for release in ledger.releases
        if ledger.named_versions.get(release, 1) and not (as_of and dates.get(release, as_of) > as_of)
    ]


def assess_releases(
    dataset: Dataset, settings: Settings, source: str | None = None, progress: Progress | None = None
) -> list[Assessment]:
    """Every release of a component."""
    releases = assessable_releases(dataset, settings)
    assessments = []
    for release in releases:
        assessments.append(assess_dataset(dataset, for_release(settings, release), source))
        if progress:
            progress(len(assessments), len(releases))
    return assessments


def passing_alternative(assessment: Assessment) -> Assessment | None:
    """Another release of the same component that would be adopted, among those nearest in version."""
    evidence, policy = assessment.evidence, assessment.settings.policy
    if not evidence.series.release:
        return None
    settings = assessment.settings.without_policy.with_options({"as_of": evidence.series.as_of})
    releases = assessable_releases(evidence.dataset, settings)
    here = releases.index(evidence.series.release) if evidence.series.release in releases else -1
    nearest = sorted((index for index in range(len(releases)) if index != here), key=lambda index: abs(index - here))
    for index in nearest[:_NEIGHBOURS]:
        other = assess_dataset(
            evidence.dataset, replace(for_release(settings, releases[index]), policy=policy), assessment.source
        )
        if other.verdict == "adopt":
            return other
    return None
