"""The verdict, with the controls that move it."""

import streamlit as st

from pages.compare_panels import candidates
from pages.shared import frame, method_controls, navigation, needs, policy_controls, selection, show, view, view_widgets
from srgm_core.basics.formatting import day, quoted
from srgm_core.defects.checks.findings import LabellingStopped, NoPriorities, Shortened, Stopped, WordInTitle
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections import answer, step_sections
from srgm_core.present.sections.saving import as_scenario, freeze
from srgm_core.present.tables import issue_lists
from srgm_core.present.wording import known_texts, overview_texts, ranking_texts, study_texts, titles
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.reliability.assessment.siblings import passing_alternative
from srgm_core.reliability.overview.precedents import precedents_of, usual_remaining
from srgm_core.reliability.validation.sensitivity import sensitivity_of
from srgm_core.store.saved import record_decision, save_scenario
from srgm_core.store.store_file import Store
from srgm_core.workspace.examples import featured_examples

KNOWN_SHOWN = 8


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
        show.notes(overview_texts.precedents(precedents, assessment))


def ways_out(assessment: Assessment) -> None:
    """When the data bars a verdict, offer a button for the cure that the reason names."""
    with st.container(horizontal=True, vertical_alignment="center"):
        released = assessment.subject.released
        match assessment.decision.unfit[0]:
            case Stopped(last_day) | LabellingStopped(last_day) if released is None or released <= last_day:
                st.button(f"Judge it as of {day(last_day)}", on_click=view.change, args=({"as_of": last_day},))
            case NoPriorities():
                st.button("Count all defects", on_click=view.change, args=({"severe_only": False},))
            case WordInTitle():
                needs.instead_of_title_words(assessment)
            case Shortened(complete_from) if assessment.evidence.series.as_of:
                weeks = ((assessment.evidence.series.as_of - complete_from).days + 1) // 7
                label = f"Count only the known defects of the last {weeks} weeks"
                st.button(label, on_click=view.change, args=({"known_within": weeks},))
                navigation.onward("collect", "Fetch the older history")
        navigation.onward("filter", "See what was counted")


def scenario_form(assessment: Assessment) -> None:
    with st.form("scenario"):
        st.markdown("**Save these settings as a scenario**")
        name = " ".join(st.text_input("Scenario name", placeholder="Such as: strict, for production").split())
        replacing = st.checkbox("Replace a scenario of the same name")
        if st.form_submit_button("Save scenario"):
            with show.problems():
                save_scenario(Store(), as_scenario(name, assessment), replace=replacing)
                show.success(f"Saved {quoted(name, 120)}. It is on Home, and Decisions sets scenarios side by side.")


def decision_form(assessment: Assessment) -> None:
    """Record what was decided, which need not be the verdict."""
    testing = assessment.settings.method.preset.asks_stop_testing
    verdicts = ["stop-testing", "keep-testing"] if testing else ["adopt", "wait", "choose-another"]
    usual = verdicts.index(assessment.verdict) if assessment.verdict in verdicts else 1
    with st.form("decision"):
        st.markdown(show.bold(f"Record the decision on {assessment.evidence.title}"))
        choice = st.radio("We decided to", [VERDICT_NAMES[verdict] for verdict in verdicts], usual, horizontal=True)
        note = st.text_area("Note", placeholder="Who decided, and why", height=68, max_chars=5000)
        if st.form_submit_button("Record decision"):
            with show.problems():
                record_decision(Store(), freeze(assessment), choice, note)
                st.success("Recorded, with today's counts and settings. Find it under Decisions.")


with frame.page("adoption") as subject:
    assessment = subject.assess()
    with st.container(gap="xsmall"):
        show.heading(assessment.evidence.title)
        show.notes(titles.subtitle(assessment.evidence.series))
        selection.remind_of_release(assessment)
    show.banner(answer.verdict(assessment))
    show.lines(answer.notes(assessment))
    elsewhere = st.container()
    with st.container():
        if assessment.decision.unfit:
            ways_out(assessment)
        if figure := step_sections.verdict_figure(assessment):
            show.chart(figure.draw(), figure.caption)
    policy_controls.controls([assessment])
    with st.container():
        what_counts(assessment)
    with st.container():
        usual_threshold(assessment)
        needs.keep_button(assessment)
    with st.container():
        show.weighted_cautions(assessment.cautions)
        for example in featured_examples():
            if view.Pick.saved(example.source, example.options) == subject:
                show.notes(example.about)
        if assessment.forecast is None and not assessment.decision.unfit:
            method_controls.way_out(assessment)

    with st.container():
        show.tables(answer.sum_table(assessment))
        if tables := issue_lists.known_defects(assessment.evidence, KNOWN_SHOWN):
            show.heading("The known defects")
            show.text(known_texts.on_the_tracker(assessment))
            if any(len(table.rows) == KNOWN_SHOWN for table in tables) and st.toggle("Show more of them"):
                tables = issue_lists.known_defects(assessment.evidence)
            show.tables(*tables)

    with st.container():
        if what_if := step_sections.what_if(assessment):
            panel = st.expander("What if you wait, or accept more?", key="what-if", on_change="rerun")
            if panel.open:
                with panel:
                    show.figures(what_if.figures)
                    show.notes(study_texts.sensitivity_finding(sensitivity_of(assessment)))
        if what_if and assessment.decision.may_wait:
            with st.expander("What does waiting cost?", expanded=subject.settings.policy.week_cost is not None):
                policy_controls.prices()
                if cost := step_sections.cost(assessment):
                    show.section(cost)
                else:
                    st.caption("Give both costs, in one currency, to find the cheapest week to adopt.")

    deciding, saving = st.columns(2)
    with deciding:
        decision_form(assessment)
    with saving:
        scenario_form(assessment)
    with st.container(horizontal=True):
        navigation.onward("present", "Present it")
        navigation.onward("report", "Get a report")
        navigation.onward("validate", "How far can I trust it?")
        comparing = st.button("Compare with other candidates", type="tertiary", icon=":material/compare_arrows:")

    # Last, since it fits other lines.
    may_do_better = assessment.verdict != "adopt" or assessment.subject.superseded_by
    other = passing_alternative(assessment) if may_do_better else None
    if other:
        with elsewhere:
            show.info(ranking_texts.alternative(other))
    if comparing:
        candidates.add([view.Pick(option.source, option.settings) for option in (assessment, other) if option])
        navigation.open_subject(subject, "compare")
