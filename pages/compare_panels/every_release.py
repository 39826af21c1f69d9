"""Every release of the component in hand, in one table."""

from dataclasses import replace

import streamlit as st

from pages.shared import show, view
from srgm_core.assessment.siblings import assessable_releases
from srgm_core.present import side_by_side
from srgm_core.results.assessment import assess_releases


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

        def progress(done: int, total: int) -> None:
            bar.progress(done / total, f"Release {done} of {total}")

        st.session_state.all_releases = key, assess_releases(dataset, settings, subject.source, progress)
        bar.empty()
    kept = st.session_state.all_releases[1]
    now = [replace(release, settings=replace(release.settings, policy=settings.policy)) for release in kept]
    names = {release: release.evidence.series.release or "" for release in now}
    show.table(side_by_side.candidates(names, "Highest version first, and those with few defects last"))
