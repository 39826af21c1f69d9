"""A product's dependencies, those that need attention first."""

import streamlit as st

from pages.dependencies_panels import list_upload, products, rows, scanning
from pages.shared import frame, show
from srgm_core.dependencies.packages import package_texts
from srgm_core.present.results.scan import Scan
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import product_texts
from srgm_core.workspace.products.example_product import EXAMPLE_PRODUCT


# These two load Altair. They come after the table, so that the browser can draw that meanwhile.
def chart(scan: Scan) -> None:
    from srgm_core.present.charts.product_charts import attention_figure

    if figure := attention_figure(scan):
        show.figures([figure])


def report(scan: Scan) -> None:
    from pages.shared import downloads

    show.heading("The report")
    downloads.every_format(scan, scan.product.name)


def about_the_list(scan: Scan) -> None:
    product = scan.product
    if product.listed.files:
        with st.expander(product_texts.files_read(product.listed)):
            show.tables(product_tables.files(product.listed, most=100))
    if product.unreadable:
        with st.expander(f"Entries that could not be read ({len(product.unreadable):,})"):
            show.tables(product_tables.unreadable(product))
    if product.change:
        with st.expander(show.plain(product_texts.list_change(product.change))):
            show.tables(product_tables.changes(product.change))
    show.tables(product_tables.waivers(scan))
    small_print = [product_texts.data_age(scan), *product_texts.cautions(scan), product_texts.left_out(product.listed)]
    if any(row.looked_up for row in scan.rows):
        small_print.append(package_texts.CREDIT)
    show.notes(" ".join(small_print).strip())


def add_a_product(label: str) -> None:
    with st.expander(label, icon=":material/upload:"):
        list_upload.drop_box("Drop its lock files and manifests, or its SBOM")
        show.notes(list_upload.FORMATS)


def findings(name: str) -> None:
    with st.container(gap="xsmall"):
        scan = products.reviewed(name)
        show.banner(product_tables.opening(scan))
        show.notes(" ".join([f"{product_texts.subtitle(scan)}.", *product_texts.notes(scan)]))
    has_products = bool(frame.catalog().products)
    with st.container():
        if name != EXAMPLE_PRODUCT and scan.rows:
            scanning.offer(scan)
        elif not has_products:
            add_a_product("This is an example. Add your own product from its lock file or SBOM")
    above_the_table = st.container()
    if scan.rows:
        rows.table(scan, name)
    with above_the_table:
        chart(scan)
    about_the_list(scan)
    report(scan)
    if name != EXAMPLE_PRODUCT:
        with st.expander("A newer list of this product"):
            list_upload.drop_box("Drop all its newer files", name)
        with st.expander("Rename or delete"):
            products.rename_or_delete(name)
    if has_products:
        add_a_product("Add another product")


with frame.page("dependencies"), st.container(gap="xsmall"):
    with st.container():
        chosen = products.chosen()
    products.heading(chosen)
    scanning.run_if_started()
    with st.container():
        findings(chosen)
