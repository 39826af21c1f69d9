"""Make a product of an uploaded dependency list. Nothing is sent."""

from collections.abc import Sequence

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.shared import frame, navigation, show, view
from srgm_core.basics.errors import InputError
from srgm_core.basics.formatting import quoted
from srgm_core.dependencies.lists.dependency_list import DependencyList
from srgm_core.dependencies.lists.reading import is_dependency_list, read_dependency_list
from srgm_core.dependencies.product.product import change_between
from srgm_core.present.wording import product_texts
from srgm_core.store.products import load_product
from srgm_core.store.store_file import Store
from srgm_core.trackers.files.reading import File
from srgm_core.workspace.products.keeping import keep_list, name_for

FORMATS = (
    "A dependency list is a CycloneDX or SPDX file, requirements.txt, pyproject.toml, uv.lock, poetry.lock, "
    "package.json, package-lock.json, pom.xml, go.mod or Cargo.lock."
)


def is_list(upload: UploadedFile) -> bool:
    return is_dependency_list(File(upload.name, upload.getvalue()))


def drop_box(label: str, product: str | None = None) -> None:
    """A file chooser that takes only a dependency list. `product` is the name to suggest for it."""
    upload = st.file_uploader(label, key=f"list:{product}:{st.session_state.get('imports', 0)}", help=FORMATS)
    if upload:
        with show.problems():
            offer([upload], product)


def offer(uploads: Sequence[UploadedFile], product: str | None = None) -> None:
    """Say what the list holds, and ask for the product's name: many products have a file called requirements.txt."""
    upload, *others = uploads
    if others:
        name = next(filter(is_list, uploads)).name
        raise InputError(f"{name} is a dependency list, which is read on its own. Remove the other files.")
    listed = read_dependency_list(File(upload.name, upload.getvalue()))
    holds = product_texts.dependencies(len(listed.dependencies))
    st.markdown(show.bold(f"{upload.name} is a dependency list: {listed.format}, with {holds}."))
    row = st.container(horizontal=True, vertical_alignment="bottom")
    suggested = product or name_for(listed, upload.name)
    typed = row.text_input("Product name", suggested, key=f"product name:{upload.file_id}")
    name = " ".join(typed.split()) or suggested
    is_stored = name in frame.catalog().products
    if row.button("Update the product" if is_stored else "Add the product", type="primary"):
        _keep(listed, upload.name, name, is_stored)
    if is_stored:
        change = product_texts.list_change(change_between(load_product(Store(), name).listed, listed))
        replaces = f"It replaces the list of {quoted(name, 120)}, and your choices are kept."
        show.info(f"{replaces} {change} If it is of another product, type another name.")
    if listed.unreadable:
        show.cautions(f"{len(listed.unreadable):,} of its entries could not be read. The product's page names them.")
    st.caption("Nothing is sent anywhere until you start a scan.")


def _keep(listed: DependencyList, file_name: str, name: str, is_stored: bool) -> None:
    earlier = load_product(Store(), name).listed if is_stored else None
    product = keep_list(Store(), listed, file_name, name)
    st.session_state.imports = st.session_state.get("imports", 0) + 1
    if earlier:
        view.flash(f"Your choices are kept. {product_texts.list_change(change_between(earlier, listed))}")
    navigation.open_product(product.name)
