"""Score estimates against what then happened."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

_CALIBRATION_BINS = 5


@dataclass(frozen=True)
class Estimate:
    """One estimator's answer for one case. A single figure is sure of its side of the threshold."""

    residual: float
    chance: float
    adopts: bool
    span: tuple[float, float] | None = None

    @classmethod
    def single(cls, residual: float, threshold: float) -> "Estimate":
        """A figure without a range."""
        return cls(residual, float(residual <= threshold), residual <= threshold)


@dataclass(frozen=True)
class Trial:
    """An estimate, or the lack of one, beside the truth."""

    project: str
    estimate: Estimate | None
    truth: int


def mean(values: Iterable[float]) -> float | None:
    """The mean to four decimals, or None if there are no values."""
    listed = list(values)
    return round(float(sum(listed) / len(listed)), 4) if listed else None


def _mean_over_projects(values: Iterable[tuple[str, float]]) -> float | None:
    by_project = defaultdict(list)
    for project, value in values:
        by_project[project].append(value)
    return mean(sum(own) / len(own) for own in by_project.values())


def score(trials: Sequence[Trial], threshold: float) -> dict[str, float | None]:
    """Shares of answers, except `answered` and `adopts` (of cases) and `missed_adopts` (of sound subjects).

    `close_adopts` is a count: the adopts whose estimate was at least half the threshold.
    """
    answers = [(trial.project, trial.estimate, trial.truth) for trial in trials if trial.estimate]
    errors = [(project, abs(math.log((said.residual + 1) / (truth + 1)))) for project, said, truth in answers]
    spans = [(project, *said.span, truth) for project, said, truth in answers if said.span]
    held = [(project, low <= truth <= high) for project, low, high, truth in spans]
    adopted = [(bool(trial.estimate and trial.estimate.adopts), trial.truth <= threshold) for trial in trials]
    # A tiny subject passes any test, so the adopts that were near the threshold are also scored alone.
    close_calls = [truth for _, said, truth in answers if said.adopts and said.residual >= threshold / 2]
    return {
        "answered": mean(trial.estimate is not None for trial in trials),
        "too_low": mean(said.residual < truth for _, said, truth in answers),
        "error": mean(error for _, error in errors),
        "error_by_project": _mean_over_projects(errors),
        "coverage": mean(holds for _, holds in held),
        "coverage_by_project": _mean_over_projects(held),
        "above_range": mean(truth > high for _, _, high, truth in spans),
        "brier": mean((said.chance - (truth <= threshold)) ** 2 for _, said, truth in answers),
        "adopts": mean(adopts for adopts, _ in adopted),
        "wrong_adopts": mean(not sound for adopts, sound in adopted if adopts),
        "missed_adopts": mean(not adopts for adopts, sound in adopted if sound),
        "close_adopts": len(close_calls),
        "wrong_close_adopts": mean(truth > threshold for truth in close_calls),
    }


def calibration_bins(trials: Sequence[Trial], threshold: float) -> list[dict[str, Any]]:
    """For cases given about the same chance of staying within the threshold, how often they did."""
    bins: dict[int, list[tuple[float, bool]]] = defaultdict(list)
    for trial in trials:
        if trial.estimate:
            place = min(int(trial.estimate.chance * _CALIBRATION_BINS), _CALIBRATION_BINS - 1)
            bins[place].append((trial.estimate.chance, trial.truth <= threshold))
    return [
        {"said": mean(said for said, _ in cases), "happened": mean(held for _, held in cases), "cases": len(cases)}
        for _, cases in sorted(bins.items())
    ]
