"""Widgets that show a value of the view and write their changes back to it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pages.shared import view

_UNSET = object()


def control(
    widget: Callable[..., Any], label: str, name: str, value: Any, changed: Callable[[Any], None], /, **more: Any
) -> None:
    """Draw a widget that is bound to the view. Its key names the page, since Streamlit forgets a widget that moves.

    `options` may be a mapping from each option to its name.
    """
    if isinstance(names := more.get("options"), Mapping):
        more |= {"options": list(names), "format_func": names.get}
    key = f"{st.session_state.page}:{name}"
    if st.session_state.get(key, _UNSET) != value:
        st.session_state[key] = value
    widget(label, key=key, on_change=lambda: changed(st.session_state[key]), **more)


def option(widget: Callable[..., Any], label: str, name: str, shown: Any = _UNSET, **more: Any) -> None:
    """A widget for one setting. `shown` is what applies where the setting is left to the preset or the data."""
    value = view.current().subject.settings.options()[name] if shown is _UNSET else shown
    control(widget, label, name, value, lambda chosen: view.change({name: chosen}), **more)


def slider_range(value: float, low: float, high: float) -> tuple[float, dict[str, float]]:
    """A slider's value and its limits, widened to hold that. All are integers if it is, as Streamlit wants one type."""
    kind = int if value == int(value) else float
    return kind(value), {"min_value": kind(min(low, value)), "max_value": kind(max(high, value)), "step": kind(1)}


def percent_slider(label: str, name: str, share: float, low: int, high: int, **more: Any) -> None:
    """A slider in per cent, for a setting that is a share."""
    value, limits = slider_range(round(share * 100, 2), low, high)
    more |= limits
    control(st.slider, label, name, value, lambda chosen: view.change({name: chosen / 100}), format="%g%%", **more)
