"""The command line's parser."""

import argparse
from typing import Any, NoReturn

from srgm_core import cli
from srgm_core.basics.errors import InputError
from srgm_core.cli.flags import store_flags, study_flags, verdict_flags
from srgm_core.cli.flags.common_flags import add_store_flag


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a like option is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def build_parser() -> argparse.ArgumentParser:
    """`run` is each command's function."""
    parser = _Parser(
        prog="srgm",
        description="How many defects are still in a release, and should you adopt it? Alone, srgm opens the app.",
    )
    add_store_flag(parser, default=None)
    parser.add_argument("--port", type=int, help="the app's port (default: 8501, or the next free one)")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: this machine alone)")
    parser.add_argument(
        "--public-name", action="append", default=[], metavar="HOST", help="a name by which a team reaches the app"
    )
    parser.add_argument(
        "--fetch-host", action="append", default=[], metavar="HOST", help="a tracker that a shared app may fetch from"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.set_defaults(run=lambda given: cli.serve.serve(given))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    store_flags.add_commands(commands)
    verdict_flags.add_commands(commands)
    study_flags.add_commands(commands)
    return parser
