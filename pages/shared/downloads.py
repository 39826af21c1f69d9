"""Buttons that download a report. It is made only when it is asked for."""

import re
from typing import Literal

import streamlit as st

from pages.shared import show
from srgm_core.present.reports.rendering import REPORT_FORMATS, render
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.results.comparison import Comparison
from srgm_core.present.results.scan import Scan


def button(
    result: Assessment | Comparison | Scan,
    title: str,
    ending: str,
    label: str,
    width: Literal["content", "stretch"] = "content",
) -> None:
    stem = re.sub(r"[^\w.]+", "-", title).strip("-.") or "report"
    st.download_button(
        label,
        lambda: render(result, ending),
        f"{stem}.{ending}",
        REPORT_FORMATS[ending].media_type,
        key=f"{type(result).__name__}:{ending}",
        on_click="ignore",
        icon=":material/download:",
        width=width,
    )


def every_format(result: Assessment | Comparison | Scan, title: str) -> None:
    for column, (ending, form) in zip(st.columns(len(REPORT_FORMATS)), REPORT_FORMATS.items(), strict=True):
        with column:
            button(result, title, ending, form.name, "stretch")
            if not isinstance(result, Scan):  # these lines describe a component's report
                show.notes(form.about)
