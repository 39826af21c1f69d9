"""Charts of steps 1 and 2: the issues and the counts."""

from collections.abc import Sequence
from datetime import date

import altair as alt
import numpy as np

from srgm_core.defects.series.weekly import Series
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, keyed, layered, marker, points, time_axis
from srgm_core.present.elements.palette import FORECAST, OBSERVED
from srgm_core.present.tables.step_tables import EXCLUSION_NAMES

_EARLY_WEEKS_SHOWN = 26


def activity(weeks: Sequence[tuple[date, int, int]]) -> Chart:
    """Issues reported in each calendar week."""
    rows = [
        {"week": f"{week}T00:00:00", "reported": reported, "resolved": resolved} for week, reported, resolved in weeks
    ]
    tooltip = [alt.Tooltip("week:T", title="Week of"), alt.Tooltip("reported:Q"), alt.Tooltip("resolved:Q")]
    bars = chart_of(rows).mark_rule(color=FORECAST, strokeWidth=2 if len(rows) > 150 else 4)
    x = alt.X("week:T", title=None, axis=alt.Axis(format="%b %Y", tickCount=8))
    return layered(bars.encode(x, alt.Y("reported:Q", title="Issues reported"), tooltip=tooltip), height=200)


def funnel(series: Series) -> Chart:
    """What is left after each exclusion."""
    issues = sum(series.funnel.values())
    rows = [{"key": "All issues", "left": issues, "label": f"{issues:,}", "kept": False}]
    rows += [
        {"key": EXCLUSION_NAMES[reason], "left": left, "label": f"−{count:,}, leaving {left:,}", "kept": False}
        for reason, count, left in series.dropped()
    ]
    rows.append({"key": "Defects on the curve", "left": series.found, "label": f"{series.found:,}", "kept": True})
    x = alt.X("left:Q", title="Issues left", scale=alt.Scale(domainMax=1.3 * issues), axis=alt.Axis(tickCount=4))
    base = chart_of(rows).encode(x, chart_parts.names_axis())
    colour = alt.Color("kept:N", scale=chart_parts.scale_of({False: OBSERVED, True: FORECAST}), legend=None)
    labels = chart_parts.bar_labels(base, gap=4)
    return layered(base.mark_bar().encode(color=colour), labels, height=chart_parts.rows_height(len(rows)))


def weekly(series: Series) -> Chart:
    """Defects in each week, with those from just before week 1."""
    early, counts = np.unique(series.early_weeks[series.early_weeks > -_EARLY_WEEKS_SHOWN], return_counts=True)
    rows = points(week=np.arange(1, len(series.weekly) + 1), defects=series.weekly, key="Counted")
    rows += points(week=early, defects=counts, key="Before week 1, off the curve")
    colours = {"Counted": FORECAST} | ({"Before week 1, off the curve": OBSERVED} if len(early) else {})
    x = time_axis(series.unit.capitalize(), len(series.weekly) + 0.5, float(early.min(initial=1)) - 0.5)
    bars = chart_of({**row, "week": row["week"] - 0.4, "end": row["week"] + 0.4, "number": row["week"]} for row in rows)
    bars = bars.mark_rect().encode(
        x,
        alt.Y("defects:Q", title="Defects", axis=alt.Axis(format="d", tickMinStep=1)),
        x2=alt.X2("end:Q"),
        y2=alt.Y2Datum(0),
        color=keyed(colours) if len(early) else alt.ColorValue(FORECAST),
        tooltip=chart_parts.tooltips({"number:Q": "Week", "defects:Q": "Defects"}),
    )
    return layered(bars, *(marker("x", 0.5, "Start") if len(early) else []), height=300)


def cumulative(weekly_counts: Sequence[int], unit: str) -> Chart:
    """Defects found so far."""
    rows = points(week=np.arange(len(weekly_counts) + 1), value=np.cumsum([0, *weekly_counts]))
    line = chart_of(rows).mark_line(color=FORECAST, strokeWidth=2.5)
    return layered(line.encode(time_axis(unit.capitalize()), chart_parts.so_far_axis()), height=300)
