"""What a page shows while a tracker is asked, and on whose behalf it is asked."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st

from pages.shared import show, view
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing
from srgm_core.present.news import fetch_news
from srgm_core.present.sections import answer
from srgm_core.trackers.remote.retrying import Notice, Patience, QuotaTooSmall
from srgm_core.workspace.collecting.access import Access, hosts_for_server
from srgm_core.workspace.collecting.session import Progress, Watch

# Nobody watches a page for longer; after a longer rate limit the user resumes.
_PATIENCE_SECONDS = 180
_PULSE_SECONDS = 0.25
# Without a total, the bar takes this many issues to be still to come.
_GUESSED_REST = 2000


def usual_access() -> Access:
    """Access with no token, limited to the hosts that a shared app's operator allows."""
    return Access(hosts=hosts_for_server(st.get_option("server.address")))


def shared_app_limit() -> str:
    """The sentence that names the hosts which a shared app may ask. Empty in any other app."""
    hosts = usual_access().hosts
    return "" if hosts is None else f"This app is shared. It may fetch from: {listing(hosts) or 'no host'}."


def gh_box(key: str) -> bool:
    """A checkbox for using the token of gh. A shared app does not show it."""
    about = "For GitHub only. It raises the limit from 60 to 5,000 requests an hour, and is never stored."
    return usual_access().can_ask_gh and st.checkbox("Use my GitHub login from the gh command", key=key, help=about)


class FetchDisplay:
    def __init__(self) -> None:
        self.bar = st.progress(0.0, "Asking the tracker")
        self.passing, self.verdict, self.quota = st.empty(), st.empty(), st.empty()
        self._pulse = st.empty()
        self.patience = Patience(_PATIENCE_SECONDS, self._announce, self._sleep)

    def watch(self, name: str | None = None, asked: str = "tracker") -> Watch:
        """A refresh or a scan gives each component's `name`. Without one, the view moves to the fetched component."""
        opening = f"{name}: " if name else ""
        self.bar.progress(0.0, show.plain(f"{opening}Asking the {asked}"))

        def progress(state: Progress) -> None:
            self.passing.empty()
            share = state.share or state.fetched / (state.total or state.fetched + _GUESSED_REST)
            label = show.plain(opening + fetch_news.progress(state))
            self.bar.progress(1.0 if state.is_older or state.is_old_open else min(share, 1.0), label)

        return Watch(progress) if name else Watch(progress, self._ready)

    def _ready(self, name: str) -> None:
        """The user may now leave for another page, which must then be about this component."""
        subject = view.subject_for(name)
        view.show_subject(subject)
        with suppress(InputError):  # the page reports settings that no longer fit
            said = fetch_news.first_verdict(subject.assess(), answer.first_look)
            self.verdict.info(show.plain(f"{said}\n{fetch_news.FREE_TO_LEAVE}"))

    def _sleep(self, seconds: float) -> None:
        """Streamlit ends a run only when it draws, so a long wait would outlast the user's click."""
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0:
            time.sleep(min(left, _PULSE_SECONDS))
            self._pulse.empty()

    def _announce(self, event: Notice) -> None:
        text = fetch_news.notice(event, fetch_news.GH_IN_THE_APP if usual_access().can_ask_gh else "")
        if isinstance(event, QuotaTooSmall):
            self.quota.warning(show.plain(text), icon=":material/warning:")
        else:
            self.passing.info(show.plain(text))


@contextmanager
def shown() -> Iterator[FetchDisplay]:
    """Show the progress of a fetch, and clear it when the fetch ends or fails."""
    display = FetchDisplay()
    try:
        yield display
    finally:
        for element in (display.bar, display.passing, display.verdict, display.quota):
            element.empty()
