"""Charts of a component's release lines."""

from typing import Any

import altair as alt
import numpy as np

from srgm_core.defects.series.lines import Lineage
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, keyed, layered, line_styles, points, time_axis
from srgm_core.present.elements.palette import FORECAST, OBSERVED, VERDICT_COLOURS
from srgm_core.present.results.overview import Overview

_NEWEST, _PATCHED, _ENDED = "Newest line", "Still gets patches", "No more patches"
_POINTS = 30
_HALF_YEAR = 182


def timeline(lineage: Lineage, most: int) -> Chart:
    """A row for each of the newest lines. One that still gets patches runs on to the as-of date."""
    spans, marks = [], []
    for line in lineage.released[::-1][:most]:
        alive = lineage.is_maintained(line)
        state = _PATCHED if alive else _ENDED
        row = {"line": line.name, "key": _NEWEST if line == lineage.current else state}
        end = lineage.as_of if alive else max(patch.day for patch in line.patches)
        spans.append(row | {"day": f"{line.start}T00:00:00", "end": f"{end}T00:00:00"})
        marks += [row | {"day": f"{patch.day}T00:00:00", "name": patch.name} for patch in line.patches]
    colours = {_NEWEST: FORECAST, _PATCHED: VERDICT_COLOURS["adopt"], _ENDED: OBSERVED}
    colour = keyed({name: colours[name] for name in colours if any(span["key"] == name for span in spans)})
    x = alt.X("day:T", title=None, axis=alt.Axis(format="%b %Y", tickCount=5), scale=alt.Scale(padding=10))
    newest_first = [span["line"] for span in spans]
    y = alt.Y("line:N", title=None, sort=newest_first, axis=alt.Axis(ticks=False, labelOverlap=False))
    tooltip = [alt.Tooltip("name:N", title="Release"), alt.Tooltip("day:T", title="On", format="%d %b %Y")]
    return layered(
        chart_of(spans).mark_rule(strokeWidth=7, opacity=0.4).encode(x, y, x2=alt.X2("end:T"), color=colour),
        chart_of(marks).mark_circle(size=60, opacity=1).encode(x, y, color=colour, tooltip=tooltip),
        height=100 + 20 * len(spans),
    )


def courses(overview: Overview) -> Chart:
    """Every line from its own week 0, the current one picked out."""
    line, standing = overview.current.subject.line, overview.standing
    current = next((course for course in overview.courses if course.line == line), None)
    compared = standing.earlier if standing else ()
    role_of = {line: "current"} | {course.line: "compared" for course in compared}
    longest = max(course.watched for course in overview.courses)
    days = min(max(round(1.5 * current.watched) if current else 0, _HALF_YEAR), longest)
    names = {"current": line.name if line else "", "compared": "Compared lines", "other": "Other lines"}
    colours = {"current": FORECAST, "compared": OBSERVED, "other": "rgba(122, 133, 148, 0.3)"}
    rows = {role: list[dict[str, Any]]() for role in names}
    for course in overview.courses:
        role = role_of.get(course.line, "other")
        steps = np.unique(np.linspace(0, min(course.watched, days), _POINTS).round().astype(int))
        rows[role] += points(week=steps / 7, value=course.by_day(steps), key=names[role], line=course.line.name)
    # Old lines can dwarf the ones in question, and are cut off.
    top = max([row["value"] for row in rows["current"] + rows["compared"] or rows["other"]] + [4])
    x = time_axis("Weeks since release", max(days / 7, 1))
    y = chart_parts.so_far_axis(scale=alt.Scale(domain=[0, 1.15 * top]), axis=alt.Axis(format=",d", tickMinStep=1))
    roles = [role for role in names if rows[role]]
    styles = line_styles([names[role] for role in roles], [colours[role] for role in roles], [[1, 0]] * len(roles))
    more = {"detail": alt.Detail("line:N"), "tooltip": alt.Tooltip("line:N", title="Line")}
    layers = [
        chart_of(rows[role]).mark_line(strokeWidth=width, clip=True).encode(x, y, **styles, **more)
        for role, width in (("other", 1), ("compared", 1.8), ("current", 4))
        if rows[role]
    ]
    return layered(*layers, height=340)
