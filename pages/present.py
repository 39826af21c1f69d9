"""One screen for a projector: the verdict, its reason, one chart and the live threshold."""

from html import escape

import streamlit as st

from pages.shared import frame, navigation, policy_controls, show
from srgm_core.basics.formatting import plural
from srgm_core.present.sections import answer, step_sections
from srgm_core.present.wording import ranking_texts, titles
from srgm_core.present.wording.caution_texts import MOST_SHOWN
from srgm_core.reliability.assessment.siblings import passing_alternative

LARGE_PRINT = """<style>
[data-testid="stHeader"] { display: none; }
div[data-testid="stMainBlockContainer"] { padding: 0.4rem 2rem 0; max-width: none; }
.srgm-subject { font-size: 1.4rem; white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.srgm-banner { font-size: 1.35rem; }
[data-testid="stSlider"] p, [data-testid="stSliderThumbValue"] { font-size: 1.4rem; }
[data-testid="stSlider"] [data-testid="stWidgetLabel"] { margin-bottom: 1.2rem; }
.st-key-flips p { font-size: 1.2rem; line-height: 1.3; }
</style>"""
LARGE_CHART = {
    "axis": {"labelFontSize": 19, "titleFontSize": 19, "tickCount": 6},
    "legend": {"labelFontSize": 17, "symbolSize": 250},
    "text": {"fontSize": 19},
}

with frame.page("present", bare=True) as subject:
    st.html(LARGE_PRINT)
    title, leave = st.columns([8, 1], vertical_alignment="center")
    with leave:
        navigation.link("adoption", "Leave", ":material/close:")
    assessment = subject.assess()
    evidence = assessment.evidence
    about = escape(titles.subtitle(evidence.series))
    title.html(f'<div class="srgm-subject"><b>{escape(evidence.title)}</b> · {about}</div>')
    show.banner(answer.verdict(assessment))

    chart, controls = st.columns([3, 2], gap="large")
    with chart:
        if figure := step_sections.verdict_figure(assessment):
            show.chart(figure.draw(), figure.caption, height=300, config=LARGE_CHART)
        policy_controls.threshold([assessment])
    with controls:
        with st.container(key="flips"):
            for note in answer.notes(assessment):
                show.text(note)
            other = passing_alternative(assessment) if assessment.verdict != "adopt" else None
            if other:
                show.text(ranking_texts.alternative(other))
        show.cautions(*assessment.cautions[:MOST_SHOWN])
        if rest := assessment.cautions[MOST_SHOWN:]:
            with st.popover(plural(len(rest), "more caution"), icon=":material/warning:"):
                show.cautions(*rest)
