"""Look after a stored component: its release dates, its name, and its removal."""

import streamlit as st

from pages.collect_panels import fetch, refresh
from pages.shared import dialogs, lists, selection, show, view
from srgm_core.basics.errors import InputError
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.present.news import store_texts
from srgm_core.present.tables import store_tables
from srgm_core.store.catalog import Catalog
from srgm_core.store.components import delete_component, keep_release_dates, rename_component
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Releases
from srgm_core.trackers.fields.read_options import DATE_ORDERS, AmbiguousDatesError, ReadOptions
from srgm_core.trackers.files.reading import File
from srgm_core.trackers.files.release_dates import read_releases
from srgm_core.workspace.sources import matched_dates


def unfinished_collections(catalog: Catalog) -> None:
    """Show each interrupted collection, with buttons to resume or discard it."""
    for collection in catalog.collections.values():
        component = catalog.components.get(collection.name)
        with st.container(border=True):
            show.cautions(store_texts.stopped(collection, component))
            fetch.again(collection)
            if component is None or component.partial:
                delete_button(collection.name, "Discard")


def all_components(catalog: Catalog) -> None:
    show.tables(store_tables.components(catalog))
    refresh.refresh_all_button(catalog)


def release_dates(subject: view.Pick) -> None:
    """Type dates one at a time, or import a table of them."""
    ledger = ledger_of(subject.dataset, subject.settings.rules)
    listed = store_tables.releases(subject.dataset, ledger)
    with st.form("release-date", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            names = [known.name for known in listed]
            release = lists.choice(
                st.selectbox,
                "Release to date",
                names,
                None,
                index=None,
                accept_new_options=True,
                placeholder="Choose or type a name",
            )
            released = st.date_input(
                "Its date", help="Leave it empty to forget the release's date.", **selection.DATE_INPUT
            )
            typed = st.form_submit_button("Keep the date")
        new = bool(ledger.named_versions) and st.checkbox("A new release, which no issue names yet")
    file = st.file_uploader("Or a table with the columns version and release_date", key="release-dates")
    with show.problems():
        if typed and not release:
            raise InputError("No release is chosen. Choose or type one first.")
        if typed and release:
            dates = matched_dates(subject.dataset, ledger, {release: released}, new)
            keep_release_dates(Store(), subject.source, dates)
            _say_kept("1 release date")
        if file:
            read = _releases_in(File(file.name, file.getvalue()), subject.source)
            if read is not None and st.button(f"Keep {store_texts.release_list(read)}", type="primary"):
                keep_release_dates(Store(), subject.source, {}, read)
                _say_kept(store_texts.release_list(read))
    show.tables(store_tables.releases_table(listed))


def _releases_in(file: File, project: str) -> Releases | None:
    """None while a question on the file's dates waits for its answer."""
    orders = {"": "Tell from the file"} | DATE_ORDERS
    order = st.radio("Its dates are written", list(orders), format_func=orders.__getitem__, horizontal=True)
    try:
        return read_releases(file, project, ReadOptions(order or None))
    except AmbiguousDatesError as question:
        show.info(question.doubt)
        if question.answers is DATE_ORDERS:
            return None
        answer = st.radio("Those dates are", list(question.answers), None, question.answers.__getitem__)
    return read_releases(file, project, ReadOptions(answer)) if answer else None


def _say_kept(what: str) -> None:
    view.flash(f"Kept {what}.")
    st.rerun()


def rename_or_delete(name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        new_name = st.text_input("New name", name, key=f"rename:{name}")
        renaming = st.button("Rename")
        delete_button(name, "Delete")
    if renaming:
        with show.problems():
            view.source_renamed(name, rename_component(Store(), name, new_name))
            st.rerun()


def delete_button(name: str, label: str) -> None:
    def delete() -> None:
        delete_component(Store(), name)
        view.source_deleted(name)
        view.flash(f"Deleted {name}.")

    if dialogs.button(label, f"{label}:{name}", icon=":material/delete:"):
        dialogs.confirm(store_texts.deletion_question(name), "Yes, delete", delete)
