"""Step 5: drop the models whose prediction does not hold steady."""

import streamlit as st

from pages.shared.frame import step
from srgm_core.present.sections import step_sections

with step("stabilize", step_sections.stabilize_step), st.expander("How the test works"):
    st.markdown(
        "Each model is fitted again as each of the latest weeks is added. A model that changes its mind from one week "
        "to the next cannot be trusted, so its predicted total $a$ must stay within the tolerance:"
    )
    st.latex(r"|a_j - a_{j-1}| \le \text{tolerance} \cdot a_{j-1}")
