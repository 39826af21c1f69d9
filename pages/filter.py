"""Step 2: from the issues to the defects of one release."""

import streamlit as st

from pages.filter_panels import fates, word_rules
from pages.shared import frame, lists, selection, show, view_widgets
from pages.shared.view import Pick
from srgm_core.defects.series.weekly import Exclusion
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.sections import step_sections
from srgm_core.present.tables import issue_lists, step_tables
from srgm_core.present.wording import known_texts, step_findings

EVERY_ISSUE = "Every issue"
TREATMENTS = {"estimate": "By their chance of being bugs", "ignore": "Not at all", "count": "All as bugs"}
UNMARKED_SHOWN = 10


def issue_search(subject: Pick) -> None:
    series = subject.assess().evidence.series
    exclusions: dict[str, Exclusion | None] = {EVERY_ISSUE: None}
    for exclusion, count in series.funnel.items():
        if count:
            exclusions[f"{step_tables.EXCLUSION_NAMES[exclusion]} ({count:,})"] = exclusion
    first, second = st.columns(2)
    chosen = lists.choice(first.selectbox, "Show", list(exclusions), EVERY_ISSUE)
    search = second.text_input("Find a key or a word of the title")
    show.tables(issue_lists.with_exclusions(subject.dataset, series, exclusions[chosen], search))


def kinds_of_issue(assessment: Assessment) -> None:
    """The issues that are marked, those that are not, and which of those read most like bugs."""
    ledger = assessment.evidence.ledger
    if ledger is None:
        return
    show.heading("Which issues are bugs")
    show.text(step_findings.kinds(ledger))
    if not ledger.kinds.is_unmarked.any():
        return
    show.tables(step_tables.kinds(ledger))
    view_widgets.option(
        st.radio,
        "The forecast counts the issues with no kind",
        "unmarked",
        options=TREATMENTS,
        horizontal=True,
    )
    show.tables(issue_lists.most_like_bugs(assessment.evidence, UNMARKED_SHOWN))


with frame.page("filter", "2 Filter") as subject:
    selection.release_and_dates(subject, st.columns(3))
    ledger = None if subject.dataset.counts else subject.ledger

    with st.container(), show.problems():  # the rules below may be the cure
        assessment = subject.assess()
        section = step_sections.filter_step(assessment)
        selection.remind_of_release(assessment)
        show.finding(section.finding)
        if ledger:  # the funnel comes first, in a row of its own
            show.figures(section.figures[:1])
            show.figures(section.figures[1:])
        else:
            show.figures(section.figures)
        show.tables(step_tables.fates(assessment.evidence.series), step_tables.health(assessment.evidence))
        kinds_of_issue(assessment)

    if ledger:
        show.heading("The rules")
        with st.container():
            word_rules.unknown_words(ledger)
        with st.container():
            fates.editor(ledger)
        with st.container():
            fates.sweeps(ledger)
            show.notes(known_texts.tracing(ledger))
        word_rules.editor(subject, ledger)

        panel = st.expander("Why was an issue dropped?", key="issues", on_change="rerun")
        if panel.open:
            with panel:
                issue_search(subject)
