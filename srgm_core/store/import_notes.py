"""What an import did. The store keeps these notes as text beside the readers' own."""

from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.store.issue_rows import Merge
from srgm_core.store.other_projects import OtherProject

_FIELD_NAMES = {
    "summary": "titles",
    "type": "types",
    "status": "statuses",
    "resolution": "resolutions",
    "priority": "priorities",
    "components": "components",
    "labels": "labels",
    "versions": "affected versions",
    "updated": "dates of last change",
    "resolved": "fix dates",
}


def on_merge(merge: Merge, moved: int) -> list[str]:
    notes = []
    if merge.stale:
        notes.append(f"The store already had a later state of {plural(merge.stale, 'issue')}, and kept it.")
    if merge.redated:
        notes.append(
            f"The creation date of {plural(merge.redated, 'issue')} changed. Check that this is the same project."
        )
    if fields := [_FIELD_NAMES[field] for field in merge.kept_fields if field in _FIELD_NAMES]:
        notes.append(f"The file has no {listing(fields, last='or')}, so the stored ones were kept.")
    if moved:
        notes.append(f"{plural(moved, 'issue')} had been stored under another key, as moved ones are.")
    return notes


def still_cut(warning: str) -> str:
    """A row-limit warning that this import did not settle."""
    return f"An earlier export may still lack issues. {warning} Import all of its parts together to settle that."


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
