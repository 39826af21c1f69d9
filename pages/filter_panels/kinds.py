"""The issues that are marked, those that are not, and which of those read most like bugs."""

import streamlit as st

from pages.shared import show, view_widgets
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.tables import issue_lists, step_tables
from srgm_core.present.wording import step_findings

_TREATMENTS = {"estimate": "By their chance of being bugs", "ignore": "Not at all", "count": "All as bugs"}
_SHOWN = 10


def unmarked(assessment: Assessment) -> None:
    ledger = assessment.evidence.ledger
    if ledger is None:
        return
    st.subheader("Which issues are bugs", anchor=False)
    st.markdown(show.plain(step_findings.kinds(ledger)))
    if not ledger.kinds.is_unmarked.any():
        return
    show.table(step_tables.kinds(ledger))
    view_widgets.option(
        st.radio,
        "The forecast counts the issues with no kind",
        "unmarked",
        options=list(_TREATMENTS),
        format_func=_TREATMENTS.get,
        horizontal=True,
    )
    show.table(issue_lists.most_like_bugs(assessment.evidence, _SHOWN))
