"""Refresh stored components and products with one click, and tell what changed."""

from dataclasses import replace

import streamlit as st

from pages.collect_panels import fetch_progress
from pages.shared import show, view
from srgm_core.present.news import fetch_news
from srgm_core.store.catalog import Catalog
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.refreshing import Refresh, refresh


def refresh_components(*names: str) -> None:
    """Refresh these, or all, with a progress bar. The page then runs again, with the outcome at its top."""
    with show.problems():
        done = _run(names, fetch_progress.usual_access())
        view.flash(fetch_news.refresh_summary(done), "info")
        if changes := fetch_news.changes(done):
            view.flash("\n".join(changes), "warning")
        if unread := fetch_news.unread_repositories(done):
            view.flash("\n".join(unread), "warning")
        for failure in fetch_news.failures(done):
            view.flash(failure, "error")
        st.rerun()


def refresh_all_button(catalog: Catalog) -> None:
    """Drawn only if some component was collected from a tracker, or there is a product."""
    trackers = {component.tracker for component in catalog.components.values() if component.address}
    if not (trackers or catalog.products):
        return
    outcome = st.container()  # above the button, which may be the last thing in sight
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Refresh all", icon=":material/refresh:")
        is_for_gh = any(APIS[tracker].takes_token_of_gh for tracker in trackers)
        ask_gh = is_for_gh and fetch_progress.gh_box("gh:all components")
    with outcome:
        in_place("all", (), replace(fetch_progress.usual_access(), ask_gh=ask_gh) if asked else None)


def in_place(key: str, names: tuple[str, ...], access: Access | None) -> None:
    """Refresh if `access` is given, and show the outcome here: far down a page, its top is out of sight."""
    if access:
        with show.problems():
            st.session_state[f"refreshed:{key}"] = _run(names, access)
            st.rerun()
    elif done := st.session_state.pop(f"refreshed:{key}", None):
        if any(outcome.collected or outcome.product for outcome in done):
            show.success(fetch_news.refresh_summary(done))
        show.cautions(*fetch_news.changes(done), *fetch_news.unread_repositories(done))
        for failure in fetch_news.failures(done):
            show.error(failure)


def _run(names: tuple[str, ...], access: Access) -> list[Refresh]:
    with fetch_progress.shown() as display:
        return list(map(_on_set_thresholds, refresh(Store(), names, access, display.patience, display.watch)))


def _on_set_thresholds(done: Refresh) -> Refresh:
    """The app gives no verdict on a threshold that nobody set."""
    judged = [change for change in done.verdicts if change.scenario or change.after.settings.policy.threshold_is_set]
    return replace(done, verdicts=tuple(judged))
