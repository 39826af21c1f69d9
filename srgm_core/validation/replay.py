"""Replay the method, the forecast and plain baselines on releases whose future is known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from srgm_core.assessment.comparison import Progress
from srgm_core.assessment.settings import Settings
from srgm_core.decision.verdict import decide
from srgm_core.forecast.calibration import Calibration
from srgm_core.forecast.cases import Case
from srgm_core.forecast.predict import forecast_series
from srgm_core.method.run import run_method
from srgm_core.series.ledger import THIN_DEFECTS

REPLAY_WEEKS = (13, 26, 52)
FIXED_SHARE = 0.5
REPLAYED = {
    "method": "The published method",
    "forecast": "With the forecast",
    "forecast_release": "Forecast, one release's export",
    "forecast_counts": "Forecast, counts alone",
    "zero": "Baseline: none remain",
    "share": "Baseline: half as many again",
}
_CALIBRATION_BINS = 5


@dataclass(frozen=True)
class Estimate:
    """One estimator's answer for one case. A single figure is sure of its side of the threshold."""

    residual: float
    chance: float
    adopts: bool
    span: tuple[float, float] | None = None


def estimate_case(case: Case, settings: Settings, calibration: Calibration) -> dict[str, Estimate | None]:
    """Every estimator's answer, from the case's series alone."""
    series, policy = case.series, replace(settings.policy, forecast=True)
    method = run_method(series.weekly, settings.method)

    def single(residual: float) -> Estimate:
        return Estimate(residual, float(residual <= policy.threshold), residual <= policy.threshold)

    def ranged(**withheld: Any) -> Estimate | None:
        decision = decide(method, forecast_series(replace(series, **withheld), calibration), policy)
        if decision.forecast is None or decision.chance is None:
            return None
        forecast = decision.forecast
        return Estimate(forecast.median, decision.chance, decision.verdict == "adopt", (forecast.low, forecast.high))

    return {
        "method": None if method.residual is None else single(method.residual),
        "forecast": ranged(),
        "forecast_release": ranged(background=None),
        "forecast_counts": ranged(background=None, fix_weeks=None),
        "zero": single(0),
        "share": single(FIXED_SHARE * series.found),
    }


def replay(
    cases: Sequence[Case],
    settings: Settings,
    calibration_for: Callable[[str], Calibration],
    progress: Progress | None = None,
) -> dict[str, Any]:
    """The figures overall, by week, and apart for cases with thin evidence, as JSON values."""
    rows = []
    for case in cases:
        rows.append((case, estimate_case(case, settings, calibration_for(case.project))))
        if progress:
            progress(len(rows), len(cases))
    threshold = settings.policy.threshold
    solid = [row for row in rows if row[0].series.found >= THIN_DEFECTS]

    def figures(chosen: Sequence[tuple[Case, dict[str, Estimate | None]]]) -> dict[str, Any]:
        return {"cases": len(chosen), "projects": len({case.project for case, _ in chosen})} | {
            name: score([(estimates[name], case.truth) for case, estimates in chosen], threshold) for name in REPLAYED
        }

    return {
        "threshold": threshold,
        "confidence": settings.policy.confidence,
        "overall": figures(solid),
        "by_week": {
            str(week): figures([row for row in solid if len(row[0].series.weekly) == week]) for week in REPLAY_WEEKS
        },
        "thin": figures([row for row in rows if row[0].series.found < THIN_DEFECTS]),
        "calibration": _calibration([(estimates["forecast"], case.truth) for case, estimates in solid], threshold),
    }


def _mean(values: Sequence[float]) -> float | None:
    return round(float(np.mean(values)), 4) if values else None


def score(pairs: Sequence[tuple[Estimate | None, int]], threshold: float) -> dict[str, float | None]:
    """Shares of answers, except `answered` and `adopts` (of cases) and `missed_adopts` (of sound releases)."""
    answers = [(estimate, truth) for estimate, truth in pairs if estimate]
    spans = [(*estimate.span, truth) for estimate, truth in answers if estimate.span]
    adopted = [(bool(estimate and estimate.adopts), truth <= threshold) for estimate, truth in pairs]
    return {
        "answered": _mean([estimate is not None for estimate, _ in pairs]),
        "too_low": _mean([estimate.residual < truth for estimate, truth in answers]),
        "error": _mean([abs(np.log((estimate.residual + 1) / (truth + 1))) for estimate, truth in answers]),
        "coverage": _mean([low <= truth <= high for low, high, truth in spans]),
        "above_range": _mean([truth > high for _, high, truth in spans]),
        "brier": _mean([(estimate.chance - (truth <= threshold)) ** 2 for estimate, truth in answers]),
        "adopts": _mean([adopts for adopts, _ in adopted]),
        "wrong_adopts": _mean([not sound for adopts, sound in adopted if adopts]),
        "missed_adopts": _mean([not adopts for adopts, sound in adopted if sound]),
    }


def _calibration(pairs: Sequence[tuple[Estimate | None, int]], threshold: float) -> list[dict[str, Any]]:
    """For cases given about the same chance of staying within the threshold, how often they did."""
    bins: dict[int, list[tuple[float, bool]]] = {}
    for estimate, truth in pairs:
        if estimate:
            place = min(int(estimate.chance * _CALIBRATION_BINS), _CALIBRATION_BINS - 1)
            bins.setdefault(place, []).append((estimate.chance, truth <= threshold))
    return [
        {
            "said": _mean([said for said, _ in cases]),
            "happened": _mean([held for _, held in cases]),
            "cases": len(cases),
        }
        for _, cases in sorted(bins.items())
    ]
