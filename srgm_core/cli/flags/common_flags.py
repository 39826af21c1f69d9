"""What every command has."""

import argparse
from collections.abc import Callable
from typing import Any

Run = Callable[[argparse.Namespace], None]


def add_command(commands: Any, name: str, run: Run, about: str, json: bool = False) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")
    parser.set_defaults(run=run)
    add_store_flag(parser, default=argparse.SUPPRESS)
    if json:
        parser.add_argument("--json", action="store_true", help="print JSON, one object a line")
    return parser


def add_store_flag(parser: argparse.ArgumentParser, default: str | None) -> None:
    parser.add_argument(
        "--store", default=default, metavar="PATH", help="the store's file (default: SRGM_STORE, or your data folder)"
    )
