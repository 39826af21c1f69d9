"""SRGM Advisor: how many defects are still in a release, and whether to adopt it.

    assess(source, **options) -> Assessment      all that `srgm assess` does
    overview(source, **options) -> Overview      what `srgm overview` does
    scan(dependency_list, **options) -> Scan     what `srgm scan` does
    compare(assessments) -> Comparison           what `srgm compare` does
    run_method(weekly_counts, **options)         steps 3 to 7 alone, as a MethodResult
    validate(sources, **options)                 the hold-out test, as a HoldoutStudy
    study_clocks(sources, **options)             created against fixed dates, as a ClockStudy
    sensitivity(assessment) -> Sensitivity       the verdict under other settings of the method
    backtest(sources, **options) -> dict         the replay's figures
    report(result, path)                         a PDF, deck, HTML file or workbook

Bad input raises `AdvisorError`. The names load on first use, so that importing the package is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from srgm_core.basics.errors import AdvisorError

if TYPE_CHECKING:
    from srgm_core.api import (
        Assessment,
        Comparison,
        MethodResult,
        Overview,
        Scan,
        assess,
        backtest,
        compare,
        overview,
        report,
        run_method,
        scan,
        sensitivity,
        study_clocks,
        validate,
    )

__all__ = [
    "AdvisorError",
    "Assessment",
    "Comparison",
    "MethodResult",
    "Overview",
    "Scan",
    "assess",
    "backtest",
    "compare",
    "overview",
    "report",
    "run_method",
    "scan",
    "sensitivity",
    "study_clocks",
    "validate",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("srgm_core.api"), name)
