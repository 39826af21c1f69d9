"""Candidates side by side."""

import streamlit as st

from pages.compare_panels import candidates, choosing
from pages.shared import downloads, frame, policy_controls, show, view
from srgm_core.present.sections import answer, step_sections
from srgm_core.present.wording.ranking_texts import USAGE_CAVEAT

with frame.page("compare", "Compare") as subject:
    known, new = st.columns(2, gap="large")
    with known:
        choosing.by_name()
    with new:
        choosing.by_fetching()
    with st.container():
        found = candidates.assessed()
        comparison = candidates.comparison_of(found)
    with st.container():
        if comparison:
            section = step_sections.candidates(comparison)
            show.banner(answer.recommendation(comparison))
            policy_controls.controls(list(comparison.judged.values()))
            show.figures(section.figures[:1])
            show.tables(*section.tables)
            show.notes(*section.notes)
            show.figures(section.figures[1:])
            show.info(USAGE_CAVEAT)
            downloads.every_format(comparison, "comparison")
        else:
            show.finding("Add two or more components or releases, to see which is the safest under one threshold.")
            st.button("Try it with three real projects", on_click=choosing.add_examples)

    with st.container():
        if found:
            show.heading("The list")
        choosing.listing(found, comparison)
    panel = st.expander("Add particular lines or releases", key="by-release", on_change="rerun")
    if panel.open:
        with panel, show.problems():
            choosing.by_release(subject)
    if view.current().chosen:
        candidates.all_releases(subject)
