"""What the charts share."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np

from srgm_core.basics.arrays import Floats
from srgm_core.present.elements.palette import MODEL_COLOURS, MODEL_DASHES, OBSERVED
from srgm_core.reliability.growth.models import MODELS

Chart = Any  # Altair's chart classes share no typed base
Row = Mapping[str, Any]

HEIGHT = 380
_MOST_POINTS = 120
_LONGEST_LABEL = 400

# Checking each piece against the Vega-Lite schema takes longer than a whole page may. The tests check the result.
# For the same reason, channels are given as classes: Altair searches the schema to convert a string or a dict.
alt.utils.schemapi.disable_debug_mode()


def chart_of(rows: Iterable[Row]) -> Chart:
    """A chart over rows of plain values. They are held as text, since Altair copies its data at every step."""
    return alt.Chart(alt.InlineData(values=json.dumps(list(rows)), format=alt.JsonDataFormat(type="json")))


def specification(chart: Chart) -> dict[str, Any]:
    """The chart as Vega-Lite, with each layer's rows in place."""
    datasets: dict[str, Any] = {}
    spec = chart.to_dict(validate=False, context={"top_level": False, "datasets": datasets})
    for layer in spec["layer"]:
        layer["data"] = {"values": json.loads(datasets[layer["data"]["name"]])}
    return spec


def points(**columns: Any) -> list[dict[str, Any]]:
    """Rows from columns of numbers; a single value fills its column."""
    length = max(len(column) for column in columns.values() if isinstance(column, np.ndarray))
    lists = [
        np.round(column, 4).tolist() if isinstance(column, np.ndarray) else [column] * length
        for column in columns.values()
    ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def spaced(first: float, last: float) -> Floats:
    """The whole numbers from first to last, thinned out if there are too many to draw."""
    return np.unique(np.linspace(first, last, min(int(last - first) + 1, _MOST_POINTS)).round())


def time_axis(title: str, last: float | None = None, first: float = 0) -> alt.X:
    scale = alt.Scale(nice=False, zero=False) if last is None else alt.Scale(domain=[first, last], nice=False)
    return alt.X("week:Q", title=title, scale=scale, axis=alt.Axis(format="d", tickMinStep=1, grid=False))


def so_far_axis(**more: Any) -> alt.Y:
    return alt.Y("value:Q", title="Defects so far", **more)


def scale_of(looks: Mapping[Any, Any]) -> alt.Scale:
    return alt.Scale(domain=list(looks), range=list(looks.values()))


def tooltips(titles: Mapping[str, str]) -> list[alt.Tooltip]:
    return [alt.Tooltip(field, title=title) for field, title in titles.items()]


def legend(names: Collection[str], symbol_pixels: int = 40, **more: Any) -> alt.Legend:
    """Below the chart, in as many columns as its width allows."""
    entry = min(7 * max(map(len, names), default=0), _LONGEST_LABEL) + symbol_pixels
    columns = alt.ExprRef(expr=f"max(1, floor(width / {entry}))")
    return alt.Legend(
        title=None, orient="bottom", offset=6, columns=columns, labelLimit=_LONGEST_LABEL, symbolOpacity=1, **more
    )


def keyed(colours: Mapping[str, str], field: str = "key") -> alt.Color:
    """Colour by a field, with one legend for all the layers."""
    squares = legend(colours, 15, symbolStrokeWidth=0, symbolType="square")
    return alt.Color(f"{field}:N", scale=scale_of(colours), legend=squares)


def line_styles(names: Sequence[str], colours: Sequence[str], dashes: Sequence[list[int]]) -> dict[str, Any]:
    """A colour and a dash for each line, by the `key` field."""
    shown = legend(names, symbolType="stroke", symbolSize=700, symbolStrokeWidth=2.5)
    return {
        "color": alt.Color("key:N", scale=alt.Scale(domain=list(names), range=list(colours)), legend=shown),
        "strokeDash": alt.StrokeDash("key:N", scale=alt.Scale(domain=list(names), range=list(dashes)), legend=shown),
    }


def model_styles(model_ids: Sequence[str]) -> dict[str, Any]:
    """A model keeps its colour and its dash everywhere."""
    names = [MODELS[key].name for key in model_ids]
    return line_styles(names, [MODEL_COLOURS[key] for key in model_ids], [MODEL_DASHES[key] for key in model_ids])


def model_colour(field: str = "key") -> alt.Color:
    """Each model's own colour, without a legend, for charts that name the models elsewhere."""
    colours = {model.name: MODEL_COLOURS[model.id] for model in MODELS.values()}
    return alt.Color(f"{field}:N", scale=scale_of(colours), legend=None)


def names_axis() -> alt.Y:
    """The `key` field down the side, in the rows' order."""
    axis = alt.Axis(labelLimit=_LONGEST_LABEL, labelOverlap=False, ticks=False, labelPadding=8)
    return alt.Y("key:N", title=None, sort=None, axis=axis)


def observed(weeks: Any, cumulative: Any, x: alt.X, y: alt.Y) -> Chart:
    """The defects found so far, as dots."""
    size = 40 if len(weeks) < 70 else 12  # many large dots would run together
    dots = chart_of(points(week=weeks, value=cumulative)).mark_circle(color=OBSERVED, opacity=1, size=size)
    return dots.encode(x, y, tooltip=tooltips({"week:Q": "Week", "value:Q": "Found"}))


def bar_labels(bars: Chart, gap: int) -> Chart:
    """The `label` field, so many pixels to the right of each bar."""
    return bars.mark_text(align="left", dx=gap, color=OBSERVED, fontWeight="bold").encode(text=alt.Text("label:N"))


def marker(
    axis: str, value: float, label: str, colour: str = OBSERVED, corner: str = "left", align: str = "center"
) -> list[Chart]:
    """A labelled line across the chart, at a value of "x" or "y". A y label sits above left, or below right."""
    at = chart_of([{"at": value, "label": label}]).encode((alt.X if axis == "x" else alt.Y)("at:Q"))
    style: dict[str, Any] = {"baseline": "bottom", "dy": -4}
    if axis == "x":
        style |= {"y": 0, "align": align}
    elif corner == "left":
        style |= {"align": "left", "x": 6}
    else:
        style = {"align": "right", "x": "width", "baseline": "top", "dy": 5}
    text = at.mark_text(color=colour, fontWeight="bold", **style).encode(text=alt.Text("label:N"))
    return [at.mark_rule(color=colour, strokeDash=[5, 4], strokeWidth=1.5), text]


def layered(*layers: Chart, height: int = HEIGHT, **more: Any) -> Chart:
    """Layers as one chart. alt.layer would copy each of them four times over."""
    return alt.TopLevelLayerSpec(layer=list(layers), height=height, **more)


def rows_height(rows: int) -> int:
    return 90 + 30 * rows
