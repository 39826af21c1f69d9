"""Printing to a terminal."""

import json
import sys
from argparse import Namespace
from textwrap import fill
from typing import TYPE_CHECKING, Any

from srgm_core.basics.errors import InputError
from srgm_core.basics.resources import product_version
from srgm_core.present.elements.table import Table, without_controls

if TYPE_CHECKING:
    from tqdm import tqdm

_LINE_LENGTH = 110
# The bar on show, if there is one.
_bars: list["tqdm"] = []


def show(*parts: str | Table | None) -> None:
    """Paragraphs and tables, with a blank line after each. Empty ones are left out."""
    _end_progress()
    for part in parts:
        if isinstance(part, Table):
            if part.rows:
                print(part.as_text(), end="\n\n")
        elif part:
            print(without_controls("\n".join(map(_wrapped, part.splitlines()))), end="\n\n")


def _wrapped(line: str) -> str:
    indent = "  " if line.startswith("- ") else ""
    return fill(line, _LINE_LENGTH, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)


def bullets(title: str, items: Any) -> str:
    return "\n".join([title, *(f"- {item}" for item in items)]) if items else ""


def show_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def tell(message: str) -> None:
    """Progress and warnings, which stay out of the result."""
    for bar in _bars:
        bar.clear()
    print(without_controls(message), file=sys.stderr)


def show_progress(done: int, total: int) -> None:
    """A bar with the time left, on a terminal only. It goes when the work is done."""
    if not sys.stderr.isatty():
        return
    if not _bars:
        from tqdm import tqdm

        layout = "{n:,} of {total:,} |{bar:30}| {remaining} left"
        _bars.append(tqdm(total=total, initial=done, bar_format=layout, leave=False, file=sys.stderr))
    (bar,) = _bars
    bar.total = total
    bar.update(done - bar.n)
    if done >= total:
        _end_progress()


def _end_progress() -> None:
    while _bars:
        _bars.pop().close()


def confirm(question: str, arguments: Namespace) -> None:
    if arguments.yes:
        return
    print(f"{without_controls(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    from srgm_core.store.engine import store_left_free  # not at the top, so that --version comes at once

    try:
        with store_left_free():
            answer = sys.stdin.readline()
    except OSError:
        answer = ""
    if answer.strip().lower() not in ("y", "yes"):
        raise InputError("Nothing was changed. Answer yes, or add --yes.")


def version(_: Namespace) -> None:
    print(f"srgm {product_version()}")
