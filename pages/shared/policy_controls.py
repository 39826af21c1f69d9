"""The live controls: threshold, longest wait and confidence."""

import math
from collections.abc import Sequence

import streamlit as st

from pages.shared import view, view_widgets
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording.overview_texts import ONLY_SEVERE
from srgm_core.reliability.decision.policy import MOST_COST, MOST_DEFECTS

_USUAL_SHARE = 0.1


def threshold(assessments: Sequence[Assessment]) -> None:
    """The slider reaches past every threshold at which a verdict could flip."""
    policy = view.current().subject.settings.policy
    about = "The most remaining defects that you can live with."
    if policy.threshold_share is not None:
        view_widgets.percent_slider(
            "Threshold, share of all defects", "threshold_share", policy.threshold_share, 0, 100, help=about
        )
        return
    needs = [result.residual or 0 for result in assessments if result.decision.method_takes_part]
    forecasts = [result.evidence.forecast for result in assessments]
    needs += [float(forecast.residual.quantile(0.95)) for forecast in forecasts if forecast]
    most = min(10 * math.ceil(max(30, policy.threshold, *needs) / 10), MOST_DEFECTS)
    value, limits = view_widgets.slider_range(policy.threshold, 0, most)
    view_widgets.option(st.slider, "Threshold, defects", "threshold", value, help=about, **limits)


def controls(assessments: Sequence[Assessment]) -> None:
    """The three sliders in a row, and the switches under them."""
    settings = view.current().subject.settings
    policy = settings.policy
    first, second, third = st.columns(3, gap="medium")
    with first:
        threshold(assessments)
    with second:
        view_widgets.option(
            st.slider,
            "Longest wait, weeks",
            "max_wait",
            min_value=0,
            max_value=max(104, policy.max_wait),
            help="How long you could put off adopting. On rolling use, only a release of waiting fixes helps.",
            disabled=not any(result.decision.may_wait for result in assessments),
        )
    with third:
        about = "How sure the forecast must be that the release stays within the threshold."
        view_widgets.percent_slider(
            "Confidence", "confidence", policy.confidence, 50, 99, help=about, disabled=not policy.forecast
        )
    with st.container(horizontal=True, gap="medium"):
        view_widgets.option(
            st.toggle,
            "Check with the forecast",
            "forecast",
            help="Off, you get the published method's verdict alone, which is often too hopeful.",
        )
        view_widgets.control(
            st.toggle,
            "Threshold as a share",
            "as_share",
            policy.threshold_share is not None,
            lambda as_share: view.change({"threshold_share": _USUAL_SHARE if as_share else None}),
        )
        ledgers = [result.evidence.ledger for result in assessments if result.evidence.ledger]
        if settings.rules.severe_only or any(ledger.has_priorities for ledger in ledgers):
            view_widgets.option(st.toggle, "Only severe defects", "severe_only", help=ONLY_SEVERE)


def prices() -> None:
    """Ask for the cost of a defect and of a week of waiting."""
    labels = {"defect_cost": "Cost of one remaining defect", "week_cost": "Cost of a week's delay"}
    for column, (name, label) in zip(st.columns(2), labels.items(), strict=True):
        with column:
            view_widgets.option(
                st.number_input, label, name, value=None, min_value=0.0, max_value=MOST_COST, step=100.0, format="%g"
            )
