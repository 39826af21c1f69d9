"""A report's charts as pictures."""

from collections.abc import Callable
from typing import Any

from srgm_core.present.charts.chart_parts import specification
from srgm_core.present.elements.section import Figure
from srgm_core.present.reports.converter import start_converting
from srgm_core.present.reports.document import Document, writable

_PRINT_STYLE = {
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "view": {"stroke": None},
    "axis": {
        "tickCount": 7,
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "gridColor": "#e6e9ee",
    },
    "legend": {"labelFontSize": 12},
    "text": {"fontSize": 12},
}
_PRINT_HEIGHT = 320


def _with_writable_text(value: Any) -> Any:
    """A control character anywhere in a chart makes the converter abort the whole process."""
    if isinstance(value, dict):
        return {key: _with_writable_text(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(_with_writable_text, value))
    return writable(value) if isinstance(value, str) else value


def _printable(figure: Figure, width: int) -> dict[str, Any]:
    spec = _with_writable_text(specification(figure.draw()))
    height = spec["height"] if figure.keeps_height else min(spec["height"], _PRINT_HEIGHT)
    autosize = {"type": "fit", "contains": "padding"}
    return spec | {"width": width, "height": height, "autosize": autosize, "config": _PRINT_STYLE}


def pictures(document: Document, width: int) -> Callable[[Figure], bytes]:
    """Start to convert every chart of a document, and return a function that gives a figure's SVG."""
    figures = filter(None, [document.figure, *(figure for section in document.sections for figure in section.figures)])
    started = {figure: start_converting(_printable(figure, width)) for figure in figures}
    return lambda figure: started[figure]()
