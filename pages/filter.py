"""Step 2: from the issues to the defects of one release."""

import streamlit as st

from pages.shared import frame, rules, selection, show
from srgm_core.assessment.evidence import ledger_of
from srgm_core.present import issues, sections, tables
from srgm_core.series.weekly import Fate

with frame.page("filter", "2 Filter") as subject:
    selection.release_and_dates(subject, st.columns(3))
    ledger = None if subject.dataset.counts else ledger_of(subject.dataset, subject.settings.rules)

    with st.container(), show.problems():  # the rules below may be the cure
        assessment = subject.assess()
        section = sections.filter_step(assessment)
        selection.remind_of_release(assessment)
        show.finding(section.finding)
        funnel = 1 if ledger else 0
        show.figures(section.figures[:funnel])
        show.figures(section.figures[funnel:])
        show.table(tables.health(assessment.evidence))

    if ledger:
        st.subheader("The rules", anchor=False)
        with st.container():
            rules.unknown_words(ledger)
        rules.editor(subject, ledger)

        panel = st.expander("Why was an issue dropped?", key="issues", on_change="rerun")
        if panel.open:
            with panel:
                series = subject.assess().evidence.series
                first, second = st.columns(2)
                fates = {None: "Every issue"} | {
                    fate: f"{tables.FATE_NAMES[fate]} ({count:,})" for fate, count in series.funnel.items() if count
                }
                fate: Fate | None = first.selectbox(
                    "Show", list(fates), format_func=fates.__getitem__, placeholder=fates[None]
                )
                search = second.text_input("Find a key or a word of the title")
                show.table(issues.with_fates(subject.dataset, series, fate, search))
