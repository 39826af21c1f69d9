"""Step 2: from the issues to the defects of one release."""

import streamlit as st

from pages.filter_panels import fates, kinds, word_rules
from pages.shared import frame, lists, selection, show
from pages.shared.view import Pick
from srgm_core.defects.series.weekly import Exclusion
from srgm_core.present.sections import step_sections
from srgm_core.present.tables import issue_lists, step_tables

EVERY_ISSUE = "Every issue"


def issue_search(subject: Pick) -> None:
    series = subject.assess().evidence.series
    exclusions: dict[str, Exclusion | None] = {EVERY_ISSUE: None}
    for exclusion, count in series.funnel.items():
        if count:
            exclusions[f"{step_tables.EXCLUSION_NAMES[exclusion]} ({count:,})"] = exclusion
    first, second = st.columns(2)
    chosen = lists.choice(first.selectbox, "Show", list(exclusions), EVERY_ISSUE)
    search = second.text_input("Find a key or a word of the title")
    show.table(issue_lists.with_exclusions(subject.dataset, series, exclusions[chosen], search))


with frame.page("filter", "2 Filter") as subject:
    selection.release_and_dates(subject, st.columns(3))
    ledger = None if subject.dataset.counts else subject.ledger

    with st.container(), show.problems():  # the rules below may be the cure
        assessment = subject.assess()
        section = step_sections.filter_step(assessment)
        selection.remind_of_release(assessment)
        show.finding(section.finding)
        funnel = 1 if ledger else 0
        show.figures(section.figures[:funnel])
        show.figures(section.figures[funnel:])
        show.table(step_tables.fates(assessment.evidence.series))
        show.table(step_tables.health(assessment.evidence))
        kinds.unmarked(assessment)

    if ledger:
        st.subheader("The rules", anchor=False)
        with st.container():
            word_rules.unknown_words(ledger)
        fates.editor(ledger)
        word_rules.editor(subject, ledger)

        panel = st.expander("Why was an issue dropped?", key="issues", on_change="rerun")
        if panel.open:
            with panel:
                issue_search(subject)
