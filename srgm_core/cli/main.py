"""The entry point, and the parser of the command line."""

import argparse
import atexit
import gc
import io
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from importlib import import_module
from typing import Any, NoReturn

from srgm_core.basics.errors import AdvisorError, InputError
from srgm_core.basics.formatting import listing
from srgm_core.cli.flags import scan_flags, store_flags, study_flags, verdict_flags
from srgm_core.cli.flags.common_flags import add_store_flag
from srgm_core.cli.pipes import outlasting_readers


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a like option is added.
        super().__init__(allow_abbrev=False, **settings)

    def format_help(self) -> str:
        """Fill in the trackers. They are slow to load, so only a help that names them does."""
        if self.epilog and "{" in self.epilog:
            from srgm_core.trackers.fields.dialects import TRACKERS
            from srgm_core.trackers.remote.apis.registry import APIS

            variables = [names[0] for api in APIS.values() for names in api.hosts.values() if names]
            self.epilog = self.epilog.format(tokens=listing(variables, last="or"), each_token=", ".join(variables))
            trackers = listing([tracker for tracker in TRACKERS if tracker in APIS], len(APIS), "or")
            for action in self._actions:
                action.help = action.help and action.help.replace("{trackers}", trackers)
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one message on standard error, and status 2."""
    gc.set_threshold(50_000)  # loading libraries and rows makes many objects and no garbage
    atexit.register(gc.freeze)  # nor need they be swept on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old terminal may lack R² or Cyrillic
    with outlasting_readers():
        try:
            return _run(build_parser().parse_args(argv))
        except AdvisorError as error:
            print(f"srgm: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            print("srgm: Stopped.", file=sys.stderr)
            return 130


def _run(arguments: argparse.Namespace) -> int:
    module, function = ("output.version" if arguments.version else arguments.run).split(".")
    with ExitStack() as running:
        if arguments.command:  # the app keeps it open for each run of a page
            from srgm_core.store.engine import store_kept_open

            running.enter_context(store_kept_open())
        if function in ("report", "scan") and arguments.out and not arguments.out.lower().endswith(".xlsx"):
            from srgm_core.present.reports.converter import helper_process

            running.enter_context(helper_process())  # the charts' converter warms up while the rest loads
        return getattr(import_module(f"srgm_core.cli.{module}"), function)(arguments) or 0


def build_parser() -> argparse.ArgumentParser:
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
    parser.set_defaults(run="serve.serve")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    store_flags.add_commands(commands)
    verdict_flags.add_commands(commands)
    scan_flags.add_commands(commands)
    study_flags.add_commands(commands)
    return parser
