"""An assessment as the store keeps it: as a scenario, or frozen for a decision."""

import json
from typing import Any

from srgm_core.present.results.assessment import Assessment
from srgm_core.present.tables.step_tables import setting_lines
from srgm_core.reliability.assessment.evidence import pinned
from srgm_core.reliability.decision.verdict import WAITS
from srgm_core.store.catalog import Scenario, checked_name, now


def as_scenario(name: str, assessment: Assessment) -> Scenario:
    settings = json.dumps(assessment.settings.as_text())
    result = assessment.evidence.title, assessment.verdict, assessment.headline, assessment.reason
    return Scenario(checked_name(name), assessment.source, settings, *result, now())


def freeze(assessment: Assessment) -> dict[str, Any]:
    """The result, with the forecast's range for each later week, so that a follow-up tests what was said today."""
    forecast = assessment.forecast
    found = forecast.found_within(WAITS) if forecast and forecast.drains else None
    ranges = [[int(low), int(high)] for low, high in zip(found.low, found.high, strict=True)] if found else None
    return assessment.as_dict() | {
        "title": assessment.evidence.title,
        "headline": assessment.headline,
        "course": ranges,
        "described": setting_lines(assessment),
        # "Current" will mean another line one day.
        "pinned": pinned(assessment.settings, assessment.evidence.series).as_text(),
    }
