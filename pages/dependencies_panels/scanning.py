"""Say what a scan will send, and run it once the user asks."""

from collections import defaultdict
from dataclasses import replace
from threading import Event

import streamlit as st

from pages.collect_panels import fetch_progress
from pages.dependencies_panels import scan_progress
from pages.shared import show, view, view_widgets
from srgm_core.basics.errors import AdvisorError
from srgm_core.basics.formatting import day, listing, plural, quoted
from srgm_core.dependencies.packages.service import service_host
from srgm_core.dependencies.product.choices import fits
from srgm_core.dependencies.product.policy_file import checked_pattern
from srgm_core.dependencies.product.product import Product, is_direct_at_run_time
from srgm_core.present.news import scan_news
from srgm_core.present.results.scan import Scan
from srgm_core.present.wording import product_texts
from srgm_core.store.products import change_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.apis.registry import TRUSTED_HOSTS, parse_address
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.products.scanning import (
    FRESH_FOR,
    ScanRequest,
)

_STARTED, _RUNNING, _LAST_RUN, _NOT_KEPT = "started scan", "running scan", "last scan", "scan choice not kept"
_ANY_ON_GITHUB = "https://github.com/owner/name"
_ENDED, _SAVING_SECONDS = "scan has ended", 5
_MOST_FAILURES = 3


def offer(scan: Scan) -> None:
    """The form that starts a scan. It is unfolded before the first scan, and after one that left something to do."""
    product = scan.product
    was_stopped = st.session_state.pop(_RUNNING, None) == product.name
    is_at_hand = product.scanned_at is None or st.session_state.get(_LAST_RUN) == product.name
    is_open = was_stopped or (is_at_hand and bool(_left_to_do(scan)))
    with st.expander(_label(scan), expanded=is_open, icon=":material/radar:"):
        if was_stopped:
            show.info(f"The scan was stopped. {scan_news.STOPPED}")
        show.cautions(*scan_news.failures(scan)[:_MOST_FAILURES])
        show.text(_disclosure(scan))
        hosts = _hosts_to_confirm(scan)
        private, token = st.columns(2)
        with private:
            is_misspelt = _private_patterns(product)
            _everything(product)
        with token:
            access = _access()
        with st.container(horizontal=True, vertical_alignment="center"):
            # A new label makes a new button, so the click that came with a misspelt pattern starts nothing.
            asked = st.button("Scan anyway" if is_misspelt else "Scan", type="primary")
            with st.popover("The names to be sent", type="tertiary"):
                st.text("\n".join(_names_to_send(scan)) or "None.")
    if not st.session_state.pop(_NOT_KEPT, False) and asked:
        st.session_state[_STARTED] = ScanRequest(product.name, confirmed_hosts=hosts), access
        st.rerun()


def _left_to_do(scan: Scan) -> str:
    # No scan mends a policy that does not fit.
    unfetched = sum(row.is_unchecked and not row.checkup.is_misfit for row in scan.rows)
    hosts = len(_unconfirmed(scan))
    short = sum(bool(row.history_trouble) and not row.is_unchecked for row in scan.wanted.rows)
    parts = [f"{unfetched:,} not fetched" if unfetched else "", f"{short:,} with history missing" if short else ""]
    return ", ".join(filter(None, [*parts, f"{plural(hosts, 'host')} to confirm" if hosts else ""]))


def _label(scan: Scan) -> str:
    if scan.product.scanned_at is None:
        return "**Scan the dependencies.** Nothing has been sent yet"
    if left := _left_to_do(scan):
        return f"**Resume the scan:** {left}"
    return f"Scan again. The last scan was on {day(scan.product.scanned_at)}"


def _names_to_send(scan: Scan) -> list[str]:
    return sorted(row.name for row in scan.rows if row.wanted and not row.private)


def _disclosure(scan: Scan) -> str:
    names = plural(len(_names_to_send(scan)), "package")
    said = [f"A scan sends the names of {names} to {service_host()}, to find their trackers and versions."]
    if limit := fetch_progress.shared_app_limit():
        said.append(limit)
    else:
        said.append(f"It then reads their issues from {listing(sorted(TRUSTED_HOSTS), last='or')}.")
        said.append("Any other host is shown to you first.")
    said.append("The file and your versions stay here.")
    if scan.product.scanned_at:
        said.append(f"What was read in the last {FRESH_FOR.seconds // 3600} hours is not asked for again.")
    return " ".join(said)


def _unconfirmed(scan: Scan) -> dict[str, list[str]]:
    """The hosts that only a link names, each with its packages."""
    hosts = defaultdict(list)
    for row in scan.rows:
        if row.wanted and row.tracker.state == "unconfirmed":
            hosts[row.tracker.host].append(row.name)
    return hosts


def _hosts_to_confirm(scan: Scan) -> list[str]:
    """Ask about each unknown host, and return those ticked. In a shared app, only the operator can allow one."""
    hosts = _unconfirmed(scan)
    if hosts and fetch_progress.usual_access().hosts is not None:
        show.cautions(f"Some trackers are on {listing(list(hosts))}. Ask this app's operator to allow that.")
        return []
    ticked = []
    for host, names in hosts.items():
        label = f"Also fetch from {host}, which is named by {listing(names, 3)}. It gets no token."
        if st.checkbox(show.plain(label), key=f"host:{scan.product.name}:{host}"):
            ticked.append(host)
    return ticked


def _private_patterns(product: Product) -> bool:
    """The box for private packages. Returns whether a pattern fits no package, as a misspelt one would."""

    def keep(text: str) -> None:
        patterns = dict.fromkeys(map(checked_pattern, text.replace(",", " ").split()))
        _keep(product, choices=replace(product.choices, private=tuple(patterns)))

    view_widgets.control(
        st.text_input,
        "Private packages, which are never sent",
        "private",
        ", ".join(product.choices.private),
        keep,
        placeholder="@acme/*, com.acme:*, acme-*",
        help="Names, with a star for any text. Separate them with commas.",
    )
    if product.policy.private:
        show.notes(f"The policy file also leaves out {listing(product.policy.private)}.")
    packages = [dependency.package for dependency in product.listed.dependencies]
    unused = [pattern for pattern in product.choices.private if not any(fits(it, pattern) for it in packages)]
    if unused:
        show.cautions(f"No package fits {listing(list(map(quoted, unused)))}. Check the spelling before you scan.")
    return bool(unused)


def _everything(product: Product) -> None:
    if others := sum(not is_direct_at_run_time(dependency) for dependency in product.listed.dependencies):
        label = f"Also the {product_texts.dependencies(others, 'indirect or development')}"
        view_widgets.control(
            st.checkbox, label, "everything", product.everything, lambda chosen: _keep(product, everything=chosen)
        )


def _keep(product: Product, **changes: object) -> None:
    try:
        change_product(Store(), product.name, **changes)
    except AdvisorError as error:
        st.session_state[_NOT_KEPT] = True
        view.flash(f"Your choice was not kept, so nothing was sent. {error}", "error")


def _access() -> Access:
    usual = fetch_progress.usual_access()
    about = "It goes to github.com alone, and is never stored."
    token = st.text_input(
        "GitHub token (optional)",
        type="password",
        key="scan token",
        help=about,
        autocomplete="off",
        persist_state="session",
    )
    ask_gh = fetch_progress.gh_box("gh:scan")
    if not (token or ask_gh or replace(usual, general_token=False).token_for(parse_address(_ANY_ON_GITHUB))):
        show.notes("Without one you get every version at once, but the bugs of only the smallest projects each hour.")
    return replace(usual, token=token, ask_gh=ask_gh)


def run_if_started() -> None:
    """The running scan takes the place of the findings. Any click ends it, which is all that Stop needs to do."""
    if started := st.session_state.pop(_STARTED, None):
        st.empty()  # or the earlier findings would stay in sight until the run ends
        st.session_state[_RUNNING] = st.session_state[_LAST_RUN] = started[0].product
        ended = st.session_state[_ENDED] = Event()
        try:
            scan_progress.follow(*started)
        finally:
            ended.set()
        del st.session_state[_RUNNING]
        st.rerun()
    elif ended := st.session_state.pop(_ENDED, None):
        ended.wait(_SAVING_SECONDS)  # Streamlit starts this run while the stopped one still saves what it has
