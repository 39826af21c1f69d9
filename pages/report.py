"""Download the report."""

import streamlit as st

from pages.compare_panels import candidates
from pages.shared import downloads, frame, show
from srgm_core.present.sections import answer
from srgm_core.present.tables import step_tables

with frame.page("report", "Report") as subject:
    assessment = subject.assess()
    show.finding(f"Take away the verdict on {assessment.evidence.title}, with the evidence of every step.")
    downloads.every_format(assessment, assessment.evidence.title)
    show.banner(answer.verdict(assessment))
    if comparison := candidates.comparison_of(candidates.assessed()):
        st.subheader(f"The comparison of {len(comparison.candidates)} candidates", anchor=False)
        downloads.every_format(comparison, "comparison")
    show.table(step_tables.settings(assessment))
