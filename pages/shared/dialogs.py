"""Dialogs that stay open until they are answered or dismissed.

Streamlit closes a dialog that a run does not draw, and a button is true for one run only. So the session names the
open dialog, and every run draws it again: one that a finished upload or a restored connection starts, too.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

import streamlit as st

from pages.shared import show

_OPEN, _DRAWN = "open dialog", "dialog was drawn"


def request(name: str) -> None:
    """For a widget's callback. `name` must tell what the dialog is about, so that it cannot pass to something else."""
    st.session_state[_OPEN] = name


def is_open(name: str) -> bool:
    return st.session_state.get(_OPEN) == name


def close() -> None:
    st.session_state.pop(_OPEN, None)


def button(label: str, name: str, icon: str | None = None) -> bool:
    """A button that opens the dialog `name`. True for as long as that is open."""
    st.button(label, name, icon=icon, on_click=request, args=(name,))
    return is_open(name)


def draw(title: str, content: Callable[[], None], width: Literal["small", "large"] = "small") -> None:
    st.session_state[_DRAWN] = True
    st.dialog(show.plain(title), width=width, on_dismiss=close)(content)()


def confirm(question: str, answer: str, act: Callable[[], None]) -> None:
    """Ask before something is deleted or replaced. `act` runs only on the button that says `answer`."""

    def content() -> None:
        show.text(question)
        with st.container(horizontal=True):
            cancelled, agreed = st.button("Cancel"), st.button(answer, type="primary")
        if agreed or cancelled:
            with show.problems():
                if agreed:
                    act()
                close()
                st.rerun()

    draw("Are you sure?", content)


@contextmanager
def closed_unless_drawn() -> Iterator[None]:
    """Around a page, so that a dialog which the user left by the browser's Back does not return with its page."""
    st.session_state[_DRAWN] = False
    yield
    if not st.session_state[_DRAWN]:
        close()
