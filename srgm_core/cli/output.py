"""Printing to a terminal."""

import json
import re
import sys
from argparse import Namespace
from textwrap import fill
from typing import Any

from srgm_core.errors import InputError
from srgm_core.present.table import Table
from srgm_core.store.saved import product_version

# An issue's words come from strangers, and must not drive the terminal.
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def show(*parts: str | Table | None) -> None:
    """Paragraphs and tables, with a blank line after each. Empty ones are left out."""
    for part in parts:
        if isinstance(part, Table):
            part = part.as_text() if part.rows else None
        elif part:
            lines = part.splitlines()
            part = "\n".join(
                fill(
                    line,
                    110,
                    subsequent_indent="  " * line.startswith("- "),
                    break_on_hyphens=False,
                    break_long_words=False,
                )
                for line in lines
            )
        if part:
            print(_CONTROLS.sub(" ", part), end="\n\n")


def bullets(title: str, items: Any) -> str:
    """A titled list; empty without items."""
    return "\n".join([title, *(f"- {item}" for item in items)]) if items else ""


def show_json(document: Any) -> None:
    """One object on one line."""
    print(json.dumps(document, allow_nan=False))


def tell(message: str) -> None:
    """Progress and warnings, which stay out of the result."""
    print(_CONTROLS.sub(" ", message), file=sys.stderr)


def show_progress(done: int, total: int) -> None:
    """A counter, on a terminal only."""
    if sys.stderr.isatty():
        print(f"\r{done:,} of {total:,}", end="\r\x1b[K" if done == total else "", file=sys.stderr)


def confirm(question: str, arguments: Namespace) -> None:
    """Go on only after a yes."""
    if arguments.yes:
        return
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    try:
        answer = sys.stdin.readline()
    except OSError:
        answer = ""
    if answer.strip().lower() not in ("y", "yes"):
        raise InputError("Nothing was changed. Answer yes, or add --yes.")


def version(_: Namespace) -> None:
    """srgm --version."""
    print(f"srgm {product_version()}")
