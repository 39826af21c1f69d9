"""Step 3: fit the curves."""

import streamlit as st

from pages.shared import show
from pages.shared.frame import step
from srgm_core.present.sections import step_sections

with step("fit", step_sections.fit_step) as assessment:
    if trend := step_sections.trend(assessment):
        show.heading(trend.title)
        if assessment.evidence.trend == "growing":
            show.text(trend.finding)
        else:
            st.warning(show.plain(trend.finding))
        show.figures(trend.figures)
    with st.expander("The formulas"):
        st.markdown(
            "Each curve $m(t)$ gives the defects expected by time $t$. "
            "Its parameter $a$ is its prediction of all of them."
        )
        st.markdown(
            "\n\n".join(
                rf"{run.model.name}: $\displaystyle m(t) = {run.model.formula}$"
                for run in assessment.evidence.method.models.values()
            )
        )
