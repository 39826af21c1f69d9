"""The data that ships with the product: published series, and tallies of real projects."""

import json
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from srgm_core.basics.resources import DATA
from srgm_core.trackers.dataset import ISSUE_SCHEMA, LIST_FIELDS, SEPARATOR, WORD_FIELDS, Counts, Dataset
from srgm_core.trackers.traces import Trace, Traces

TALLIES = DATA / "tallies"

_TEXT_FIELDS = (*WORD_FIELDS, *LIST_FIELDS)
# The field that tells an issue's kind, and its word for each kind.
_BY_TYPE = "type", {"bug": "Bug", "other": "Task", "unmarked": ""}
_BY_LABEL = "labels", {"bug": "bug", "other": "enhancement", "unmarked": ""}
_FATES = {
    "fixed": {"status": "Closed", "resolution": "Fixed"},
    # Taken for fixed, although no word says so. A sweep may leave it.
    "closed": {"status": "Closed", "resolution": "Completed"},
    "open": {"status": "Open"},
    "left": {"status": "Closed", "resolution": "Won't Fix"},
    "rejected": {"status": "Closed", "resolution": "Invalid"},
}
_COVERAGE_NOTES = {
    "complete": (),
    "fixed-only": ("Its source holds only the bugs that were fixed in the end, so the tracker had more open reports.",),
    "false-closings": ("A migration gave many of its issues a false closing date.",),
}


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


@dataclass(frozen=True)
class TalliedProject:
    """A real project whose reports ship as tallies."""

    name: str
    credit: str
    # Projects of one family share people and habits, so a replay leaves them out together.
    family: str
    # What the source holds: "complete", "fixed-only", or "false-closings" where a migration stamped the close dates.
    coverage: str
    tracker: str
    # Another project whose source holds nearly all of this one's reports.
    part_of: str | None = None
    # Where its issues can be read.
    address: str | None = None
    # Whether the source begins years after the tracker does, and lacks the older open bugs.
    is_a_window: bool = False

    @property
    def is_replayable(self) -> bool:
        """Whether training and replay may use it: its dates are true, and its reports are not there twice."""
        return self.coverage != "false-closings" and self.part_of is None


@cache
def tallied_projects() -> dict[str, TalliedProject]:
    """By id."""
    projects = {}
    for line in _lines("projects.jsonl"):
        about = {"family": line["id"]} | line
        key = about.pop("id")
        projects[key] = TalliedProject(**about)
    return projects


@cache
def tallied_project(project_id: str) -> Dataset:
    """A project's tallies as a table of issues, which then takes the same way as an import."""
    project = tallied_projects()[project_id]
    tallies = json.loads((TALLIES / f"{project_id}.json").read_text(encoding="utf-8"))
    mark_field, marks = _BY_LABEL if project.tracker == "github" else _BY_TYPE
    words, runs, keys = [], [], list[str]()
    for kind, versions, areas, fate, priority, run, own_keys in tallies["issues"]:
        lists = {"versions": versions, "labels": areas}
        lists[mark_field] = [marks[kind], *lists.get(mark_field, [])]
        cells = {name: SEPARATOR.join(filter(None, values)) for name, values in lists.items()}
        words.append(cells | {"priority": priority, **_FATES[fate]})
        runs.append(np.array(run).reshape(-1, 3))
        keys += own_keys or [""] * runs[-1][:, 2].sum()
    counted = np.concatenate(runs)
    days, delays = np.repeat(counted[:, :2], counted[:, 2], axis=0).T
    group_of_row = np.repeat(np.arange(len(runs)), [run[:, 2].sum() for run in runs])
    created = (np.datetime64(tallies["first_day"]) + days).astype("datetime64[s]")
    named = {key: SEPARATOR.join(names) for names, own_keys in tallies.get("fix_versions", ()) for key in own_keys}
    columns = {name: pa.array([word.get(name, "") for word in words]).take(group_of_row) for name in _TEXT_FIELDS} | {
        "key": keys,
        "created": created,
        "resolved": pa.array(created + delays.astype("timedelta64[D]"), mask=delays < 0),
        "updated": pa.nulls(len(days), pa.timestamp("s")),
    }
    if named:
        columns["fix_versions"] = [named.get(key, "") for key in keys]
    notes = ["Rebuilt from daily tallies: it has no titles, only some issues have keys, and its words are plainer."]
    return Dataset(
        project.name,
        project.tracker,
        project.credit,
        issues=pa.table(columns, schema=ISSUE_SCHEMA),
        release_dates={name: date.fromisoformat(day) for name, day in tallies["releases"].items()},
        notes=(*notes, *_COVERAGE_NOTES[project.coverage]),
        observed_until=date.fromisoformat(tallies["last_day"]),
        complete_from=date.fromisoformat(tallies["first_day"]) if project.is_a_window else None,
        address=project.address,
        traces=_traces(tallies["traces"], date.fromisoformat(tallies["first_day"])) if "traces" in tallies else None,
    )


def _traces(entry: dict[str, Any], first_day: date) -> Traces:
    fixes = {
        key: Trace(
            first_day + timedelta(day),
            int(holders, 16),
            on_trunk,
            tuple((tag, first_day + timedelta(later)) for tag, later in backports),
            date.fromisoformat(reverted) if reverted else None,
        )
        for holders, on_trunk, reverted, group in entry["fixes"]
        for key, day, *backports in group
    }
    tags = {name: date.fromisoformat(day) for name, day in entry["tags"].items()}
    return Traces(entry["repository"], tags, fixes, frozenset(entry["off_trunk"]))
