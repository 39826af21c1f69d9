"""Step 6: choose among the survivors."""

import streamlit as st

from pages.shared import show
from pages.shared.frame import step
from srgm_core.basics.formatting import percent
from srgm_core.present.sections import step_sections

with step("select", step_sections.select_step) as assessment, st.expander("How the choice is made"):
    show.text(
        "The survivor with the highest total wins, since expecting too many defects costs less than expecting too few. "
        f"Totals within {percent(assessment.settings.method.tie)} tie, and then the simpler model wins."
    )
