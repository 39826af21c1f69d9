"""Settings offered in one click: thresholds that were usual before, and cures for data that bars a verdict."""

import streamlit as st

from pages.shared import navigation, show, view
from srgm_core.basics.formatting import day
from srgm_core.profile.thresholds import threshold_help
from srgm_core.results.assessment import Assessment
from srgm_core.series.findings import LabellingStopped, NoPriorities, Stopped
from srgm_core.wording import overview_texts


def usual_thresholds(assessment: Assessment) -> None:
    """Buttons that set the threshold to what was usual before, each with its grounds."""
    if assessment.evidence.unfit:  # no threshold would pass
        return
    help_, ledger = threshold_help(assessment.evidence), assessment.evidence.ledger
    choices = []
    if help_.own is not None:
        grounds = overview_texts.own_precedents(help_, assessment)
        choices.append((f"Use {help_.own:,}, as usual here", {"threshold": help_.own}, grounds))
    if help_.peers:
        label = f"Use {help_.peers.remaining:,}, as in like projects"
        choices.append((label, {"threshold": help_.peers.remaining}, overview_texts.peer_precedents(help_)))
    if ledger and ledger.has_priorities and not assessment.settings.rules.severe_only:
        choices.append(("Count only severe defects", {"severe_only": True}, overview_texts.ONLY_SEVERE))
    if not choices:
        return
    st.markdown("**Not sure what to accept?**")
    for column, (label, options, grounds) in zip(st.columns(3, gap="medium"), choices, strict=False):
        column.button(label, on_click=view.change, args=(options,), width="stretch")
        column.caption(show.plain(grounds))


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
        navigation.onward("filter", "See what was counted")
