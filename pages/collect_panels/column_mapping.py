"""Let the user say which column of a table holds what."""

from collections.abc import Sequence

import streamlit as st

from pages.shared import show
from srgm_core.present.elements.table import Table
from srgm_core.present.wording import file_reading
from srgm_core.trackers.fields.headers import Layout

_ISSUE, _PERIOD = "An issue", "A period with its count"
_ROW_KINDS = {
    _ISSUE: file_reading.ISSUE_FIELDS,
    _PERIOD: file_reading.SERIES_FIELDS,
    "A failure with its time": file_reading.FAILURE_FIELDS,
}
# A table cannot be counted without one of these.
_NEEDED = ("created", "defects", "cumulative", *file_reading.FAILURE_FIELDS)
_PREVIEW_ROWS, _PREVIEW_LETTERS = 4, 60


def _preview(row: Sequence[str], width: int) -> list[str]:
    return [row[place][:_PREVIEW_LETTERS] if place < len(row) else "" for place in range(width)]


def ask(identity: str, layout: Layout) -> dict[str, str] | None:
    """The columns that the user changed, plus the one that holds the dates or counts. None until that is chosen."""
    width = len(layout.header)
    rows = [_preview(row, width) for row in layout.first_rows[:_PREVIEW_ROWS]]
    show.tables(Table("The first rows of the file", layout.header, rows))
    found = {field: layout.header_of(field) for field in layout.positions}
    kinds = list(_ROW_KINDS)
    fitting = (kind for kind in kinds if found.keys() & _ROW_KINDS[kind].keys())
    likeliest = next(fitting, _PERIOD if layout.tracker == "counts" else _ISSUE)
    fields = _ROW_KINDS[st.radio("Each row is", kinds, kinds.index(likeliest), key=f"rows:{identity}", horizontal=True)]
    choices, places = ["", *dict.fromkeys(filter(None, layout.header))], st.columns(4)
    chosen = {
        field: places[number % 4].selectbox(
            f"{label} (needed)" if field == "created" else label,
            choices,
            choices.index(found.get(field, "")),
            lambda name: name or "(none)",
            f"{field}:{identity}",
        )
        for number, (field, label) in enumerate(fields.items())
    }
    if not any(chosen.get(field) for field in _NEEDED):
        return None
    return {
        field: name for field, name in chosen.items() if name != found.get(field, "") or (name and field in _NEEDED)
    }
