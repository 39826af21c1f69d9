"""Fetch a project from its tracker."""

import streamlit as st

from pages.shared import show, upload
from srgm_core.collect.remote.address import ADDRESS_EXAMPLES
from srgm_core.collect.remote.http import Patience
from srgm_core.collect.trackers import TRACKERS
from srgm_core.present.holdings import fetched_so_far
from srgm_core.sharing import hosts_for_server
from srgm_core.store.file import Store
from srgm_core.words import listing
from srgm_core.workspace.access import Access
from srgm_core.workspace.collecting import Request, collect

# Nobody watches a page for longer; after a longer rate limit the user resumes.
_PATIENCE_SECONDS = 180


def _hosts() -> tuple[str, ...] | None:
    return hosts_for_server(st.get_option("server.address"))


def _token_field(key: str) -> str:
    about = "For a private project or a higher rate limit. It is never stored. For Jira Cloud, write e-mail:token."
    return st.text_input("Token (optional)", type="password", key=key, help=about, autocomplete="off")


def panel() -> None:
    """A new project, by its address."""
    if (hosts := _hosts()) is not None:
        st.caption(show.plain(f"This app is shared. It may fetch from: {listing(hosts) or 'no host'}."))
    with st.form("fetch", border=False):
        address = st.text_input(
            "Address of the project", placeholder=f"{ADDRESS_EXAMPLES['jira']}, or GitHub's owner/name"
        )
        first, second, third = st.columns(3)
        tracker = first.selectbox(
            "Tracker",
            ["", *ADDRESS_EXAMPLES],
            format_func=lambda key: TRACKERS[key].name if key else "Tell from the address",
        )
        name = second.text_input("Name (optional)")
        with third:
            token = _token_field("token")
        asked = st.form_submit_button("Fetch", type="primary")
    if asked:
        _run(Request(address, name.strip() or None, tracker or None), token)


def again(name: str, label: str) -> None:
    """Resume or refresh an earlier collection."""
    with st.form(f"again:{name}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        token = _token_field(f"token:{name}")
        asked = st.form_submit_button(label, type="primary")
        full = st.form_submit_button("Fetch everything again", help="A refresh cannot see deleted or moved issues.")
    if asked or full:
        _run(Request(name, full=full), token)


def _run(request: Request, token: str) -> None:
    bar, waiting = st.progress(0.0, "Asking the tracker"), st.empty()

    def progress(fetched: int, total: int | None) -> None:
        waiting.empty()
        bar.progress(min(fetched / (total or fetched + 2000), 1.0), fetched_so_far(fetched, total))

    def announce(message: str) -> None:
        waiting.info(show.plain(message))

    with show.problems():
        try:
            imported = collect(
                Store(), request, Access(token, _hosts()), Patience(_PATIENCE_SECONDS, announce), progress
            )
        finally:
            bar.empty()
            waiting.empty()
        upload.arrived(imported)
