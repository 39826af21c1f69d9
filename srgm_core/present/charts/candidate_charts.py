"""Charts of several candidates."""

from itertools import cycle, islice

import altair as alt
import numpy as np

from srgm_core.basics.formatting import number
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered, marker, points, time_axis
from srgm_core.present.elements.palette import COLOURS, DASHES, FORECAST, OBSERVED, THRESHOLD
from srgm_core.present.results.comparison import Comparison

_FORECAST = "Forecast, with its range"
_COLOURS = {"Method": OBSERVED, _FORECAST: FORECAST, "Threshold": THRESHOLD}
_SHAPES = {"Method": "diamond", _FORECAST: "circle", "Threshold": "triangle-up"}


def ranges(comparison: Comparison) -> Chart:
    """Each candidate's residual and range, against the threshold."""
    spans, marks = [], []
    for candidate in comparison.ranked:
        key, judged = comparison.names[candidate], comparison.judged[candidate]
        if judged.decision.method_takes_part and judged.residual is not None:
            marks.append({"key": key, "by": "Method", "value": round(judged.residual, 1)})
        if judged.forecast:
            marks.append({"key": key, "by": _FORECAST, "value": round(judged.forecast.median, 1)})
            spans.append({"key": key, "value": judged.forecast.low, "high": judged.forecast.high})
        if judged.settings.policy.threshold_share is not None:
            marks.append({"key": key, "by": "Threshold", "value": round(judged.decision.threshold, 1)})
    used = [by for by in _COLOURS if any(mark["by"] == by for mark in marks)]
    legend = chart_parts.legend(used)
    colour = alt.Color("by:N", scale=chart_parts.scale_of({by: _COLOURS[by] for by in used}), legend=legend)
    shape = alt.Shape("by:N", scale=chart_parts.scale_of({by: _SHAPES[by] for by in used}), legend=legend)
    tooltip = chart_parts.tooltips({"key:N": "Candidate", "by:N": "By", "value:Q": "Left"})
    x = alt.X("value:Q", title="Defects left", axis=alt.Axis(tickCount=6))
    y = chart_parts.names_axis().scale(domain=[comparison.names[candidate] for candidate in comparison.ranked])
    bars = chart_of(spans).mark_rule(color=FORECAST, strokeWidth=10, opacity=0.35)
    dots = chart_of(marks).mark_point(filled=True, size=170, opacity=1)
    layers = [bars.encode(x, y, x2=alt.X2("high:Q"))] if spans else []
    layers.append(dots.encode(x, y, color=colour, shape=shape, tooltip=tooltip))
    policy = comparison.ranked[0].settings.policy
    if policy.threshold_share is None:
        layers += marker("x", policy.threshold, f"Threshold {number(policy.threshold)}", THRESHOLD)
    return layered(*layers, height=40 + chart_parts.rows_height(len(comparison.ranked)))


def aligned(comparison: Comparison) -> Chart:
    """The candidates' defects, aligned on weeks since release."""
    rows = []
    for candidate, name in comparison.names.items():
        so_far = np.cumsum([0, *comparison.judged[candidate].evidence.series.weekly])
        weeks = chart_parts.spaced(0, len(so_far) - 1).astype(int)
        rows += points(week=weeks, value=so_far[weeks], key=name)
    names = list(comparison.names.values())
    colours = list(islice(cycle(COLOURS[2:]), len(names)))
    dashes = list(islice(cycle(DASHES), len(names)))
    styles = chart_parts.line_styles(names, colours, dashes)
    x, y = time_axis("Weeks from week 1"), chart_parts.so_far_axis()
    tooltip = chart_parts.tooltips({"key:N": "Candidate"})
    lines = chart_of(rows).mark_line(strokeWidth=2.5).encode(x, y, tooltip=tooltip, **styles)
    return layered(lines, height=chart_parts.HEIGHT + 10 * len(names))
