"""What surrounds every page: the steps, the sidebar, and a plain message in place of any traceback."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise

import streamlit as st

from pages.shared import dialogs, lists, method_controls, navigation, selection, show, view
from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.resources import EXAMPLE_PREFIX
from srgm_core.present.elements.banner import BANNER_CSS
from srgm_core.present.elements.section import Section
from srgm_core.present.elements.table import TABLE_CSS
from srgm_core.present.results.assessment import Assessment
from srgm_core.store.catalog import Catalog, catalog_of
from srgm_core.store.engine import store_kept_open
from srgm_core.store.store_file import UPGRADING, Store, Upgrading

UNEXPECTED = (
    "Something went wrong in the app itself. Your data is safe. Try another page or release; "
    "the details are in the terminal that runs the app."
)
_SIDEBAR_PIXELS = 330
_NEXT_STEP = dict(pairwise(["filter", "fit", "reject", "stabilize", "select", "residuals", "adoption"]))
_WITHOUT_SUBJECT = ("home", "collect", "dependencies", "compare", "decisions", "backup")
# Drawn here, since Streamlit fetches a Material icon for the tab from the internet.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#1f5fbf"/>'
    '<path d="M6 26C10 11 15 8 26 8" fill="none" stroke="white" stroke-width="4" stroke-linecap="round"/></svg>'
)
# Streamlit's own spacing would push the finding below the fold of a projector.
_CSS = f"""<style>{BANNER_CSS}{TABLE_CSS}
[data-testid="stMainBlockContainer"] {{ padding: 4.1rem 2rem 3rem; max-width: 80rem; }}
[data-testid="stSidebarHeader"] {{ height: 2.2rem; margin-bottom: 0; }}
[data-testid="stSidebarUserContent"] {{ padding-bottom: 1rem; }}
[data-testid="stCaptionContainer"] {{ opacity: 0.8; }}
.st-key-steps > :first-child {{ display: none; }}
h4 {{ line-height: 1.35 !important; padding-top: 0 !important; }}
</style>"""


def catalog() -> Catalog:
    """What the store holds; nothing, if it cannot be read. The frame says why."""
    try:
        return catalog_of(Store())
    except AdvisorError:
        return Catalog()


@contextmanager
def page(name: str, title: str | None = None, bare: bool = False) -> Iterator[view.Pick]:
    """Run a page's script inside the frame. A bare page has neither steps nor sidebar."""
    with store_kept_open(), _framed(name, title, bare) as subject:
        yield subject


@contextmanager
def _framed(name: str, title: str | None, bare: bool) -> Iterator[view.Pick]:
    st.set_page_config(f"{navigation.NAMES[name]} · SRGM Advisor", _ICON, "wide", _SIDEBAR_PIXELS)
    st.session_state.page = name
    st.html(_CSS)
    # Backup leaves a store of an older format alone, so that its download suits the older version.
    UPGRADING.set(Upgrading(on_reading=name != "backup", tell=lambda news: view.flash(news, "info")))
    failed = True
    with dialogs.closed_unless_drawn(), _explained(name):
        view.mirror_in_address()
        if not bare:
            _steps()
        # One container whatever it holds, so that a message does not shift and reset the rest of the page.
        with st.container():
            if title:
                st.title(title, anchor=False)
            _messages()
            if not (view.current().chosen or bare or name in _WITHOUT_SUBJECT):
                st.info("You have not chosen a component yet, so this page shows one to look at. Choose on Home.")
        yield view.current().subject
        failed = False
    if failed:
        if "view" in st.session_state and view.current().subject.settings.rules.only:
            st.button("Count all parts", on_click=view.change, args=({"only": None},))
        navigation.onward("home", "Choose something else in the sidebar, or start from Home")
    elif following := _NEXT_STEP.get(name):
        navigation.onward(following, f"Next: {navigation.NAMES[following]}")
    if not bare:  # last, so that a page which needs no verdict does not wait for one
        with _explained(name):
            _sidebar(name)
    if failed:
        st.stop()


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        with show.problems():
            yield
    except Exception:
        logging.getLogger(__name__).exception("The page %s failed", name)
        show.error(UNEXPECTED)


def _steps() -> None:
    with st.container(horizontal=True, gap="xsmall", key="steps"):
        lists.hold_open()
        for step in navigation.STEPS:
            navigation.link(step)


def _sidebar(name: str) -> None:
    with st.sidebar:
        selection.sidebar(catalog(), with_release=name != "filter")
        with st.container(horizontal=True, gap="xsmall", key="tools"):
            for tool in navigation.TOOLS:
                navigation.link(tool)


def _messages() -> None:
    boxes = {"success": st.success, "info": st.info, "warning": st.warning, "error": st.error}
    catalog()  # the first read may upgrade the store, and leave a message
    for kind, message in st.session_state.pop("flashes", []):
        boxes[kind](show.plain(message))
    if view.current().subject.source.startswith(EXAMPLE_PREFIX) or st.session_state.page in ("home", "backup"):
        with show.problems():  # on other pages a damaged store shows when the component is opened
            catalog_of(Store())


@contextmanager
def step(name: str, section: Callable[[Assessment], Section]) -> Iterator[Assessment]:
    """A page of steps 3 to 7: its section, then whatever the page adds, then the method's settings."""
    with page(name, navigation.NAMES[name]) as subject:
        assessment = subject.assess()
        with st.container():
            show.section(section(assessment))
            method_controls.way_out(assessment)
        with st.container():
            yield assessment
        method_controls.settings(assessment)
