"""Step 7: the defects that remain."""

import streamlit as st

from pages.shared import view_widgets
from pages.shared.frame import step
from srgm_core.present.sections import step_sections
from srgm_core.reliability.decision.policy import LONGEST_WAIT, MOST_DEFECTS

with step("residuals", step_sections.residuals_step) as assessment:
    if assessment.selected or assessment.forecast:
        first, second = st.columns(2)
        with first:
            view_widgets.option(st.number_input, "Weeks to look ahead", "horizon", min_value=1, max_value=LONGEST_WAIT)
        with second:
            view_widgets.option(
                st.number_input,
                "Target, defects a week",
                "target_rate",
                min_value=0.001,
                max_value=float(MOST_DEFECTS),
                step=0.1,
                format="%g",
            )
    with st.expander("The method and the forecast"):
        st.markdown(
            "**The method** takes the selected curve's total and subtracts the defects found. On real releases it is "
            "usually too low, because bugs that are not yet fixed make the latest weeks look quiet.\n\n"
            "**The forecast** adds the known defects, open or left unfixed, to those yet to be reported. It reads "
            "these from the pace of reports and from the component's earlier lines. Validate shows the record of both."
        )
