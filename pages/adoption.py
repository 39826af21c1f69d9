"""The verdict, with the controls that move it."""

import streamlit as st

from pages.shared import advanced, candidates, frame, meeting, navigation, policy, selection, show
from pages.shared.view import Subject
from srgm_core.assessment.comparison import passing_alternative
from srgm_core.present import comparisons, findings, sections, trust
from srgm_core.present.banner import figures_html
from srgm_core.validation.sensitivity import sensitivity_of
from srgm_core.workspace.examples import featured_examples

with frame.page("adoption") as subject:
    assessment = subject.assess()
    with st.container():
        st.subheader(show.plain(assessment.evidence.title), anchor=False)
        selection.remind_of_release(assessment)
    show.banner(assessment)
    policy.controls([assessment])

    with st.container():
        st.markdown(
            f"**{show.plain(assessment.reasons.flips)}** " * bool(assessment.reasons.flips)
            + trust.sensitivity_finding(sensitivity_of(assessment))
        )
        st.html(figures_html(findings.key_figures(assessment)))
        show.cautions(assessment.cautions)
        show.notes(one.about for one in featured_examples() if Subject.saved(one.source, one.options) == subject)
        advanced.way_out(assessment)
    elsewhere = st.container()
    show.figures(sections.verdict_figures(assessment))

    with st.container():
        if what_if := sections.what_if(assessment):
            st.subheader(what_if.title, anchor=False)
            show.figures(what_if.figures)
            with st.expander("What does waiting cost?", expanded=subject.settings.policy.week_cost is not None):
                policy.prices()
                if cost := sections.cost(assessment):
                    show.section(cost)
                else:
                    st.caption("Give both costs, in one currency, to find the cheapest week to adopt.")

    deciding, saving = st.columns(2)
    with deciding:
        meeting.decision_form(assessment)
    with saving:
        meeting.scenario_form(assessment)
    with st.container(horizontal=True):
        navigation.onward("present", "Present it")
        navigation.onward("report", "Get a report")
        navigation.onward("validate", "How far can I trust it?")

    if assessment.verdict == "choose-another":  # last, since it fits other releases
        with elsewhere:
            if other := passing_alternative(assessment):
                st.info(show.plain(comparisons.alternative(other)))
            if st.button("Compare with other candidates", type="primary"):
                candidates.add([Subject(one.source, one.settings) for one in (assessment, other) if one])
                navigation.open_subject(subject, "compare")
