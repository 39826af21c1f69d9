"""The flags of an assessment's settings."""

import argparse
from collections.abc import Collection
from typing import Any

from srgm_core.basics.option_table import OPTION_GROUPS, OPTIONS, SWITCH, flag
from srgm_core.cli.flags.file_flags import add_reading_flags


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
