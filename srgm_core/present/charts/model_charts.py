"""Charts of steps 3 to 6."""

import altair as alt
import numpy as np

from srgm_core.assessment.evidence import Evidence
from srgm_core.basics.formatting import number
from srgm_core.growth.trend import SIGNIFICANT
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered, marker, points, time_axis
from srgm_core.present.palette import FORECAST, OBSERVED, THRESHOLD

_MODEL = alt.Tooltip("key:N", title="Model")


def fits(evidence: Evidence) -> Chart:
    """Every curve over the data."""
    method, timeline = evidence.method, evidence.method.timeline
    weeks = chart_parts.spaced(1, timeline.calendar_weeks)
    fitted = {key: result.fit for key, result in method.models.items() if result.fit}
    rows = [
        row
        for key, fit in fitted.items()
        for row in points(week=weeks, value=method.expected(fit, weeks), key=method.models[key].model.name)
    ]
    x, y = time_axis(evidence.series.unit.capitalize()), alt.Y("value:Q", title="Defects so far")
    curves = (
        chart_of(rows).mark_line(strokeWidth=2).encode(x, y, tooltip=[_MODEL], **chart_parts.model_styles(list(fitted)))
    )
    return layered(
        *([curves] if rows else []), chart_parts.observed(timeline.weeks, timeline.cumulative, x, y), height=460
    )


def trend(evidence: Evidence) -> Chart:
    """The Laplace factor, week by week."""
    weeks = np.flatnonzero(np.isfinite(evidence.laplace))
    line = chart_of(points(week=weeks + 1, value=evidence.laplace[weeks])).mark_line(color=FORECAST, strokeWidth=2.5)
    y = alt.Y("value:Q", title="Trend (Laplace factor)", scale=alt.Scale(padding=24))  # room for the labels
    line = line.encode(time_axis(evidence.series.unit.capitalize()), y)
    above = marker("y", SIGNIFICANT, "Above: getting worse", THRESHOLD)
    return layered(line, *above, *marker("y", -SIGNIFICANT, "Below: getting better", corner="right"), height=260)


def closeness(evidence: Evidence) -> Chart:
    """Each model's loosest fit while it was in the running, against the least that passes."""
    least = evidence.method.settings.preset.min_r2
    rows = []
    for result in evidence.method.models.values():
        running = result.checks[: result.checks.index(result.out) + 1] if result.out else result.checks
        values = [check.prediction.r2 for check in running if check.prediction.r2 is not None]
        words = {"no-finite-fit": "Fail: no finite fit", "below-found": "Fail: total too low", "poor-fit": "Fail"}
        label = words.get(result.out.fault or "", "Pass") if result.out else "Pass"
        rows.append({"key": result.model.name, "r2": max(min(values), 0) if values else None, "label": label})
    lowest = min([least, *(row["r2"] for row in rows if isinstance(row["r2"], float))])
    left = lowest - max((1 - lowest) * 0.3, 0.01)
    x = alt.X(
        "r2:Q",
        title="Closeness of fit (R²; 1 is perfect)",
        scale=alt.Scale(domain=[left, 1], nice=False),
        axis=alt.Axis(tickCount=6),
    )
    named = [
        {**row, "key": f"{row['key']}: {str(row['label']).lower()}".replace("fail: ", "fail, "), "model": row["key"]}
        for row in rows
    ]
    y = chart_parts.names_axis().scale(domain=[row["key"] for row in named])
    dots = (
        chart_of(named)
        .mark_circle(size=200, opacity=1)
        .encode(x, y, color=chart_parts.model_colour("model"), tooltip=[alt.Tooltip("r2:Q", title="R²", format=".4f")])
    )
    return layered(
        dots, *marker("x", least, f"Must reach {least:.4g}", THRESHOLD), height=chart_parts.rows_height(len(rows))
    )


def predictions(evidence: Evidence) -> Chart:
    """Each model's total week by week, up to the week that puts it out."""
    rows, shown = [], []
    for key, result in evidence.method.models.items():
        last = result.out.prediction.week if result.out else None
        weeks = [
            {
                "key": result.model.name,
                "week": check.prediction.week,
                "value": round(check.prediction.total, 1),
                "flag": check.flag if check.flag in ("R", "D") else "",
            }
            for check in result.checks
            if check.prediction.total and (last is None or check.prediction.week <= last)
        ]
        rows += weeks
        if weeks:
            shown.append(key)
    x = time_axis(evidence.series.unit.capitalize()).scale(nice=False, zero=False, padding=16)
    y = alt.Y("value:Q", title="Predicted defects in all", scale=alt.Scale(type="log", nice=False, padding=20))
    marks = chart_of(rows).encode(x, y)
    lines = marks.mark_line(strokeWidth=2).encode(**chart_parts.model_styles(shown))
    tooltip = [_MODEL, alt.Tooltip("week:Q", title="Week"), alt.Tooltip("value:Q", title="Total")]
    dots = marks.mark_circle(size=45 if len(rows) < 200 else 10, opacity=1).encode(
        color=chart_parts.model_colour(), tooltip=tooltip
    )
    flags = marks.mark_text(dx=10, dy=-6, fontWeight="bold", color=THRESHOLD).encode(text=alt.Text("flag:N"))
    return layered(
        lines, dots, flags, height=460, resolve={"scale": {"color": "independent", "strokeDash": "independent"}}
    )


def survivors(evidence: Evidence) -> Chart:
    """The survivors' totals, against the defects found."""
    method = evidence.method
    rows = [
        {
            "key": method.models[key].model.name,
            "total": total,
            "label": f"{total:,.1f} selected" if key == method.selected else f"{total:,.1f}",
        }
        for key, total in sorted(method.survivors.items(), key=lambda pair: -pair[1])
    ]
    x = alt.X(
        "total:Q",
        title="Predicted defects in all",
        scale=alt.Scale(domainMax=1.25 * max(method.survivors.values())),
        axis=alt.Axis(tickCount=6),
    )
    bars = chart_of(rows).encode(x, chart_parts.names_axis())
    labels = bars.mark_text(align="left", dx=5, color=OBSERVED, fontWeight="bold").encode(text=alt.Text("label:N"))
    found = marker("x", method.found, f"{number(method.found)} found")
    return layered(
        bars.mark_bar().encode(color=chart_parts.model_colour()),
        labels,
        *found,
        height=chart_parts.rows_height(len(rows)),
    )
