"""The flags of the commands that test the method and the forecast."""

from typing import Any

from srgm_core.basics.option_table import OPTION_GROUPS, OPTIONS
from srgm_core.cli.flags.common_flags import add_command, add_setting_flags
from srgm_core.cli.flags.verdict_flags import SOURCE_HELP

_REPLAY_OPTIONS = {*OPTION_GROUPS["filter"], *OPTION_GROUPS["method"], "threshold", "confidence"} - {"use_effort"}


def add_commands(commands: Any) -> None:
    parser = add_command(
        commands, "validate", "validating.validate", "fit on part of each series and score the rest", json=True
    )
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help=f"{SOURCE_HELP} (default: the published series)")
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
    add_setting_flags(parser, OPTIONS.keys() - OPTION_GROUPS["verdict"].keys())

    parser = add_command(
        commands,
        "backtest",
        "validating.backtest",
        "replay the method and the forecast on past lines, releases and rolling use",
        json=True,
    )
    parser.add_argument(
        "sources", nargs="*", metavar="SOURCE", help="your own components (default: the bundled tallies)"
    )
    add_setting_flags(parser, _REPLAY_OPTIONS)

    parser = add_command(
        commands, "calibrate", "validating.calibrate", "learn the forecast's constants again from the bundled tallies"
    )
    parser.add_argument(
        "--out", required=True, metavar="FOLDER", help="where to write calibration.json, replay.json and peers.json"
    )
