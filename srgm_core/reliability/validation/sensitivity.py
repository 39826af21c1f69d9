"""Does the verdict hold across reasonable settings of the method?"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any

from srgm_core.reliability.assessment.appraisal import Appraisal
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.decision.verdict import Verdict
from srgm_core.reliability.growth.fitting import fit_windows
from srgm_core.reliability.method.run import MethodResult, judge_fits, window_ends

MIN_R2S = (0.90, 0.93, 0.95, 0.97)
TOLERANCES = (0.05, 0.10, 0.15, 0.20)
WINDOWS = (0.6, 0.75, 0.85)


@dataclass(frozen=True)
class Cell:
    """The outcome under one combination of settings."""

    min_r2: float
    tolerance: float
    window: float
    selected: str | None
    residual: float | None
    verdict: Verdict
    wait_weeks: int | None


@dataclass(frozen=True)
class Sensitivity:
    """The map, beside the verdict under the user's own settings. It is empty where nothing can be fitted."""

    verdict: Verdict
    cells: Sequence[Cell]
    # The cells in which the method had a say. Without any, agreement among them shows nothing.
    with_a_say: int = 0

    @property
    def others(self) -> Counter[str]:
        """How often each other verdict comes out."""
        return Counter(cell.verdict for cell in self.cells if cell.verdict != self.verdict)

    def as_dict(self) -> dict[str, Any]:
        """The map as JSON values."""
        return asdict(self) | {"holds": not self.others}


def sensitivity_of(assessment: Appraisal) -> Sensitivity:
    """The fits are shared by all the cells, and kept when only the policy changes."""
    evidence = assessment.evidence
    decisions = {}
    cells, with_a_say = [], 0
    for (min_r2, tolerance, window), method in _variants(evidence).items():
        case = method.selected, method.shortage
        if case not in decisions:
            decisions[case] = evidence.decide(assessment.settings.policy, method)
        decision = decisions[case]
        with_a_say += 1 if decision.method_takes_part else 0
        cells.append(
            Cell(min_r2, tolerance, window, method.selected, method.residual, decision.verdict, decision.wait_weeks)
        )
    return Sensitivity(assessment.verdict, cells, with_a_say)


@lru_cache(maxsize=32)
def _variants(evidence: Evidence) -> dict[tuple[float, float, float], MethodResult]:
    method = evidence.method
    if not method.models:
        return {}
    timeline, base = method.timeline, replace(method.settings, first_week=None)
    ends = {window: window_ends(timeline, replace(base, window=window)) for window in WINDOWS}
    fitted = window_ends(timeline, method.settings)
    more = range(ends[min(WINDOWS)].start, fitted.start)
    earlier = fit_windows(timeline.times, timeline.cumulative, more, list(method.models), base.estimator)
    fits = {key: [*earlier[key], *result.fits] for key, result in method.models.items()}
    variants = {}
    for min_r2, tolerance, window in product(MIN_R2S, TOLERANCES, WINDOWS):
        settings = replace(base, min_r2=min_r2, tolerance=tolerance, window=window)
        if length := len(ends[window]):
            result = judge_fits(timeline, {key: windows[-length:] for key, windows in fits.items()}, settings)
            # Only the selected model is needed, and the others' weeks would be kept 48 times over.
            result = replace(
                result, models={key: model for key, model in result.models.items() if key == result.selected}
            )
        else:
            result = MethodResult(settings, timeline, shortage="too-early")
        variants[min_r2, tolerance, window] = result
    return variants
