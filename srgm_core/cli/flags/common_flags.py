"""The flags that several commands share."""

import argparse
from collections.abc import Collection
from typing import Any

from srgm_core.basics.option_table import OPTION_GROUPS, OPTIONS, SWITCH, flag


def add_command(commands: Any, name: str, run: str, about: str, json: bool = False) -> argparse.ArgumentParser:
    """`run` names the command's module in cli/ and its function, as in "storing.rename"."""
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


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file")
    group.add_argument("--date-order", metavar="ORDER", help="dmy, mdy or ymd, or what a question on dates offers")
    group.add_argument("--encoding", metavar="NAME", help="the code page of a file that is not Unicode, such as cp1251")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="the column that holds a field, or none to leave the field out; may be repeated",
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet to read, where a workbook has several")
    group.add_argument(
        "--periods", type=int, metavar="N", help="for times of failures: count them in N equal periods of test time"
    )


def add_setting_flags(parser: argparse.ArgumentParser, only: Collection[str] = tuple(OPTIONS)) -> None:
    add_reading_flags(parser)
    parser.add_argument("--release-dates", metavar="FILE", help="release dates for this run, as srgm releases --file")
    for title, options in OPTION_GROUPS.items():
        group = parser.add_argument_group(title)
        for name in filter(only.__contains__, options):
            kind, about = options[name]
            how: dict[str, Any] = {"action": "append", "metavar": kind.metavar}
            if kind is SWITCH:
                how = {"action": argparse.BooleanOptionalAction}
            group.add_argument(flag(name), help=about.replace("%", "%%"), **how)
