"""The one box: paste an address, or drop a file."""

from dataclasses import replace

import streamlit as st

from pages.collect_panels import fetch, fetch_progress, upload
from pages.shared import navigation, view


def box() -> bool:
    """Either way ends on Overview. True while files wait to be imported."""
    with st.container(border=True, key="start"):
        with st.form("address", border=False):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                address = st.text_input("Paste a project's address", placeholder="https://github.com/owner/name")
                asked = st.form_submit_button("Get the verdict", type="primary")
            access = replace(fetch_progress.usual_access(), ask_gh=fetch_progress.gh_box("gh:home"))
        if asked and (name := fetch.fetch_address(address, access)):
            navigation.open_subject(view.newest_of(name), "overview")
        uploads = upload.choose_files("Or drop its tracker's export")
        if imported := upload.offer(uploads):
            upload.arrived(imported)
        if not uploads:
            navigation.link("collect", "A private project, a token, or how to export", ":material/help:")
    return bool(uploads)
