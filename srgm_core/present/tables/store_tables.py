"""The tables of what the store holds."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from srgm_core.basics.formatting import day, plural
from srgm_core.basics.versions import natural_order
from srgm_core.defects.counting.ledger import Ledger
from srgm_core.present.elements.table import MISSING, Cell, Number, Table
from srgm_core.present.wording.verdict_reasons import headline
from srgm_core.store.catalog import Catalog, Component
from srgm_core.trackers.dataset import Dataset
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.workspace.refreshing import Refresh


class ReleaseRow(NamedTuple):
    """`defects` counts the fixed ones, and is None where issues name no versions."""

    name: str
    released: date | None
    defects: int | None
    unreleased: bool


def components(catalog: Catalog) -> Table:
    """The components, and the collections that have not finished."""
    rows: list[list[Cell]] = []
    for component in sorted(catalog.components.values(), key=lambda stored: stored.name in catalog.only_serving):
        size = plural(component.size, "period" if component.tracker == "counts" else "issue")
        state = _state(component, component.name in catalog.collections)
        if component.name in catalog.only_serving:
            state += "; for a product"
        rows.append([component.name, TRACKERS[component.tracker].name, size, day(component.read_at), state])
    for begun in catalog.collections.values():
        if begun.name not in catalog.components:
            size = plural(begun.fetched, "issue")
            rows.append([begun.name, TRACKERS[begun.tracker].name, size, day(begun.began), "partial"])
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
        [refresh.name, Number(refresh.collected.added), Number(refresh.collected.updated), headline(verdict.after)]
        for refresh in refreshes
        for verdict in refresh.verdicts
        if refresh.collected and verdict.scenario is None
    ]
    return Table("Refreshed", ["Name", "New", "Updated", "Verdict now"], rows)


def scenarios(catalog: Catalog) -> Table:
    rows = [[saved.name, saved.title, saved.headline, day(saved.saved_at)] for saved in catalog.scenarios.values()]
    return Table("Scenarios", ["Name", "Of", "Verdict when saved", "Saved on"], rows)


def decisions(catalog: Catalog) -> Table:
    rows = [
        [day(made.recorded_at), made.frozen["title"], made.choice, made.note] for made in catalog.decisions.values()
    ]
    return Table("Decisions", ["Recorded on", "On", "Decided", "Note"], rows)


def releases(dataset: Dataset, ledger: Ledger) -> list[ReleaseRow]:
    """A component's releases: those in the ledger, then the planned ones, then the rest that have a date."""
    dates, defects = dataset.release_dates, ledger.named_versions
    unreleased = dataset.unreleased
    planned = sorted(unreleased, key=natural_order, reverse=True)
    names = dict.fromkeys([*ledger.releases, *planned, *sorted(dates, key=dates.__getitem__, reverse=True)])
    return [
        ReleaseRow(name, dates.get(name), defects.get(name, 0) if defects else None, name in unreleased)
        for name in names
    ]


def releases_table(listed: Sequence[ReleaseRow]) -> Table:
    rows: list[list[Cell]] = [
        [name, "not out yet" if unreleased else str(released or MISSING), Number(defects)]
        for name, released, defects, unreleased in listed
    ]
    return Table("Releases", ["Release", "Date", "Fixed defects"], rows)
