"""The wording and tables of what the store holds."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from srgm_core.collect.trackers import TRACKERS
from srgm_core.present.table import MISSING, Cell, Number, Table
from srgm_core.series.ledger import Ledger
from srgm_core.store.catalog import Catalog
from srgm_core.words import day, plural, quoted

RESTORE_QUESTION = "Replace everything in the store by the backup? A copy of the present store is kept beside it."

# A release, its date, and its fixed defects where issues name versions.
Release = tuple[str, date | None, int | None]


def deletion_question(name: str) -> str:
    """What is asked before a component goes."""
    return f"Delete {quoted(name, 120)}, with its release dates and scenarios? Recorded decisions stay."


def restored(kept: Path | None) -> str:
    """What a restore did."""
    return "The backup is restored." + (f" The store as it was is kept in {kept}." if kept else "")


def fetched_so_far(fetched: int, total: int | None) -> str:
    """A collection's progress."""
    return f"Fetched {plural(fetched, 'issue')}" + (f" of about {total:,}." if total else ".")


def components(catalog: Catalog) -> Table:
    """The components, and the collections that have not finished."""
    rows: list[list[Cell]] = []
    for one in catalog.components.values():
        state = (
            "partial"
            if one.partial
            else "whole; a refresh is unfinished"
            if one.name in catalog.collections
            else "whole"
        )
        size = plural(one.size, "period" if one.tracker == "counts" else "issue")
        rows.append([one.name, TRACKERS[one.tracker].name, size, day(one.read_at), state])
    rows += [
        [one.name, TRACKERS[one.tracker].name, plural(one.fetched, "issue"), day(one.began), "partial"]
        for one in catalog.collections.values()
        if one.name not in catalog.components
    ]
    return Table("Components", ["Name", "From", "Holds", "Read on", "State"], rows)


def scenarios(catalog: Catalog) -> Table:
    """The saved assessments."""
    rows = [[one.name, one.title, one.headline, day(one.saved_at)] for one in catalog.scenarios.values()]
    return Table("Scenarios", ["Name", "Of", "Verdict when saved", "Saved on"], rows)


def decisions(catalog: Catalog) -> Table:
    """The recorded decisions."""
    rows = [[day(one.recorded_at), one.frozen["title"], one.choice, one.note] for one in catalog.decisions.values()]
    return Table("Decisions", ["Recorded on", "On", "Decided", "Note"], rows)


def releases(ledger: Ledger) -> list[Release]:
    """A component's releases."""
    return [(name, ledger.dataset.release_dates.get(name), ledger.named_versions.get(name)) for name in ledger.releases]


def releases_table(listed: Sequence[Release]) -> Table:
    """The releases, for a terminal."""
    rows: list[list[Cell]] = [[name, str(released or MISSING), Number(defects)] for name, released, defects in listed]
    return Table("Releases", ["Release", "Date", "Fixed defects"], rows)
