"""How far to trust the result."""

import streamlit as st

from pages.shared import frame, method_controls, show
from pages.validate_panels import tabs

TABS = {
    "Track record": tabs.track_record,
    "Hold-out test": tabs.holdout,
    "Other settings": tabs.sensitivity,
    "Reported or fixed date": tabs.clocks,
}

with frame.page("validate", "Validate") as subject:
    assessment = subject.assess()
    for tab, content in zip(st.tabs(list(TABS), key="validation", on_change="rerun"), TABS.values(), strict=True):
        if tab.open:
            with tab, show.problems():
                content(assessment)
    method_controls.settings(assessment)
