"""Overview's part on the version that a team uses, and the way there from a product's row."""

from contextlib import suppress

import streamlit as st

from pages.shared import navigation, show, view, view_widgets
from srgm_core.basics.errors import AdvisorError
from srgm_core.dependencies.product.checkup import Checkup
from srgm_core.dependencies.product.rows import Row
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.scan import Scan, Using
from srgm_core.present.tables import product_tables
from srgm_core.present.wording import dependency_texts
from srgm_core.store.store_file import Store
from srgm_core.workspace.products.reviewing import review

# Half a row stays in sight, to show that the list scrolls.
_LIST_PIXELS, _FIT_IN_THE_LIST = 272, 4


def open_overview(scan: Scan, row: Row) -> None:
    view.show_subject(_subject_of(scan, row))
    view.use_version(row.checkup.gap.in_use, row.purl)
    navigation.go_to("overview")


def _subject_of(scan: Scan, row: Row) -> view.Pick:
    """The row's component with the row's threshold, parts and day, so that both pages give the same figures."""
    source = row.component or ""
    options = scan.product.in_force.options_for(row.dependency.package, view.needs_of(source))
    current = {} if view.Pick(source).dataset.counts else {"current": True}
    return view.Pick.saved(source, {**options, **current, "as_of": scan.as_of})


def is_from_a_row() -> bool:
    return bool(view.current().package and view.current().product)


def we_use(assessment: Assessment) -> None:
    using, versions = view.current().using, Using.versions(assessment)
    if not (versions or using or is_from_a_row()):
        return
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            view_widgets.control(
                st.selectbox,
                "We use version…",
                "using",
                using,
                lambda version: view.use_version(version, view.current().package),
                options=[using, *versions] if using and using not in versions else versions,
                index=None,
                placeholder="Choose yours",
                accept_new_options=True,
                width=200,
            )
            answer = st.container(width="stretch")
        if using:
            with show.problems():
                checkup = _of_the_row(assessment, using) or Using.of(assessment, using).checkup
                answer.markdown(show.bold(dependency_texts.using(checkup, assessment.source)))
                fixed_defects(checkup)
        else:
            answer.caption("See which of its defects an upgrade would fix.")
        if is_from_a_row():
            navigation.link("dependencies", "Back to the product's dependencies", ":material/arrow_back:")


def _of_the_row(assessment: Assessment, version: str) -> Checkup | None:
    """The checkup of the product's row, unless the user has since changed the version, the rules or the day.

    It is the better one, since a package has versions that a shared tracker does not show.
    """
    with suppress(AdvisorError):  # the product may be gone
        if is_from_a_row():
            scan = Scan.in_words(review(Store(), view.current().product or ""))
            for row in scan.rows:
                if (row.purl, row.component) == (view.current().package, assessment.source):
                    gap, ours, theirs = row.checkup.gap, assessment.settings, _subject_of(scan, row).settings
                    is_same = (ours.rules, ours.scope.as_of, version) == (theirs.rules, theirs.scope.as_of, gap.in_use)
                    return row.checkup if is_same and gap.behind is not None else None
    return None


def fixed_defects(checkup: Checkup) -> None:
    listed = checkup.fixed_defects
    if not listed:
        return
    if checkup.fixes and not checkup.fixes.is_traced:
        st.caption("A closed report need not be a fix. To see the real fixes, give its repository on Collect.")
    if not any(defect.key or defect.title for defect in listed):
        st.caption("This source holds only their dates. A fetched project also shows their titles, with links.")
    with st.container(height=_LIST_PIXELS if len(listed) > _FIT_IN_THE_LIST else "content", border=False):
        show.tables(product_tables.fixed_defects(checkup))
