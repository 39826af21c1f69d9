"""Choose a product, work out its rows, rename it or delete it."""

import streamlit as st

from pages.shared import dialogs, frame, show, view, view_widgets
from srgm_core.basics.formatting import quoted
from srgm_core.present.results.scan import Scan
from srgm_core.present.wording import product_texts
from srgm_core.store.products import delete_product, rename_product, serving_only
from srgm_core.store.store_file import Store
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT, EXAMPLE_PRODUCT_NAME
from srgm_core.workspace.products.reviewing import review


def chosen() -> str:
    """The product of the link, or else the newest, or else the example. The address then names it."""
    stored, name = frame.catalog().products, view.current().product
    if name and name != EXAMPLE_PRODUCT and name not in stored:
        show.cautions(f"The store has no product {quoted(name, 120)}. It may have been renamed or deleted.")
        name = None
    name = name or next(iter(stored), EXAMPLE_PRODUCT)
    view.show_product(name)
    view.mirror_in_address()
    return name


def heading(name: str) -> None:
    titles = {stored: stored for stored in frame.catalog().products} | {EXAMPLE_PRODUCT: EXAMPLE_PRODUCT_NAME}
    with st.container(horizontal=True, vertical_alignment="center"):
        show.heading(titles[name])
        if len(titles) > 1:
            view_widgets.control(
                st.selectbox,
                "Product",
                "product",
                name,
                view.show_product,
                options=titles,
                label_visibility="collapsed",
                width=260,
            )


def reviewed(name: str) -> Scan:
    """The product's rows, with no request sent. A bar shows only while rows have to be worked out again."""
    bar = st.empty()

    def progress(done: int, total: int) -> None:
        if done % max(total // 20, 1) == 0:
            bar.progress(done / total, f"Working out the figures: {done:,} of {total:,}")

    scan = Scan.in_words(review(Store(), name, progress=progress))
    bar.empty()
    return scan


def rename_or_delete(name: str) -> None:
    def delete() -> None:
        serving = serving_only(Store(), name)
        delete_product(Store(), name)
        for component in serving:
            view.source_deleted(component)
        view.show_product(None)
        view.flash(f"Deleted {name}.")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        new_name = st.text_input("New name", name, key=f"rename product:{name}")
        renaming = st.button("Rename")
        if dialogs.button("Delete", f"delete product:{name}", icon=":material/delete:"):
            question = product_texts.deletion_question(name, len(serving_only(Store(), name)))
            dialogs.confirm(question, "Yes, delete", delete)
    if renaming:
        with show.problems():
            view.show_product(rename_product(Store(), name, new_name))
            st.rerun()
