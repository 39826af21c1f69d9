"""What is asked and said when the store is looked after."""

from pathlib import Path

from srgm_core.basics.formatting import plural, quoted
from srgm_core.store.catalog import Collection, Component
from srgm_core.store.dataset_import import Imported
from srgm_core.trackers.dataset import Releases

RESTORE_QUESTION = "Replace everything in the store by the backup? A copy of the present store is kept beside it."


def holdings(imported: Imported) -> str:
    """What a component holds after an import."""
    changes = f" ({imported.added:,} new, {imported.updated:,} updated)" if imported.added != imported.size else ""
    return f"{imported.name} holds {plural(imported.size, imported.unit)}{changes}."


def deletion_question(name: str) -> str:
    return f"Delete {quoted(name, 120)}, with its release dates and scenarios? Recorded decisions stay."


def restored(kept: Path | None) -> str:
    return "The backup is restored." + (f" The store as it was is kept in {kept}." if kept else "")


def release_list(listed: Releases) -> str:
    """What a list of releases holds, as in "Keep 3 dates"."""
    without_dates = (listed.undated | listed.planned | listed.drafts).difference(listed.dates)
    statuses = f"the status of {plural(len(without_dates), 'undated version')}"
    if not listed.dates:
        return statuses
    return plural(len(listed.dates), "date") + (f" and {statuses}" if without_dates else "")


def kept_copy(path: Path) -> str:
    """A file that an upgrade or a restore has left beside the store."""
    return f"An earlier state of the store is kept in {path}. Delete that file when you no longer need it."


def stopped(collection: Collection, component: Component | None) -> str:
    """A collection that has not finished."""
    after = f"stopped after {plural(collection.fetched, 'issue')}"
    if component and not component.partial:
        return f"The refresh of {collection.name} {after}. Its earlier data is in use until you resume."
    return f"The collection of {collection.name} is partial: it {after}, so there is no verdict until you resume."
