"""Vega-Lite to SVG, without a browser or a network.

The converter takes over a second to start and holds Python's lock while it works. A command that
makes one report therefore runs it in a helper process, started before everything else is loaded.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from typing import Any

_helpers: list[ProcessPoolExecutor] = []


def _convert(spec: dict[str, Any]) -> bytes:
    import vl_convert

    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()


@contextmanager
def helper_process() -> Iterator[None]:
    """Convert in a second process for the length of the block."""
    with ProcessPoolExecutor(1, get_context("spawn")) as helper:
        helper.submit(_convert, {"data": {"values": [{}]}, "mark": {"type": "text", "text": "warm"}})
        _helpers.append(helper)
        try:
            yield
        finally:
            _helpers.remove(helper)


def start_converting(spec: dict[str, Any]) -> Callable[[], bytes]:
    """Start to convert a chart, and return a function that waits for its SVG."""
    return _helpers[0].submit(_convert, spec).result if _helpers else partial(_convert, spec)
