"""Back up and restore the whole store."""

from datetime import date

import streamlit as st

from pages.shared import dialogs, frame, show, view
from srgm_core.present.news import store_texts
from srgm_core.store.backing_up import backup_bytes, restore
from srgm_core.store.catalog import Catalog
from srgm_core.store.store_file import Store

with frame.page("backup", "Backup"):
    store = Store()
    show.finding("One file holds everything: components, release dates, scenarios and decisions.")
    show.notes(
        f"The store is {store.path}." if store.state else "The store is still empty, so there is nothing to back up."
    )
    name = f"srgm-backup-{date.today()}.duckdb"
    st.download_button(
        "Back up",
        lambda: backup_bytes(store),
        name,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        disabled=frame.catalog() == Catalog(),
    )

    show.notes(*map(store_texts.kept_copy, store.kept_copies()))

    show.heading("Restore")
    file = st.file_uploader("A backup")
    if file and dialogs.button("Restore this backup", f"restore:{file.file_id}"):
        content = file.name, file.getvalue()
        dialogs.confirm(
            store_texts.RESTORE_QUESTION,
            "Yes, restore",
            lambda: view.flash(store_texts.restored(restore(store, *content))),
        )
