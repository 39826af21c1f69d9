"""Charts of several candidates."""

from itertools import cycle, islice

import altair as alt
import numpy as np

from srgm_core.basics.formatting import number
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered, marker, points, time_axis
from srgm_core.present.palette import COLOURS, DASHES, FORECAST, OBSERVED, THRESHOLD
from srgm_core.results.comparison import Comparison


def ranges(comparison: Comparison) -> Chart:
    """Each candidate's residual and range, against the threshold."""
    spans, marks = [], []
    for candidate in comparison.ranked:
        key, one = comparison.names[candidate], comparison.judged[candidate]
        figures = {"Method": one.residual if one.decision.method_takes_part else None}
        figures |= {"Forecast, with its range": one.forecast.median if one.forecast else None}
        marks += [
            {"key": key, "by": by, "value": round(value, 1)} for by, value in figures.items() if value is not None
        ]
        if one.forecast:
            spans.append({"key": key, "value": one.forecast.low, "high": one.forecast.high})
        if one.settings.policy.threshold_share is not None:
            marks.append({"key": key, "by": "Threshold", "value": round(one.decision.threshold, 1)})
    styles = {
        "Method": (OBSERVED, "diamond"),
        "Forecast, with its range": (FORECAST, "circle"),
        "Threshold": (THRESHOLD, "triangle-up"),
    }
    used = [by for by in styles if any(mark["by"] == by for mark in marks)]
    x = alt.X("value:Q", title="Defects left", axis=alt.Axis(tickCount=6))
    y = chart_parts.names_axis().scale(domain=[comparison.names[one] for one in comparison.ranked])
    dots = (
        chart_of(marks)
        .mark_point(filled=True, size=170, opacity=1)
        .encode(
            x,
            y,
            color=alt.Color(
                "by:N",
                scale=alt.Scale(domain=used, range=[styles[by][0] for by in used]),
                legend=chart_parts.legend(used),
            ),
            shape=alt.Shape(
                "by:N",
                scale=alt.Scale(domain=used, range=[styles[by][1] for by in used]),
                legend=chart_parts.legend(used),
            ),
            tooltip=[
                alt.Tooltip("key:N", title="Candidate"),
                alt.Tooltip("by:N", title="By"),
                alt.Tooltip("value:Q", title="Left"),
            ],
        )
    )
    layers = (
        [chart_of(spans).mark_rule(color=FORECAST, strokeWidth=10, opacity=0.35).encode(x, y, x2=alt.X2("high:Q"))]
        if spans
        else []
    )
    policy = comparison.ranked[0].settings.policy
    line = (
        marker("x", policy.threshold, f"Threshold {number(policy.threshold)}", THRESHOLD)
        if policy.threshold_share is None
        else []
    )
    return layered(*layers, dots, *line, height=40 + chart_parts.rows_height(len(comparison.ranked)))


def aligned(comparison: Comparison) -> Chart:
    """The candidates' defects, aligned on weeks since release."""
    rows = []
    for one, name in comparison.names.items():
        so_far = np.cumsum([0, *comparison.judged[one].evidence.series.weekly])
        weeks = chart_parts.spaced(0, len(so_far) - 1).astype(int)
        rows += points(week=weeks, value=so_far[weeks], key=name)
    names = list(comparison.names.values())
    styles = chart_parts.line_styles(
        names, list(islice(cycle(COLOURS[2:]), len(names))), list(islice(cycle(DASHES), len(names)))
    )
    lines = (
        chart_of(rows)
        .mark_line(strokeWidth=2.5)
        .encode(
            time_axis("Weeks from week 1"),
            alt.Y("value:Q", title="Defects so far"),
            tooltip=[alt.Tooltip("key:N", title="Candidate")],
            **styles,
        )
    )
    return layered(lines, height=chart_parts.HEIGHT + 10 * len(names))
