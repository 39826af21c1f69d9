"""The data that ships with the product: published series, and tallies of real releases."""

import json
from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from srgm_core.collect.dataset import ISSUE_SCHEMA, LIST_FIELDS, WORD_FIELDS, Counts, Dataset
from srgm_core.resources import DATA


@cache
def _lines(file_name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (DATA / file_name).read_text(encoding="utf-8").splitlines()]


@cache
def published_series() -> dict[str, Dataset]:
    """The published count series, by id."""
    return {
        line["id"]: Dataset(
            line["name"],
            "counts",
            line["credit"],
            counts=Counts(tuple(line["defects"]), tuple(line.get("effort", ())) or None, line["unit"]),
        )
        for line in _lines("series.jsonl")
    }


def tallied_projects() -> dict[str, str]:
    """The name of each project in the tallies, by id."""
    return {line["id"]: line["name"] for line in _lines("projects.jsonl")}


@cache
def tallied_project(project_id: str) -> Dataset:
    """A project's tallies as issues, each dated on the last day of its week so that none is known early."""
    project = next(line for line in _lines("projects.jsonl") if line["id"] == project_id)
    releases = [line for line in _lines("tallies.jsonl") if line["project"] == project_id]
    dates = {release["version"]: date.fromisoformat(release["released"]) for release in releases}
    versions, days = [], []
    for release in releases:
        tallies = np.array(release["tallies"]).reshape(-1, 3)
        weeks = np.repeat(tallies[:, :2], tallies[:, 2], axis=0)
        days.append(np.datetime64(release["released"]) + (7 * weeks - 1))
        versions += [release["version"]] * len(weeks)
    end = max(dates[release["version"]] + timedelta(weeks=release["weeks_observed"]) for release in releases)
    reported, fixed = np.minimum(np.concatenate(days), np.datetime64(end)).astype("datetime64[s]").T
    words = dict.fromkeys((*WORD_FIELDS, *LIST_FIELDS), "") | {"type": "Bug", "status": "Closed", "resolution": "Fixed"}
    columns = {name: pa.repeat(word, len(versions)) for name, word in words.items()} | {
        "key": [f"tally {number}" for number in range(1, len(versions) + 1)],
        "versions": versions,
        "created": reported,
        "resolved": fixed,
        "updated": pa.nulls(len(versions), pa.timestamp("s")),
    }
    return Dataset(
        project["name"],
        "table",
        project["credit"],
        issues=pa.table(columns, schema=ISSUE_SCHEMA),
        release_dates=dates,
        notes=(
            "Rebuilt from weekly tallies of fixed defects. Reports that were never fixed are missing, "
            "and a defect that names several versions stands once for each.",
        ),
        observed_until=end,
    )
