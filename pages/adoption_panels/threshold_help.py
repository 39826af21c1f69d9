"""What was usual before, as thresholds that one click sets."""

import streamlit as st

from pages.shared import show, view
from srgm_core.profile.thresholds import threshold_help
from srgm_core.results.assessment import Assessment
from srgm_core.wording import overview_texts


def offers(assessment: Assessment) -> None:
    """Each offer is a button, with its grounds beside it."""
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
