"""Upload exports, show what was read, and import them."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.collect_panels import upload_questions
from pages.dependencies_panels import list_upload
from pages.shared import frame, navigation, show, view
from srgm_core.present.elements.table import Table
from srgm_core.present.tables import issue_lists
from srgm_core.present.wording import file_reading, step_findings
from srgm_core.store.dataset_import import Imported, import_dataset
from srgm_core.store.other_projects import other_project, other_project_question
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import Examined, suggested_names


def panel() -> bool:
    """The upload tab. Returns whether chosen files are still waiting to be imported."""
    uploads = choose_files()
    if imported := offer(uploads):
        arrived(imported)
    return bool(uploads)


def choose_files(label: str = "Exports of one component", also: str = "") -> Sequence[UploadedFile]:
    """The file chooser. It empties after an import."""
    return st.file_uploader(
        label,
        accept_multiple_files=True,
        key=f"upload:{st.session_state.get('imports', 0)}",
        help=f"CSV, JSON, XML, Excel or an archive of them. Several files are merged on the issue key. {also}".strip(),
    )


def offer(uploads: Sequence[UploadedFile]) -> Imported | None:
    """Ask what the files leave open, and show what was read. Returns None until Import is pressed."""
    if not uploads:
        upload_questions.forget()
        return None
    with show.problems():
        if any(map(list_upload.is_list, uploads)):
            list_upload.offer(uploads)
        elif examined := upload_questions.read(uploads):
            return _offer_import(examined, uploads[0].file_id)
    return None


def arrived(imported: Imported) -> None:
    """After an import, open Overview on what a team would adopt today."""
    view.flash(file_reading.imported(imported.added, imported.updated))
    navigation.open_subject(view.newest_of(imported.name), "overview")


def _offer_import(examined: Examined, identity: str) -> Imported | None:
    summary, row = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    suggested = _free_name(examined)
    name = row.text_input("Component name", suggested, key=f"name:{identity}:{suggested}").strip()
    dataset = replace(examined.dataset, name=name or suggested)
    said, may_import = [file_reading.recognised(dataset), step_findings.collected(dataset)], True
    if dataset.name in frame.catalog().components:
        if other := other_project(Store(), dataset):
            show.cautions(other_project_question(other))
            may_import = st.checkbox(file_reading.MIX_ANYWAY, key=f"mix:{identity}:{dataset.name}")
        else:
            said.append(file_reading.already_stored(dataset.name))
    summary.markdown(show.bold(" ".join(said)))
    if row.button("Import", type="primary", disabled=not may_import) and may_import:
        columns = file_reading.column_notes(examined.layouts)
        with st.spinner("Importing"):
            imported = import_dataset(Store(), replace(dataset, notes=(*dataset.notes, *columns)))
        st.session_state.imports = st.session_state.get("imports", 0) + 1
        return imported
    show.cautions(dataset.cut_short)
    show.notes(*dataset.notes)
    for layout in examined.layouts:
        show.tables(Table(file_reading.COLUMNS_TITLE, file_reading.COLUMNS_HEADER, file_reading.column_rows(layout)))
        show.notes(file_reading.unused_columns(layout))
    show.tables(issue_lists.preview(dataset))
    return None


def _free_name(examined: Examined) -> str:
    """Suggest the name of the stored component of the same project, or else an unused name."""
    names, stored = suggested_names(examined), frame.catalog().components
    for name in names:
        if name in stored and not other_project(Store(), replace(examined.dataset, name=name)):
            return name
    return next((name for name in names if name not in stored), names[0])
