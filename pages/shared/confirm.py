"""Ask before something is deleted or replaced."""

from collections.abc import Callable

import streamlit as st

from pages.shared import show


@st.dialog("Are you sure?")
def ask(question: str, answer: str, act: Callable[[], None]) -> None:
    """`act` runs only on the button that says `answer`."""
    st.markdown(show.plain(question))
    with st.container(horizontal=True):
        cancelled, agreed = st.button("Cancel"), st.button(answer, type="primary")
    if agreed or cancelled:
        with show.problems():
            if agreed:
                act()
            st.rerun()
