"""Charts of what is still to come, and of the verdict as the policy changes."""

import math
from typing import Any

import altair as alt
import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.basics.formatting import chances, estimate, percent
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, keyed, layered, marker, points, time_axis
from srgm_core.present.elements.palette import (
    FAN,
    FORECAST,
    HIDDEN,
    KNOWN,
    MODEL_COLOURS,
    OBSERVED,
    RANGE,
    THRESHOLD,
    UNRELEASED,
    VERDICT_COLOURS,
)
from srgm_core.present.results.assessment import Assessment
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES, threshold_label
from srgm_core.reliability.decision.planning import Costs
from srgm_core.reliability.decision.policy import LONGEST_WAIT, Policy
from srgm_core.reliability.decision.verdict import Outlook
from srgm_core.reliability.forecast.distribution import CountDistribution

_METHOD, _MEDIAN, _RANGE, _LIMIT = "Published method", "Forecast", "Likely range", "Threshold"


def _waits(assessment: Assessment) -> Floats:
    return chart_parts.spaced(0, min(max(assessment.settings.policy.max_wait, 13), LONGEST_WAIT))


def _curve_and_fan(
    assessment: Assessment,
    weeks: Floats,
    fan: tuple[CountDistribution, float] | None,
    curve: Any,
    x: alt.X,
    y: alt.Y,
    threshold: float | None = None,
) -> list[Chart]:
    """Layers for the forecast's range and median, and for the method's curve.

    `fan` is the forecast's counts with a number to add to them, and `curve` is (weeks, values).
    """
    colours = {}
    method = assessment.evidence.method
    if method.selected and curve:
        colours[_METHOD] = MODEL_COLOURS[method.selected]
    if fan:
        colours |= {_MEDIAN: FORECAST, _RANGE: FAN}
    if threshold is not None:
        colours[_LIMIT] = THRESHOLD
    colour = keyed(colours)
    layers = []
    if fan:
        counts, floor = fan
        band = chart_of(points(week=weeks, value=floor + counts.low, high=floor + counts.high, key=_RANGE))
        tooltip = chart_parts.tooltips({"week:Q": "Week", "value:Q": "From", "high:Q": "To"})
        layers.append(band.mark_area(opacity=1).encode(x, y, y2=alt.Y2("high:Q"), color=colour, tooltip=tooltip))
        median = chart_of(points(week=weeks, value=floor + counts.median, key=_MEDIAN))
        layers.append(median.mark_line(strokeDash=[6, 4], strokeWidth=2.5).encode(x, y, color=colour))
    if curve:
        line = chart_of(points(week=curve[0], value=curve[1], key=_METHOD)).mark_line(strokeWidth=3)
        layers.append(line.encode(x, y, color=colour))
    if threshold is not None:  # named in the legend, since a label would lie on the curves
        rule = chart_of([{"value": threshold, "key": _LIMIT}]).mark_rule(strokeDash=[2, 3], strokeWidth=2.5)
        layers.append(rule.encode(y, color=colour))
    return layers


def carried_forward(assessment: Assessment) -> Chart:
    """The defects so far, the selected curve carried on, and the forecast's fan over it."""
    method, forecast, waits = assessment.evidence.method, assessment.forecast, _waits(assessment)
    now = method.timeline.calendar_weeks
    weeks = chart_parts.spaced(1, now + waits[-1])
    x, y = time_axis(assessment.evidence.series.unit.capitalize()), chart_parts.so_far_axis()
    fan = (forecast.found_within(waits), method.found) if forecast else None
    curve = (weeks, method.expected(method.fit, weeks)) if method.fit else None
    layers = _curve_and_fan(assessment, now + waits, fan, curve, x, y)
    layers += [chart_parts.observed(method.timeline.weeks, method.timeline.cumulative, x, y), *marker("x", now, "Now")]
    if method.total:
        layers += marker("y", method.total, f"Method: {method.total:,.0f} in all")
    return layered(*layers, height=420)


def _known_and_more(known: int, more: int, unreleased: int) -> dict[str, tuple[float, str]]:
    """The unreleased fixes come last, so that the bar before them is what a release would leave."""
    unfixed, name = known - unreleased, "Known, unfixed" if unreleased else "Known"
    parts: dict[str, tuple[float, str]] = {name: (unfixed, KNOWN), "More expected": (more, HIDDEN)}
    if more < 0:
        parts = {f"{unfixed:,} {name.lower()}, less {-more:,} as some get rejected": (unfixed + more, KNOWN)}
    return parts | {"Fixed, but not released": (unreleased, UNRELEASED)} if unreleased else parts


def known_and_hidden(assessment: Assessment) -> Chart:
    """What remains, as one bar against the threshold."""
    decision, forecast = assessment.decision, assessment.forecast
    parts: dict[str, tuple[float, str]] = {}
    if forecast is None or decision.method_decides:
        parts["By the published method"] = decision.remaining or 0, OBSERVED
    elif forecast.known is None:
        parts["Yet to be fixed"] = forecast.median, HIDDEN
    else:
        parts = _known_and_more(forecast.known, forecast.more, forecast.awaited.fixes)
    names = {f"{name}: {estimate(count, decision.threshold)}": colour for name, (count, colour) in parts.items()}
    ends = np.cumsum([0, *(count for count, _ in parts.values())]).tolist()
    ranged = forecast if forecast and not decision.method_decides and forecast.low < forecast.high else None
    reach = 1.12 * max(ends[-1], decision.threshold, ranged.high if ranged else 0, 4)
    axis = alt.Axis(format=",d", tickMinStep=1, tickCount=8, grid=False)
    limit = f" in {assessment.evidence.parts_named}" if assessment.evidence.parts_named else ""
    x = alt.X("start:Q", title=f"Defects remaining{limit}", scale=alt.Scale(domain=[0, reach], nice=False), axis=axis)

    def band(top: float, bottom: float) -> dict[str, Any]:
        return {"y": alt.ExprRef(expr=f"{top} * height"), "y2": alt.ExprRef(expr=f"{bottom} * height")}

    bars = chart_of({"key": name, "start": ends[at], "end": ends[at + 1]} for at, name in enumerate(names))
    if ranged:
        likely_name = f"Likely range: {ranged.low:,} to {ranged.high:,}"
        names[likely_name] = RANGE
    colour, tooltip = keyed(names), alt.Tooltip("key:N", title="Defects")
    layers = [bars.mark_rect(**band(0.12, 0.62)).encode(x, x2=alt.X2("end:Q"), color=colour, tooltip=tooltip)]
    if ranged:
        span = chart_of([{"key": likely_name, "start": ranged.low, "end": ranged.high}]).mark_rect(**band(0.7, 0.9))
        layers.append(span.encode(x, x2=alt.X2("end:Q"), color=colour, tooltip=tooltip))
    label = threshold_label(decision)
    side = "left" if decision.threshold < reach / 8 else "center"
    return layered(*layers, *marker("x", decision.threshold, label, THRESHOLD, align=side), height=190)


def remaining(assessment: Assessment) -> Chart:
    """The defects left after each wait, against the threshold."""
    decision, waits = assessment.decision, _waits(assessment)
    x = time_axis(f"{assessment.evidence.series.unit.capitalize()}s of waiting")
    y = alt.Y("value:Q", title="Defects left", axis=alt.Axis(tickCount=5))
    fan = (decision.forecast.left_after(waits, decision.policy.confidence), 0.0) if decision.forecast else None
    left = decision.method.remaining_after(waits.astype(int)) if decision.method_takes_part else None
    curve = None if left is None else (waits, np.minimum.accumulate(left))
    layers = _curve_and_fan(assessment, waits, fan, curve, x, y, decision.threshold)
    if decision.wait_weeks:
        layers += marker("x", decision.wait_weeks, "Next release" if decision.awaits_release else "Passes")
    return layered(*layers)


def chance(residual: CountDistribution, threshold: float, confidence: float) -> Chart:
    """The chance of staying within the threshold, as the threshold moves."""
    limits = chart_parts.spaced(0, max(float(residual.quantile(0.95)), math.ceil(1.3 * threshold), 5))
    rows = points(limit=limits, tenths=10 * residual.chance_within(limits))
    whole_numbers = alt.Axis(format="d", tickMinStep=1, grid=False)
    x = alt.X("limit:Q", title="Threshold", scale=alt.Scale(nice=False), axis=whole_numbers)
    even_numbers = alt.Axis(values=[0, 2, 4, 6, 8, 10])
    y = alt.Y("tenths:Q", title="Chances in 10", scale=alt.Scale(domain=[0, 10]), axis=even_numbers)
    rows = [row | {"odds": chances(row["tenths"] / 10)} for row in rows]
    line = chart_of(rows).mark_line(color=FORECAST, strokeWidth=3)
    tooltip = chart_parts.tooltips({"limit:Q": "Threshold", "odds:N": "Staying within it"})
    here = chart_of([{"limit": threshold, "tenths": 10 * float(residual.chance_within(threshold))}])
    return layered(
        line.encode(x, y, tooltip=tooltip),
        *marker("y", 10 * confidence, f"You ask for {percent(confidence)}", corner="right"),
        *marker("x", threshold, "Yours", THRESHOLD),
        here.mark_circle(color=THRESHOLD, size=130, opacity=1).encode(x, y),
    )


def verdict_colour(verdicts: set[str]) -> alt.Color:
    """Colour by the verdict's name in the `key` field."""
    return keyed({name: VERDICT_COLOURS[verdict] for verdict, name in VERDICT_NAMES.items() if verdict in verdicts})


def verdict_map(outlook: Outlook, threshold: float, policy: Policy, unit: str) -> Chart:
    """The verdict over thresholds and longest waits. A waiting cell shows its weeks."""
    own = round(threshold, 1)
    step = max(1, math.ceil(max(1.2 * outlook.needed[0], 1.2 * threshold, 8) / 10))
    thresholds = sorted({*range(0, 11 * step, step), own})
    waits = sorted({0, 4, 13, 26, 52, policy.max_wait}, reverse=True)
    rows, verdicts = [], set[str]()
    for limit in thresholds:
        for wait in waits:
            verdict, weeks = outlook.verdict(threshold if limit == own else limit, wait)
            verdicts.add(verdict)
            mark = "Now" if verdict == "adopt" else str(weeks or "No")
            if limit == own and wait == policy.max_wait:  # the user's own settings
                mark = f"[{mark}]"
            rows.append({"limit": limit, "wait": wait, "key": VERDICT_NAMES[verdict], "mark": mark})
    cells = chart_of(rows).encode(
        alt.X("limit:O", title="Threshold", axis=alt.Axis(labelAngle=0)),
        alt.Y("wait:O", title=f"Longest wait, {unit}s", sort="descending"),
    )
    tiles = cells.mark_rect(stroke="white", strokeWidth=0.5).encode(color=verdict_colour(verdicts))
    return layered(tiles, cells.mark_text(color="white", fontWeight="bold").encode(text=alt.Text("mark:N")), height=330)


def cost(costs: Costs, unit: str) -> Chart:
    """The expected cost of adopting after each wait."""
    weeks = np.arange(len(costs.total))
    parts = {"Both": costs.total, "Defects left": costs.defects, "Delay": costs.delay}
    rows = [row for name, values in parts.items() for row in points(week=weeks, value=values, key=name)]
    styles = chart_parts.line_styles(list(parts), [FORECAST, THRESHOLD, OBSERVED], [[1, 0], [8, 3], [2, 2]])
    x, y = time_axis(f"{unit.capitalize()}s of waiting"), alt.Y("value:Q", title="Expected cost")
    lines = chart_of(rows).mark_line(strokeWidth=2.5).encode(x, y, **styles)
    return layered(lines, *marker("x", costs.cheapest_week, "Cheapest"), height=330)
