"""Notice a file of another project, before it is merged into a component of the same name."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.store.catalog import components_in
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset

# KAFKA in KAFKA-12.
_PROJECT_IN_KEY = r"^(\pL[\pL\d_]*)-\d+$"


@dataclass(frozen=True)
class OtherProject:
    name: str
    # What each side calls its project: its keys' prefixes, or else its address. Empty where only the clashes tell.
    stored: tuple[str, ...]
    incoming: tuple[str, ...]
    # The stored issues whose keys the dataset gives to different issues. An import would replace them.
    clashes: int


def other_project(store: Store, dataset: Dataset) -> OtherProject | None:
    """None unless the store has a component of the dataset's name, and the two look like different projects."""
    with store.reading() as db:
        return other_project_in(db, dataset)


def other_project_in(db: DuckDBPyConnection, dataset: Dataset) -> OtherProject | None:
    component = components_in(db).get(" ".join(dataset.name.split()))
    if component is None or dataset.issues is None:
        return None
    db.register("offered", dataset.issues)
    stored, incoming = _prefixes(db, "issues WHERE component = $2", component.id), _prefixes(db, "offered")
    # Dates read the wrong way round also differ, but then the titles agree.
    shared, clashes = db.execute(
        """SELECT count(*), count(*) FILTER (abs(date_diff('day', kept.created, offered.created)) > 2
            AND (kept.summary != offered.summary OR kept.summary = ''))
        FROM issues kept JOIN offered USING (key) WHERE component = ?""",
        [component.id],
    ).fetchall()[0]
    db.unregister("offered")
    if stored and incoming and set(stored).isdisjoint(incoming):
        return OtherProject(component.name, stored, incoming, clashes)
    if clashes > shared / 2:
        return OtherProject(component.name, (), (), clashes)
    address = component.web_address
    # A project that has moved has another address, and still shares its issues.
    if not shared and address and dataset.address and not _same_place(address, dataset.address):
        return OtherProject(component.name, (address,), (dataset.address,), clashes)
    return None


def _prefixes(db: DuckDBPyConnection, rows: str, *parameters: str) -> tuple[str, ...]:
    query = f"SELECT DISTINCT upper(regexp_extract(key, $1, 1)) FROM {rows} ORDER BY 1"
    return tuple(prefix for (prefix,) in db.execute(query, [_PROJECT_IN_KEY, *parameters]).fetchall() if prefix)


def _same_place(first: str, second: str) -> bool:
    """Whether one address starts with the other, as name/-/issues does with name."""
    shorter, longer = sorted((address.lower().replace("&", "/") + "/" for address in (first, second)), key=len)
    return longer.startswith(shorter)


def other_project_signs(other: OtherProject) -> str:
    if other.incoming:
        signs = f"its issues are of {listing(other.incoming, 3)}, and the stored ones of {listing(other.stored, 3)}"
    else:
        signs = f"it uses {plural(other.clashes, 'stored key')} for different issues"
    return f"This looks like another project than the stored {quoted(other.name, 120)}: {signs}."


def other_project_question(other: OtherProject) -> str:
    loss = f" and replace {plural(other.clashes, 'stored issue')}" if other.clashes else ""
    return (
        f"{other_project_signs(other)} Importing it would mix the two{loss}. Give it another name to keep them apart."
    )


def merged_with(other: OtherProject) -> str:
    """The warning after such a file was imported."""
    loss = f", and the file has replaced {plural(other.clashes, 'stored issue')}" if other.clashes else ""
    return (
        f"{other_project_signs(other)} The two are now mixed{loss}. "
        "If that is wrong, delete the component, and import each under a name of its own (--name)."
    )
