"""Every release of the component in hand, in one table."""

from dataclasses import replace

import streamlit as st

from pages.shared import show, view
from srgm_core.assessment.siblings import assess_releases, assessable_releases
from srgm_core.present import side_by_side


def all_releases(subject: view.Pick) -> None:
    """Assess every release in one click. The fits are kept, so the table follows the sliders."""
    dataset, settings = subject.dataset, subject.settings.on_subject()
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
        side_by_side.candidates(
            {one: one.evidence.series.release or "" for one in now},
            "Highest version first, and those with few defects last",
        )
    )
