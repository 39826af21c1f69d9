"""Give a component its repository, read it again, or forget it."""

from dataclasses import replace

import streamlit as st

from pages.collect_panels import fetch_progress
from pages.shared import show, view
from srgm_core.defects.counting.ledger import ledger_of
from srgm_core.defects.counting.scope import Rules
from srgm_core.present.news import history_news
from srgm_core.store.catalog import Component
from srgm_core.store.histories import forget_history, upkeep_of
from srgm_core.store.store_file import Store
from srgm_core.trackers.dataset import Dataset
from srgm_core.workspace.collecting.repositories import read_repository


def panel(component: Component, dataset: Dataset) -> None:
    name, kept, access = component.name, upkeep_of(Store(), component), fetch_progress.usual_access()
    ledger = ledger_of(dataset, Rules())
    show.text(history_news.traced(ledger) or history_news.WHY)
    show.cautions(history_news.doubt(ledger, "Give the right one, or forget it."))
    # A new form for each repository, so that one's token does not go to the next.
    form = f"repository:{name}:{kept.repository}"
    with st.form(form, border=False):
        address, secret = st.columns([2, 1])
        given = address.text_input(
            "Address of the repository" + (", or the folder of a clone" if access.hosts is None else ""),
            kept.repository if kept.by_user and kept.repository else "",
            key=f"address of {form}",
            placeholder=kept.repository or "https://github.com/owner/name",
        )
        token = secret.text_input(
            "Token, if it is private", type="password", key=f"token of {form}", autocomplete="off"
        )
        with st.container(horizontal=True):
            reading = st.form_submit_button("Read the repository", type="primary")
            forgetting = bool(kept.repository or kept.note) and st.form_submit_button("Forget it")
    with show.problems():
        if reading:
            with fetch_progress.shown() as display:
                watch = display.watch(asked="repository")
                read_repository(Store(), name, given, replace(access, token=token), display.patience, watch)
            st.rerun()
        if forgetting:
            forget_history(Store(), name)
            view.flash(history_news.forgotten(name))
            st.rerun()
