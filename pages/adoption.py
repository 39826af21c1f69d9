"""The verdict, with the controls that move it."""

import streamlit as st

from pages.adoption_panels import offers, records
from pages.compare_panels import candidates
from pages.shared import frame, method_controls, navigation, needs, policy_controls, selection, show, view
from srgm_core.present.sections import answer, step_sections
from srgm_core.present.tables import issue_lists
from srgm_core.present.wording import known_texts, ranking_texts, study_texts
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.reliability.validation.sensitivity import sensitivity_of
from srgm_core.workspace.examples import featured_examples

KNOWN_SHOWN = 8

with frame.page("adoption") as subject:
    assessment = subject.assess()
    with st.container(gap="xsmall"):
        show.title(assessment)
        selection.remind_of_release(assessment)
    show.banner(answer.verdict(assessment))
    show.lines(answer.notes(assessment))
    elsewhere = st.container()
    with st.container():
        if assessment.decision.unfit:
            offers.ways_out(assessment)
        if figure := step_sections.verdict_figure(assessment):
            show.chart(figure.draw(), figure.caption)
    policy_controls.controls([assessment])
    with st.container():
        offers.what_counts(assessment)
    with st.container():
        offers.usual_threshold(assessment)
        needs.keep_button(assessment)
    with st.container():
        show.weighted_cautions(assessment.cautions)
        show.notes(
            example.about
            for example in featured_examples()
            if view.Pick.saved(example.source, example.options) == subject
        )
        if assessment.forecast is None and not assessment.decision.unfit:
            method_controls.way_out(assessment)

    with st.container():
        show.table(answer.sum_table(assessment))
        if tables := issue_lists.known_defects(assessment.evidence, KNOWN_SHOWN):
            st.subheader("The known defects", anchor=False)
            st.markdown(show.plain(known_texts.on_the_tracker(assessment)))
            if any(len(table.rows) == KNOWN_SHOWN for table in tables) and st.toggle("Show more of them"):
                tables = issue_lists.known_defects(assessment.evidence)
            for table in tables:
                show.table(table)

    with st.container():
        if what_if := step_sections.what_if(assessment):
            panel = st.expander("What if you wait, or accept more?", key="what-if", on_change="rerun")
            if panel.open:
                with panel:
                    show.figures(what_if.figures)
                    show.notes([study_texts.sensitivity_finding(sensitivity_of(assessment))])
        if what_if and assessment.decision.may_wait:
            with st.expander("What does waiting cost?", expanded=subject.settings.policy.week_cost is not None):
                policy_controls.prices()
                if cost := step_sections.cost(assessment):
                    show.section(cost)
                else:
                    st.caption("Give both costs, in one currency, to find the cheapest week to adopt.")

    deciding, saving = st.columns(2)
    with deciding:
        records.decision_form(assessment)
    with saving:
        records.scenario_form(assessment)
    with st.container(horizontal=True):
        navigation.onward("present", "Present it")
        navigation.onward("report", "Get a report")
        navigation.onward("validate", "How far can I trust it?")
        comparing = st.button("Compare with other candidates", type="tertiary", icon=":material/compare_arrows:")

    # Last, since it fits other lines.
    other = (
        passing_alternative(assessment) if assessment.verdict != "adopt" or assessment.subject.superseded_by else None
    )
    if other:
        with elsewhere:
            st.info(show.plain(ranking_texts.alternative(other)))
    if comparing:
        candidates.add([view.Pick(option.source, option.settings) for option in (assessment, other) if option])
        navigation.open_subject(subject, "compare")
