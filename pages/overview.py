"""A component at a glance: what to take today, its lines, and how it looks after its bugs."""

import streamlit as st

from pages.collect_panels import package_ties
from pages.dependencies_panels import upgrade
from pages.shared import downloads, frame, navigation, needs, show, view
from srgm_core.present.elements.section import Section
from srgm_core.present.results.overview import Overview
from srgm_core.present.sections import answer, overview_sections
from srgm_core.present.wording import known_texts, overview_texts, ranking_texts


def part(section: Section | None) -> None:
    """A section under its title, with its notes as small print."""
    if section:
        show.heading(section.title)
        show.text(section.finding)
        for figure in section.figures:
            show.chart(figure.draw(), figure.caption)
            show.notes(f"{figure.caption}.")
        if not section.figures:
            show.tables(*section.tables)
        show.notes(*section.notes)


with frame.page("overview") as subject:
    overview = Overview.of(subject.dataset, subject.settings, subject.source)
    current = overview.current
    with st.container(gap="xsmall"):
        show.heading(current.evidence.dataset.name)
        show.finding(overview_texts.what_to_take(current))
        package_ties.origin(subject.source)
    is_set = current.settings.policy.threshold_is_set
    show.banner(answer.first_look(current))
    # Whoever comes from a product's row came for the upgrade, which otherwise follows the verdict.
    for_a_row = st.container()
    show.lines([known_texts.made_of(current), overview_texts.trend(current) if is_set else ""])
    with st.container(border=True):
        parts, threshold = st.columns(2, gap="large")
        with parts:
            needs.parts_picker(current, keeping=is_set)
        with threshold:
            needs.threshold_question(current)
    other = overview.alternative if is_set else None
    with st.container():
        if other:
            show.info(ranking_texts.alternative(other))
        show.weighted_cautions(current.cautions)
    with st.container(horizontal=True):
        if st.button("See the defects, and try other thresholds", icon=":material/tune:"):
            navigation.open_subject(view.Pick(subject.source, current.settings))
        if other and other.subject.line and st.button(f"Open the {show.plain(other.subject.line.name)} line"):
            navigation.open_subject(view.Pick(subject.source, other.settings))
        downloads.button(current, current.evidence.title, "pdf", "Download as PDF")

    if current.evidence.ledger:
        with for_a_row if upgrade.is_from_a_row() else st.container():
            upgrade.we_use(current)
        if against := overview_sections.courses(overview):
            left, right = st.columns(2, gap="large")
            with left:
                part(overview_sections.lines(overview))
            with right:
                part(against)
        else:
            part(overview_sections.lines(overview))
        if overview.lineage is None:
            navigation.onward("collect", "Give the release dates")
        part(overview_sections.care(overview))
    navigation.onward("filter", "See the evidence, step by step")
