"""Candidates side by side."""

import streamlit as st

from pages.shared import candidates, frame, meeting, policy, show
from srgm_core.assessment.comparison import USAGE_CAVEAT
from srgm_core.present import sections
from srgm_core.present.banner import banner_html
from srgm_core.present.palette import VERDICT_COLOURS

with frame.page("compare", "Compare") as subject:
    with st.container():
        found = candidates.assessed()
        comparison = candidates.comparison_of(found)
    with st.container():
        if comparison:
            section = sections.candidates(comparison)
            st.html(banner_html(comparison.headline, comparison.reason, VERDICT_COLOURS[comparison.verdict]))
            policy.controls(comparison.candidates)
            for figure, table in zip(section.figures, [*section.tables, None], strict=False):
                show.figures([figure])
                if table:
                    show.table(table)
            st.info(USAGE_CAVEAT)
            meeting.downloads(comparison, "comparison")
        else:
            show.finding("Add two or more components or releases, to see which is the safest under one threshold.")
            st.button("Try it with three real releases", on_click=candidates.add_examples)

    st.subheader("The list", anchor=False)
    with st.container():
        candidates.listing(found, comparison)
    with st.container(border=True), show.problems():
        candidates.chooser(subject)
    candidates.all_releases(subject)
