"""What a user can do when the data bars a verdict."""

import streamlit as st

from pages.shared import navigation, view
from srgm_core.basics.formatting import day
from srgm_core.results.assessment import Assessment
from srgm_core.series.findings import LabellingStopped, NoPriorities, Stopped


def ways_out(assessment: Assessment) -> None:
    """One click for the cure that the reason names."""
    with st.container(horizontal=True, vertical_alignment="center"):
        match assessment.decision.unfit[0]:
            case Stopped(last_day) | LabellingStopped(last_day) if last_day >= (
                assessment.subject.released or last_day
            ):
                st.button(f"Judge it as of {day(last_day)}", on_click=view.change, args=({"as_of": last_day},))
            case NoPriorities():
                st.button("Count all defects", on_click=view.change, args=({"severe_only": False},))
        navigation.onward("filter", "See what was counted")
