"""Learn the forecast's constants from the bundled projects."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr

from srgm_core.basics.arrays import Floats, Mask
from srgm_core.collect.bundled import tallied_project, tallied_projects
from srgm_core.forecast.backlog import backlog_of
from srgm_core.forecast.calibration import Course, Regression
from srgm_core.forecast.cases import Case, line_cases, release_cases, rolling_cases
from srgm_core.forecast.distribution import KnownPlusUncertain
from srgm_core.forecast.predict import LEAST_WEEKS, found_within, left_after
from srgm_core.forecast.regression import DECIMALS, FOLDS, TrainingSet, fit_regression
from srgm_core.forecast.signals import CANDIDATES, RISING, read_signals
from srgm_core.forecast.situation import Situation, situation_of_counts
from srgm_core.series.ledger import THIN_DEFECTS
from srgm_core.series.scope import Rules

LINE_WEEKS = (1, 2, 4, 8, 13, 19, 26, 38, 52, 78, 104, 156)
RELEASE_WEEKS = (LEAST_WEEKS, 8, 13, 26, 52, 104, 156)
_WAITS = np.array([2.0, 4.0, 13.0, 26.0, 52.0, 104.0])
# Thin releases are most of the releases, but few of the decisions.
_THIN_WEIGHT = 0.1
# A project weighs as the fourth root of its cases, so that the few large ones do not set the constants.
_LEVELLING = 0.75


@dataclass(frozen=True)
class Lesson:
    """A case as one kind of source would show it, and the count to forecast from that."""

    case: Case
    situation: Situation
    weight: float = 1.0

    @property
    def fixes(self) -> Floats:
        """The weeks to the fix of each remaining defect. A count series knows only of those that get one."""
        return self.case.later_fixes if self.situation.tier == "counts" else self.case.fixed

    @property
    def count(self) -> int:
        """The hidden defects; for a count series, all that are yet to be fixed."""
        return len(self.fixes) if self.situation.tier == "counts" else self.case.hidden


def lessons_of(project: str) -> Iterator[Lesson]:
    """A bundled project's cases; its releases also as the poorer sources would show them."""
    source = project, tallied_project(project), Rules()
    for case in (*line_cases(*source, LINE_WEEKS), *rolling_cases(*source)):
        yield Lesson(case, case.situation)
    for case in release_cases(*source, RELEASE_WEEKS):
        weekly = case.series.weekly
        shown = [case.situation] if case.situation.tier == "component" else []
        shown += [case.situation.on_its_own(), *([situation_of_counts(weekly)] if weekly.any() else [])]
        yield from (Lesson(case, one, 1.0 if weekly.sum() >= THIN_DEFECTS else _THIN_WEIGHT) for one in shown)


def bundled_lessons() -> dict[str, list[Lesson]]:
    """By tier."""
    lessons: dict[str, list[Lesson]] = defaultdict(list)
    for project, about in tallied_projects().items():
        if about.is_replayable:
            for lesson in lessons_of(project):
                lessons[lesson.situation.tier].append(lesson)
    return dict(sorted(lessons.items()))


def sample_of(lessons: Sequence[Lesson]) -> TrainingSet:
    """The cases as arrays."""
    names, families = CANDIDATES[lessons[0].situation.tier], family_numbers()
    signals = [read_signals(one.situation) for one in lessons]
    totals: defaultdict[str, float] = defaultdict(float)
    for one in lessons:
        totals[one.case.project] += one.weight
    return TrainingSet(
        {name: np.array([one[name] for one in signals]) for name in names},
        np.array([one.count for one in lessons], dtype=float),
        np.array([one.weight / totals[one.case.project] ** _LEVELLING for one in lessons]),
        np.array([families[tallied_projects()[one.case.project].family] for one in lessons]),
    )


def family_numbers() -> dict[str, int]:
    """A number for each family."""
    return {name: number for number, name in enumerate(sorted({one.family for one in tallied_projects().values()}))}


def train(lessons: Mapping[str, Sequence[Lesson]]) -> dict[str, Any]:
    """The calibration document: constants from all projects, and again without each family."""
    document: dict[str, Any] = {"cases": {}, "regressions": {}, "courses": {}, "seen": {}}
    without: dict[str, dict[str, Any]] = {name: {"regressions": {}, "courses": {}} for name in family_numbers()}
    for key, taught in lessons.items():
        sample = sample_of(taught)
        regression = fit_regression(sample)
        document["cases"][key], document["regressions"][key] = len(taught), asdict(regression)
        for name in sample.signals.keys() - RISING:
            values = [*document["seen"].get(name, []), sample.signals[name].min(), sample.signals[name].max()]
            document["seen"][name] = [round(float(end(values)), DECIMALS) for end in (min, max)]
        courses = []
        if taught[0].situation.tier != "rolling":
            drains = _Drains.of(taught, sample, regression)
            # The last of these leaves out no fold.
            *courses, document["courses"][key] = (
                drains.fit(sample.families % FOLDS != fold) for fold in range(FOLDS + 1)
            )
        for name, number in family_numbers().items():
            if number in sample.families:
                without[name]["regressions"][key] = asdict(fit_regression(sample.where(sample.families != number)))
                without[name]["courses"] |= {key: courses[number % FOLDS]} if courses else {}
    return document | {"seen": dict(sorted(document["seen"].items())), "without": without}


@dataclass(frozen=True)
class _Drains:
    """For each lesson (down) and wait (across): what the backlog was expected to do, and what remained."""

    hidden: KnownPlusUncertain
    ages: Floats
    left: Floats
    open_now: Floats
    open_later: Floats
    remained: Floats
    found: Floats
    weights: Floats

    @classmethod
    def of(cls, lessons: Sequence[Lesson], sample: TrainingSet, regression: Regression) -> "_Drains":
        backlogs = [backlog_of(one.situation) for one in lessons]
        logs = sample.design(list(regression.weights)) @ [regression.constant, *regression.weights.values()]
        remained = np.array([(one.fixes[:, None] > _WAITS).sum(axis=0) for one in lessons])
        return cls(
            KnownPlusUncertain(np.zeros(()), np.exp(logs)[:, None], np.array(regression.spread), regression.shift),
            np.array([[one.situation.weeks] for one in lessons]),
            np.array([[one.left] for one in backlogs]),
            np.array([one.open_after(np.zeros(1)) for one in backlogs]),
            np.array([one.open_after(_WAITS) for one in backlogs]),
            remained,
            np.array([[len(one.fixes)] for one in lessons]) - remained,
            sample.weights,
        )

    def fit(self, rows: Mask) -> list[float]:
        """The most likely course, as a list of its constants."""

        def course_at(values: Floats) -> list[float]:
            return [np.exp(values[0]), values[1], np.exp(values[2]), values[3], values[4]]

        def loss(values: Floats) -> float:
            course = Course(*course_at(values))
            left = left_after(course, self.ages, _WAITS, self.left, self.open_now, self.open_later, self.hidden)
            found = found_within(course, self.ages, _WAITS, self.open_now - self.open_later, self.hidden)
            # Rejections can take the truth below what was known; that says nothing of the hidden part.
            chances = _chance_of(left, np.maximum(self.remained, left.known)) * _chance_of(found, self.found)
            return float(-np.average(np.log(chances).mean(axis=1), weights=self.weights * rows))

        bounds = [(0, 8), (0, 1), (-2, 2), (0, 0.5), (0, 0.5)]
        best = minimize(loss, np.array([3.0, 0.3, 0.0, 0.0, 0.0]), bounds=bounds, options={"ftol": 1e-7}).x
        return [round(float(value), DECIMALS) for value in course_at(best)]


def _chance_of(distribution: KnownPlusUncertain, counts: Floats) -> Floats:
    return ndtr(distribution.score(counts)) - ndtr(distribution.score(counts - 1)) + 1e-9
