"""Fetch a project from its tracker."""

from dataclasses import replace

import streamlit as st

from pages.collect_panels import fetch_progress, package_questions, refresh
from pages.shared import navigation, show, view
from srgm_core.dependencies.packages import package_texts
from srgm_core.present.news import fetch_news
from srgm_core.present.sections import answer
from srgm_core.store.catalog import Collection, Component
from srgm_core.store.store_file import Store
from srgm_core.trackers.fields.dialects import TRACKERS
from srgm_core.trackers.remote.apis.registry import APIS
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.collecting.collect import Request, needs_token
from srgm_core.workspace.packages.package_sources import Answers, PackageRequest, collect_source, needs_fetching

# The time that older history may keep a verdict waiting.
_SPARE_SECONDS = 15


def fetch_address(
    address: str | None, access: Access | None = None, place: str = "home", answers: Answers | None = None
) -> str | None:
    """Fetch an address or a package, and return the component's name; None after showing what went wrong.

    A package may raise a question, so call this on every run, with None where nothing was asked for.
    """
    request = None if address is None else Request(address, spare_seconds=_SPARE_SECONDS)
    return _plan_and_fetch(place, request, access or fetch_progress.usual_access(), answers)


def _plan_and_fetch(place: str, asked: Request | None, access: Access, answers: Answers | None = None) -> str | None:
    request = package_questions.plan(place, asked, access, answers)
    if request is None:
        return None
    name = _fetch(request, access) if needs_fetching(request) else request.target
    if name and isinstance(request, PackageRequest):
        # Every other place goes on to Overview, which names the tracker.
        for sentence in request.told if place == "compare" else request.remarks:
            view.flash(sentence, "info")
    return name


def panel() -> None:
    show.notes(fetch_progress.shared_app_limit())
    # A new form after each success, so that one project's name and token do not go to the next.
    form = f"fetch:{st.session_state.get('fetches', 0)}"
    with st.form(form, border=False):
        address = st.text_input(
            "Address of the project, or a package",
            key=f"address of {form}",
            placeholder=f"{APIS['jira'].example}, GitHub's owner/name, or pypi:astropy",
        )
        show.notes(package_texts.DISCLOSURE)
        first, second, third = st.columns(3)
        tracker = first.selectbox(
            "Tracker",
            ["", *(key for key in TRACKERS if key in APIS)],
            format_func=lambda key: TRACKERS[key].name if key else "Tell from the address",
            key=f"tracker of {form}",
        )
        name = second.text_input("Name (optional)")
        with third:
            token = _token_field(f"token of {form}")
        access = replace(fetch_progress.usual_access(), token=token, ask_gh=fetch_progress.gh_box("gh"))
        asked = st.form_submit_button("Fetch", type="primary")
    request = Request(address, name.strip() or None, tracker or None, spare_seconds=_SPARE_SECONDS)
    if fetched := _plan_and_fetch("collect", request if asked else None, access):
        navigation.open_subject(view.newest_of(fetched), "overview")


def again(earlier: Component | Collection) -> None:
    """The buttons that refresh a component, fetch its older history, or resume its collection."""
    name, is_whole = earlier.name, isinstance(earlier, Component)
    shortened = earlier.complete_from if is_whole else None
    if shortened:
        show.info(fetch_news.shortened(shortened))
    with st.form(f"again:{name}", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            token = _token_field(f"token:{name}", needed=needs_token(earlier))
            asked = st.form_submit_button("Refresh" if is_whole else "Resume", type="primary")
            older = shortened is not None and st.form_submit_button("Fetch older history")
            full = st.form_submit_button("Fetch everything again", help="A refresh cannot see deleted or moved issues.")
        is_for_gh = earlier.address is not None and APIS[earlier.tracker].takes_token_of_gh
        ask_gh = is_for_gh and fetch_progress.gh_box(f"gh:{name}")
    access = replace(fetch_progress.usual_access(), token=token, ask_gh=ask_gh)
    if is_whole:
        refresh.in_place(f"one:{name}", (name,), access if asked else None)
    elif asked:
        _open(_fetch(Request(name, spare_seconds=_SPARE_SECONDS), access))
    if older or full:
        _open(_fetch(Request(name, full=full), access))


def _token_field(key: str, needed: bool = False) -> str:
    about = "For a private project or a higher rate limit. It is never stored. For Jira Cloud, write e-mail:token."
    label = "Token (it was collected with one)" if needed else "Token (optional)"
    return st.text_input(label, type="password", key=key, help=about, autocomplete="off")


def _fetch(request: Request, access: Access) -> str | None:
    with show.problems(), fetch_progress.shown() as display:
        collected = collect_source(Store(), request, access, display.patience, display.watch())
        view.flash(fetch_news.fetched(collected))
        if collected.trouble:
            view.flash(fetch_news.older_stopped(collected.trouble), "warning")
        if collected.history_trouble:
            view.flash(collected.history_trouble, "warning")
        return collected.name
    return None


def _open(name: str | None) -> None:
    """Open the component, with its verdict at the top of the page."""
    if name is None:
        return
    st.session_state.fetches = st.session_state.get("fetches", 0) + 1
    subject = view.subject_for(name)
    view.show_subject(subject)
    with show.problems():
        view.flash(fetch_news.verdict(subject.assess(), answer.first_look), "info")
    st.rerun()
