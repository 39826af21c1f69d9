"""Scenarios, which are assessed again on today's data, and decisions, which keep the result of their day."""

import json
from collections.abc import Mapping
from dataclasses import astuple
from typing import Any
from uuid import uuid4

from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.basics.resources import product_version
from srgm_core.store.catalog import Scenario, now
from srgm_core.store.store_file import Store


class ScenarioExistsError(InputError):
    """The name is taken, and replacing was not allowed."""


def save_scenario(store: Store, scenario: Scenario, replace: bool = True) -> bool:
    """True if it replaced a scenario of the same name, which `replace` must allow."""
    with store.writing() as db:
        replaced = bool(db.execute("DELETE FROM scenarios WHERE name = ? RETURNING name", [scenario.name]).fetchall())
        if replaced and not replace:
            raise ScenarioExistsError(f"There is already a scenario {quoted(scenario.name, 120)}. Choose another name.")
        db.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?, ?)", astuple(scenario))
    return replaced


def delete_scenario(store: Store, name: str) -> None:
    with store.writing(erasing=True) as db:
        db.execute("DELETE FROM scenarios WHERE name = ?", [name])


def record_decision(store: Store, frozen: Mapping[str, Any], choice: str, note: str) -> str:
    """Keep a decision with the `frozen` result of its day. Returns its id."""
    identifier = uuid4().hex[:12]
    with store.writing() as db:
        db.execute(
            "INSERT INTO decisions VALUES ($1, $2, $3, $4, $5, $6, $7, (SELECT id FROM components WHERE name = $2))",
            [identifier, frozen["source"], choice, note, json.dumps(frozen), product_version(), now()],
        )
    return identifier


def delete_decision(store: Store, identifier: str) -> None:
    with store.writing(erasing=True) as db:
        db.execute("DELETE FROM decisions WHERE id = ?", [identifier])
