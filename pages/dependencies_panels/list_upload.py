"""Make a product of an uploaded dependency list. Nothing is sent."""

from collections.abc import Sequence

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.shared import frame, navigation, show, view
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import listing, quoted
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.lists.folders.given import GivenLists
from srgm_core.dependencies.lists.folders.joining import read_together
from srgm_core.dependencies.lists.reading import FORMAT_NAMES, is_dependency_list, read_dependency_list
from srgm_core.dependencies.product.product import change_between
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import product_texts
from srgm_core.store.products import load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.products.keeping import keep_list, name_for

FORMATS = (
    f"A dependency list is one of {FORMAT_NAMES}. Drop a lock file together with its manifest, such as "
    "package.json, which tells what you use directly. For a whole repository, run “srgm scan .” in its folder."
)


def is_list(upload: UploadedFile) -> bool:
    return is_dependency_list(File(upload.name, upload.getvalue()))


def drop_box(label: str, product: str | None = None) -> None:
    """A file chooser that takes only dependency lists. `product` is the name to suggest for them."""
    key = f"list:{product}:{st.session_state.get('imports', 0)}"
    if uploads := st.file_uploader(label, accept_multiple_files=True, key=key, help=FORMATS):
        with show.problems():
            offer(uploads, product)


def offer(uploads: Sequence[UploadedFile], product: str | None = None) -> None:
    """Say what the lists hold, and ask for the product's name: many products have a file called requirements.txt."""
    files = [File(upload.name, upload.getvalue()) for upload in uploads]
    lists = [file.name for file in files if is_dependency_list(file) or file.name.endswith((".txt", ".in"))]
    if lists and (others := [file.name for file in files if file.name not in lists]):
        raise InputError(
            f"{lists[0]} is a dependency list, which is read apart from exports. Remove {listing(others)}."
        )
    given = GivenLists.uploaded(files)
    if len(files) > 1:
        listed, usual_name = read_together(given), "My product"
        what = f"These {len(files):,} files make one product"
    else:
        listed, usual_name = read_dependency_list(files[0]), given.title
        what = f"{given.title} is a dependency list: {listed.format}"
    st.markdown(show.bold(f"{what}, with {product_texts.dependencies(len(listed.dependencies))}."))
    row = st.container(horizontal=True, vertical_alignment="bottom")
    suggested = product or name_for(listed, usual_name)
    typed = row.text_input("Product name", suggested, key=f"product name:{uploads[0].file_id}:{len(files)}")
    name = " ".join(typed.split()) or suggested
    is_stored = name in frame.catalog().products
    if row.button("Update the product" if is_stored else "Add the product", type="primary"):
        _keep(listed, given.title, name, is_stored)
    if is_stored:
        change = product_texts.list_change(change_between(load_product(Store(), name).listed, listed))
        replaces = f"It replaces the list of {quoted(name, 120)}, and your choices are kept."
        show.info(f"{replaces} {change} If it is of another product, type another name.")
    if listed.unreadable:
        show.cautions(f"{product_texts.not_read(listed, listed.unreadable)} The product's page has the details.")
    show.tables(product_tables.files(listed))
    show.notes(product_texts.without_manifest(listed), product_texts.left_out(listed))
    st.caption("Nothing is sent anywhere until you start a scan.")


def _keep(listed: DependencyList, file_name: str, name: str, is_stored: bool) -> None:
    earlier = load_product(Store(), name).listed if is_stored else None
    product = keep_list(Store(), listed, file_name, name)
    st.session_state.imports = st.session_state.get("imports", 0) + 1
    if earlier:
        view.flash(f"Your choices are kept. {product_texts.list_change(change_between(earlier, listed))}")
    navigation.open_product(product.name)
