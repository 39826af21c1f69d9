"""One dependency: why it has its advice, what an upgrade would fix, and where its defects are read from."""

import streamlit as st

from pages.collect_panels import fetch_progress
from pages.dependencies_panels import upgrade
from pages.shared import dialogs, show, view
from srgm_core.basics.errors import InputError
from srgm_core.dependencies.product.rows import Row
from srgm_core.present.elements.banner import Answer
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import dependency_texts, overview_texts, product_texts
from srgm_core.store.packages import forget_tie, keep_ties
from srgm_core.store.store_file import Store
from srgm_core.trackers.remote.apis.registry import parse_address
from srgm_core.workspace.packages.resolving import users_tie
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT


def panel(scan: Scan, row: Row, name: str) -> None:
    advice = Answer(dependency_texts.advice(row), "", product_tables.TONES[row.advice])
    st.markdown(f"{show.badge(advice)} {show.plain(dependency_texts.reason(row))}")
    if left := dependency_texts.remaining(row.checkup.standing):
        show.notes(f"Remaining defects: {left}. {product_texts.ABOUT_THE_PROJECT}")
    if years := dependency_texts.years_of_fixing(row.checkup.standing):
        show.notes(f"It has {years} bundled projects. {overview_texts.YEARS_OF_FIXING}")
    with show.problems(), st.container(horizontal=True):
        if row.other_tracker and st.button("Use its repository's issues", icon=":material/swap_horiz:"):
            _tie(row, row.other_tracker)
            dialogs.close()
            st.rerun()
        if row.component and st.button("Open its Overview", type="primary", icon=":material/arrow_forward:"):
            dialogs.close()
            upgrade.open_overview(scan, row)
    upgrade.fixed_defects(row.checkup)
    if name != EXAMPLE_PRODUCT:
        with show.problems():
            _tracker(row)


def _tracker(row: Row) -> None:
    source = row.tracker.url or row.component
    if source:
        show.notes(f"Its tracker: {source}")
    with st.form(f"tie:{row.purl}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        label = "Wrong tracker? Give the right address" if source else "Give its tracker's address"
        typed = st.text_input(f"{label}, or a component that you have imported").strip()
        corrected = st.form_submit_button("Use this tracker")
        undone = row.tracker.reason == "user" and st.form_submit_button("Follow the package's own links")
    if corrected:
        _tie(row, typed)
    if undone:
        forget_tie(Store(), row.dependency.package)
        view.flash(f"{row.name} follows its own links again.")
    if corrected or undone:
        dialogs.close()
        st.rerun()


def _tie(row: Row, source: str) -> None:
    if not source:
        raise InputError("The box is empty. Type the tracker's address, or a component's name.")
    tie = users_tie(Store(), row.dependency.package, source)
    if tie.address and not tie.component:
        fetch_progress.usual_access().require_allowed(parse_address(tie.address, tie.tracker))
    keep_ties(Store(), [tie])
    next_step = "" if tie.component else " The next scan fetches it."
    view.flash(f"The defects of {row.name} are now read from {tie.component or tie.address}.{next_step}")
