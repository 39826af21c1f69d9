"""Add candidates to the list, and take them off it."""

from typing import Any

import streamlit as st

from pages.collect_panels import fetch
from pages.compare_panels import candidates
from pages.shared import frame, lists, navigation, selection, show, view
from srgm_core.dependencies.packages import package_texts
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.sections import answer

_EXAMPLES = ("example:temporal-sdk-python", "example:temporal-sdk-go", "example:temporal-sdk-php")


def add_examples() -> None:
    """Three real projects, to try the page with."""
    candidates.add(list(map(view.newest_of, _EXAMPLES)))


def by_name() -> None:
    """Choose components. Each is compared on what a team would adopt of it today."""
    names = selection.source_names(frame.catalog())

    def add() -> None:
        candidates.add(list(map(view.newest_of, st.session_state.by_name)))
        st.session_state.by_name = []

    about = "Each is judged as a team would adopt it today."
    st.multiselect(
        "Add components by name", list(names), format_func=names.__getitem__, key="by_name", on_change=add, help=about
    )


def by_fetching() -> None:
    """Fetch a package or a project that the store does not have yet, and add it."""
    form = st.form("fetch a candidate", clear_on_submit=True, border=False)
    with form, st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input("Or a package, or an address", placeholder="pypi:polars", help=package_texts.DISCLOSURE)
        asked = st.form_submit_button("Fetch and add")
    if name := fetch.fetch_address(typed if asked else None, place="compare"):
        candidates.add([view.newest_of(name)])
        st.rerun()


def by_release(subject: view.Pick) -> None:
    """Choose particular lines or releases of one component."""
    names = selection.source_names(frame.catalog())
    first, second = st.columns(2)
    here = subject.source if subject.source in names else next(iter(names))
    base = view.subject_for(lists.choice(first.selectbox, "Component to add", names, here))
    if base.dataset.counts:
        st.button("Add", type="primary", on_click=candidates.add, args=([base],))
        return
    scope = base.settings.scope
    offered = selection.subject_choices(base.ledger, scope)
    chosen = lists.choice(second.multiselect, "Releases to add", list(offered), [selection.name_of(scope)])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        limits: dict[str, Any] = selection.DATE_INPUT | {"value": scope.as_of}
        as_of = st.date_input("Their as-of date", help="Empty means the latest date in the data.", **limits)
        settings = [
            base.settings if label == selection.name_of(scope) else base.settings.on_subject(**offered[label])
            for label in chosen
        ]
        wanted = [view.Pick(base.source, own.with_options({"as_of": as_of})) for own in settings]
        st.button("Add", type="primary", on_click=candidates.add, args=(wanted,), disabled=not wanted)


def listing(found: dict[view.Pick, Assessment], comparison: Comparison | None) -> None:
    """List the candidates, with buttons to open or remove each."""
    for number, (candidate, assessment) in enumerate(found.items()):
        name = comparison.names[assessment] if comparison else assessment.evidence.title
        judged = comparison.judged[assessment] if comparison else assessment
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{show.badge(answer.verdict(judged))} {show.plain(name)}", width="stretch")
            if st.button("Open", f"open:{number}"):
                navigation.open_subject(view.Pick(assessment.source, assessment.settings))
            st.button(
                "Remove",
                f"remove:{number}",
                on_click=view.set_candidates,
                args=([kept for kept in found if kept != candidate],),
            )
