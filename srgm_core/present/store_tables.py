"""The tables of what the store holds."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from srgm_core.basics.formatting import day, plural
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.trackers import TRACKERS
from srgm_core.present.table import MISSING, Cell, Number, Table
from srgm_core.series.ledger import Ledger
from srgm_core.series.versions import natural_order
from srgm_core.store.catalog import Catalog, Component
from srgm_core.workspace.refreshing import Refresh


class Release(NamedTuple):
    """`defects` counts the fixed ones, and is None where issues name no versions."""

    name: str
    released: date | None
    defects: int | None
    unreleased: bool


def components(catalog: Catalog) -> Table:
    """The components, and the collections that have not finished."""
    rows: list[list[Cell]] = []
    for one in catalog.components.values():
        size = plural(one.size, "period" if one.tracker == "counts" else "issue")
        state = _state(one, one.name in catalog.collections)
        rows.append([one.name, TRACKERS[one.tracker].name, size, day(one.read_at), state])
    rows += [
        [one.name, TRACKERS[one.tracker].name, plural(one.fetched, "issue"), day(one.began), "partial"]
        for one in catalog.collections.values()
        if one.name not in catalog.components
    ]
    return Table("Components", ["Name", "From", "Holds", "Read on", "State"], rows)


def _state(component: Component, unfinished: bool) -> str:
    if component.partial:
        return "partial"
    parts = [f"shortened: since {day(component.complete_from)}" if component.complete_from else "whole"]
    if component.archived:
        parts.append("archived")
    if unfinished:
        parts.append("a refresh is unfinished")
    return "; ".join(parts)


def refreshed(refreshes: Sequence[Refresh]) -> Table:
    """Each refreshed component, with its verdict on what a team would adopt today."""
    rows: list[list[Cell]] = [
        [one.name, Number(one.collected.added), Number(one.collected.updated), verdict.after.headline]
        for one in refreshes
        for verdict in one.verdicts
        if one.collected and verdict.scenario is None
    ]
    return Table("Refreshed", ["Name", "New", "Updated", "Verdict now"], rows)


def scenarios(catalog: Catalog) -> Table:
    """The saved assessments."""
    rows = [[one.name, one.title, one.headline, day(one.saved_at)] for one in catalog.scenarios.values()]
    return Table("Scenarios", ["Name", "Of", "Verdict when saved", "Saved on"], rows)


def decisions(catalog: Catalog) -> Table:
    """The recorded decisions."""
    rows = [[day(one.recorded_at), one.frozen["title"], one.choice, one.note] for one in catalog.decisions.values()]
    return Table("Decisions", ["Recorded on", "On", "Decided", "Note"], rows)


def releases(dataset: Dataset, ledger: Ledger) -> list[Release]:
    """A component's releases, and last those that no issue names. The ledger lacks those after its day."""
    dates, defects = dataset.release_dates, ledger.named_versions
    unreleased = dataset.unreleased
    planned = sorted(unreleased, key=natural_order, reverse=True)
    names = dict.fromkeys([*ledger.releases, *planned, *sorted(dates, key=dates.__getitem__, reverse=True)])
    return [
        Release(name, dates.get(name), defects.get(name, 0) if defects else None, name in unreleased) for name in names
    ]


def releases_table(listed: Sequence[Release]) -> Table:
    """The releases, for a terminal."""
    rows: list[list[Cell]] = [
        [name, "not out yet" if unreleased else str(released or MISSING), Number(defects)]
        for name, released, defects, unreleased in listed
    ]
    return Table("Releases", ["Release", "Date", "Fixed defects"], rows)
