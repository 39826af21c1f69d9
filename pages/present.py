"""One screen for a projector: the verdict, its reason, one chart and the live threshold."""

from html import escape

import streamlit as st

from pages.shared import frame, navigation, policy, show
from srgm_core.present import findings, sections
from srgm_core.words import plural

LARGE_PRINT = """<style>
[data-testid="stHeader"] { display: none; }
div[data-testid="stMainBlockContainer"] { padding: 0.4rem 2rem 0; max-width: none; }
.srgm-subject { font-size: 1.7rem; white-space: nowrap; overflow: hidden; text-overflow: ellipsis; }
.srgm-banner { font-size: 1.35rem; }
[data-testid="stSlider"] p, [data-testid="stSliderThumbValue"] { font-size: 1.4rem; }
[data-testid="stSlider"] [data-testid="stWidgetLabel"] { margin-bottom: 1.2rem; }
.st-key-flips p { font-size: 1.4rem; line-height: 1.3; }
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
    title.html(f'<div class="srgm-subject"><b>{escape(evidence.title)}</b> · {findings.period(evidence.series)}</div>')
    show.banner(assessment)

    chart, controls = st.columns([2, 1], gap="large")
    with chart:
        for figure in sections.verdict_figures(assessment)[:1]:
            show.chart(figure.draw(), figure.caption, height=400, config=LARGE_CHART)
    with controls:
        policy.threshold([assessment])
        with st.container(key="flips"):
            st.markdown(show.plain(assessment.reasons.flips))
        if assessment.cautions:
            with st.popover(plural(len(assessment.cautions), "caution"), icon=":material/warning:"):
                show.cautions(assessment.cautions)
