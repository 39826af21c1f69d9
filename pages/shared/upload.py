"""Upload exports, answer what they leave open, and import them."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from pages.shared import frame, show, view
from srgm_core.collect.dataset import Dataset
from srgm_core.collect.files import File, read_files
from srgm_core.collect.headers import COUNT_ALIASES, ISSUE_ALIASES, locate
from srgm_core.collect.options import DATE_ORDERS, AmbiguousDatesError, ReadOptions, UnknownTableError
from srgm_core.collect.trackers import TRACKERS
from srgm_core.present import findings, issues
from srgm_core.present.table import Table
from srgm_core.store.file import Store
from srgm_core.store.importing import Imported, import_dataset
from srgm_core.words import quoted

_ISSUE_FIELDS = {
    "created": "Date reported (needed)",
    "type": "Type (bug, task, …)",
    "status": "Status",
    "resolution": "Resolution",
    "resolved": "Date fixed or closed",
    "versions": "Affected versions",
    "key": "Key or number",
    "summary": "Title",
    "priority": "Priority",
    "labels": "Labels",
    "components": "Component",
    "updated": "Date last updated",
}
_COUNT_FIELDS = {
    "defects": "Defects in the period",
    "cumulative": "Or defects so far",
    "period": "Period",
    "effort": "Effort",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "big5", "cp949")


def panel() -> None:
    """Nothing reaches the store until the user has seen what was read."""
    uploads = st.file_uploader(
        "Exports of one component",
        accept_multiple_files=True,
        key=f"upload:{st.session_state.get('imports', 0)}",
        help="CSV, JSON, XML, Excel or a zip of them. Several files are merged on the issue key.",
    )
    if not uploads:
        st.session_state.pop("readings", None)
        return
    with show.problems():
        if dataset := _read_with_answers(uploads):
            _offer_import(dataset, uploads)


def _read(uploads: list[Any], options: ReadOptions) -> Dataset:
    """The last reading is kept, so that typing a name does not read a large file again."""
    key = [upload.file_id for upload in uploads], options
    if st.session_state.get("readings", [None])[0] != key:
        with st.spinner("Reading"):
            st.session_state.readings = key, read_files([File(one.name, one.getvalue()) for one in uploads], options)
    return st.session_state.readings[1]


def _read_with_answers(uploads: list[Any]) -> Dataset | None:
    """Each question that the readers raise stays on the page, so that its answer can be changed."""
    identity = ",".join(upload.file_id for upload in uploads)
    asked = st.session_state.setdefault(f"questions:{identity}", {})
    options = ReadOptions(remembered=frame.catalog().mappings, encoding=st.session_state.get(f"encoding:{identity}"))
    if "table" in asked:
        if not (columns := _ask_columns(identity, *asked["table"])):
            return None
        options = replace(options, columns=columns)
    if "dates" in asked:
        st.info(show.plain(asked["dates"]))
        order = st.radio(
            "How are the dates written?",
            list(DATE_ORDERS),
            None,
            DATE_ORDERS.__getitem__,
            f"order:{identity}",
            horizontal=True,
        )
        if order is None:
            return None
        options = replace(options, date_order=order)
    try:
        dataset = _read(uploads, options)
    except UnknownTableError as question:
        if "table" in asked:
            raise
        asked["table"] = question.header, question.rows
        st.rerun()
    except AmbiguousDatesError as question:
        asked["dates"] = question.doubt
        st.rerun()
    if options.encoding or any("--encoding" in note for note in dataset.notes):
        st.selectbox(
            "Encoding, if names look wrong", _CODE_PAGES, None, key=f"encoding:{identity}", placeholder="As detected"
        )
    if dataset.mappings and "table" not in asked and st.button("Change the remembered columns"):
        asked["table"] = list(next(iter(dataset.mappings))), []
        st.rerun()
    return dataset


def _ask_columns(identity: str, header: list[str], rows: list[list[str]]) -> dict[str, str] | None:
    st.info("This table is new to the app. Say which column holds what; it will remember.")
    show.table(
        Table(
            "The first rows",
            header,
            [[cell[:60] for cell in (row + [""] * len(header))[: len(header)]] for row in rows[:4]],
        )
    )
    of_counts = st.radio("Each row is", ["An issue", "A period with its count"], horizontal=True) != "An issue"
    labels = _COUNT_FIELDS if of_counts else _ISSUE_FIELDS
    guessed = {
        field: header[places[0]]
        for field, places in locate(header, COUNT_ALIASES if of_counts else ISSUE_ALIASES, {}).items()
    }
    choices, places = ["", *dict.fromkeys(filter(None, header))], st.columns(4)
    columns = {
        field: places[number % 4].selectbox(
            label, choices, choices.index(guessed.get(field, "")), lambda name: name or "(none)", f"{field}:{identity}"
        )
        for number, (field, label) in enumerate(labels.items())
    }
    return columns if any(columns.get(field) for field in ("created", "defects", "cumulative")) else None


def _offer_import(dataset: Dataset, uploads: list[Any]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Component name", Path(uploads[0].name).stem, key=f"name:{uploads[0].file_id}").strip()
        clicked = st.button("Import", type="primary")
    dataset = replace(dataset, name=name)
    exists = (
        f" {quoted(name)} is already in the store, and will be updated." if name in frame.catalog().components else ""
    )
    st.markdown(show.plain(f"Recognised as: {TRACKERS[dataset.tracker].name}. {findings.collected(dataset)}{exists}"))
    show.cautions([dataset.cut_short] if dataset.cut_short else [])
    show.notes(dataset.notes)
    show.table(issues.preview(dataset))
    if clicked:
        with st.spinner("Importing"):
            imported = import_dataset(Store(), dataset)
        st.session_state.imports = st.session_state.get("imports", 0) + 1
        arrived(imported)


def arrived(imported: Imported) -> None:
    """Turn to a component that has just been imported or collected."""
    view.show_subject(view.subject_for(imported.name))
    view.flash(f"Imported: {imported.added:,} new, {imported.updated:,} updated.")
    st.rerun()
