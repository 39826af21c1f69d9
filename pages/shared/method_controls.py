"""The method's settings, which a manager never needs to open."""

from dataclasses import fields

import streamlit as st

from pages.shared import navigation, view, view_widgets
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.tables.step_tables import ESTIMATOR_NAMES
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.method.presets import MOST_PERIODS, PRESET_OVERRIDES, PRESETS, MethodSettings

_MODEL_NAMES = {key: model.name for key, model in MODELS.items()}
_PRESET_NAMES = {
    key: f"{preset.name}: stop testing?" if preset.asks_stop_testing else preset.name for key, preset in PRESETS.items()
}


def way_out(assessment: Assessment) -> None:
    """Where the method has no answer, what to do about it."""
    method = assessment.evidence.method
    miss = method.nearest_miss
    needed = {"tolerance": miss.tolerance, "min_r2": miss.min_r2} if miss else {}
    changes = {name: value for name, value in needed.items() if value is not None}
    if miss and changes:
        st.button(f"Loosen the settings to keep {MODELS[miss.model_id].name}", on_click=view.change, args=(changes,))
    elif method.shortage:
        navigation.onward("filter", "Check the release, the dates and the rules")


def settings(assessment: Assessment) -> None:
    method = assessment.settings.method
    panel = st.expander(
        "Advanced" if method == MethodSettings() else "Advanced (changed)", key="advanced", on_change="rerun"
    )
    if not panel.open:
        return
    rules, series = method.preset, assessment.evidence.series
    weeks = {"min_value": 3, "max_value": MOST_PERIODS, "value": None}
    with panel:
        left, right = st.columns(2, gap="medium")
        with left:
            view_widgets.control(
                st.selectbox,
                "Selection rules",
                "method",
                method.method,
                lambda preset: view.change({"method": preset} | dict.fromkeys(PRESET_OVERRIDES)),
                options=_PRESET_NAMES,
            )
            view_widgets.option(st.selectbox, "Fitting", "estimator", options=ESTIMATOR_NAMES)
            view_widgets.option(
                st.number_input,
                "Least R²",
                "min_r2",
                rules.min_r2,
                min_value=0.0,
                max_value=1.0,
                step=0.005,
                format="%.4f",
            )
            view_widgets.percent_slider("Tolerance of a steady total", "tolerance", rules.tolerance, 1, 50)
            view_widgets.percent_slider("The first fit covers", "window", rules.window, 30, 95)
            view_widgets.percent_slider("Totals tie within", "tie", method.tie, 0, 10)
            view_widgets.percent_slider("Survivors disagree beyond", "disagreement", method.disagreement, 5, 100)
        with right:
            view_widgets.option(st.multiselect, "Models", "models", list(rules.models), options=_MODEL_NAMES, wrap=True)
            view_widgets.option(
                st.number_input, "Week of the first fit", "first_week", placeholder="From the share", **weeks
            )
            view_widgets.option(
                st.number_input,
                "Planned weeks of testing",
                "planned_weeks",
                placeholder="As many as so far",
                **(weeks | {"min_value": 1}),
            )
            view_widgets.option(
                st.number_input, "Least number of weeks", "min_weeks", min_value=4, max_value=MOST_PERIODS
            )
            holidays = sorted({*range(1, len(series.weekly) + 1), *method.holidays})
            view_widgets.option(
                st.multiselect, "Holiday weeks", "holidays", list(method.holidays), options=holidays, placeholder="None"
            )
            view_widgets.option(st.toggle, "A model may become steady again", "restabilize", rules.restabilize)
            view_widgets.option(
                st.toggle,
                "Measure time in effort",
                "use_effort",
                disabled=series.effort is None,
                help="For a count series with an effort column.",
            )
        defaults = dict.fromkeys(field.name for field in fields(MethodSettings))
        st.button("Back to the published settings", on_click=view.change, args=(defaults,))
