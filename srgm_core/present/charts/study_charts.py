"""Charts of how far a result can be trusted."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from srgm_core.basics.formatting import percent, plural
from srgm_core.present.charts import chart_parts
from srgm_core.present.charts.chart_parts import Chart, chart_of, layered, marker, points, time_axis
from srgm_core.present.charts.forecast_charts import verdict_colour
from srgm_core.present.elements.palette import COLOURS, FORECAST, OBSERVED
from srgm_core.present.wording.verdict_reasons import VERDICT_NAMES
from srgm_core.reliability.growth.models import MODELS
from srgm_core.reliability.validation.clocks import CLOCK_MEASURES, ClockStudy
from srgm_core.reliability.validation.holdout import Holdout
from srgm_core.reliability.validation.sensitivity import Sensitivity


def calibration(figures: Mapping[str, Any]) -> Chart:
    """The chance that the forecast gave, against how often it came true."""
    axis, scale = alt.Axis(format="%", tickCount=5), alt.Scale(domain=[0, 1])
    x = alt.X("said:Q", title="Chance given of staying within the threshold", axis=axis, scale=scale)
    y = alt.Y("happened:Q", title="How often it did", axis=axis, scale=scale)
    diagonal = [{"said": 0, "happened": 0}, {"said": 1, "happened": 1}]
    perfect = chart_of(diagonal).mark_line(color=OBSERVED, strokeDash=[5, 4])
    bins = chart_of({**row, "label": plural(row["cases"], "case")} for row in figures["calibration"]).encode(x, y)
    labels = bins.mark_text(color=OBSERVED, dy=-16).encode(text=alt.Text("label:N"))
    return layered(perfect.encode(x, y), bins.mark_circle(color=FORECAST, size=160, opacity=1), labels)


def holdout(test: Holdout) -> Chart:
    """The curves carried over the held-out weeks."""
    shown = chart_parts.spaced(0, len(test.weeks) - 1).astype(int)
    rows = []
    for key, score in test.scores.items():
        rows += points(week=test.weeks[shown], value=score.curve[shown], key=MODELS[key].name)
    x = time_axis(test.unit.capitalize())
    y = chart_parts.so_far_axis(scale=alt.Scale(domain=[0, 1.5 * float(test.cumulative[-1])]))
    styles = chart_parts.model_styles(list(test.scores))
    curves = [chart_of(rows).mark_line(strokeWidth=2, clip=True).encode(x, y, **styles)] if rows else []
    dots = chart_parts.observed(test.weeks, test.cumulative, x, y)
    return layered(*curves, dots, *marker("x", test.fitted_weeks, "Fitted up to here"), height=420)


def clock_boxes(study: ClockStudy, measure: str) -> Chart:
    """One measure over the releases, for each model by each clock."""
    rows: list[dict[str, Any]] = [
        {"model": MODELS[seen.model].name, "key": seen.clock.capitalize(), "value": seen.value}
        for seen in study.observations
        if seen.measure == measure
    ]
    # A few wild fits would otherwise flatten every box.
    shown = np.percentile([row["value"] for row in rows] or [0], [3, 97]).tolist()
    boxes = chart_of(rows).mark_boxplot(size=11, clip=True, outliers={"size": 10}, rule={"color": OBSERVED})
    title = f"{CLOCK_MEASURES[measure]} (created above, {study.other} below)"
    boxes = boxes.encode(
        alt.X("value:Q", title=title, scale=alt.Scale(domain=shown, nice=True)),
        alt.Y("model:N", title=None, axis=alt.Axis(labelLimit=200)),
        yOffset=alt.YOffset("key:N"),
        color=chart_parts.keyed({"Created": FORECAST, study.other.capitalize(): COLOURS[2]}),
    )
    return layered(boxes, height=440)


def sensitivity(found: Sensitivity, window: float) -> Chart:
    """The verdict and the selected model over the least R² and the tolerance, for one window."""
    rows = [
        {
            "r2": cell.min_r2,
            "tolerance": percent(cell.tolerance),
            "key": VERDICT_NAMES[cell.verdict],
            "model": MODELS[cell.selected].name if cell.selected else "no model",
        }
        for cell in found.cells
        if cell.window == window
    ]
    x = alt.X("tolerance:O", title="Tolerance", sort=None, axis=alt.Axis(labelAngle=0))
    cells = chart_of(rows).encode(x, alt.Y("r2:O", title="Least R²"))
    colour = verdict_colour({cell.verdict for cell in found.cells})
    tiles = cells.mark_rect(stroke="white", strokeWidth=0.5).encode(color=colour)
    verdicts = cells.mark_text(color="white", fontWeight="bold", dy=-7).encode(text=alt.Text("key:N"))
    return layered(tiles, verdicts, cells.mark_text(color="white", dy=8).encode(text=alt.Text("model:N")), height=280)
