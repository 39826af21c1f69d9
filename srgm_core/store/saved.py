"""Scenarios, which are assessed again on today's data, and decisions, which keep the result of their day."""

import json
from collections.abc import Mapping
from typing import Any
from uuid import uuid4

from srgm_core.assessment.evidence import pinned
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.resources import product_version
from srgm_core.decision.outlook import WAITS
from srgm_core.results.assessment import Assessment
from srgm_core.store.catalog import checked_name, now
from srgm_core.store.store_file import Store


class ScenarioExistsError(InputError):
    """The name is taken, and replacing was not allowed."""


def save_scenario(store: Store, name: str, assessment: Assessment, replace: bool = True) -> bool:
    """Save an assessment's settings under a name. True if that replaced a scenario, which `replace` must allow."""
    name = checked_name(name)
    result = [assessment.evidence.title, assessment.verdict, assessment.headline, assessment.reason]
    with store.writing() as db:
        replaced = bool(db.execute("DELETE FROM scenarios WHERE name = ? RETURNING name", [name]).fetchall())
        if replaced and not replace:
            raise ScenarioExistsError(f"There is already a scenario {quoted(name, 120)}. Choose another name.")
        db.execute(
            "INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            [name, assessment.source, json.dumps(assessment.settings.as_text()), *result, now()],
        )
    return replaced


def delete_scenario(store: Store, name: str) -> None:
    with store.writing(erasing=True) as db:
        db.execute("DELETE FROM scenarios WHERE name = ?", [name])


def freeze(assessment: Assessment) -> dict[str, Any]:
    """The result, with the forecast's course, so that a later version of the product judges today's forecast."""
    forecast = assessment.forecast
    found = forecast.found_within(WAITS) if forecast and forecast.drains else None
    ranges = found and [[int(low), int(high)] for low, high in zip(found.low, found.high, strict=True)]
    return assessment.as_dict() | {
        "title": assessment.evidence.title,
        "headline": assessment.headline,
        "course": ranges,
        # "Current" will mean another line one day.
        "pinned": pinned(assessment.settings, assessment.evidence.series).as_text(),
    }


def record_decision(store: Store, assessment: Assessment, choice: str, note: str, described: Mapping[str, str]) -> str:
    """Keep a decision with its counts, its result, and its settings as `described` that day. Returns its id."""
    frozen = freeze(assessment) | {"described": described}
    identifier = uuid4().hex[:12]
    with store.writing() as db:
        db.execute(
            "INSERT INTO decisions VALUES ($1, $2, $3, $4, $5, $6, $7, (SELECT id FROM components WHERE name = $2))",
            [identifier, assessment.source, choice, note, json.dumps(frozen), product_version(), now()],
        )
    return identifier


def delete_decision(store: Store, identifier: str) -> None:
    with store.writing(erasing=True) as db:
        db.execute("DELETE FROM decisions WHERE id = ?", [identifier])
