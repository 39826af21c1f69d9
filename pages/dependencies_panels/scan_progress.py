"""A running scan, with the rows that it has so far."""

import pyarrow as pa
import streamlit as st

from pages.collect_panels import fetch_progress
from pages.shared import show, view
from srgm_core.basics.errors import AdvisorError
from srgm_core.dependencies.product.review import Review
from srgm_core.dependencies.product.rows import Row
from srgm_core.present.news import scan_news
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import dependency_texts
from srgm_core.store.store_file import Store
from srgm_core.workspace.collecting.access import Access
from srgm_core.workspace.products.scan_plan import NOT_REACHED
from srgm_core.workspace.products.scan_watch import AnonymousHour, ScanWatch, Step
from srgm_core.workspace.products.scanning import ScanRequest, scan_product


def follow(request: ScanRequest, access: Access) -> None:
    box, table = st.container(border=True), st.empty()
    overall = box.progress(0.0, "Starting the scan")
    with box.container(horizontal=True, vertical_alignment="center"):
        st.button("Stop the scan", icon=":material/stop:")
        st.caption("If you stop or leave this page, you keep what has arrived.")
    quota = box.empty()

    def step(reached: Step) -> None:
        overall.progress(reached.done / max(reached.total, 1), show.plain(scan_news.step(reached)))

    def hour(reach: AnonymousHour) -> None:
        if reach.due > reach.in_reach:
            quota.warning(show.plain(scan_news.hour(reach, "stop and give a token")))
        else:
            quota.empty()

    def rows(so_far: Review) -> None:
        done_first = sorted(so_far.wanted.rows, key=lambda row: _is_waiting(row) and not row.is_abandoned)
        cells = pa.Table.from_pylist(list(map(_cells, done_first)))
        table.dataframe(cells, hide_index=True, placeholder="–", alt="The dependencies so far")

    try:
        with box, fetch_progress.shown() as display:
            display.bar.empty()
            scan_product(Store(), request, access, display.patience, ScanWatch(step, hour, display.watch, rows))
    except AdvisorError as error:
        view.flash(str(error), "error")


def _is_waiting(row: Row) -> bool:
    if trouble := row.trouble or row.history_trouble:
        return NOT_REACHED in trouble
    return row.awaits_fetching


def _cells(row: Row) -> dict[str, str | None]:
    """It has no button, since a click would stop the scan."""
    is_waiting = _is_waiting(row)
    flags = ", ".join(dependency_texts.FLAG_NAMES[flag] for flag in row.flags)
    return {
        "Package": row.name,
        "Advice": "…" if is_waiting and not row.is_abandoned else dependency_texts.advice(row),
        "In use": product_tables.in_use(row),
        "Newest": row.checkup.gap.newest,
        "Behind": dependency_texts.behind(row.checkup.gap),
        "Fixed since": None if is_waiting else dependency_texts.fixed(row.checkup.fixes),
        "Notes": (flags or "not fetched yet") if is_waiting else dependency_texts.marks(row),
    }
