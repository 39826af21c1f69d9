"""What a meeting leaves behind: a scenario and a decision."""

import streamlit as st

from pages.shared import show
from srgm_core.basics.formatting import quoted
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections.saving import as_scenario, freeze
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.store.saved import record_decision, save_scenario
from srgm_core.store.store_file import Store


def scenario_form(assessment: Assessment) -> None:
    with st.form("scenario"):
        st.markdown("**Save these settings as a scenario**")
        name = " ".join(st.text_input("Scenario name", placeholder="Such as: strict, for production").split())
        replacing = st.checkbox("Replace a scenario of the same name")
        if st.form_submit_button("Save scenario"):
            with show.problems():
                save_scenario(Store(), as_scenario(name, assessment), replace=replacing)
                st.success(
                    show.plain(f"Saved {quoted(name, 120)}. It is on Home, and Decisions sets scenarios side by side.")
                )


def decision_form(assessment: Assessment) -> None:
    """Record what was decided, which need not be the verdict."""
    testing = assessment.settings.method.preset.asks_stop_testing
    verdicts = ["stop-testing", "keep-testing"] if testing else ["adopt", "wait", "choose-another"]
    usual = verdicts.index(assessment.verdict) if assessment.verdict in verdicts else 1
    with st.form("decision"):
        st.markdown(f"**Record the decision on {show.plain(assessment.evidence.title)}**")
        choice = st.radio("We decided to", [VERDICT_NAMES[verdict] for verdict in verdicts], usual, horizontal=True)
        note = st.text_area("Note", placeholder="Who decided, and why", height=68, max_chars=5000)
        if st.form_submit_button("Record decision"):
            with show.problems():
                record_decision(Store(), freeze(assessment), choice, note)
                st.success("Recorded, with today's counts and settings. Find it under Decisions.")
