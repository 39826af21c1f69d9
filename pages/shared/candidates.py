"""The candidates on Compare: choose them, and assess them under the policy in hand."""

from dataclasses import replace
from typing import Any

import streamlit as st

from pages.shared import frame, navigation, selection, show, view
from srgm_core.assessment.comparison import Comparison, assess_releases, assessable_releases, for_release
from srgm_core.assessment.result import Assessment
from srgm_core.errors import AdvisorError
from srgm_core.present import comparisons
from srgm_core.workspace.examples import featured_examples


def _under_policy(candidate: view.Subject) -> Assessment:
    shared = view.current().subject.settings
    severe_only = shared.rules.severe_only and not candidate.dataset.counts
    settings = replace(candidate.settings, policy=shared.policy).with_options({"severe_only": severe_only})
    return view.Subject(candidate.source, settings).assess()


def assessed() -> dict[view.Subject, Assessment]:
    """Each candidate's assessment. One that can no longer be assessed is reported and dropped."""
    found = {}
    for candidate in view.current().candidates:
        try:
            found[candidate] = _under_policy(candidate)
        except AdvisorError as error:
            show.cautions([f"A candidate was taken off the list. {error}"])
    view.set_candidates(list(found))
    return found


def comparison_of(found: dict[view.Subject, Assessment]) -> Comparison | None:
    """None with fewer than two."""
    return Comparison(list(found.values())) if len(found) > 1 else None


def add(subjects: list[view.Subject]) -> None:
    """Put subjects on the list. The first also becomes the one in hand, whose policy all will share."""
    if not view.current().candidates:
        view.show_subject(subjects[0])
    view.set_candidates([*view.current().candidates, *subjects])


def add_examples() -> None:
    """Three real releases, to try the page with."""
    add([view.Subject.saved(one.source, one.options) for one in featured_examples()[1:4]])


def chooser(subject: view.Subject) -> None:
    """Add a component's releases."""
    names = selection.source_names(frame.catalog())
    first, second = st.columns(2)
    here = list(names).index(subject.source) if subject.source in names else 0
    base = view.subject_for(first.selectbox("Component to add", list(names), here, names.__getitem__))
    scope, releases = (
        base.settings.scope,
        assessable_releases(base.dataset, base.settings.with_options({"as_of": None})),
    )
    if not releases:
        st.button("Add", type="primary", on_click=add, args=([base],))
        return
    chosen = second.multiselect(
        "Releases to add",
        releases,
        [scope.release] if scope.release in releases else [],
        placeholder=selection.TOGETHER,
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        limits: dict[str, Any] = selection.DATE_INPUT | {"value": scope.as_of}
        as_of = st.date_input("Their as-of date", help="Empty means the latest date in the data.", **limits)
        wanted: list[str | None] = [*chosen] or [None]
        settings = [base.settings if one == scope.release else for_release(base.settings, one) for one in wanted]
        st.button(
            "Add",
            type="primary",
            on_click=add,
            args=([view.Subject(base.source, one.with_options({"as_of": as_of})) for one in settings],),
        )


def listing(found: dict[view.Subject, Assessment], comparison: Comparison | None) -> None:
    """Each candidate, to open or to remove."""
    for number, (candidate, assessment) in enumerate(found.items()):
        name = comparison.names[assessment] if comparison else assessment.evidence.title
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{show.badge(assessment.verdict, assessment.headline)} {show.plain(name)}", width="stretch")
            if st.button("Open", f"open:{number}"):
                navigation.open_subject(view.Subject(assessment.source, assessment.settings))
            st.button(
                "Remove",
                f"remove:{number}",
                on_click=view.set_candidates,
                args=([one for one in found if one != candidate],),
            )


def all_releases(subject: view.Subject) -> None:
    """Assess every release in one click. The fits are kept, so the table follows the sliders."""
    dataset, settings = subject.dataset, for_release(subject.settings, None)
    if not assessable_releases(dataset, settings):
        return
    st.subheader(show.plain(f"Every release of {dataset.name}"), anchor=False)
    key = dataset, settings.without_policy
    if st.session_state.get("all_releases", [None])[0] != key:
        if not st.button("Assess all releases"):
            return
        bar = st.progress(0.0)
        found = assess_releases(
            dataset,
            settings,
            subject.source,
            lambda done, total: bar.progress(done / total, f"Release {done} of {total}"),
        )
        st.session_state.all_releases = key, found
        bar.empty()
    now = [
        replace(one, settings=replace(one.settings, policy=settings.policy)) for one in st.session_state.all_releases[1]
    ]
    show.table(
        comparisons.candidates(
            {one: one.evidence.series.release or "" for one in now},
            "Highest version first, and those with few defects last",
        )
    )
