"""What counts on Adoption, and settings offered in one click."""

import streamlit as st

from pages.shared import navigation, needs, show, view, view_widgets
from srgm_core.basics.formatting import day
from srgm_core.defects.checks.findings import LabellingStopped, NoPriorities, Shortened, Stopped
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording import overview_texts
from srgm_core.reliability.overview.precedents import precedents_of, usual_remaining


def what_counts(assessment: Assessment) -> None:
    """The parts in use, and the age beyond which known defects are left out."""
    if assessment.evidence.ledger is None:
        return
    parts, age = st.columns([2, 1], gap="medium")
    with parts:
        needs.parts_picker(assessment)
    with age:
        view_widgets.option(
            st.number_input,
            "Leave out known defects older than, weeks",
            "known_within",
            value=None,
            min_value=1,
            max_value=5000,
            placeholder="None left out",
            help="An old defect is still a defect. Leave old ones out only if you know that they do not touch you.",
        )


def usual_threshold(assessment: Assessment) -> None:
    """One click sets the threshold to what this project had remaining before."""
    precedents = precedents_of(assessment.evidence)
    usual = usual_remaining(precedents)
    if usual is None or assessment.evidence.unfit:  # with unfit data, no threshold would pass
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(f"Use {usual:,}, as usual here", on_click=view.change, args=({"threshold": usual},))
        st.caption(show.plain(overview_texts.precedents(precedents, assessment)))


def ways_out(assessment: Assessment) -> None:
    """When the data bars a verdict, offer a button for the cure that the reason names."""
    with st.container(horizontal=True, vertical_alignment="center"):
        match assessment.decision.unfit[0]:
            case Stopped(last_day) | LabellingStopped(last_day) if last_day >= (
                assessment.subject.released or last_day
            ):
                st.button(f"Judge it as of {day(last_day)}", on_click=view.change, args=({"as_of": last_day},))
            case NoPriorities():
                st.button("Count all defects", on_click=view.change, args=({"severe_only": False},))
            case Shortened(complete_from) if assessment.evidence.series.as_of:
                weeks = ((assessment.evidence.series.as_of - complete_from).days + 1) // 7
                label = f"Count only the known defects of the last {weeks} weeks"
                st.button(label, on_click=view.change, args=({"known_within": weeks},))
                navigation.onward("collect", "Fetch the older history")
        navigation.onward("filter", "See what was counted")
