"""Charts of steps 3 to 6."""

import altair as alt
import numpy as np

from srgm_core.basics.formatting import number
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered, marker, points, time_axis
from srgm_core.present.elements.palette import FORECAST, THRESHOLD
from srgm_core.reliability.assessment.evidence import Evidence
from srgm_core.reliability.growth.trend import SIGNIFICANT

_FAILURES = {"no-finite-fit": "fail, no finite fit", "below-found": "fail, total too low", "poor-fit": "fail"}


def fits(evidence: Evidence) -> Chart:
    """Every curve over the data."""
    method, timeline = evidence.method, evidence.method.timeline
    weeks = chart_parts.spaced(1, timeline.calendar_weeks)
    fitted = {key: result.fit for key, result in method.models.items() if result.fit}
    rows = []
    for key, fit in fitted.items():
        rows += points(week=weeks, value=method.expected(fit, weeks), key=method.models[key].model.name)
    x, y = time_axis(evidence.series.unit.capitalize()), chart_parts.so_far_axis()
    styles, tooltip = chart_parts.model_styles(list(fitted)), chart_parts.tooltips({"key:N": "Model"})
    curves = [chart_of(rows).mark_line(strokeWidth=2).encode(x, y, tooltip=tooltip, **styles)] if rows else []
    return layered(*curves, chart_parts.observed(timeline.weeks, timeline.cumulative, x, y), height=460)


def trend(evidence: Evidence) -> Chart:
    """The Laplace factor, week by week."""
    weeks = np.flatnonzero(np.isfinite(evidence.laplace))
    line = chart_of(points(week=weeks + 1, value=evidence.laplace[weeks])).mark_line(color=FORECAST, strokeWidth=2.5)
    y = alt.Y("value:Q", title="Trend (Laplace factor)", scale=alt.Scale(padding=24))  # room for the labels
    line = line.encode(time_axis(evidence.series.unit.capitalize()), y)
    above = marker("y", SIGNIFICANT, "Above: getting worse", THRESHOLD)
    return layered(line, *above, *marker("y", -SIGNIFICANT, "Below: getting better", corner="right"), height=260)


def closeness(evidence: Evidence) -> Chart:
    """Each model's lowest R² up to the week that puts it out, against the least R² that passes."""
    least = evidence.method.settings.preset.min_r2
    rows = []
    for result in evidence.method.models.values():
        running = result.checks[: result.checks.index(result.out) + 1] if result.out else result.checks
        values = [check.prediction.r2 for check in running if check.prediction.r2 is not None]
        outcome = _FAILURES.get(result.out.fault or "", "pass") if result.out else "pass"
        r2 = max(min(values), 0) if values else None
        rows.append({"key": f"{result.model.name}: {outcome}", "r2": r2, "model": result.model.name})
    lowest = min([least, *(row["r2"] for row in rows if isinstance(row["r2"], float))])
    margin = max((1 - lowest) * 0.3, 0.01)
    scale = alt.Scale(domain=[lowest - margin, 1], nice=False)
    x = alt.X("r2:Q", title="Closeness of fit (R²; 1 is perfect)", scale=scale, axis=alt.Axis(tickCount=6))
    y = chart_parts.names_axis().scale(domain=[row["key"] for row in rows])
    colour, tooltip = chart_parts.model_colour("model"), [alt.Tooltip("r2:Q", title="R²", format=".4f")]
    dots = chart_of(rows).mark_circle(size=200, opacity=1).encode(x, y, color=colour, tooltip=tooltip)
    limit = marker("x", least, f"Must reach {least:.4g}", THRESHOLD)
    return layered(dots, *limit, height=chart_parts.rows_height(len(rows)))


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
    tooltip = chart_parts.tooltips({"key:N": "Model", "week:Q": "Week", "value:Q": "Total"})
    dots = marks.mark_circle(size=45 if len(rows) < 200 else 10, opacity=1)
    dots = dots.encode(color=chart_parts.model_colour(), tooltip=tooltip)
    flags = marks.mark_text(dx=10, dy=-6, fontWeight="bold", color=THRESHOLD).encode(text=alt.Text("flag:N"))
    own_scales = {"scale": {"color": "independent", "strokeDash": "independent"}}
    return layered(lines, dots, flags, height=460, resolve=own_scales)


def survivors(evidence: Evidence) -> Chart:
    """The survivors' totals, against the defects found."""
    method = evidence.method
    rows = []
    for key, total in sorted(method.survivors.items(), key=lambda pair: -pair[1]):
        label = f"{total:,.1f} selected" if key == method.selected else f"{total:,.1f}"
        rows.append({"key": method.models[key].model.name, "total": total, "label": label})
    scale = alt.Scale(domainMax=1.25 * max(method.survivors.values()))  # room for the labels
    x = alt.X("total:Q", title="Predicted defects in all", scale=scale, axis=alt.Axis(tickCount=6))
    bars = chart_of(rows).encode(x, chart_parts.names_axis())
    labels = chart_parts.bar_labels(bars, gap=5)
    found = marker("x", method.found, f"{number(method.found)} found")
    coloured = bars.mark_bar().encode(color=chart_parts.model_colour())
    return layered(coloured, labels, *found, height=chart_parts.rows_height(len(rows)))
