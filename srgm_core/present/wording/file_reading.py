"""How a file was read, and the questions that a file leaves open."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from srgm_core.basics.formatting import listing, plural, quoted
from srgm_core.trackers.dataset import SEPARATOR
from srgm_core.trackers.fields.dialects import TRACKERS

if TYPE_CHECKING:
    from srgm_core.trackers.dataset import Dataset
    from srgm_core.trackers.fields.headers import Layout
    from srgm_core.trackers.fields.read_options import UnusedColumnError

ISSUE_FIELDS = {
    "created": "Date reported",
    "type": "Type (bug, task, …)",
    "status": "Status",
    "resolution": "Reason for closing",
    "resolved": "Date fixed or closed",
    "versions": "Affected versions",
    "fix_versions": "Fixed in versions",
    "labels": "Labels",
    "key": "Key or number",
    "summary": "Title",
    "priority": "Priority",
    "components": "Component",
    "updated": "Date last updated",
}
SERIES_FIELDS = {
    "defects": "Defects in the period",
    "cumulative": "Defects so far",
    "period": "Period",
    "effort": "Effort in the period",
    "cumulative_effort": "Effort so far",
}
FAILURE_FIELDS = {"time_between": "Time since the last failure", "failure_time": "Test time at the failure"}
_OTHER_FIELDS = {
    "category": "Open or closed",
    "canceled": "Date cancelled",
    "severity": "Severity",
    "url": "Link",
    "pull_request": "Marks pull requests",
    "duplicate": "Marks duplicates",
    "project": "Project",
    "id": "Id that outlasts a move",
    "year": "Year",
    "indicator": "A fault at the period's end",
}
_FIELDS = ISSUE_FIELDS | SERIES_FIELDS | FAILURE_FIELDS | _OTHER_FIELDS

NOT_YET_IMPORTED = "Check what was read. Nothing is kept until you press Import."
COLUMNS_TITLE = "Which column was read as what"
COLUMNS_HEADER = ("Column", "Read as", "For example")
UNKNOWN_TABLE = "This table is new to the app. Say which column holds what; it will remember."
ALL_CLOSED = "None: every issue in it is closed"
SHEETS = "This workbook has a table on several sheets, and they cannot be read as one."
GROUPING = "The method needs counts, so the test time is cut into equal periods and the failures in each are counted."
MIX_ANYWAY = "They are one component: import it under this name"


def column_rows(layout: "Layout") -> list[list[str]]:
    """Each column that was read, what as, and some of its values."""
    rows = []
    for field in sorted(layout.positions, key=list(_FIELDS).index):
        places = layout.positions[field]
        cells = (row[place].strip() for row in layout.first_rows for place in places if place < len(row))
        examples = [_cut(cell) for cell in dict.fromkeys(filter(None, cells))]
        shown = examples[: 3 if sum(map(len, examples[:3])) < 45 else 1]
        meaning = _FIELDS[field] + (", judging by its values" if field in layout.by_values else "")
        rows.append(
            [", ".join(dict.fromkeys(_cut(layout.header[place]) for place in places)), meaning, " · ".join(shown)]
        )
    return rows


def column_notes(layouts: Sequence["Layout"]) -> list[str]:
    """The columns that were read, as a sentence that is kept with the component."""
    return [
        "Columns read: "
        + "; ".join(
            f"{quoted(layout.header_of(field), 40)} as {label.partition(' (')[0].lower()}"
            for field, label in _FIELDS.items()
            if field in layout.positions
        )
        + "."
        for layout in layouts[:3]
    ]


def _cut(text: str) -> str:
    line = " ".join(text.replace(SEPARATOR, ", ").split())
    return line if len(line) <= 45 else f"{line[:44]}…"


def unused_columns(layout: "Layout") -> str:
    """The columns that were not read; empty if there are none."""
    return f"Not read: {listing([quoted(name, 40) for name in layout.unused], most=12)}." if layout.unused else ""


def recognised(dataset: "Dataset") -> str:
    """What kind of file it is."""
    return f"Recognised as: {TRACKERS[dataset.tracker].name}."


def already_stored(name: str) -> str:
    """A warning that an import will update a stored component."""
    return f"{quoted(name)} is already in the store, and will be updated."


def imported(added: int, updated: int) -> str:
    """What an import changed."""
    return f"Imported: {added:,} new, {updated:,} updated."


def column_question(question: "UnusedColumnError") -> tuple[str, Sequence[str]]:
    """Whether to use a doubtful column, with the answers yes and no."""
    no = f"No, keep {quoted(question.rival)}" if question.rival else "No, leave it out"
    return f"Does {quoted(question.column)} tell {question.would_tell}?", ("Yes, use it", no)


def grouping_help(periods: int) -> str:
    """What the number of periods means for the answer."""
    return f"The verdict then speaks of periods, not weeks. {plural(periods, 'period')} suits this many failures."
