"""Step 4: drop the models that fit badly."""

import streamlit as st

from pages.shared.frame import step
from srgm_core.present.sections import step_sections

with step("reject", step_sections.reject_step), st.expander("How the test works"):
    st.markdown(
        "A model fails if it has no finite best fit, if it follows the data too loosely, or if it predicts fewer "
        "defects than were already found. The test is made again for each week of the next step. "
        "Closeness is measured by R², where $y$ is the count so far:"
    )
    st.latex(r"R^2 = 1 - \frac{\sum_i (y_i - m(t_i))^2}{\sum_i (y_i - \bar y)^2}")
