"""The commands and their options. Nothing heavy is imported here, so that help comes at once."""

import argparse
from collections.abc import Collection
from typing import Any, NoReturn

from srgm_core.errors import InputError
from srgm_core.options import OPTION_GROUPS, OPTIONS, SWITCH, flag

# These may be given once for each candidate.
PER_CANDIDATE = ("release", "release_date", "as_of")
_SOURCE_HELP = "a file, a stored component, or an example such as example:gnome-2.0"
_REPLAY_OPTIONS = {*OPTION_GROUPS["filter"], *OPTION_GROUPS["method"], "threshold", "confidence"} - {"use_effort"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a like option is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def build_parser() -> argparse.ArgumentParser:
    """`run` names each command's function, as module:function in this package."""
    parser = _Parser(
        prog="srgm",
        description="How many defects are still in a release, and should you adopt it? Alone, srgm opens the app.",
    )
    _store_option(parser, default=None)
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
    parser.set_defaults(run="serve:serve")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    _store_commands(commands)
    _assessing_commands(commands)
    _validating_commands(commands)
    return parser


def _command(commands: Any, name: str, run: str, about: str, json: bool = False) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")
    parser.set_defaults(run=run)
    _store_option(parser, default=argparse.SUPPRESS)
    if json:
        parser.add_argument("--json", action="store_true", help="print JSON, one object a line")
    return parser


def _store_option(parser: argparse.ArgumentParser, default: str | None) -> None:
    parser.add_argument(
        "--store", default=default, metavar="PATH", help="the store's file (default: SRGM_STORE, or your data folder)"
    )


def _reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file")
    group.add_argument("--date-order", metavar="ORDER", help="dmy, mdy or ymd, where the dates leave it open")
    group.add_argument("--encoding", metavar="NAME", help="the code page of a file that is not Unicode, such as cp1251")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help="the column that holds a field; may be repeated",
    )


def _setting_options(parser: argparse.ArgumentParser, only: Collection[str] = tuple(OPTIONS)) -> None:
    _reading_options(parser)
    for title, options in OPTION_GROUPS.items():
        group = parser.add_argument_group(title)
        for name in filter(only.__contains__, options):
            kind, about = options[name]
            how: dict[str, Any] = {"action": "append", "metavar": kind.metavar}
            if kind is SWITCH:
                how = {"action": argparse.BooleanOptionalAction}
            group.add_argument(flag(name), help=about.replace("%", "%%"), **how)


def _store_commands(commands: Any) -> None:
    parser = _command(
        commands, "import", "storing:import_files", "read exports into the store, merged on the issue key"
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="exports of one component, or a zip of them")
    parser.add_argument("--name", help="the component's name (default: the first file's stem)")
    parser.add_argument("--release-dates", metavar="FILE", help="a table of version and release_date to keep too")
    _reading_options(parser)

    parser = _command(
        commands, "collect", "storing:collect_address", "fetch a project from its tracker; again, to resume or refresh"
    )
    parser.epilog = "A token is read from SRGM_TOKEN, or from GITHUB_TOKEN or GITLAB_TOKEN for those sites."
    parser.add_argument("address", help="the project's address, GitHub's owner/name, or a component collected before")
    parser.add_argument("--name", help="the component's name (default: the project's)")
    parser.add_argument(
        "--tracker", help="jira, bugzilla, github, gitlab or sourceforge, if the address does not show it"
    )
    parser.add_argument("--full", action="store_true", help="fetch everything again, to drop deleted issues")
    parser.add_argument(
        "--patience",
        type=float,
        default=3700,
        metavar="SECONDS",
        help="the longest rate limit to wait out (default 3700)",
    )

    parser = _command(commands, "list", "storing:list_store", "list what the store holds", json=True)
    parser.add_argument("--examples", action="store_true", help="list the bundled examples instead")

    parser = _command(
        commands, "releases", "storing:releases", "list a component's releases, or keep their dates", json=True
    )
    parser.add_argument("name", help="a stored component or an example")
    parser.add_argument(
        "--set", action="append", default=[], metavar="RELEASE=DATE", help="keep a date; with no date, forget it"
    )
    parser.add_argument("--file", help="keep the dates in a table of version and release_date")
    _reading_options(parser)

    parser = _command(commands, "rename", "storing:rename", "rename a component")
    parser.add_argument("name", help="its name now")
    parser.add_argument("new_name", help="its new name")

    parser = _command(commands, "delete", "storing:delete", "delete a component and its scenarios")
    parser.add_argument("name", help="the component")
    parser.add_argument("--yes", action="store_true", help="do not ask first")

    parser = _command(commands, "backup", "storing:backup", "copy the whole store to a file")
    parser.add_argument("file", help="the backup to write")

    parser = _command(commands, "restore", "storing:restore_backup", "replace the store by a backup")
    parser.add_argument("file", help="the backup to read")
    parser.add_argument("--yes", action="store_true", help="do not ask first")


def _assessing_commands(commands: Any) -> None:
    def command(name: str, run: str, about: str) -> argparse.ArgumentParser:
        parser = _command(commands, name, run, about, json=True)
        parser.epilog = "--release, --release-date and --as-of may be given once for all, or once for each candidate."
        parser.add_argument("sources", nargs="+", metavar="SOURCE", help=_SOURCE_HELP)
        parser.add_argument("--all-releases", action="store_true", help="take every release of each source")
        parser.add_argument("--merge", action="store_true", help="take the files as parts of one export")
        parser.add_argument("--scenario", metavar="NAME", help="start from a saved scenario's settings")
        _setting_options(parser)
        return parser

    assess = command("assess", "assessing:assess", "give the verdict on each source")
    assess.add_argument("--save", metavar="NAME", help="save the settings as a scenario of a stored component")
    command("compare", "assessing:compare", "set 2 to 20 candidates side by side, and recommend one")
    command("sensitivity", "assessing:sensitivity", "map the verdict over the least R², the tolerance and the window")
    report = command("report", "reporting:report", "write a report on one candidate, or on a comparison of several")
    report.add_argument("--out", required=True, metavar="FILE", help="ending in .pdf, .pptx, .html or .xlsx")


def _validating_commands(commands: Any) -> None:
    parser = _command(
        commands, "validate", "validating:validate", "fit on part of each series and score the rest", json=True
    )
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help=f"{_SOURCE_HELP} (default: the published series)")
    parser.add_argument(
        "--fraction", default="2/3", metavar="SHARE", help="the share to fit on: 50%%, 2/3 (default), 70%% or all"
    )
    parser.add_argument(
        "--all-releases", action="store_true", help="take each larger release (default: the bundled tallies)"
    )
    parser.add_argument(
        "--clocks",
        nargs="?",
        const="fixed",
        metavar="CLOCK",
        help="instead, set the created date against fixed (default) or updated",
    )
    _setting_options(parser, OPTIONS.keys() - OPTION_GROUPS["verdict"].keys())

    parser = _command(
        commands, "backtest", "validating:backtest", "replay the method and the forecast on past releases", json=True
    )
    parser.add_argument(
        "sources", nargs="*", metavar="SOURCE", help="components with release dates (default: the bundled tallies)"
    )
    _setting_options(parser, _REPLAY_OPTIONS)

    parser = _command(
        commands, "calibrate", "validating:calibrate", "learn the forecast's constants again from the bundled tallies"
    )
    parser.add_argument(
        "--out", required=True, metavar="FOLDER", help="where to write calibration.json and replay.json"
    )
