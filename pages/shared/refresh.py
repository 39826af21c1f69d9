"""Refresh stored components with one click, and tell which verdicts changed."""

from dataclasses import replace

import streamlit as st

from pages.shared import fetch_progress, show, view
from srgm_core.store.catalog import Catalog
from srgm_core.store.file import Store
from srgm_core.wording import fetch_news
from srgm_core.workspace.refreshing import refresh


def refresh_components(*names: str, ask_gh: bool = False) -> None:
    """Refresh these, or all, with a progress bar. The page then runs again, with the outcome at its top."""
    access = replace(fetch_progress.usual_access(), ask_gh=ask_gh)
    with show.problems():
        with fetch_progress.shown() as display:
            done = list(refresh(Store(), names, access, display.patience, display.watch))
        view.flash(fetch_news.refresh_summary(done), "success" if any(one.collected for one in done) else "info")
        for lines, kind in ((fetch_news.changes(done), "warning"), (fetch_news.failures(done), "error")):
            if lines:
                view.flash("\n".join(lines), kind)
        st.rerun()


def refresh_all_button(catalog: Catalog) -> None:
    """Nothing is drawn while no component has a tracker to ask."""
    trackers = {one.tracker for one in catalog.components.values() if one.address}
    if not trackers:
        return
    about = "Fetch what is new for every component that was collected by address, and see which verdicts changed."
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Refresh all", icon=":material/refresh:", help=about)
        ask_gh = "github" in trackers and fetch_progress.gh_box("gh:all components")
    if asked:
        refresh_components(ask_gh=ask_gh)
