"""The user's components, each with its current verdict, its data's age and a refresh."""

import streamlit as st

from pages.collect_panels import refresh
from pages.shared import navigation, show, view
from srgm_core.store.catalog import Catalog, Component
from srgm_core.wording import titles


def listing(catalog: Catalog) -> None:
    """The newest first."""
    if not catalog.components:
        return
    st.subheader("Your components", anchor=False)
    for component in catalog.components.values():
        with st.container(border=True), show.problems():
            _row(component)
    refresh.refresh_all_button(catalog)


def _row(component: Component) -> None:
    subject = view.newest_of(component.name)
    result = subject.assess()
    age = titles.data_age(result.evidence.series.as_of or component.read_at.date())
    text, buttons = st.columns([7, 3], vertical_alignment="center")
    title = f"**{show.plain(result.evidence.title)}** {show.badge(result.verdict, result.headline)}"
    text.markdown(f"{title}  \n:small[{show.plain(f'{result.reasons.figure} {age}'.strip())}]")
    with buttons.container(horizontal=True, horizontal_alignment="right"):
        opening = st.button("Open", f"open:{component.id}")
        about = "Fetch what is new." if component.address else "It came from a file. Import a newer export."
        refreshing = st.button("Refresh", f"refresh:{component.id}", help=about, icon=":material/refresh:")
    if refreshing and component.address:
        refresh.refresh_components(component.name)
    elif opening or refreshing:
        navigation.open_subject(subject, "overview" if opening else "collect")
