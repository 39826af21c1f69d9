"""The packages that lead to a component, and the correction of a package's tracker."""

import streamlit as st

from pages.collect_panels import fetch
from pages.shared import navigation, show, view
from srgm_core.basics.formatting import listing
from srgm_core.dependencies.lists.package import Package
from srgm_core.dependencies.packages import package_texts
from srgm_core.dependencies.packages.naming import written
from srgm_core.store.store_file import Store
from srgm_core.workspace.packages.package_sources import Answers
from srgm_core.workspace.packages.resolving import packages_of, resolve


def origin(source: str) -> None:
    """Which tracker stands for the package, and the way to correct that."""
    ties = packages_of(Store(), source)
    if not ties:
        return
    names = listing([written(tie.package) for tie in ties], 3)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(show.plain(f"The defects of {names} are read from {ties[0].address or source}."), width="content")
        navigation.link("collect", "Wrong tracker?", ":material/edit:")


def panel(source: str) -> None:
    """The tracker that was chosen, and a form to correct it."""
    packages = {written(tie.package): tie.package for tie in packages_of(Store(), source)}
    name, answers = None, None
    if packages:
        with st.container(border=True):
            name = (
                st.selectbox("Package", list(packages), key=f"package:{source}")
                if len(packages) > 1
                else next(iter(packages))
            )
            answers = _correction(packages[name], source)
    # Also without a package: taking a correction back unties it, and may leave a question open.
    if fetched := fetch.fetch_address(name if answers else None, place="correction", answers=answers):
        navigation.open_subject(view.newest_of(fetched), "overview")


def _correction(package: Package, source: str) -> Answers | None:
    name, found = written(package), resolve(Store(), {package: ()})[package]
    if found.name == source:
        show.text(package_texts.chosen(name, found.choice, source))
    else:
        show.text(f"The links of {name} no longer lead here. Fetch the package again, or correct it.")
    if found.facts and found.facts.known:
        show.notes(f"{package_texts.newest(found.facts)} {package_texts.CREDIT}")
    with st.form(f"tie:{name}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input("Wrong tracker? Give the right address, or a component that you have imported").strip()
        corrected = st.form_submit_button("Correct it")
        undone = found.choice.reason == "user" and st.form_submit_button("Follow the package's own links")
    if undone:
        return Answers("")
    return Answers(typed) if corrected and typed else None
