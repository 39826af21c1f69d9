"""Learn the forecast's constants from the bundled projects."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize

from srgm_core.basics.arrays import Floats
from srgm_core.defects.counting.ledger import THIN_DEFECTS, ledger_of
from srgm_core.reliability.forecast.backlog import Backlog, backlog_of
from srgm_core.reliability.forecast.calibration import Drain, Regression
from srgm_core.reliability.forecast.cases import MARKED_BUGS, Case, line_cases, release_cases, rolling_cases
from srgm_core.reliability.forecast.distribution import KnownPlusUncertain
from srgm_core.reliability.forecast.predict import LEAST_WEEKS, found_within, left_after
from srgm_core.reliability.forecast.regression import DECIMALS, TrainingSet, chance_of, fit_regression
from srgm_core.reliability.forecast.signals import read_signals
from srgm_core.reliability.forecast.situation import Situation, Tier, situation_of_counts
from srgm_core.trackers.bundled import TalliedProject, tallied_project, tallied_projects

LINE_WEEKS = (1, 2, 4, 8, 13, 19, 26, 38, 52, 78, 104, 156)
RELEASE_WEEKS = (LEAST_WEEKS, 8, 13, 26, 52, 104, 156)
_WAITS = np.array([2.0, 4.0, 13.0, 26.0, 52.0, 104.0])
# Thin releases are most of the releases, but few of the decisions.
_THIN_WEIGHT = 0.1
# A family weighs as the fourth root of its cases, so that the few large ones do not set the constants.
_LEVELLING = 0.75
# Only six families have whole lines, and the tables of fixed bugs steady their weights.
_FIXED_ONLY_WEIGHT = 0.3
# At each tier's usual spread, these let a count near zero scatter by a defect or so. More would only fit a few wild
# misses, and keep every small subject from passing.
_MOST_SHIFT, _MOST_ROLLING_SHIFT = 1.0, 4.0
# A drain is slow to fit, so the families are left out of it a fifth at a time.
_DRAIN_FOLDS = 5


@dataclass(frozen=True)
class TrainingCase:
    """What the forecast reads of a case as one kind of source would show it, and what it should have said."""

    project: TalliedProject
    tier: Tier
    signals: Mapping[str, float]
    backlog: Backlog
    weeks: float
    youth: float
    # The hidden defects; for a count series, all that are yet to be fixed.
    count: int
    # The weeks to the fix of each remaining defect. A count series knows only of those that get one.
    fixes: Floats
    weight: float

    @classmethod
    def of(cls, case: Case, shown: Situation, weight: float = 1.0) -> "TrainingCase":
        """The situation itself is not kept, since each holds a whole tracker."""
        is_counts = shown.tier == "counts"
        fixes = case.later_fixes if is_counts else case.truth.fixed
        count = len(fixes) if is_counts else case.truth.hidden
        read = (shown.tier, read_signals(shown), backlog_of(shown), shown.weeks, shown.youth)
        return cls(tallied_projects()[case.project], *read, count, fixes, weight)


def cases_of(project: str) -> Iterator[TrainingCase]:
    """A bundled project's cases; its releases also as the poorer sources would show them."""
    dataset, rules = tallied_project(project), MARKED_BUGS
    for case in line_cases(project, dataset, rules, LINE_WEEKS):
        yield TrainingCase.of(case, case.situation)
    if not ledger_of(dataset, rules).kinds.all_taken_as_bugs:
        for case in rolling_cases(project, dataset, rules):
            yield TrainingCase.of(case, case.situation)
    for case in release_cases(project, dataset, rules, RELEASE_WEEKS):
        weekly = case.series.weekly
        weight = 1.0 if weekly.sum() >= THIN_DEFECTS else _THIN_WEIGHT
        if case.situation.tier == "component":
            yield TrainingCase.of(case, case.situation, weight)
        yield TrainingCase.of(case, case.situation.on_its_own(), weight)
        if weekly.any():
            yield TrainingCase.of(case, situation_of_counts(weekly), weight)


def bundled_cases() -> dict[str, list[TrainingCase]]:
    """The training cases of every bundled project, by tier."""
    by_tier: dict[str, list[TrainingCase]] = defaultdict(list)
    for project, about in tallied_projects().items():
        if about.is_replayable:
            for case in cases_of(project):
                by_tier[case.tier].append(case)
    return dict(sorted(by_tier.items()))


def sample_of(cases: Sequence[TrainingCase]) -> TrainingSet:
    """One tier's cases as arrays."""
    numbers = family_numbers()
    families = np.array([numbers[case.project.family] for case in cases])
    is_complete = np.array([case.project.coverage == "complete" for case in cases])
    # A table of fixed bugs lacks most of a line's long tail. On rolling use its past and future lack alike.
    is_lifelike = is_complete | (cases[0].tier == "rolling")
    weights = np.array([case.weight for case in cases])
    weights /= np.bincount(families, weights)[families] ** _LEVELLING
    return TrainingSet(
        {name: np.array([case.signals[name] for case in cases]) for name in cases[0].signals},
        np.array([case.count for case in cases], dtype=float),
        np.where(is_lifelike, weights, _FIXED_ONLY_WEIGHT * weights),
        families,
        is_lifelike,
        # The tables of fixed bugs begin in 2009, however old the project was.
        np.array([case.youth for case in cases]) * is_complete,
        _MOST_ROLLING_SHIFT if cases[0].tier == "rolling" else _MOST_SHIFT,
    )


def family_numbers() -> dict[str, int]:
    """A number for each family of the bundled projects."""
    families = sorted({project.family for project in tallied_projects().values()})
    return {name: number for number, name in enumerate(families)}


def train(by_tier: Mapping[str, Sequence[TrainingCase]]) -> dict[str, Any]:
    """The calibration document: constants from all projects, and again without each family."""
    document: dict[str, Any] = {"cases": {}, "regressions": {}, "drains": {}}
    without: dict[str, dict[str, Any]] = {name: {"regressions": {}, "drains": {}} for name in family_numbers()}
    for tier, cases in by_tier.items():
        sample = sample_of(cases)
        regression = fit_regression(sample)
        document["cases"][tier], document["regressions"][tier] = len(cases), asdict(regression)
        present = {name: number for name, number in family_numbers().items() if number in sample.families}
        for name, number in present.items():
            without[name]["regressions"][tier] = asdict(fit_regression(sample.where(sample.families != number)))
        if tier == "rolling":
            continue
        waited = _Waited.of([case for case in cases if case.project.coverage == "complete"], regression)
        document["drains"][tier] = waited.fit()
        folds = [waited.fit(without_fold=fold) for fold in range(_DRAIN_FOLDS)]
        for name, number in present.items():
            without[name]["drains"][tier] = folds[number % _DRAIN_FOLDS]
    return document | {"without": without}


@dataclass(frozen=True)
class _Waited:
    """For each case (down) and wait (across): what the backlog was expected to do, and what remained."""

    hidden: KnownPlusUncertain
    ages: Floats
    left: Floats
    open_now: Floats
    open_later: Floats
    remained: Floats
    found: Floats
    sample: TrainingSet

    @classmethod
    def of(cls, cases: Sequence[TrainingCase], regression: Regression) -> "_Waited":
        backlogs = [case.backlog for case in cases]
        typical = np.array([[regression.typical(case.signals)] for case in cases])
        remained = np.array([(case.fixes[:, None] > _WAITS).sum(axis=0) for case in cases])
        return cls(
            KnownPlusUncertain(np.zeros(()), typical, np.array(regression.spread), regression.shift),
            np.array([[case.weeks] for case in cases]),
            np.array([[backlog.left] for backlog in backlogs]),
            np.array([backlog.open_after(np.zeros(1)) for backlog in backlogs]),
            np.array([backlog.open_after(_WAITS) for backlog in backlogs]),
            remained,
            np.array([[len(case.fixes)] for case in cases]) - remained,
            sample_of(cases),
        )

    def fit(self, without_fold: int | None = None) -> list[float]:
        """The most likely drain, as a list of its constants."""
        weights = self.sample.weights * (self.sample.families % _DRAIN_FOLDS != without_fold)

        def drain_at(values: Floats) -> list[float]:
            return [np.exp(values[0]), values[1], np.exp(values[2]), values[3], values[4]]

        def loss(values: Floats) -> float:
            drain = Drain(*drain_at(values))
            left = left_after(drain, self.ages, _WAITS, self.left, self.open_now, self.open_later, self.hidden)
            found = found_within(drain, self.ages, _WAITS, self.open_now - self.open_later, self.hidden)
            # Rejections can take the truth below what was known; that says nothing of the hidden part.
            chances = chance_of(left, np.maximum(self.remained, left.known)) * chance_of(found, self.found)
            return float(-np.average(np.log(chances).mean(axis=1), weights=weights))

        bounds = [(0, 8), (0, 1), (-2, 2), (0, 0.5), (0, 0.5)]
        best = minimize(loss, np.array([3.0, 0.3, 0.0, 0.0, 0.0]), bounds=bounds, options={"ftol": 1e-7}).x
        return [round(float(value), DECIMALS) for value in drain_at(best)]
