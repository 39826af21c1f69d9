"""Charts as pictures, made without a browser or a network."""

import json

import vl_convert

from srgm_core.present.charts.base import specification
from srgm_core.present.reports.document import writable
from srgm_core.present.sections import Figure

_PRINT_STYLE = {
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "view": {"stroke": None},
    "axis": {
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "gridColor": "#e6e9ee",
        "domainColor": "#aab",
    },
    "legend": {"labelFontSize": 12},
    "text": {"fontSize": 12},
}


def _printable(figure: Figure, width: int) -> dict[str, object]:
    text = json.dumps(specification(figure.draw()))
    spec = json.loads(
        text, object_hook=lambda one: {k: writable(v) if isinstance(v, str) else v for k, v in one.items()}
    )
    return spec | {"width": width, "autosize": {"type": "fit", "contains": "padding"}, "config": _PRINT_STYLE}


def as_svg(figure: Figure, width: int = 720) -> str:
    """For PDF and HTML."""
    return vl_convert.vegalite_to_svg(_printable(figure, width), allowed_base_urls=[])


def as_png(figure: Figure, width: int = 720) -> bytes:
    """For PowerPoint, which takes no SVG from python-pptx."""
    return vl_convert.vegalite_to_png(_printable(figure, width), scale=1.8, allowed_base_urls=[])
